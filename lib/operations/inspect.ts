// Questions about an instance or a class.
import { attempt } from "../core/check/attempt";
import { startOnClass } from "../core/check/context";
import { classArgument, classInfoOf, wholeInstanceArgument } from "../core/class/class-info";
import { lineage } from "../core/class/lineage";
import { declarationsOf } from "../core/class/scan";
import { MAX_ISSUES, type Issue } from "../core/errors";
import type { Class } from "../core/model";
import type { FieldName } from "../core/types";
import { recheck } from "./recheck";

/** What is wrong with an instance today: required fields that are unset, a path that has gone, a broken invariant. */
export function validate(target: object): Issue[] {
  const [instance, classInfo] = wholeInstanceArgument("validate", target);
  const context = startOnClass(classInfo, { recheck: true, inspect: recheck });
  attempt(context, () => recheck(instance, context));
  return context.collector.issues.slice(0, MAX_ISSUES);
}

function isDecorated(type: unknown): type is Class {
  return typeof type === "function" && lineage(type as Class).some((each) => declarationsOf(each).addFields);
}

/** The descriptors of a class by field name, in order, inherited ones first. */
export function fields<C extends abstract new (...args: never) => object>(type: C): Pick<C, FieldName<C>> {
  const classInfo = isDecorated(type) ? classInfoOf(type) : classArgument("fields", type);
  return Object.fromEntries(classInfo.fields.map(({ name, descriptor }) => [name, descriptor])) as Pick<
    C,
    FieldName<C>
  >;
}
