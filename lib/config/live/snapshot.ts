// What a load gave, kept apart from the instances, which the program may go on to change.
import { isDeepStrictEqual } from "node:util";
import { MAX_DEPTH } from "../../core/check/data-limits";
import { infoOfInstance, isInstance, valueOf } from "../../core/instance/state";
import { singleton } from "../../core/shared";
import type { IssuePath } from "../../core/text/show";
import { entriesOf, isDate, isObject, isPlain, isSecretBox, isSet } from "../../core/values";
import type { History, Snapshot } from "../loaded";

/** The arrays that the sources gave. Only in these does an item stand where the snapshot has it. */
export const loadedLists = singleton("loadedLists", new WeakSet<object>());

function entriesInside(value: unknown): Iterable<[unknown, unknown]> | undefined {
  if (isInstance(value)) return infoOfInstance(value).fields.map((field) => [field.name, valueOf(value, field)]);
  const opens = Array.isArray(value) ? value.some(isObject) : isPlain(value) || isSet(value) || isSecretBox(value);
  return opens ? entriesOf(value) : undefined;
}

/** Whether a field's default comes from a function, or can be set only once, as by a constructor. */
function keepsDefaultAt(holder: unknown, key: unknown): boolean {
  const modifiers = isInstance(holder) && infoOfInstance(holder).byName.get(key as string)!.descriptor.modifiers;
  return !!modifiers && !!(modifiers.factory || modifiers.readonly);
}

export function snapshotOf(value: unknown, keepsDefault = false, open = new Set<unknown>()): Snapshot {
  const entries = isObject(value) && !open.has(value) && open.size < MAX_DEPTH ? entriesInside(value) : undefined;
  if (!entries) return { value, parts: undefined, keepsDefault, given: false };
  if (Array.isArray(value)) loadedLists.add(value);
  const parts = new Map<unknown, Snapshot>();
  open.add(value);
  for (const [key, item] of entries) parts.set(key, snapshotOf(item, keepsDefault || keepsDefaultAt(value, key), open));
  open.delete(value);
  return { value, parts, keepsDefault, given: false };
}

/** An object of another class may have state that no comparison sees, such as a `#private` field. */
const isOpaque = ({ value, parts }: Snapshot): boolean =>
  !parts && isObject(value) && !Array.isArray(value) && !isDate(value);

export const holdsOpaque = (snapshot: Snapshot): boolean =>
  isOpaque(snapshot) || [...(snapshot.parts?.values() ?? [])].some(holdsOpaque);

function markAll(snapshot: Snapshot, input: unknown): void {
  snapshot.given = true;
  if (isOpaque(snapshot)) snapshot.input = input;
  snapshot.parts?.forEach((part) => markAll(part, input));
}

/** Marks the way to a path, and returns what is at its end. */
function markWay(root: Snapshot, path: IssuePath): Snapshot | undefined {
  return path.reduce<Snapshot | undefined>((holder, key) => {
    const part = holder?.parts?.get(key);
    if (part) part.given = true;
    return part;
  }, root);
}

/** Notes which values came from a source rather than from a default. */
export function markGiven(root: Snapshot, history: History, given: readonly IssuePath[]): void {
  for (const path of given) markWay(root, path);
  // A row of the history is a whole: a secret, or what a conversion made.
  for (const { path, source, input } of history.values()) {
    const whole = source === "" || source === "default" ? undefined : markWay(root, path);
    if (whole) markAll(whole, input);
  }
}

const prototypeOf = ({ value }: Snapshot): unknown => Object.getPrototypeOf(value);

/** Whether a default that a reload leaves alone stands, and stood before. */
export const staysDefault = (before: Snapshot, after: Snapshot): boolean =>
  after.keepsDefault && !before.given && !after.given;

/** Whether a source has taken such a default's place, or has left it. The last load then says nothing of what is there. */
export const changesHands = (before: Snapshot, after: Snapshot): boolean =>
  after.keepsDefault && before.given !== after.given;

/** Whether a value is now as a snapshot has it. */
export const isAsIn = (value: unknown, snapshot: Snapshot): boolean => isUnchanged(snapshotOf(value), snapshot, false);

/** Whether two snapshots hold the same. With `byDefault`, the two cases above come first. */
export function isUnchanged(before: Snapshot | undefined, after: Snapshot | undefined, byDefault = true): boolean {
  if (!before || !after) return before === after;
  if (byDefault && staysDefault(before, after)) return true;
  if (byDefault && changesHands(before, after)) return false;
  if (!before.parts || !after.parts) {
    return !before.parts && !after.parts && isDeepStrictEqual([before.value, before.input], [after.value, after.input]);
  }
  return (
    prototypeOf(before) === prototypeOf(after) &&
    hasSameKeys(before, after) &&
    [...before.parts].every(([key, part]) => isUnchanged(part, after.parts!.get(key), byDefault))
  );
}

/** Their order counts, as it does for an assignment. */
export const hasSameKeys = (before: Snapshot, after: Snapshot): boolean =>
  isDeepStrictEqual([...before.parts!.keys()], [...after.parts!.keys()]);
