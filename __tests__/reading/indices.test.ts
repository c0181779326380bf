// Keys that lead to an item of a list, and flags that add to one.
import * as v from "validated-descriptors";
import { loaded, reportFor, source, warningsOf } from "../config/support";
import { classOf, messageOf } from "../support";

const Row = classOf({ n: v.Int(), note: v.Str().default("") });
const rows = v.List(v.Nested(Row));
const tags = v.List(v.Str());
const row = (n: number, note = "") => ({ n, note });
const decoded = (fields: object, data: unknown): any =>
  v.toObject(v.decode(classOf(fields), typeof data === "string" ? new URLSearchParams(data) : data));

describe("in decode", () => {
  test.each([
    "rows[0].n=1&rows[1].n=2",
    "rows[0][n]=1&rows[1][n]=2",
    "rows.0.n=1&rows.1.n=2",
    { rows: { 0: { n: "1" }, 1: { n: 2 } } },
  ])("%j gives two rows", (data) => expect(decoded({ rows }, data)).toEqual({ rows: [row(1), row(2)] }));

  test("indices give the order, and gaps close", () => {
    const huge = "9".repeat(40);
    expect(decoded({ tags }, `tags[${huge}]=c&tags[10]=b&tags[9]=a,z`).tags).toEqual(["a,z", "b", "c"]);
  });

  test("they reach through lists, tuples and Dicts", () => {
    const fields = { grid: v.List(v.List(v.Int())), pair: v.Tuple(v.Int(), v.Bool()), groups: v.Dict(rows) };
    expect(decoded(fields, "grid[0][1]=2&grid[0][0]=1&pair[1]=on&pair[0]=3&groups[a][0][n]=4")).toEqual({
      grid: [[1, 2]],
      pair: [3, true],
      groups: { a: [row(4)] },
    });
  });

  test.each([
    ["rows[0].n=x", 'X.rows[0].n must be an integer, got "x"'],
    ["rows[0].n=1&rows[0][n]=2", "X.rows[0].n is given twice"],
    ["rows[0].n=1&rows[0].nota=2", "X.rows[0].nota is not a field; did you mean note?"],
    [{ rows: { 0: { n: 1 }, a: { n: 1 } } }, "X.rows must be a list, not a map"],
    [{ rows: {} }, "X.rows must be a list, not a map"],
  ])("%j is refused", (data, message) => expect(messageOf(() => decoded({ rows }, data))).toBe(message));

  test("a union's Dict takes a map of indices before its list does", () => {
    expect(decoded({ a: v.List(v.Int()).or(v.Dict(v.Int())) }, "a[0]=1").a).toEqual({ 0: 1 });
    expect(decoded({ a: v.Int().or(v.List(v.Int())) }, "a[0]=1").a).toEqual([1]);
  });
});

describe("in load", () => {
  const files = [source("yaml", "rows: [{n: 1, note: a}, {n: 2}]")];

  test.each([
    { argv: ["--rows.0.n", "5", "--rows.2.n=7"] },
    { env: { ROWS__2__N: "7", ROWS__0__N: "5" } },
    { files: [...files, source("yaml", "rows: {0: {n: 5}, 2: {n: 7}}")] },
    { values: { rows: { 0: { n: 5 }, 2: { n: 7 } } } },
  ])("an index edits an item, or adds the next: %j", (options) => {
    expect(loaded({ rows }, { files, ...options }).rows).toEqual([row(5, "a"), row(2), row(7)]);
  });

  test("any other index is an error", () => {
    expect(reportFor({ rows }, { files, argv: ["--rows.3.n=1"] })).toBe(
      "--rows.3.n: X.rows has no index 3; the next item is at the index 2",
    );
  });

  test("a default is edited too, and stays as it was", () => {
    const first = new Row({ n: 1, note: "a" });
    for (const field of [rows.default([row(1, "a")]), rows.default([first]), rows.factory(() => [first])]) {
      expect(loaded({ rows: field }, { argv: ["--rows.0.n=5"] }).rows).toEqual([row(5, "a")]);
    }
    expect(first.n).toBe(1);
  });

  test("a computed default cannot be edited", () => {
    const fields = { app: v.Str().default("a"), tags: tags.defaultFrom(({ app }: any) => [app]) };
    expect(reportFor(fields, { argv: ["--tags.0=b"] })).toMatch("X.tags must be given whole");
  });

  test("nor can items that a default instance has converted", () => {
    const Inner = classOf({ sizes: v.List(v.Int().and(v.Apply((n) => 2 * n))), tags });
    const fields = { inner: v.Nested(Inner).default(new Inner({ sizes: [1], tags: ["a"] })) };
    expect(reportFor(fields, { argv: ["--inner.sizes.1=5"] })).toMatch("X.inner.sizes must be given whole");
    expect(loaded(fields, { argv: ["--inner.tags.1=b"] }).inner).toEqual({ sizes: [2], tags: ["a", "b"] });
  });

  test("a list of no type is edited, with the types of its items", () => {
    const options = { files: [source("yaml", "d: {sizes: [1, 2]}")], argv: ["--d.sizes.1=5"] };
    expect(loaded({ d: v.Dict() }, options).d).toEqual({ sizes: [1, 5] });
  });

  test("a reference sees the edit", () => {
    const options = {
      files: [...files, source("yaml", "n: ${rows.0.n}")],
      argv: ["--rows.0.n=5"],
      interpolation: true,
    };
    expect(loaded({ rows, n: v.Int() }, options).n).toBe(5);
  });

  test("a number that ends a Dict's key stays part of it", () => {
    const fields = { m: v.Dict(tags).default({ a: ["x"] }) };
    expect(loaded(fields, { argv: ["--m.python3.9=y"] }).m).toEqual({ a: ["x"], "python3.9": ["y"] });
    expect(warningsOf((onWarning) => loaded(fields, { argv: ["--m.a.0=y"], onWarning }))).toEqual([
      expect.stringContaining("is read as one key of the Dict, not as an index"),
    ]);
  });
});

