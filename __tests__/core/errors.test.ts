import * as v from "validated-descriptors";
import { classOf, messageOf, refusal } from "../support";

test("a ValidationError is an Error whose issues are plain data", () => {
  const error = refusal(() => v.Int().parse("a"));
  expect([error instanceof Error, error.name, "cause" in error]).toEqual([true, "ValidationError", false]);
  expect(error.stack).toMatch(/^ValidationError: Value must be an integer/);
  expect(JSON.parse(JSON.stringify(error.issues))).toEqual(error.issues);
});

const cyclic: unknown[] = [];
cyclic.push(cyclic);

test.each<[unknown, string]>([
  ['a\n\x1b[31m\u202e"\\', '"a\\n\\u001b[31m\\u202e\\"\\\\"'],
  ["x".repeat(1e6), `"${"x".repeat(60)}…"`],
  [`${"x".repeat(59)}😀`, `"${"x".repeat(59)}…"`],
  [Array(1000).fill(1), "[1, 1, 1, 1, 1, … 995 more]"],
  [cyclic, "[[…]]"],
  [{ a: "hidden", "b\nc": 1 }, '{a, "b\\nc"}'],
  [Object.create(null), "{}"],
  [new Set([1n]), "Set {1n}"],
  [Symbol("s"), "Symbol(s)"],
  [new (class Point {})(), "an instance of Point"],
])("value %# is shown on one short line", (value, shown) => {
  expect(messageOf(() => v.Bool().parse(value))).toBe(`Value must be a boolean, got ${shown}`);
});

test("what a function throws becomes an issue and the cause", () => {
  const thrown = new SyntaxError("two\nlines");
  const fail = () => {
    throw thrown;
  };
  for (const descriptor of [v.Apply(fail), v.Satisfies(fail), v.NotSatisfies(fail)]) {
    const error = refusal(() => (new (classOf({ a: descriptor }))().a = 1));
    expect(error.issues).toMatchObject([{ code: "threw", message: "X.a could not be checked (two\\nlines), got 1" }]);
    expect(error.cause).toBe(thrown);
  }
  expect(refusal(() => new (classOf({ a: v.Int().factory(fail) }))()).cause).toBe(thrown);
});

test.each([
  ["batch_size", "batchSize"],
  ["BATCHSIZE", "batchSize"],
  ["prot", "port"],
  ["colour", undefined],
  ["x", undefined],
])("for the key %s it suggests %s, and never shows the value", (key, suggestion) => {
  const X = classOf({ batchSize: v.Int().optional(), port: v.Int().optional(), y: v.Int().optional() });
  const error = refusal(() => new X({ [key]: "hunter2" }));
  expect(error.issues[0]!.suggestion).toBe(suggestion);
  expect(JSON.stringify([error.issues, error.stack])).not.toContain("hunter2");
});
