import { checkField } from "../check/check";
import { judge } from "./rules";
import { enter, INSTANCE_WORK } from "../check/data-limits";
import type { Instance, Layout, Run } from "../model";
import { REFUSED } from "../shared";
import { valueOf } from "./state";

/** Checks the values that an instance holds today. `run.recheck` must be set. */
export function review(instance: Instance, layout: Layout, run: Run): unknown {
  if (!enter(run, instance, INSTANCE_WORK + layout.fields.length)) return REFUSED;
  const { holder, issues } = run;
  const before = issues.length;
  run.holder = undefined;
  for (const field of layout.fields) checkField(field, valueOf(instance, field), run);
  if (issues.length === before) judge(instance, layout, run);
  run.holder = holder;
  return issues.length > before ? REFUSED : instance;
}
