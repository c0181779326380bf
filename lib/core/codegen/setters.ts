// Generated setters. For `static workers = Int()`, with c0 as the test of `Int` and c1 as the general routine:
//
//   function (value) {
//     const state = this[STATE];
//     try { accepted = state.guard === undefined && value !== undefined && c0(value) } catch {}
//     if (accepted) state.v0 = value; else fullSetter.call(this, value);
//   }
//
// The full setter tests, converts, stores, and asks the rules, the holders and the observers. If any of them objects,
// it puts the previous value back and calls c1, which finds the same objection and reports it.
import { startOnClass } from "../check/context";
import { writesPlainly } from "../class/accessors";
import { isPure, isRequired, stepsOf } from "../descriptor/structure";
import { synchronous } from "../errors";
import { infoOfInstance, trees } from "../instance/state";
import { concerning, write } from "../instance/write";
import type { AnyDescriptor, ClassInfo, Field, Guard, Instance, Rule } from "../model";
import { STATE } from "../shared";
import { condition, type Refer } from "./generate";

const isOpen = (guard: Guard): boolean => !guard.frozen && !guard.copying && !(guard.node && trees.batch);

/** Whether an instance's holders accept a change. If so, its observers are told. */
function settle({ node, observers }: Guard, field: Field, previous: unknown, value: unknown): boolean {
  if (node) return trees.support!.settle(node, field, previous, value);
  observers?.tell([{ field, previous, value }]);
  return true;
}

/** The general routine, for a write whose conversion has been made already: it gave `result`, or `threw` it. */
function writeAgain(instance: Instance, field: Field, value: unknown, threw?: boolean, result?: unknown): void {
  const replay = (): unknown => {
    if (threw) throw result;
    return result;
  };
  write(instance, [[field, value]], startOnClass(infoOfInstance(instance), threw === undefined ? {} : { replay }));
}

/** An expression for "this rule is broken". */
function brokenCode({ fields, check }: Rule, refer: Refer): string {
  const required = fields.filter(({ descriptor }) => isRequired(descriptor));
  const values = fields.map(({ name, slot }) => `${refer(name).replace(/^c.*/, "[$&]")}: state.${slot}`);
  return `${required.map(({ slot }) => `state.${slot} !== undefined && `).join("")}
    (answer = ${check ? `${refer(check)}({${values.join()}})` : "instance.invariant()"}) && ${refer(synchronous)}(answer)`;
}

/** A function of the instance and its state for "these rules hold". */
export function rulesHoldCode(rules: readonly Rule[], refer: Refer): string {
  if (rules.length === 0) return "() => true";
  return `(instance, state) => {
    let answer, holds = false;
    state.asking = true;
    try { holds = !(${rules.map((rule) => brokenCode(rule, refer)).join(" || ")}) } catch {}
    state.asking = false;
    return holds }`;
}

/** A setter for a field of tests and at most one conversion, or `undefined` for any other. */
function fullSetterCode({ rules }: ClassInfo, field: Field, refer: Refer): string | undefined {
  const { descriptor, slot } = field;
  const steps = stepsOf(descriptor);
  const [conversion, ...others] = steps.filter((step) => !isPure(step));
  const { convert, test, run } = conversion?.definition ?? {};
  const { readonly, secret } = descriptor.modifiers;
  if (readonly || (conversion && (!convert || run || secret || others.length > 0))) return undefined;

  const all = (tests: readonly AnyDescriptor[], variable: string): string =>
    [`${variable} !== undefined`, ...tests.map((step) => condition(step, variable, refer))].join(" && ");
  const index = steps.indexOf(conversion!);
  const before = conversion
    ? `value !== null && ${all([...steps.slice(0, index), ...(test ? [{ definition: { test }, modifiers: {} }] : [])], "value")}`
    : all([descriptor], "value");
  const converting = `if (accepted) {
    accepted = false;
    try { stored = ${refer(convert)}(value); threw = false } catch (error) { stored = error; threw = true }
    accepted = !threw && ${all(steps.slice(index + 1), "stored")} }`;
  // An object may hold instances that need linking to their holders, which is work for the general routine.
  const linking = rules.some(({ check }) => check) ? "true" : "guard?.node !== undefined";
  const asks = rules.some(concerning([field]));
  return `function (value) {
    const state = this[${refer(STATE)}], guard = state.guard, previous = state.${slot};
    let answer, accepted, threw, stored = value;
    try {
      accepted = (guard === undefined || ${refer(isOpen)}(guard)) && ${rules.length > 0 ? "!state.asking && " : ""}${before};
      ${conversion ? converting : ""}
    } catch {}
    if (accepted && !(${linking} && (typeof stored === "object" || typeof previous === "object"))) {
      const changed = !Object.is(previous, stored);
      state.${slot} = stored;
      if (${asks ? `(!changed || rulesHold.${slot}(this, state)) && invariantHolds(this, state) && ` : ""}
        (guard === undefined || !changed || ${refer(settle)}(guard, ${refer(field)}, previous, stored))) return;
      state.${slot} = previous;
    }
    ${refer(writeAgain)}(this, ${refer(field)}, value, threw, stored) }`;
}

/** An expression for the field's setter, or `undefined` if the general one is to serve. */
export function setterCode(classInfo: ClassInfo, field: Field, refer: Refer): string | undefined {
  const full = fullSetterCode(classInfo, field, refer);
  if (!full || !writesPlainly(classInfo, field)) return full;
  // Short enough for the engine to inline wherever the field is written.
  return `((fullSetter) => function (value) {
    const state = this[${refer(STATE)}];
    let answer, accepted;
    try { accepted = state.guard === undefined && value !== undefined && ${condition(field.descriptor, "value", refer)} } catch {}
    if (accepted) state.${field.slot} = value; else fullSetter.call(this, value) })(${full})`;
}
