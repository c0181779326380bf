// Reads one item of `files` into layers: its parents first, and then each of its sections.
import { realpathSync } from "node:fs";
import { dirname, extname, isAbsolute, join } from "node:path";
import { MAX_ISSUES, type IssueCode } from "../../../core/errors";
import { oneLine, show } from "../../../core/text/show";
import { placeIn, SourceError, type FileOrigin, type MapNode } from "../../../reading/tree";
import { readDotenv } from "../../formats/dotenv";
import { readIni } from "../../formats/ini";
import { readJson } from "../../formats/json";
import { readToml } from "../../formats/toml";
import { readYaml } from "../../formats/yaml";
import type { DialectOptions, Format } from "../../load-options";
import { dialectOf, formatOf, idleOptionsOf, sectionsOf, type FilePlan } from "../../plan";
import type { Scope } from "../../references/references";
import { MAX_PARENTS } from "../../source-limits";
import { normalized, readText } from "./file-text";
import type { Loading } from "../loading";
import { oddIndents } from "../odd-spaces";
import { parentsNamedIn, unfollowedParents, withoutKey, type ParentName } from "./parents";
import { expandHome, systemPath } from "./paths";
import { keysAndValuesOf, sectionOf } from "./sections";
import { claimVariables, type VariableRole } from "../variables";

const NO_FORMAT =
  "the extension is none of .yaml, .yml, .json, .jsonc, .toml, .ini, .cfg, .conf, .cnf, .env; give { path, format }";

/** A file that has been opened. */
interface Opened {
  name: string;
  /** Absent for a source that is not on disk. */
  path: string | undefined;
  text: string;
  /** The directory that it is in. A pipe or a text is in the working directory. */
  here: string;
  format: Format;
  dialect: DialectOptions;
}

/** One file with all its ancestors. */
interface Family {
  file: FilePlan;
  /** The sections that any of them has. */
  found: Set<string>;
  hasContent: boolean;
  parents: number;
}

function open(file: FilePlan, path: string | undefined, loading: Loading): Opened | undefined {
  const { plan } = loading;
  const { name, format } = file;
  const origin = { name, rank: loading.nextRank() };
  if (path !== undefined) loading.paths.add(path);
  const content = path === undefined ? { text: file.text!, isRegular: false } : readText(path, origin, file.optional);
  if (!content) return undefined;
  if (!format) throw new SourceError("file", NO_FORMAT, placeIn(origin));
  // Standard input may be redirected from a regular file, which is still not in /dev.
  const isInDirectory = content.isRegular && !/^\/(?:dev\/(?:stdin$|fd\/)|proc\/\w+\/fd\/)/.test(path!);
  const here = isInDirectory ? dirname(path!) : plan.workingDirectory;
  return { name, path, text: normalized(content.text, origin), here, format, dialect: dialectOf(file, plan, format) };
}

function originOf({ name, text, here, format, dialect }: Opened, loading: Loading): FileOrigin {
  const origin = { name, rank: loading.nextRank(), text, directory: dialect.relativeTo === "cwd" ? undefined : here };
  loading.dialects.set(origin, { format, dialect });
  return origin;
}

/** Opens an item of `files` or `envFiles`, and warns of the options that it was given in vain. */
function openGiven(file: FilePlan, loading: Loading): Opened | undefined {
  const path = file.text === undefined ? systemPath(loading.plan.workingDirectory, expandHome(file.name)) : undefined;
  for (const option of file.format ? idleOptionsOf(file, file.format) : []) {
    const what = option === "interpolation" ? 'interpolation: "extended"' : option;
    const rule = `the option ${what} has no effect on a file of the format ${file.format}`;
    loading.warnings.push({ path: [], code: "no_effect", rule, place: placeIn({ name: file.name, rank: 0 }) });
  }
  return open(file, path, loading);
}

function parse({ format, dialect, here }: Opened, origin: FileOrigin): MapNode | undefined {
  if (format === "ini") return keysAndValuesOf(readIni(origin, dialect, here));
  if (format === "yaml") return keysAndValuesOf(readYaml(origin, dialect));
  return keysAndValuesOf(format === "json" ? readJson(origin) : readToml(origin));
}

/** The syntax of the references that a file has switched on, if it has. */
export function referenceSyntaxOf(format: Format, { interpolation }: DialectOptions): Scope["syntax"] | undefined {
  if (format === "ini") return interpolation === "extended" ? "extended" : undefined;
  return interpolation === true && format !== "env" ? "omegaconf" : undefined;
}

