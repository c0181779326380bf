import { within } from "../core/check/context";
import { caught, refuse } from "../core/check/issues";
import { define } from "../core/descriptor/define";
import type { Descriptor } from "../core/descriptor/descriptor";
import { demand } from "../core/errors";
import type { Context, Field, Instance } from "../core/model";
import { STATE } from "../core/shared";
import type { With } from "../core/types";

type Stored<Value> = Descriptor<Value, Value, With<"defaulted">>;

/**
 * A field whose value lives wherever `getter` and `setter` keep it. What the setter throws refuses the write. Input may
 * leave the field out.
 */
export const GenericDescriptor: {
  <Self, Value>(getter: (instance: Self) => Value, setter: (instance: Self, value: Value) => void): Stored<Value>;
  new <Self, Value>(getter: (instance: Self) => Value, setter: (instance: Self, value: Value) => void): Stored<Value>;
} = /* @__PURE__ */ define(
  "GenericDescriptor",
  (get: (instance: object) => unknown, set: (instance: object, value: unknown) => void) => {
    for (const each of [get, set])
      demand(typeof each === "function", "GenericDescriptor", "a getter and a setter", each);
    function store(instance: Instance, field: Field, value: unknown, context: Context, verb: string): void {
      instance[STATE][field.slot] = undefined;
      try {
        set(instance, value);
      } catch (error) {
        refuse(within(context, field.name), "threw", `could not be ${verb} (${caught(context, error)})`, value);
      }
    }
    return { test: () => true, storage: { get: (instance) => get(instance), set: store } };
  },
);
