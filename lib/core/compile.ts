// All of the library's generated code. Closures shared by every class make call sites that the engine cannot inline,
// so each class gets its own copy of the wiring. The copy holds no rule: it calls the descriptors' own tests, and
// leaves whatever they do not accept to the general routine.
//
// The source text is made of the fixed templates below and of numbers. Names and values enter as constants.
import { checkField } from "./check";
import { reportUnknownKeys } from "./construct";
import { synchronous } from "./errors";
import { FREE_WORK, INSTANCE_WORK } from "./limits";
import type { Accepts, Checker, Field, Layout, Wiring } from "./model";
import { settings, STATE } from "./shared";
import { isPure } from "./structure";
import { isPlain } from "./values";
import { accessor } from "./wiring";

/** Returns the identifier by which generated code refers to a value. */
type Refer = (value: unknown) => string;

/** Beyond this, the engine no longer optimises the generated functions. */
const MAX_FIELDS = 100;

let serial = 0;

function generate<T>(write: (refer: Refer) => string | undefined): T | undefined {
  const constants: unknown[] = [];
  const refer: Refer = (value) =>
    `c${constants.includes(value) ? constants.indexOf(value) : constants.push(value) - 1}`;
  const body = settings.compile ? write(refer) : undefined;
  if (body === undefined) return undefined;
  // The serial number keeps the engine from sharing one compiled copy between classes that look alike.
  const source = `"use strict";/*${serial++}*/${constants.map((_, n) => `const c${n}=c[${n}];`).join("")}${body}`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- generating code is this file's job
    return (new Function("c", source) as (constants: unknown[]) => T)(constants);
  } catch (error) {
    // Anything but a mistake in the templates means that generation is forbidden here.
    if (error instanceof SyntaxError) throw error;
    settings.compile = false;
    return undefined;
  }
}

/** An expression for "the descriptor accepts `v`". It needs a variable `r`. `other` writes what is not a plain test. */
function condition(descriptor: Checker, v: string, refer: Refer, other?: (part: Checker, v: string) => string): string {
  const { definition, modifiers } = descriptor;
  const joint = definition.kind === "all" ? "&&" : definition.kind === "any" && "||";
  const body = joint
    ? definition.parts!.map((part) => condition(part, v, refer, other)).join(joint)
    : isPure(descriptor)
      ? definition.test
        ? `(r=${refer(definition.test)}(${v}))===true||r!==false&&${refer(synchronous)}(r)`
        : "true"
      : other!(descriptor, v);
  return `(${modifiers.nullable ? `${v}===null||` : ""}${modifiers.optional ? `${v}===undefined||` : ""}${body})`;
}

/** Statements that load the own keys of `d` into one variable a field. */
function load(fields: readonly Field[], refer: Refer, onUnknown: string): string {
  return `let r${fields.map(({ slot }) => `,${slot}`).join("")};
    for(const key in d)if(${refer(hasOwnProperty)}.call(d,key))switch(key){
      ${fields.map(({ name, slot }) => `case ${refer(name)}:${slot}=d[key];break;`).join("")}
      default:${onUnknown}}`;
}

// eslint-disable-next-line @typescript-eslint/unbound-method -- only this form is optimised inside for…in
const { hasOwnProperty } = Object.prototype;

/** A statement that gives `v` its default, and an expression for "the field accepts `v`". */
function fieldCode(descriptor: Checker, v: string, refer: Refer, other?: Parameters<typeof condition>[3]): string[] {
  const { initial, factory, optional } = descriptor.modifiers;
  return [
    initial && !factory ? `if(${v}===undefined)${v}=${refer(initial)}();` : "",
    `${optional && !initial ? "" : `${v}!==undefined&&`}${condition(descriptor, v, refer, other)}`,
  ];
}

