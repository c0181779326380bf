// Carries what differs between two loads over into the instances that the program holds.
import { reset } from "../../core/instance/reset";
import { infoOfInstance, isInstance, valueOf } from "../../core/instance/state";
import type { Write } from "../../core/instance/write";
import type { Instance } from "../../core/model";
import { SECRET, type IssuePath } from "../../core/text/show";
import { isPlain, lock, type Data } from "../../core/values";
import { isUnchanged, loadedLists, type Snapshot } from "./snapshot";

/** Where in the configuration a value is. */
export interface Position {
  readonly path: IssuePath;
  readonly secret: boolean;
}

/** Makes one write to an instance that stands at a position. */
export type Assign = (instance: Instance, write: Write, at: Position) => void;

const inside = (at: Position, key: string | number, secret = at.secret): Position => ({
  path: [...at.path, key],
  secret,
});

/** Returns what is to stand in place of `live`: itself, if it is unchanged or could be changed where it is. */
export function transfer(
  live: unknown,
  before: Snapshot | undefined,
  after: Snapshot,
  at: Position,
  assign: Assign,
): unknown {
  const { value } = after;
  const sameClass = (other: unknown): boolean =>
    isInstance(other) && other.constructor === (value as object).constructor;
  if (before?.parts && after.parts) {
    if (isInstance(value) && sameClass(live) && sameClass(before.value)) {
      return transferFields(live as Instance, before, after, at, assign);
    }
    if (isPlain(live) && isPlain(before.value) && isPlain(value)) return transferKeys(live, before, after, at, assign);
  }
  if (isUnchanged(before, after)) return live;
  const aligned = Array.isArray(live) && loadedLists.has(live) && Array.isArray(before?.value) && Array.isArray(value);
  return aligned && before.parts && after.parts ? transferItems(live, before, after, at, assign) : value;
}

function transferFields(live: Instance, before: Snapshot, after: Snapshot, at: Position, assign: Assign): Instance {
  let changedAbove = false;
  for (const field of infoOfInstance(live).fields) {
    const { name, descriptor } = field;
    const [was, is] = [before.parts!.get(name), after.parts!.get(name)!];
    const current = valueOf(live, field);
    if (descriptor.modifiers.derived && !is.given) {
      // The fresh default was computed from fresh values, of which the program's own may differ.
      const due = (was?.given === true || changedAbove) && !isUnchanged(was, is, false);
      if (due) assign(live, reset(live, field), at);
      continue;
    }
    const next = transfer(
      current,
      was,
      is,
      inside(at, name, at.secret || descriptor.modifiers.secret === true),
      assign,
    );
    // The value has been checked and converted by the load.
    if (!Object.is(next, current)) assign(live, [field, next, () => next], at);
    changedAbove ||= !isUnchanged(was, is);
  }
  return live;
}

/** Each key of a Dict has a source of its own, so the keys that the program has set stay. */
function transferKeys(live: Data, before: Snapshot, after: Snapshot, at: Position, assign: Assign): Data {
  const entries = new Map(Object.entries(live));
  let changed = false;
  for (const [key, part] of before.parts!) {
    if (!after.parts!.has(key) && part.given && entries.delete(key as string)) changed = true;
  }
  for (const [key, part] of after.parts! as Map<string, Snapshot>) {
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

/** An item that is as it was keeps its instance, wherever it has moved. So does one that is edited in its place. */
function transferItems(live: unknown[], before: Snapshot, after: Snapshot, at: Position, assign: Assign): unknown[] {
  const [olds, news] = [[...before.parts!.values()], [...after.parts!.values()]];
  const left = new Set(olds.keys());
  const stays = news.map((part, index) => isUnchanged(olds[index], part) && left.delete(index));
  const origins = news.map((part, index) => {
    if (stays[index]) return index;
    for (const old of left) if (isUnchanged(olds[old], part) && left.delete(old)) return old;
    return undefined;
  });
  const items = news.map((part, index) => {
    const origin = origins[index] ?? (olds.length === news.length && left.has(index) ? index : undefined);
    return origin === undefined ? part.value : transfer(live[origin], olds[origin], part, inside(at, index), assign);
  });
  if (items.length === live.length && items.every((item, index) => Object.is(item, live[index]))) return live;
  loadedLists.add(items);
  return Object.isFrozen(after.value) ? lock(items) : items;
}
