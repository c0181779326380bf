// From unknown data to an instance.
import { attempt, commit } from "../core/check/attempt";
import { startOnClass } from "../core/check/context";
import { ignoresUnknown, type ParseOptions } from "../core/check/parse-options";
import { classArgument, classInfos, isValidatedClass } from "../core/class/class-info";
import { MAX_ISSUES, type Issue } from "../core/errors";
import { build } from "../core/instance/build";
import { inspectInstance } from "../core/instance/mistakes";
import type { ClassInfo, Context, Instance, Mode } from "../core/model";
import type { Input, Parsed, ValidatedClass } from "../core/types";
import { isObject } from "../core/values";

/** The outcome of `safeParse`. `truncated` says that there were more than 100 issues. */
export type ParseResult<T> = { success: true; data: T } | { success: false; issues: Issue[]; truncated?: true };

const IGNORING: Mode = { ignoreUnknown: true };

const startParse = (classInfo: ClassInfo, options: ParseOptions | undefined): Context =>
  startOnClass(classInfo, ignoresUnknown(options) ? IGNORING : undefined);

/** Makes an instance from unknown data, or throws a ValidationError with every issue. */
export function parse<C extends ValidatedClass>(type: C, data: unknown, options?: ParseOptions): Parsed<C> {
  // Where nothing can come between, `new` does the same at less cost. It finds out itself if the class has changed.
  const known = classInfos.get(type);
  if (
    options === undefined &&
    known &&
    known.defaultConstructor &&
    known.readQuickly &&
    isValidatedClass(type) &&
    isObject(data) &&
    data.constructor === Object
  ) {
    const made = new known.type(data) as Instance;
    inspectInstance(made);
    return made as Parsed<C>;
  }
  const classInfo = classArgument("parse", type);
  const context = startParse(classInfo, options);
  return commit(context, () => build(classInfo, data, context)) as Parsed<C>;
}

/** Like `parse`, but returns the issues instead of throwing them. */
export function safeParse<C extends ValidatedClass>(
  type: C,
  data: unknown,
  options?: ParseOptions,
): ParseResult<Parsed<C>> {
  const classInfo = classArgument("safeParse", type);
  const context = startParse(classInfo, options);
  const instance = attempt(context, () => build(classInfo, data, context));
  const { issues } = context.collector;
  if (issues.length === 0) return { success: true, data: instance as Parsed<C> };
  if (issues.length <= MAX_ISSUES) return { success: false, issues };
  return { success: false, issues: issues.slice(0, MAX_ISSUES), truncated: true };
}

/** `parse`, with the input checked by the compiler as well. */
export function create<C extends ValidatedClass>(type: C, values: Input<C>): Parsed<C> {
  classArgument("create", type);
  return parse(type, values);
}