/** Makes the wiring for one class, where code generation is allowed. */
export function compileWiring(layout: Layout, general: Wiring): Wiring | undefined {
  const { fields } = layout;
  if (fields.length > MAX_FIELDS) return undefined;
  return generate((refer) => {
    const state = `this[${refer(STATE)}]`;
    const slots = fields.map(({ slot }) => slot).join();
    const accessors = fields.map(({ descriptor, slot }, index) => {
      const fallback = general.accessors[index] as { set: unknown };
      if (descriptor.modifiers.storage) return refer(fallback);
      const set =
        layout.needsInstance || descriptor.modifiers.readonly || !isPure(descriptor)
          ? refer(fallback.set)
          : `function(v){const s=${state};let r,ok;
              try{ok=s.guard===undefined&&v!==undefined&&${condition(descriptor, "v", refer)}}catch{}
              if(ok)s.${slot}=v;else ${refer(fallback.set)}.call(this,v)}`;
      return `${refer(accessor)}(function(){return ${state}.${slot}},${set})`;
    });
    const checks = fields.map((field) => {
      const generally = `${field.slot}=${refer(checkField)}(${refer(field)},${field.slot},run);`;
      if (!isPure(field.descriptor)) return generally;
      const [setDefault, accepted] = fieldCode(field.descriptor, field.slot, refer);
      return `${setDefault}try{ok=${accepted}}catch{ok=false}if(!ok)${generally}`;
    });
    // A class of its own for the state lets a number field be overwritten in place, without allocation.
    return `class State{constructor(${slots}){this.guard=undefined;${fields.map(({ slot }) => `this.${slot}=${slot};`).join("")}}}
      return{accessors:[${accessors.join()}],blank:()=>new State,read(d,run){
        let ok,unknown;${load(fields, refer, "unknown=true")}${checks.join("")}
        if(unknown)${refer(reportUnknownKeys)}(${refer(layout)},d,run);
        return new State(${slots})}}`;
  });
}

/** Whether tests alone decide a descriptor: it is made of pure ones, lists, and classes that are not recursive. */
function isDecidable(descriptor: Checker, classes: Map<Layout, boolean>): boolean {
  const { kind, parts = [], layout } = descriptor.definition;
  if (isPure(descriptor)) return true;
  if (layout) {
    const inner = layout();
    if (!classes.has(inner) && classes.size < 30) {
      classes.set(inner, false);
      const simple = !inner.needsInstance && inner.fields.length <= MAX_FIELDS;
      classes.set(inner, simple && inner.fields.every((field) => isDecidable(field.descriptor, classes)));
    }
    return classes.get(inner) === true;
  }
  // A later step sees an earlier one's copy. Only the size of a list is sure to be the same in the original.
  const copied = kind === "all" ? parts.findIndex((part) => !isPure(part)) : parts.length;
  const seesNoCopy = parts
    .slice(copied + 1)
    .every((part) => part.definition.kind === "sized" && parts[copied]!.definition.kind === "list");
  const known = kind === "list" || kind === "all" || kind === "any";
  return known && seesNoCopy && parts.every((part) => isDecidable(part, classes));
}

/** Makes `is` for one class, nested classes and lists included. */
export function compileAccepts(layout: Layout, ignoreUnknown: boolean): Accepts | undefined {
  return generate((refer) => {
    if (!isDecidable(layout.self, new Map())) return undefined;
    const functions = new Map<string, string>();
    const doubt = "{doubts++;return false}";

    const listBody = ({ definition }: Checker, ignore: boolean): string => {
      const item = definition.parts![0]!;
      return `if(!${refer(definition.test)}(d))return false;
        if((work+=d.length*${isPure(item) ? 1 : INSTANCE_WORK})>${FREE_WORK})${doubt}
        for(let i=0,r;i<d.length;i++){const v=d[i];${item.modifiers.initial ? `if(v===undefined)${doubt}` : ""}
          if(!${condition(item, "v", refer, call(ignore))})return false}return true`;
    };
    const classBody = ({ fields }: Layout, ignore: boolean): string => {
      const checks = fields.map(({ descriptor, slot }) => {
        const [setDefault, accepted] = fieldCode(descriptor, slot, refer, call(ignore));
        const factory = descriptor.modifiers.factory ? `if(${slot}===undefined)${doubt}` : "";
        return `${factory}${setDefault}if(!(${accepted}))return false;`;
      });
      return `if(typeof d!=="object"||d===null)return false;
        if(d.constructor!==Object&&!${refer(isPlain)}(d))${doubt}
        ${load(fields, refer, ignore ? "" : "return false")}${checks.join("")}return true`;
    };
    function call(inherited: boolean): (part: Checker, v: string) => string {
      return (part, v) => {
        const inner = part.definition.layout?.();
        const ignore = part.definition.ignoreUnknown ?? inherited;
        const name = `${refer(inner ?? part)}_${ignore}`;
        if (!functions.has(name)) functions.set(name, inner ? classBody(inner, ignore) : listBody(part, ignore));
        return `${name}(${v})`;
      };
    }

    const root = call(ignoreUnknown)(layout.self, "d");
    return `let work=0,doubts=0;${Array.from(functions, ([name, body]) => `const ${name}=d=>{${body}};`).join("")}
      return d=>{const before=doubts;work=0;try{return ${root}||(doubts===before?false:undefined)}catch{}}`;
  });
}
