// The field's type reads the text.
import { homedir } from "node:os";
import * as v from "validated-descriptors";
import { load } from "validated-descriptors/config";
import { classOf, refusal } from "../support";
import { useLoader } from "../config/support";

const { at, file, read } = useLoader();
const fromIni = (descriptor, text: string) => read({ a: descriptor }, "a.ini", `a = ${text}`).a;
const fromYaml = (descriptor, text: string) => read({ a: descriptor }, "a.yaml", `a: ${text}`).a;
const fromVariable = (descriptor, A: string) => load(classOf({ a: descriptor }), { env: { A } }).a;

test.each<[any, string, unknown]>([
  [v.Str(), "3.10", "3.10"],
  [v.Str(), "no", "no"],
  [v.Str(), "None", "None"],
  [v.MinLength(1), "007", "007"],
  ...["true", "YES", "On", "1", "y", "T"].map((text): any => [v.Bool(), text, true]),
  ...["False", "no", "OFF", "0", "N", "f"].map((text): any => [v.Bool(), text, false]),
  [v.Float(), "1e-4", 1e-4],
  [v.Float(), ".67", 0.67],
  [v.Float(), "-inf", -Infinity],
  [v.Float(), ".inf", Infinity],
  [v.Float(), "3.14159265358979323846", Math.PI],
  [v.Int(), "1e9", 1e9],
  [v.Int(), "1_000", 1000],
  [v.Int(), "-0x1F", -31],
  [v.Int(), "0o755", 493],
  [v.Int(), "0", 0],
  [v.Positive().and(v.BigInteger()), "1.5e30", 15n * 10n ** 29n],
  [v.ForceNumeric(), "8", 8],
  [v.DateTime(), "2024-01-31 09:30", new Date("2024-01-31T09:30Z")],
  [v.DateTime(), "2024-01-31T09:30:00.123456-0230", new Date("2024-01-31T12:00:00.123Z")],
  [v.Complex(), "(1e-3-2j)", { re: 0.001, im: -2 }],
  [v.Complex(), "j", { re: 0, im: 1 }],
  [v.In([1, 2, "auto"]), "2", 2],
  [v.In(["1", "no"]), "no", "no"],
  [v.In([null, true]), "None", null],
  [v.In(["None", "gzip"]).optional(), "None", "None"],
  [v.Int().or(v.Str()), "5", 5],
  [v.Str().or(v.Int()), "05", "05"],
  [v.InRange(1, 4).or(v.Str()), "5", "5"],
  [v.Bool().or(v.In(["auto"])), "auto", "auto"],
  [v.Int().or(v.List(v.Int())), "1, 2", [1, 2]],
  [v.Int().and(v.GreaterThan(9).or(v.LessThan(-9))), "-10", -10],
  [
    v
      .Str()
      .and(v.Apply((text) => text.length))
      .and(v.Int()),
    "1234",
    4,
  ],
  [v.Int().nullable(), "None", null],
  [v.Str().nullable(), "~", null],
  [v.Str().optional(), "null", undefined],
  [v.Int().optional().default(3), "None", 3],
  [v.List(v.Str()), "a, b c,", ["a", "b c"]],
  [v.List(v.Str()), "[3.10, 'no', \"a,b\"]", ["3.10", "no", "a,b"]],
  [v.List(v.Str()), "(a|b)", ["(a|b)"]],
  [v.List(v.Str()), "(a|b), (c|d)", ["(a|b)", "(c|d)"]],
  [v.List(v.Str()), "('a')", ["a"]],
  [v.List(v.Str()), "(a,)", ["a"]],
  [v.List(v.Str()).separator(":"), "a:b, c", ["a", "b, c"]],
  [v.List(v.Str()).separator(","), "py{38,39}, lint", ["py{38,39}", "lint"]],
  [v.List(v.Str()).separator("\n"), "a, b", ["a, b"]],
  [v.List(v.Str()).separator("\n"), '["a, b", "c"]', ["a, b", "c"]],
  [v.DateTime(), "2024-01-05 9:30:00", new Date("2024-01-05T09:30Z")],
  [v.DateTime(), "2024-01-05 9:30:00 -5", new Date("2024-01-05T14:30Z")],
  [v.List(v.Str()), "it's, a", ["it's", "a"]],
  [v.List(v.Int().nullable()), "(1, None,)", [1, null]],
  [v.List(v.List(v.Int())), "[[1], [2, 3]]", [[1], [2, 3]]],
  [v.List(v.Int()), "5", [5]],
  [v.List(v.Int()), "[]", []],
  [v.Tuple(v.Str(), v.Bool()), "1, 1", ["1", true]],
  [v.Set(v.Int()), "1, 1", new Set([1])],
  [v.Frozenset(), "[a]", new Set(["a"])],
  [v.Dict(v.Int()), "{'a': 1, \"b\": 2}", { a: 1, b: 2 }],
])("%s reads %j", (descriptor, text, expected) => {
  for (const from of [fromIni, fromYaml, fromVariable]) expect(from(descriptor, text)).toEqual(expected);
});

