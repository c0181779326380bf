// Positional arguments, and the flags that stand between them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "validated-descriptors";
import { explain, help, load } from "validated-descriptors/config";
import { classOf } from "../../support";
import { loaded, reportFor, source, warningsOf } from "../support";

const text = v.Str();
const KINDS = {
  one: text,
  optional: text.optional(),
  some: v.List(text),
  any: v.List(text).optional(),
  pair: v.Tuple(text, text),
};
const FLAGS = {
  label: text.optional(),
  loud: v.Bool().optional(),
  size: v.Tuple(text, text).optional(),
  tags: v.List(text).separator(null).optional(),
};

type Row = [kinds: (keyof typeof KINDS)[], argv: string[], answer: object | null];

test("generated command lines give what argparse gives, and fail where it fails", () => {
  const rows: Row[] = readFileSync(join(__dirname, "argparse.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const ours = rows.map(([kinds, argv]): Row => {
    const positionals = Object.fromEntries(kinds.map((kind, index) => [`p${index}`, KINDS[kind].positional()]));
    try {
      return [kinds, argv, loaded({ ...positionals, ...FLAGS }, { argv })];
    } catch (error) {
      if (!(error instanceof v.ValidationError)) throw error;
      return [kinds, argv, null];
    }
  });
  expect(rows.length).toBe(400);
  ours.forEach((row, index) => expect(row).toEqual(rows[index]));
});

describe("a positional field", () => {
  const copy = {
    sources: v.List(text).positional().describe("What to copy."),
    target: text.positional(),
    times: v.Int().default(1),
    force: v.Bool().default(false),
  };

  test("is read by its type, and knows its argument", () => {
    const type = classOf({ port: v.Int().positional(), force: copy.force });
    expect(explain(load(type, { argv: ["--force", "80"] }))).toMatch(/port +80 +argument 2/);
    expect(reportFor({ port: v.Int().positional() }, { argv: ["x"] })).toMatch(
      /^argument 1: .*port must be an integer/,
    );
  });

  test("may come from a weaker source, and says how to give it when it is missing", () => {
    expect(loaded(copy, { files: [source("yaml", "target: t")], argv: ["a"] })).toMatchObject({ target: "t" });
    expect(reportFor(copy, { argv: ["a"] })).toMatch(/target is required; give the argument <target>$/);
  });

  test("may be inside a nested class", () => {
    const fields = { db: v.Nested(classOf({ host: text.positional() })) };
    expect(loaded(fields, { argv: ["h"] })).toEqual({ db: { host: "h" } });
  });

  test("has no flag but one of its own", () => {
    expect(reportFor(copy, { argv: ["a", "--target", "t"] })).toContain("--target: this is a positional argument");
    expect(loaded({ target: text.positional().flag("-t") }, { argv: ["-t", "x"] })).toEqual({ target: "x" });
  });

  test("leaves an extra argument to an error that does not show it, or to the program", () => {
    const fields = { target: text.positional() };
    expect(reportFor(fields, { argv: ["a", "hunter2"] })).toBe(
      "argument 2: no positional argument is left to take this",
    );
    expect(loaded(fields, { argv: ["a", "b"], unknownKeys: "ignore" })).toEqual({ target: "a" });
    expect(reportFor({ at: KINDS.pair.positional() }, { argv: ["1"] })).toContain("at takes 2 arguments in a row");
  });

  test("that is an optional tuple takes all of its arguments or none", () => {
    const fields = { at: KINDS.pair.optional().positional(), rest: KINDS.optional.positional() };
    expect(loaded(fields, { argv: ["a"] })).toEqual({ rest: "a" });
    expect(loaded(fields, { argv: ["a", "b"] })).toEqual({ at: ["a", "b"] });
  });

  test("takes the word after a switch, with a warning if that is true or false", () => {
    const argv = ["--force", "false", "t"];
    expect(warningsOf((onWarning) => load(classOf(copy), { argv, onWarning }))).toEqual([
      "--force: the next argument is positional; to give it to this switch, write --force=false",
    ]);
  });

  test("cannot be a second list", () => {
    const type = classOf({ a: copy.sources, b: copy.sources });
    expect(() => load(type, { argv: [] })).toThrow(/a and b are both positional lists/);
  });

  test("is in the usage line", () => {
    const lines = help(classOf({ ...copy, mode: KINDS.optional.positional(), size: FLAGS.size })).split("\n");
    expect(lines[0]).toMatch(/^Usage: \S+ \[options\] <sources>\.\.\. <target> \[<mode>\]$/);
    expect(lines).toEqual(expect.arrayContaining(["  <sources>", "      What to copy.", "  --size <item> <item>"]));
  });
});

test.each([
  [["--size", "1,2", "f"]],
  [["--size", "1", "--size", "2", "f"]],
  [["--size", "8", "9", "--size", "1", "2"]],
])("a Tuple flag counts its items in %j", (argv) => {
  expect(loaded({ size: v.Tuple(v.Int(), v.Int()) }, { argv, unknownKeys: "ignore" })).toEqual({ size: [1, 2] });
});

test("an ignored argument that names a field gives a warning", () => {
  const argv = ["run", "lr=3", "other=1"];
  const type = classOf({ lr: v.Float().default(1) });
  expect(warningsOf((onWarning) => load(type, { argv, unknownKeys: "ignore", onWarning }))).toEqual([
    "argument 2: this argument is ignored, although it names a field; write --lr, or pass { overrides: true }",
  ]);
});

test("help escapes control characters, and keeps line ends", () => {
  const inner = v.Nested(classOf({ n: v.Int() })).describe("a\u0007");
  const shown = help(classOf({ a: text.describe("red \u001b[31m\r\nnext"), inner }));
  expect(shown).toContain("      red \\u001b[31m\n      next\n");
  expect(shown).toContain("inner: a\\u0007");
});
