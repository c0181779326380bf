// Takes a live tree back to a snapshot.
import { inMode } from "../core/check/context";
import { wholeInstanceArgument } from "../core/class/class-info";
import { demandKind, ValidationError } from "../core/errors";
import { instancesIn } from "../core/instance/contents";
import { copier, orElse, pinned, recordOf } from "../core/instance/copy";
import { placeCountOf } from "../core/instance/links";
import { infoOfInstance, isInstance, valueOf } from "../core/instance/state";
import { checkWrite } from "../core/instance/write";
import type { AnyDescriptor, Field, FullDefinition, Instance } from "../core/model";
import { STATE } from "../core/shared";
import { show } from "../core/show";
import type { NoInference } from "../core/types";
import {
  commonEnds,
  entriesOf,
  isDate,
  isObject,
  isPlain,
  isSameValue,
  isSecretBox,
  isSet,
  type Data,
} from "../core/values";
import { isListLike, isSameData, opened } from "../operations/same-data";
import { applyEdit, checkStored, replacement, type Edit } from "./apply";
import { byIdentifier, identifierOf, matchItems } from "./match-items";
import { alternativeFor, isMapOfValues, isMeantFor, itemDescriptorOf } from "./merging";
import { Reviver } from "./revive";
import { noteRestored, originalOf, originals, ownValue, snapshot, type Snapshot } from "./snapshot";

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

/** Works out the edits. `was` is always the snapshot of `live`, so that what has not changed is not looked into. */
class Restoring {
  private readonly reviver = new Reviver();

  /** `isSnapshot` says that the data came from `snapshot` itself, and is not a copy that anything may have changed. */
  constructor(private readonly isSnapshot: boolean) {}

  private editOf(descriptor: AnyDescriptor | undefined, held: unknown, earlier: unknown, given: unknown): Edit {
    if (isSameValue(earlier, given) && !isDate(given)) return undefined;
    const [live, was, data] = [held, earlier, given].map(opened);
    const outside = this.isSnapshot ? undefined : (data as object);
    if (isInstance(live) && this.canBecome(descriptor, live, data)) {
      return {
        data: outside,
        ignoreUnknown: alternativeFor(descriptor, live)?.definition?.ignoreUnknown,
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
    const hasOtherClass =
      isInstance(live) && this.isSnapshot && originals.get(data as object)?.classInfo() !== infoOfInstance(live);
    // The order of a dict's keys counts, and a snapshot's instance is not a dict.
    const hasOtherKeys =
      isPlain(live) &&
      isPlain(data) &&
      (originals.has(data) || String(Object.keys(live)) !== String(Object.keys(data)));
    return !hasOtherClass && !hasOtherKeys && isSameData(live, data);
  }

  private replacing(data: unknown): Edit {
    // Nothing of a snapshot is stored as it is: its bare collections are frozen, and its Dates could be changed.
    return {
      make: (context) =>
        this.isSnapshot
          ? this.reviver.revive(data, context)
          : orElse(
              () =>
                copier(
                  (each) => each,
                  (copy, original) => (pinned.has(original) ? original : copy),
                )(data),
              data,
            ),
    };
  }

  /** Whether an instance may be changed in place. It may not if it is another one that the program has, or cannot change. */
  private canBecome(descriptor: AnyDescriptor | undefined, live: Instance, data: unknown): data is Data {
    if (!isMapOfValues(data)) return false;
    const { fields, identifier } = infoOfInstance(live);
    const original = originals.get(data);
    const isFixed = (field: Field): boolean => {
      const value = valueOf(live, field);
      const isSetOnce = field.descriptor.modifiers.readonly && value !== undefined && instancesIn(value).length === 0;
      return (!!isSetOnce || field === identifier) && !isSameData(value, ownValue(data, field));
    };
    if (live[STATE].guard?.frozen || fields.some(isFixed)) return false;
    if (original === originalOf(live)) return true;
    if (placeCountOf(live) > 1) return false;
    if (!this.isSnapshot) return isMeantFor(descriptor, live, data, false);
    return original?.classInfo() === infoOfInstance(live) && (!!identifier || isObject(live[STATE].owner));
  }

  *fieldEdits(live: Instance, data: Data): Iterable<[Field, Edit | "default" | "unset"]> {
    const was = snapshot(live) as Data;
    if (originals.get(data) === originalOf(live)) noteRestored(live, data);
    for (const field of infoOfInstance(live).fields) {
      const { optional, initial } = field.descriptor.modifiers;
      const [value, wanted] = [valueOf(live, field), ownValue(data, field)];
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

/** A copy of a snapshot has values that were converted already, unless JSON has turned them back into text. */
function convertOnce(value: unknown, { convert, name = "Apply" }: FullDefinition): unknown {
  const converted = convert!(value);
  const typeOf = (each: unknown): unknown => (isObject(each) ? Object.getPrototypeOf(each) : typeof each);
  return name === "Apply" && typeOf(converted) === typeOf(value) ? value : converted;
}

/**
 * Makes an instance equal to a snapshot, in place and checked, and unsets what the snapshot lacks. It makes all of the
 * writes, or throws a ValidationError and makes none.
 */
export function restore<T extends object>(target: T, data: NoInference<Snapshot<T>>): T {
  const [instance, classInfo] = wholeInstanceArgument("restore", target);
  demandKind(isMapOfValues(data), "restore", "a snapshot", data);
  const isSnapshot = originals.get(data)?.classInfo() === classInfo;
  const { issues, thrown } = applyEdit(instance, {
    edit: { data: isSnapshot ? undefined : data, fields: new Restoring(isSnapshot).fieldEdits(instance, data) },
    checkValue: isSnapshot
      ? checkStored
      : (field, value, context) => checkWrite([field, value], inMode(context, { convert: convertOnce })),
  });
  if (issues.length > 0) throw new ValidationError(issues, thrown);
  return target;
}
