// Makes one error of everything that is wrong in all sources.
import { redact } from "../../core/check/redact";
import { holdsSecret } from "../../core/check/structure";
import { MAX_ISSUES, ValidationError, type Issue } from "../../core/errors";
import type { ClassInfo } from "../../core/model";
import { oneLine, SECRET, showPath, type IssuePath } from "../../core/show";
import {
  independentIssues,
  issueOf,
  pathKey,
  prefixesOf,
  type Findings,
  type Location,
  type Problem,
} from "../../reading/findings";
import { leavesIn, type Place, type SourceError } from "../../reading/tree";
import { WrongName } from "../hydra/choices";
import type { Plan } from "../plan";
import { comparePlaces, sourceName, viaNames } from "../provenance/places";
import { concealingPath, traceAt, type Trace } from "../provenance/trace";
import { oddSpaceIn } from "../sources/odd-spaces";
import { descriptorAt } from "../spellings";
import { excerpt } from "./excerpt";
import { unknownKeyIssue, waysToGive } from "./hints";

/** All that a failed load has found. */
export interface Evidence extends Findings {
  classInfo: ClassInfo;
  plan: Plan;
  issues: Issue[];
  thrown: { cause: unknown } | undefined;
  errors: SourceError[];
  trace: Trace;
  /** The stretches of the sources that can hold a secret. */
  secretPlaces: Place[];
}

/** An issue with where it stands, and the stretch of its line that is known to hold no secret, if any is. */
interface PlacedIssue {
  issue: Issue;
  place?: Place;
  safe?: Pick<Place, "start" | "end"> | "all";
}

function fromError(error: SourceError, { classInfo }: Evidence): PlacedIssue {
  const { code, message, detail, place } = error;
  const suggestion = error instanceof WrongName ? error.suggestion : undefined;
  // Nobody can tell which part of a broken file is the secret.
  const open = !holdsSecret(classInfo.self);
  const rule = open && detail ? oneLine(detail) : message;
  return {
    issue: { path: [], code, message: rule, rule, ...(suggestion && { suggestion }) },
    place,
    ...(open && { safe: "all" }),
  };
}

function fromUnknown(
  path: IssuePath,
  { entry, classInfo }: NonNullable<Problem["unknown"]>,
  evidence: Evidence,
): PlacedIssue {
  const issue = unknownKeyIssue(evidence.classInfo, path.slice(0, -1), classInfo, entry, evidence.plan);
  return { issue, place: entry.place, ...(issue.path.at(-1) === entry.key && { safe: entry.place }) };
}

function withoutValue({ path, code, rule: whole }: Issue, evidence: Evidence): Issue {
  // The rule of a function that threw has the error's text in brackets, and that may quote the value.
  const rule = whole.includes("(") ? "is not valid" : whole;
  const message = `${showPath(evidence.classInfo.name, path)} ${rule}, got a value that may hold a secret`;
  evidence.thrown = undefined;
  return { path, code, message, rule };
}

/** A scalar is shown with its key. A map is pointed at by its key alone, since its values are not the fault. */
function locate(issue: Issue, { path, node, key, hidden }: Location, evidence: Evidence): PlacedIssue {
  // A `Tagged` shows its tag even if one of its classes has a secret.
  if (traceAt(evidence.trace, path)?.withheld && (!hidden || issue.code === "choice")) {
    return { issue: withoutValue(issue, evidence), place: node.place };
  }
  if (node.type === "scalar" && node.hint) issue.message += `; ${node.hint}`;
  if (node.via?.length) issue.message += `; the value is from ${viaNames(node)}`;
  // Nothing else sets a key apart from its value in YAML, so the two were read as one text.
  const odd = node.type === "scalar" && oddSpaceIn(/[:-]\s/.exec(node.text)?.[0] ?? "");
  if (odd) issue.message += `; it has ${odd} where a plain space belongs`;
  const keyed = key.origin === node.place.origin && key.start <= node.place.start;
  if (node.type === "map") {
    const inList = typeof path.at(-1) === "number";
    return keyed && !inList ? { issue, place: key, ...(!hidden && { safe: key }) } : { issue, place: node.place };
  }
  const safe = { start: keyed ? key.start : node.place.start, end: node.place.end };
  return { issue, place: node.place, ...(!hidden && { safe }) };
}

/** An issue inside a value that came from a secret names that value alone, since the keys are part of it. */
function concealed({ code }: Pick<Issue, "code">, path: IssuePath, evidence: Evidence): PlacedIssue {
  const key = pathKey(path);
  const { node } = evidence.locations.find((each) => each.path.length === path.length && pathKey(each.path) === key)!;
  const rule = "has a part that is not valid";
  const message = `${showPath(evidence.classInfo.name, path)} ${rule}, got a value that may hold a secret`;
  evidence.thrown = undefined;
  return { issue: { path, code, message, rule }, place: node.place };
}

