import { checkField } from "../core/check/check";
import { inMode } from "../core/check/context";
import { enter, INSTANCE_WORK } from "../core/check/data-limits";
import { issueCount } from "../core/check/issues";
import { assertInvariantIsMethod } from "../core/instance/mistakes";
import { checkRules } from "../core/instance/rules";
import { infoOfInstance, valueOf } from "../core/instance/state";
import type { Context, Field, Instance } from "../core/model";
import { REFUSED } from "../core/shared";

/** Checks the values that an instance holds today. The context's mode must be `recheck`. */
export function recheck(instance: Instance, outer: Context): unknown {
  const classInfo = infoOfInstance(instance);
  assertInvariantIsMethod(instance);
  if (!enter(outer, instance, INSTANCE_WORK + classInfo.fields.length)) return REFUSED;
  const context = outer.mode.siblings ? inMode(outer, { siblings: undefined }) : outer;
  const before = issueCount(context);
  const values = new Map(
    classInfo.fields.map((field) => [field, checkField(field, valueOf(instance, field), context)]),
  );
  const read = (field: Field): unknown => values.get(field);
  checkRules({ classInfo, read, instance: issueCount(context) === before ? instance : undefined }, context);
  return issueCount(context) > before ? REFUSED : instance;
}
