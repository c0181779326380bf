// Makes one error of everything that is wrong in all sources.
import { MAX_ISSUES, ValidationError, type Issue } from "../core/errors";
import type { Layout, Run } from "../core/model";
import { oneLine, SECRET, show, showPath, type IssuePath } from "../core/show";
import { holdsSecret } from "../core/structure";
import { excerpt, lineAt, sourceName } from "./excerpt";
import { pathKey, type Findings, type Problem, type Sighting, type Suspicion } from "./findings";
import { nearestField } from "./gather";
import { flagName, keyName, variableName } from "./names";
import { formatOf, type Plan } from "./options";
import type { Place, SourceError } from "./tree";

export interface Evidence extends Findings {
  layout: Layout;
  plan: Plan;
  run: Run;
  errors: SourceError[];
  suspect: Suspicion;
}

/** An issue with where it stands, and the stretch of its line that is known to hold no secret, if any is. */
interface Located {
  issue: Issue;
  place?: Place;
  safe?: Pick<Place, "start" | "end"> | "all";
}

const isNamePath = (path: IssuePath): path is string[] => path.every((key) => typeof key === "string");
const prefixesOf = (path: IssuePath): string[] => path.map((_, index) => pathKey(path.slice(0, path.length - index)));

function fromError({ code, message, detail, place }: SourceError, { layout }: Evidence): Located {
  // Nobody can tell which part of a broken file is the secret.
  const open = !holdsSecret(layout.self);
  const rule = open && detail ? oneLine(detail) : message;
  return { issue: { path: [], code, message: rule, rule }, place, ...(open && { safe: "all" }) };
}

function fromUnknown(
  { path, place }: Problem,
  { entry, layout }: NonNullable<Problem["unknown"]>,
  evidence: Evidence,
): Located {
  const holder = path.slice(0, -1);
  const near = nearestField(layout, entry);
  // A variable or a flag spells the whole way to its field, unless it holds a map as text.
  const whole = near && [...holder.map(String), ...near];
  const suggestion =
    near &&
    (entry.form === "flag"
      ? flagName(whole!)
      : entry.form
        ? variableName(whole!, evidence.plan.prefix)
        : spellLike(entry.key, near[0]!));
  const hint = /^(?:--help|-h)$/.test(place.origin.name) ? "; loadOrExit answers it, load does not" : "";
  const fault = entry.form ? `has no such ${entry.form}` : "is not a field";
  const rule = fault + (suggestion ? `; did you mean ${suggestion}?` : hint);
  const message = `${showPath(evidence.layout.name, entry.form ? [] : path)} ${rule}`;
  return { issue: { path, code: "unknown_key", message, rule, ...(suggestion && { suggestion }) }, place, safe: place };
}

/** A field's name in the style of the key that missed it. */
const spellLike = (key: string, name: string): string =>
  /\p{Ll}\p{Lu}/u.test(key) ? name : keyName([name]).replaceAll("_", key.includes("-") ? "-" : "_");

/** A scalar is shown with its key. A map is pointed at by its key alone, since its values are not the fault. */
function locate(issue: Issue, { path, node, key, hidden }: Sighting, evidence: Evidence): Located {
  if (evidence.suspect(node) && !hidden) {
    // The rule of a function that threw has the error's text in brackets, and that may quote the value.
    const rule = issue.rule.includes("(") ? "is not valid" : issue.rule;
    const message = `${showPath(evidence.layout.name, issue.path)} ${rule}, got a value that may hold a secret`;
    evidence.run.thrown = undefined;
    return { issue: { path: issue.path, code: issue.code, message, rule }, place: node.place };
  }
  const keyed = key.origin === node.place.origin && key.start <= node.place.start;
  if (node.type === "map") {
    const inList = typeof path.at(-1) === "number";
    return keyed && !inList ? { issue, place: key, ...(!hidden && { safe: key }) } : { issue, place: node.place };
  }
  const safe = { start: keyed ? key.start : node.place.start, end: node.place.end };
  return { issue, place: node.place, ...(!hidden && { safe }) };
}

