// Tests for built-in values. They avoid `instanceof`, which fails on values from another realm (jest, vm, iframes).
import { branded } from "./shared";

/** An object used as a table of values. */
export type Data = Record<string, unknown>;

export const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

const hasTag = (value: unknown, tag: string): value is object =>
  isObject(value) && Object.prototype.toString.call(value) === `[object ${tag}]`;

export const isDate = (value: unknown): value is Date => hasTag(value, "Date") && "getTime" in value;
export const isRegExp = (value: unknown): value is RegExp => hasTag(value, "RegExp") && "source" in value;
export const isSet = (value: unknown): value is Set<unknown> => hasTag(value, "Set") && "has" in value;
export const isMap = (value: unknown): value is Map<unknown, unknown> => hasTag(value, "Map") && "has" in value;

/** Whether a value's own keys can be read as fields: a plain object or an instance, but no array, Map or Date. */
export const isData = (value: unknown): value is Data =>
  isObject(value) && (value.constructor === Object || hasTag(value, "Object"));

/** Whether a value is an object literal or has no prototype. */
export function isPlain(value: unknown): value is Data {
  if (!isData(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || (Object.getPrototypeOf(prototype) === null && "isPrototypeOf" in value);
}

export const isJsonScalar = (value: unknown): boolean =>
  value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);

/** What `Secret` stores. */
export const isSecretBox = /* @__PURE__ */ branded<{
  reveal(): unknown;
  map(change: (value: unknown) => unknown): unknown;
}>("SecretBox");

/** The keys and values directly inside an array, Set, Map, plain object or secret's box. Anything else has none. */
export function entriesOf(value: unknown): Iterable<[key: unknown, item: unknown]> {
  if (isSecretBox(value)) return [[undefined, value.reveal()]];
  if (isPlain(value)) return Object.entries(value);
  return isSet(value) ? [...value].entries() : Array.isArray(value) || isMap(value) ? value.entries() : [];
}

/** How many items two lists begin with alike, and how many of the others they end with. */
export function commonEnds(a: readonly unknown[], b: readonly unknown[]): [start: number, end: number] {
  const most = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < most && a[start] === b[start]) start++;
  while (start + end < most && a[a.length - end - 1] === b[b.length - end - 1]) end++;
  return [start, end];
}

/** Whether two values are the same, or are Dates of the same moment. */
export const isSameValue = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) || (isDate(a) && isDate(b) && +a === +b);

/** The same, or whether they are collections that cannot be changed and have the same contents. */
export function isSameContent(a: unknown, b: unknown): boolean {
  if (isSameValue(a, b)) return true;
  const isFixed = (value: unknown): value is object =>
    (Array.isArray(value) || isSet(value) || isPlain(value) || isSecretBox(value)) && Object.isFrozen(value);
  if (!isFixed(a) || !isFixed(b) || a.constructor !== b.constructor) return false;
  const flatten = (value: object): unknown[] => (Array.isArray(value) ? value : [...entriesOf(value)].flat());
  const [ours, theirs] = [flatten(a), flatten(b)];
  return ours.length === theirs.length && [...ours].every((item, index) => isSameContent(item, theirs[index]));
}

function refuseChange(): never {
  throw new TypeError("This set cannot be changed; assign a new one");
}

/** Freezes a collection. `Object.freeze` alone would leave a Set's methods working. */
export function lock<T extends object>(collection: T): T {
  if (isSet(collection)) {
    for (const key of ["add", "delete", "clear"]) Object.defineProperty(collection, key, { value: refuseChange });
  }
  return Object.freeze(collection);
}
