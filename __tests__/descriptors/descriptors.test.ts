import { runInNewContext } from "node:vm";
import * as v from "validated-descriptors";
import { classOf, expectMisuse, messageOf, refusal } from "../support";

const foreign = (source: string) => runInNewContext(`(${source})`);
const NOT_NUMBERS = ["3", null, [2], true, NaN, {}, new Date(2), Object(2)];
const [early, middle, late] = [new Date("2020-01-01"), new Date("2021-01-01"), new Date("2022-01-01")];

// A descriptor, what it accepts, what it refuses, and the code and message for the first refusal.
const ROWS: [v.Descriptor<any, any, any>, unknown[], unknown[], string, string][] = [
  [v.Str(), ["", "a"], [7, null, ["a"], Object("a")], "type", "must be a string, got 7"],
  [v.Bool(), [true, false], [0, "true", null], "type", "must be a boolean, got 0"],
  [v.Callable(), [() => 1, Date], ["f", {}], "type", 'must be a function, got "f"'],
  [
    v.Int(),
    [0, -3, 2.0, 2 ** 53 - 1],
    [1.5, 2 ** 53, Infinity, 1n, ...NOT_NUMBERS],
    "type",
    "must be an integer, got 1.5",
  ],
  [v.Float(), [0, 1.5, Infinity, -Infinity], [NaN, 1n, ...NOT_NUMBERS], "type", "must be a number, got NaN"],
  [v.BigInteger(), [0n, 10n ** 30n], [1, "1"], "type", "must be a bigint, got 1"],
  [
    v.Complex(),
    [{ re: 1, im: 0 }],
    [{ re: 1 }, { re: "1", im: 1 }, { re: NaN, im: 0 }, 1, null],
    "type",
    "must be a complex number { re, im }, got {re}",
  ],
  [
    v.DateTime(),
    [early, foreign("new Date(5)")],
    [new Date(NaN), 5, "2020-01-01", { [Symbol.toStringTag]: "Date" }],
    "type",
    "must be a valid Date, got Invalid Date",
  ],
  [v.List(), [[], [1, "a"], foreign("[1]")], ["ab", new Set(), { length: 0 }], "type", 'must be an array, got "ab"'],
  [v.Tuple(), [[], [1, "a"]], ["ab", new Set()], "type", 'must be an array, got "ab"'],
  [
    v.Dict(),
    [{}, new Map(), Object.create(null), foreign("{ a: 1 }"), foreign("new Map()")],
    [[], new Set(), early, new (class A {})(), Object.create({})],
    "type",
    "must be a plain object or a Map, got []",
  ],
  [v.Set(), [new Set(), foreign("new Set([1])")], [[1], new Map(), new WeakSet()], "type", "must be a Set, got [1]"],
  [v.Frozenset(), [new Set([1]), foreign("new Set()")], [[1]], "type", "must be a Set, got [1]"],
  [v.Positive(), [1e-9, 1n, Infinity], [0, -0, 0n, -1, ...NOT_NUMBERS], "range", "must be greater than 0, got 0"],
  [v.SemiPositive(), [0, 0n, 1], [-1, -1n, ...NOT_NUMBERS], "range", "must be at least 0, got -1"],
  [v.Negative(), [-1, -1n, -Infinity], [-0, 0n, 1, ...NOT_NUMBERS], "range", "must be less than 0, got -0"],
  [v.SemiNegative(), [0, -1n], [1n, 0.1, ...NOT_NUMBERS], "range", "must be at most 0, got 1n"],
  [v.NotZero(), [1, -0.5, 2n], [0, -0, 0n, ...NOT_NUMBERS], "range", "must be a number other than 0, got 0"],
  [v.GreaterThan(2), [2.1, 3n, Infinity], [2, 2n, ...NOT_NUMBERS], "range", "must be greater than 2, got 2"],
  [v.GreaterThan(2n), [3, 3n], [2, "3"], "range", "must be greater than 2n, got 2"],
  [v.GreaterThanOrEqual(2), [2, 2n], [1.9, ...NOT_NUMBERS], "range", "must be at least 2, got 1.9"],
  [v.LessThan(4), [3, -Infinity], [4, ...NOT_NUMBERS], "range", "must be less than 4, got 4"],
  [v.LessThanOrEqual("m"), ["a", "m", ""], ["n", 1, ["a"]], "range", 'must be at most "m", got "n"'],
  [v.InRange(0, 4), [0, 4, 2.5, 4n], [4.1, -1, 5n, ...NOT_NUMBERS], "range", "must be between 0 and 4, got 4.1"],
  [v.InRange(0, 4), [1], ["3"], "range", 'must be a number between 0 and 4, got "3"'],
  [
    v.InRange(early, middle),
    [early, new Date(middle), foreign('new Date("2020-06-01")')],
    [late, new Date(NaN), +early],
    "range",
    "must be between 2020-01-01T00:00:00.000Z and 2021-01-01T00:00:00.000Z, got 2022-01-01T00:00:00.000Z",
  ],
  [
    v.Length(2),
    [
      "ab",
      "😀😀",
      [1, 2],
      new Set([1, 2]),
      new Map([
        [1, 1],
        [2, 2],
      ]),
      { a: 1, b: 2 },
    ],
    ["😀", "abc", [], { length: 2 }, 22, null],
    "length",
    'must have a length of 2, got "😀"',
  ],
  [
    v.MinLength(2),
    ["ab", "a😀", [1, 2, 3]],
    ["a", "😀", {}, 100],
    "length",
    'must have a length of at least 2, got "a"',
  ],
  [
    v.MaxLength(2),
    ["", "😀😀", foreign("new Set([1])")],
    [[1, 2, 3], "abc", 1, early],
    "length",
    "must have a length of at most 2, got [1, 2, 3]",
  ],
  [v.NotNone(), [0, "", false, NaN], [null], "type", "must not be null or undefined, got null"],
  [
    v.HasAttr("length"),
    ["", [], { length: undefined }, () => 1],
    [7, {}, null],
    "type",
    'must have the property "length", got 7',
  ],
  [v.HasAttr("toFixed"), [7], ["7"], "type", 'must have the property "toFixed", got "7"'],
  [
    v.In(["a", 1, null, NaN]),
    ["a", 1, null, NaN],
    ["1", true, ["a"]],
    "choice",
    'must be one of "a", 1, null, NaN, got "1"',
  ],
  [v.In(foreign("new Set([1])")), [1], [2], "choice", "must be one of 1, got 2"],
  [v.In(new Map([[1, "a"]])), [1], ["a"], "choice", 'must be one of 1, got "a"'],
  [v.In({ a: 1 }), ["a"], ["toString", "__proto__", 1], "choice", 'must be one of "a", got "toString"'],
  [v.In("abc1"), ["bc", ""], ["ac", 1], "choice", 'must be part of "abc1", got "ac"'],
  [v.RegexMatch("^a+$"), ["aaa"], ["ab", ["a"], null], "pattern", 'must match /^a+$/, got "ab"'],
  [v.RegexMatch(/b/gy), ["ab", "ab", "b"], [7, "a"], "pattern", "must be a string, got 7"],
  [v.RegexMatch(foreign("/A/i")), ["a"], ["b"], "pattern", 'must match /A/i, got "b"'],
  [v.NotRegexMatch(/\s/g), ["ab"], ["a b", "a b", 7], "pattern", 'must not match /\\s/g, got "a b"'],
  [
    v.Url(),
    ["https://a.example/x?y#z", "postgresql+psycopg://u:p@h/db", "sqlite:///x.db", "mailto:a@b.example"],
    ["localhost:3000", "a.example", "/x", " http://a.example", "C:\\x", "http://", new URL("http://a.example")],
    "pattern",
    'must be an absolute URL, got "localhost:3000"',
  ],
  [v.Path(), ["nowhere/at/all"], ["", "a\0b", 7], "path", 'must be a path, got ""'],
  [v.Satisfies(Number.isFinite), [1], [Infinity], "predicate", "must satisfy isFinite, got Infinity"],
  [v.Satisfies((text: string) => text.length), ["a"], [""], "predicate", 'must satisfy (text) => text.length, got ""'],
  [v.NotSatisfies(Array.isArray), [1], [[]], "predicate", "must not satisfy isArray, got []"],
  [v.InstanceOf(Error), [new RangeError()], [{}, Error], "type", "must be an instance of Error, got {}"],
  [
    v.ForceNumeric(),
    [1, 2n, Infinity, "1"],
    ["0x10", "", " ", "1,000", "nan", "1__0", "_1", "1_", "1e", ".", true, NaN, null, [1]],
    "type",
    'must be a number or the text of one, got "0x10"',
  ],
  [
    v.ForceNumeric(),
    ["1e23"],
    ["9007199254740993", "9007199254740993.0", "1e999"],
    "type",
    'must be a number that can be held without losing digits, got "9007199254740993"',
  ],
];