describe("a flag with a plus", () => {
  const files = [source("yaml", "tags: [a, b]")];

  test.each<[object, string, string[]]>([
    [{ files }, "--tags+ c d --tags+=e", ["a", "b", "c", "d", "e"]],
    [{}, "--tags+ c", ["z", "c"]],
    [{ env: { TAGS: "x,y" } }, "--tags+ c --tags.2=d", ["x", "y", "d"]],
    [{ files }, "--tags x --tags+ c", ["x", "c"]],
    [{ files }, "--no-tags --tags+ None", ["None"]],
    [{ files: [source("yaml", "tags: null")] }, "--tags+ c", ["c"]],
    [{ files: [source("yaml", "tags: ${more}\nmore: [m]")], interpolation: true }, "--tags+ c", ["m", "c"]],
  ])("appends to %j with %s", (options, line, expected) => {
    for (const field of [tags.default(["z"]), tags.factory(() => ["z"]), v.Int().or(tags).default(["z"])]) {
      const fields = { tags: field.nullable(), more: tags.optional() };
      expect(loaded(fields, { ...options, argv: line.split(" ") }).tags).toEqual(expected);
    }
  });
});

test("a variable for a part wins over one for the whole, in either order", () => {
  const fields = { sub: v.Nested(classOf({ v1: v.Int(), v2: v.Int(), rows })) };
  const variables = Object.entries({
    SUB: '{"v1": 1, "v2": 2, "rows": [{"n": 1}]}',
    SUB__V2: "3",
    SUB__ROWS: '[{"n": 2, "note": "a"}]',
    SUB__ROWS__0__N: "4",
  });
  for (const env of [variables, variables.toReversed()].map(Object.fromEntries)) {
    expect(loaded(fields, { env }).sub).toEqual({ v1: 1, v2: 3, rows: [row(4, "a")] });
  }
  expect(reportFor({ m: v.Dict(v.Int()) }, { env: { M: '{"a": 1, "a": 2}' } })).toMatch("X.m.a is given twice");
});

test("an empty map leaves the weaker keys, with a warning", () => {
  const fields = { m: v.Dict(v.Int()).default({ a: 1 }) };
  for (const options of [{ argv: ["--m", "{}"] }, { files: [source("yaml", "m: {}")] }]) {
    const warnings = warningsOf((onWarning) => expect(loaded(fields, { ...options, onWarning }).m).toEqual({ a: 1 }));
    expect(warnings).toEqual([expect.stringContaining("X.m is not emptied by {}")]);
  }
  expect(loaded(fields, { files: [source("ini", "[m]")] }).m).toEqual({ a: 1 });
  expect(loaded({ m: v.Dict(v.Int()).default({}) }, { argv: ["--m", "{}"] }).m).toEqual({});
});

test("with .separator(null) a text is one item", () => {
  const whole = tags.separator(null);
  expect(loaded({ whole }, { argv: ["--whole", "a, b", "[c]"] }).whole).toEqual(["a, b", "[c]"]);
  expect(loaded({ whole }, { files: [source("yaml", "whole: [a, b]")] }).whole).toEqual(["a", "b"]);
  expect(decoded({ whole: v.Int().or(whole) }, "whole=a,b").whole).toEqual(["a,b"]);
});
