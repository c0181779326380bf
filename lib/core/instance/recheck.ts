import { checkField } from "../check/check";
import { enter, INSTANCE_WORK } from "../check/data-limits";
import type { ClassInfo, Instance, Run } from "../model";
import { REFUSED } from "../shared";
import { checkRules } from "./rules";
import { valueOf } from "./state";

/** Checks the values that an instance holds today. `run.recheck` must be set. */
export function recheck(instance: Instance, classInfo: ClassInfo, run: Run): unknown {
  if (!enter(run, instance, INSTANCE_WORK + classInfo.fields.length)) return REFUSED;
  const { holder, issues } = run;
  const before = issues.length;
  run.holder = undefined;
  for (const field of classInfo.fields) checkField(field, valueOf(instance, field), run);
  if (issues.length === before) checkRules(instance, classInfo, run);
  run.holder = holder;
  return issues.length > before ? REFUSED : instance;
}
