import { checkField } from "../check/check";
import type { Context, Field, Instance } from "../model";
import { STATE } from "../shared";
import { withFieldsAbove } from "./initialise";
import { subjectOf } from "./rules";
import type { Write } from "./write";

/** The write that takes a field back to its default, or unsets it if it has none. */
export function reset(instance: Instance, field: Field): Write {
  const { initial, derived } = field.descriptor.modifiers;
  const supply = (outer: Context): unknown => {
    const { classInfo, read } = subjectOf(instance);
    const context = derived ? withFieldsAbove(field, classInfo, read, outer, instance[STATE]) : outer;
    return initial && context && checkField(field, undefined, context);
  };
  return [field, undefined, supply];
}
