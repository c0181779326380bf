// Under some compilers a class's name, inside its own body, means the class without its decorators. What its statics
// make of that is given its checks on the way out.
import type { Class } from "../core/model";
import { isObject, type Data } from "../core/values";
import { finish } from "./attributes";

/** Returns the function that gives its checks to an instance, or to those in an array. */
function adopterFor(type: Class, wrapper: Class): (value: unknown) => unknown {
  const searched = new WeakSet<object>();
  return function adopt(value): unknown {
    if (isObject(value) && Object.getPrototypeOf(value) === type.prototype) {
      finish(Object.setPrototypeOf(value, wrapper.prototype as object) as object);
    } else if (Array.isArray(value) && !searched.has(value)) {
      searched.add(value);
      value.forEach(adopt);
    }
    return value;
  };
}

/** Only such a function's promise is sure to be new, so that another can take its place. */
const isAsync = (method: object): boolean => Reflect.get(method, Symbol.toStringTag) === "AsyncFunction";

/** Whether a static seems to be an arrow function of the class body. A function from elsewhere keeps its identity. */
const isOwnArrow = (value: object, key: string): boolean =>
  !("prototype" in value) &&
  Object.keys(value).length === 0 &&
  [key, ""].includes(Reflect.get(value, "name") as string);

/** Gives the wrapper the statics that may hand out an instance. */
export function checkStatics(type: Class, wrapper: Class): void {
  const adopt = adopterFor(type, wrapper);
  const statics = type as unknown as Data;
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(statics))) {
    const value: unknown = property.value;
    if (typeof value === "function" && (!property.enumerable || isOwnArrow(value, key))) {
      const method = function (this: unknown, ...args: unknown[]): unknown {
        const original = statics[key] as () => unknown;
        const result: unknown = Reflect.apply(original, this, args);
        return isAsync(original) ? (result as Promise<unknown>).then(adopt) : adopt(result);
      };
      Object.defineProperties(method, { name: { value: value.name }, length: { value: value.length } });
      Object.defineProperty(wrapper, key, { ...property, value: method });
    } else if (property.get) {
      const get = function (this: unknown): unknown {
        return adopt(Reflect.get(statics, key, this));
      };
      Object.defineProperty(wrapper, key, { ...property, get });
    } else if ([value].flat().some((item) => item instanceof type)) {
      // Not at once: further decorators may follow.
      const [get, set] = [(): unknown => adopt(statics[key]), (next: unknown): unknown => (statics[key] = next)];
      Object.defineProperty(wrapper, key, { get, set, enumerable: true, configurable: true });
    }
  }
}
