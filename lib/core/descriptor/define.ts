import { misuse } from "../errors";
import type { Definition, FullDefinition } from "../model";
import { brand } from "../shared";
import type { Traits } from "../types";
import { BaseDescriptor, type Descriptor } from "./descriptor";

/** A descriptor class, which works with and without `new`. */
export interface DescriptorClass<Args extends unknown[], Output, Input = Output, T = Traits> {
  (...args: Args): Descriptor<Output, Input, T>;
  new (...args: Args): Descriptor<Output, Input, T>;
}

type Describe = (...args: never[]) => FullDefinition;

/**
 * Makes a built-in descriptor class. `Class` is its public type, which the caller declares: a signature that is both
 * generic and callable with `new` cannot be derived from `describe`.
 */
export function define<Class>(name: string, describe: Describe, most = describe.length): Class {
  function BuiltIn(...args: never[]): object {
    if (args.length > most) throw misuse(`${name} takes ${most || "no"} argument${most === 1 ? "" : "s"}`);
    const target = (new.target as unknown) ?? BuiltIn;
    const definition = { name, args, ...describe(...args) } as Definition;
    const made = Reflect.construct(BaseDescriptor, [definition], target as typeof BaseDescriptor);
    // A subclass may still add properties of its own.
    return target === BuiltIn ? Object.freeze(made) : made;
  }
  Object.setPrototypeOf(BuiltIn.prototype, BaseDescriptor.prototype);
  brand(BuiltIn, `Descriptor.${name}`);
  return BuiltIn as Class;
}
