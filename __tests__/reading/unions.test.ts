// Which alternative of an `.or()` a value belongs to.
import * as v from "validated-descriptors";
import { help, load } from "validated-descriptors/config";
import { loaded, reportFor, source, warningsOf } from "../config/support";
import { classOf } from "../support";

const [Str, Int, Bool, Float] = [v.Str(), v.Int(), v.Bool(), v.Float()];
const inBothOrders = (first, second) => [first.or(second), second.or(first)];
const LINES = { json: (text) => `{"a": ${text}}`, toml: (text) => `a = ${text}`, yaml: (text) => `a: ${text}` };
const from = (format: string, a, text: string) =>
  loaded({ a }, { files: [source(format, (LINES[format] ?? LINES.toml)(text))] }).a;

describe.each(Object.keys(LINES))("in %s, a value tries its own type first", (format) => {
  test.each<[any, any, string, unknown]>([
    [Str, Bool, "false", false],
    [Bool, Int, "0", 0],
    [Str, Float, "0.5", 0.5],
    [Str, Int, "5", 5],
    [Str, Int, '"5"', "5"],
    [v.List(Int), Int, "640", 640],
    [v.List(Str), Str, '"a, b"', "a, b"],
    [v.In(["1"]), Int, "1", 1],
    [v.List(Str), v.List(Int), "[1]", [1]],
    [v.List(Str), v.List(Int), '["1"]', ["1"]],
  ])("%s or %s reads %s", (first, second, text, expected) => {
    for (const descriptor of inBothOrders(first, second)) expect(from(format, descriptor, text)).toEqual(expected);
  });

  test("and then the others", () => {
    expect(from(format, v.InRange(1, 4).or(Str), "5")).toBe("5");
    expect(from(format, v.List(Int).or(v.In(["auto"])), "5")).toEqual([5]);
    expect(from(format, v.List(Int).or(v.List(Bool)), '["1"]')).toEqual([1]);
  });

  test("among options too", () => {
    expect([from(format, v.In(["1", 1]), "1"), from(format, v.In([false, 0]), "0")]).toEqual([1, 0]);
  });
});

test("YAML's guess does not count where it would lose the spelling", () => {
  for (const text of ["3.10", "007", "no", "1e3"]) expect(from("yaml", Str.or(Float).or(Bool), text)).toBe(text);
  expect(from("yaml", Float.or(Str), "1e-4")).toBe(1e-4);
  expect(from("json", Str.or(Float), "3.10")).toBe(3.1);
});

test("a single value of YAML is no list, unless it is a Python tuple or numbers with commas", () => {
  for (const descriptor of inBothOrders(v.List(Str), Str))
    expect(from("yaml", descriptor, "all-linear")).toBe("all-linear");
  expect(from("yaml", v.List(Float).or(Float), "0.10")).toBe(0.1);
  for (const text of ["(1, 2)", "1,2"]) expect(from("yaml", v.List(Int).or(Str), text)).toEqual([1, 2]);
  expect(from("yaml", v.List(Str).or(Str), "yes, please")).toBe("yes, please");
});

test("text tries the alternatives in order, unless it is a literal or its flag is repeated", () => {
  expect([from("ini", Str.or(Int), "5"), loaded({ a: Str.or(Int) }, { env: { A: "5" } }).a]).toEqual(["5", "5"]);
  for (const a of inBothOrders(Str, v.List(Str))) {
    expect(loaded({ a }, { env: { A: '["x","y"]' } }).a).toEqual(["x", "y"]);
    expect(loaded({ a }, { argv: ["--a", "x", "--a", "y"] }).a).toEqual(["x", "y"]);
    expect(loaded({ a }, { argv: ["--a", "x", "y"] }).a).toEqual(["x", "y"]);
  }
  expect(loaded({ a: Str.or(v.List(Str)) }, { env: { A: "[::1]" } }).a).toBe("[::1]");
  expect(loaded({ a: Str.or(v.Dict(Int)) }, { env: { A: '{"b": 1}' } }).a).toEqual({ b: 1 });
  expect(loaded({ a: v.Dict().or(Str) }, { argv: ["--a", "b=1"] }).a).toBe("b=1");
});

test("text does not go past a type to an alternative that names none", () => {
  expect([from("yaml", Int.or(v.Any()), '"1"'), from("yaml", v.List(Str).or(v.Any()), "a")]).toEqual([1, ["a"]]);
  expect(from("yaml", Str.or(v.Any()), "false")).toBe(false);
});

