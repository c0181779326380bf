// A write in three steps: check the values, put them in place, and ask the rules across fields.
import { checkField } from "../check/check";
import { commit, report, startRun } from "../check/context";
import { misuse } from "../errors";
import type { ClassInfo, Field, Instance, Run } from "../model";
import { REFUSED, STATE } from "../shared";
import { checkRules } from "./rules";
import { store, valueOf } from "./state";

/** In place of a value: Python's `del`. */
export const UNSET: unique symbol = Symbol("unset");

export type Write = readonly [field: Field, value: unknown];

function refuseField(field: Field, code: "frozen" | "readonly" | "required", rule: string, run: Run): typeof REFUSED {
  run.path.push(field.name);
  report(run, code, rule);
  run.path.pop();
  return REFUSED;
}

/** Checks a value for a field that already exists. Here `undefined` does not ask for the default; UNSET does. */
export function checkWrite(field: Field, value: unknown, run: Run): unknown {
  const { initial, optional } = field.descriptor.modifiers;
  if (value === UNSET) return initial && checkField(field, undefined, run);
  if (value !== undefined) return checkField(field, value, run);
  return optional ? undefined : refuseField(field, "required", "is required, got undefined", run);
}

function stage(instance: Instance, [field, value]: Write, run: Run): unknown {
  if (instance[STATE].guard?.frozen)
    return refuseField(field, "frozen", "cannot be changed: the object is frozen", run);
  if (field.descriptor.modifiers.readonly && valueOf(instance, field) !== undefined) {
    return refuseField(field, "readonly", "is read-only and already set", run);
  }
  return checkWrite(field, value, run);
}

/** Makes all of the writes or none, and then tells the observers. */
export function write(
  instance: Instance,
  classInfo: ClassInfo,
  writes: readonly Write[],
  run = startRun(classInfo.name, classInfo.self),
): void {
  const { guard } = instance[STATE];
  if (guard?.copying) return;
  if (guard?.askingRules) throw misuse(`${classInfo.name}.invariant() may read fields but not write them`);
  const changes = commit(run, () => {
    const values = writes.map((each) => stage(instance, each, run));
    if (run.issues.length > 0) return REFUSED;
    const previous = writes.map(([field]) => valueOf(instance, field));
    let stored = 0;
    let kept = false;
    try {
      for (const [field] of writes) {
        store(instance, field, values[stored], run);
        if (run.issues.length > 0) return REFUSED;
        stored++;
      }
      checkRules(instance, classInfo, run);
      kept = run.issues.length === 0;
    } finally {
      while (!kept && stored-- > 0) store(instance, writes[stored]![0], previous[stored], run, "restored");
    }
    return writes.map(([{ name }], index) => ({ field: name, previous: previous[index], value: values[index] }));
  });
  instance[STATE].guard?.notify?.(changes.filter(({ previous, value }) => !Object.is(previous, value)));
}
