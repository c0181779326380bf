// The generated setter of a field. For `static workers = Int()`, with c0 as the test of `Int`:
//
//   function (value) {
//     const state = this[STATE];
//     try { accepted = state.guard === undefined && value !== undefined && c0(value) } catch {}
//     if (accepted) state.v0 = value; else writeFully(this, field, value);
//   }
//
// It is short enough for the engine to inline wherever the field is written.
import { isPure, isRequired } from "../descriptor/structure";
import { synchronous } from "../errors";
import { extensions } from "../extensions";
import { infoOfInstance } from "../instance/state";
import { write } from "../instance/write";
import type { ClassInfo, Field, Instance, Rule } from "../model";
import { STATE } from "../shared";
import { condition, generate, MAX_FIELDS, type Refer } from "./generate";

/** Whether generated code can ask a class's rules: none reports for itself, or reads a value that is kept elsewhere. */
export const hasQuickRules = ({ rules, fields }: ClassInfo): boolean =>
  fields.length <= MAX_FIELDS &&
  rules.every((rule) => !rule.run && !rule.fields.some(({ descriptor }) => descriptor.modifiers.storage));

/** Makes a function for "the rule holds", once for each rule. `call` writes the expression that asks it. */
export function compileAsk(rule: Rule, call: (refer: Refer) => string = () => "instance.invariant()"): Rule["holds"] {
  const required = rule.fields.filter(({ descriptor }) => isRequired(descriptor));
  return (rule.holds ??= generate(
    (refer) => `return (instance, state) => {
      let answer = true;
      state.asking = true;
      try {
        answer = ${required.map(({ slot }) => `state.${slot} !== undefined && `).join("")}${call(refer)};
        answer && ${refer(synchronous)}(answer)
      } catch {}
      state.asking = false;
      return !answer }`,
  ));
}

/** Being shared, this keeps the engine from inlining a full setter into the short one, which would then be too long. */
function writeFully(instance: Instance, field: Field, value: unknown): void {
  if (field.fullSetter === undefined) extensions.addFullSetter?.(infoOfInstance(instance), field);
  if (field.fullSetter) field.fullSetter(instance, value);
  else write(instance, [[field, value]]);
}

/** An expression for the field's setter. */
export function setterCode(classInfo: ClassInfo, field: Field, refer: Refer): string {
  const { descriptor, slot } = field;
  const rule = classInfo.rules.find(({ fields }) => fields.includes(field));
  // `invariant()` comes last, so if it comes first it is the only rule.
  const short = isPure(descriptor) && !descriptor.modifiers.readonly && !rule?.check && hasQuickRules(classInfo);
  const otherwise = `${refer(writeFully)}(this, ${refer(field)}, value)`;
  if (!short) {
    extensions.addFullSetter?.(classInfo, field);
    return `function (value) { ${field.fullSetter ? `${refer(field.fullSetter)}(this, value)` : otherwise} }`;
  }
  const storing = rule
    ? `if (accepted && !state.asking) {
        const previous = state.${slot};
        state.${slot} = value;
        if (${refer(compileAsk(rule))}(this, state)) return;
        state.${slot} = previous }`
    : `if (accepted) state.${slot} = value; else`;
  return `function (value) {
    const state = this[${refer(STATE)}];
    let answer, accepted;
    try { accepted = state.guard === undefined && value !== undefined && ${condition(descriptor, "value", refer)} } catch {}
    ${storing} ${otherwise} }`;
}
