// What all generated code shares. Closures that serve every class make call sites that the engine cannot inline, so
// each class gets its own copy. The copy holds no rule: it calls the descriptors' own tests, and leaves whatever they
// do not accept to the general routine.
//
// The source text is made of the fixed templates in this folder, numbers and quoted words. All else enters as a
// constant: c0, c1 and so on. v0, v1 and so on are the values of the fields.
import { synchronous } from "../errors";
import type { AnyDescriptor, Field } from "../model";
import { settings } from "../shared";
import { SECRET } from "../show";

/** Beyond this, the engine no longer optimises the generated functions. */
export const MAX_FIELDS = 100;

/** Returns the expression by which generated code refers to a value. */
export type Refer = (value: unknown) => string;

/** Writes the condition for a part that is more than a test, or has a quicker one. Returns nothing for the others. */
export type SpecialPart = (part: AnyDescriptor, variable: string) => string | undefined;

let serial = 0;

/** Runs the function body that `write` makes. Returns `undefined` where generation is off or forbidden. */
export function generate<T>(write: (refer: Refer) => string): T | undefined {
  if (!settings.compile) return undefined;
  const constants: unknown[] = [];
  const body = write((value) => {
    // The engine looks up a literal key faster than a constant one, and a word needs no escaping.
    if (typeof value === "string" && /^\w+$/.test(value)) return `"${value}"`;
    return `c${constants.includes(value) ? constants.indexOf(value) : constants.push(value) - 1}`;
  });
  // The serial number keeps the engine from sharing one compiled copy between classes that look alike.
  const source = `"use strict";/*${serial++}*/const [${constants.map((_, index) => `c${index}`).join()}] = constants;${body}`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- generating code is this file's job
    return (new Function("constants", source) as (constants: unknown[]) => T)(constants);
  } catch (error) {
    // Anything but a mistake in the templates means that generation is forbidden here.
    if (error instanceof SyntaxError) throw error;
    settings.compile = false;
    return undefined;
  }
}

/** An expression for "the descriptor accepts what is in the variable". It needs a variable `answer`. */
export function condition(descriptor: AnyDescriptor, variable: string, refer: Refer, special?: SpecialPart): string {
  const { kind, parts = [], test, shortcut } = descriptor.definition;
  const { nullable, optional, secret } = descriptor.modifiers;
  let body: string;
  if (kind === "all" || kind === "any") {
    body = parts.map((part) => condition(part, variable, refer, special)).join(kind === "all" ? " && " : " || ");
  } else {
    body =
      special?.(descriptor, variable) ??
      `${shortcut?.(variable, refer) ?? ""}(answer = ${refer(test)}(${variable})) === true || answer !== false && ${refer(synchronous)}(answer)`;
  }
  if (secret) body = `${variable} !== ${refer(SECRET)} && (${body})`;
  return `(${nullable ? `${variable} === null || ` : ""}${optional ? `${variable} === undefined || ` : ""}${body})`;
}

/** A statement that puts a fixed default into a variable that has no value. */
export function defaultCode(
  { modifiers: { initial, factory } }: AnyDescriptor,
  variable: string,
  refer: Refer,
): string {
  return initial && !factory ? `if (${variable} === undefined) ${variable} = ${refer(initial)}();` : "";
}

/** An expression for "the field accepts what is in its variable". */
export function fieldCondition({ descriptor, slot }: Field, refer: Refer, special?: SpecialPart): string {
  const { initial, optional } = descriptor.modifiers;
  return `(${optional && !initial ? "" : `${slot} !== undefined && `}${condition(descriptor, slot, refer, special)})`;
}

// eslint-disable-next-line @typescript-eslint/unbound-method -- only this form is optimised inside for…in
const { hasOwnProperty } = Object.prototype;

/** Statements that load the own keys of `data` into one variable a field. `cases` ends the switch over the keys. */
export function loadCode(fields: readonly Field[], refer: Refer, cases: string): string {
  const loads = fields.map(({ name, slot }) => `case ${refer(name)}: ${slot} = data[${refer(name)}]; break;`);
  return `let answer${fields.map(({ slot }) => `, ${slot}`).join("")};
    for (const key in data) if (${refer(hasOwnProperty)}.call(data, key)) switch (key) { ${loads.join("")} ${cases} }`;
}
