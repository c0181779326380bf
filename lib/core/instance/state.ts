// Where an instance's values are kept.
import { caught, refuse } from "../check/context";
import type { ClassInfo, Field, Guard, Instance, Run, State } from "../model";
import { branded, singleton, STATE } from "../shared";
import { isObject } from "../values";

/** Whether a value's class extends `Validated`. */
export const isValidated = branded<Instance>("Validated");

/** Whether a value has checked fields, from `Validated` or from a class decorator. */
export const isInstance = (value: unknown): value is Instance => isObject(value) && STATE in value;

/** The layout of each class that has been used. */
export const classInfos = singleton("classInfos", new WeakMap<object, ClassInfo>());

/** A layout made in the middle of its class's body is out of date once the class has more statics. */
export const isCurrent = ({ staticsSoFar, type }: ClassInfo): boolean =>
  staticsSoFar === undefined || staticsSoFar === Object.keys(type).length;

/** The layout of an instance's class, which its construction has made. */
export const infoOfInstance = (instance: Instance): ClassInfo => classInfos.get(instance.constructor)!;

export function attach(instance: object, state: State): void {
  // Writable, because a Proxy such as Vue's may only substitute its own wrapper for a property that can change.
  Object.defineProperty(instance, STATE, { value: state, writable: true });
}

/** Gives an instance its state and its accessors. */
export function install(instance: object, { fields, accessors }: ClassInfo, state: State): void {
  attach(instance, state);
  for (let index = 0; index < fields.length; index++) {
    if (!fields[index]!.late) Object.defineProperty(instance, fields[index]!.name, accessors[index]!);
  }
}

export function valueOf(instance: Instance, { descriptor, slot }: Field): unknown {
  const { storage } = descriptor.modifiers;
  return storage ? storage.get(instance) : instance[STATE][slot];
}

/** Stores a value that has been checked. Only a `GenericDescriptor`'s setter can still refuse it. */
export function store(
  instance: Instance,
  { descriptor, name, slot }: Field,
  value: unknown,
  run: Run,
  verb = "stored",
): void {
  const { storage } = descriptor.modifiers;
  instance[STATE][slot] = storage ? undefined : value;
  try {
    storage?.set(instance, value);
  } catch (error) {
    run.path.push(name);
    refuse(run, "threw", `could not be ${verb} (${caught(run, error)})`, value);
    run.path.pop();
  }
}

/** Changes the guard, and drops an idle one so that the fast path applies again. */
export function setGuard(instance: Instance, changes: Guard): void {
  const state = instance[STATE];
  const guard = state.guard ? Object.assign(state.guard, changes) : changes;
  state.guard = guard.frozen || guard.askingRules || guard.copying || guard.notify ? guard : undefined;
}
