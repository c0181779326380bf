// What a load gave, kept apart from the instances, which the program may go on to change.
import { isDeepStrictEqual } from "node:util";
import { MAX_DEPTH } from "../../core/check/data-limits";
import { infoOfInstance, isInstance, noteOf, valueOf } from "../../core/instance/state";
import { singleton } from "../../core/shared";
import { entriesOf, isDate, isObject, isPlain, isSecretBox, isSet } from "../../core/values";
import { partOf, type Trace } from "./trace";

/** A loaded value as it was then, for `reload` to compare with. */
export interface LoadedValue {
  readonly value: unknown;
  /** The fields of an instance, or the entries of a collection. An array of primitives is compared whole. */
  readonly parts: Map<unknown, LoadedValue> | undefined;
  /** It is in a field whose default may differ each time, and that a reload therefore leaves alone. */
  readonly keepsDefault: boolean;
  /** Its field's `.defaultFrom()` made it, which a parent's default or a source would have forestalled. */
  computed: boolean;
  /** A source gave it, or something inside it. `markGiven` finds out. */
  given: boolean;
  /** What it was converted from, if it is opaque. */
  input?: unknown;
}

/** The arrays that the sources gave. Only in these does an item stand where the loaded value has it. */
export const loadedLists = singleton("loadedLists", new WeakSet<object>());

function entriesInside(value: unknown): Iterable<[unknown, unknown]> | undefined {
  if (isInstance(value)) return infoOfInstance(value).fields.map((field) => [field.name, valueOf(value, field)]);
  const opens = Array.isArray(value) ? value.some(isObject) : isPlain(value) || isSet(value) || isSecretBox(value);
  return opens ? entriesOf(value) : undefined;
}

type Making = Pick<LoadedValue, "keepsDefault" | "computed">;

/** A default is kept if it comes from a function, or can be set only once, as by a constructor. So is all inside it. */
function makingAt(parent: unknown, key: unknown, { keepsDefault }: Making): Making {
  if (!isInstance(parent)) return { keepsDefault, computed: false };
  const field = infoOfInstance(parent).byName.get(key as string)!;
  const { factory, derived, readonly } = field.descriptor.modifiers;
  const computed = noteOf(parent, field)?.reads !== undefined;
  return { keepsDefault: keepsDefault || !!readonly || (derived ? computed : !!factory), computed };
}

const PLAIN: Making = { keepsDefault: false, computed: false };

export function loadedValueOf(value: unknown, making = PLAIN, open = new Set<unknown>()): LoadedValue {
  const { keepsDefault, computed } = making;
  const entries = isObject(value) && !open.has(value) && open.size < MAX_DEPTH ? entriesInside(value) : undefined;
  if (!entries) return { value, parts: undefined, keepsDefault, computed, given: false };
  if (Array.isArray(value)) loadedLists.add(value);
  const parts = new Map<unknown, LoadedValue>();
  open.add(value);
  for (const [key, item] of entries) parts.set(key, loadedValueOf(item, makingAt(value, key, making), open));
  open.delete(value);
  return { value, parts, keepsDefault, computed, given: false };
}

/** An object of another class may have state that no comparison sees, such as a `#private` field. */
const isOpaque = ({ value, parts }: LoadedValue): boolean =>
  !parts && isObject(value) && !Array.isArray(value) && !isDate(value);

export const holdsOpaque = (loaded: LoadedValue): boolean =>
  isOpaque(loaded) || [...(loaded.parts?.values() ?? [])].some(holdsOpaque);

function markAll(loaded: LoadedValue, input: unknown): void {
  loaded.given = true;
  if (isOpaque(loaded)) loaded.input = input;
  loaded.parts?.forEach((part) => markAll(part, input));
}

/** Notes which values came from a source rather than from a default. */
export function markGiven(loaded: LoadedValue, trace: Trace): void {
  loaded.given ||= trace.given;
  // A copy of a default instance has the notes of the original, even for a field that a source has given.
  if (trace.given) loaded.computed = false;
  // A secret, or what a conversion made, is given as a whole.
  if (trace.source && (!trace.parts || !loaded.parts)) return markAll(loaded, trace.input);
  for (const [key, part] of loaded.parts ?? []) {
    const inner = partOf(trace, key);
    if (inner) markGiven(part, inner);
    else if (trace.source && !trace.byKeys) markAll(part, trace.input);
  }
}

const prototypeOf = ({ value }: LoadedValue): unknown => Object.getPrototypeOf(value);

/** Whether a default that a reload leaves alone stands, and stood before. */
export const staysDefault = (before: LoadedValue, after: LoadedValue): boolean =>
  after.keepsDefault && !before.given && !after.given && before.computed === after.computed;

/**
 * Whether a source has taken the place of such a default or of a list of objects, or has left it. The last load then
 * says nothing of what is there.
 */
export const changesHands = (before: LoadedValue, after: LoadedValue): boolean =>
  before.computed !== after.computed ||
  (before.given !== after.given && (after.keepsDefault || (Array.isArray(after.value) && !!after.parts)));

/** Whether a value is now as a loaded value has it. */
export const isAsIn = (value: unknown, loaded: LoadedValue): boolean =>
  isUnchanged(loadedValueOf(value), loaded, false);

/** Whether two loaded values hold the same. With `byDefault`, the two cases above come first. */
export function isUnchanged(
  before: LoadedValue | undefined,
  after: LoadedValue | undefined,
  byDefault = true,
): boolean {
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
export const hasSameKeys = (before: LoadedValue, after: LoadedValue): boolean =>
  isDeepStrictEqual([...before.parts!.keys()], [...after.parts!.keys()]);
