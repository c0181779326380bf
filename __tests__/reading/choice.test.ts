// A field and a reference to it agree on a union's alternative, and choosing takes time in step with the input.
import * as v from "validated-descriptors";
import { load } from "validated-descriptors/config";
import { loaded, source } from "../config/support";
import { classOf, refusal } from "../support";

const [str, int] = [v.Str(), v.Int()];
const yaml = (text: string) => ({ files: [source("yaml", text)], interpolation: true });

describe("a reference into a union", () => {
  const union = (first: object, second: object) =>
    v
      .Nested(classOf({ host: str, port: int.default(5432), ...first }))
      .or(v.Nested(classOf({ host: str, port: int.default(6379), ...second })));

  test("sees the class that the field gets", () => {
    const fields = { url: str, db: union({ user: str }, {}) };
    expect(loaded(fields, yaml("db: {host: h}\nurl: ${db.host}:${db.port}")).url).toBe("h:6379");
    expect(loaded(fields, yaml("db: {host: h, user: u}\nurl: ${db.host}:${db.port}")).url).toBe("h:5432");
  });

  test("may stand inside that union, many times", () => {
    const db = union({ user: str, urls: v.List(str) }, { urls: v.List(str) });
    const text = `db:\n  host: h\n  urls:\n${"  - x${db.port}\n".repeat(300)}`;
    expect(loaded({ db }, yaml(text)).db.urls).toEqual(Array(300).fill("x6379"));
  });

  test("sees a class that another reference decides", () => {
    const db = union({ label: int }, { label: str });
    const options = yaml("db:\n  host: h\n  label: ${db.host}\nport: ${db.port}");
    for (const fields of [
      { db, port: int },
      { port: int, db },
    ]) {
      expect(loaded(fields, options)).toMatchObject({ db: { port: 6379 }, port: 6379 });
    }
  });

  test("prefers a class before the default's that can use a key", () => {
    const [Full, Bare] = [classOf({ a: int.default(1), x: int }), classOf({ a: int.default(2) })];
    const fields = {
      u: v
        .Nested(Full)
        .or(v.Nested(Bare))
        .default(new Bare({ a: 3 })),
      a: int,
    };
    const read = (text: string) => loaded(fields, { ...yaml(text), unknownKeys: "ignore", onWarning() {} });
    expect(read("u: {x: 5}\na: ${u.a}")).toEqual({ u: { a: 1, x: 5 }, a: 1 });
    expect(read("u: {x: no number}\na: ${u.a}")).toEqual({ u: { a: 3 }, a: 3 });
  });
});

describe("a Tagged beside another class", () => {
  const [A, B] = [
    classOf({ kind: v.In(["a"]), x: int, n: int }),
    classOf({ kind: v.In(["b"]), n: int, y: int.default(0) }),
  ];
  const [tagged, other] = [v.Tagged("kind", [A, B]), v.Nested(classOf({ label: str }))];
  const files = [source("yaml", "u: {kind: a, x: 1, n: 2}")];

  test.each([tagged, tagged.or(other), other.or(tagged)])("%s drops the old class's keys when the tag changes", (u) => {
    expect(loaded({ u }, { files, argv: ["--u.kind=b"] }).u).toEqual({ kind: "b", n: 2, y: 0 });
    const withDefault = { u: u.default(new B({ kind: "b", n: 1, y: 9 })) };
    expect(loaded(withDefault, { files, argv: ["--u.kind=b"] }).u).toEqual({ kind: "b", n: 2, y: 9 });
  });

  test("the other class still sees every key", () => {
    const u = v.Nested(classOf({ kind: str, x: int.default(0), n: int })).or(tagged);
    expect(loaded({ u }, { files, argv: ["--u.kind=b"] }).u).toEqual({ kind: "b", x: 1, n: 2 });
    expect(loaded({ u: tagged.or(other) }, { argv: ["--u.label=n"] }).u).toEqual({ label: "n" });
  });
});

describe("classes that hold each other", () => {
  const DEPTH = 60;
  const key = `${"k.".repeat(DEPTH)}z`;
  const classes = (read: (text: string) => unknown) => {
    const z = new v.Descriptor({ test: Number.isInteger, fromText: read }).optional();
    const k = () =>
      v
        .Nested(() => A)
        .or(v.Nested(() => B))
        .optional()
        .alias("kid");
    const A: any = classOf({ k: k(), z, a: int });
    const B: any = classOf({ k: k(), z });
    return B;
  };

  test.each<[string, (X: any) => unknown]>([
    ["a query", (X) => v.decode(X, new URLSearchParams(`${key}=1`))],
    ["aliases", (X) => v.decode(X, { [key.replaceAll("k", "kid")]: "1" })],
    ["a flag", (X) => load(X, { argv: [`--${key}=1`] })],
    ["a variable", (X) => load(X, { env: { [key.toUpperCase().replaceAll(".", "_")]: "1" } })],
  ])("read a dotted key from %s a few times, not once for each way there", (_, read) => {
    const fromText = jest.fn(Number);
    expect(JSON.stringify(read(classes(fromText)))).toBe(`${'{"k":'.repeat(DEPTH)}{"z":1}${"}".repeat(DEPTH)}`);
    expect(fromText.mock.calls.length).toBeLessThan(10);
  });

  test("refuse a dotted key that leads nowhere", () => {
    expect(refusal(() => v.decode(classes(Number), { [`${key}z`]: "1" })).issues[0]!.code).toBe("unknown_key");
  });
});

