// The accessors and the reader that serve any class. compile.ts makes faster ones that fall back on these.
import { checkField } from "./check";
import { reportUnknownKeys } from "./construct";
import type { Field, Instance, Layout, State, Wiring } from "./model";
import { valueOf } from "./state";
import { write } from "./write";

/** Non-configurable, so that an instance field of the same name fails loudly where it would replace the check. */
export const accessor = (get: () => unknown, set: (value: unknown) => void): PropertyDescriptor => ({
  get,
  set,
  enumerable: true,
  configurable: false,
});

function generalAccessor(layout: Layout, field: Field): PropertyDescriptor {
  return accessor(
    function (this: Instance) {
      return valueOf(this, field);
    },
    function (this: Instance, value) {
      write(this, layout, [[field, value]]);
    },
  );
}

export function generalWiring(layout: Layout): Wiring {
  const blank = (): State => ({ guard: undefined });
  return {
    accessors: layout.fields.map((field) => generalAccessor(layout, field)),
    blank,
    accept: () => false,
    read(data, run) {
      const state = blank();
      for (const field of layout.fields) {
        const given = Object.prototype.propertyIsEnumerable.call(data, field.name);
        state[field.slot] = checkField(field, given ? data[field.name] : undefined, run);
      }
      reportUnknownKeys(layout, data, run);
      return state;
    },
  };
}
