// Questions about how a descriptor is put together.
import type { AnyDescriptor } from "../model";
import { branded } from "../shared";

export const isDescriptor = branded<AnyDescriptor>("Descriptor");

/** The steps of an `.and()` chain in order, or the descriptor alone. */
export const stepsOf = (descriptor: AnyDescriptor): readonly AnyDescriptor[] =>
  descriptor.definition.kind === "all" ? descriptor.definition.parts!.flatMap(stepsOf) : [descriptor];

/** Whether a descriptor only tests: it looks at the value alone and stores it as given. */
export function isPure({ definition }: AnyDescriptor): boolean {
  if (definition.kind === "all" || definition.kind === "any") return definition.parts!.every(isPure);
  return !!definition.test && !definition.run && !definition.convert && !definition.volatile;
}

export const converts = ({ definition }: AnyDescriptor): boolean => !!(definition.converts || definition.convert);

export const watchesOf = ({ definition }: AnyDescriptor): readonly string[] =>
  definition.watches ?? definition.parts?.flatMap(watchesOf) ?? [];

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

const secretHolders = new WeakMap<AnyDescriptor, boolean>();

/** Whether a descriptor is a secret or has one anywhere inside. */
export function holdsSecret(descriptor: AnyDescriptor): boolean {
  let holds = secretHolders.get(descriptor);
  if (holds === undefined) {
    secretHolders.set(descriptor, (holds = reachable(descriptor).some(({ modifiers }) => modifiers.secret)));
  }
  return holds;
}
