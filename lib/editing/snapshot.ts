// Frozen plain data for a live tree. Each instance keeps its last snapshot, and a write marks the way to the top.
import { assertDepth } from "../core/check/data-limits";
import { wholeInstanceArgument } from "../core/class/class-info";
import { isOfSubclass, pinned, type Original } from "../core/instance/copy";
import { identityOf, infoOfInstance, isInstance, valueOf } from "../core/instance/state";
import type { ClassInfo, Field, Instance, State } from "../core/model";
import { singleton } from "../core/shared";
import {
  entriesOf,
  isDate,
  isMap,
  isObject,
  isPlain,
  isSameValue,
  isSecretBox,
  isSet,
  lock,
  type Data,
} from "../core/values";
import type { SecretBox } from "../descriptors/containers/secret";
import type { DataKey } from "../operations/clone";
import { isSameList } from "../operations/same-data";
import { pathTo, placesOf, type Watch, type WatchedField } from "../tree/watch";
import { ensureWatch, refresh } from "../tree/watcher";

/** A value as a snapshot has it. */
export type Snapshot<T> = unknown extends T
  ? T
  : T extends Date | ((...args: never) => unknown)
    ? T
    : T extends ReadonlyMap<infer Key, infer Item>
      ? ReadonlyMap<Key, Snapshot<Item>>
      : T extends ReadonlySet<infer Item>
        ? ReadonlySet<Snapshot<Item>>
        : T extends readonly unknown[]
          ? { readonly [K in keyof T]: Snapshot<T[K]> }
          : T extends SecretBox<infer Value>
            ? SecretBox<Snapshot<Value>>
            : T extends object
              ? { readonly [K in keyof T as DataKey<T, K>]: Snapshot<T[K]> }
              : T;

/** The instance that each snapshot was taken of, without its values. It is the same object for all of its snapshots. */
export const originals = /* @__PURE__ */ singleton(
  "snapshotOriginals",
  /* @__PURE__ */ new WeakMap<object, Original>(),
);

/** The copies of bare collections. All other collections in a snapshot stand for ones that cannot be changed. */
export const bareCopies = /* @__PURE__ */ singleton("bareCopies", /* @__PURE__ */ new WeakSet<object>());

/** The last snapshot of an instance, and what has changed since. */
class SnapshotCache {
  value: Data | undefined = undefined;
  /** For each field that has changed, the children in it that did, or null if it was written. */
  changed: Map<Field, Map<Watch, WatchedField> | null> | undefined = undefined;
  /** An earlier snapshot that `restore` has gone back to. It is used again if the values agree. */
  restored: Data | undefined = undefined;

  /** The watch that tells it of changes. An instance loses that when it leaves the tree. */
  watch: Watch | undefined = undefined;
  isWanted = false;

  constructor(public original: Original) {}

  expire(field: Field): void {
    const wasFresh = this.changed === undefined;
    (this.changed ??= new Map()).set(field, null);
    // The parents of one that had changed already know it.
    const reached = wasFresh ? [this.watch!] : [];
    for (const child of reached) {
      for (const place of placesOf(child)) {
        const above = place.parent.snapshot as SnapshotCache | undefined;
        if (!above) continue;
        if (!above.changed) reached.push(place.parent);
        const children = (above.changed ??= new Map()).get(place.link.field) as
          Map<Watch, WatchedField> | null | undefined;
        if (children !== null)
          above.changed.set(place.link.field, (children ?? new Map<Watch, WatchedField>()).set(child, place));
      }
    }
  }
}

const caches = /* @__PURE__ */ singleton("snapshotCaches", /* @__PURE__ */ new WeakMap<State, SnapshotCache>());

function cacheOf(instance: Instance): SnapshotCache {
  const state = identityOf(instance);
  const classInfo = infoOfInstance(instance);
  if (!caches.has(state)) caches.set(state, new SnapshotCache(originalFor(classInfo)));
  return caches.get(state)!;
}

/** Apart from `cacheOf`, so that the function that it makes cannot keep an instance alive. */
const originalFor = (classInfo: ClassInfo): Original => ({ classInfo: () => classInfo });

/** The cache of an instance, which from now on hears of its changes. Until now anything may have changed. */
function watchedCacheOf(instance: Instance, isWanted: boolean): SnapshotCache {
  const watch = ensureWatch(instance);
  const cache = (watch.snapshot as SnapshotCache | undefined) ?? cacheOf(instance);
  cache.isWanted ||= isWanted;
  if (watch.snapshot) return cache;
  cache.changed = new Map(infoOfInstance(instance).fields.map((field) => [field, null]));
  cache.watch = watch;
  watch.snapshot = cache;
  refresh(watch);
  return cache;
}

/** What the snapshots of an instance know it by. */
export const originalOf = (instance: Instance): Original => cacheOf(instance).original;

/** Notes that an instance is being made equal to one of its snapshots, or has been made anew from it. */
export function noteRestored(instance: Instance, data: Data): void {
  Object.assign(cacheOf(instance), { restored: data, original: originals.get(data) });
}

function refuseMapChange(): never {
  throw new TypeError("A snapshot cannot be changed");
}

