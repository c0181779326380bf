// The files of a tree, each read once.
import { dirname, join, relative, sep } from "node:path";
import { MAX_VALUES } from "../../reading/limits";
import { placeIn, SourceError, type FileOrigin, type Origin } from "../../reading/tree";
import { readYaml } from "../formats/yaml";
import type { HydraOptions } from "../load-options";
import type { Plan } from "../plan";
import { normalized, type FileText } from "../sources/files/file-text";
import { expandHome, systemPath } from "../paths";
import { defaultsOf, type Defaults } from "./defaults-syntax";
import { emptyMap, isContainer, partOfNode, type ListPart, type MapPart } from "./parts";

/** Gives the text of a file, or `undefined` if it is optional and absent. */
export type ReadFile = (path: string, origin: Origin, optional: boolean) => FileText | undefined;

/** A file of the tree. */
export interface ConfigFile {
  /** The package that its `# @package` line names. */
  header: string | undefined;
  defaults: Defaults;
  /** Its values, without the `defaults`. */
  content: MapPart | ListPart;
}

/** All files of a tree are one source, which is weaker than any other. */
export const TREE_RANK = 0;

/** The absolute path of a tree. */
export const directoryOf = ({ dir }: HydraOptions, { workingDirectory }: Plan): string =>
  systemPath(workingDirectory, expandHome(dir));

const withExtension = (path: string): string => (path.endsWith(".yaml") ? path : `${path}.yaml`);

/** Hydra reads lines like `# @package db` only before any other line, even another comment. */
function headerOf(origin: FileOrigin): string | undefined {
  let header: string | undefined;
  for (const { 0: whole, 1: line, index } of origin.text.matchAll(/\s*#[ \t]*@(.*)/gy)) {
    const [key, value, more] = line!.trim().split(/\s+/);
    if (value === undefined || more !== undefined) {
      const place = placeIn(origin, index + whole.indexOf("#"), index + whole.length);
      throw new SourceError("syntax", "a header is a name and one value, such as # @package db", place);
    }
    if (key === "package") header = value;
  }
  return header;
}

/** The files of one tree. */
export class ConfigFiles {
  readonly directory: string;
  private readonly known = new Map<string, ConfigFile | undefined>();

  constructor(
    readonly tree: HydraOptions,
    private readonly plan: Plan,
    private readonly readFile: ReadFile,
  ) {
    this.directory = directoryOf(tree, plan);
  }

  /** What reports call the file at a path inside the tree, which may lack its ".yaml". */
  nameOf(path: string): string {
    return join(this.tree.dir, withExtension(path));
  }

  /** The file at a path inside the tree, if it exists. */
  open(path: string): ConfigFile | undefined {
    const name = this.nameOf(path);
    if (!this.known.has(name)) this.known.set(name, this.read(name, this.absolute(path)));
    return this.known.get(name);
  }

  /** Whether a path stays inside the tree, whatever `..` it has. */
  contains(path: string): boolean {
    return !relative(this.directory, this.absolute(path)).startsWith(`..${sep}`);
  }

  private absolute(path: string): string {
    return systemPath(this.directory, `./${withExtension(path)}`);
  }

  private read(name: string, path: string): ConfigFile | undefined {
    const { shared, maxValues = MAX_VALUES } = this.plan;
    const whole = { name, rank: TREE_RANK };
    const text = this.readFile(path, whole, true)?.text;
    if (text === undefined) return undefined;
    // A Hydra program takes its paths from the working directory.
    const directory = shared.relativeTo === "file" ? dirname(path) : undefined;
    const origin = { ...whole, text: normalized(text, whole), directory, maxValues };
    const root = readYaml(origin, shared);
    const isEmpty = !root || (root.type === "scalar" && root.value === null);
    const content = isEmpty ? emptyMap(placeIn(origin)) : partOfNode(root);
    if (!isContainer(content)) throw new SourceError("syntax", "the file must have keys and values", content.place);
    const children = content.type === "map" ? content.children : undefined;
    const defaults = defaultsOf(children?.get("defaults")?.part);
    children?.delete("defaults");
    return { header: headerOf(origin), defaults, content };
  }
}
