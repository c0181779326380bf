// Merges data into a live tree, like a JSON Merge Patch.
import { attempt } from "../core/check/attempt";
import { check } from "../core/check/check";
import { startCheck, startOnClass } from "../core/check/context";
import { refuse } from "../core/check/issues";
import { ignoresUnknown } from "../core/check/parse-options";
import { isPure, isRequired } from "../core/check/structure";
import { wholeInstanceArgument } from "../core/class/class-info";
import { demand, MAX_ISSUES, ValidationError, type Issue } from "../core/errors";
import { infoOfInstance, isInstance, valueOf } from "../core/instance/state";
import { checkWrite } from "../core/instance/write";
import type { AnyDescriptor, Collector, Field, Instance, Mode } from "../core/model";
import { isData, isMap, isPlain, type Data } from "../core/values";
import type { SecretBox } from "../descriptors/containers/secret";
import type { DataKey } from "../operations/clone";
import { opened } from "../operations/same-data";
import type { Atom } from "../operations/update";
import type { DecodeOptions } from "../reading/decode/decode";
import { readPatch } from "../reading/decode/read-patch";
import { alternativesOf } from "../reading/unions/alternatives";
import { applyEdit, replacement, type Edit } from "./apply";
import { byIdentifier, identifierOf, matchItems } from "./match-items";
import {
  ignoreUnknownFor,
  isMapOfValues,
  isMeantFor,
  isNullable,
  isUnsetByNull,
  itemDescriptorOf,
  withoutNulls,
} from "./merging";

/** What may be given whole for a stored value. The type cannot tell which fields have a default, so any may be left out. */
type Whole<T> = unknown extends T
  ? T
  : T extends Atom
    ? T
    : T extends SecretBox<infer Value>
      ? T | Whole<Value>
      : T extends ReadonlySet<infer Item>
        ? T | readonly Whole<Item>[]
        : T extends readonly unknown[]
          ? { readonly [K in keyof T]: Whole<T[K]> }
          : T | { readonly [K in keyof T as DataKey<T, K>]?: Whole<T[K]> };

type Mergeable<T> = unknown extends T
  ? T
  : T extends SecretBox<infer Value>
    ? T | Mergeable<Value>
    : T extends Atom | ReadonlySet<unknown> | readonly unknown[]
      ? Whole<T>
      : T | MergePatch<T>;

/** Data to merge into a `T`. Maps may be partial at any depth, and null unsets a field or removes a key. */
export type MergePatch<T> = { readonly [K in keyof T as DataKey<T, K>]?: Mergeable<T[K]> | null | undefined };

/** How `patch` reads its data. */
export interface PatchOptions extends DecodeOptions {
  /** Reads names and text as `decode` does. `form` implies it. */
  decode?: boolean | undefined;
}

/** The outcome of `safePatch`. `truncated` says that there were more than 100 issues. */
export type PatchResult = { success: true } | { success: false; issues: Issue[]; truncated?: true };

/** How data meets a value: it is merged into it, or it is `whole`, like an item of a list, and what it lacks goes. */
interface Meeting {
  readonly whole: boolean;
  readonly ignoreUnknown: boolean;
}

function* fieldEdits(instance: Instance, data: Data, meeting: Meeting): Iterable<[Field, Edit | "default"]> {
  for (const field of infoOfInstance(instance).fields) {
    const { descriptor, name } = field;
    const value = Object.prototype.propertyIsEnumerable.call(data, name) ? data[name] : undefined;
    const live = valueOf(instance, field);
    if (value === null && !meeting.whole && isUnsetByNull(field)) yield [field, "default"];
    else if (value !== undefined) yield [field, editOf(descriptor, live, value, meeting)];
    else if (meeting.whole && isRequired(descriptor)) yield [field, replacement(undefined)];
    // What can be set only once, such as a time of creation, stays.
    else if (meeting.whole && !descriptor.modifiers.readonly && !descriptor.modifiers.storage) yield [field, "default"];
  }
}

function* keyEdits(
  item: AnyDescriptor | undefined,
  live: Data,
  data: Data,
  meeting: Meeting,
): Iterable<[string, Edit | "remove"]> {
  for (const key of meeting.whole ? Object.keys(live) : []) if (!Object.hasOwn(data, key)) yield [key, "remove"];
  for (const [key, value] of Object.entries(data)) {
    if (value === null && !meeting.whole && !isNullable(item)) yield [key, "remove"];
    else if (value !== undefined)
      yield [key, editOf(item, Object.hasOwn(live, key) ? live[key] : undefined, value, meeting)];
  }
}

/** What a field would store for a value. No effect remains. */
function asStored({ descriptor }: Field, given: unknown): unknown {
  return isPure(descriptor)
    ? given
    : attempt(startCheck("", descriptor, { dry: true }, 1), (context) => check(descriptor, given, context));
}