test("text that only resembles a literal is a string first", () => {
  for (const text of ["(1)", "{k: 1}"]) expect(from("ini", Str.or(v.List(Str)).or(v.Dict()), text)).toBe(text);
  expect(from("ini", v.List(Str).or(Str), "{name} is here")).toBe("{name} is here");
});

test("a letter is a boolean only where it is nothing else", () => {
  for (const format of ["ini", "yaml"]) {
    const read = [Bool.or(Str), v.In([false, "n"]), Bool.or(v.List(Str)), Bool.or(Int)].map((each) =>
      from(format, each, "n"),
    );
    expect(read).toEqual(["n", "n", ["n"], false]);
  }
});

describe("text that overrides a value of no type takes that value's type", () => {
  const files = [source("yaml", "d: {b: true, n: 1, s: '1', l: [1], m: {x: 1}, t: 2024-01-01}")];
  test.each<[string, string, unknown]>([
    ["b", "false", false],
    ["n", "1e-3", 0.001],
    ["n", "auto", "auto"],
    ["n", "None", null],
    ["s", "2", "2"],
    ["l", "2,3", [2, 3]],
    ["m", '{"y": 2}', { x: 1, y: 2 }],
    ["t", "2025-01-01", new Date("2025-01-01")],
    ["new", "1", "1"],
  ])("%s from %s", (key, text, expected) => {
    expect(loaded({ d: v.Dict() }, { files, argv: [`--d.${key}=${text}`] }).d[key]).toEqual(expected);
    expect(loaded({ d: v.Dict() }, { files, env: { [`D__${key}`]: text } }).d[key]).toEqual(expected);
  });

  test("a default's too, and through other text", () => {
    const fields = { d: v.Dict().default({ b: true }) };
    expect(loaded(fields, { env: { D__b: "yes" }, argv: ["--d.b=no"] }).d).toEqual({ b: false });
  });
});

describe("classes", () => {
  class Adam extends v.Validated {
    static kind = v.In(["adam"]).default("adam");
    static lr = Float.default(1);
    static beta = Float.default(0.9);
  }
  class Sgd extends v.Validated {
    static kind = v.In(["sgd"]).default("sgd");
    static lr = v.Positive().default(2);
    static momentum = Float.default(0);
  }
  const Opt: any = v.Nested(Adam).or(v.Nested(Sgd));
  const optOf = (opt, options) => load(classOf({ opt }), options).opt;

  test("a default instance keeps its class and its values", () => {
    const opt = Opt.default(new Sgd({ momentum: 7 }));
    expect(optOf(opt, { argv: ["--opt.lr=3"] })).toStrictEqual(new Sgd({ lr: 3, momentum: 7 }));
    expect(optOf(opt, { argv: ["--opt.kind=sgd"] })).toStrictEqual(new Sgd({ momentum: 7 }));
    expect(reportFor({ opt }, { argv: ["--opt.lr=-1"] })).toMatch("X.opt.lr must be greater than 0");
  });

  test("unless the tag, or a key that only another class has, says otherwise", () => {
    expect(optOf(Opt.default(new Adam()), { argv: ["--opt.kind=sgd"] })).toStrictEqual(new Sgd());
    expect(optOf(Opt.default({ beta: 1 }), { env: { OPT_KIND: "sgd" } })).toStrictEqual(new Sgd());
    for (const unknownKeys of ["reject", "ignore"])
      expect(optOf(Opt.default(new Sgd()), { argv: ["--opt.beta=1"], unknownKeys })).toStrictEqual(
        new Adam({ beta: 1 }),
      );
  });

  test("a source that changes the tag drops the old class's keys, and keeps the shared ones", () => {
    for (const first of ["opt: {kind: adam, beta: 1, lr: 5}", "opt: {beta: 1, lr: 5}"]) {
      const files = [source("yaml", first), source("toml", 'opt = {kind = "sgd", momentum = 3}')];
      expect(optOf(Opt, { files })).toStrictEqual(new Sgd({ lr: 5, momentum: 3 }));
    }
  });

  test("but no key that was a mistake where it stands", () => {
    const report = (text: string, ...argv: string[]) =>
      reportFor({ opt: Opt }, { files: [source("yaml", text)], argv });
    expect(report("opt: {kind: sgd, beta: 1}", "--opt.kind=sgd")).toMatch("X.opt.beta is not a field");
    expect(report("opt: {kind: adam, betta: 1}", "--opt.kind=sgd")).toMatch("X.opt.betta is not a field");
    expect(report("", "--opt.beta=1", "--opt.kind=sgd")).toMatch("--opt.beta: X has no such flag");
    expect(report("opt: {kind: sdg}")).toMatch(/"adam".*"sgd"/s);
  });

  test("without a tag, an instance stays as long as the values fit it", () => {
    const [Named, Sized] = [classOf({ id: Str, n: Int.default(0) }), classOf({ id: Int, n: Int.default(0) })];
    const opt = v
      .Nested(Named)
      .or(v.Nested(Sized))
      .default(new Sized({ id: 1, n: 7 }));
    expect(optOf(opt, { argv: ["--opt.id=2"] })).toStrictEqual(new Sized({ id: 2, n: 7 }));
    expect(optOf(opt, { argv: ["--opt.id=x"] })).toStrictEqual(new Named({ id: "x" }));
    expect(optOf(opt, { files: [source("json", '{"opt": {"id": 2}}')] })).toBeInstanceOf(Sized);
  });

  test("help has the flags of each", () => {
    expect(help(classOf({ opt: Opt.default(new Sgd({ lr: 3 })) }))).toContain(`  --opt.kind <choice>
      for Adam: one of "adam"; default: "adam"
      for Sgd: one of "sgd"; default: "sgd"
  --opt.lr <number>
      for Adam: a number; default: 1
      for Sgd: greater than 0; default: 3
  --opt.beta <number>
      for Adam: a number; default: 0.9
  --opt.momentum <number>`);
  });
});

