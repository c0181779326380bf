// The generated setter of a field. For `static workers = Int()`, with c0 as the test of `Int`:
//
//   function (value) {
//     const state = this[STATE];
//     try { accepted = state.guard === undefined && value !== undefined && c0(value) } catch {}
//     if (accepted) state.v0 = value; else writeFully(this, field, value);
//   }
//
// It is short enough for the engine to inline wherever the field is written.
import { extensions } from "../extensions";
import { writesPlainly } from "../instance/accessors";
import { infoOfInstance } from "../instance/state";
import { write } from "../instance/write";
import type { ClassInfo, Field, Instance } from "../model";
import { STATE } from "../shared";
import { condition, type Refer } from "./generate";

/** Being shared, this keeps the engine from inlining a full setter into the short one, which would then be too long. */
function writeFully(instance: Instance, field: Field, value: unknown): void {
  if (field.fullSetter === undefined) extensions.addFullSetter?.(infoOfInstance(instance), field);
  if (field.fullSetter) field.fullSetter(instance, value);
  else write(instance, [[field, value]]);
}

/** An expression for the field's setter. */
export function setterCode(classInfo: ClassInfo, field: Field, refer: Refer): string {
  const { descriptor, slot } = field;
  const otherwise = `${refer(writeFully)}(this, ${refer(field)}, value)`;
  if (!writesPlainly(classInfo, field)) {
    extensions.addFullSetter?.(classInfo, field);
    return `function (value) { ${field.fullSetter ? `${refer(field.fullSetter)}(this, value)` : otherwise} }`;
  }
  return `function (value) {
    const state = this[${refer(STATE)}];
    let answer, accepted;
    try { accepted = state.guard === undefined && value !== undefined && ${condition(descriptor, "value", refer)} } catch {}
    if (accepted) state.${slot} = value; else ${otherwise} }`;
}