test("two classes do not share what they read from their own defaults", () => {
  const inner = v.Nested(classOf({ x: int, y: int })).or(str);
  const Middle = classOf({ inner });
  const A = classOf({ m: v.Nested(Middle).default({ inner: { x: 1, y: 0 } }), needed: int });
  const B = classOf({ m: v.Nested(Middle).default({ inner: { x: 2, y: 0 } }) });
  const options = { files: [source("yaml", "u: {m: {inner: {y: 5}}}")] };
  expect(loaded({ u: v.Nested(A).or(v.Nested(B)) }, options).u.m.inner).toEqual({ x: 2, y: 5 });
});

test("when no class fits, the issues are those of the nearest", () => {
  const u = v.Nested(classOf({ a: int, b: int })).or(v.Nested(classOf({ a: int, b: str })));
  const { issues } = refusal(() => v.decode(classOf({ u }), { u: { a: "x", b: "y" } }));
  expect(issues.map(({ message }) => message)).toEqual(['X.u.a must be an integer, got "x"']);
});

test("what one class has read is not reused by one that ignores unknown keys or keeps a secret", () => {
  const Leaf = classOf({ n: int });
  const Middle = classOf({ inner: v.Nested(Leaf).or(int) });
  const lenient = v.Nested(Middle).or(v.Nested(Middle, { unknownKeys: "ignore" }));
  expect(loaded({ u: lenient }, yaml("u: {inner: {n: 1, more: 2}}")).u).toEqual({ inner: { n: 1 } });
  const table = v.Dict(int).or(int);
  const [Open, Closed] = [classOf({ t: table }), classOf({ t: table })];
  const u = v
    .Nested(classOf({ m: v.Nested(Open), needed: int }))
    .or(v.Nested(classOf({ m: v.Nested(Closed).secret() })));
  expect(refusal(() => v.decode(classOf({ u }), { u: { m: { t: { hunter2: "x" } } } })).message).not.toMatch("hunter2");
});

test("a value that YAML repeats has its issue at each place", () => {
  const u = v.List(v.Nested(classOf({ n: int })).or(int)).or(str);
  const { issues } = refusal(() => loaded({ u }, { files: [source("yaml", "u: [&a {n: x}, *a]")] }));
  expect(issues.map(({ path }) => path.join("."))).toEqual(["u.0.n", "u.1.n"]);
});

test("one spelling twice in a file is refused even with one value, but two spellings are not", () => {
  const fields = { maxSize: int };
  const read = (text: string) => loaded(fields, { files: [source("json", text)] });
  expect(read('{"max_size": 1, "maxSize": 1}')).toEqual({ maxSize: 1 });
  expect(() => read('{"max_size": 1, "max_size": 1}')).toThrow("X.maxSize is given twice");
  const X = classOf({ db: v.Nested(classOf(fields)) });
  expect(v.decode(X, new URLSearchParams("db.maxSize=1&db[maxSize]=1")).db.maxSize).toBe(1);
});

describe("data that repeats an object", () => {
  test("is read once, and has the limit of parse", () => {
    const fromText = jest.fn(Number);
    const X = classOf({ grid: v.List(v.List(new v.Descriptor({ test: Number.isInteger, fromText }))) });
    expect(v.decode(X, { grid: Array(1100).fill(Array(1000).fill("1")) }).grid[1099][999]).toBe(1);
    expect(fromText).toHaveBeenCalledTimes(2000);
  });

  test("has its issues at every place", () => {
    const bad = { n: "x", other: 1 };
    const X = classOf({ rows: v.List(v.Nested(classOf({ n: int }))) });
    const { issues } = refusal(() => v.decode(X, { rows: Array(4).fill(bad) }));
    expect(issues.map(({ path }) => path.join("."))).toEqual(
      [0, 1, 2, 3].flatMap((n) => [`rows.${n}.other`, `rows.${n}.n`]),
    );
  });
});

test("a class whose rule refuses the values gives way, with its defaults and its way to read text", () => {
  const A = classOf({ n: int, port: int.default(1), v: v.Float().optional() });
  v.rule(A, ["n"], ({ n }: any) => n < 0 && "is negative");
  const B = classOf({ n: v.Int().and(v.GreaterThan(-5)), port: int.default(2), v: str.optional() });
  const X = classOf({ db: v.Nested(A).or(v.Nested(B)), url: str.optional() });
  expect(load(X, yaml("db: {n: -1}\nurl: h:${db.port}"))).toEqual({ db: { n: -1, port: 2 }, url: "h:2" });
  expect(v.decode(X, new URLSearchParams("db.n=-1&db.v=3.10"))).toEqual({ db: { n: -1, port: 2, v: "3.10" } });
  expect(refusal(() => load(X, yaml("db: {n: -9}"))).message).toContain("is negative");
});