describe.each(ROWS)("%s", (descriptor, good, bad, code, message) => {
  const X = classOf({ value: descriptor });

  test("accepts, by every way of writing", () => {
    for (const value of good) {
      const x = new X();
      x.value = value;
      expect(x.value).toEqual(descriptor.parse(value));
      expect(new X({ value }).value).toEqual(x.value);
      expect([descriptor.is(value), v.is(X, { value })]).toEqual([true, true]);
    }
  });

  test("refuses, and keeps the old value", () => {
    const x = new X({ value: good[0] });
    const kept = x.value;
    for (const value of [...bad, undefined]) {
      refusal(() => (x.value = value));
      refusal(() => new X({ value }));
      expect(x.value).toBe(kept);
      expect(v.is(X, { value })).toBe(false);
    }
    expect(bad.filter((value) => descriptor.is(value))).toEqual([]);
  });

  test("says why", () => {
    expect(refusal(() => (new X().value = bad[0])).issues).toMatchObject([
      { path: ["value"], code, message: `X.value ${message}` },
    ]);
  });
});

test("Any accepts anything that is given", () => {
  expect([null, NaN, Symbol.iterator].map((value) => new (classOf({ a: v.Any() }))({ a: value }).a)).toEqual([
    null,
    NaN,
    Symbol.iterator,
  ]);
});

