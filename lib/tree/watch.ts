// The way up from a child to the parents that must hear of its writes. An instance has a watch only while a `rule`, an
// observer or a snapshot reaches it.
import { isInstance, valueOf } from "../core/instance/state";
import type { Change, Field, Instance, Link } from "../core/model";
import { singleton, STATE } from "../core/shared";
import { show, type IssuePath } from "../core/show";
import { entriesOf, isObject } from "../core/values";

/** A change as observers are told of it. `parentPath` leads to its instance, if that is a nested one. */
export interface Notice extends Omit<Change, "instance"> {
  readonly parentPath?: IssuePath | undefined;
}

/** The observers of one instance. */
export interface Observers {
  /** Whether any of them hears of nested writes. */
  readonly deep: boolean;
  tell(notices: readonly Notice[]): void;
  /** `tell` for one change to the instance's own field, without a list. */
  tellOne(field: Field, previous: unknown, value: unknown): void;
}

/**
 * Instances that are or were linked, with counts of the deep observers and of the fields under a `rule` among them. A
 * search upward ends when it has found that many, so that references back to a parent do not lead it through every child.
 */
interface Group {
  mergedInto: Group | undefined;
  /** How many groups it is made of. The smaller joins the larger, so that the way to the top stays short. */
  size: number;
  observers: number;
  rules: number;
}

/** What is kept for a watched instance. */
export class Watch {
  /** The field that owns it, if that is watched, and the watched fields that share it. */
  owner: WatchedField | undefined = undefined;
  sharers: Set<Sharer> | undefined = undefined;
  /** Its own fields whose children are watched. */
  fields: Map<Link, WatchedField> | undefined = undefined;
  observers: Observers | undefined = undefined;
  /** `isWanted` says that the program took a snapshot of this very instance, not only of one above it. */
  snapshot: { readonly isWanted: boolean; expire(field: Field): void } | undefined = undefined;
  /** Whether all of its fields are watched, not only those under its own rules. */
  isWhole = false;
  group: Group | undefined = undefined;

  constructor(readonly instance: Instance) {}
}

/** A field whose children are watched. */
export interface WatchedField {
  readonly link: Link;
  readonly parent: Watch;
  readonly isRuled: boolean;
  sharer: Sharer | undefined;
  /** The way to each child from the field's value. It is worked out when it is first needed after a write. */
  paths: Map<Watch | undefined, IssuePath> | undefined;
  /** Some child has a second way, which `paths` lacks. */
  hasRepeats?: boolean;
}

/** How a shared child knows a field, without keeping its parent alive. */
interface Sharer {
  /** A `WeakRef` keeps its target until the present job ends, and is slow to read. So this serves until then. */
  held: WatchedField | undefined;
  weak: WeakRef<WatchedField> | undefined;
  /** The `sharers` that it is in. */
  readonly lists: Set<Set<Sharer>>;
}

/** The sharers that are held, and a number that changes whenever a watched field gains or loses a child. */
export const watching = /* @__PURE__ */ singleton("watching", {
  held: /* @__PURE__ */ new Set<Sharer>(),
  isDue: false,
  version: 0,
});

let collected: FinalizationRegistry<Sharer> | undefined;

function weakenSharers(): void {
  collected ??= new FinalizationRegistry((sharer) => sharer.lists.forEach((list) => list.delete(sharer)));
  for (const sharer of watching.held) {
    if (!sharer.weak) collected.register(sharer.held!, sharer);
    sharer.weak ??= new WeakRef(sharer.held!);
    sharer.held = undefined;
  }
  watching.held.clear();
  watching.isDue = false;
}

function hold(sharer: Sharer, field: WatchedField | undefined): WatchedField | undefined {
  // Where there are no weak references, a shared child keeps its parents.
  if (field && typeof WeakRef === "function" && typeof FinalizationRegistry === "function") {
    watching.held.add(sharer);
    if (!watching.isDue) void Promise.resolve().then(weakenSharers);
    watching.isDue = true;
  }
  return (sharer.held = field);
}

/** The field of a sharer, unless its parent has been collected. */
const fieldOf = (sharer: Sharer): WatchedField | undefined => sharer.held ?? hold(sharer, sharer.weak!.deref());