function fromProblem(problem: Problem, evidence: Evidence): Located {
  const { path, code, rule, place, sighting, got, unknown } = problem;
  if (unknown) return fromUnknown(problem, unknown, evidence);
  const shown = got === undefined ? "" : `, got ${sighting?.hidden ? SECRET : show(got)}`;
  // Only INI leaves what looks like a comment in a value.
  const commented = place.origin.text !== undefined && !sighting?.hidden && /^\S+\s+[#;]/.test(got ?? "");
  const hint = commented ? "; INI has comments after a value only with { inlineComments: true }" : "";
  const subject = showPath(evidence.layout.name, path);
  const custom = problem.message;
  const message =
    custom === undefined ? `${subject} ${rule}${shown}` : `${subject}: ${custom}${shown.replace(/^, (.*)/, " ($1)")}`;
  const issue = { path, code, message: message + hint, rule: custom ?? rule };
  return sighting
    ? locate(issue, sighting, evidence)
    : { issue, place, ...(!path.includes(SECRET) && { safe: place }) };
}

/** The ways to give a field, among the sources that this program reads. */
function waysToGive(path: IssuePath, { files, section, environment, prefix, argv }: Plan): string {
  if (!isNamePath(path)) return "";
  const only = files.length === 1 ? files[0] : undefined;
  const key =
    only && formatOf(only) === "env" ? variableName(path, prefix) : `${section ? `${section}.` : ""}${keyName(path)}`;
  const ways = [
    files.length > 0 && `${key} in ${only?.path ?? "a file"}`,
    environment && `the variable ${variableName(path, prefix)}`,
    argv && `the flag ${flagName(path)}`,
  ].filter((way) => typeof way === "string");
  return ways.length > 0 ? `; give ${oneLine(ways.join(", ").replace(/, (?=the \w+ \S+$)/, " or "), 1000)}` : "";
}

/** The issues that the descriptors found, without those that only follow from a problem in reading. */
function fromRun(evidence: Evidence): Located[] {
  const { run, problems, errors, plan } = evidence;
  const sightings = new Map(evidence.sightings.map((sighting) => [pathKey(sighting.path), sighting]));
  const unread = new Set(problems.filter(({ sighting }) => sighting).map(({ path }) => pathKey(path)));
  const holders = new Set(problems.flatMap(({ path }) => prefixesOf(path)));
  const brokenSource = errors.some(({ code }) => code !== "unknown_key");
  return run.issues.flatMap((issue): Located[] => {
    const prefixes = prefixesOf(issue.path);
    if (prefixes.some((key) => unread.has(key))) return [];
    if (issue.code === "alternatives" && holders.has(pathKey(issue.path))) return [];
    if ((issue.code === "required" || issue.code === "invariant") && brokenSource) return [];
    const sighting = prefixes.map((key) => sightings.get(key)).find(Boolean);
    if (issue.code !== "required") return [sighting ? locate(issue, sighting, evidence) : { issue }];
    const missing = { ...issue, message: issue.message + waysToGive(issue.path, plan) };
    // An item of a list has no name by which to find it, so its place is given.
    return [sighting && !isNamePath(issue.path) ? { issue: missing, place: sighting.node.place } : { issue: missing }];
  });
}

export function reportOf(evidence: Evidence): ValidationError {
  const { errors, problems, layout, run } = evidence;
  const found = [
    ...errors.map((error) => fromError(error, evidence)),
    ...problems.slice(0, MAX_ISSUES + 1).map((problem) => fromProblem(problem, evidence)),
    ...fromRun(evidence),
  ];
  const rank = ({ place }: Located): number => place?.origin.rank ?? Number.MAX_SAFE_INTEGER;
  found.sort((a, b) => rank(a) - rank(b) || (a.place?.start ?? 0) - (b.place?.start ?? 0));

  // A whole line is shown only where nothing on it can be a secret, as the value of an unknown key may be.
  const lineOf = ({ origin, start }: Place): string => `${origin.rank}:${lineAt(origin, start).line}`;
  const unknownLines = new Set(problems.filter(({ sighting }) => !sighting).map(({ place }) => lineOf(place)));
  const guarded = (place: Place): boolean => holdsSecret(layout.self) || unknownLines.has(lineOf(place));
  const texts = new Map<Issue, string>();
  for (const { issue, place, safe } of found) {
    if (place) issue.source = sourceName(place);
    const lines = place && safe ? excerpt(place, safe !== "all" && guarded(place) ? safe : undefined) : "";
    texts.set(issue, `${place ? `${issue.source}: ` : ""}${issue.message}${lines}`);
  }
  return new ValidationError([...texts.keys()], { ...run.thrown, format: (issue) => texts.get(issue)! });
}
