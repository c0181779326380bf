// Takes a live tree back to a snapshot.
import { inMode } from "../core/check/context";
import { wholeInstanceArgument } from "../core/class/class-info";
import { demandKind, ValidationError } from "../core/errors";
import { instancesIn, reach } from "../core/instance/contents";
import { copier, orElse, pinned, recordOf, type Original } from "../core/instance/copy";
import { placeCountOf } from "../core/instance/links";
import { infoOfInstance, isInstance, valueOf } from "../core/instance/state";
import { checkWrite } from "../core/instance/write";
import type { AnyDescriptor, Context, Field, FullDefinition, Instance } from "../core/model";
import { STATE } from "../core/shared";
import { show } from "../core/show";
import type { NoInference } from "../core/types";
import {
  commonEnds,
  entriesOf,
  isDate,
  isMap,
  isObject,
  isPlain,
  isSameValue,
  isSecretBox,
  isSet,
  type Data,
} from "../core/values";
import { isListLike, isSameData, opened } from "../operations/same-data";
import { applyEdit, checkStored, replacement, type Edit, type EditMaker } from "./apply";
import { byIdentifier, identifierOf, matchItems } from "./match-items";
import { ignoreUnknownFor, isMapOfValues, isMeantFor, itemDescriptorOf } from "./merging";
import { Reviver } from "./revive";
import { currentSnapshotOf, noteRestored, originalOf, originals, ownValue, snapshot, type Snapshot } from "./snapshot";

/** The same text for equal data, and seldom for other data. It looks no further than a few levels. */
function fingerprintOf(value: unknown, depth = 0): string {
  if (!isObject(value) || isDate(value))
    return isDate(value) ? `${+value}` : typeof value === "string" ? value : show(value);
  const entries = isInstance(value)
    ? Object.entries(recordOf(value, (each) => each))
    : isSecretBox(value)
      ? []
      : [...entriesOf(value)];
  return depth > 2
    ? ""
    : entries
        .slice(0, 50)
        .map(([, item]) => fingerprintOf(item, depth + 1))
        .sort()
        .join();
}

/** Whether a live value is just what a part of a snapshot has, down to its classes and the order of its keys. */
function isAsSnapshot(live: unknown, data: unknown): boolean {
  if (isSameValue(live, data)) return true;
  if (
    !isObject(live) ||
    !isObject(data) ||
    originals.get(data)?.classInfo() !== (isInstance(live) ? infoOfInstance(live) : undefined)
  )
    return false;
  const isAlike = [Array.isArray, isSet, isMap, isSecretBox, isPlain].some((test) => test(live) && test(data));
  const [ours, theirs] = [isInstance(live) ? recordOf(live, (each) => each) : live, data].map((each) =>
    [...entriesOf(each)].flat(),
  ) as [unknown[], unknown[]];
  return (
    (isAlike || isInstance(live)) &&
    ours.length === theirs.length &&
    ours.every((item, index) => isAsSnapshot(item, theirs[index]))
  );
}

/** Whether an instance can be given the values of some data: it is not frozen, and keeps what is set only once. */
function canTake(live: Instance, data: Data): boolean {
  const { fields, identifier } = infoOfInstance(live);
  const isFixed = (field: Field): boolean => {
    const value = valueOf(live, field);
    const isSetOnce = field.descriptor.modifiers.readonly && value !== undefined && instancesIn(value).length === 0;
    const isAnother = field === identifier && originals.get(data) !== originalOf(live);
    return (!!isSetOnce || isAnother) && !isSameData(value, ownValue(data, field));
  };
  return !live[STATE].guard?.frozen && !fields.some(isFixed);
}

/** Works out the edits. `was` is always the snapshot of `live`, so that what has not changed is not looked into. */
class Restoring {
  private readonly reviver = new Reviver((data, context) => this.reuse(data, context));
  /** The root and what has been taken out of it so far. Together they have every instance that the tree had. */
  private readonly met: unknown[];
  private instances: Map<Original | undefined, Instance> | undefined;
  /** The instances that are being given another one's values. */
  private readonly changedHands = new Set<Original>();
  private apply: EditMaker | undefined;
  /** The data came from `snapshot` itself, and is not a copy that anything may have changed. */
  readonly isSnapshot: boolean;
  /** It was taken of this very tree. */
  private readonly isOwn: boolean;

