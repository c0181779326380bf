import { MAX_DEPTH } from "../core/check/data-limits";
import { recordOf } from "../core/instance/copy";
import { isInstance } from "../core/instance/state";
import { entriesOf, isMap, isPlain, isSameValue, isSecretBox, isSet } from "../core/values";

/** What is directly inside a value, by key. Unset fields are left out, and a Set is like a list. */
function contentsOf(value: unknown): Map<unknown, unknown> | undefined {
  if (isInstance(value)) return new Map(Object.entries(recordOf(value, (each) => each)));
  if (isSet(value) || Array.isArray(value)) return new Map([...value].entries());
  return isPlain(value) || isMap(value)
    ? new Map([...entriesOf(value)].filter(([, item]) => item !== undefined))
    : undefined;
}

/** Whether a value is an array or a Set. */
export const isListLike = (value: unknown): value is unknown[] | Set<unknown> => isSet(value) || Array.isArray(value);

/** The value inside a secret's box, or any other value as it is. */
export const opened = (value: unknown): unknown => (isSecretBox(value) ? value.reveal() : value);

/** Whether some data says the same as a stored value. Plain data may stand for an instance, and a value for its secret. */
export function isSameData(stored: unknown, given: unknown, depth = 0): boolean {
  const [ours, theirs] = [opened(stored), opened(given)];
  if (isSameValue(ours, theirs)) return true;
  // Another instance is another child, however alike it is.
  if (isInstance(theirs) || depth > MAX_DEPTH || isListLike(ours) !== isListLike(theirs)) return false;
  const [a, b] = [contentsOf(ours), contentsOf(theirs)];
  return (
    !!a && a.size === b?.size && [...a].every(([key, item]) => b.has(key) && isSameData(item, b.get(key), depth + 1))
  );
}

/** Whether two lists have the very same items in the same order. */
export const isSameList = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => Object.is(item, b[index]));