test.each<[any, string, string]>([
  [v.Int(), "1,000", "without commas"],
  [v.Float(), "0,5", "without commas"],
  [v.Int(), "12abc", "must be an integer"],
  [v.Int(), "0755", "without a leading zero"],
  [v.ForceNumeric(), "0755", "without a leading zero"],
  [v.Int(), "1.5", "must be an integer"],
  [v.Int(), "1:30", "must be an integer"],
  [v.Int(), "true", "must be an integer"],
  [v.Int(), "9007199254740993", "without losing digits"],
  [v.Int(), "1.00000000000000000001", "without losing digits"],
  [v.Float(), "1e999", "without losing digits"],
  [v.Float(), "1e-999", "without losing digits"],
  [v.Float(), "nan", "must be a number"],
  [v.Int().default(1), "None", "must be an integer"],
  [v.BigInteger(), "1.5", "must be an integer"],
  [v.Bool(), "ja", "true/false, yes/no, on/off or 1/0"],
  [v.Bool(), "2", "true/false"],
  [v.DateTime(), "2023-02-30", "must be a date like"],
  [v.DateTime(), "01/02/2023", "must be a date like"],
  [v.Complex(), "1+", "complex number"],
  [v.Int().or(v.Bool()), "0755", "must be an integer or a boolean"],
  [v.InRange(1, 4).or(v.In(["auto"])), "7", 'must be between 1 and 4 or one of "auto"'],
  [v.List(v.Int()), "1,000", "without a leading zero"],
  [v.List(v.Int()), "(1, 2", "brackets and quotes are closed"],
  [v.Dict(), "a=1", "must be a map"],
  [v.Path(), "~other/x", "another user's home"],
])("%s refuses %j", (descriptor, text, cause) => {
  for (const from of [fromIni, fromYaml, fromVariable]) {
    expect(refusal(() => from(descriptor, text)).issues.map(({ rule }) => rule)).toEqual([
      expect.stringContaining(cause),
    ]);
  }
});

test("a quoted value stays a string where the field takes one", () => {
  expect([v.Int().or(v.Str()), v.Int(), v.In([5, "5"]), v.Any()].map((each) => fromYaml(each, '"5"'))).toEqual([
    "5",
    5,
    "5",
    "5",
  ]);
  expect(fromYaml(v.Str().nullable(), '"None"')).toBe("None");
});

test("nothing at all", () => {
  const fields = [
    v.Int().nullable(),
    v.Int().optional(),
    v.Int().default(1),
    v.Str().default("d"),
    v.List(v.Int()).default([1]),
    v.Url().optional(),
  ];
  expect(fields.map((each) => fromIni(each, ""))).toEqual([null, undefined, 1, "", [], undefined]);
});

test("an empty variable is not given, unless the field takes a string", () => {
  const fields = [
    v.Int().nullable().default(1),
    v.Bool().default(true),
    v.Str().default("d"),
    v.Str().optional(),
    v.Url().optional(),
    v.Path().default("d"),
  ];
  expect(fields.map((each) => fromVariable(each, ""))).toEqual([1, true, "", "", undefined, "d"]);
});

