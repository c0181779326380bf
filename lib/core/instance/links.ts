// Which parents a child has. A child that the library builds for a field is owned by it, and refers to its link. Every
// other place of a child is a share, which is only counted here.
import { activity } from "../activity";
import type { Field, Instance, Link, Moves, State } from "../model";
import { singleton, STATE } from "../shared";
import { commonEnds, isObject } from "../values";
import { instancesIn } from "./contents";
import { identityOf, infoOfInstance, isInstance, watcherOf } from "./state";

/** How many shares each child has. */
const shares = singleton("shares", new WeakMap<State, number>());

export const sharesOf = (child: Instance): number => shares.get(identityOf(child)) ?? 0;

export const addShares = (child: Instance, count: number): unknown =>
  shares.set(identityOf(child), sharesOf(child) + count);

/** In how many places a child stands. */
export const placeCountOf = (child: Instance): number => sharesOf(child) + (isObject(child[STATE].owner) ? 1 : 0);

export const linksOf = (parent: Instance): Link[] => Object.values(parent[STATE].links ?? {});

export const childrenOf = ({ items }: Link): Instance[] => items.filter(isInstance);

/** A list of instances need not be searched. It is copied, since the engine reads a frozen array slowly. */
function itemsOf({ maker }: Field, value: unknown): readonly unknown[] {
  const item = maker?.kind === "list" ? maker.parts![0]!.definition : undefined;
  return (item?.classInfo || item?.tag) && Array.isArray(value) ? [...(value as unknown[])] : instancesIn(value);
}

/** Whether a child is free in the present attempt, and is not above the field, as in a reference back to a parent. */
export function mayClaim(link: Link, child: Instance): boolean {
  const { owner, links } = child[STATE];
  for (let above: State["owner"] = links && link; isObject(above); above = above.parent[STATE].owner) {
    if (identityOf(above.parent) === identityOf(child)) return false;
  }
  return !!owner && owner === activity.attempt;
}

/** Ties the instances in `value` to the field in place of those that it had. To undo, pass what it returned. */
export function relink(parent: Instance, field: Field, value: unknown, undone?: Moves): Moves | undefined {
  const state = parent[STATE];
  const watcher = watcherOf(parent);
  const isWatched = watcher?.watches(parent, field);
  // A field without `Nested` may have any object in it, and is searched only if it must be.
  const items = field.nests || isWatched ? itemsOf(field, value) : [];
  if (items.length === 0 && !state.links?.[field.slot]) return undefined;
  // A Proxy such as Vue's leaves an object with a tag of its own, and all behind it, as it is.
  const link = ((state.links ??= {})[field.slot] ??= {
    parent,
    field,
    items: [],
    watcher: isWatched ? watcher : undefined,
    [Symbol.toStringTag]: "Link",
  } as Link);
  const [start, end] = commonEnds(link.items, items);
  const between = (all: readonly unknown[]): Instance[] => all.slice(start, all.length - end).filter(isInstance);
  const [lost, gained] = [between(link.items), between(items)];
  link.items = items;
  let present: Set<State> | undefined;
  const isThere = (child: Instance): boolean =>
    child[STATE].owner === link ||
    (sharesOf(child) > 0 && (present ??= new Set(items.filter(isInstance).map(identityOf))).has(identityOf(child)));
  const disowned = lost.filter((child) => {
    const own = child[STATE];
    if (own.owner === link) {
      own.owner = activity.attempt;
      // Unless it stood there twice, the child is free now for whichever field takes it next.
      if (!isThere(child)) return true;
      own.owner = link;
    }
    addShares(child, -1);
    return false;
  });
  link.watcher?.track(link, lost, isThere);
  const returning = undone && new Set(undone.disowned);
  for (const child of gained) {
    if (returning ? returning.delete(child) : mayClaim(link, child)) child[STATE].owner = link;
    else addShares(child, 1);
  }
  link.watcher?.track(link, gained, () => true);
  return { gained, lost, disowned };
}

/** Lets go of all children, as a parent that is not wanted must. */
export function unlink(parent: Instance): void {
  for (const field of infoOfInstance(parent).fields) relink(parent, field, undefined);
}
