// What reading the sources has found: where each value stands, and what is wrong before any descriptor checks it.
import type { Issue, IssueCode } from "../core/errors";
import type { ClassInfo } from "../core/model";
import { SECRET, show, showPath, type IssuePath } from "../core/show";
import type { Entry, Node, Place } from "./tree";

/** Where the value of a field or an item stands. */
export interface Location {
  path: IssuePath;
  node: Node;
  /** The key of the innermost field. */
  key: Place;
  /** The value is, or may hold, a secret. */
  hidden: boolean;
  /** What was read there. */
  value?: unknown;
  /** For a field, the entries that the sources give it, weakest first. */
  entries?: Entry[] | undefined;
}

/** Something that is wrong, or worth a warning. */
export interface Problem {
  path: IssuePath;
  code: IssueCode;
  rule: string;
  place: Place;
  /** The problem is with this value. Without one, it is with the key or the file. */
  location?: Location;
  /** The rule is in the words of a user's `fromText`, which may quote the text. */
  mayQuote?: boolean;
  /** The text to quote after "got". */
  got?: string | undefined;
  /** What `.message()` says in place of the rule. */
  message?: string | undefined;
  /** The arguments of the rule, for the issue. */
  params?: Issue["params"];
  /** For an unknown key, what the search for the nearest field needs. Only reported problems pay for it. */
  unknown?: { entry: Entry; classInfo: ClassInfo };
  /** It only tells the alternatives of an `.or()` apart; the descriptor will say it better. */
  tentative?: boolean;
}

/** All that a reading leaves behind besides the data. */
export interface Findings {
  problems: Problem[];
  warnings: Problem[];
  locations: Location[];
}

/** A path as the key of a Map. The name of a top-level field serves as it is, which saves a new string for most values. */
export function pathKey(path: IssuePath): string {
  const [first] = path;
  return path.length === 1 && typeof first === "string" && first[0] !== "[" ? first : JSON.stringify(path);
}

/** The keys of a path and of those that lead to it, longest first. */
export const prefixesOf = (path: IssuePath): string[] =>
  path.map((_, index) => pathKey(path.slice(0, path.length - index)));

/** A problem in the words of an issue, for the class called `root`. With `hidden`, its value may be a secret. */
export function issueOf(root: string, problem: Problem, hidden = problem.location?.hidden): Issue {
  const { path, code, got, message, params } = problem;
  const rule = hidden && problem.mayQuote ? "cannot be read from this text" : problem.rule;
  const subject = showPath(root, path) || "Value";
  const quoted = got === undefined ? undefined : `got ${hidden ? SECRET : show(got)}`;
  const whole =
    message === undefined
      ? `${subject} ${rule}${quoted ? `, ${quoted}` : ""}`
      : `${subject}: ${message}${quoted ? ` (${quoted})` : ""}`;
  return { path, code, message: whole, rule: message ?? rule, ...(params && { params }) };
}

/** The issues that the descriptors found, without those that only follow from a problem in reading. */
export function independentIssues(issues: readonly Issue[], problems: readonly Problem[]): Issue[] {
  const unread = new Set(problems.filter(({ location }) => location).map(({ path }) => pathKey(path)));
  const parents = new Set(problems.flatMap(({ path }) => prefixesOf(path)));
  return issues.filter(({ path, code }) => {
    if (prefixesOf(path).some((key) => unread.has(key))) return false;
    return code !== "alternatives" || !parents.has(pathKey(path));
  });
}
