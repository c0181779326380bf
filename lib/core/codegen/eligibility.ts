// Which classes and fields generated code can serve.
import { isPure, stepsOf } from "../descriptor/structure";
import type { AnyDescriptor, ClassInfo, Field } from "../model";

/** Beyond this, the engine no longer optimises the generated functions. */
export const MAX_FIELDS = 100;

/**
 * The engine overwrites a fraction in place, without allocating, while its slot has only ever held numbers. So a field
 * that takes fractions, and never NaN, keeps NaN for "unset" in a slot of its own behind the usual one.
 */
export function takesFractions({ descriptor }: Field): boolean {
  const kinds = stepsOf(descriptor).map(({ definition }) => definition.name && definition.kind);
  return isPure(descriptor) && kinds.includes("number") && !kinds.includes("integer");
}

/** Whether tests alone decide a descriptor: it is made of pure ones, lists, and classes that are not recursive. */
export function isDecidable(descriptor: AnyDescriptor, classes: Map<ClassInfo, boolean>): boolean {
  const { kind, parts = [], classInfo } = descriptor.definition;
  if (descriptor.modifiers.factory) return false;
  if (isPure(descriptor)) return true;
  if (classInfo) {
    const inner = classInfo();
    if (!classes.has(inner) && classes.size < 30) {
      classes.set(inner, false);
      const simple = !inner.needsInstance && inner.fields.length <= MAX_FIELDS;
      classes.set(inner, simple && inner.fields.every((field) => isDecidable(field.descriptor, classes)));
    }
    return classes.get(inner) === true;
  }
  // A later step sees an earlier one's copy. Only the size of a list is sure to be the same in the original.
  const copied = kind === "all" ? parts.findIndex((part) => !isPure(part)) : parts.length;
  const seesNoCopy = parts
    .slice(copied + 1)
    .every((part) => part.definition.kind === "sized" && parts[copied]!.definition.kind === "list");
  const known = kind === "list" || kind === "all" || kind === "any";
  return known && seesNoCopy && parts.every((part) => isDecidable(part, classes));
}
