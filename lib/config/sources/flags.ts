// Command-line flags. `util.parseArgs` does not serve: it must be told every name, and one field has many spellings.
import { MAX_DEPTH } from "../../core/check/data-limits";
import { misuse } from "../../core/errors";
import type { ClassInfo } from "../../core/model";
import { oneLine } from "../../core/show";
import { nearest } from "../../core/spelling";
import { isUnreadable } from "../../descriptors/unreadable";
import type { Problem } from "../../reading/findings";
import { destinationOf } from "../../reading/names/field-names";
import { DEFAULT_PLACE } from "../../reading/notes";
import { itemsOf } from "../../reading/text/lists";
import { isNullWord, readAsKind } from "../../reading/text/scalars";
import { placeIn, SourceError, textScalar, type Entry, type Place, type Scalar } from "../../reading/tree";
import { alternativesOf, takesBoolean, takesList, takesMap } from "../../reading/unions/alternatives";
import type { OverrideArgument } from "../hydra/override-syntax";
import type { FlagAction } from "../load-options";
import type { Plan } from "../plan";
import { flagName, isField, keyName, ownNamesOf } from "../spellings";
import { nodeAfter, takenBy } from "./flag-actions";
import { looksLikeOverride, overrideArgument } from "./overrides";
import { assignPositionals, positionalsOf, tupleLengthOf, type ArgumentRun, type Positional } from "./positionals";

/** What a command line gives. */
export interface Flags {
  /** One for each value of each flag, and each argument like `a.b=1`, in order. */
  entries: (Entry | OverrideArgument)[];
  /** The paths after `configFlag`. */
  files: string[];
  errors: SourceError[];
  warnings: Problem[];
}

/** A flag as the class knows it. */
interface Flag extends Pick<Entry, "key" | "place" | "namedBy"> {
  /** What its field takes. A flag that is no field's takes nothing that anybody knows of. */
  takes: "switch" | "one" | "many" | "file" | undefined;
  /** What its field says of the items, if that is a `Tuple`. */
  tuple?: { length: number; separator: string | null | undefined } | undefined;
  /** Its field is a positional argument, and has no flag. */
  isPositional?: boolean;
  /** It ends in "+", and adds to the list of the weaker sources. */
  appends?: boolean;
  /** The path of its field. */
  field?: string;
  /** What `flagActions` says of it. */
  action?: FlagAction | undefined;
}

/** The latest flag, while arguments may still belong to it. */
interface OpenFlag {
  flag: Flag;
  values: number;
}

const looksLikeFlag = (argument: string): boolean => /^--.|^-(?!inf(?:inity)?$)[a-z]/i.test(argument);

/** What follows "--" is no flag. */
const beforeDashes = (argv: readonly string[] = []): readonly string[] =>
  argv.includes("--") ? argv.slice(0, argv.indexOf("--")) : argv;

/** The flag that an argument starts with. */
const wordOf = (argument: string): string => argument.split(/[=\s]/, 1)[0]!;

class FlagReader implements Flags {
  readonly entries: Flags["entries"] = [];
  readonly files: string[] = [];
  readonly errors: SourceError[] = [];
  readonly warnings: Problem[] = [];
  private open: OpenFlag | undefined;
  private readonly positionals: Positional[];
  private readonly runs: ArgumentRun[] = [[]];
  /** For each `Tuple` flag, the entries of its latest tuple, and how many items these have. */
  private readonly tuples = new Map<string, { entries: Entry[]; items: number }>();
  /** For each field, the entries so far that a flag with an action would replace. */
  private readonly standing = new Map<string | undefined, { entries: Entry[]; byAction: boolean }>();
  private readonly superseded = new Set<Entry | OverrideArgument>();

  constructor(
    private readonly classInfo: ClassInfo,
    private readonly plan: Plan,
    private readonly rank: number,
  ) {
    this.positionals = plan.argv ? positionalsOf(classInfo) : [];
    for (const name of plan.flagActions.keys()) {
      if (!name.startsWith("-") || !this.lookUp(name).action) {
        throw misuse(`flagActions has ${oneLine(name)}, which is no flag of ${classInfo.name}`);
      }
    }
  }

