// Checked attributes for a class with any parent.
//
// Accessors on the prototype check what the constructor assigns. But a class field defines an own property that hides
// them, so the decorator also returns a subclass, which turns such properties into accessors after construction.
import { isDescriptor } from "../core/check/structure";
import { forgetClass } from "../core/class/class-info";
import { nameOf, staticOf } from "../core/class/lineage";
import { assertNameKept, declarationsOf } from "../core/class/scan";
import { descriptorArgument, type Descriptor } from "../core/descriptor/descriptor";
import { demand, misuse } from "../core/errors";
import { isValidated } from "../core/instance/state";
import type { AnyDescriptor, Class } from "../core/model";
import { singleton } from "../core/shared";
import type { Typed } from "../core/types";
import { addPrototypeAccessor, finish } from "./attributes";
import { addPrinters } from "./printers";
import { checkStatics } from "./statics";

/** Works as a standard decorator, under `experimentalDecorators`, and as a call whose result is the class to use. */
export type ValidDecorator = <C extends abstract new (...args: never) => object>(type: C, context?: unknown) => C;

/** On a wrapper, the wrapper itself. Inherited, it names the outermost one. */
const WRAPPER: unique symbol = Symbol.for("validated-descriptors.wrapper");

type Wrapped = Class & { [WRAPPER]?: Class };

function wrap(type: Class): Class {
  class Wrapper extends type {
    static [WRAPPER]: Class = Wrapper;

    constructor(...args: unknown[]) {
      super(...(args as []));
      if ((new.target as Wrapped)[WRAPPER] === Wrapper) finish(this);
    }
  }
  // Without its own, it inherits the decorated class's.
  Reflect.deleteProperty(Wrapper, "name");
  Reflect.deleteProperty(Wrapper, "length");
  checkStatics(type, Wrapper);
  return Wrapper;
}

/** The descriptors that decorators have given a class, by field. */
const decorated = /* @__PURE__ */ singleton(
  "decorated",
  /* @__PURE__ */ new WeakMap<object, Map<string, AnyDescriptor>>(),
);

/** Whether a checked attribute would hide a method of the class, or an accessor of its own or of a parent. */
function isTaken(type: Class, name: string): boolean {
  let owner = type.prototype as object | null;
  while (owner && !Object.hasOwn(owner, name)) owner = Object.getPrototypeOf(owner) as object | null;
  if (!owner || decorated.get(owner.constructor)?.has(name)) return false;
  return owner === type.prototype || "get" in Object.getOwnPropertyDescriptor(owner, name)!;
}

function declare(type: Class, name: string, descriptor: AnyDescriptor): void {
  const fields = decorated.get(type) ?? new Map<string, AnyDescriptor>();
  const below = fields.get(name);
  if (!below) {
    if (isTaken(type, name)) {
      throw misuse(
        `${nameOf(type)}.${name} is already an accessor or a method; for custom storage use GenericDescriptor`,
      );
    }
    addPrototypeAccessor(type.prototype as object, name);
  }
  const both = below ? (descriptor as Descriptor).and(below as Descriptor) : descriptor;
  // Decorators are applied from the bottom up; fields and checks keep the order in which they are read.
  fields.delete(name);
  decorated.set(type, new Map([[name, both], ...fields]));
}

/** Tells the scan of the decorated fields. A static of the same name holds too, on whichever class it has landed. */
function announceFields(inner: Class, wrapper: Class): void {
  declarationsOf(inner).addFields = declarationsOf(wrapper).addFields = (found, scanned) => {
    if (isValidated(inner.prototype)) assertNameKept(inner, wrapper);
    // An instance of the class without its wrapper is never finished, so `Validated` installs its accessors at once.
    const late = scanned !== inner || !isValidated(inner.prototype);
    for (const [name, descriptor] of decorated.get(inner)!) {
      const other = [wrapper, inner].map((each) => staticOf(each, name)).find(isDescriptor);
      found.set(name, { descriptor: other ? (descriptor as Descriptor).and(other as Descriptor) : descriptor, late });
    }
  };
}

/** A class decorator that makes `field` an attribute checked by `descriptor`. */
export function Valid(field: string, descriptor: Typed): ValidDecorator {
  demand(typeof field === "string" && field !== "", "A class decorator", "the name of a field", field);
  const checker = descriptorArgument("Valid", descriptor);
  return (given) => {
    demand(typeof given === "function" && !!given.prototype, "A class decorator", "a class", given);
    const type = given as unknown as Wrapped;
    const wrapped = type[WRAPPER] === type;
    const inner = wrapped ? (Object.getPrototypeOf(type) as Class) : type;
    declare(inner, field, checker);
    addPrinters(inner.prototype as object);
    const wrapper = wrapped ? type : wrap(type);
    announceFields(inner, wrapper);
    // A static initialiser may have used the class before its decorators ran.
    for (const each of [inner, wrapper]) forgetClass(each);
    return wrapper as unknown as typeof given;
  };
}