function* itemEdits(
  descriptor: AnyDescriptor | undefined,
  live: unknown[],
  data: unknown[],
  { ignoreUnknown }: Meeting,
): Iterable<[unknown, Edit]> {
  for (const [index, origin] of matchItems(live, data, [byIdentifier(live, asStored)]).entries()) {
    const old = origin === undefined ? undefined : live[origin];
    yield [old, editOf(itemDescriptorOf(descriptor, index), old, data[index], { whole: true, ignoreUnknown })];
  }
}

/** How to check the entries that a dict keeps. Among several `Dict`s, all tests must run to tell which one fits them. */
function keptModeOf(descriptor: AnyDescriptor | undefined): Mode {
  const dicts = alternativesOf(descriptor).filter(({ definition }) => definition?.kind === "dict");
  return dicts.length > 1 ? { convert: (value) => value } : { recheck: true };
}

function editOf(descriptor: AnyDescriptor | undefined, held: unknown, given: unknown, meeting: Meeting): Edit {
  const live = opened(held);
  const hasTextKeys =
    isMap(given) && isPlain(live) && Object.isFrozen(live) && [...given.keys()].every((key) => typeof key === "string");
  const data: unknown = hasTextKeys ? Object.fromEntries(given as Map<string, unknown>) : given;
  if (isInstance(live) && isMapOfValues(data) && isMeantFor(descriptor, live, data, meeting.ignoreUnknown)) {
    const ignoreUnknown = ignoreUnknownFor(descriptor, live) ?? meeting.ignoreUnknown;
    return { data, ignoreUnknown, fields: fieldEdits(live, data, { ...meeting, ignoreUnknown }) };
  }
  const takesKeys = alternativesOf(descriptor).some(({ definition }) => !definition || definition.kind === "dict");
  if (isPlain(live) && isPlain(data) && takesKeys) {
    return {
      data,
      keptMode: keptModeOf(descriptor),
      keys: keyEdits(itemDescriptorOf(descriptor), live, data, meeting),
    };
  }
  if (
    Array.isArray(live) &&
    Array.isArray(data) &&
    [...(live as unknown[])].some((item) => identifierOf(item) !== undefined)
  ) {
    return { data, items: itemEdits(descriptor, [...(live as unknown[])], data, meeting) };
  }
  return replacement(meeting.whole ? given : withoutNulls(descriptor, given));
}

function attemptPatch(
  who: string,
  target: object,
  data: unknown,
  options: PatchOptions | undefined,
): Pick<Collector, "issues" | "thrown"> {
  const [instance, classInfo] = wholeInstanceArgument(who, target);
  const ignoreUnknown = ignoresUnknown(options) === true;
  const { decode = false, form = false } = options ?? {};
  demand(typeof decode === "boolean" && typeof form === "boolean", who, "true or false for decode and form", options);
  const read = decode || form ? readPatch(instance, data, options) : undefined;
  const values = read ? read.patch : data;
  if (read && !values) return { issues: read.issues, thrown: undefined };
  if (!isData(values)) {
    const context = startOnClass(classInfo);
    refuse(context, "type", "must be an object", values);
    return context.collector;
  }
  const { issues, thrown } = applyEdit(instance, {
    edit: { data: values, fields: fieldEdits(instance, values, { whole: false, ignoreUnknown }) },
    checkValue: (field, value, context) => checkWrite([field, value], context),
    ignoreUnknown,
    hasFailed: !!read?.issues.length,
  });
  return { issues: read ? [...read.issues, ...read.independent(issues)] : issues, thrown };
}

/**
 * Merges data into an instance in place: maps merge into nested instances and dicts, and lists are replaced. It makes
 * all of the writes, or throws a ValidationError with every issue and makes none.
 */
export function patch<T extends object>(target: T, data: MergePatch<T>, options?: PatchOptions): T;
/** The same, in a form that the compiler can check for `this`. */
export function patch<T extends object, K extends keyof T>(target: T, data: Pick<T, K>, options?: PatchOptions): T;
/** The same for data from outside, which is read as `decode` reads it. */
export function patch<T extends object>(
  target: T,
  data: unknown,
  options: PatchOptions & ({ decode: true } | { form: true }),
): T;
export function patch(target: object, data: unknown, options?: PatchOptions): object {
  const { issues, thrown } = attemptPatch("patch", target, data, options);
  if (issues.length > 0) throw new ValidationError(issues, thrown);
  return target;
}

/** Like `patch`, for data of any type. It returns the issues instead of throwing them. */
export function safePatch(target: object, data: unknown, options?: PatchOptions): PatchResult {
  const { issues } = attemptPatch("safePatch", target, data, options);
  if (issues.length === 0) return { success: true };
  return {
    success: false,
    issues: issues.slice(0, MAX_ISSUES),
    ...(issues.length > MAX_ISSUES && { truncated: true }),
  };
}
