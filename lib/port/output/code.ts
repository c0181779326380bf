// Expressions of the module being written. Each can also be made here and now, so that the library itself, and no
// second copy of its rules, says whether a default is valid or a file loads.
import * as library from "../../index";
import { isDate, isPlain, isSet } from "../../core/values";

/** A TypeScript expression, and the way to what it will evaluate to. */
export interface Code {
  text: string;
  make: () => unknown;
}

export type LibraryName = keyof typeof library;

type Callable = (...args: unknown[]) => unknown;

/** Marks a name that has to be imported or declared. No text from the input has a NUL once it is quoted. */
export const reference = (name: string): string => `\0${name}\0`;

/** Finds the references in a text. */
export const REFERENCE = /\0[^\0]+\0/g;

/** Marks an expression that may throw, and so has to stay even if its value is not needed. It is not printed. */
export const EFFECT = "\x01";

/** Marks what only the compiler reads. Without these parts, a text is JavaScript. */
export const typed = (text: string): string => `\x02${text}\x03`;

/** Marks the name of a variable where it is declared. Nothing that it would hide gets that name. */
export const variable = (name: string): string => `\x04${name}\x04`;

/* eslint-disable no-control-regex -- the marks are control characters, since no quoted text has any */
/** The variables that a text declares. */
export const variablesIn = (text: string): string[] => Array.from(text.matchAll(/\x04(.+?)\x04/g), ([, name]) => name!);

/** The text as TypeScript, with no marks but its references. */
export const unmarked = (text: string): string => text.replace(/[\x01-\x04]/g, "");

/** The same as JavaScript. */
export const untyped = (text: string): string => unmarked(text.replace(/\x02[^\x03]*\x03/g, ""));
/* eslint-enable no-control-regex */

/** The references in a text, as they stand there. */
export const referencesIn = (text: string): string[] => text.match(REFERENCE) ?? [];

/** The name that a reference would like. */
export const labelOf = (name: string): string => name.slice(1, -1).replace(/#.*/, "");

const listed = (codes: readonly Code[]): string => codes.map(({ text }) => text).join(", ");
const made = (codes: readonly Code[]): unknown[] => codes.map(({ make }) => make());

/** A call of one of the library's functions. */
export const call = (name: LibraryName, ...args: Code[]): Code => ({
  text: `${reference(name)}(${listed(args)})`,
  make: () => (library[name] as Callable)(...made(args)),
});

export const method = (target: Code, name: keyof library.Descriptor & string, ...args: Code[]): Code => ({
  text: `${target.text}.${name}(${listed(args)})`,
  make: () => (target.make() as Record<string, Callable>)[name]!(...made(args)),
});

export const chain = (name: "and" | "or", codes: readonly Code[]): Code =>
  codes.reduce((left, right) => method(left, name, right));

export const written = (text: string, value: unknown): Code => ({ text, make: () => value });

/** A descriptor whose default only the running program can work out. Here it is tried as an optional one. */
export const untriedDefault = (
  descriptor: Code,
  modifier: "default" | "factory" | "defaultFrom",
  argument: string,
): Code => ({
  text: method(descriptor, modifier, written(argument, undefined)).text,
  make: method(descriptor, "optional").make,
});

export const array = (items: readonly Code[]): Code => ({ text: `[${listed(items)}]`, make: () => made(items) });

export const set = (items: readonly Code[]): Code => ({
  text: `new Set(${items.length > 0 ? array(items).text : ""})`,
  make: () => new Set(made(items)),
});

/** A key of an object literal. Prettier takes off the quotes that are not needed. */
export const key = (name: string): string =>
  name === "__proto__" ? '["__proto__"]' : /^[a-z_$][\w$]*$/i.test(name) ? name : quoted(name);

export const object = (entries: readonly (readonly [string, Code])[]): Code => ({
  text: `{ ${entries.map(([name, { text }]) => `${key(name)}: ${text}`).join(", ")} }`,
  make: () => Object.fromEntries(entries.map(([name, { make }]) => [name, make()])),
});

/** Escapes also what an editor would not show, or would show in another order. */
export const quoted = (text: string): string =>
  JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufeff]/g,
    (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/** Plain data as it is written in a program. */
export function literal(value: unknown): Code {
  if (Array.isArray(value)) return array(value.map(literal));
  if (isSet(value)) return set([...value].map(literal));
  if (isPlain(value)) return object(Object.entries(value).map(([name, item]) => [name, literal(item)]));
  if (isDate(value)) return written(`new Date(${quoted(value.toISOString())})`, value);
  if (typeof value === "string") return written(quoted(value), value);
  if (typeof value === "bigint") return written(`${value}n`, value);
  return written(Object.is(value, -0) ? "-0" : String(value), value);
}

/** A long text as a sum of strings that each fit a line, since Prettier never breaks a string. */
export function prose(text: string): Code {
  const lines = text.split(/(?<=\n)(?!\n)/).flatMap((line) => line.match(/[^]{1,100}$|[^]{1,100} |[^ ]+ ?| /gu) ?? []);
  return text.length <= 110 ? literal(text) : written(lines.map(quoted).join(" + "), text);
}

/** Why the library will not make this, if it will not. */
export function objectionTo(code: Code): string | undefined {
  try {
    code.make();
    return undefined;
  } catch (error) {
    if (error instanceof TypeError || error instanceof library.ValidationError) return error.message;
    throw error;
  }
}

export const accepts = (descriptor: Code, value: Code): boolean =>
  objectionTo(method(descriptor, "parse", value)) === undefined;