describe("where unknown keys are ignored", () => {
  const Local = classOf({ path: Str, tag: Str.default("local") });
  const S3 = classOf({ bucket: Int, tag: Float.default(3) });
  const [local, s3, weights] = [v.Nested(Local), v.Nested(S3), v.Dict(Int)];
  const atX = () => new Local({ path: "x" });
  const kept = { path: "x", tag: "local" };

  test.each<[string, any, string, unknown, number]>([
    ["a Dict before the default's class takes its keys", weights.or(local).default(atX()), "{cat: 5}", { cat: 5 }, 0],
    ["unless it refuses them", weights.or(local).default(atX()), "{cat: c}", kept, 0],
    ["a Dict after it does not", local.or(weights).default(atX()), "{cat: 5}", kept, 0],
    ["a class before it takes its own", s3.or(local).default(atX()), "{bucket: 1}", { bucket: 1, tag: 3 }, 0],
    ["a class after it does not", local.or(s3).default(atX()), "{bucket: 1, tag: t}", { path: "x", tag: "t" }, 1],
    ["a value's type is no reason to drop its key", local.or(s3), "{path: 3, bucket: 1}", { ...kept, path: "3" }, 1],
  ])("%s", (_, a, text, expected, count) => {
    const files = [source("yaml", `a: ${text}`)];
    const check = (onWarning) => {
      expect(loaded({ a }, { files, unknownKeys: "ignore", onWarning }).a).toEqual(expected);
    };
    expect(warningsOf(check)).toHaveLength(count);
  });

  test("by the Nested alone, the default's class stays too", () => {
    const a = v.Nested(Local, { unknownKeys: "ignore" }).or(s3).default(atX());
    expect(loaded({ a }, { files: [source("yaml", "a: {other: 1}")] }).a).toEqual(kept);
  });

  test("a reference sees the class that stays", () => {
    const files = [source("yaml", "a: {bucket: 1}\nb: ${a.tag}", { interpolation: true })];
    const fields = { a: local.or(s3).default(atX()), b: Str };
    expect(loaded(fields, { files, unknownKeys: "ignore", onWarning: () => {} }).b).toBe("local");
  });
});

test("a holder's default is laid over the default of a field inside it", () => {
  const inner = v.Nested(classOf({ weights: v.Dict(Int).default({ a: 1 }) }));
  for (const holder of [inner, inner.or(Str)]) {
    expect(loaded({ a: (holder as any).default({ weights: { a: 2 } }) }, {})).toEqual({ a: { weights: { a: 2 } } });
  }
});