test.each([
  [" 8 ", 8],
  ["1e3", 1000],
  ["1_000", 1000],
  ["-INF", -Infinity],
  ["+Infinity", Infinity],
  [".5", 0.5],
  ["5.", 5],
  ["007", 7],
  ["١٢", 12],
  ["9007199254740992", 2 ** 53],
  [7n, 7n],
])("ForceNumeric makes %p %p", (text, number) => {
  expect(v.ForceNumeric().parse(text)).toBe(number);
});

test("a descriptor is a class, with or without new", () => {
  for (const descriptor of [v.Str(), new v.Str(), v.Str().optional()]) {
    expect([descriptor instanceof v.Str, descriptor instanceof v.Descriptor, descriptor instanceof v.Int]).toEqual([
      true,
      true,
      false,
    ]);
    expect(Object.isFrozen(descriptor)).toBe(true);
  }
  expect(v.Set).toBe(v.SetOf);
});

test("a built-in can be extended", () => {
  class Percent extends v.Int {
    unit = "%";
  }
  expect([
    new Percent().is(3),
    new Percent().is(0.5),
    new Percent() instanceof v.Int,
    v.Int() instanceof Percent,
  ]).toEqual([true, false, true, false]);
});

test("a descriptor of one's own can test and convert", () => {
  class Upper extends v.Descriptor<string> {
    constructor() {
      super({
        rule: "must be text",
        test: (value) => typeof value === "string",
        convert: (text) => text.toUpperCase(),
      });
    }
  }
  expect(new Upper().and(v.Length(2)).parse("ab")).toBe("AB");
  expect(refusal(() => new Upper().parse(1)).issues).toEqual([
    { path: [], code: "custom", rule: "must be text", message: "Value must be text, got 1" },
  ]);
  expect(String(new Upper().optional())).toBe("Upper().optional()");
});

