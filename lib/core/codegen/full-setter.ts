// The generated setter for a field with a conversion or a `rule`, and for an instance with observers or parents:
//
//   function (value) {
//     try { accepted = watcher.isQuick(guard) && c0(value); stored = convert(value) } catch {}
//     if (accepted) {
//       state.v0 = stored;
//       …run the rules…
//       if (accepted && watcher.completeQuickly(guard, field, previous, stored)) return;
//       state.v0 = previous;
//     }
//     writeAgain(this, field, value, threw, stored);
//   }
import { startOnClass } from "../check/context";
import { isPure, stepsOf } from "../check/structure";
import { hasQuickRules } from "../instance/rules";
import { infoOfInstance } from "../instance/state";
import { write } from "../instance/write";
import type { AnyDescriptor, ClassInfo, Field, Guard, Instance, Rule, Setter } from "../model";
import { STATE } from "../shared";
import { condition, generate, MAX_FIELDS, type Refer } from "./generate";
import { isOpenCode, ruleCode } from "./setter";

// The engine inlines a setter only while it is short, so what a guard needs is kept out of it.
const isQuickFor = (guard: Guard): boolean | undefined => guard.watcher?.isQuick(guard);

const expire = (guard: Guard, field: Field): void => guard.watch!.snapshot?.expire(field);

function completeFor(guard: Guard, field: Field, previous: unknown, value: unknown): boolean {
  expire(guard, field);
  return guard.watcher!.completeQuickly(guard, field, previous, value);
}

/** The general routine, for a write whose conversion has been made already: it gave `result`, or `threw` it. */
function writeAgain(instance: Instance, field: Field, value: unknown, threw?: boolean, result?: unknown): void {
  const replay = (): unknown => {
    if (threw) throw result;
    return result;
  };
  write(
    instance,
    [[field, value]],
    startOnClass(infoOfInstance(instance), threw === undefined ? {} : { convert: replay }),
  );
}

/** Statements that run some rules for as long as `accepted` stays true. */
function rulesCode(rules: readonly Rule[], refer: Refer): string {
  const codes = rules.map((rule) => {
    // A name that is no word is a constant, and so a computed key.
    const values = rule.fields.map(({ name, slot }) => `${refer(name).replace(/^c.*/, "[$&]")}: state.${slot}`);
    const call = rule.check ? `${refer(rule.check)}({ ${values.join()} })` : "this.invariant()";
    return `if (accepted) { ${ruleCode(rule, call, refer)} }`;
  });
  return codes.join("");
}

const canCompile = (classInfo: ClassInfo): boolean => classInfo.fields.length <= MAX_FIELDS && hasQuickRules(classInfo);

/** Makes the test of whether the `rule`s that read a field hold, for a write somewhere inside that field. */
export function compileRules(classInfo: ClassInfo, field: Field): ((instance: Instance) => boolean) | undefined {
  if (!canCompile(classInfo)) return undefined;
  const rules = field.rules.filter(({ check }) => check);
  return generate(
    (refer) => `return (instance) => {
      const state = instance[${refer(STATE)}];
      let answer, accepted = true;
      ${rulesCode(rules, refer)}
      return accepted }`,
  );
}

/** A setter for a field of tests and at most one conversion, or null for any other. */
export function compileSetter(classInfo: ClassInfo, field: Field): Setter | null {
  const { descriptor, slot, rules } = field;
  const steps = stepsOf(descriptor);
  const [conversion, ...others] = steps.filter((step) => !isPure(step));
  const { convert, test, run } = conversion?.definition ?? {};
  const { readonly, identifier, secret, storage } = descriptor.modifiers;
  const unusual = conversion && (!convert || run || secret || others.length > 0);
  if (readonly || identifier || unusual || storage || !canCompile(classInfo)) return null;

  const setter = generate<Setter>((refer) => {
    const passes = (tests: readonly AnyDescriptor[], variable: string): string =>
      [`${variable} !== undefined`, ...tests.map((step) => condition(step, variable, refer))].join(" && ");
    const index = steps.indexOf(conversion!);
    const ownTest = test ? [{ definition: { test }, modifiers: {} }] : [];
    const converting = `value !== null && ${passes([...steps.slice(0, index), ...ownTest], "value")};
      if (accepted) {
        accepted = false;
        try { stored = ${refer(convert)}(value); threw = false } catch (error) { stored = error; threw = true }
        accepted = !threw && ${passes(steps.slice(index + 1), "stored")} }`;
    const [checks, invariants] = [rules.filter(({ check }) => check), rules.filter(({ check }) => !check)];
    // An object may hold instances that need linking to their parents, which is work for the general routine.
    const isWatched = checks.length > 0 ? "true" : "guard !== undefined";
    return `return function (value) {
      const state = this[${refer(STATE)}], guard = state.guard, previous = state.${slot};
      let answer, accepted, threw, stored = value;
      try {
        accepted = ${isOpenCode(classInfo, refer)} && (guard === undefined || ${refer(isQuickFor)}(guard)) &&
          ${conversion ? converting : passes([descriptor], "value")}
      } catch {}
      if (accepted && !(${isWatched} && (typeof stored === "object" || typeof previous === "object"))) {
        const changed = (previous !== stored && stored === stored) || !Object.is(previous, stored);
        state.${slot} = stored;
        ${rules.length > 0 ? `if (guard !== undefined) ${refer(expire)}(guard, ${refer(field)});` : ""}
        ${checks.length > 0 ? `if (changed) { ${rulesCode(checks, refer)} }` : ""}
        ${rulesCode(invariants, refer)}
        if (accepted && (guard === undefined || !changed || ${refer(completeFor)}(guard, ${refer(field)}, previous, stored))) return;
        state.${slot} = previous;
      }
      ${refer(writeAgain)}(this, ${refer(field)}, value, threw, stored) }`;
  });
  return setter ?? null;
}