function addParent(
  { path, place }: ParentName,
  child: Opened,
  line: string[],
  family: Family,
  loading: Loading,
  isWhole: boolean,
): void {
  const fail = (code: IssueCode, problem: string, detail?: string): never => {
    throw new SourceError(code, problem, place, detail);
  };
  if (++family.parents > MAX_PARENTS) fail("limit", `the file has more than ${MAX_PARENTS} parents`);
  // Hydra leaves the extension out.
  const written = expandHome(
    formatOf(path) || child.dialect.extends !== "defaults" ? path : path + extname(child.name),
  );
  const name = isAbsolute(written) || child.path === undefined ? written : join(dirname(child.name), written);
  const file = { ...family.file, name, format: formatOf(written) ?? child.format, optional: true };
  const parent =
    open(file, systemPath(child.here, written), loading) ??
    fail("file", `the parent file ${oneLine(name, 1000)} does not exist`);
  const identity = realpathSync(parent.path!);
  if (line.includes(identity))
    fail("file", `the parent file ${oneLine(name, 1000)} extends itself, directly or by way of others`);
  addWithParents(parent, [...line, identity], family, loading, isWhole);
}

/** `line` is the real paths of the file and its descendants. With `mayBeWhole`, a file without the sections is read whole. */
function addWithParents(opened: Opened, line: string[], family: Family, loading: Loading, mayBeWhole = false): void {
  if (opened.format === "env") return addVariables(opened, "file", loading);
  const { format, dialect } = opened;
  const origin = originOf(opened, loading);
  const root = parse(opened, origin);
  if (!root) return;
  family.hasContent = true;
  if (format === "yaml") loading.warnings.push(...oddIndents(root, origin).slice(0, MAX_ISSUES));
  const wanted = sectionsOf(dialect);
  const present = wanted.filter((section) => sectionOf(root, section));
  const sections = present.length === 0 && mayBeWhole ? [] : wanted;
  const inSections = present.flatMap((section) => sectionOf(root, section)!);
  for (const section of present) family.found.add(section);

  const key = dialect.extends;
  if (key === undefined) loading.warnings.push(...unfollowedParents([root, ...inSections], loading.classInfo));
  if (key) {
    const atTop = parentsNamedIn([root], key);
    for (const parent of atTop) addParent(parent, opened, line, family, loading, mayBeWhole);
    // As in ruff, a section may extend a file that has the same keys at its top.
    for (const parent of parentsNamedIn(inSections, key)) {
      if (!atTop.some(({ place }) => place.start === parent.place.start))
        addParent(parent, opened, line, family, loading, true);
    }
  }

  const syntax = referenceSyntaxOf(format, dialect);
  const prepared = (map: MapNode): MapNode =>
    syntax ? (loading.references.defer(map, { syntax, holder: [], sections }) as MapNode) : map;
  const addLayers = (maps: MapNode[]): void => {
    for (const map of maps) loading.layers.push(key ? withoutKey(map, key) : map);
  };
  // The file outranks its parents, although it had to be parsed before them.
  origin.rank = loading.nextRank();
  const document = prepared(root);
  loading.references.documents.push(document);
  if (sections.length === 0) return addLayers([document]);
  for (const [index, section] of present.entries()) {
    // Each section is a source with a rank of its own, and the rank belongs to the origin that its tree is parsed for.
    addLayers(sectionOf(index === 0 ? document : prepared(parse(opened, originOf(opened, loading))!), section)!);
  }
}

function addVariables(opened: Opened, role: VariableRole, loading: Loading): void {
  const origin = originOf(opened, loading);
  const entries = readDotenv(origin, loading.environment, loading.variables, opened.dialect);
  loading.layers.push({ type: "map", place: placeIn(origin), entries: claimVariables(entries, role, loading) });
}

/** Adds the layers of an item of `envFiles`. */
export function addEnvFile(file: FilePlan, loading: Loading): void {
  const opened = openGiven(file, loading);
  if (opened) addVariables(opened, "environment", loading);
}

/** Which of its sections a file has. */
export interface SectionsFound {
  file: FilePlan;
  wanted: readonly string[];
  found: ReadonlySet<string>;
  /** It is neither optional nor empty. */
  isBound: boolean;
}

/** Adds the layers of an item of `files`. */
export function addFile(file: FilePlan, loading: Loading): SectionsFound | undefined {
  const opened = openGiven(file, loading);
  if (!opened) return undefined;
  const family: Family = { file, found: new Set(), hasContent: false, parents: 0 };
  const mayHaveParents = opened.dialect.extends && opened.here === dirname(opened.path ?? "");
  addWithParents(opened, mayHaveParents ? [realpathSync(opened.path!)] : [], family, loading);
  return {
    file,
    wanted: sectionsOf(opened.dialect),
    found: family.found,
    isBound: family.hasContent && !file.optional,
  };
}

/** A file must have one of its sections, and each section must be in some file: a misspelt one would go unnoticed. */
export function missingSections(files: readonly SectionsFound[]): SourceError[] {
  const anywhere = new Set(files.flatMap(({ found }) => [...found]));
  return files.flatMap(({ file, wanted, found, isBound }) => {
    const missing = found.size === 0 ? wanted : wanted.filter((section) => !anywhere.has(section));
    if (!isBound || missing.length === 0) return [];
    for (const section of missing) anywhere.add(section);
    const problem = `the file has no section ${missing.map((section) => show(section)).join(" or ")}`;
    return new SourceError("file", problem, placeIn({ name: file.name, rank: 0 }));
  });
}
