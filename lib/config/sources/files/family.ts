// Reads the items of `files` into layers: the parents of each first, and then each of its sections.
import { realpathSync } from "node:fs";
import { dirname, extname, isAbsolute, join } from "node:path";
import { MAX_ISSUES } from "../../../core/errors";
import { oneLine, show } from "../../../core/show";
import { placeIn, SourceError, type MapNode } from "../../../reading/tree";
import { iniTree } from "../../formats/ini";
import { DEFAULT, TOP, type IniFile } from "../../formats/ini-syntax";
import { formatOf, sectionsOf, type FilePlan } from "../../plan";
import type { Scope } from "../../references/paths";
import { MAX_PARENTS } from "../../source-limits";
import type { Loading } from "../loading";
import { oddIndents } from "../odd-spaces";
import { openFile, openGiven, originOf, parseFile, variablesLayer, type Opened, type ParsedFile } from "./open";
import {
  hydraPackageOf,
  nestedParents,
  parentsNamedIn,
  unfollowedParents,
  withoutKey,
  type ParentName,
} from "./parents";
import { expandHome, systemPath } from "../../paths";
import { keysAndValuesOf, sectionOf } from "./sections";

/** The syntax of the references that a file has switched on, if it has. */
function referenceSyntaxOf({ format, dialect: { interpolation } }: Opened): Scope["syntax"] | undefined {
  if (format === "ini") return interpolation === "extended" ? "extended" : undefined;
  return interpolation === true ? "omegaconf" : undefined;
}

const hasOnlyDefaults = (ini: IniFile | undefined): boolean =>
  !!ini && [...ini.sections.keys()].every((name) => name === TOP || name === DEFAULT);

/** How a file was reached. */
interface Descent {
  /** The real paths of the file and of those that it is a parent of. */
  line: readonly string[];
  /** It is read whole if it has none of the sections. As in ruff, a section may extend a file that is all settings. */
  mayBeWhole: boolean;
}

/** A file that has been read. Its layers are made once all are, since INI files see each other. */
interface ReadFile {
  /** For INI: its sections, and the names of those that are read. */
  ini?: { file: IniFile; selection: string } | undefined;
  /** `together` has the INI files of which the same sections are read. */
  addLayers: (together: readonly IniFile[]) => void;
}

/** One item of `files`, with all its ancestors. */
class Family {
  /** The sections that are asked for. */
  wanted: readonly string[] = [];
  /** Those of them that any of its files has. */
  readonly found = new Set<string>();
  hasContent = false;
  private parents = 0;

  constructor(
    readonly file: FilePlan,
    private readonly loading: Loading,
    private readonly members: ReadFile[],
  ) {}

  /** Adds all its files to the members, weakest first. */
  read(): this {
    const opened = openGiven(this.file, this.loading);
    if (!opened) return this;
    const { dialect, path, here } = opened;
    this.wanted = sectionsOf(dialect);
    // A pipe or a text has no real path, and nothing can name it as a parent.
    const canBeParent = dialect.extends && path !== undefined && here === dirname(path);
    this.add(opened, { line: canBeParent ? [realpathSync(path)] : [], mayBeWhole: false });
    return this;
  }

  private add(opened: Opened, descent: Descent): void {
    const { loading } = this;
    if (opened.format === "env") {
      const layer = variablesLayer(opened, "file", loading);
      return void this.members.push({ addLayers: () => loading.layers.push(layer) });
    }
    const origin = originOf(opened, loading);
    const parsed = parseFile(opened, origin);
    const { root, ini } = parsed;
    if (!root) return;
    this.hasContent = true;
    if (opened.format === "yaml") loading.warnings.push(...oddIndents(root, origin).slice(0, MAX_ISSUES));
    const present = this.wanted.filter((section) => sectionOf(root, section));
    for (const section of present) this.found.add(section);
    this.addParents(
      opened,
      root,
      present.flatMap((section) => sectionOf(root, section)!),
      descent,
    );
    // The file outranks its parents, although it had to be parsed before them.
    origin.rank = loading.nextRank();
    const isWhole = this.wanted.length === 0 || (present.length === 0 && descent.mayBeWhole);
    // An INI file may give another's section by its [DEFAULT] alone.
    const sections = isWhole ? [] : ini?.sections.has(DEFAULT) ? this.wanted : present;
    // Each section is a source with a rank of its own, and the rank belongs to the origin that a tree is parsed for.
    const copies = [parsed, ...sections.slice(1).map(() => parseFile(opened, originOf(opened, loading)))];
    this.members.push({
      ini: ini && { file: ini, selection: isWhole ? "" : this.wanted.join() },
      addLayers: (together) => this.addLayers(opened, copies, isWhole ? undefined : sections, together),
    });
  }

