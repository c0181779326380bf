// The generated setter for a field with a conversion or a rule, and for an instance with observers or holders:
//
//   (instance, value) => {
//     try { accepted = isOpen(guard) && c0(value); stored = convert(value) } catch {}
//     if (accepted) {
//       state.v0 = stored;
//       if (rulesHold(instance, state) && settle(guard, field, previous, stored)) return;
//       state.v0 = previous;
//     }
//     writeAgain(instance, field, value, threw, stored);
//   }
//
// If anything objects, the general routine finds the same objection and reports it.
import { startOnClass } from "../check/context";
import { isPure, isRequired, stepsOf } from "../check/structure";
import { synchronous } from "../errors";
import { extensions } from "../extensions";
import { infoOfInstance } from "../instance/state";
import { write } from "../instance/write";
import type { AnyDescriptor, ClassInfo, Field, Guard, Instance, Rule, Setter } from "../model";
import { STATE } from "../shared";
import { condition, generate, MAX_FIELDS, type Refer } from "./generate";

const isOpen = (guard: Guard): boolean => !guard.frozen && !guard.copying && !(guard.node && extensions.trees!.batch);

/** Whether an instance's holders accept a change. If so, its observers are told. */
function settle({ node, observers }: Guard, field: Field, previous: unknown, value: unknown): boolean {
  if (node) return extensions.trees!.settle(node, field, previous, value);
  observers?.tellOne(field, previous, value);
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

const rulesReading = ({ rules }: ClassInfo, field: Field): Rule[] =>
  rules.filter(({ check, fields }) => check && fields.includes(field));

/** Whether generated code can ask a class's rules: none reports for itself, or reads a value that is kept elsewhere. */
const hasQuickRules = ({ rules, fields }: ClassInfo): boolean =>
  fields.length <= MAX_FIELDS &&
  rules.every((rule) => !rule.run && !rule.fields.some(({ descriptor }) => descriptor.modifiers.storage));

/** Makes a function for "the rule holds", once for each rule. */
function compileRule(rule: Rule): Rule["holds"] {
  const { check, fields } = rule;
  return (rule.holds ??= generate((refer) => {
    const complete = fields.flatMap(({ descriptor, slot }) =>
      isRequired(descriptor) ? `state.${slot} !== undefined && ` : [],
    );
    // A name that is no word is a constant, and so a computed key.
    const values = fields.map(({ name, slot }) => `${refer(name).replace(/^c.*/, "[$&]")}: state.${slot}`);
    return `return (instance, state) => {
      let answer = true;
      state.asking = true;
      try {
        answer = ${complete.join("")}${check ? `${refer(check)}({ ${values.join()} })` : "instance.invariant()"};
        answer && ${refer(synchronous)}(answer)
      } catch {}
      state.asking = false;
      return !answer }`;
  }));
}

/** An expression for "these rules hold", of the variables `instance` and `state`. */
const holdCode = (rules: readonly Rule[], refer: Refer): string =>
  rules.map((rule) => `${refer(compileRule(rule))}(instance, state)`).join(" && ") || "true";

/** Makes the test of whether the `rule`s that read a field hold, for a write somewhere inside that field. */
export function compileRules(classInfo: ClassInfo, field: Field): ((instance: Instance) => boolean) | undefined {
  if (!hasQuickRules(classInfo)) return undefined;
  return generate(
    (refer) => `return (instance) => {
      const state = instance[${refer(STATE)}];
      return !state.asking && ${holdCode(rulesReading(classInfo, field), refer)} }`,
  );
}

/** A setter for a field of tests and at most one conversion, or `undefined` for any other. */
function compileSetter(classInfo: ClassInfo, field: Field): Setter | undefined {
  const { rules } = classInfo;
  const { descriptor, slot } = field;
  const steps = stepsOf(descriptor);
  const [conversion, ...others] = steps.filter((step) => !isPure(step));
  const { convert, test, run } = conversion?.definition ?? {};
  const { readonly, secret } = descriptor.modifiers;
  const unusual = conversion && (!convert || run || secret || others.length > 0);
  if (readonly || unusual || !hasQuickRules(classInfo)) return undefined;

  return generate((refer) => {
    const passes = (tests: readonly AnyDescriptor[], variable: string): string =>
      [`${variable} !== undefined`, ...tests.map((step) => condition(step, variable, refer))].join(" && ");
    const index = steps.indexOf(conversion!);
    const ownTest = test ? [{ definition: { test }, modifiers: {} }] : [];
    const converting = `value !== null && ${passes([...steps.slice(0, index), ...ownTest], "value")};
      if (accepted) {
        accepted = false;
        try { stored = ${refer(convert)}(value); threw = false } catch (error) { stored = error; threw = true }
        accepted = !threw && ${passes(steps.slice(index + 1), "stored")} }`;
    // An object may hold instances that need linking to their holders, which is work for the general routine.
    const links = rulesReading(classInfo, field).length > 0 ? "true" : "guard?.node !== undefined";
    const invariants = rules.filter(({ check }) => !check);
    return `return (instance, value) => {
      const state = instance[${refer(STATE)}], guard = state.guard, previous = state.${slot};
      let answer, accepted, threw, stored = value;
      try {
        accepted = (guard === undefined || ${refer(isOpen)}(guard)) && ${rules.length > 0 ? "!state.asking && " : ""}
          ${conversion ? converting : passes([descriptor], "value")}
      } catch {}
      if (accepted && !(${links} && (typeof stored === "object" || typeof previous === "object"))) {
        const changed = (previous !== stored && stored === stored) || !Object.is(previous, stored);
        state.${slot} = stored;
        if ((!changed || ${holdCode(rulesReading(classInfo, field), refer)}) && ${holdCode(invariants, refer)} &&
          (guard === undefined || !changed || ${refer(settle)}(guard, ${refer(field)}, previous, stored))) return;
        state.${slot} = previous;
      }
      ${refer(writeAgain)}(instance, ${refer(field)}, value, threw, stored) }`;
  });
}

/** For the functions and descriptors whose writes the short setter does not serve. */
export function enableFullSetters(): void {
  extensions.addFullSetter ??= (classInfo, field) => {
    field.fullSetter = compileSetter(classInfo, field) ?? null;
  };
}
