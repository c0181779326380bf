import { extensions } from "../extensions";
import type { ClassInfo, Context, Instance } from "../model";
import { STATE } from "../shared";
import { store } from "./state";

/** Hands the values of `GenericDescriptor` fields to their setters, and links the children that rules read. */
export function connect(instance: Instance, classInfo: ClassInfo, context: Context): void {
  for (const field of classInfo.fields) {
    const value = field.descriptor.modifiers.storage && instance[STATE][field.slot];
    if (value !== undefined) store(instance, field, value, context);
  }
  extensions.trees?.adopt(instance, context);
}
