// The generated setter of a field. For `static workers = Int()`, with c0 as the test of `Int`:
//
//   function (value) {
//     const state = this[STATE];
//     try { accepted = state.guard === undefined && value !== undefined && c0(value) } catch {}
//     if (accepted) state.v0 = value; else otherwise.call(this, value);
//   }
//
// It is short enough for the engine to inline wherever the field is written.
import { isPure, isRequired } from "../descriptor/structure";
import { synchronous } from "../errors";
import { extensions } from "../extensions";
import type { ClassInfo, Field, Rule, Setter } from "../model";
import { STATE } from "../shared";
import { condition, MAX_FIELDS, type Refer } from "./generate";

/** Whether generated code can ask a class's rules: none reports for itself, or reads a value that is kept elsewhere. */
export const hasQuickRules = ({ rules, fields }: ClassInfo): boolean =>
  fields.length <= MAX_FIELDS &&
  rules.every((rule) => !rule.run && !rule.fields.some(({ descriptor }) => descriptor.modifiers.storage));

/** A function of `instance` and `state` for "the rule holds". `call` asks it. */
export function askCode({ fields }: Rule, call: string, refer: Refer): string {
  const required = fields.filter(({ descriptor }) => isRequired(descriptor));
  return `(instance, state) => {
    let answer = true;
    state.asking = true;
    try { answer = ${required.map(({ slot }) => `state.${slot} !== undefined && `).join("")}${call}; answer && ${refer(synchronous)}(answer) } catch {}
    state.asking = false;
    return !answer }`;
}

/** An expression for the field's setter. `general` is the one that serves any class. */
export function setterCode(classInfo: ClassInfo, field: Field, general: Setter, refer: Refer): string {
  const { descriptor, slot } = field;
  const [rule] = classInfo.rules.filter(({ fields }) => fields.includes(field));
  const findFull = (): Setter | undefined => extensions.compileSetter?.(classInfo, field);
  // `invariant()` comes last, so if it comes first it is the only rule.
  const short = isPure(descriptor) && !descriptor.modifiers.readonly && !rule?.check && hasQuickRules(classInfo);
  if (!short) return refer(findFull() ?? general);
  const storing = rule
    ? `if (accepted && !state.asking) {
        const previous = state.${slot};
        state.${slot} = value;
        if ((${askCode(rule, "instance.invariant()", refer)})(this, state)) return;
        state.${slot} = previous }`
    : `if (accepted) state.${slot} = value; else`;
  return `((full) => function (value) {
    const state = this[${refer(STATE)}];
    let answer, accepted;
    try { accepted = state.guard === undefined && value !== undefined && ${condition(descriptor, "value", refer)} } catch {}
    ${storing} (state.guard && (full ??= ${refer(findFull)}()) || ${refer(general)}).call(this, value) })()`;
}