/** Notes whether a field shares a child. */
export function setShared(field: WatchedField, child: Watch, isShared: boolean): void {
  if (isShared) {
    const sharer = (field.sharer ??= { held: undefined, weak: undefined, lists: new Set() });
    sharer.lists.add((child.sharers ??= new Set()).add(sharer));
    hold(sharer, field);
  } else if (field.sharer && child.sharers?.delete(field.sharer)) {
    field.sharer.lists.delete(child.sharers);
    // A parent that was refused or only tried is free to go at once.
    if (field.sharer.lists.size === 0) watching.held.delete(field.sharer);
    if (child.sharers.size === 0) child.sharers = undefined;
  }
}

export const watchOf = (instance: Instance): Watch | undefined => instance[STATE].guard?.watch as Watch | undefined;

/** The watched fields that an instance is in. */
export function placesOf({ owner, sharers }: Watch): WatchedField[] {
  const places = owner ? [owner] : [];
  for (const sharer of sharers ?? []) {
    const field = fieldOf(sharer);
    if (field) places.push(field);
  }
  return places;
}

/** The one watched field that an instance is in: `undefined` if there is none, and `null` if there are several. */
export function onlyPlaceOf({ owner, sharers }: Watch): WatchedField | undefined | null {
  if (sharers === undefined) return owner;
  if (owner !== undefined || sharers.size > 1) return null;
  for (const sharer of sharers) return fieldOf(sharer);
  return undefined;
}

export function groupOf(watch: Watch): Group {
  let group = (watch.group ??= { mergedInto: undefined, size: 1, observers: 0, rules: 0 });
  // Each step also halves the way for the next search.
  while (group.mergedInto) group = group.mergedInto = group.mergedInto.mergedInto ?? group.mergedInto;
  return (watch.group = group);
}

export function joinGroups(parent: Watch, child: Watch): void {
  const [above, below] = [groupOf(parent), child.group && groupOf(child)];
  child.group = below ?? above;
  if (!below || above === below) return;
  const [smaller, larger] = above.size < below.size ? [above, below] : [below, above];
  smaller.mergedInto = larger;
  larger.size += smaller.size;
  larger.observers += smaller.observers;
  larger.rules += smaller.rules;
}

/** A field that a change reaches, the child through which it does, and the way there. */
export interface Ascent {
  readonly place: WatchedField;
  readonly child: Watch;
  readonly below: Ascent | undefined;
}

/** Calls `visit` for each watched field above an instance, nearest first, until that returns true. */
export function ascend(start: Watch, visit: (ascent: Ascent) => boolean): void {
  // Parents may share children and form cycles.
  const reached = new Map<Watch, Ascent | undefined>().set(start, undefined);
  const visited = new Set<WatchedField>();
  const step = (place: WatchedField | undefined, child: Watch, below: Ascent | undefined): boolean => {
    if (!place || visited.has(place)) return false;
    visited.add(place);
    const ascent = { place, child, below };
    if (!reached.has(place.parent)) reached.set(place.parent, ascent);
    return visit(ascent);
  };
  for (const [child, below] of reached) {
    if (step(child.owner, child, below)) return;
    for (const sharer of child.sharers ?? []) if (step(fieldOf(sharer), child, below)) return;
  }
}

/** The way from a field's value to one of its children, through lists and dicts. */
export function pathTo(place: WatchedField, child: Watch): IssuePath {
  if (!place.paths) {
    const paths = (place.paths = new Map<Watch | undefined, IssuePath>());
    place.hasRepeats = false;
    const reached = new Map<unknown, IssuePath>([[valueOf(place.parent.instance, place.link.field), []]]);
    for (const [value, keys] of reached) {
      if (isInstance(value) && paths.has(watchOf(value))) place.hasRepeats = true;
      else if (isInstance(value)) paths.set(watchOf(value), keys);
      for (const [key, item] of entriesOf(value)) {
        place.hasRepeats ||= isObject(item) && reached.has(item);
        if (!isObject(item) || reached.has(item)) continue;
        const step = typeof key === "number" || typeof key === "string" ? key : show(key);
        reached.set(item, key === undefined ? keys : [...keys, step]);
      }
    }
  }
  // A bare collection may have lost the child in place.
  return place.paths.get(child) ?? [];
}