  private addLayers(
    opened: Opened,
    copies: ParsedFile[],
    sections: readonly string[] | undefined,
    together: readonly IniFile[],
  ): void {
    const { loading } = this;
    const syntax = referenceSyntaxOf(opened);
    const scope = syntax && { syntax, holder: [], sections: sections ? this.wanted : [] };
    const documents = copies.map(({ root, ini }) => {
      const map = ini && together.length > 1 ? keysAndValuesOf(iniTree(ini, together))! : root!;
      return scope ? (loading.references.defer(map, scope) as MapNode) : map;
    });
    loading.references.documents.push(documents[0]!);
    const maps =
      sections?.flatMap((section, index) => {
        const found = sectionOf(documents[index]!, section);
        if (found && hasOnlyDefaults(copies[0]!.ini)) this.found.add(section);
        return found ?? [];
      }) ?? documents;
    const key = opened.dialect.extends;
    if (key) loading.warnings.push(...nestedParents(maps, key, loading.classInfo).slice(0, MAX_ISSUES));
    for (const map of maps) loading.layers.push(key ? withoutKey(map, key) : map);
  }

  private addParents(child: Opened, root: MapNode, sections: MapNode[], descent: Descent): void {
    const { warnings, classInfo } = this.loading;
    const key = child.dialect.extends;
    if (key === undefined) warnings.push(...unfollowedParents([root, ...sections], classInfo).slice(0, MAX_ISSUES));
    if (!key) return;
    const atTop = parentsNamedIn([root], key);
    // INI's [DEFAULT] puts one key both at the top and in each section.
    const isAtTop = ({ place }: ParentName): boolean => atTop.some((other) => other.place.start === place.start);
    for (const parent of atTop) this.addParent(parent, child, descent);
    for (const parent of parentsNamedIn(sections, key)) {
      if (!isAtTop(parent)) this.addParent(parent, child, { ...descent, mayBeWhole: true });
    }
  }

  private addParent({ path, place }: ParentName, child: Opened, descent: Descent): void {
    if (++this.parents > MAX_PARENTS)
      throw new SourceError("limit", `the file has more than ${MAX_PARENTS} parents`, place);
    const isHydra = child.dialect.extends === "defaults" && child.format === "yaml";
    const lacksExtension = child.dialect.extends === "defaults" && !formatOf(path);
    const written = expandHome(lacksExtension ? path + extname(child.name) : path);
    const name = isAbsolute(written) || child.path === undefined ? written : join(dirname(child.name), written);
    const fault = (what: string): SourceError =>
      new SourceError("file", `the parent file ${oneLine(name, 1000)} ${what}`, place);
    const file = { ...this.file, name, format: formatOf(written) ?? child.format, optional: true };
    const parent = openFile(file, systemPath(child.here, written), this.loading);
    if (!parent) throw fault("does not exist");
    const key = isHydra && hydraPackageOf(path, parent.text, child.text);
    if (key) throw fault(`belongs under ${show(key)}, and Hydra's config groups and packages are not supported`);
    const realPath = realpathSync(parent.path!);
    if (descent.line.includes(realPath)) throw fault("extends itself, directly or by way of others");
    this.add(parent, { ...descent, line: [...descent.line, realPath] });
  }
}

/** A file must have one of its sections, and each section must be in some file: a misspelt one would go unnoticed. */
function missingSections(families: readonly Family[]): SourceError[] {
  const anywhere = new Set(families.flatMap(({ found }) => [...found]));
  return families.flatMap(({ file, wanted, found, hasContent }) => {
    const missing = found.size === 0 ? wanted : wanted.filter((section) => !anywhere.has(section));
    if (!hasContent || file.optional || missing.length === 0) return [];
    for (const section of missing) anywhere.add(section);
    const problem = `the file has no section ${missing.map((section) => show(section)).join(" or ")}`;
    return new SourceError("file", problem, placeIn({ name: file.name, rank: 0 }));
  });
}

/** Adds the layers of some files, and of their parents. */
export function addFiles(files: readonly FilePlan[], loading: Loading): void {
  const members: ReadFile[] = [];
  const families = files.flatMap((file) => loading.attempt(() => new Family(file, loading, members).read()) ?? []);
  for (const { ini, addLayers } of members) {
    const together = members.flatMap((other) => (ini && other.ini?.selection === ini.selection ? other.ini.file : []));
    loading.attempt(() => addLayers(together));
  }
  // A broken file may be the one that has the section.
  const suspects = loading.errors.length > 0 ? families.filter(({ found }) => found.size === 0) : families;
  loading.errors.push(...missingSections(suspects));
}
