import { wholeInstanceArgument } from "../core/class/class-info";
import { reach } from "../core/instance/contents";
import { isInstance, setGuard } from "../core/instance/state";
import { singleton } from "../core/shared";
import { isObject } from "../core/values";

/** For each instance that `clone` has made, the instances inside it that could not be copied. */
export const sharedByCopy = /* @__PURE__ */ singleton(
  "sharedByCopy",
  /* @__PURE__ */ new WeakMap<object, Set<unknown>>(),
);

/** Refuses every further write to an instance and to the instances inside it. `Object.freeze` does not. */
export function freeze<T extends object>(target: T): Readonly<T> {
  const [root] = wholeInstanceArgument("freeze", target);
  const shared = new Set([...reach([root])].map((value) => isObject(value) && sharedByCopy.get(value)));
  const isShared = (value: unknown): boolean => [...shared].some((each) => each && each.has(value));
  for (const value of reach([root], isShared)) {
    if (isInstance(value)) setGuard(value, { frozen: "cannot be changed: the object is frozen" });
  }
  return target;
}
