// Adding issues to a context's collector.
import { isMisuse, type Issue, type IssueCode } from "../errors";
import type { Context, FullDefinition } from "../model";
import { REFUSED } from "../shared";
import { oneLine, SECRET, show, showPath } from "../show";
import { pathOf } from "./context";
import { holdsSecret } from "./structure";

export const issueCount = ({ collector }: Context): number => collector.issues.length;

export const stopped = ({ collector }: Context): boolean =>
  collector.budget.exceeded || collector.issues.length >= collector.limit;

export const isHidden = ({ secret, scope }: Context): boolean => secret || holdsSecret(scope);

/** Adds an issue at the context's path. `text` follows the field's name in the message. */
export function report(context: Context, code: IssueCode, rule: string, text = ` ${rule}`, shown?: string): Issue {
  const path = pathOf(context);
  const issue = { path, code, message: (showPath(context.root, path) || "Value") + text, rule };
  context.collector.issues.push(issue);
  context.collector.reason = { path, rule, shown };
  return issue;
}

/** Adds an issue about a value, in the words of `.message()` if there are any. */
export function refuse(
  context: Context,
  code: IssueCode,
  rule: string,
  value: unknown,
  details?: Pick<FullDefinition, "params" | "sentence"> & Pick<Issue, "alternatives">,
): typeof REFUSED {
  const { message, secret, path } = context;
  const shown = value !== undefined && value !== null && isHidden(context) ? SECRET : show(value);
  const text = message === undefined ? ` ${rule}, got ${shown}` : `: ${oneLine(message, Infinity)} (got ${shown})`;
  const issue = report(context, code, message ?? rule, text, shown);
  if (details?.params && !secret) issue.params = details.params;
  if (details?.alternatives) issue.alternatives = details.alternatives;
  if (details?.sentence && message === undefined) issue.message = details.sentence(`${path?.key}`, shown);
  return REFUSED;
}

/** Keeps a caught error as the cause and returns its text. Near a secret both are withheld: either may quote it. */
export function caught(context: Context, error: unknown): string {
  if (isMisuse(error)) throw error;
  if (isHidden(context)) return "an error that is withheld, as it may quote a secret";
  context.collector.thrown ??= { cause: error };
  const message = (error as Partial<Error> | null | undefined)?.message ?? error;
  return typeof message === "string" ? oneLine(message) : show(message);
}
