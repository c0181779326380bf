import { brand, singleton } from "./shared";
import { show, type IssuePath } from "./show";
import { isJsonScalar } from "./values";

/** The kind of an issue. Codes are stable; the wording of messages is not. */
export type IssueCode =
  | "type"
  | "range"
  | "length"
  | "pattern"
  | "choice"
  | "predicate"
  | "path"
  | "required"
  | "unknown_key"
  | "alternatives"
  | "threw"
  | "invariant"
  | "readonly"
  | "frozen"
  | "limit"
  | "syntax"
  | "file"
  | "duplicate"
  | "reference"
  | "ambiguous"
  | "deprecated"
  | "no_effect"
  | "custom";

/** One thing that is wrong, as plain data. */
export interface Issue {
  /** Where it is: field names, keys and indices. Empty for the object as a whole. */
  path: IssuePath;
  code: IssueCode;
  /** The whole line: class, field, rule and value. */
  message: string;
  /** The rule alone, such as "must be an integer", for showing beside a form field. */
  rule: string;
  /** The rule's arguments as JSON data, such as `{ minimum: 1, maximum: 16 }`. A secret's issue has none. */
  params?: Readonly<Record<string, unknown>>;
  /** For an unknown key, the nearest field. */
  suggestion?: string;
  /** For a failed `.or()`, what each alternative wanted. */
  alternatives?: string[];
  /** For loaded configuration, `file:line:column`, the variable or the flag. */
  source?: string;
}

/** A rule's argument in a form that JSON holds: a number, string, boolean or null as it is, and anything else as text. */
export const asParam = (value: unknown): unknown =>
  typeof value === "bigint" ? `${value}` : isJsonScalar(value) ? value : show(value);

/** The most issues that one error reports. */
export const MAX_ISSUES = 100;

/** Thrown when a value is refused. Nothing has changed when it is. */
export class ValidationError extends Error {
  static {
    brand(this, "ValidationError");
    this.prototype.name = "ValidationError";
  }

  /** What is wrong: the first 100 issues. */
  readonly issues: readonly Issue[];

  /** `options.format` gives the text for one issue, which is otherwise its message. */
  constructor(issues: readonly Issue[], options?: { cause?: unknown; format?: (issue: Issue) => string }) {
    const kept = issues.slice(0, MAX_ISSUES);
    const lines = kept.map((issue) => options?.format?.(issue) ?? issue.message);
    if (issues.length > MAX_ISSUES) lines.push(`… and more issues; only the first ${MAX_ISSUES} are reported`);
    super(lines.join("\n"), options);
    this.issues = kept;
  }
}

const misuses = singleton("misuses", new WeakSet<object>());

/** A TypeError for a mistake in the program. Unlike what user functions throw, it never becomes an issue. */
export function misuse(message: string): TypeError {
  const error = new TypeError(message);
  misuses.add(error);
  return error;
}

export const isMisuse = (error: unknown): boolean => misuses.has(error as object);

/** Throws unless an argument is as wanted. */
export function demand(holds: boolean, who: string, wanted: string, given: unknown): asserts holds {
  if (!holds) throw misuse(`${who} takes ${wanted}, got ${show(given)}`);
}

/** `demand` for an argument that may be a secret: the message says only what kind of value it is. */
export function demandKind(holds: boolean, who: string, wanted: string, given: unknown): asserts holds {
  if (holds) return;
  // `show` gives away no more of an object than its keys.
  const kind = Array.isArray(given)
    ? "an array"
    : given && typeof given !== "object"
      ? `a ${typeof given}`
      : show(given);
  throw misuse(`${who} takes ${wanted}, got ${kind}`);
}

/** Passes on what a user's function returned, unless it is a Promise, which would count as true. */
export function synchronous<T>(result: T | PromiseLike<T>, who = "A check"): T {
  const promise = result as Partial<PromiseLike<T>> | null | undefined;
  if (typeof promise?.then !== "function") return result as T;
  // The TypeError reports the mistake; an unhandled rejection on top of it would end the process.
  promise.then(undefined, () => {});
  throw misuse(`${who} returned a Promise, but must be synchronous`);
}