test("later changes to an argument do not reach the descriptor", () => {
  const [options, bound] = [["a"], new Date(5)];
  const [choice, after] = [v.In(options), v.GreaterThan(bound)];
  options.push("b");
  bound.setTime(0);
  expect([choice.is("b"), after.is(new Date(3))]).toEqual([false, false]);
});

test.each([
  "Int().and(GreaterThan(9).or(LessThan(-9))).default(10)",
  'List(Str().and(In(["a", "b"]))).optional().describe("tags")',
  "Tuple(Int(), RegexMatch(/a/i).nullable()).readonly()",
  "Str().and(Apply((s) => s.trim()))",
  'GreaterThan(new Date("2020-01-01T00:00:00.000Z")).message("too early")',
  "Dict().default({a: 1})",
])("String(descriptor) reads %s", (source) => {
  expect(String(runInNewContext(source, { ...v }))).toBe(source);
});

describe("combinations", () => {
  test("and passes each result on", () => {
    const length = v
      .Str()
      .and(v.Apply((text) => text.length))
      .and(v.LessThan(3));
    expect(length.parse("ab")).toBe(2);
    expect(messageOf(() => length.parse("abc"))).toBe("Value must be less than 3, got 3");
  });

  test("or takes the first that accepts, and gives each the original", () => {
    const doubledIfSmall = v
      .Int()
      .and(v.Apply((n) => n * 2))
      .and(v.LessThan(10))
      .or(v.Int());
    expect([doubledIfSmall.parse(4), doubledIfSmall.parse(5)]).toEqual([8, 5]);
  });

  test("a failed or names every alternative", () => {
    expect(refusal(() => v.Int().or(v.Bool()).or(v.MinLength(2)).parse("a")).issues).toMatchObject([
      {
        code: "alternatives",
        message: 'Value must be an integer or a boolean or must have a length of at least 2, got "a"',
        alternatives: ["must be an integer", "must be a boolean", "must have a length of at least 2"],
      },
    ]);
    expect(messageOf(() => v.Str().or(v.List(v.Int())).parse([1, "x"]))).toBe(
      'Value must be a string or valid inside ([1] must be an integer, got "x"), got [1, "x"]',
    );
  });

  test("an alternative that throws only loses", () => {
    const X = classOf({ a: v.Satisfies((text: string) => text.startsWith("a")).or(v.Int()) });
    expect([new X({ a: 1 }).a, v.is(X, { a: 1 })]).toEqual([1, true]);
  });
});

test.each<[string, RegExp]>([
  ["Str().and(7)", /\.and\(\) takes a descriptor, got 7/],
  ["Str().or(Int)", /such as Int\(\)/],
  ["InRange(4, 1)", /the lower first, got 4 and 1/],
  ['InRange(1, "a")', /of one kind/],
  ["InRange(1)", /got undefined/],
  ["GreaterThan(NaN)", /GreaterThan takes a number/],
  ["In(7)", /In takes an array/],
  ['In("a", "b")', /In takes 1 argument/],
  ["Int(1, 5)", /Int takes no arguments/],
  ["Apply(null)", /Apply takes a function, got null/],
  ["Satisfies()", /takes a function/],
  ["Length(-1)", /whole number/],
  ["RegexMatch(7)", /a RegExp or a string/],
  ["HasAttr({})", /a property name/],
  ["InstanceOf(() => 1)", /takes a class/],
  ["List(String)", /List takes a descriptor/],
  ["List(undefined)", /List takes a descriptor/],
  ["EitherOr()", /name of another field/],
  ["Nested(class A {})", /extends Validated/],
  ["Nested(() => Date).parse({})", /extends Validated, got Date/],
  ["Schema({})", /Standard Schema/],
  ["Int().default(undefined)", /use \.optional\(\)/],
  ["Int().factory(3)", /takes a function/],
  ["new Descriptor({})", /test or convert/],
  ["Satisfies(async () => false).is(1)", /must be synchronous/],
  ["NotSatisfies(async () => { throw 1 }).or(Int()).parse(1)", /must be synchronous/],
  ["configure({ compiled: false })", /compile: boolean/],
])("%s is a TypeError", (source, message) => {
  expectMisuse(() => runInNewContext(source, { ...v }), message);
});
