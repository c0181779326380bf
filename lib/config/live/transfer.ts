// Carries what differs between two loads over into the instances that the program holds.
import { reach } from "../../core/instance/contents";
import { infoOfInstance, isInstance, noteOf, valueOf } from "../../core/instance/state";
import { reset, type Write } from "../../core/instance/write";
import type { Field, Instance } from "../../core/model";
import { SECRET, type IssuePath } from "../../core/show";
import { entriesOf, isObject, isPlain, lock, type Data } from "../../core/values";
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

/** Where in the configuration a value is. */
export interface Position {
  readonly path: IssuePath;
  readonly secret: boolean;
  /** Instances that are held elsewhere too. They are replaced, since a write would change that other place. */
  readonly shared: ReadonlySet<unknown>;
}

/** Makes one write to an instance that stands at a position. */
export type Assign = (instance: Instance, write: Write, at: Position) => void;

const inside = (at: Position, key: string | number, secret = at.secret): Position => ({
  ...at,
  path: [...at.path, key],
  secret,
});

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

/** Returns what is to stand in place of `live`: itself, if it is unchanged or could be changed where it is. */
export function transfer(
  live: unknown,
  before: LoadedValue | undefined,
  after: LoadedValue,
  at: Position,
  assign: Assign,
): unknown {
  const { value } = after;
  const sameClass = (other: unknown): boolean =>
    isInstance(other) && other.constructor === (value as object).constructor;
  if (before && staysDefault(before, after)) return live;
  if (before?.parts && after.parts) {
    if (isInstance(value) && sameClass(live) && sameClass(before.value) && !at.shared.has(live)) {
      return transferFields(live as Instance, before, after, at, assign);
    }
    if (isPlain(live) && isPlain(before.value) && isPlain(value)) return transferKeys(live, before, after, at, assign);
  }
  // A source replaces a list whole, so no item of the one continues an item of the other.
  if (before && changesHands(before, after)) return !holdsOpaque(after) && isAsIn(live, after) ? live : value;
  if (isUnchanged(before, after)) return live;
  const aligned = Array.isArray(live) && loadedLists.has(live) && Array.isArray(before?.value) && Array.isArray(value);
  return aligned && before.parts && after.parts ? transferItems(live, before, after, at, assign) : value;
}

/** A function's default may be an object of the program's, which a source that now gives the field must not change. */
function sharingDefault(at: Position, { descriptor }: Field): Position {
  const { initial, factory, derived } = descriptor.modifiers;
  return factory && !derived ? { ...at, shared: new Set([...at.shared, ...reach([initial!()])]) } : at;
}

/** The fields that a `.defaultFrom()` has read, in the live instance or in the fresh one. */
const readsOf = (live: Instance, field: Field, after: LoadedValue): Field[] =>
  [live, after.value as Instance].flatMap((each) => [...(noteOf(each, field)?.reads ?? [])]);

/** Brings a `.defaultFrom()` up to date. The fresh value serves, unless the program has assigned a field that it reads. */
function recompute(live: Instance, field: Field, after: LoadedValue, at: Position, assign: Assign): void {
  const freshOf = ({ name }: Field): LoadedValue => after.parts!.get(name)!;
  const isFresh = (each: Field): boolean => isAsIn(valueOf(live, each), freshOf(each));
  const { value } = freshOf(field);
  if (holdsOpaque(freshOf(field)) || !readsOf(live, field, after).every(isFresh)) assign(live, reset(live, field), at);
  else if (!isFresh(field)) assign(live, isObject(value) ? reset(live, field) : [field, value, () => value], at);
}

function transferFields(
  live: Instance,
  before: LoadedValue,
  after: LoadedValue,
  at: Position,
  assign: Assign,
): Instance {
  const changed = new Set<Field>();
  for (const field of infoOfInstance(live).fields) {
    const { name, descriptor } = field;
    const reads = readsOf(live, field, after);
    const [was, is] = [before.parts!.get(name)!, after.parts!.get(name)!];
    if (is.computed) {
      if (was.computed && !reads.some((read) => changed.has(read))) continue;
      recompute(live, field, after, at, assign);
      changed.add(field);
      continue;
    }
    const current = valueOf(live, field);
    const here = inside(at, name, at.secret || descriptor.modifiers.secret === true);
    const takesOver = is.given && !was.given && isObject(current);
    // A source is laid over any other default, but replaces a computed one whole.
    const next =
      was.computed && isObject(current)
        ? is.value
        : transfer(current, was, is, takesOver ? sharingDefault(here, field) : here, assign);
    // The value has been checked and converted by the load.
    if (!Object.is(next, current)) assign(live, [field, next, () => next], at);
    if (!isUnchanged(was, is)) changed.add(field);
  }
  return live;
}

/** Each key of a Dict has a source of its own, so the keys that the program has set stay. */
function transferKeys(live: Data, before: LoadedValue, after: LoadedValue, at: Position, assign: Assign): Data {
  const entries = new Map(Object.entries(live));
  let changed = !hasSameKeys(before, after) && !isUnchanged(before, after);
  for (const [key, part] of before.parts!) {
    const isKept = part.keepsDefault && !part.given && !changesHands(before, after);
    if (!after.parts!.has(key) && !isKept) entries.delete(key as string);
  }
  for (const [key, part] of after.parts! as Map<string, LoadedValue>) {
    const next = transfer(entries.get(key), before.parts!.get(key), part, inside(at, at.secret ? SECRET : key), assign);
    if (Object.is(next, entries.get(key))) continue;
    entries.set(key, next);
    changed = true;
  }
  if (!changed) return live;
  const inOrder = [...new Set([...after.parts!.keys(), ...entries.keys()])] as string[];
  const merged = Object.fromEntries(inOrder.flatMap((key) => (entries.has(key) ? [[key, entries.get(key)]] : [])));
  return Object.isFrozen(after.value) ? lock(merged) : merged;
}

/** An item that is as it was keeps its instance, wherever it has moved. So does an edited one that can be recognised. */
function transferItems(
  live: unknown[],
  before: LoadedValue,
  after: LoadedValue,
  at: Position,
  assign: Assign,
): unknown[] {
  const [olds, news] = [[...before.parts!.values()], [...after.parts!.values()]];
  const items = originsOf(olds, news).map((origin, index) => {
    const part = news[index]!;
    return origin === undefined ? part.value : transfer(live[origin], olds[origin], part, inside(at, index), assign);
  });
  if (items.length === live.length && items.every((item, index) => Object.is(item, live[index]))) return live;
  loadedLists.add(items);
  return Object.isFrozen(after.value) ? lock(items) : items;
}
