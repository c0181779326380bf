// The generated setter of a field. For `static workers = Int()`, with c0 as the test of `Int`:
//
//   function (value) {
//     try { accepted = state.guard === undefined && value !== undefined && c0(value) } catch {}
//     if (accepted) state.v0 = value; else writeFully(this, field, value);
//   }
//
// It is short enough for the engine to inline wherever the field is written. If anything objects, the general routine
// finds the same objection and reports it.
import { activity, IN_RULE, NO_SCOPE } from "../activity";
import { isRequired, stepsOf } from "../check/structure";
import { synchronous } from "../errors";
import { writesPlainly } from "../instance/accessors";
import { endQuickRule } from "../instance/rules";
import { infoOfInstance, watcherOf } from "../instance/state";
import { write } from "../instance/write";
import type { ClassInfo, Field, Instance, Rule } from "../model";
import { STATE } from "../shared";
import type { Data } from "../values";
import { condition, type Refer } from "./generate";

/** An expression for the class's own `invariant`. The engine knows from an instance's shape whether it has another. */
export const invariantCode = ({ type }: ClassInfo, refer: Refer): string => refer((type.prototype as Data).invariant);

/** An expression for "a shortcut may be taken". */
export const isOpenCode = (classInfo: ClassInfo, refer: Refer): string =>
  `${refer(activity)}.scope === ${NO_SCOPE} && this.invariant === ${invariantCode(classInfo, refer)}`;

/** Statements that run a rule, and set `accepted` to whether it holds. `call` is the expression that runs it. */
export function ruleCode({ fields }: Rule, call: string, refer: Refer): string {
  const complete = fields.flatMap(({ descriptor, slot }) =>
    isRequired(descriptor) ? `state.${slot} !== undefined && ` : [],
  );
  return `${refer(activity)}.scope = ${IN_RULE};
    try { answer = ${complete.join("")}${call}; answer && ${refer(synchronous)}(answer) } catch { answer = true }
    accepted = ${refer(endQuickRule)}() && !answer;`;
}

/** Being shared, this keeps the engine from inlining a full setter into the short one, which would then be too long. */
function writeFully(instance: Instance, field: Field, value: unknown): void {
  if (field.fullSetter === undefined)
    field.fullSetter = watcherOf(instance)?.compileSetter(infoOfInstance(instance), field);
  if (field.fullSetter) field.fullSetter.call(instance, value);
  else write(instance, [[field, value]]);
}

/** An expression for the field's setter. */
export function setterCode(classInfo: ClassInfo, field: Field, refer: Refer): string {
  const { descriptor, slot, rules } = field;
  const otherwise = `${refer(writeFully)}(this, ${refer(field)}, value)`;
  if (!writesPlainly(classInfo, field) || rules.some(({ check }) => check)) {
    const steps = stepsOf(descriptor).map(({ definition }) => definition);
    field.fullSetter = [classInfo.watcher, ...steps].find((each) => each?.compileSetter)?.compileSetter!(
      classInfo,
      field,
    );
    return field.fullSetter ? refer(field.fullSetter) : `function (value) { ${otherwise} }`;
  }
  // The only rule that is left is `invariant()`.
  const storing = rules[0]
    ? `const previous = state.${slot}; state.${slot} = value; ${ruleCode(rules[0], "this.invariant()", refer)}
      if (!accepted) state.${slot} = previous`
    : `state.${slot} = value`;
  return `function (value) {
    const state = this[${refer(STATE)}];
    let answer, accepted;
    try { accepted = state.guard === undefined && ${isOpenCode(classInfo, refer)} &&
      value !== undefined && ${condition(descriptor, "value", refer)} } catch {}
    if (accepted) { ${storing} }
    if (!accepted) ${otherwise} }`;
}
