// The checked attributes of a decorated object, while its constructor runs and when it has ended.
import { classInfoOf } from "../core/class/class-info";
import { nameOf } from "../core/class/lineage";
import { misuse } from "../core/errors";
import { completeValues } from "../core/instance/rules";
import { attach, infoOfInstance, isValidated, valueOf } from "../core/instance/state";
import { reset, write, type Write } from "../core/instance/write";
import type { Class, Field, Instance, State } from "../core/model";
import { singleton, STATE } from "../core/shared";

/** Tools that walk a prototype must not give it a state for every instance to inherit. */
export const isPrototype = (self: object): boolean => Object.hasOwn(self, "constructor");

/** The fields of an unfinished object that have been given a value, even if only their default. */
const settled = /* @__PURE__ */ singleton("settledFields", /* @__PURE__ */ new WeakMap<State, Set<string>>());

/** Gives an object a state for its class as that is now. A static instance may be older than the decorators. */
function prepare(self: object): Instance {
  const classInfo = classInfoOf(self.constructor as Class);
  const old = Object.hasOwn(self, STATE) ? (self as Instance)[STATE] : undefined;
  if (old?.classInfo() === classInfo) return self as Instance;
  const state = Object.assign(classInfo.emptyState(), { guard: old?.guard, makeDefaults });
  for (const { name, slot } of old?.classInfo().fields ?? []) state[classInfo.byName.get(name)!.slot] = old![slot];
  settled.set(state, new Set(old && (settled.get(old) ?? old.classInfo().byName.keys())));
  attach(self, state);
  return self as Instance;
}

/** Whether a field's default is still due. Defaults wait, since one that is overridden must have no effect. */
function awaitsDefault(instance: Instance, { name, descriptor, slot }: Field): boolean {
  const state = instance[STATE];
  // An operation in the constructor, such as `update`, may have set it too.
  return !!descriptor.modifiers.initial && settled.get(state)?.has(name) === false && state[slot] === undefined;
}

function writeAndNote(instance: Instance, writes: Write[]): void {
  write(instance, writes);
  for (const [{ name }] of writes) settled.get(instance[STATE])?.add(name);
}

/** Makes the defaults that are still due, for something that reads these fields inside the constructor. */
function makeDefaults(instance: Instance, fields = infoOfInstance(instance).fields): void {
  fields.forEach((field, index) => {
    if (!awaitsDefault(instance, field)) return;
    // A `.defaultFrom()` goes on waiting while a field above it is missing.
    const above = field.descriptor.modifiers.derived ? fields.slice(0, index) : [];
    if (completeValues(above, (each) => valueOf(instance, each))) writeAndNote(instance, [reset(instance, field)]);
  });
}

/** The value of a field, after the defaults that it needs have been made. */
function readWithDefault(instance: Instance, field: Field): unknown {
  if (awaitsDefault(instance, field)) {
    const { fields } = infoOfInstance(instance);
    makeDefaults(instance, field.descriptor.modifiers.derived ? fields.slice(0, fields.indexOf(field) + 1) : [field]);
  }
  return valueOf(instance, field);
}

/** Accessors on the prototype, which serve until the constructor has ended. */
export function addPrototypeAccessor(prototype: object, name: string): void {
  const fieldOf = (instance: Instance): Field => infoOfInstance(instance).byName.get(name)!;
  Object.defineProperty(prototype, name, {
    get(this: object): unknown {
      if (isPrototype(this)) return undefined;
      const instance = prepare(this);
      return readWithDefault(instance, fieldOf(instance));
    },
    set(this: object, value: unknown) {
      const instance = prepare(this);
      writeAndNote(instance, [[fieldOf(instance), value]]);
    },
  });
  // With this, the operations work on `this` inside the constructor.
  if (STATE in prototype || isValidated(prototype)) return;
  Object.defineProperty(prototype, STATE, {
    get(this: object): State | undefined {
      return isPrototype(this) ? undefined : prepare(this)[STATE];
    },
  });
}

/** Replaces what class fields have defined with accessors, and checks their values and the defaults as one write. */
export function finish(self: object): void {
  if (!Object.isExtensible(self)) {
    throw misuse(`${nameOf(self.constructor as Class)} cannot be checked: its constructor seals or freezes the object`);
  }
  const instance = prepare(self);
  const { fields, accessors } = infoOfInstance(instance);
  const writes: Write[] = [];
  const derived: Write[] = [];
  fields.forEach((field, index) => {
    const own = Object.getOwnPropertyDescriptor(instance, field.name);
    if (!field.late || own?.get) return;
    if (own?.value !== undefined) writes.push([field, own.value]);
    else if (awaitsDefault(instance, field)) {
      (field.descriptor.modifiers.derived ? derived : writes).push(reset(instance, field));
    }
    Object.defineProperty(instance, field.name, accessors[index]!);
  });
  settled.delete(instance[STATE]);
  instance[STATE].makeDefaults = undefined;
  if (writes.length > 0) write(instance, writes);
  for (const each of derived) write(instance, [each]);
}
