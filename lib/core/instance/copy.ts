// Deep copies, for defaults, `clone`, `toObject` and `toJSON`.
import { commit } from "../check/attempt";
import { startOnClass } from "../check/context";
import { assertDepth } from "../check/data-limits";
import { extensions } from "../extensions";
import type { Context, Field, Instance } from "../model";
import { singleton, STATE } from "../shared";
import { isDate, isMap, isObject, isPlain, isSecretBox, isSet, lock, type Data } from "../values";
import { connect } from "./connect";
import { construct } from "./construct";
import { checkRules, subjectOf } from "./rules";
import { infoOfInstance, isInstance, isValidated, setGuard, valueOf } from "./state";

export type Copy = (value: unknown) => unknown;

/** Objects that a descriptor knows by identity. A copy of one would be refused. */
export const pinned = /* @__PURE__ */ singleton("pinned", /* @__PURE__ */ new WeakSet<object>());

const ancestors = (value: object | null): number =>
  value ? 1 + ancestors(Object.getPrototypeOf(value) as object) : -1;

/**
 * Copies arrays, Sets, Maps, Dates and plain objects; objects of other classes are shared. `ofInstance` decides what
 * becomes of an instance, and `finish` may change a copied collection.
 */
export function copyDeep(
  root: unknown,
  ofInstance: (instance: Instance, copy: Copy) => unknown,
  finish: (copy: object, original: object) => unknown = (copy) => copy,
): unknown {
  const done = new Map<object, unknown>();
  let depth = 0;
  function copyObject(value: object): unknown {
    if (isInstance(value)) return ofInstance(value, copy);
    if (isSecretBox(value)) return value.map(copy);
    // A copy of a subclass of Map or Array would lose its class.
    if (ancestors(value) > 2) return value;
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
  return copy(root);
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

/** A new instance that holds `values` unchecked: they have been checked already, and must not be converted twice. */
export function twin(original: Instance, values: Data, context: Context): Instance {
  const classInfo = infoOfInstance(original);
  const state = classInfo.emptyState();
  for (const { name, slot } of classInfo.fields) if (Object.hasOwn(values, name)) state[slot] = values[name];
  const { notes } = original[STATE];
  if (notes) state.notes = new Map(notes);
  const made = construct(classInfo, values, context, (instance) => {
    classInfo.install(instance, state);
    setGuard(instance, { copying: true });
  });
  setGuard(made, { copying: false });
  connect(made, classInfo, context);
  return made;
}

function duplicateInstance(instance: Instance, copy: Copy): unknown {
  if (!isValidated(instance) || pinned.has(instance)) return instance;
  const context = startOnClass(infoOfInstance(instance));
  return commit(context, () => {
    const made = twin(instance, recordOf(instance, copy), context);
    // Inside a batch the original's rules may be broken for now, and the copy is no part of the batch.
    if (extensions.trees?.batch) checkRules(subjectOf(made), context);
    return made;
  });
}

/** A deep copy that is just like the original, down to which collections cannot be changed. */
export function duplicate(value: unknown): unknown {
  return copyDeep(value, duplicateInstance, (copy, original) =>
    pinned.has(original) ? original : Object.isFrozen(original) ? lock(copy) : copy,
  );
}
