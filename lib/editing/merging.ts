// What a descriptor says about data that is to be merged into the value that it holds.
import { MAX_DEPTH } from "../core/check/data-limits";
import { isRequired } from "../core/check/structure";
import { infoOfInstance, isInstance } from "../core/instance/state";
import type { AnyDescriptor, Field, Instance } from "../core/model";
import { isData, isPlain, isSecretBox, type Data } from "../core/values";
import { DataTree } from "../reading/decode/data-tree";
import type { MapNode } from "../reading/tree";
import {
  alternativeFor,
  alternativesOf,
  classOf,
  isUnion,
  itemOf,
  takesList,
  takesMap,
} from "../reading/unions/alternatives";
import { keepsClass } from "../reading/unions/tags";

/** Whether data is a map of values, and not an instance or a secret that is given whole. */
export const isMapOfValues = (data: unknown): data is Data => isData(data) && !isInstance(data) && !isSecretBox(data);

/** What the `Nested` that holds an instance says about unknown keys, if anything. */
export const ignoreUnknownFor = (descriptor: AnyDescriptor | undefined, instance: Instance): boolean | undefined =>
  alternativeFor(alternativesOf(descriptor), instance)?.definition?.ignoreUnknown;

/** Whether data is meant for the class of an instance, rather than for another alternative of its union. */
export function isMeantFor(
  descriptor: AnyDescriptor | undefined,
  instance: Instance,
  data: Data,
  ignoreUnknown: boolean,
): boolean {
  const alternatives = alternativesOf(descriptor);
  if (!isUnion(alternatives)) return true;
  const classInfo = infoOfInstance(instance);
  const own = alternativeFor(alternatives, instance);
  // Without a tag, only the keys can tell.
  const mayFitAnother = !own?.tagged && alternatives.some((each) => each !== own && takesMap(each));
  const isIgnored = own?.definition?.ignoreUnknown ?? ignoreUnknown;
  if (mayFitAnother && !isIgnored && Object.keys(data).some((key) => !classInfo.byName.has(key))) return false;
  return keepsClass(alternatives, instance, [new DataTree().root(data, classInfo) as MapNode]);
}

/** The descriptor of the items of a list, a set or a dict. A tuple has one for each index. */
export function itemDescriptorOf(descriptor: AnyDescriptor | undefined, index?: number): AnyDescriptor | undefined {
  const found = alternativesOf(descriptor).filter(
    index === undefined ? ({ definition }) => definition?.kind === "dict" : takesList,
  );
  return found.length === 1 ? itemOf(found[0]!, index ?? 0) : undefined;
}

/** Whether a descriptor says that null is one of its values. */
export const isNullable = (descriptor: AnyDescriptor | undefined): boolean =>
  !!descriptor?.modifiers.nullable ||
  alternativesOf(descriptor).some(({ definition }) => definition?.options?.includes(null));

/** Whether null in a patch takes a field back to its default, or unsets it. */
export const isUnsetByNull = ({ descriptor }: Field): boolean => !isRequired(descriptor) && !isNullable(descriptor);

/** Data for a new instance or dict, without the nulls that would unset something. Lists are taken as they are. */
export function withoutNulls(
  descriptor: AnyDescriptor | undefined,
  data: unknown,
  seen = new Map<object, [AnyDescriptor, unknown][]>(),
  depth = 0,
): unknown {
  const maps = alternativesOf(descriptor).filter(takesMap);
  if (!isPlain(data) || maps.length === 0 || depth > MAX_DEPTH) return data;
  // Data may repeat an object, and the check that follows sets the limits.
  const results = seen.get(data) ?? [];
  const known = results.find(([each]) => each === descriptor);
  if (known) return known[1];
  const result: [AnyDescriptor, unknown] = [descriptor!, data];
  seen.set(data, [...results, result]);
  const entries = Object.entries(data).flatMap(([key, value]): [string, unknown][] => {
    const fields = maps.flatMap((each) => classOf(each)?.byName.get(key) ?? []);
    const isKey = fields.length === 0 && maps.some((each) => !classOf(each));
    const inner = fields[0]?.descriptor ?? itemDescriptorOf(descriptor);
    const isDropped = value === null && (isKey ? !isNullable(inner) : fields.length > 0 && fields.every(isUnsetByNull));
    return isDropped ? [] : [[key, withoutNulls(inner, value, seen, depth + 1)]];
  });
  return (result[1] = Object.fromEntries(entries));
}
