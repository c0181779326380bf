// Works out which files make up the configuration, in which order, and under which keys.
import { join, posix } from "node:path";
import { oneLine } from "../../core/show";
import { placeIn, SourceError, type Place } from "../../reading/tree";
import { leadsToDirectory } from "../paths";
import { listOfNames, WrongName } from "./choices";
import { TREE_RANK, type ConfigFile, type ConfigFiles } from "./config-files";
import { fileEntry, optionNamedBy, SELF, type Defaults, type DefaultsEntry } from "./defaults-syntax";
import { groupsIn, isHydraGroup, optionsIn } from "./groups";
import type { Override } from "./override-syntax";
import { partOfNode } from "./parts";

/** The files that one tree may bring in. A file counts each time. */
const MAX_INCLUDED_FILES = 10_000;

/** How many files deep one may bring in the next. */
const MAX_INCLUSION_DEPTH = 50;

/** The groups that Hydra itself has, with their usual options. */
const HYDRA_GROUPS = {
  output: "default",
  launcher: "basic",
  sweeper: "basic",
  help: "default",
  hydra_help: "default",
  hydra_logging: "default",
  job_logging: "default",
  callbacks: null,
  env: "default",
};

/** A file whose values go under a package. */
export interface Included {
  file: ConfigFile;
  package: string;
}

/** The file that has an entry in its list. */
interface Includer {
  group: string;
  package: string;
  /** Its path, after those of the files that led to it. */
  line: readonly string[];
  /** It, or a file that led to it, was chosen by a `${…}`. */
  isComputed: boolean;
}

/** What an override says of a group: another option, or that it is deleted. */
interface GroupChange extends Pick<DefaultsEntry, "option" | "place"> {
  group: string;
  used: boolean;
}

/** Works out a `${…}` in a defaults list, given the options that are chosen so far. */
export type ChoiceResolver = (text: string, place: Place, choices: ReadonlyMap<string, string | null>) => string;

