// A run collects the issues and the effects of one attempt, so that it can be reported and undone as a whole.
import { holdsSecret } from "../descriptor/structure";
import { isMisuse, MAX_ISSUES, ValidationError, type Issue, type IssueCode } from "../errors";
import type { AnyDescriptor, Effect, Run } from "../model";
import { REFUSED } from "../shared";
import { oneLine, SECRET, show, showPath } from "../text/show";

export function startRun(root: string, scope?: AnyDescriptor): Run {
  return {
    root,
    path: [],
    issues: [],
    effects: [],
    // One more than is reported, to know that some were cut.
    stopAt: MAX_ISSUES + 1,
    aborted: false,
    thrown: undefined,
    reason: undefined,
    dry: false,
    recheck: false,
    ignoreUnknown: false,
    scope,
    secret: false,
    message: undefined,
    holder: undefined,
    memo: undefined,
    work: 0,
    fresh: 0,
    seen: undefined,
  };
}

/** A run that stops at the first issue and keeps nothing. */
export function startDryRun(scope: AnyDescriptor): Run {
  const run = startRun("", scope);
  run.dry = true;
  run.stopAt = 1;
  return run;
}

export const stopped = (run: Run): boolean => run.aborted || run.issues.length >= run.stopAt;

export const isHidden = (run: Run): boolean => run.secret || (run.scope !== undefined && holdsSecret(run.scope));

/** Adds an issue at the current path. `text` follows the field's name in the message. */
export function report(run: Run, code: IssueCode, rule: string, text = ` ${rule}`, shown?: string): Issue {
  const path = run.path.slice();
  const issue = { path, code, message: (showPath(run.root, path) || "Value") + text, rule };
  run.issues.push(issue);
  run.reason = { path, rule, shown };
  return issue;
}

/** Adds an issue about a value, in the words of `.message()` if there are any. */
export function refuse(run: Run, code: IssueCode, rule: string, value: unknown): typeof REFUSED {
  const shown = value !== undefined && value !== null && isHidden(run) ? SECRET : show(value);
  if (run.message === undefined) report(run, code, rule, ` ${rule}, got ${shown}`, shown);
  else report(run, code, run.message, `: ${oneLine(run.message, Infinity)} (got ${shown})`, shown);
  return REFUSED;
}

/** Keeps a caught error as the cause and returns its text. Near a secret both are withheld: either may quote it. */
export function caught(run: Run, error: unknown): string {
  if (isMisuse(error)) throw error;
  if (isHidden(run)) return "an error that is withheld, as it may quote a secret";
  run.thrown ??= { cause: error };
  const message = (error as Partial<Error> | null | undefined)?.message ?? error;
  return typeof message === "string" ? oneLine(message) : show(message);
}

export function perform(run: Run, effect: Effect): void {
  run.effects.push({ effect, undo: effect() });
}

/** Undoes the effects after the first `keep`, last one first. */
export function undo(run: Run, keep = 0): void {
  while (run.effects.length > keep) run.effects.pop()!.undo();
}

/** Does the work of a run. Its effects stay only if it is real and nothing was refused or thrown. */
export function attempt<T>(run: Run, work: () => T): T {
  let keep = false;
  try {
    const result = work();
    keep = !run.dry && run.issues.length === 0;
    return result;
  } finally {
    if (!keep) undo(run);
  }
}

/** Like `attempt`, but a refusal throws. */
export function commit<T>(run: Run, work: () => T | typeof REFUSED): T {
  const result = attempt(run, work);
  if (run.issues.length > 0) throw new ValidationError(run.issues, run.thrown);
  return result as T;
}
