// Generated routines of a class. For `static workers = Int()`, with c0 as the test of `Int`, the reader is:
//
//   read(data, context) {
//     for (const key in data) switch (key) { case "workers": v0 = data["workers"]; break; default: unknown = true }
//     try { accepted = v0 !== undefined && c0(v0) } catch { accepted = false }
//     if (!accepted) v0 = checkField(field, v0, context);
//     if (unknown) reportUnknownKeys(classInfo, data, context);
//     return new State(v0);
//   }
import { activity } from "../activity";
import { checkField } from "../check/check";
import { isPure } from "../check/structure";
import { accessor } from "../instance/accessors";
import { reportUnknownKeys } from "../instance/initialise";
import { assertInvariantIsMethod } from "../instance/mistakes";
import { attach } from "../instance/state";
import type { ClassInfo, Field, Routines } from "../model";
import { STATE } from "../shared";
import { fractionCode } from "./fractions";
import { defaultCode, fieldCondition, generate, loadCode, MAX_FIELDS, type Refer } from "./generate";
import { invariantCode, setterCode } from "./setter";

const slotsOf = (fields: readonly Field[]): string => fields.map(({ slot }) => slot).join();

function stateCode(classInfo: ClassInfo, refer: Refer): string {
  const { fields } = classInfo;
  return `class State {
    constructor(${slotsOf(fields)}) {
      this.guard = undefined; this.owner = ${refer(activity)}.attempt;
      ${fields.map(({ slot }) => `this.${slot} = ${slot};`).join("")} }
    classInfo() { return ${refer(classInfo)} }
    ${fields.map((field) => fractionCode(field)?.members ?? "").join("")} }`;
}

function getterCode(classInfo: ClassInfo, field: Field, refer: Refer): string {
  const state = `this[${refer(STATE)}]`;
  return `function () { if (this.invariant !== ${invariantCode(classInfo, refer)}) ${refer(assertInvariantIsMethod)}(this);
    ${fractionCode(field)?.getter(state) ?? ""} return ${state}.${field.slot} }`;
}

function readCode(classInfo: ClassInfo, refer: Refer): string {
  const { fields } = classInfo;
  const checks = fields.map((field) => {
    const generally = `{ if (!context) return; ${field.slot} = ${refer(checkField)}(${refer(field)}, ${field.slot}, context) }`;
    if (!isPure(field.descriptor)) return generally;
    return `${defaultCode(field.descriptor, field.slot, refer)}
      try { accepted = ${fieldCondition(field, refer)} } catch { accepted = false }
      if (!accepted) ${generally}`;
  });
  // REFUSED in a real state would end the engine's special treatment of the slot, for every instance of the class.
  return `(data, context) => {
    const before = context?.collector.issues.length;
    let accepted, unknown;
    ${loadCode(fields, refer, "default: unknown = true")} ${checks.join("")}
    if (unknown) { if (!context) return; ${refer(reportUnknownKeys)}(${refer(classInfo)}, data, context) }
    return context?.collector.issues.length > before ? { ${slotsOf(fields)} } : new State(${slotsOf(fields)}) }`;
}

/** Makes the routines of one class, where code generation is allowed. */
export function compileRoutines(classInfo: ClassInfo, general: Routines): Routines | undefined {
  const { fields } = classInfo;
  if (fields.length > MAX_FIELDS) return undefined;
  return generate((refer) => {
    const accessors = fields.map((field, index) => {
      if (field.descriptor.modifiers.storage) return refer(general.accessors[index]);
      return `${refer(accessor)}(${getterCode(classInfo, field, refer)}, ${setterCode(classInfo, field, refer)})`;
    });
    const definitions = fields.map(({ name, slot, late }) =>
      late ? "" : `Object.defineProperty(instance, ${refer(name)}, ${slot});`,
    );
    const derives = fields.some(({ descriptor }) => descriptor.modifiers.derived);
    const testsAlone = !classInfo.needsInstance && fields.every(({ descriptor }) => isPure(descriptor));
    return `${stateCode(classInfo, refer)}
      const accessors = [${accessors.join()}], [${slotsOf(fields)}] = accessors;
      const read = ${derives ? refer(general.read) : readCode(classInfo, refer)};
      return {
        accessors, emptyState: () => new State, read, readQuickly: ${testsAlone ? "read" : "undefined"},
        install(instance, state) { ${refer(attach)}(instance, state); ${definitions.join("")} } }`;
  });
}