test("YAML's null is no string, and a section with nothing in it has its defaults", () => {
  for (const text of ["", "~"])
    expect(refusal(() => fromYaml(v.Str(), text)).message).toMatch("must be a string, got null");
  expect(fromYaml(v.Str().default("d"), "")).toBe("d");
  expect(fromYaml(v.Nested(classOf({ n: v.Int().default(1) })), "")).toEqual({ n: 1 });
});

test("a list may have one item a line, commas included", () => {
  expect(fromIni(v.List(v.Str()), "\n  numpy>=1,<3\n  [extra] b\n")).toEqual(["numpy>=1,<3", "[extra] b"]);
  expect(fromIni(v.List(v.Str()), "\n  numpy>=1,<3")).toEqual(["numpy>=1,<3"]);
  expect(fromIni(v.List(v.Str()), "a, b,\n  c\n  d,")).toEqual(["a", "b", "c", "d"]);
  expect(fromIni(v.List(v.Str()), "[r'\\n+', u'x', run]")).toEqual(["\\n+", "x", "run"]);
  expect(fromIni(v.List(v.Str()), "a,\n  b, c,\n  d")).toEqual(["a", "b", "c", "d"]);
  expect(fromIni(v.List(), "[\n  1, 'a\\n',\n  True, None]")).toEqual([1, "a\n", true, null]);
});

test("a placeholder in braces is text, not a literal", () => {
  expect(fromIni(v.List(v.Str()), "{a}")).toEqual(["{a}"]);
  expect(fromIni(v.List(v.Str()), "{envpython} -m pytest")).toEqual(["{envpython} -m pytest"]);
  expect(fromIni(v.List(v.Str()), "{py38,py39}-django, lint")).toEqual(["{py38,py39}-django", "lint"]);
  expect(fromIni(v.List(v.Str()).separator(","), "\n  a, b\n  c")).toEqual(["a", "b", "c"]);
  expect(refusal(() => fromIni(v.List(v.Str()), '["a"] b')).message).toMatch("brackets and quotes are closed");
});

test("a map or a list is no single value", () => {
  expect(refusal(() => fromYaml(v.Str(), "[a]")).issues[0]!.rule).toBe("must be a single value, not a list");
  expect(refusal(() => fromYaml(v.List(), "{a: 1}")).issues[0]!.rule).toBe("must be a list, not a map");
});

test("a path is relative to its file, and ~ is home in every source", () => {
  const X = classOf({
    a: v.Path(),
    b: v.List(v.Str().and(v.Path())),
    c: v.Path(),
    d: v.Path().default("~/d"),
    e: v.Str(),
    f: v.In(["-"]).or(v.Path()),
  });
  expect(
    load(X, { files: [file("conf/a.yaml", "a: ../data\nb: [~/b, /abs]\ne: ~/e\nf: '-'")], argv: ["--c", "here"] }),
  ).toEqual({
    a: at("data"),
    b: [`${homedir()}/b`, "/abs"],
    c: "here",
    d: `${homedir()}/d`,
    e: "~/e",
    f: "-",
  });
});

test("classes under or are told apart, and each conversion runs once", () => {
  const convert = jest.fn((n) => n);
  const kind = (name: string, size) => v.Nested(classOf({ kind: v.In([name]), size: size.and(v.Apply(convert)) }));
  const layers = v.List(kind("dense", v.Int()).or(kind("named", v.Str())));
  expect(fromYaml(layers, "[{kind: dense, size: 10}]")).toEqual([{ kind: "dense", size: 10 }]);
  expect(convert).toHaveBeenCalledTimes(1);
  expect(fromYaml(layers, "[{kind: named, size: 3.10}]")).toEqual([{ kind: "named", size: "3.10" }]);
  expect(refusal(() => fromYaml(layers, "[{kind: dense, size: 1x}]")).issues).toMatchObject([
    { path: ["a", 0, "size"] },
  ]);
});
