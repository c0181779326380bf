// A class's parents, statics and name. None of this runs the user's code.
import { isDescriptor } from "../check/structure";
import { isValidated } from "../instance/state";
import type { Class } from "../model";

export const sourceTextOf = (type: Class): string => Function.prototype.toString.call(type);

export const staticOf = (type: Class, key: string): unknown => Object.getOwnPropertyDescriptor(type, key)?.value;

/** The class and its parents, eldest first, without `Validated` itself. */
export function lineage(type: Class): Class[] {
  const parent = Object.getPrototypeOf(type) as Class;
  const isRoot = !type.prototype || (isValidated(type.prototype) && !isValidated(parent.prototype));
  return isRoot ? [] : [...lineage(parent), type];
}

/** The name of a class. A field called `name` replaces it, but the source text still has it. */
export function nameOf(type: Class): string {
  for (const each of lineage(type).reverse()) {
    const own = staticOf(each, "name");
    const name = isDescriptor(own)
      ? /^(?:class|function)\s+(?!extends\b)([^\s({]+)/.exec(sourceTextOf(each))?.[1]
      : own;
    if (name && typeof name === "string") return name;
  }
  return "Validated";
}