function sealed<T extends object>(copy: T, original: object): T {
  if (!Object.isFrozen(original)) bareCopies.add(copy);
  for (const key of isMap(copy) ? ["set", "delete", "clear"] : [])
    Object.defineProperty(copy, key, { value: refuseMapChange });
  return lock(copy);
}

/** Takes the snapshot of one tree. Whatever equals the part of an earlier snapshot that it is given is that part. */
class Snapshotter {
  private depth = 0;
  /** A bare value may repeat an object any number of times. */
  private bare: Map<object, unknown> | undefined;

  ofValue(value: unknown, earlier: unknown): unknown {
    if (!isObject(value)) return value;
    if (isInstance(value)) return this.ofInstance(value);
    if (isDate(value)) return isSameValue(value, earlier) ? earlier : Object.freeze(new Date(value));
    if (pinned.has(value) || isOfSubclass(value)) return value;
    const known = this.bare?.get(value);
    if (known) return known;
    assertDepth(++this.depth);
    const copy = this.ofCollection(value, isObject(earlier) && !originals.has(earlier) ? earlier : undefined);
    this.depth--;
    if (!Object.isFrozen(value)) (this.bare ??= new Map()).set(value, copy);
    return copy;
  }

  private ofCollection(value: object, earlier: object | undefined): unknown {
    if (isSecretBox(value)) {
      const old = isSecretBox(earlier) ? earlier.reveal() : undefined;
      const inner = this.ofValue(value.reveal(), old);
      return isSecretBox(earlier) && Object.is(inner, old) ? earlier : value.map(() => inner);
    }
    if (Array.isArray(value) || isSet(value)) {
      const isAlike = Array.isArray(value) ? Array.isArray(earlier) : isSet(earlier);
      const old = isAlike ? [...(earlier as Iterable<unknown>)] : [];
      const items = [...value].map((item: unknown, index) => this.ofValue(item, old[index]));
      return isAlike && isSameList(items, old) ? earlier : sealed(isSet(value) ? new Set(items) : items, value);
    }
    if (!isPlain(value) && !isMap(value)) return value;
    const isAlike = isMap(value) ? isMap(earlier) : isPlain(earlier);
    const old = new Map(isAlike ? entriesOf(earlier) : []);
    const entries = Array.from(
      entriesOf(value),
      ([key, item]) => [key as string, this.ofValue(item, old.get(key))] as const,
    );
    if (isAlike && isSameList(entries.flat(), [...old].flat())) return earlier;
    return sealed(isMap(value) ? new Map(entries) : Object.fromEntries(entries), value);
  }

  /** A list or a dict in which only some children have changed, or `undefined` if one is not simply at its own key. */
  private withChildren(earlier: unknown, children: Map<Watch, WatchedField>): unknown {
    if (!Array.isArray(earlier) && !(isPlain(earlier) && !originals.has(earlier))) return undefined;
    let copy: Data | undefined;
    for (const [child, place] of children) {
      const [key, ...further] = pathTo(place, child);
      if (key === undefined || further.length > 0 || place.hasRepeats || bareCopies.has(earlier)) return undefined;
      const item = this.ofInstance(child.instance);
      if (item !== (earlier as Data)[key])
        (copy ??= (Array.isArray(earlier) ? [...(earlier as unknown[])] : { ...earlier }) as Data)[key] = item;
    }
    return copy ? Object.freeze(copy) : earlier;
  }

  ofInstance(instance: Instance, isWanted = false): Data {
    const cache = watchedCacheOf(instance, isWanted);
    const { value: earlier, changed, restored, original } = cache;
    if (earlier && !changed) return earlier;
    assertDepth(++this.depth);
    const values: Data = {};
    let [isAsEarlier, isAsRestored] = [!!earlier, !!restored];
    for (const field of infoOfInstance(instance).fields) {
      const children = changed?.get(field);
      const [old, wanted] = [ownValue(earlier, field), ownValue(restored, field)];
      let value = earlier && children === undefined ? old : children ? this.withChildren(old, children) : undefined;
      if (value === undefined) value = this.ofValue(valueOf(instance, field), old);
      if (restored && !Object.is(value, old))
        value = new Snapshotter().ofValue(valueOf(instance, field), wanted) === wanted ? wanted : value;
      if (value !== undefined) values[field.name] = value;
      isAsEarlier &&= Object.is(value, old);
      isAsRestored &&= Object.is(value, wanted);
    }
    this.depth--;
    cache.changed = cache.restored = undefined;
    if (isAsEarlier) return earlier!;
    original.notes = identityOf(instance).notes;
    if (!isAsRestored) originals.set(Object.freeze(values), original);
    return (cache.value = isAsRestored ? restored! : values);
  }
}

/** The snapshot of an instance, for a look at it that does not keep it watched. */
export const currentSnapshotOf = (instance: Instance): Data => new Snapshotter().ofInstance(instance);

/** A field's value in some data, which may lack it and have a method of its name. */
export const ownValue = (data: Data | undefined, { name }: Field): unknown =>
  data && Object.hasOwn(data, name) ? data[name] : undefined;

/**
 * The fields as frozen plain data. It is the same object until something inside changes, and after a change only the
 * way to that change is new. It is as secret as `toObject`.
 */
export function snapshot<T extends object>(target: T): Snapshot<T> {
  return new Snapshotter().ofInstance(wholeInstanceArgument("snapshot", target)[0], true) as Snapshot<T>;
}
