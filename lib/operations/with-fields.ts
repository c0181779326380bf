import { isValidatedClass } from "../core/class/class-info";
import { Validated } from "../core/class/validated";
import { descriptorArgument } from "../core/descriptor/descriptor";
import { demand } from "../core/errors";
import { show } from "../core/show";
import type { FieldName, Fields, Input, KnowsFields, Parsed, Typed, ValidatedClass } from "../core/types";
import { isPlain } from "../core/values";

type Descriptors = Readonly<Record<string, Typed>>;

type Without<T, Keys> = { [K in keyof T as K extends Keys ? never : K]: T[K] };

/** The descriptors of a class, with those of `Added` in place of any that have their names. */
type AllFields<Parent, Added> = {
  [K in keyof Parent as K extends Exclude<FieldName<Parent>, keyof Added> ? K : never]: Parent[K];
} & Added;

/** An instance of the parent. Mapping it turns its methods into properties, so that is done only where it must be. */
type Inherited<Self, Added> = [keyof Self & keyof Added] extends [never]
  ? Self
  : Fields<Added> extends Pick<Self, keyof Self & keyof Added>
    ? Self
    : Without<Self, keyof Added>;

/** A field called `name` or `length` is also what every function has there, so that the class stays a `Function`. */
type AsStatics<Added> = {
  [K in keyof Added]: K extends "name" ? Added[K] & string : K extends "length" ? Added[K] & number : Added[K];
};

/** What `withFields` returns: a subclass of `Parent` that has the fields `Added`. */
export type WithFields<Parent extends ValidatedClass, Added> = Without<Parent, keyof Added | "prototype"> &
  AsStatics<Added> & {
    new (
      values?: Input<AllFields<Parent, Added>>,
    ): Inherited<Parsed<Parent>, Added> & Fields<Added> & KnowsFields<FieldName<AllFields<Parent, Added>>>;
  };

/** A class with the given fields, fully typed. Extend it to give it a name and methods. */
export function withFields<Added extends Descriptors>(descriptors: Added): WithFields<new () => Validated, Added>;
/** A subclass of `parent` with further fields, or other ones of the same names. */
export function withFields<Parent extends ValidatedClass, Added extends Descriptors>(
  parent: Parent,
  descriptors: Added,
): WithFields<Parent, Added>;
export function withFields(...args: unknown[]): unknown {
  const [parent, descriptors] = args.length > 1 || typeof args[0] === "function" ? args : [Validated, args[0]];
  demand(isValidatedClass(parent), "withFields", "a class that extends Validated", parent);
  demand(isPlain(descriptors), "withFields", "an object of descriptors", descriptors);
  const type = (() => class extends parent {})();
  for (const [name, value] of Object.entries(descriptors)) {
    descriptorArgument(`withFields, for ${show(name)},`, value);
    demand(name !== "prototype", "withFields", "the names of fields, which are statics", name);
    // Made anew, `name` and `length` take their place in the order of the fields.
    Reflect.deleteProperty(type, name);
    Object.defineProperty(type, name, { value, writable: true, enumerable: true, configurable: true });
  }
  return type;
}
