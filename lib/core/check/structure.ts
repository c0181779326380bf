// Questions about how a descriptor is put together.
import { activity } from "../activity";
import type { AnyDescriptor, ClassInfo } from "../model";
import { brandedAlike } from "../shared";

export const isDescriptor = brandedAlike<AnyDescriptor>("Descriptor");

/** Whether a descriptor was made by `.and()` or `.or()` itself. */
export const isCombination = ({ definition: { kind, name } }: AnyDescriptor): boolean =>
  !name && (kind === "all" || kind === "any");

/** The steps of an `.and()` chain in order, or the descriptor alone. */
export const stepsOf = (descriptor: AnyDescriptor): readonly AnyDescriptor[] =>
  descriptor.definition.kind === "all" ? descriptor.definition.parts!.flatMap(stepsOf) : [descriptor];

/** Whether a descriptor only tests: it looks at the value alone and stores it as given. */
export function isPure({ definition }: AnyDescriptor): boolean {
  if (definition.kind === "all" || definition.kind === "any") return definition.parts!.every(isPure);
  return !!definition.test && !definition.run && !definition.convert && !definition.volatile;
}

export const converts = ({ definition }: AnyDescriptor): boolean => !!(definition.converts || definition.convert);

/** A descriptor and the steps, alternatives and items inside it, short of nested classes. */
export const partsOf = (descriptor: AnyDescriptor): AnyDescriptor[] => [
  descriptor,
  ...(descriptor.definition.parts?.flatMap(partsOf) ?? []),
];

/** Whether input must give a value for a field. */
export const isRequired = ({ modifiers }: AnyDescriptor): boolean =>
  !(modifiers.optional || modifiers.initial || modifiers.storage);

/** A descriptor and all those inside it, through nested classes too. */
export function reachable(descriptor: AnyDescriptor): AnyDescriptor[] {
  const reached = new Set([descriptor]);
  for (const { definition } of reached) {
    for (const part of definition.parts ?? []) reached.add(part);
    for (const field of definition.classInfo?.().fields ?? []) reached.add(field.descriptor);
  }
  return [...reached];
}

/**
 * Whether a class has gained no statics since its scan. It may have been used in the middle of its own body, as by
 * `static ZERO = new X()`. Nothing tells when a body has ended, so each operation counts again.
 */
export function isCurrent(classInfo: ClassInfo): boolean {
  if (classInfo.countedIn === activity.edition) return true;
  let statics = 0;
  for (const type of classInfo.lineage) statics += Object.keys(type).length;
  if (statics !== (classInfo.statics ??= statics)) return false;
  classInfo.countedIn = activity.edition;
  return true;
}

/** Each answer holds for as long as the classes that were searched for it are current. */
const surveys = new WeakMap<AnyDescriptor, { hasSecret: boolean; classes: ClassInfo[] }>();

/** Whether a descriptor has a secret anywhere inside, and the classes that it has there. */
export function surveyOf(descriptor: AnyDescriptor): { hasSecret: boolean; classes: ClassInfo[] } {
  if (!surveys.get(descriptor)?.classes.every(isCurrent)) {
    const reached = reachable(descriptor);
    // The info of an instance is not looked up again, so it cannot go out of date.
    const classes = reached.flatMap(({ definition }) => (definition.name && definition.classInfo?.()) || []);
    surveys.set(descriptor, { hasSecret: reached.some(({ modifiers }) => modifiers.secret), classes });
  }
  return surveys.get(descriptor)!;
}

/** Whether a descriptor is a secret or has one anywhere inside. */
export const holdsSecret = (descriptor: AnyDescriptor): boolean => surveyOf(descriptor).hasSecret;