  read(): Flags {
    const { argv = [] } = this.plan;
    const mixed = beforeDashes(argv);
    mixed.forEach((argument, index) => {
      if (this.isFlag(argument)) this.readFlag(argument);
      else this.readValue(argument, index);
    });
    this.close();
    // Without positional fields, what follows "--" is the program's own.
    for (let index = mixed.length + 1; index < argv.length && this.positionals.length > 0; index++) {
      this.addPositional(argv[index]!, index);
    }
    const { entries, extra, unfilled } = assignPositionals(this.positionals, this.runs);
    for (const argument of extra) this.refuseExtra(argument, unfilled);
    return { ...this, entries: [...entries, ...this.entries.filter((entry) => !this.superseded.has(entry))] };
  }

  /** What a flag means, with `written` as its name in reports. */
  lookUp(name: string, written = name): Flag {
    const place = placeIn({ name: written, rank: this.rank });
    const { path, namedBy } = ownNamesOf(this.classInfo).flags.get(name) ?? {};
    const key = path?.join(".") ?? name.replace(/^--?/, "");
    if (name === this.plan.configFlag) return { key, place, takes: "file" };
    const destination = destinationOf(this.classInfo, key, "flag");
    if (!destination) return { key, place, takes: undefined };
    const { descriptor } = destination;
    const alternatives = alternativesOf(descriptor);
    const isPositional = !namedBy && descriptor?.modifiers.positional === true;
    const known = { key, place, namedBy, isPositional, field: destination.path.join(".") };
    // `--no-colour` does not get the action of `--colour`.
    const action = name === written ? this.plan.flagActions.get(name) : undefined;
    if (action) return { ...known, action, takes: takenBy(action) };
    if (alternatives.every(takesBoolean)) return { ...known, takes: "switch" };
    const length = tupleLengthOf(descriptor);
    if (length) return { ...known, takes: "many", tuple: { length, separator: alternatives[0]!.separator } };
    return { ...known, takes: alternatives.some((each) => takesList(each) || takesMap(each)) ? "many" : "one" };
  }

  private isFlag(argument: string): boolean {
    if (!looksLikeFlag(argument)) return ownNamesOf(this.classInfo).flags.has(argument);
    // As in argparse, "-O2 -g" is a value: it has a space, and starts with no flag that the program knows.
    const { flag, values } = this.open ?? {};
    const wantsValue = flag?.takes === "many" || (values === 0 && flag?.takes !== undefined && flag.takes !== "switch");
    const mayBeValue = wantsValue || this.positionals.length > 0;
    return !(mayBeValue && /\s/.test(argument) && !this.lookUp(wordOf(argument)).takes);
  }

  private readFlag(argument: string): void {
    this.close();
    this.runs.push([]);
    const word = wordOf(argument);
    const flag = this.appendingBy(word) ?? this.lookUp(word);
    // After one dash only a known name is longer than a letter: the rest of "-pVALUE" is not to be shown.
    if (word[1] !== "-" && !flag.takes) return this.readLetters(argument);
    const negated = word === argument && !flag.takes ? this.negatedBy(word) : undefined;
    if (negated) this.add(negated, "false", "negated");
    else this.start(flag, argument.slice(word.length));
  }

  /** `-vq` is two switches, and `-vn5` a switch and a flag with its value. */
  private readLetters(argument: string): void {
    for (let index = 1; index < argument.length; index++) {
      const flag = this.lookUp(`-${argument[index]}`);
      const rest = argument.slice(index + 1);
      const goesOn = flag.takes === "switch" && /^[a-z]/i.test(rest) && !/^(?:true|false|yes|no|on|off)$/i.test(rest);
      if (!goesOn) return this.start(flag, rest);
      this.add(flag, "true", "bare");
    }
  }

