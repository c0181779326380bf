// Command-line flags. `util.parseArgs` does not serve: it must be told every name, and one field has many spellings.
import { MAX_DEPTH } from "../../core/check/data-limits";
import type { ClassInfo } from "../../core/model";
import { nearest } from "../../core/spelling";
import { isUnreadable } from "../../descriptors/unreadable";
import { destinationOf } from "../../reading/names/field-names";
import { DEFAULT_PLACE } from "../../reading/notes";
import { isNullWord, readAsKind } from "../../reading/text/scalars";
import { placeIn, SourceError, textScalar, type Entry, type Scalar } from "../../reading/tree";
import { alternativesOf, takesBoolean, takesList, takesMap } from "../../reading/unions/alternatives";
import type { Plan } from "../plan";
import { ownNamesOf } from "../spellings";

/** What a command line gives. */
export interface Flags {
  /** One for each value of each flag. */
  entries: Entry[];
  /** The paths after `configFlag`. */
  files: string[];
  errors: SourceError[];
}

/** A flag as the class knows it. */
interface Flag extends Pick<Entry, "key" | "place" | "namedBy"> {
  /** What its field takes. A flag that is no field's takes nothing that anybody knows of. */
  takes: "switch" | "one" | "many" | "file" | undefined;
}

const looksLikeFlag = (argument: string): boolean => /^--.|^-(?!inf(?:inity)?$)[a-z]/i.test(argument);

/** What follows "--" is the program's own. */
const ours = (argv: readonly string[] = []): readonly string[] =>
  argv.includes("--") ? argv.slice(0, argv.indexOf("--")) : argv;

/** The flag that an argument starts with. */
const wordOf = (argument: string): string => argument.split(/[=\s]/, 1)[0]!;

class FlagReader implements Flags {
  readonly entries: Entry[] = [];
  readonly files: string[] = [];
  readonly errors: SourceError[] = [];
  /** The latest flag, while arguments may still belong to it. */
  private open: { flag: Flag; values: number } | undefined;

  constructor(
    private readonly classInfo: ClassInfo,
    private readonly plan: Plan,
    private readonly rank: number,
  ) {}

  read(): Flags {
    ours(this.plan.argv).forEach((argument, index) => {
      if (this.isFlag(argument)) this.readFlag(argument);
      else this.readValue(argument, index);
    });
    this.close();
    return this;
  }

  /** What a flag means, with `written` as its name in reports. */
  lookUp(name: string, written = name): Flag {
    const place = placeIn({ name: written, rank: this.rank });
    const { path, namedBy } = ownNamesOf(this.classInfo).flags.get(name) ?? {};
    const key = path?.join(".") ?? name.replace(/^--?/, "");
    if (name === this.plan.configFlag) return { key, place, takes: "file" };
    const destination = destinationOf(this.classInfo, key, "flag");
    if (!destination) return { key, place, takes: undefined };
    const alternatives = alternativesOf(destination.descriptor);
    if (alternatives.every(takesBoolean)) return { key, place, namedBy, takes: "switch" };
    return {
      key,
      place,
      namedBy,
      takes: alternatives.some((each) => takesList(each) || takesMap(each)) ? "many" : "one",
    };
  }

  private isFlag(argument: string): boolean {
    if (!looksLikeFlag(argument)) return ownNamesOf(this.classInfo).flags.has(argument);
    // As in argparse, "-O2 -g" is a value: it has a space, and starts with no flag that the program knows.
    const { flag, values } = this.open ?? {};
    const wantsValue = flag?.takes === "many" || (values === 0 && flag?.takes !== undefined && flag.takes !== "switch");
    return !(wantsValue && /\s/.test(argument) && !this.lookUp(wordOf(argument)).takes);
  }

  private readFlag(argument: string): void {
    this.close();
    const word = wordOf(argument);
    const flag = this.lookUp(word);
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
    if (this.open && this.belongsToFlag(argument, this.open)) {
      return this.add(this.open.flag, argument, this.open.values++ > 0 ? "further" : "valued");
    }
    this.close();
    if (this.plan.ignoreUnknown) return;
    const place = placeIn({ name: `argument ${index + 1}`, rank: this.rank });
    this.errors.push(new SourceError("unknown_key", "expected a flag, such as --name value", place));
  }

  /** Where positional arguments are allowed, a flag takes only what its field can use. */
  private belongsToFlag(argument: string, { flag: { takes }, values }: { flag: Flag; values: number }): boolean {
    if (takes === "file") return values === 0;
    if (!this.plan.ignoreUnknown || takes === "many") return true;
    if (values > 0 || takes !== "switch") return values === 0;
    // A misspelt "false" is refused rather than left to switch the field on.
    const scalar = textScalar(argument, DEFAULT_PLACE);
    const isBoolean = !isUnreadable(readAsKind(scalar, "boolean"));
    return isBoolean || isNullWord(scalar) || nearest(argument, ["true", "false"]) !== undefined;
  }

  private add({ key, place, namedBy, takes }: Flag, text: string, flag: NonNullable<Scalar["flag"]>): void {
    if (takes === "file") {
      if (flag === "valued" && text) this.files.push(text);
      else this.errors.push(new SourceError("file", "this flag needs the path of a file", place));
      return;
    }
    const value = flag === "bare" || flag === "negated" ? flag === "bare" : text;
    // An empty argument can only have been written in quotes.
    const node = { ...textScalar(text, place, text ? "plain" : "quoted"), value, flag };
    this.entries.push({ key, place, namedBy, form: "flag", node });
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
  helpFlagsOf(classInfo, plan).some((name) => ours(plan.argv).includes(name));
