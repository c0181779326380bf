// Checked attributes for a class with any parent.
//
// Accessors on the prototype check what the constructor assigns. But a class field defines an own property that hides
// them, so the decorator also returns a subclass, which turns such properties into accessors after construction.
import { commit, startRun } from "../core/check/context";
import { classInfoOf } from "../core/class/class-info";
import { decorated, nameOf } from "../core/class/scan";
import { descriptorArgument, type Descriptor } from "../core/descriptor/descriptor";
import { holdsSecret, isDescriptor } from "../core/descriptor/structure";
import { demand, misuse } from "../core/errors";
import { readDefaults, storeElsewhere } from "../core/instance/construct";
import { print, toJson, type Inspect } from "../core/instance/print";
import { classInfos, install, isInstance } from "../core/instance/state";
import { write, type Write } from "../core/instance/write";
import type { AnyDescriptor, Class, ClassInfo, Field, Instance } from "../core/model";
import { INSPECT } from "../core/shared";
import type { Typed } from "../core/types";
import { isData } from "../core/values";

/** Works as a standard decorator, under `experimentalDecorators`, and as a call whose result is the class to use. */
export type ValidDecorator = <C extends abstract new (...args: never) => object>(type: C, context?: unknown) => C;

/** On a wrapper, the wrapper itself. Inherited, it names the outermost one. */
const WRAPPER: unique symbol = Symbol.for("validated-descriptors.wrapper");

type Wrapped = Class & { [WRAPPER]?: Class };

/** Tools that walk a prototype must not give it a state for every instance to inherit. */
const isPrototype = (self: object): boolean => Object.hasOwn(self, "constructor");

/** Gives an object its state at the first touch of a checked attribute. */
function prepare(self: object): [Instance, ClassInfo] {
  const classInfo = classInfoOf(self.constructor as Class);
  if (!isInstance(self)) {
    const run = startRun(classInfo.name, classInfo.self);
    commit(run, () => {
      const state = readDefaults(classInfo, run);
      if (run.issues.length > 0) return;
      install(self, classInfo, state);
      storeElsewhere(self as Instance, classInfo, run);
    });
  }
  return [self as Instance, classInfo];
}

const accessorOf = (classInfo: ClassInfo, field: Field): PropertyDescriptor =>
  classInfo.accessors[classInfo.fields.indexOf(field)]!;

function addPrototypeAccessor(type: Class, name: string): void {
  const find = (self: object): PropertyDescriptor => {
    const [, classInfo] = prepare(self);
    return accessorOf(classInfo, classInfo.byName.get(name)!);
  };
  Object.defineProperty(type.prototype, name, {
    get(this: object): unknown {
      return isPrototype(this) ? undefined : find(this).get!.call(this);
    },
    set(this: object, value: unknown) {
      find(this).set!.call(this, value);
    },
  });
}

/** Replaces what class fields have defined with accessors, and checks their values as one write. */
function finish(self: object): void {
  if (!Object.isExtensible(self)) {
    throw misuse(`${nameOf(self.constructor as Class)} cannot be checked: its constructor seals or freezes the object`);
  }
  const [instance, classInfo] = prepare(self);
  const writes: Write[] = [];
  for (const field of classInfo.fields) {
    if (!field.late) continue;
    const own = Object.getOwnPropertyDescriptor(instance, field.name);
    if (own?.value !== undefined) writes.push([field, own.value]);
    Object.defineProperty(instance, field.name, accessorOf(classInfo, field));
  }
  if (writes.length > 0) write(instance, classInfo, writes);
}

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
  return Wrapper;
}

function toJSON(this: object): unknown {
  return printsItself(this) ? this : toJson(prepare(this)[0], toJSON);
}

function inspectSelf(this: object, depth: number | null, options: object, inspect?: Inspect): unknown {
  return printsItself(this) ? this : print(prepare(this)[0], depth, options, inspect);
}

/** An Error, a Map or an array has more to show than its properties, which only a secret outweighs. */
const printsItself = (self: object): boolean =>
  isPrototype(self) || (!isData(self) && !holdsSecret(classInfoOf(self.constructor as Class).self));

/** Makes `console.log` and `JSON.stringify` show values and mask secrets, unless the class has its own way. */
function addPrinters(prototype: object): void {
  for (const [key, value] of [
    ["toJSON", toJSON],
    [INSPECT, inspectSelf],
  ] as const) {
    if (!(key in prototype)) Object.defineProperty(prototype, key, { value, writable: true, configurable: true });
  }
}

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
    addPrototypeAccessor(type, name);
  }
  const own: unknown = Object.getOwnPropertyDescriptor(type, name)?.value;
  const other = below ?? (isDescriptor(own) ? own : undefined);
  const both = other ? (descriptor as Descriptor).and(other as Descriptor) : descriptor;
  // Decorators are applied from the bottom up; fields and checks keep the order in which they are read.
  fields.delete(name);
  decorated.set(type, new Map([[name, both], ...fields]));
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
    // A static initialiser may have used the class before its decorators ran.
    for (const each of [inner, type]) if (classInfos.delete(each)) classInfoOf(each);
    return (wrapped ? type : wrap(type)) as unknown as typeof given;
  };
}
