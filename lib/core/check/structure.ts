// Questions about how a descriptor is put together.
import type { AnyDescriptor } from "../model";
import { branded, singleton } from "../shared";

export const isDescriptor = branded<AnyDescriptor>("Descriptor");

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

/** Starts afresh whenever a class turns out to have more fields than it had at its first use. */
export const secretHolders = singleton("secretHolders", { known: new WeakMap<AnyDescriptor, boolean>() });

/** Whether a descriptor is a secret or has one anywhere inside. */
export function holdsSecret(descriptor: AnyDescriptor): boolean {
  const known = secretHolders.known.get(descriptor);
  if (known !== undefined) return known;
  const holds = reachable(descriptor).some(({ modifiers }) => modifiers.secret);
  secretHolders.known.set(descriptor, holds);
  return holds;
}