  /** The flag of the list that `--tags+` adds to. A Dict of anything else may have a key that ends in "+". */
  private appendingBy(word: string): Flag | undefined {
    const flag = /[^+]\+$/.test(word) ? this.lookUp(word.slice(0, -1), word) : undefined;
    const descriptor = flag && destinationOf(this.classInfo, flag.key, "flag")?.descriptor;
    if (!descriptor) return undefined;
    const isUntypedField = !this.lookUp(word).takes && !alternativesOf(descriptor)[0]!.definition;
    const isList = isUntypedField || alternativesOf(descriptor).some(takesList);
    return isList ? { ...flag, takes: "many", tuple: undefined, isPositional: false, appends: true } : undefined;
  }

  /** The flag that `--no-a.b` or `--a.no-b` switches off. */
  private negatedBy(word: string): Flag | undefined {
    return Array.from(word.matchAll(/(?<=[-._])no[-_]/gi))
      .slice(0, MAX_DEPTH)
      .map(({ index }) => this.lookUp(word.slice(0, index) + word.slice(index + "no-".length), word))
      .find(({ takes }) => takes && takes !== "file");
  }

  /** `attached` is what follows the flag in its own argument. */
  private start(flag: Flag, attached: string): void {
    if (attached) this.add(flag, attached.replace(/^(?:=|\s+)/, ""), "valued");
    else this.open = { flag, values: 0 };
  }

  private close(): void {
    if (this.open?.values === 0) this.add(this.open.flag, "true", "bare");
    this.open = undefined;
  }

  private readValue(argument: string, index: number): void {
    if (this.isOverride(argument)) {
      this.close();
      // A flag wins over one of Hydra's overrides, which are applied to the tree.
      const rank = this.plan.hydra ? this.rank - 1 : this.rank;
      this.entries.push(overrideArgument(argument, index, rank, this.classInfo));
      return;
    }
    if (this.open && this.belongsToFlag(argument, this.open)) {
      return this.add(this.open.flag, argument, this.open.values++ > 0 ? "further" : "valued");
    }
    const { flag, values } = this.open ?? {};
    if (flag?.takes === "switch" && !flag.action && values === 0 && /^(?:true|false)$/i.test(argument)) {
      const { place } = flag;
      const rule = `the next argument is positional; to give it to this switch, write ${place.origin.name}=${argument}`;
      this.warnings.push({ path: [], code: "ambiguous", rule, place });
    }
    this.close();
    this.addPositional(argument, index);
  }

  /** The first value after a flag is the flag's, whatever it looks like. */
  private isOverride(argument: string): boolean {
    const wantsValue =
      this.open?.values === 0 && this.open.flag.takes !== undefined && this.open.flag.takes !== "switch";
    return this.plan.takesOverrides && !wantsValue && looksLikeOverride(argument);
  }

  private placeOf(index: number): Place {
    return placeIn({ name: `argument ${index + 1}`, rank: this.rank });
  }

  private addPositional(argument: string, index: number): void {
    this.runs.at(-1)!.push(textScalar(argument, this.placeOf(index), argument ? "plain" : "quoted"));
  }

  /** An argument that nothing takes. Its text is not shown, since it may be a secret. */
  private refuseExtra({ text, place }: Scalar, unfilled: Positional | undefined): void {
    const { classInfo, positionals } = this;
    const path = text.includes("=")
      ? destinationOf(classInfo, wordOf(text.replace(/^\+{1,2}/, "")), "flag")?.path
      : undefined;
    // A malformed override is not left to the program.
    if (!this.plan.ignoreUnknown || (this.plan.takesOverrides && text.includes("="))) {
      let problem = `expected a flag, such as --name value${this.plan.takesOverrides ? ", or an override, such as a.b=1" : ""}`;
      if (unfilled) problem = `${keyName(classInfo, unfilled.path)} takes ${unfilled.most} arguments in a row`;
      else if (positionals.length > 0) problem = "no positional argument is left to take this";
      this.errors.push(new SourceError("unknown_key", problem, place));
    } else if (path) {
      const flag = isField(classInfo, path) ? oneLine(flagName(classInfo, path)) : "a flag";
      const rule = `this argument is ignored, although it names a field; write ${flag}, or pass { overrides: true }`;
      this.warnings.push({ path: [], code: "ambiguous", rule, place });
    }
  }

