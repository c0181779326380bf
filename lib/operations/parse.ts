// From unknown data to an instance.
import { compileAccepts } from "../core/compile";
import { build } from "../core/construct";
import { MAX_ISSUES, type Issue } from "../core/errors";
import { classArgument } from "../core/layout";
import type { Layout, Run } from "../core/model";
import { ignoresUnknown, type ParseOptions } from "../core/options";
import { attempt, commit, startDryRun, startRun } from "../core/run";
import { REFUSED } from "../core/shared";
import type { Input, Parsed, ValidatedClass } from "../core/types";

/** The outcome of `safeParse`. `truncated` says that there were more than 100 issues. */
export type ParseResult<T> = { success: true; data: T } | { success: false; issues: Issue[]; truncated?: true };

export function startParse(layout: Layout, options: ParseOptions | undefined): Run {
  const run = startRun(layout.name, layout.self);
  run.ignoreUnknown = ignoresUnknown(options) === true;
  return run;
}

/** Makes an instance from unknown data, or throws a ValidationError with every issue. */
export function parse<C extends ValidatedClass>(type: C, data: unknown, options?: ParseOptions): Parsed<C> {
  const layout = classArgument("parse", type);
  const run = startParse(layout, options);
  return commit(run, () => build(layout, data, run)) as Parsed<C>;
}

/** Like `parse`, but returns the issues instead of throwing them. */
export function safeParse<C extends ValidatedClass>(
  type: C,
  data: unknown,
  options?: ParseOptions,
): ParseResult<Parsed<C>> {
  const layout = classArgument("safeParse", type);
  const run = startParse(layout, options);
  const instance = attempt(run, () => build(layout, data, run));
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

function isGenerally(layout: Layout, data: unknown, ignoreUnknown: boolean): boolean {
  const run = startDryRun(layout.self);
  run.ignoreUnknown = ignoreUnknown;
  return attempt(run, () => build(layout, data, run)) !== REFUSED;
}

/** Whether `parse` would accept the data. It calls no constructor where it can help it, and leaves no directory. */
export function is<C extends ValidatedClass>(type: C, data: unknown, options?: ParseOptions): data is Input<C> {
  const layout = classArgument("is", type);
  const ignoreUnknown = ignoresUnknown(options) === true;
  const mode = ignoreUnknown ? 1 : 0;
  const accepts = (layout.accepts[mode] ??= compileAccepts(layout, ignoreUnknown) ?? undecided);
  return accepts(data) ?? isGenerally(layout, data, ignoreUnknown);
}

const undecided = (): undefined => undefined;
