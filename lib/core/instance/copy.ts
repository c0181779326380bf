// Deep copies, for defaults, `clone`, `toObject` and `toJSON`.
import { commit, startRun } from "../check/context";
import { MAX_DEPTH, TOO_DEEP } from "../check/data-limits";
import { ValidationError } from "../errors";
import type { Field, Instance, Run } from "../model";
import { singleton } from "../shared";
import { isDate, isMap, isObject, isPlain, isSet, lock, type Data } from "../values";
import { construct, storeElsewhere } from "./construct";
import { infoOfInstance, install, isInstance, isValidated, setGuard, valueOf } from "./state";

export type Copy = (value: unknown) => unknown;

/** Objects that a descriptor knows by identity. A copy of one would be refused. */
export const pinned = singleton("pinned", new WeakSet<object>());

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
      if (++depth > MAX_DEPTH) {
        throw new ValidationError([{ path: [], code: "limit", message: `Value ${TOO_DEEP}`, rule: TOO_DEEP }]);
      }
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
export function twin(instance: Instance, values: Data, run: Run): Instance {
  const classInfo = infoOfInstance(instance);
  const state = classInfo.blank();
  for (const { name, slot } of classInfo.fields) if (Object.hasOwn(values, name)) state[slot] = values[name];
  state.guard = { copying: true };
  const made = construct(classInfo, values, (target) => install(target, classInfo, state));
  setGuard(made, { copying: false });
  storeElsewhere(made, classInfo, run);
  return made;
}

function duplicateInstance(instance: Instance, copy: Copy): unknown {
  if (!isValidated(instance) || pinned.has(instance)) return instance;
  const { name, self } = infoOfInstance(instance);
  const run = startRun(name, self);
  return commit(run, () => twin(instance, recordOf(instance, copy), run));
}

/** A deep copy that is just like the original, down to which collections cannot be changed. */
export function duplicate(value: unknown): unknown {
  return copyDeep(value, duplicateInstance, (copy, original) =>
    pinned.has(original) ? original : Object.isFrozen(original) ? lock(copy) : copy,
  );
}
