// Questions about how a descriptor is put together.
import type { Checker } from "../model";
import { branded } from "../shared";

export const isDescriptor = branded<Checker>("Descriptor");

/** The steps of an `.and()` chain in order, or the descriptor alone. */
export const stepsOf = (descriptor: Checker): readonly Checker[] =>
  descriptor.definition.kind === "all" ? descriptor.definition.parts!.flatMap(stepsOf) : [descriptor];

/** Whether a descriptor only tests: it looks at the value alone and stores it as given. */
export function isPure({ definition }: Checker): boolean {
  if (definition.kind === "all" || definition.kind === "any") return definition.parts!.every(isPure);
  return !!definition.test && !definition.run && !definition.convert && !definition.volatile;
}

export const converts = ({ definition }: Checker): boolean => !!(definition.converts || definition.convert);

export const watchesOf = ({ definition }: Checker): readonly string[] =>
  definition.watches ?? definition.parts?.flatMap(watchesOf) ?? [];

/** Whether input must give a value for a field. */
export const isRequired = ({ modifiers }: Checker): boolean =>
  !(modifiers.optional || modifiers.initial || modifiers.storage);

/** A descriptor and all those inside it, through nested classes too. */
export function reachable(descriptor: Checker): Checker[] {
  const reached = new Set([descriptor]);
  for (const { definition } of reached) {
    for (const part of definition.parts ?? []) reached.add(part);
    for (const field of definition.layout?.().fields ?? []) reached.add(field.descriptor);
  }
  return [...reached];
}

const secretHolders = new WeakMap<Checker, boolean>();

/** Whether a descriptor is a secret or has one anywhere inside. */
export function holdsSecret(descriptor: Checker): boolean {
  let holds = secretHolders.get(descriptor);
  if (holds === undefined) {
    secretHolders.set(descriptor, (holds = reachable(descriptor).some(({ modifiers }) => modifiers.secret)));
  }
  return holds;
}
