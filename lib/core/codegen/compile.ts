// All of the library's generated code. Closures shared by every class make call sites that the engine cannot inline,
// so each class gets its own copy of the wiring. The copy holds no rule: it calls the descriptors' own tests, and
// leaves whatever they do not accept to the general routine.
//
// The source text is made of the fixed templates below, numbers and quoted words. All else enters as a constant.
import { checkField } from "../check/check";
import { FREE_WORK, INSTANCE_WORK } from "../check/data-limits";
import { accessor, writesPlainly } from "../class/accessors";
import { isPure, isRequired } from "../descriptor/structure";
import { synchronous } from "../errors";
import { reportUnknownKeys } from "../instance/construct";
import { attach, isCurrent } from "../instance/state";
import type { AnyDescriptor, ClassInfo, Field, Verdict, Wiring } from "../model";
import { settings, STATE } from "../shared";
import { isPlain } from "../values";
import { isDecidable, MAX_FIELDS, takesFractions } from "./eligibility";

/** Returns the expression by which generated code refers to a value. */
type Refer = (value: unknown) => string;

/** Writes the condition for a part that is more than a test. */
type Other = (part: AnyDescriptor, v: string) => string;

let serial = 0;

function generate<T>(write: (refer: Refer) => string | undefined): T | undefined {
  const constants: unknown[] = [];
  const refer: Refer = (value) => {
    // The engine looks up a literal key faster than a constant one, and a word needs no escaping.
    if (typeof value === "string" && /^\w+$/.test(value)) return `"${value}"`;
    return `c${constants.includes(value) ? constants.indexOf(value) : constants.push(value) - 1}`;
  };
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

/** An expression for "the descriptor accepts `v`". It needs a variable `r`. */
function condition(descriptor: AnyDescriptor, v: string, refer: Refer, other?: Other): string {
  const { definition, modifiers } = descriptor;
  const { kind, parts = [], test, options = [] } = definition;
  let body: string;
  if (kind === "all" || kind === "any") {
    body = parts.map((part) => condition(part, v, refer, other)).join(kind === "all" ? "&&" : "||");
  } else if (isPure(descriptor)) {
    // A few comparisons are quicker than a look-up.
    const listed = options.length <= 8 ? options.map((option) => `${v}===${refer(option)}||`).join("") : "";
    body = `${listed}(r=${refer(test)}(${v}))===true||r!==false&&${refer(synchronous)}(r)`;
  } else body = other!(descriptor, v);
  return `(${modifiers.nullable ? `${v}===null||` : ""}${modifiers.optional ? `${v}===undefined||` : ""}${body})`;
}

/** Statements that load the own keys of `d` into one variable a field. */
function load(fields: readonly Field[], refer: Refer, onUnknown: string, cases = ""): string {
  return `let r${fields.map(({ slot }) => `,${slot}`).join("")};
    for(const key in d)if(${refer(hasOwnProperty)}.call(d,key))switch(key){${cases}
      ${fields.map(({ name, slot }) => `case ${refer(name)}:${slot}=d[${refer(name)}];break;`).join("")}
      default:${onUnknown}}`;
}

/** Like `load`, but gives up on a missing field. The required ones are read after the loop, where that is faster. */
function loadComplete(fields: readonly Field[], refer: Refer, ignoreUnknown: boolean, onRefusal: string): string {
  const required = fields.filter(({ descriptor }) => isRequired(descriptor));
  const others = fields.filter((field) => !required.includes(field));
  const count = required.length > 0 ? `${required.map(({ name }) => `case ${refer(name)}:`).join("")}n++;break;` : "";
  return `let n=0;${load(others, refer, ignoreUnknown ? "" : onRefusal, count)}if(n!==${required.length})${onRefusal};
    ${required.map(({ name, slot }) => `let ${slot}=d[${refer(name)}];`).join("")}`;
}

// eslint-disable-next-line @typescript-eslint/unbound-method -- only this form is optimised inside for…in
const { hasOwnProperty } = Object.prototype;

function defaultCode({ modifiers: { initial, factory } }: AnyDescriptor, v: string, refer: Refer): string {
  return initial && !factory ? `if(${v}===undefined)${v}=${refer(initial)}();` : "";
}

/** An expression for "the field accepts what is in its variable". */
function fieldCondition({ descriptor, slot }: Field, refer: Refer, other?: Other): string {
  const { initial, optional } = descriptor.modifiers;
  return `(${optional && !initial ? "" : `${slot}!==undefined&&`}${condition(descriptor, slot, refer, other)})`;
}

function testAll(fields: readonly Field[], refer: Refer, onRefusal: string, other?: Other): string {
  const each = (field: Field): string =>
    `${defaultCode(field.descriptor, field.slot, refer)}if(!${fieldCondition(field, refer, other)})${onRefusal};`;
  return fields.map(each).join("");
}

function stateClass(fields: readonly Field[]): string {
  const unboxed = ({ slot }: Field): string =>
    `get ${slot}(){const v=this.n${slot};return v===v?v:undefined}set ${slot}(v){this.n${slot}=v===undefined?NaN:v}`;
  const assignments = fields.map(({ slot }) => `this.${slot}=${slot};`).join("");
  return `class State{constructor(${fields.map(({ slot }) => slot).join()}){this.guard=undefined;${assignments}}
    ${fields.filter(takesFractions).map(unboxed).join("")}}`;
}

/** Makes the wiring for one class, where code generation is allowed. */
export function compileWiring(classInfo: ClassInfo, general: Wiring): Wiring | undefined {
  const { fields } = classInfo;
  if (fields.length > MAX_FIELDS) return undefined;
  return generate((refer) => {
    const state = `this[${refer(STATE)}]`;
    const accessors = fields.map((field, index) => {
      const { descriptor, slot } = field;
      const fallback = general.accessors[index] as { set: unknown };
      if (descriptor.modifiers.storage) return refer(fallback);
      const set = !writesPlainly(classInfo, field)
        ? refer(fallback.set)
        : `function(v){const s=${state};let r,ok;
              try{ok=s.guard===undefined&&v!==undefined&&${condition(descriptor, "v", refer)}}catch{}
              if(ok)s.${slot}=v;else ${refer(fallback.set)}.call(this,v)}`;
      const get = takesFractions(field) ? `const v=${state}.n${slot};if(v===v)return v;` : "";
      return `${refer(accessor)}(function(){${get}return ${state}.${slot}},${set})`;
    });
    const checks = fields.map((field) => {
      const generally = `${field.slot}=${refer(checkField)}(${refer(field)},${field.slot},run);`;
      if (!isPure(field.descriptor)) return generally;
      const setDefault = defaultCode(field.descriptor, field.slot, refer);
      return `${setDefault}try{ok=${fieldCondition(field, refer)}}catch{ok=false}if(!ok)${generally}`;
    });
    const made = `new State(${fields.map(({ slot }) => slot).join()})`;
    const read = `const before=run.issues.length;let ok,unknown;${load(fields, refer, "unknown=true")}${checks.join("")}
      if(unknown)${refer(reportUnknownKeys)}(${refer(classInfo)},d,run);
      if(run.issues.length===before)return ${made}`;
    const definitions = fields.map(({ name, slot, late }) =>
      late ? "" : `Object.defineProperty(o,${refer(name)},a${slot});`,
    );
    const accept =
      !classInfo.needsInstance && fields.every(({ descriptor }) => isPure(descriptor))
        ? `if(d?.constructor!==Object)return false;${loadComplete(fields, refer, false, "return false")}
          try{${testAll(fields, refer, "return false")}}catch{return false}
          ${refer(attach)}(o,${made});${definitions.join("")}return true`
        : "return false";
    return `${stateClass(fields)}
      const accessors=[${accessors.join()}],[${fields.map(({ slot }) => `a${slot}`).join()}]=accessors;
      return{accessors,blank:()=>new State,read(d,run){${read}},accept(o,d){${accept}}}`;
  });
}

/** Makes `is` for one class, nested classes and lists included. What it cannot judge, it throws out of. */
export function compileVerdict(classInfo: ClassInfo, ignoreUnknown: boolean): Verdict | undefined {
  return generate((refer) => {
    if (!isDecidable(classInfo.self, new Map())) return undefined;
    const functions = new Map<string, string>();

    const listBody = ({ definition }: AnyDescriptor, ignore: boolean): string => {
      const item = definition.parts![0]!;
      return `if(!${refer(definition.test)}(d))return false;
        if((work+=d.length*${isPure(item) ? 1 : INSTANCE_WORK})>${FREE_WORK})throw 0;
        for(let i=0,r;i<d.length;i++){let v=d[i];${defaultCode(item, "v", refer)}
          if(!${condition(item, "v", refer, call(ignore))})return false}return true`;
    };
    const classBody = (inner: ClassInfo, ignore: boolean): string => {
      const { fields, staticsSoFar } = inner;
      const outdated = staticsSoFar === undefined ? "" : `if(!${refer(isCurrent)}(${refer(inner)}))throw 0;`;
      return `${outdated}if(d?.constructor!==Object){if(typeof d!=="object"||d===null)return false;if(!${refer(isPlain)}(d))throw 0}
        ${loadComplete(fields, refer, ignore, "return false")}${testAll(fields, refer, "return false", call(ignore))}return true`;
    };
    function call(inherited: boolean): Other {
      return (part, v) => {
        const inner = part.definition.classInfo?.();
        const ignore = part.definition.ignoreUnknown ?? inherited;
        const name = `${refer(inner ?? part)}_${ignore}`;
        if (!functions.has(name)) functions.set(name, inner ? classBody(inner, ignore) : listBody(part, ignore));
        return `${name}(${v})`;
      };
    }

    const root = classBody(classInfo, ignoreUnknown);
    return `let work;${Array.from(functions, ([name, body]) => `const ${name}=d=>{${body}};`).join("")}
      return d=>{${functions.size > 0 ? "work=0;" : ""}try{${root}}catch{}}`;
  });
}
