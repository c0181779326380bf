// From unknown data to an instance.
import { attempt, commit, startDryRun, startRun } from "../core/check/context";
import { ignoresUnknown, type ParseOptions } from "../core/check/parse-options";
import { classArgument } from "../core/class/class-info";
import { compileVerdict } from "../core/codegen/compile";
import { MAX_ISSUES, type Issue } from "../core/errors";
import { build } from "../core/instance/construct";
import type { ClassInfo, Run, Verdict } from "../core/model";
import { REFUSED } from "../core/shared";
import type { Input, Parsed, ValidatedClass } from "../core/types";

/** The outcome of `safeParse`. `truncated` says that there were more than 100 issues. */
export type ParseResult<T> = { success: true; data: T } | { success: false; issues: Issue[]; truncated?: true };

export function startParse(classInfo: ClassInfo, options: ParseOptions | undefined): Run {
  const run = startRun(classInfo.name, classInfo.self);
  run.ignoreUnknown = ignoresUnknown(options) === true;
  return run;
}

function buildOrThrow(classInfo: ClassInfo, data: unknown, run: Run): unknown {
  return commit(run, () => build(classInfo, data, run));
}

/** Makes an instance from unknown data, or throws a ValidationError with every issue. */
export function parse<C extends ValidatedClass>(type: C, data: unknown, options?: ParseOptions): Parsed<C> {
  const classInfo = classArgument("parse", type);
  // Where nothing can come between, `new` does the same at less cost.
  const direct = options === undefined && data !== undefined && classInfo.vetted && !classInfo.hasConstructor;
  return (
    direct ? new classInfo.type(data as object) : buildOrThrow(classInfo, data, startParse(classInfo, options))
  ) as Parsed<C>;
}

/** Like `parse`, but returns the issues instead of throwing them. */
export function safeParse<C extends ValidatedClass>(
  type: C,
  data: unknown,
  options?: ParseOptions,
): ParseResult<Parsed<C>> {
  const classInfo = classArgument("safeParse", type);
  const run = startParse(classInfo, options);
  const instance = attempt(run, () => build(classInfo, data, run));
  const { issues } = run;
  if (issues.length === 0) return { success: true, data: instance as Parsed<C> };
  if (issues.length <= MAX_ISSUES) return { success: false, issues };
  return { success: false, issues: issues.slice(0, MAX_ISSUES), truncated: true };
}

/** `parse`, with the input checked by the compiler as well. */
export function create<C extends ValidatedClass>(type: C, values: Input<C>): Parsed<C> {
  classArgument("create", type);
  return parse(type, values);
}

function isGenerally(type: unknown, data: unknown, ignoreUnknown: boolean): boolean {
  const classInfo = classArgument("is", type);
  const run = startDryRun(classInfo.self);
  run.ignoreUnknown = ignoreUnknown;
  return attempt(run, () => build(classInfo, data, run)) !== REFUSED;
}

/** The generated `is` of each class, for either treatment of unknown keys. */
const rejecting = new WeakMap<object, Verdict>();
const ignoring = new WeakMap<object, Verdict>();

function makeVerdict(type: object, ignoreUnknown: boolean): Verdict {
  const verdict = compileVerdict(classArgument("is", type), ignoreUnknown) ?? (() => undefined);
  (ignoreUnknown ? ignoring : rejecting).set(type, verdict);
  return verdict;
}

/** Whether `parse` would accept the data. It calls no constructor where it can help it, and leaves no directory. */
export function is<C extends ValidatedClass>(type: C, data: Input<C>, options?: ParseOptions): boolean;
/** Whether `parse` would accept the data, which is narrowed if so. */
export function is<C extends ValidatedClass>(type: C, data: unknown, options?: ParseOptions): data is Input<C>;
export function is(type: ValidatedClass, data: unknown, options?: ParseOptions): boolean {
  const ignoreUnknown = options !== undefined && ignoresUnknown(options) === true;
  const verdict = (ignoreUnknown ? ignoring : rejecting).get(type) ?? makeVerdict(type, ignoreUnknown);
  return verdict(data) ?? isGenerally(type, data, ignoreUnknown);
}
