// The option `flagActions`. port/arguments.slow.test.ts compares it with argparse.
import { Bool, Int, List, Str, toObject, Validated } from "validated-descriptors";
import { load, type LoadOptions } from "validated-descriptors/config";

class Args extends Validated<typeof Args> {
  static level = Int().default(0).flag("-v", "--quiet");
  static tags = List(Str()).default(["old"]);
  static cache = Bool().default(false);
}

const flagActions = {
  "-v": { action: "count" },
  "--quiet": { const: -1 },
  "--tags": { nargs: "*" },
  "--cache": { const: true },
} satisfies LoadOptions["flagActions"];

const loaded = (line: string) => toObject(load(Args, { flagActions, argv: line.split(" "), env: { LEVEL: "7" } }));

test.each<[string, object]>([
  ["-vv", { level: 2 }],
  ["-v --level 5", { level: 5 }],
  ["--level 5 --quiet", { level: -1 }],
  ["--tags a --tags b,c d", { tags: ["b,c", "d"] }],
  ["--tags a --tags+ b", { tags: ["a", "b"] }],
  ["--tags", { tags: [], level: 7 }],
  ["--cache --no-cache", { cache: false }],
])("%s gives %j", (line, values) => expect(loaded(line)).toMatchObject(values));

test("a value for a flag that takes none is refused by the flag's name", () => {
  expect(() => loaded("--quiet=1")).toThrow(/--quiet.*takes no value|takes no value.*--quiet/);
});

test.each<[any, string]>([
  [{ "--other": {} }, "--other, which is no flag of Args"],
  [{ level: {} }, "level, which is no flag of Args"],
  [{ "-v": { action: "extend" } }, "action takes one of"],
  [{ "-v": { action: "count", const: 1 } }, "The action of -v cannot be"],
  [{ "-v": { nargs: "?" } }, "The action of -v cannot be"],
  [{ "-v": "count" }, "flagActions takes"],
])("%j is a mistake in the program", (given, message) => {
  expect(() => load(Args, { flagActions: given, argv: [] })).toThrow(message);
});
