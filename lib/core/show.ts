import { isDate, isMap, isObject, isPlain, isRegExp, isSet } from "./values";

/** What stands in every output where a secret value would. */
export const SECRET = "[secret]";

const ORDINARY = /^[ !#-[\]-~]{0,60}$/;
const IDENTIFIER = /^(?!\d)[\w$\xc0-\u052f\u3041-\ud7a3]{1,60}$/;

/** A pattern with Unicode properties. As a literal it would be compiled on import, which is slow for these. */
export const unicode = (source: TemplateStringsArray): RegExp => new RegExp(source.raw[0]!, "gu");

/** Makes text safe for one line of a terminal or a log: shortened, with control characters escaped. */
export function oneLine(text: string, most = 200): string {
  const short = text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, "")}…` : text;
  if (/^[ -~]*$/.test(short)) return short;
  return short.replace(unicode`[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]`, (found) =>
    "\n\r\t".includes(found) ? JSON.stringify(found).slice(1, -1) : `\\u${hex(found)}`,
  );
}

function hex(character: string): string {
  const digits = character.codePointAt(0)!.toString(16).padStart(4, "0");
  return digits.length > 4 ? `{${digits}}` : digits;
}

function quote(text: string): string {
  return `"${ORDINARY.test(text) ? text : oneLine(text.slice(0, 61).replace(/["\\]/g, "\\$&"), 60)}"`;
}

const showKey = (key: string): string => (IDENTIFIER.test(key) ? key : quote(key));

/** Joins the first `most` items and counts the others. */
export function showList<T>(items: readonly T[], each: (item: T) => string, most = 5): string {
  const shown = Array.from(items.slice(0, most), (item) => each(item)).join(", ");
  return items.length > most ? `${shown}, … ${items.length - most} more` : shown;
}

/**
 * A value as a message quotes it. Objects show their keys alone unless `open`, since refused input may hold a secret
 * under any key.
 */
export function show(value: unknown, open = false, depth = 0): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "number") return Object.is(value, -0) ? "-0" : `${value}`;
  if (typeof value === "bigint") return `${oneLine(`${value}`, 60)}n`;
  if (typeof value === "function") return typeof value.name === "string" && value.name ? value.name : "a function";
  if (!isObject(value) || isRegExp(value)) return oneLine(String(value));
  if (isDate(value)) return Number.isNaN(value.getTime()) ? "Invalid Date" : value.toISOString();
  if (depth > 1) return "…";
  const inner = (item: unknown): string => show(item, open, depth + 1);
  if (Array.isArray(value)) return `[${showList(value, inner)}]`;
  if (isSet(value)) return `Set {${showList([...value], inner)}}`;
  if (isMap(value)) return `Map {${showList([...value.keys()], inner)}}`;
  if (!isPlain(value)) return `an instance of ${inner(value.constructor)}`;
  return `{${showList(Object.keys(value), (key) => (open ? `${showKey(key)}: ${inner(value[key])}` : showKey(key)))}}`;
}

/** The way to a value inside an object: field names, keys and indices. */
export type IssuePath = readonly (string | number)[];

/** A path as code spells it, such as `Job.hosts[0]`. A long one loses its middle. */
export function showPath(root: string, path: IssuePath): string {
  if (path.length > 12) return showPath(`${showPath(root, path.slice(0, 6))}…`, path.slice(-6));
  let text = root;
  for (const key of path) {
    if (typeof key === "number" || !IDENTIFIER.test(key)) text += `[${show(key)}]`;
    else text += text ? `.${key}` : key;
  }
  return text;
}
