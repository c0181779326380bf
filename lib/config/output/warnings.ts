// Where a value that is used could have been meant in another way. Each warning names the option that settles it.
import { MAX_ISSUES, type Issue } from "../../core/errors";
import type { ClassInfo } from "../../core/model";
import { showPath } from "../../core/show";
import type { Findings, Location, Problem } from "../../reading/findings";
import type { Scalar } from "../../reading/tree";
import { SUPERVISOR_PLACEHOLDER } from "../formats/ini";
import type { DialectOptions, Format } from "../load-options";
import { sectionsOf } from "../plan";
import { comparePlaces, sourceName } from "../provenance/places";
import { concealingPath, traceAt, type Trace } from "../provenance/trace";
import type { Scope } from "../references/paths";
import type { Loading } from "../sources/loading";

const REFERENCE = /(?<![\\$])\$\{\s*([^\s{}][^{}]{0,300}?)\s*\}/g;

/** `${now:%Y}` or `${APP_ENV:prod}`, and `${DB_HOST}`. */
const RESOLVER = /(?<![\\$])\$\{\s*[A-Za-z_][\w.]*:(?![-=+?])/;
const VARIABLE = /(?<![\\$])\$\{\s*[A-Z_][A-Z\d_]*\s*[:}]/;

/** The variables in a command are for the shell that runs it. */
const SHELL_COMMAND = /^\s*[a-z][\w./-]*\s/;

/** What other tools work out, and no option does here. */
const FOREIGN_SYNTAX: [what: string, pattern: RegExp][] = [
  ["a token of dynaconf", /^@(?:(?:format|jinja|get|int|float|bool|json|merge) |none ?$)|^dynaconf_merge(?:_unique)?$/],
  ["a placeholder of supervisor", SUPERVISOR_PLACEHOLDER],
];

/** Only so many references of one text are looked up. */
const MAX_TRIED = 20;

function hasReference(
  { path }: Location,
  text: string,
  format: Format,
  dialect: DialectOptions,
  loading: Loading,
): boolean {
  if (/(?<![\\$])\$\{\s*(?:oc\.)?env:/.test(text)) return true;
  if (format !== "ini" && (RESOLVER.test(text) || (VARIABLE.test(text) && !SHELL_COMMAND.test(text)))) return true;
  // This is coverage.py's form. A shell command in the file would rather have `${NAME}` or `${NAME:-default}`.
  if (format === "ini" && /(?<!\$)\$\{[A-Z_][A-Z\d_]*-/.test(text)) return true;
  const sections = sectionsOf(dialect);
  const keys = path.slice(0, -1).map(String);
  const holder = [...sections.slice(-1), ...keys];
  const scope: Scope =
    format === "ini"
      ? { syntax: "extended", holder: holder.length > 0 ? [holder.join(".")] : [], sections }
      : { syntax: "omegaconf", holder, sections };
  let tried = 0;
  for (const [, name] of text.matchAll(REFERENCE)) {
    if (loading.references.finds(name!, scope)) return true;
    if (++tried >= MAX_TRIED) break;
  }
  return false;
}

function doubtsAbout(location: Location, scalar: Scalar, loading: Loading): string[] {
  const { text, place } = scalar;
  const read = loading.dialects.get(place.origin);
  if (!read || scalar.part || scalar.via || read.format === "env") return [];
  const { format, dialect } = read;
  const doubts: string[] = [];
  if (dialect.interpolation === undefined) {
    const option = `{ interpolation: ${format === "ini" ? '"extended"' : "true"} }`;
    if (text.includes("${") && hasReference(location, text, format, dialect, loading)) {
      const needs =
        /\$\{(?!oc\.)[\w.]+:/.test(text) && format !== "ini"
          ? " (its resolver needs the option hydra or resolvers)"
          : "";
      doubts.push(
        `has a \${…} that is kept as text; it is resolved with ${option}${needs}, and false says that it is text`,
      );
    }
    const foreign = FOREIGN_SYNTAX.find(([, pattern]) => pattern.test(text));
    if (foreign) doubts.push(`has ${foreign[0]}, which is kept as text; { interpolation: false } says that it is text`);
    if (text === "???" && format === "yaml") {
      doubts.push(`is ???, which is kept as text; it means "not given" with ${option}, and false says that it is text`);
    }
  }
  if (format !== "ini") return doubts;
  if (dialect.inlineComments === undefined && scalar.style === "plain" && /[ \t][#;]/.test(text)) {
    doubts.push(
      'has " #" or " ;" in its value; that starts a comment only with { inlineComments: true }, and false says that it does not',
    );
  }
  const keepsQuotes = typeof location.value === "string" && location.value.endsWith(text.slice(-1));
  if (dialect.literals === undefined && keepsQuotes && /^(?:"[^]*"|'[^]*')$/.test(text)) {
    doubts.push(
      "is in quotes, which are kept; they are taken off with { literals: true }, and false says that they belong",
    );
  }
  return doubts;
}

/** The name inside a reference may be a piece of a password. */
const withoutName = (doubt: string): string =>
  doubt.replace(/(?<=^has )(?:\$\{|%\().*(?=, which)/, (found) => (found[0] === "$" ? "${…}" : "%(…)s"));

/** All warnings of one load, each once, in the order of the sources. */
export function warningsOf(loading: Loading, findings: Findings, trace: Trace): Problem[] {
  const found = [...loading.warnings, ...findings.warnings];
  for (const location of findings.locations) {
    const { node, path, hidden } = location;
    if (node.type !== "scalar") continue;
    const own = node.doubt && (hidden || traceAt(trace, path)?.withheld ? withoutName(node.doubt) : node.doubt);
    for (const rule of doubtsAbout(location, node, loading))
      found.push({ path, code: "ambiguous", rule, place: node.place });
    if (own) found.push({ path, code: "ambiguous", rule: own, place: node.place });
  }
  // A value of [DEFAULT] or behind an alias stands in one place, however many fields read it.
  const distinct = new Map<string, Problem>();
  for (const warning of found) {
    const { origin, start } = warning.place;
    const key = `${origin.name} ${start} ${warning.rule}`;
    if (!distinct.has(key) && !concealingPath(trace, warning.path)) distinct.set(key, warning);
  }
  return [...distinct.values()].sort((a, b) => comparePlaces(a.place, b.place)).slice(0, MAX_ISSUES);
}

/** A warning as `onWarning` receives it. */
export function warningIssue(root: ClassInfo, warning: Problem): Issue {
  const { path, code, rule, place } = warning;
  return {
    path,
    code,
    message: path.length > 0 ? `${showPath(root.name, path)} ${rule}` : rule,
    rule,
    source: sourceName(place),
  };
}