  constructor(root: Instance, data: Data) {
    this.met = [root];
    this.isSnapshot = originals.get(data)?.classInfo() === infoOfInstance(root);
    this.isOwn = originals.get(data) === originalOf(root);
  }

  /** An instance that has moved within the tree, or stands in it twice, is not made anew. */
  private reuse(data: Data, context: Context): Instance | undefined {
    this.instances ??= new Map([...reach(this.met)].filter(isInstance).map((each) => [originalOf(each), each]));
    const live = this.changedHands.has(originals.get(data)!) ? undefined : this.instances.get(originals.get(data));
    if (!live || currentSnapshotOf(live) === data) return live;
    if (!canTake(live, data)) return undefined;
    this.apply!(live, { fields: this.fieldEdits(live, data) }, context);
    return live;
  }

  private editOf(descriptor: AnyDescriptor | undefined, held: unknown, earlier: unknown, given: unknown): Edit {
    if (isSameValue(earlier, given) && !isDate(given)) return undefined;
    if (isObject(held)) this.met.push(held);
    const [live, was, data] = [held, earlier, given].map(opened);
    const outside = this.isSnapshot ? undefined : (data as object);
    if (isInstance(live) && this.canBecome(descriptor, live, data)) {
      return {
        data: outside,
        ignoreUnknown: ignoreUnknownFor(descriptor, live),
        fields: this.fieldEdits(live, data),
      };
    }
    const isAlike = isSecretBox(held) === isSecretBox(given) || !this.isSnapshot;
    // Only a checked collection of objects has anything in it that is worth keeping.
    if (isAlike && Object.isFrozen(live)) {
      if (isPlain(live) && isPlain(data) && !originals.has(data) && Object.values(live).some(isObject)) {
        return {
          data: outside,
          keys: this.keyEdits(itemDescriptorOf(descriptor), live, was as Data, data),
          order: Object.keys(data),
          reorders: true,
        };
      }
      if (
        isListLike(live) &&
        isListLike(data) &&
        (isSet(live) === isSet(data) || !this.isSnapshot) &&
        [...live].some(isObject)
      ) {
        return { data: outside, items: this.itemEdits(descriptor, [...live], [...(was as unknown[])], [...data]) };
      }
    }
    return this.isEqual(held, given) ? undefined : this.replacing(given);
  }

  /** Whether a value that cannot change in place need not change. */
  private isEqual(live: unknown, data: unknown): boolean {
    if (!this.isSnapshot) return isSameData(live, data);
    // The snapshot's instance may still be in the tree, and then it belongs here too.
    const isAnother = this.isOwn && isInstance(live) && originals.get(data as object) !== originalOf(live);
    return !isAnother && isAsSnapshot(live, data);
  }

  private replacing(data: unknown): Edit {
    // Nothing of a snapshot is stored as it is: its bare collections are frozen, and its Dates could be changed.
    if (this.isSnapshot)
      return { make: (context, apply) => ((this.apply = apply), this.reviver.revive(data, context)) };
    const copy = copier(
      (each) => each,
      (made, original) => (pinned.has(original) ? original : made),
    );
    return { make: () => orElse(() => copy(data), data) };
  }

  /** Whether an instance may be changed in place. It may not if it is another one that the program has, or cannot change. */
  private canBecome(descriptor: AnyDescriptor | undefined, live: Instance, data: unknown): data is Data {
    if (!isMapOfValues(data) || !canTake(live, data)) return false;
    const original = originals.get(data);
    if (original === originalOf(live)) return true;
    if (placeCountOf(live) > 1) return false;
    if (!this.isSnapshot) return isMeantFor(descriptor, live, data, false);
    const classInfo = infoOfInstance(live);
    const isStandIn = !!classInfo.identifier || (!this.isOwn && isObject(live[STATE].owner));
    return original?.classInfo() === classInfo && isStandIn && !!this.changedHands.add(originalOf(live));
  }

