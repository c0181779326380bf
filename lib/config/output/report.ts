// Makes one error of everything that is wrong in all sources.
import { holdsSecret } from "../../core/descriptor/structure";
import { MAX_ISSUES, ValidationError, type Issue } from "../../core/errors";
import type { ClassInfo } from "../../core/model";
import { oneLine, SECRET, show, showPath, type IssuePath } from "../../core/text/show";
import type { Plan } from "../load-options";
import { pathKey, type Findings, type Location, type Problem } from "../../reading/findings";
import type { Place, SourceError } from "../../reading/tree";
import { excerpt, sourceName } from "./excerpt";
import { unknownKeyIssue, waysToGive } from "./hints";
import type { LeakTest } from "./leaked-secrets";

export interface Evidence extends Findings {
  classInfo: ClassInfo;
  plan: Plan;
  issues: Issue[];
  thrown: { cause: unknown } | undefined;
  errors: SourceError[];
  mayLeak: LeakTest;
}

/** An issue with where it stands, and the stretch of its line that is known to hold no secret, if any is. */
interface Located {
  issue: Issue;
  place?: Place;
  safe?: Pick<Place, "start" | "end"> | "all";
}

const prefixesOf = (path: IssuePath): string[] => path.map((_, index) => pathKey(path.slice(0, path.length - index)));

function fromError({ code, message, detail, place }: SourceError, { classInfo }: Evidence): Located {
  // Nobody can tell which part of a broken file is the secret.
  const open = !holdsSecret(classInfo.self);
  const rule = open && detail ? oneLine(detail) : message;
  return { issue: { path: [], code, message: rule, rule }, place, ...(open && { safe: "all" }) };
}

function fromUnknown(
  path: IssuePath,
  { entry, classInfo }: NonNullable<Problem["unknown"]>,
  evidence: Evidence,
): Located {
  const issue = unknownKeyIssue(evidence.classInfo, path.slice(0, -1), classInfo, entry, evidence.plan);
  return { issue, place: entry.place, ...(issue.path.at(-1) === entry.key && { safe: entry.place }) };
}

/** A scalar is shown with its key. A map is pointed at by its key alone, since its values are not the fault. */
function locate(issue: Issue, { path, node, key, hidden }: Location, evidence: Evidence): Located {
  if (evidence.mayLeak(node, path) && !hidden) {
    // The rule of a function that threw has the error's text in brackets, and that may quote the value.
    const rule = issue.rule.includes("(") ? "is not valid" : issue.rule;
    const message = `${showPath(evidence.classInfo.name, issue.path)} ${rule}, got a value that may hold a secret`;
    evidence.thrown = undefined;
    return { issue: { path: issue.path, code: issue.code, message, rule }, place: node.place };
  }
  if (node.type === "scalar" && node.hint) issue.message += `; ${node.hint}`;
  const keyed = key.origin === node.place.origin && key.start <= node.place.start;
  if (node.type === "map") {
    const inList = typeof path.at(-1) === "number";
    return keyed && !inList ? { issue, place: key, ...(!hidden && { safe: key }) } : { issue, place: node.place };
  }
  const safe = { start: keyed ? key.start : node.place.start, end: node.place.end };
  return { issue, place: node.place, ...(!hidden && { safe }) };
}

function fromProblem(problem: Problem, evidence: Evidence): Located {
  const { path, code, rule, place, location, got, unknown } = problem;
  if (unknown) return fromUnknown(path, unknown, evidence);
  const shown = got === undefined ? "" : `, got ${location?.hidden ? SECRET : show(got)}`;
  const subject = showPath(evidence.classInfo.name, path);
  const custom = problem.message;
  const message =
    custom === undefined ? `${subject} ${rule}${shown}` : `${subject}: ${custom}${shown.replace(/^, (.*)/, " ($1)")}`;
  const issue = { path, code, message, rule: custom ?? rule };
  return location
    ? locate(issue, location, evidence)
    : { issue, place, ...(!path.includes(SECRET) && { safe: place }) };
}

/** The issues that the descriptors found, without those that only follow from a problem in reading. */
function fromRun(evidence: Evidence): Located[] {
  const { issues, problems, errors, plan } = evidence;
  const locations = new Map(evidence.locations.map((location) => [pathKey(location.path), location]));
  const unread = new Set(problems.filter(({ location }) => location).map(({ path }) => pathKey(path)));
  const holders = new Set(problems.flatMap(({ path }) => prefixesOf(path)));
  const brokenSource = errors.some(({ code }) => code !== "unknown_key");
  return issues.flatMap((issue): Located[] => {
    const prefixes = prefixesOf(issue.path);
    if (prefixes.some((key) => unread.has(key))) return [];
    if (issue.code === "alternatives" && holders.has(pathKey(issue.path))) return [];
    if ((issue.code === "required" || issue.code === "invariant") && brokenSource) return [];
    const location = prefixes.map((key) => locations.get(key)).find(Boolean);
    if (issue.code !== "required") return [location ? locate(issue, location, evidence) : { issue }];
    const ways = waysToGive(evidence.classInfo, issue.path, plan);
    const missing = { ...issue, message: issue.message + (ways ?? "") };
    // An item has no name by which to find it, so its place is given.
    return [location && ways === undefined ? { issue: missing, place: location.node.place } : { issue: missing }];
  });
}

export function reportOf(evidence: Evidence): ValidationError {
  const { errors, problems, classInfo } = evidence;
  const found = [
    ...errors.map((error) => fromError(error, evidence)),
    ...problems.slice(0, MAX_ISSUES + 1).map((problem) => fromProblem(problem, evidence)),
    ...fromRun(evidence),
  ];
  const rank = ({ place }: Located): number => place?.origin.rank ?? Number.MAX_SAFE_INTEGER;
  found.sort((a, b) => rank(a) - rank(b) || (a.place?.start ?? 0) - (b.place?.start ?? 0));

  const texts = new Map<Issue, string>();
  for (const { issue, place, safe } of found) {
    if (place) issue.source = sourceName(place);
    const lines = place && safe ? excerpt(place, safe === "all" ? undefined : safe, holdsSecret(classInfo.self)) : "";
    texts.set(issue, `${place ? `${issue.source}: ` : ""}${issue.message}${lines}`);
  }
  return new ValidationError([...texts.keys()], { ...evidence.thrown, format: (issue) => texts.get(issue)! });
}
