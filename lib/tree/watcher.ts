// Keeps the watches of a tree up to date: all that is inside a watched field is watched.
import { compileSetter } from "../core/codegen/full-setter";
import { childrenOf, relink } from "../core/instance/links";
import { infoOfInstance, setGuard, valueOf } from "../core/instance/state";
import type { Field, Instance, Link, Watcher } from "../core/model";
import { STATE } from "../core/shared";
import { isObject } from "../core/values";
import { handOver } from "./hand-over";
import { announce, checkConcerned, checkUnrefused, completeQuickly, isQuick } from "./parents";
import { groupOf, joinGroups, setShared, Watch, watching, watchOf, type WatchedField } from "./watch";

const isRuled = ({ rules }: Field): boolean => rules.some(({ check }) => check);

/** The watch of an instance, made if there is none. Call `refresh` after changing it. */
export function ensureWatch(instance: Instance): Watch {
  if (!watchOf(instance)) setGuard(instance, { watcher: WATCHER, watch: new Watch(instance) });
  return watchOf(instance)!;
}

/** The record of a link that is watched, made if there is none. */
function watchedField(link: Link): WatchedField {
  const parent = ensureWatch(link.parent);
  let field = parent.fields?.get(link);
  if (!field) {
    field = { link, parent, isRuled: isRuled(link.field), sharer: undefined, paths: undefined };
    (parent.fields ??= new Map()).set(link, field);
    if (field.isRuled) groupOf(parent).rules++;
  }
  return field;
}

function track(link: Link, children: readonly Instance[], isThere: (child: Instance) => boolean): void {
  const field = watchedField(link);
  field.paths = undefined;
  if (children.length === 0) return;
  watching.version++;
  const watches = children.map((child) => {
    const watch = ensureWatch(child);
    const [stays, isOwned] = [isThere(child), child[STATE].owner === link];
    if (stays && isOwned) watch.owner = field;
    else if (watch.owner === field) watch.owner = undefined;
    setShared(field, watch, stays && !isOwned);
    if (stays) joinGroups(field.parent, watch);
    return watch;
  });
  for (const watch of watches) refresh(watch);
}

/** Starts or stops watching the children in a field. */
function setWatched({ instance, fields }: Watch, field: Field, isWatched: boolean): void {
  const link = instance[STATE].links?.[field.slot];
  if (!link) {
    const value = isWatched && !field.nests && valueOf(instance, field);
    if (isObject(value)) relink(instance, field, value);
    return;
  }
  if (isWatched === (link.watcher !== undefined)) return;
  if (isWatched || field.nests) track(link, childrenOf(link), () => isWatched);
  else {
    // Nothing would keep the link of such a field up to date.
    relink(instance, field, undefined);
    delete instance[STATE].links![field.slot];
  }
  link.watcher = isWatched ? WATCHER : undefined;
  if (!isWatched) fields!.delete(link);
}

/** The watches that wait for `refresh`. It does not recurse, since assignments can make a chain of any length. */
const waiting: Watch[] = [];

/** Passes a change of what watches an instance on to its children, and drops a watch that has no further use. */
export function refresh(start: Watch): void {
  if (waiting.push(start) > 1) return;
  try {
    for (const watch of waiting) {
      const { instance } = watch;
      if (!watch.owner && !watch.sharers && !watch.snapshot?.isWanted) watch.snapshot = undefined;
      const isWhole = !!(watch.owner ?? watch.sharers ?? watch.snapshot ?? watch.observers?.deep);
      if (isWhole !== watch.isWhole) {
        watch.isWhole = isWhole;
        for (const field of infoOfInstance(instance).fields) if (!isRuled(field)) setWatched(watch, field, isWhole);
      }
      const isIdle = !isWhole && !watch.observers && !watch.fields?.size;
      if (isIdle && watchOf(instance) === watch) setGuard(instance, { watcher: undefined, watch: undefined });
    }
  } finally {
    waiting.length = 0;
  }
}

/** What `rule`, `observe` and `snapshot` add to a write. */
export const WATCHER: Watcher = {
  compileSetter,
  handOver,
  watches: (parent, field) => watchOf(parent)?.isWhole === true || isRuled(field),
  track,
  checkRules: checkConcerned,
  checkUnrefused,
  announce,
  isQuick,
  completeQuickly,
};
