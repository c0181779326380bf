// Finds the fields of a class, and the mistakes in it that can be seen without an instance.
import { checkField } from "../check/check";
import { startRun } from "../check/context";
import { converts, isDescriptor, isPure, stepsOf, watchesOf } from "../descriptor/structure";
import { misuse } from "../errors";
import { isValidated } from "../instance/state";
import type { AnyDescriptor, Class, Field, Shape } from "../model";
import { singleton } from "../shared";

/** The fields that class decorators have declared, by class. */
export const decorated = singleton("decorated", new WeakMap<object, Map<string, AnyDescriptor>>());

const RESERVED = ["__proto__", "constructor", "toJSON", "invariant"];

const sourceOf = (type: Class): string => Function.prototype.toString.call(type);
const parentOf = (type: Class): Class => Object.getPrototypeOf(type) as Class;
// Reads no getter: the scan must not run the user's code.
const staticOf = (type: Class, key: string): unknown => Object.getOwnPropertyDescriptor(type, key)?.value;

/** The class and its parents, eldest first, without `Validated` itself. */
function lineage(type: Class): Class[] {
  const isRoot = !type.prototype || (isValidated(type.prototype) && !isValidated(parentOf(type).prototype));
  return isRoot ? [] : [...lineage(parentOf(type)), type];
}

/** The name of a class. A field called `name` replaces it, but the source text still has it. */
export function nameOf(type: Class): string {
  for (const each of lineage(type).reverse()) {
    const own = staticOf(each, "name");
    const name = isDescriptor(own) ? /^(?:class|function)\s+(?!extends\b)([^\s({]+)/.exec(sourceOf(each))?.[1] : own;
    if (name && typeof name === "string") return name;
  }
  return "Validated";
}

const writtenStatics = (type: Class): string[] =>
  Array.from(sourceOf(type).matchAll(/\bstatic\s+([^\s=#]+)\s*=/g), (match) => match[1]!);

/** The statics in the order they were written. `name` and `length` predate the class body, so they need moving. */
function staticKeys(type: Class): string[] {
  const keys = Object.getOwnPropertyNames(type).filter((key) => key !== "prototype");
  const written = writtenStatics(type);
  for (const key of written.filter((each) => (each === "name" || each === "length") && keys.includes(each))) {
    keys.splice(keys.indexOf(key), 1);
    const earlier = written.slice(0, written.indexOf(key));
    keys.splice(keys.findLastIndex((each) => earlier.includes(each)) + 1, 0, key);
  }
  return keys;
}

function findFields(type: Class, className: string): Field[] {
  const found = new Map<string, { descriptor: AnyDescriptor; late: boolean }>();
  for (const each of lineage(type)) {
    for (const key of isValidated(type.prototype) ? staticKeys(each) : []) {
      const value = staticOf(each, key);
      if (isDescriptor(value)) found.set(key, { descriptor: value, late: false });
      else if (typeof value === "function" && isDescriptor(value.prototype)) {
        throw misuse(`${className}.${key} is a descriptor class; call it: static ${key} = ${value.name}()`);
      } else if (found.get(key)?.late === false && key !== "name" && key !== "length") {
        throw misuse(`${className}.${key} overrides a field, so it must be a descriptor; for a default use .default()`);
      }
    }
    for (const [key, descriptor] of decorated.get(each) ?? []) found.set(key, { descriptor, late: true });
  }
  return Array.from(found, ([name, field], index) => ({ name, slot: `v${index}`, ...field }));
}

function assertUsableField(field: Field, className: string, byName: ReadonlyMap<string, Field>): void {
  const { name, descriptor } = field;
  if (RESERVED.includes(name)) throw misuse(`${className} cannot have a field called ${name}`);
  for (const other of watchesOf(descriptor)) {
    if (other === name || !byName.has(other)) throw misuse(`${className}.${name}: "${other}" is not another field`);
  }
  if (
    stepsOf(descriptor).some((step) => step.definition.kind === "any" && converts(step) && watchesOf(step).length > 0)
  ) {
    throw misuse(
      `${className}.${name}: EitherOr cannot be in an .or() that converts, since it sees only stored values`,
    );
  }
  // Any other default has effects or depends on the moment, so it is checked for each instance instead.
  if (descriptor.modifiers.initial && !descriptor.modifiers.factory && isPure(descriptor)) {
    const run = startRun(className);
    checkField(field, undefined, run);
    if (run.issues[0]) throw misuse(`Bad default: ${run.issues[0].message}`);
  }
}

export function scan(type: Class): Shape {
  const name = nameOf(type);
  const fields = findFields(type, name);
  const byName = new Map(fields.map((field) => [field.name, field]));
  for (const field of fields) assertUsableField(field, name, byName);
  const watchers = fields.flatMap((field) =>
    stepsOf(field.descriptor).flatMap((step) => (watchesOf(step).length > 0 ? { field, step } : [])),
  );
  const classes = lineage(type);
  const validated = isValidated(type.prototype);
  const hasInvariant = validated && classes.some((each) => Object.hasOwn(each.prototype as object, "invariant"));
  const source = classes.map(sourceOf).join("\n");
  // As a static or an arrow function it would silently never run.
  if (validated && !hasInvariant && /(?:static |this\.)invariant\b|^\s*invariant =/m.test(source)) {
    throw misuse(`${name}.invariant must be an ordinary method`);
  }
  return {
    type,
    name,
    validated,
    fields,
    byName,
    watchers,
    hasInvariant,
    needsInstance: hasInvariant || watchers.length > 0 || fields.some(({ descriptor }) => descriptor.modifiers.storage),
    source,
    staticsSoFar: writtenStatics(type).every((key) => Object.hasOwn(type, key)) ? undefined : Object.keys(type).length,
    hasConstructor: classes.some((each) => /^function|\bconstructor\s*\(/.test(sourceOf(each))),
  };
}
