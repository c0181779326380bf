// What differs between two loads, as an edit of the instances that the program holds.
import { reach } from "../../core/instance/contents";
import { unlink } from "../../core/instance/links";
import { infoOfInstance, isInstance, noteOf, valueOf } from "../../core/instance/state";
import type { Field, Instance } from "../../core/model";
import { entriesOf, isObject, isPlain, type Data } from "../../core/values";
import { replacement, type Edit } from "../../editing/apply";
import {
  changesHands,
  hasSameKeys,
  holdsOpaque,
  isAsIn,
  isUnchanged,
  loadedLists,
  staysDefault,
  type LoadedValue,
} from "../provenance/loaded-values";
import { originsOf } from "./list-items";

/** What a reload must know of the instances that it meets. */
export interface Instances {
  /** Those that are held elsewhere too. They are replaced, since a write would change that other place. */
  readonly shared: ReadonlySet<unknown>;
  /** Those that the new load has built. */
  readonly built: ReadonlySet<unknown>;
}

/** The instances that stand at two places of a configuration. One that a `.defaultFrom()` holds follows its source. */
export function sharedWithin(config: Instance): Set<unknown> {
  const [seen, shared] = [new Set<unknown>([config]), new Set<unknown>()];
  for (const parent of seen) {
    const fields =
      isInstance(parent) && infoOfInstance(parent).fields.filter((field) => !field.descriptor.modifiers.derived);
    const items = fields
      ? fields.map((field) => valueOf(parent, field))
      : Array.from(entriesOf(parent), ([, item]) => item);
    for (const item of items) if (isObject(item)) (seen.has(item) ? shared : seen).add(item);
  }
  return reach([...shared]);
}

/** What is to happen to `live`, which the last load gave as `before` and the program may have changed since. */
export function transfer(live: unknown, before: LoadedValue | undefined, after: LoadedValue, all: Instances): Edit {
  const { value } = after;
  const replacing = Object.is(value, live) ? undefined : replacement(value);
  const sameClass = (other: unknown): boolean =>
    isInstance(other) && other.constructor === (value as object).constructor;
  if (before && staysDefault(before, after)) return undefined;
  if (before?.parts && after.parts) {
    if (isInstance(value) && sameClass(live) && sameClass(before.value) && !all.shared.has(live)) {
      return { fields: transferFields(live as Instance, before, after, all) };
    }
    if (isPlain(live) && isPlain(before.value) && isPlain(value)) {
      return {
        keys: transferKeys(live, before, after, all),
        order: [...after.parts.keys()] as string[],
        reorders: !hasSameKeys(before, after) && !isUnchanged(before, after),
      };
    }
  }
  // A source replaces a list whole, so no item of the one continues an item of the other.
  if (before && changesHands(before, after)) return !holdsOpaque(after) && isAsIn(live, after) ? undefined : replacing;
  if (isUnchanged(before, after)) return undefined;
  const aligned = Array.isArray(live) && loadedLists.has(live) && Array.isArray(before?.value) && Array.isArray(value);
  if (!aligned || !before.parts || !after.parts) return replacing;
  const [olds, news] = [[...before.parts.values()], [...after.parts.values()]];
  const items = originsOf(olds, news).map((origin, index): [unknown, Edit] =>
    origin === undefined
      ? [undefined, replacement(news[index]!.value)]
      : [live[origin], transfer(live[origin], olds[origin], news[index]!, all)],
  );
  return { items, onMade: (list) => loadedLists.add(list) };
}

/** A function's default may be an object of the program's, which a source that now gives the field must not change. */
function sharingDefault(all: Instances, { descriptor }: Field): Instances {
  const { initial, factory, derived } = descriptor.modifiers;
  return factory && !derived ? { ...all, shared: new Set([...all.shared, ...reach([initial!()])]) } : all;
}

/** The fields that a `.defaultFrom()` has read, in the live instance or in the fresh one. */
const readsOf = (live: Instance, field: Field, after: LoadedValue): Field[] =>
  [live, after.value as Instance].flatMap((each) => [...(noteOf(each, field)?.reads ?? [])]);

/** Brings a `.defaultFrom()` up to date. The fresh value serves, unless the program has assigned a field that it reads. */
function recompute(live: Instance, field: Field, after: LoadedValue): Edit | "default" {
  const freshOf = ({ name }: Field): LoadedValue => after.parts!.get(name)!;
  const isFresh = (each: Field): boolean => isAsIn(valueOf(live, each), freshOf(each));
  const { value } = freshOf(field);
  if (holdsOpaque(freshOf(field)) || !readsOf(live, field, after).every(isFresh)) return "default";
  return isFresh(field) ? undefined : isObject(value) ? "default" : replacement(value);
}

function* transferFields(
  live: Instance,
  before: LoadedValue,
  after: LoadedValue,
  all: Instances,
): Iterable<[Field, Edit | "default"]> {
  // The fresh instance is only a source of values, so the live one owns the children that it takes.
  if (all.built.has(after.value)) unlink(after.value as Instance);
  const changed = new Set<Field>();
  for (const field of infoOfInstance(live).fields) {
    const [was, is] = [before.parts!.get(field.name)!, after.parts!.get(field.name)!];
    const current = valueOf(live, field);
    const isDue = !is.computed || !was.computed || readsOf(live, field, after).some((read) => changed.has(read));
    if (is.computed ? isDue : !isUnchanged(was, is)) changed.add(field);
    if (is.computed) yield [field, isDue ? recompute(live, field, after) : undefined];
    // A source is laid over any other default, but replaces a computed one whole.
    else if (was.computed && isObject(current)) yield [field, replacement(is.value)];
    else
      yield [
        field,
        transfer(current, was, is, is.given && !was.given && isObject(current) ? sharingDefault(all, field) : all),
      ];
  }
}

/** Each key of a Dict has a source of its own, so the keys that the program has set stay. */
function* transferKeys(
  live: Data,
  before: LoadedValue,
  after: LoadedValue,
  all: Instances,
): Iterable<[string, Edit | "remove"]> {
  for (const [key, was] of before.parts! as Map<string, LoadedValue>) {
    const isKept = was.keepsDefault && !was.given && !changesHands(before, after);
    if (!after.parts!.has(key) && !isKept) yield [key, "remove"];
  }
  for (const [key, is] of after.parts! as Map<string, LoadedValue>) {
    yield [key, transfer(Object.hasOwn(live, key) ? live[key] : undefined, before.parts!.get(key), is, all)];
  }
}