const joinNonEmpty = (separator: string, ...parts: string[]): string => parts.filter(Boolean).join(separator);
const withoutRoot = (group: string): string => group.replace(/^\//, "");
const isMadeOnCommandLine = ({ place }: { place: Place }): boolean => place.origin.rank !== TREE_RANK;

/** The path that an entry with one option has, as it is written. */
const writtenPathOf = ({ group, option }: DefaultsEntry): string =>
  group === "/" ? `/${String(option)}` : joinNonEmpty("/", group, String(option));

const absoluteGroupOf = ({ group }: DefaultsEntry, parent: Includer): string =>
  group.startsWith("/") ? withoutRoot(group) : joinNonEmpty("/", parent.group, group);

/** The keys that an entry's file goes under. The entry's own package is relative, and wins over the file's header. */
function packageOf(entry: DefaultsEntry, parent: Includer, header?: string): string {
  const fromHeader = header === undefined ? withoutRoot(entry.group).replaceAll("/", ".") : `_global_.${header}`;
  const whole = joinNonEmpty(".", parent.package, entry.package === "_here_" ? "" : (entry.package ?? fromHeader));
  const global = whole.lastIndexOf("_global_");
  return global < 0 ? whole : whole.slice(global + "_global_.".length);
}

/** What an override calls an entry: its group, and its package unless that is the usual one. */
function overrideKeyOf(entry: DefaultsEntry, parent: Includer): string {
  const [group, inPackage] = [absoluteGroupOf(entry, parent), packageOf(entry, parent)];
  return inPackage === group.replaceAll("/", ".") ? group : `${group}@${inPackage || "_global_"}`;
}

const TOP: Includer = { group: "", package: "", line: [], isComputed: false };

/** One expansion of a tree's defaults lists. Each list is read from its end, so that a later override is known first. */
export class DefaultsList {
  /** The option of each group, by the name that an override has for it. */
  readonly choices = new Map<string, string | null>();
  private readonly replaced = new Map<string, GroupChange>();
  private readonly deleted = new Map<string, GroupChange>();
  private readonly appended: DefaultsEntry[] = [];
  /** The names of all groups that the lists have. */
  private readonly keys = new Set<string>();
  private readonly included = new Set<string>();
  private visits = 0;

  constructor(
    private readonly files: ConfigFiles,
    private readonly resolveChoice: ChoiceResolver,
  ) {}

  /** Takes an override if it is about a group, and says whether it was. */
  take({ prefix, key, package: inPackage, value, place }: Override): boolean {
    const isGroup = key.startsWith("hydra/") || leadsToDirectory(join(this.files.directory, key));
    if (!isGroup || value?.type === "map") return false;
    if (prefix === "++") throw new SourceError("syntax", "++ is for values; a group is added by one +", place);
    const isNull = !value || (value.type === "scalar" && value.value === null);
    if (isNull && prefix !== "~")
      throw new SourceError("syntax", `a group is switched off by ~${oneLine(key)}, not by null`, place);
    const option = isNull ? null : optionNamedBy(partOfNode(value));
    if (prefix === "~" && Array.isArray(option)) throw new SourceError("syntax", "~ takes one option, or none", place);
    const name = inPackage === undefined ? key : `${key}@${inPackage}`;
    if (prefix === "+")
      this.appended.push({ kind: "group", group: key, option, package: inPackage, optional: false, place });
    else (prefix === "~" ? this.deleted : this.replaced).set(name, { group: key, option, place, used: false });
    return true;
  }

  /** The files, weakest first. */
  expand(): Included[] {
    const { name, dir } = this.files.tree;
    const place = placeIn({ name: this.files.nameOf(name), rank: TREE_RANK });
    if (!leadsToDirectory(this.files.directory)) {
      throw new SourceError(
        "file",
        "the directory of the Hydra tree does not exist",
        placeIn({ name: dir, rank: TREE_RANK }),
      );
    }
    const base = { package: undefined, optional: false, place };
    const own = this.include(fileEntry(name, base), TOP, this.appended);
    const hydraGroups = Object.entries(HYDRA_GROUPS).map(([group, option]): DefaultsEntry => ({
      ...base,
      kind: "group",
      group: `hydra/${group}`,
      option,
    }));
    const all = [...this.expandList(hydraGroups, TOP), ...own];
    this.assertUsed();
    return all;
  }

  private expandList(defaults: Defaults, parent: Includer, self?: Included): Included[] {
    const later: (() => Included[])[] = [];
    for (const entry of defaults) if (entry !== SELF && entry.kind === "override") this.noteOverride(entry, parent);
    for (const written of defaults.toReversed()) {
      if (written === SELF) later.push(() => [self!]);
      else if (written.kind !== "override") {
        for (const entry of this.entriesFor(written, parent).toReversed()) {
          const done = writtenPathOf(entry).includes("${") ? undefined : this.include(entry, parent);
          later.push(() => done ?? this.include(this.resolved(entry), { ...parent, isComputed: true }));
        }
      }
    }
    return later
      .map((finish) => finish())
      .reverse()
      .flat();
  }

  private noteOverride(entry: DefaultsEntry, parent: Includer): void {
    const { option, place } = entry;
    if (parent.isComputed)
      throw new SourceError("syntax", "a file that is chosen by a ${…} cannot override a group", place);
    const key = overrideKeyOf(entry, parent);
    if (!this.replaced.has(key))
      this.replaced.set(key, { group: absoluteGroupOf(entry, parent), option, place, used: false });
  }

  /** An entry after any override. It is one for each option. */
  private entriesFor(written: DefaultsEntry, parent: Includer): DefaultsEntry[] {
    if (written.kind === "file") return [written];
    const key = overrideKeyOf(written, parent);
    this.keys.add(key);
    const change = this.replaced.get(key);
    if (change) change.used = true;
    const entry = change ? { ...written, option: change.option, place: change.place } : written;
    const { option, place } = entry;
    if (typeof option === "string" || option === null) return [entry];
    if (option.some((name) => name.includes("${")))
      throw new SourceError("syntax", "a list of options cannot have a ${…}", place);
    return option.map((name) => fileEntry(`${entry.group}/${name}`, entry));
  }

  private resolved(entry: DefaultsEntry): DefaultsEntry {
    const resolve = (text: string): string => this.resolveChoice(text, entry.place, this.choices);
    if (entry.kind !== "file")
      return { ...entry, group: resolve(entry.group), option: resolve(entry.option as string) };
    return fileEntry(resolve(writtenPathOf(entry)), entry);
  }

  /** The files that an entry with one option brings in. */
  private include(entry: DefaultsEntry, parent: Includer, appended: Defaults = []): Included[] {
    const { place } = entry;
    const [group, option] = [absoluteGroupOf(entry, parent), entry.option as string | null];
    const key = entry.kind === "group" ? overrideKeyOf(entry, parent) : undefined;
    if (key !== undefined && !this.choose(key, option, place)) return [];
    if (option === null) return [];
    if (option === "???") throw this.unchosen(key ?? group, group, place);
    const path = joinNonEmpty("/", group, option);
    // Only what a file spells out may be outside the tree.
    if ((isMadeOnCommandLine(entry) || parent.isComputed) && !this.files.contains(path)) {
      throw new SourceError("file", "this option is outside the directory of the Hydra tree", place);
    }
    this.guardGrowth(path, parent, place);
    const file = this.files.open(path);
    if (!file && (entry.optional || group.startsWith("hydra/"))) return [];
    if (!file) throw this.notFound(group, option, place);
    // Hydra lets the same option come twice if its file has more to bring in.
    if (key !== undefined && file.defaults.every((each) => each !== SELF && each.kind === "override")) {
      if (this.included.has(key)) throw this.twice(key, place);
      this.included.add(key);
    }
    const inPackage = packageOf(entry, parent, file.header);
    const includer = { group, package: inPackage, line: [...parent.line, path], isComputed: parent.isComputed };
    const self: Defaults = file.defaults.includes(SELF) ? [] : [SELF];
    return this.expandList([...file.defaults, ...self, ...appended], includer, { file, package: inPackage });
  }

  /** Notes a group's option, and says whether the group stays in the list. */
  private choose(key: string, option: string | null, place: Place): boolean {
    const deletion = this.deleted.get(key);
    if (deletion && (deletion.option === null || deletion.option === option)) {
      deletion.used = true;
      return false;
    }
    if (this.choices.has(key) && this.choices.get(key) !== option) throw this.twice(key, place);
    this.choices.set(key, option);
    return true;
  }

  private guardGrowth(path: string, { line }: Includer, place: Place): void {
    if (++this.visits > MAX_INCLUDED_FILES)
      throw new SourceError("limit", "the defaults lists bring in more than 10,000 files", place);
    if (line.length <= MAX_INCLUSION_DEPTH) return;
    const names = [...line, path].map((each) => this.files.nameOf(each));
    const start = names.lastIndexOf(names.at(-1)!, -2);
    if (start < 0)
      throw new SourceError("limit", `the defaults lists are nested more than ${MAX_INCLUSION_DEPTH} deep`, place);
    throw new SourceError("file", `the defaults lists form a cycle: ${listOfNames(names.slice(start))}`, place);
  }

  private twice(key: string, place: Place): SourceError {
    const cure = `change it with ${oneLine(key)}=… on the command line, or with "override" in a file`;
    return new SourceError("duplicate", `the group ${oneLine(key)} is chosen twice; ${cure}`, place);
  }

  private unchosen(key: string, group: string, place: Place): SourceError {
    const options = listOfNames(optionsIn(join(this.files.directory, group)));
    return new SourceError(
      "required",
      `an option must be chosen: give ${oneLine(key)}=<option>${options && `, one of ${options}`}`,
      place,
    );
  }

  private notFound(inGroup: string, written: string, place: Place): SourceError {
    // An option may have directories in its name.
    const { dir: group, base: option } = posix.parse(joinNonEmpty("/", inGroup, written));
    const directory = join(this.files.directory, group);
    if (!leadsToDirectory(directory)) {
      return new WrongName(
        "choice",
        `the tree has no group ${oneLine(group)}`,
        place,
        group,
        groupsIn(this.files.directory).keys(),
      );
    }
    const options = optionsIn(directory);
    const problem = group ? `the group ${oneLine(group)} has no option` : "the tree has no file";
    const others = options.length > 0 ? ` (it has ${listOfNames(options)})` : "";
    return new WrongName(
      "choice",
      `${problem} ${oneLine(option)}${others}`,
      place,
      option.replace(/\.yaml$/, ""),
      options,
    );
  }

  private assertUsed(): void {
    const keys = [...this.keys].filter((key) => !isHydraGroup(key));
    for (const [key, change] of [...this.replaced, ...this.deleted]) {
      const { used, group, place } = change;
      if (used || group.startsWith("hydra/")) continue;
      if (this.keys.has(key))
        throw new SourceError(
          "choice",
          `the group ${oneLine(key)} has another option or several, so it is not deleted; ${oneLine(key)}=[] leaves it empty`,
          place,
        );
      const elsewhere = keys.filter((other) => other.split("@")[0] === group);
      const mayAdd = isMadeOnCommandLine(change) && this.replaced.get(key) === change;
      const advice =
        elsewhere.length > 0 ? `, only ${listOfNames(elsewhere)}` : mayAdd ? " (a + in front adds it)" : "";
      throw new WrongName("choice", `no defaults list has the group ${oneLine(key)}${advice}`, place, key, keys);
    }
  }
}