function fromProblem(problem: Problem, evidence: Evidence): PlacedIssue {
  const { path, place, location, unknown } = problem;
  const whole = concealingPath(evidence.trace, path);
  if (whole) return concealed(problem, whole, evidence);
  if (unknown) return fromUnknown(path, unknown, evidence);
  const hidden = location && (location.hidden || traceAt(evidence.trace, location.path)?.withheld);
  const issue = issueOf(evidence.classInfo.name, problem, hidden);
  return location
    ? locate(issue, location, evidence)
    : { issue, place, ...(!path.includes(SECRET) && { safe: place }) };
}

/** The issues that the descriptors found. What is missing may be in a source that is broken. */
function fromRun(evidence: Evidence): PlacedIssue[] {
  const { issues, problems, errors, plan } = evidence;
  const locations = new Map(evidence.locations.map((location) => [pathKey(location.path), location]));
  const brokenSource = errors.some(({ code }) => code !== "unknown_key");
  return independentIssues(issues, problems).flatMap((issue): PlacedIssue[] => {
    if ((issue.code === "required" || issue.code === "invariant") && brokenSource) return [];
    const whole = concealingPath(evidence.trace, issue.path);
    if (whole) return [concealed(issue, whole, evidence)];
    if (issue.code === "invariant") redactFileContents(issue, evidence);
    const prefixes = prefixesOf(issue.path);
    // A default may have been computed from a secret's file, although no field is a secret.
    const isComputed = !locations.has(prefixes[0]!) && descriptorAt(evidence.classInfo, issue.path)?.modifiers.derived;
    if (isComputed && issue.code !== "invariant" && evidence.locations.some(({ node }) => node.secret)) {
      return [{ issue: withoutValue(issue, evidence) }];
    }
    const location = prefixes.map((key) => locations.get(key)).find(Boolean);
    if (issue.code !== "required") return [location ? locate(issue, location, evidence) : { issue }];
    const ways = waysToGive(evidence.classInfo, issue.path, plan);
    const missing = { ...issue, message: issue.message + (ways ?? "") };
    // An item has no name by which to find it, so its place is given.
    return [location && ways === undefined ? { issue: missing, place: location.node.place } : { issue: missing }];
  });
}

/** A rule across fields knows nothing of which values came from secret files, and may quote one. */
function redactFileContents(issue: Issue, { locations, classInfo }: Evidence): void {
  const leaves = locations.filter(({ node }) => node.secret).flatMap(({ node }) => leavesIn(node));
  const texts = leaves.flatMap((leaf) => (leaf.type === "scalar" && leaf.text) || []);
  const rule = texts.length > 0 ? redact(issue.rule, texts) : issue.rule;
  if (rule !== issue.rule) Object.assign(issue, { rule, message: `${showPath(classInfo.name, issue.path)}: ${rule}` });
}

const covers = (outer: Place, inner: Place): boolean =>
  outer.origin === inner.origin && outer.start <= inner.start && inner.start <= outer.end;

/** The lines to show under an issue, if no secret can be among them. */
function excerptFor({ place, safe }: PlacedIssue, { classInfo, secretPlaces }: Evidence): string {
  if (!place || !safe) return "";
  if (safe === "all") return excerpt(place, undefined, false);
  const overlaps = ({ origin, start, end }: Place): boolean =>
    origin.text === place.origin.text && start < safe.end && safe.start < end;
  return secretPlaces.some(overlaps) ? "" : excerpt(place, safe, holdsSecret(classInfo.self));
}

/** One error for everything that is wrong in all sources. */
export function reportOf(evidence: Evidence): ValidationError {
  const { errors, problems } = evidence;
  const found = [
    ...errors.map((error) => fromError(error, evidence)),
    ...problems.slice(0, MAX_ISSUES + 1).map((problem) => fromProblem(problem, evidence)),
    ...fromRun(evidence),
  ];
  found.sort((a, b) => comparePlaces(a.place, b.place));

  const texts = new Map<Issue, string>();
  for (const located of found) {
    const { issue, place } = located;
    if (place) issue.source = sourceName(place);
    // A warning about the very value that is refused is the likely cause.
    const cause = evidence.warnings.find(
      (warning) => warning.code === "ambiguous" && place && covers(warning.place, place),
    );
    if (cause) issue.message += `; ${cause.path.length > 0 ? "it " : ""}${cause.rule}`;
    texts.set(issue, `${place ? `${issue.source}: ` : ""}${issue.message}${excerptFor(located, evidence)}`);
  }
  return new ValidationError([...texts.keys()], { ...evidence.thrown, format: (issue) => texts.get(issue)! });
}
