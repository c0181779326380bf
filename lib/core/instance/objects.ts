// What the core needs once a field can hold an object.
import { partsOf, stepsOf } from "../check/structure";
import { extensions } from "../extensions";
import type { AnyDescriptor, ObjectSupport, Reason, Subject } from "../model";
import { showPath } from "../show";
import { entriesOf, isMap, isPlain, isSecretBox, isSet } from "../values";
import { connect } from "./connect";
import { reach } from "./contents";
import { duplicate } from "./copy";
import { ownSecrets, subjectOf } from "./rules";
import { isInstance } from "./state";

/** Whether two values are the same, or are collections that cannot be changed and have the same contents. */
function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  const isFixed = (value: unknown): value is object =>
    Object.isFrozen(value) && (Array.isArray(value) || isSet(value) || isPlain(value) || isSecretBox(value));
  if (!isFixed(a) || !isFixed(b) || a.constructor !== b.constructor) return false;
  const [ours, theirs] = [[...entriesOf(a)].flat(), [...entriesOf(b)].flat()];
  return ours.length === theirs.length && ours.every((item, index) => isSame(item, theirs[index]));
}

function secretsOf(subject: Subject, allSecret: boolean): unknown[] {
  const inside = [...reach(subject.classInfo.fields.map(subject.read))].filter(isInstance);
  const secrets = [...ownSecrets(subject, allSecret), ...inside.flatMap((each) => ownSecrets(subjectOf(each)))];
  return [...reach(secrets)].flatMap((value) => {
    if (isPlain(value) || isMap(value)) return Array.from(entriesOf(value), ([key]) => key);
    return Array.isArray(value) || isSet(value) || isInstance(value) || isSecretBox(value) ? [] : [value];
  });
}

function describeInside(alternative: AnyDescriptor, { path, rule, shown }: Reason, depth: number): string {
  const name = stepsOf(alternative)[0]!.definition.classInfo?.().name;
  const cause = `${showPath("", path.slice(depth))} ${rule}${shown ? `, got ${shown}` : ""}`;
  return `must be ${name ? `a valid ${name}` : "valid inside"} (${cause})`;
}

const SUPPORT: ObjectSupport = {
  duplicate,
  connect,
  secretsOf,
  describeInside,
  // What is stored as given must be the very object, and what a conversion returns is its own affair.
  isEqualCopy: ({ descriptor }, previous, value) =>
    partsOf(descriptor).some(({ definition }) => definition.run && definition.name) && isSame(previous, value),
};

/** Returns the descriptor class, having seen to it that its values can be copied, compared and searched. */
export function holdingObjects<T>(descriptorClass: T): T {
  extensions.objects ??= SUPPORT;
  return descriptorClass;
}
