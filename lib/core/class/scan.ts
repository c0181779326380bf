// Finds the fields of a class, and the mistakes in it that can be seen without an instance.
import { checkField } from "../check/check";
import { startCheck } from "../check/context";
import { isDescriptor, isPure, partsOf, stepsOf } from "../check/structure";
import { misuse } from "../errors";
import { isValidated } from "../instance/state";
import type { AnyDescriptor, Class, ClassInfo, Declarations, Field, Routines, Rule } from "../model";
import { singleton } from "../shared";
import { lineage, nameOf, sourceTextOf, staticOf } from "./lineage";

const declared = singleton("declarations", new WeakMap<object, Declarations>());

export function declarationsOf(type: object): Declarations {
  if (!declared.has(type)) declared.set(type, { rules: [] });
  return declared.get(type)!;
}

const RESERVED = ["__proto__", "constructor", "toJSON", "invariant"];

const serialOf = (value: unknown): number => (isDescriptor(value) ? value.serial! : 0);

/**
 * The statics in the order they were written. `name` and `length` predate the class body, so they need moving: to
 * where the source has them, or else to before the first descriptor that was made after theirs.
 */
function staticKeys(type: Class): string[] {
  const all = Object.getOwnPropertyNames(type);
  const keys = all.slice(all.indexOf("prototype") + 1);
  for (const key of all.slice(0, all.indexOf("prototype"))) {
    const descriptor = staticOf(type, key);
    if (!isDescriptor(descriptor)) continue;
    const written = Array.from(sourceTextOf(type).matchAll(/\bstatic\s+([^\s=#]+)\s*=/g), (match) => match[1]);
    const comesLater = (other: string): boolean =>
      written.includes(key)
        ? written.indexOf(other) > written.indexOf(key)
        : serialOf(staticOf(type, other)) > serialOf(descriptor);
    const next = keys.findIndex(comesLater);
    keys.splice(next < 0 ? keys.length : next, 0, key);
  }
  return keys;
}

/** esbuild sets the name of a class with a standard decorator after its statics, and leaves these two traces. */
export function assertNameKept(type: Class, decorated = type): void {
  const value = staticOf(type, "name");
  const metadata = (Symbol as { metadata?: symbol }).metadata ?? Symbol.for("Symbol.metadata");
  if (typeof value === "string" && Object.keys(type).includes("name") && Object.hasOwn(decorated, metadata)) {
    throw misuse(`${value}.name is overwritten by the compiler; use withFields`);
  }
}

function findFields(type: Class, className: string): Field[] {
  const found = new Map<string, Pick<Field, "descriptor" | "late">>();
  for (const each of lineage(type)) {
    if (isValidated(type.prototype)) {
      assertNameKept(each);
      for (const key of staticKeys(each)) {
        const value = staticOf(each, key);
        if (isDescriptor(value)) found.set(key, { descriptor: value, late: false });
        else if (typeof value === "function" && isDescriptor(value.prototype)) {
          throw misuse(`${className}.${key} is a descriptor class; call it: static ${key} = ${value.name}()`);
        } else if (found.get(key)?.late === false && key !== "name" && key !== "length") {
          throw misuse(
            `${className}.${key} overrides a field, so it must be a descriptor; for a default use .default()`,
          );
        }
      }
    }
    declarationsOf(each).addFields?.(found, type);
  }
  return Array.from(found, ([name, { descriptor, late }], index) => {
    const [first, ...others] = stepsOf(descriptor) as [AnyDescriptor, ...AnyDescriptor[]];
    return {
      name,
      slot: `v${index}`,
      descriptor,
      late,
      nests: partsOf(descriptor).some(({ definition }) => definition.classInfo),
      maker:
        first.definition.parts && others.every(isPure) && !descriptor.modifiers.storage ? first.definition : undefined,
      rules: [],
    };
  });
}

function assertUsableField(field: Field, className: string): void {
  const { name, descriptor } = field;
  if (RESERVED.includes(name)) throw misuse(`${className} cannot have a field called ${name}`);
  // Any other default has effects or depends on the moment, so it is checked for each instance instead.
  if (descriptor.modifiers.initial && !descriptor.modifiers.factory && isPure(descriptor)) {
    const context = startCheck(className, descriptor);
    checkField(field, undefined, context);
    const [issue] = context.collector.issues;
    if (issue) throw misuse(`Bad default: ${issue.message}`);
  }
}

function findRules(type: Class, className: string, byName: ReadonlyMap<string, Field>): Rule[] {
  const fields = [...byName.values()];
  const classes = lineage(type);
  const rules = fields.flatMap((field) => {
    const part = partsOf(field.descriptor).find(({ definition }) => definition.rulesFor);
    return part?.definition.rulesFor!(field, byName, className) ?? [];
  });
  for (const declarations of classes.map(declarationsOf)) {
    declarations.used = true;
    for (const make of declarations.rules) rules.push(make(byName, className));
  }
  if (!isValidated(type.prototype)) return rules;
  if (classes.some((each) => Object.hasOwn(each.prototype as object, "invariant"))) return [...rules, { fields }];
  // As a static it would silently never run.
  if ("invariant" in type) throw misuse(`${className}.invariant must be an ordinary method`);
  return rules;
}

/** All that is known of a class, but for its routines. */
export function scan(type: Class): Omit<ClassInfo, keyof Routines> {
  const [name, classes] = [nameOf(type), lineage(type)];
  const fields = findFields(type, name);
  const byName = new Map(fields.map((field) => [field.name, field]));
  for (const field of fields) assertUsableField(field, name);
  const rules = findRules(type, name, byName);
  for (const rule of rules) for (const field of rule.fields) field.rules.push(rule);
  const classInfo: Omit<ClassInfo, keyof Routines> = {
    type,
    name,
    lineage: classes,
    fields,
    byName,
    rules,
    needsInstance:
      rules.length > 0 || fields.some(({ descriptor: { modifiers } }) => modifiers.storage || modifiers.derived),
    self: { definition: { kind: "class", classInfo: () => classInfo as ClassInfo }, modifiers: {} },
    // Only a shortcut hangs on this. A source that so much as has the word takes the long way, to the same result.
    defaultConstructor: classes.every((each) => /^class(?![^]*(?:constructor|\\u))/.test(sourceTextOf(each))),
    nests: fields.some(({ nests }) => nests),
    watcher: rules.find(({ watcher }) => watcher)?.watcher,
    identifier: fields.find(({ descriptor }) => descriptor.modifiers.identifier),
  };
  return classInfo;
}