  /** Where positional arguments are allowed, a flag takes only what its field can use. */
  private belongsToFlag(argument: string, { flag: { key, takes, tuple, action }, values }: OpenFlag): boolean {
    const hasPositionals = this.positionals.length > 0;
    if (takes === "file") return values === 0;
    if (!this.plan.ignoreUnknown && !hasPositionals) return true;
    if (takes === "many") return !tuple || values === 0 || this.tuples.get(key)!.items < tuple.length;
    if (values > 0 || takes !== "switch") return values === 0;
    if (hasPositionals || action) return false;
    // A misspelt "false" is refused rather than left to switch the field on.
    const scalar = textScalar(argument, DEFAULT_PLACE);
    const isBoolean = !isUnreadable(readAsKind(scalar, "boolean"));
    return isBoolean || isNullWord(scalar) || nearest(argument, ["true", "false"]) !== undefined;
  }

  private add(given: Flag, text: string, flag: NonNullable<Scalar["flag"]>): void {
    const { key, place, namedBy, takes, tuple, isPositional, appends } = given;
    if (isPositional && flag !== "further") {
      this.errors.push(new SourceError("unknown_key", "this is a positional argument; give it without a flag", place));
    }
    if (takes === "file") {
      if (flag === "valued" && text) this.files.push(text);
      else this.errors.push(new SourceError("file", "this flag needs the path of a file", place));
      return;
    }
    const value = flag === "bare" || flag === "negated" ? flag === "bare" : text;
    // An empty argument can only have been written in quotes.
    const node = { ...textScalar(text, place, text ? "plain" : "quoted"), value, flag, appends };
    const entry: Entry = { key, place, namedBy, form: "flag", node };
    this.enter(entry, node, given);
    if (tuple) this.countItems(entry, node, tuple);
  }

  /** A flag with an action replaces what earlier flags gave its field, and any later flag replaces what it gave. */
  private enter(entry: Entry, given: Scalar, { field, action, appends }: Flag): void {
    let standing = this.standing.get(field);
    const earlier = standing?.byAction ? standing.entries[0]!.node : undefined;
    const node = action ? nodeAfter(action, given, earlier) : given;
    if (node instanceof SourceError) return void this.errors.push(node);
    if (!appends && (!standing || action || standing.byAction)) {
      for (const each of standing?.entries ?? []) this.superseded.add(each);
      this.standing.set(field, (standing = { entries: [], byAction: !!action }));
    }
    entry.node = node;
    standing?.entries.push(entry);
    this.entries.push(entry);
  }

  /** A `Tuple` flag that is repeated adds to its tuple until that is whole, and then starts another, which wins. */
  private countItems(entry: Entry, node: Scalar, { length, separator }: NonNullable<Flag["tuple"]>): void {
    let latest = this.tuples.get(entry.key);
    if (!latest || (latest.items === length && node.flag !== "further")) {
      for (const earlier of latest?.entries ?? []) this.superseded.add(earlier);
      this.tuples.set(entry.key, (latest = { entries: [], items: 0 }));
    }
    const listed = separator === null ? undefined : itemsOf(node, separator);
    latest.entries.push(entry);
    latest.items += !listed || isUnreadable(listed) ? 1 : listed.items.length;
  }
}

/** Reads the command line of a plan. */
export const readFlags = (classInfo: ClassInfo, plan: Plan, rank: number): Flags =>
  new FlagReader(classInfo, plan, rank).read();

/** Of `-h` and `--help`, those that no field has taken. */
export const helpFlagsOf = (classInfo: ClassInfo, plan: Plan): string[] =>
  ["-h", "--help"].filter((name) => !new FlagReader(classInfo, plan, 0).lookUp(name).takes);

/** Whether the command line asks for help. */
export const asksForHelp = (classInfo: ClassInfo, plan: Plan): boolean =>
  helpFlagsOf(classInfo, plan).some((name) => beforeDashes(plan.argv).includes(name));
