// Deep copies, for defaults, `clone`, `toObject` and `toJSON`.
import { activity } from "../activity";
import { commit } from "../check/attempt";
import { startOnClass } from "../check/context";
import { assertDepth } from "../check/data-limits";
import { misuse } from "../errors";
import type { Context, Field, Instance, State } from "../model";
import { singleton, STATE } from "../shared";
import { isDate, isMap, isObject, isPlain, isSecretBox, isSet, type Data } from "../values";
import { construct } from "./construct";
import { connect } from "./initialise";
import { checkRules, subjectOf } from "./rules";
import { identityOf, infoOfInstance, isInstance, isValidated, setGuard, valueOf } from "./state";

export type Copy = (value: unknown) => unknown;

/** Objects that a descriptor knows by identity. A copy of one would be refused. */
export const pinned = /* @__PURE__ */ singleton("pinned", /* @__PURE__ */ new WeakSet<object>());

/** Whether an object has more than two prototypes. A copy of a subclass of Map or Array would lose its class. */
export const isOfSubclass = (value: object | null, depth = 0): boolean =>
  !!value && (depth > 2 || isOfSubclass(Object.getPrototypeOf(value) as object | null, depth + 1));

/**
 * Makes a function that copies arrays, Sets, Maps, Dates and plain objects, each only once; objects of other classes
 * are shared. `ofInstance` decides what becomes of an instance, and `finish` may change a copied collection.
 */
export function copier(
  ofInstance: (instance: Instance, copy: Copy) => unknown,
  finish: (copy: object, original: object) => unknown = (copy) => copy,
): Copy {
  const done = new Map<object, unknown>();
  let depth = 0;
  function copyObject(value: object): unknown {
    if (isInstance(value)) return ofInstance(value, copy);
    if (isSecretBox(value)) return value.map(copy);
    if (isOfSubclass(value)) return value;
    if (isDate(value)) return finish(new Date(value), value);
    if (Array.isArray(value)) return finish(Array.from(value, copy), value);
    if (isSet(value)) return finish(new Set(Array.from(value, copy)), value);
    if (isMap(value)) return finish(new Map(Array.from(value, ([key, item]) => [key, copy(item)])), value);
    if (!isPlain(value)) return value;
    return finish(
      { ...value, ...Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)])) },
      value,
    );
  }
  function copy(value: unknown): unknown {
    if (!isObject(value)) return value;
    if (!done.has(value)) {
      assertDepth(++depth);
      done.set(value, copyObject(value));
      depth--;
    }
    return done.get(value);
  }
  return copy;
}

/** The fields that are set, as a plain object. */
export function recordOf(instance: Instance, each: (value: unknown, field: Field) => unknown): Data {
  return Object.fromEntries(
    infoOfInstance(instance).fields.flatMap((field) => {
      const value = valueOf(instance, field);
      return value === undefined ? [] : [[field.name, each(value, field)]];
    }),
  );
}

/** What a copy needs to know of its original. */
export type Original = Pick<State, "classInfo" | "notes">;

export function inheritNotes(state: State, { notes }: Original): void {
  if (notes) state.notes = new Map(notes);
}

/** A new instance that holds `values` unchecked: they have been checked already, and must not be converted twice. */
export function twin(original: Original, values: Data, context: Context, type = original.classInfo().type): Instance {
  const classInfo = original.classInfo();
  let first: Instance | undefined;
  let hasOthers = false;
  const claim = (instance: Instance): boolean => {
    hasOthers = !!first;
    if (hasOthers) return false;
    const state = classInfo.emptyState();
    for (const { name, slot } of classInfo.fields) if (Object.hasOwn(values, name)) state[slot] = values[name];
    inheritNotes(state, original);
    if (type !== classInfo.type) Object.setPrototypeOf(instance, classInfo.type.prototype as object);
    classInfo.install((first = instance), state);
    setGuard(instance, { copying: true });
    return true;
  };
  let made: Instance | undefined;
  try {
    made = construct(type, values, context, claim);
  } catch (error) {
    if (!hasOthers) throw error;
  }
  // The first candidate was one that the constructor built before `super`. Only `new.target` can tell them apart.
  if (!made || (hasOthers && identityOf(made) !== identityOf(first!))) {
    if (type === classInfo.type) return twin(original, values, context, class extends type {});
    throw misuse(`${classInfo.name} cannot be copied: it calls new.target`);
  }
  setGuard(made, { copying: false });
  connect(made, classInfo, context);
  return made;
}

function duplicateInstance(instance: Instance, copy: Copy): unknown {
  if (!isValidated(instance) || pinned.has(instance)) return instance;
  return commit(startOnClass(infoOfInstance(instance)), (context) => {
    const made = twin(instance[STATE], recordOf(instance, copy), context);
    // Inside a batch the original's rules may be broken for now, and the copy is no part of the batch.
    if (activity.batch) checkRules(subjectOf(made), context);
    return made;
  });
}

/** A checked Set has methods of its own that refuse a change. */
const frozenLike = (copy: object, original: object): object =>
  Object.freeze(isSet(copy) ? Object.defineProperties(copy, Object.getOwnPropertyDescriptors(original)) : copy);

/** Makes deep copies that are just like the originals, down to which collections cannot be changed. */
export const duplicator = (keeps?: (instance: Instance) => boolean): Copy =>
  copier(
    (instance, copy) => (keeps?.(instance) ? instance : duplicateInstance(instance, copy)),
    (copy, original) =>
      pinned.has(original) ? original : Object.isFrozen(original) ? frozenLike(copy, original) : copy,
  );

/** A copy that nobody asked for must not fail the operation: children that form a cycle stay shared. */
export function orElse<T>(makeCopies: () => T, otherwise: T): T {
  try {
    return makeCopies();
  } catch {
    return otherwise;
  }
}
