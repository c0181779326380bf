// Command-line flags. `util.parseArgs` does not serve: it must be told every name, and one field has many spellings.
import { placeIn, textScalar, type Entry, type Place, type Scalar } from "../../reading/tree";

const isFlag = (argument: string): boolean => /^--.|^-(?!inf(?:inity)?$)[a-z]/i.test(argument);

/** What follows "--" is the program's own. */
const ours = (argv: readonly string[]): readonly string[] =>
  argv.includes("--") ? argv.slice(0, argv.indexOf("--")) : argv;

export const asksForHelp = (argv: readonly string[], isField: (key: string) => boolean): boolean =>
  ours(argv).some((argument) => (argument === "-h" || argument === "--help") && !isField(argument.replace(/^-+/, "")));

/** One entry for each value of each flag, and the places of the arguments that belong to no flag. */
export function readFlags(
  argv: readonly string[],
  rank: number,
  isField: (key: string) => boolean,
): { entries: Entry[]; stray: Place[] } {
  const entries: Entry[] = [];
  const stray: Place[] = [];
  const args = ours(argv);
  let open: { key: string; place: Place; values: number } | undefined;

  function add(key: string, place: Place, text: string, flag: NonNullable<Scalar["flag"]>): void {
    const value = flag === "bare" || flag === "negated" ? flag === "bare" : text;
    // An empty argument can only have been written in quotes.
    entries.push({
      key,
      place,
      form: "flag",
      node: { ...textScalar(text, place, text ? "plain" : "quoted"), value, flag },
    });
  }

  args.forEach((argument, index) => {
    if (!isFlag(argument)) {
      if (open) add(open.key, open.place, argument, open.values++ > 0 ? "further" : "valued");
      else stray.push(placeIn({ name: `argument ${index + 1}`, rank }));
      return;
    }
    // After one dash only a field's name is longer than a letter: the rest of "-pVALUE" is not to be shown.
    const word = argument.split(/[=\s]/, 1)[0]!;
    const name = word[1] === "-" || isField(word.slice(1)) ? word : word.slice(0, 2);
    const key = name.replace(/^--?/, "");
    const place = placeIn({ name, rank });
    const next = args[index + 1];
    open = undefined;
    if (name !== argument) add(key, place, argument.slice(name.length).replace(/^(?:=|\s+)/, ""), "valued");
    else if (/^no[-_]/i.test(key) && !isField(key) && isField(key.slice(3)))
      add(key.slice(3), place, "false", "negated");
    else if (next === undefined || isFlag(next)) add(key, place, "true", "bare");
    else open = { key, place, values: 0 };
  });
  return { entries, stray };
}
