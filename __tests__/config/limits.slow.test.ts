import fc from "fast-check";
import * as v from "validated-descriptors";
import { explain, load } from "validated-descriptors/config";
import { readDotenv } from "../../lib/config/formats/dotenv";
import { iniTree } from "../../lib/config/formats/ini";
import { parseIni } from "../../lib/config/formats/ini-syntax";
import { SourceError } from "../../lib/reading/tree";
import { classOf, refusal, seeded } from "../support";
import { useLoader } from "./support";

const { file, read } = useLoader();
const lines = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n)).join("\n");
const DEEP = 100_000;

test.each([
  ["an alias bomb", "a.yaml", `k0: &k0 [x]\n${lines(30, (n) => `k${n + 1}: &k${n + 1} [${`*k${n},`.repeat(9)}]`)}`],
  ["a merge bomb", "a.yaml", `k0: &k0 {x: 1}\n${lines(40, (n) => `k${n + 1}: &k${n + 1} {<<: [*k${n}, *k${n}]}`)}`],
  ["depth through aliases", "a.yaml", `k0: &k0 x\n${lines(200, (n) => `k${n + 1}: &k${n + 1} [*k${n}]`)}\na: *k200`],
  ["deep flow YAML", "a.yaml", `a: ${"[".repeat(DEEP)}`],
  ["deep block YAML", "a.yaml", `a:\n  ${"- ".repeat(DEEP)}x`],
  ["deep JSON", "a.json", `{"a": ${"[".repeat(DEEP)}`],
  ["deep TOML arrays", "a.toml", `a = ${"[".repeat(DEEP)}${"]".repeat(DEEP)}`],
  ["a deep TOML key", "a.toml", `a${".a".repeat(DEEP)} = 1`],
  ["an interpolation loop", "a.ini", "a = %(b)s\nb = %(a)s"],
  ["an INI interpolation bomb", "a.ini", `k0 = xxxxxxxx\n${lines(9, (n) => `k${n + 1} = ${`%(k${n})s`.repeat(20)}`)}`],
  ["a DEFAULT bomb", "a.ini", `[DEFAULT]\n${lines(2000, (n) => `k${n}=1`)}\n${lines(2000, (n) => `[s${n}]`)}`],
  ["too many lines", "a.yaml", `a: |${"\n".repeat(1_000_001)}`],
  ["too many YAML values", "a.yaml", `a: [${"1,".repeat(400_001)}]`],
  ["too many YAML lists", "a.yaml", `a: [${"[1],".repeat(200_001)}]`],
  ["too many JSON values", "a.json", `{"a": [${"[],".repeat(200_001)}]}`],
  ["too many TOML values", "a.toml", `a = [${"1,".repeat(400_001)}]`],
  ["too many INI values", "a.ini", lines(200_001, (n) => `k${n}=`)],
  ["too many .env values", ".env", "K=\n".repeat(200_001)],
  ["too many references", ".env", `K=${"${}".repeat(200_001)}`],
  ["a .env interpolation bomb", ".env", `K0=x\n${lines(60, (n) => `K${n + 1}=\${K${n}}\${K${n}}`)}`],
])("%s is refused", (_, name, text) => {
  const error = refusal(() => read({ a: v.Any() }, name, text, { unknownKeys: "ignore" }));
  expect(error.issues).toMatchObject([{ code: "limit", source: expect.stringContaining(name) }]);
});

test("lists in texts count toward a bound on all values, which 100,000 stay under", () => {
  const fields = { a: v.Dict(v.List(v.Int())) };
  const textOf = (lists: number) => `[a]\n${lines(lists, (n) => `k${n} = ${"1,".repeat(100_000)}`)}`;
  expect(read(fields, "a.ini", textOf(1)).a.k0).toHaveLength(100_000);
  expect(refusal(() => read(fields, "a.ini", textOf(4))).issues).toMatchObject([{ code: "limit" }]);
});

test("a number in a JSON list counts for less than a key", () => {
  const listOf = (count: number) => JSON.stringify({ a: Array(count).fill(1) });
  expect(read({ a: v.List(v.Int()) }, "a.json", listOf(210_000)).a).toHaveLength(210_000);
  expect(() => read({ a: v.List(v.Int()) }, "a.json", listOf(400_000))).toThrow(
    "there are more than 200,000 values; the option maxValues raises this limit",
  );
});

test("maxValues sets the limit of a file, of a text and of all sources", () => {
  const fields = { a: v.Dict(v.List(v.Int())) };
  const withLimit = (maxValues: number, text: string) => () => read(fields, "a.ini", `[a]\n${text}`, { maxValues });
  const keys = lines(20, (n) => `k${n} =`);
  expect(withLimit(10, keys)).toThrow("there are more than 10 values");
  expect(withLimit(10, `k = ${"1,".repeat(21)}`)).toThrow("there are more than 10 values");
  const lists = lines(3, (n) => `k${n} = ${"1,".repeat(8)}`);
  expect(withLimit(10, lists)).toThrow("the sources give more than 15 values; the option maxValues raises this limit");
  for (const text of [keys, lists]) expect(withLimit(30, text)).not.toThrow();
});

test("a value is masked just if it has taken in the text of any secret", () => {
  const word = (maxLength: number) => fc.string({ unit: fc.constantFrom("a", "b", "c"), minLength: 1, maxLength });
  const X = classOf({ secrets: v.List(v.Str()).secret(), url: v.Str() });
  const seen = new Set<boolean>();
  fc.assert(
    fc.property(fc.array(word(4), { minLength: 1, maxLength: 5 }), word(8), (secrets, text) => {
      const files = [{ text: `secrets: [${secrets.join()}]\nurl: \${oc.env:TEXT}`, format: "yaml" as const }];
      const isMasked = /^url +\[secret\]/m.test(explain(load(X, { files, interpolation: true, env: { TEXT: text } })));
      seen.add(isMasked);
      expect(isMasked).toBe(secrets.some((secret) => text.includes(secret)));
    }),
    seeded(300),
  );
  expect(seen.size).toBe(2);
});