  *fieldEdits(live: Instance, data: Data): Iterable<[Field, Edit | "default" | "unset"]> {
    const was = currentSnapshotOf(live);
    if (originals.get(data) === originalOf(live)) noteRestored(live, data);
    for (const field of infoOfInstance(live).fields) {
      const { optional, initial } = field.descriptor.modifiers;
      const [value, wanted] = [valueOf(live, field), ownValue(data, field)];
      if (wanted === undefined && isObject(value)) this.met.push(value);
      if (wanted !== undefined) yield [field, this.editOf(field.descriptor, value, ownValue(was, field), wanted)];
      else if (value !== undefined)
        yield [field, this.isSnapshot || optional ? "unset" : initial ? "default" : replacement(undefined)];
    }
  }

  private *keyEdits(
    item: AnyDescriptor | undefined,
    live: Data,
    was: Data,
    data: Data,
  ): Iterable<[string, Edit | "remove"]> {
    for (const key of Object.keys(live)) if (!Object.hasOwn(data, key)) yield [key, "remove"];
    for (const [key, value] of Object.entries(data)) {
      yield [key, Object.hasOwn(live, key) ? this.editOf(item, live[key], was[key], value) : this.replacing(value)];
    }
  }

  private *itemEdits(
    descriptor: AnyDescriptor | undefined,
    live: unknown[],
    was: unknown[],
    data: unknown[],
  ): Iterable<[unknown, Edit]> {
    // The items that both lists begin or end with need no matching.
    const [start, end] = commonEnds(was, data);
    const [olds, news] = [live.slice(start, live.length - end), data.slice(start, data.length - end)];
    const originalIn = (item: unknown): unknown => (isObject(item) ? originals.get(item) : undefined);
    const origins = matchItems(olds, news, [
      { ofOld: (_, index) => originalIn(was[start + index]), ofNew: originalIn },
      byIdentifier(olds),
      {
        ofOld: (item) => fingerprintOf(item),
        ofNew: (item) => fingerprintOf(item),
        confirms: (old, item) => this.isEqual(old, item),
      },
      // What is left is paired in order.
      { ofOld: (item) => (identifierOf(item) === undefined ? true : undefined), ofNew: () => true },
    ]);
    for (const item of live.slice(0, start)) yield [item, undefined];
    for (const [index, origin] of origins.entries()) {
      if (origin === undefined) yield [undefined, this.replacing(news[index])];
      else
        yield [
          olds[origin],
          this.editOf(itemDescriptorOf(descriptor, start + index), olds[origin], was[start + origin], news[index]),
        ];
    }
    for (const item of live.slice(live.length - end)) yield [item, undefined];
  }
}

/**
 * A copy of a snapshot has values that were converted already, unless JSON has turned them back into text. If a
 * function of the user's would change one, nothing tells whether it is a converted value or a wrong one.
 */
function convertOnce(value: unknown, { convert, name = "Apply" }: FullDefinition): unknown {
  const converted = convert!(value);
  const typeOf = (each: unknown): unknown => (isObject(each) ? Object.getPrototypeOf(each) : typeof each);
  if (name !== "Apply" || typeOf(converted) !== typeOf(value) || isSameData(converted, value)) return converted;
  throw new Error("its conversion would change it; restore takes such a value only from a snapshot, not from a copy");
}

/**
 * Makes an instance equal to a snapshot, in place and checked, and unsets what the snapshot lacks. It makes all of the
 * writes, or throws a ValidationError and makes none.
 */
export function restore<T extends object>(target: T, data: NoInference<Snapshot<T>>): T {
  const [instance] = wholeInstanceArgument("restore", target);
  demandKind(isMapOfValues(data), "restore", "a snapshot", data);
  const restoring = new Restoring(instance, data);
  const { isSnapshot } = restoring;
  // From now on the tree is watched, so that its snapshots are not taken again for each level.
  snapshot(instance);
  const { issues, thrown } = applyEdit(instance, {
    edit: { data: isSnapshot ? undefined : data, fields: restoring.fieldEdits(instance, data) },
    checkValue: isSnapshot
      ? checkStored
      : (field, value, context) => checkWrite([field, value], inMode(context, { convert: convertOnce })),
  });
  if (issues.length > 0) throw new ValidationError(issues, thrown);
  return target;
}
