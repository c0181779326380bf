// The generated `is` of a class, nested classes and lists included. For `static workers = Int()`, with c0 as its test:
//
//   (data) => {
//     try {
//       let v0 = data["workers"];
//       if (!(v0 !== undefined && c0(v0))) return false;
//       for (const key in data) switch (key) { case "workers": required++; break; default: return false }
//       return required === 1;
//     } catch { return generally(data) }
//   }
import { activity } from "../../core/activity";
import { FREE_WORK, INSTANCE_WORK } from "../../core/check/data-limits";
import { isCombination, isCurrent, isPure, isRequired, partsOf } from "../../core/check/structure";
import {
  condition,
  defaultCode,
  fieldCondition,
  generate,
  loadCode,
  MAX_FIELDS,
  type Refer,
  type SpecialPart,
} from "../../core/codegen/generate";
import type { AnyDescriptor, ClassInfo, Field } from "../../core/model";
import { isPlain } from "../../core/values";
import { patternShortcut } from "./simple-patterns";

export type Verdict = (data: unknown) => boolean;

/** Leaves the generated code for the general routine. */
const GIVE_UP = "throw undefined;";

const MAX_CLASSES = 30;

/** Whether tests alone decide a descriptor: it is made of pure ones, lists, and classes that are not recursive. */
function isDecidable(descriptor: AnyDescriptor, classes: Map<ClassInfo, boolean>): boolean {
  const { kind, parts, classInfo } = descriptor.definition;
  if (descriptor.modifiers.factory) return false;
  if (isPure(descriptor)) return true;
  if (classInfo) {
    const inner = classInfo();
    if (!classes.has(inner) && classes.size < MAX_CLASSES) {
      classes.set(inner, false);
      const simple = !inner.needsInstance && inner.fields.length <= MAX_FIELDS;
      classes.set(inner, simple && inner.fields.every((field) => isDecidable(field.descriptor, classes)));
    }
    return classes.get(inner) === true;
  }
  if (!parts || !(kind === "list" || isCombination(descriptor))) return false;
  if (kind === "list" && partsOf(descriptor).some(({ definition }) => definition.classInfo?.().identifier))
    return false;
  // A later step sees an earlier one's copy. Only the size of a list is sure to be the same in the original.
  const copied = kind === "all" ? parts.findIndex((part) => !isPure(part)) : parts.length;
  const seesNoCopy = parts
    .slice(copied + 1)
    .every(
      (part) =>
        isPure(part) &&
        part.definition.kind === "sized" &&
        !!part.definition.name &&
        parts[copied]!.definition.kind === "list",
    );
  return seesNoCopy && parts.every((part) => isDecidable(part, classes));
}

/**
 * Statements that return whether `data` has good values for the fields. The required ones come before the loop over
 * the keys, which costs more than they do: if one is bad, it matters not whether it is the object's own.
 */
function fieldsCode(fields: readonly Field[], refer: Refer, ignoreUnknown: boolean, special: SpecialPart): string {
  const required = fields.filter(({ descriptor }) => isRequired(descriptor));
  const others = fields.filter((field) => !required.includes(field));
  const test = (field: Field): string =>
    `${defaultCode(field.descriptor, field.slot, refer)} if (!${fieldCondition(field, refer, special)}) return false;`;
  const counted =
    required.length > 0 ? `${required.map(({ name }) => `case ${refer(name)}:`).join(" ")} required++; break;` : "";
  return `${required.map((field) => `{ let answer, ${field.slot} = data[${refer(field.name)}]; ${test(field)} }`).join("")}
    let required = 0;
    ${loadCode(others, refer, ignoreUnknown ? counted : `${counted} default: return false`)}
    ${others.map(test).join("")}
    return required === ${required.length}`;
}

/**
 * Tells whether some classes still have the fields that the code was made for. Counting statics would take half as long
 * as a check, so it is spared while no descriptor is made and no other operation runs, once the present job has ended:
 * until then a class's body may still be running.
 */
function freshnessOf(classes: readonly ClassInfo[]): { edition: number; recount(): boolean } {
  let isBodyOver = false;
  void Promise.resolve().then(() => (isBodyOver = true));
  return {
    edition: -1,
    recount() {
      if (!isBodyOver) activity.edition++;
      if (!classes.every(isCurrent)) return false;
      if (isBodyOver) this.edition = activity.edition;
      return true;
    },
  };
}

/** Makes `is` for one class. What it cannot judge, it passes to `generally`. */
export function compileVerdict(classInfo: ClassInfo, ignoreUnknown: boolean, generally: Verdict): Verdict | undefined {
  const classes = new Map<ClassInfo, boolean>();
  if (!isDecidable(classInfo.self, classes)) return undefined;
  const freshness = freshnessOf([...classes.keys()]);
  return generate((refer) => {
    let countsWork = false;
    const functions = new Map<string, string>();

    function listBody({ definition }: AnyDescriptor, ignore: boolean): string {
      const item = definition.parts![0]!;
      countsWork = true;
      return `if (!${refer(definition.test)}(data)) return false;
        if ((work += data.length * ${isPure(item) ? 1 : INSTANCE_WORK}) > ${FREE_WORK}) ${GIVE_UP}
        for (let index = 0, answer; index < data.length; index++) {
          let item = data[index]; ${defaultCode(item, "item", refer)}
          if (!${condition(item, "item", refer, call(ignore))}) return false }
        return true`;
    }
    function classBody(inner: ClassInfo, ignore: boolean): string {
      return `if (data?.constructor !== Object) {
          if (typeof data !== "object" || data === null) return false;
          if (!${refer(isPlain)}(data)) ${GIVE_UP} }
        ${fieldsCode(inner.fields, refer, ignore, call(ignore))}`;
    }
    function call(inherited: boolean): SpecialPart {
      return (part, variable) => {
        const { pattern } = part.definition;
        const shortcut = pattern && patternShortcut(pattern, variable, refer);
        if (isPure(part)) return shortcut && `${shortcut} || ${condition(part, variable, refer)}`;
        const inner = part.definition.classInfo?.();
        const ignore = part.definition.ignoreUnknown ?? inherited;
        const name = `${refer(inner ?? part)}_${ignore}`;
        if (!functions.has(name)) functions.set(name, inner ? classBody(inner, ignore) : listBody(part, ignore));
        return `${name}(${variable})`;
      };
    }

    const root = classBody(classInfo, ignoreUnknown);
    return `let work; ${Array.from(functions, ([name, body]) => `const ${name} = (data) => { ${body} };`).join("")}
      return (data) => { ${countsWork ? "work = 0;" : ""}
        if (${refer(freshness)}.edition !== ${refer(activity)}.edition && !${refer(freshness)}.recount()) return ${refer(generally)}(data);
        try { ${root} } catch { return ${refer(generally)}(data) } }`;
  });
}
