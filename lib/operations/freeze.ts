import { instanceArgument } from "../core/class/class-info";
import { infoOfInstance, isInstance, setGuard, valueOf } from "../core/instance/state";
import { isMap, isObject, isPlain, isSet } from "../core/values";

function contentsOf(value: unknown): Iterable<unknown> {
  if (isInstance(value)) return infoOfInstance(value).fields.map((field) => valueOf(value, field));
  if (Array.isArray(value) || isSet(value) || isMap(value)) return value.values();
  return isPlain(value) ? Object.values(value) : [];
}

/** Refuses every further write to an instance and to the instances inside it. `Object.freeze` does not. */
export function freeze<T extends object>(target: T): Readonly<T> {
  const reached = new Set<object>([instanceArgument("freeze", target)[0]]);
  for (const value of reached) {
    if (isInstance(value)) setGuard(value, { frozen: true });
    for (const item of contentsOf(value)) if (isObject(item)) reached.add(item);
  }
  return target;
}