test("a class that requires itself ends in an error", () => {
  const X: any = classOf({ next: v.Nested(() => X) });
  expect(refusal(() => load(X)).issues).toMatchObject([{ code: "limit" }]);
});

test("a deep literal overflows no stack", () => {
  refusal(() => load(classOf({ a: v.List() }), { env: { A: "[".repeat(DEEP) } }));
});

test("or over recursive classes reads each place a few times, not once for each way there", () => {
  const probe = jest.fn(() => true);
  const either = () =>
    v
      .Nested(() => A)
      .or(v.Nested(() => B))
      .optional();
  const A: any = classOf({ child: either(), tag: v.Satisfies(probe).and(v.In(["a"])) });
  const B: any = classOf({ child: either(), tag: v.Satisfies(probe).and(v.In(["b"])) });
  load(B, { files: [file("a.yaml", `${"{tag: b, child: ".repeat(50)}{tag: b}${"}".repeat(50)}`)] });
  expect(probe.mock.calls.length).toBeLessThan(15 * 50);
});

test("many bad values give a hundred issues", () => {
  const error = refusal(() => read({ a: v.List(v.Int()) }, "a.json", JSON.stringify({ a: Array(20_000).fill("x") })));
  expect([error.issues.length, error.message.endsWith("only the first 100 are reported")]).toEqual([100, true]);
});

test("no key reaches a prototype", () => {
  const options = {
    files: [file("a.json", '{"a": {"__proto__": {"polluted": 1}}}')],
    argv: ["--a.constructor.prototype.polluted=1", "--__proto__.polluted=1"],
  };
  const { a }: any = load(classOf({ a: v.Dict() }), { ...options, unknownKeys: "ignore" });
  expect([Object.keys(a), a.polluted, ({} as any).polluted]).toEqual([
    ["__proto__", "constructor"],
    undefined,
    undefined,
  ]);
});

const PIECES = [
  "a",
  "b",
  " ",
  "\t",
  "\n",
  "\n ",
  "=",
  ":",
  "#",
  ";",
  "[",
  "]",
  "'",
  '"',
  "\\",
  "%",
  "%(a)s",
  "${",
  "${a}",
  "}",
  "export ",
  "é",
  "[DEFAULT]",
];
const anyText = fc.array(fc.constantFrom(...PIECES), { maxLength: 30 }).map((pieces) => pieces.join(""));
const READERS = {
  INI: (text: string) => iniTree(parseIni({ name: "f", rank: 0, text }, { inlineComments: text.length % 2 === 0 }, "")),
  ".env": (text: string) => readDotenv({ name: "f", rank: 0, text }, {}, new Map()),
};

describe.each(Object.entries(READERS))("the %s reader", (_, reader) => {
  const outcome = (text: string) => {
    try {
      reader(text);
      return "values";
    } catch (error) {
      return error instanceof SourceError && error.place.start >= 0 && error.place.start <= text.length
        ? "located"
        : error;
    }
  };

  test("gives values or a located error for any text", () => {
    const seen = new Set();
    fc.assert(
      fc.property(anyText, (text) => {
        seen.add(outcome(text));
        expect(outcome(text)).toMatch(/^(values|located)$/);
      }),
      seeded(3000),
    );
    expect(seen.size).toBe(2);
  });

  // A reader that took quadratic time would not get through these within the time that a test is given.
  test("gets through half a million repeats of any piece", () => {
    for (const piece of [...PIECES, "%(", " \n"])
      expect(outcome(`k=x${piece.repeat(500_000)}y`)).toMatch(/^(values|located)$/);
  });
});

test("any value survives being written to INI or .env and read back", () => {
  const text = fc.string({ unit: fc.constantFrom(...PIECES.filter((piece) => !piece.includes("$"))), maxLength: 10 });
  fc.assert(
    fc.property(text, (value) => {
      expect(read({ a: v.Str() }, ".env", `A="${value.replace(/["\\]/g, "\\$&")}" # note`).a).toBe(value);
      const line = value.replaceAll("\n", "").trim();
      expect(read({ a: v.Str() }, "a.ini", `a = ${line.replaceAll("%", "%%")}`).a).toBe(line);
    }),
    seeded(200),
  );
});

test.each([
  ["a.yaml", "a: "],
  ["a.ini", "a = "],
  [".env", "A="],
])("a list of 210,000 numbers loads from %s", (name, start) => {
  expect(read({ a: v.List(v.Int()) }, name, `${start}[${Array(210_000).fill(1).join()}]`).a).toHaveLength(210_000);
});

test("a form that repeats the same objects is a limit issue", () => {
  const T: any = classOf({ l: v.List(v.Nested(() => T)).default([]) });
  let data = {};
  for (let level = 0; level < 40; level++) data = { l: [data, data] };
  expect(refusal(() => v.decode(T, data, { form: true })).issues).toMatchObject([{ code: "limit" }]);
});

test("an ignored argument that looks like an override is a warning, also with a plus", () => {
  const onWarning = jest.fn();
  load(classOf({ lr: v.Int().default(1) }), { argv: ["+lr=4"], unknownKeys: "ignore", onWarning });
  expect(onWarning.mock.calls).toMatchObject([[{ code: "ambiguous" }]]);
});
