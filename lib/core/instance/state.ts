// Where an instance's values are kept.
import type { ClassInfo, Context, Field, FieldNote, Guard, Instance, State, Watcher } from "../model";
import { brandedAlike, STATE } from "../shared";
import { isObject } from "../values";

/** Whether a value's class extends `Validated`. */
export const isValidated = brandedAlike<Instance>("Validated");

/** Whether a value has checked fields, from `Validated` or from a class decorator. */
export const isInstance = (value: unknown): value is Instance =>
  isObject(value) && STATE in value && value[STATE] !== undefined;

/** What was known of an instance's class when the instance was made. */
export const infoOfInstance = (instance: Instance): ClassInfo => instance[STATE].classInfo();

/** The state itself, which is the same for an instance and a Proxy of it. */
export const identityOf = (instance: Instance): State =>
  (Object.getOwnPropertyDescriptor(instance, STATE)?.value as State | undefined) ?? instance[STATE];

export const watcherOf = (instance: Instance): Watcher | undefined =>
  instance[STATE].guard?.watcher ?? infoOfInstance(instance).watcher;

export function attach(instance: object, state: State): void {
  // Writable, because a Proxy such as Vue's may only substitute its own wrapper for a property that can change.
  Object.defineProperty(instance, STATE, { value: state, writable: true });
}

export function valueOf(instance: Instance, { descriptor, slot }: Field): unknown {
  const { storage } = descriptor.modifiers;
  return storage ? storage.get(instance) : instance[STATE][slot];
}

/** Stores a value that has been checked. Only a `GenericDescriptor`'s setter can still refuse it. */
export function store(instance: Instance, field: Field, value: unknown, context: Context, verb = "stored"): void {
  const { storage } = field.descriptor.modifiers;
  if (storage) storage.set(instance, field, value, context, verb);
  else instance[STATE][field.slot] = value;
}

export const noteOf = (instance: Instance, { name }: Field): FieldNote | undefined => instance[STATE].notes?.get(name);

/** Changes some parts of a field's note. */
export function addNote(state: State, { name }: Field, changes: FieldNote): void {
  const notes = (state.notes ??= new Map<string, FieldNote>());
  notes.set(name, { ...notes.get(name), ...changes });
}

/** Changes the guard, and drops an idle one so that the fastest path applies again. */
export function setGuard(instance: Instance, changes: Partial<Guard>): void {
  const state = instance[STATE];
  // A Proxy such as Vue's leaves an object with a tag of its own, and all behind it, as it is.
  const guard: Guard = Object.assign(
    state.guard ?? {
      frozen: false as const,
      copying: false,
      watcher: undefined,
      watch: undefined,
      [Symbol.toStringTag]: "Guard",
    },
    changes,
  );
  state.guard = guard.frozen || guard.copying || guard.watcher ? guard : undefined;
}
