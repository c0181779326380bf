import * as v from "validated-descriptors";
import { classOf, messageOf, refusal } from "../support";

test("bare List, Dict and Set store what they are given", () => {
  const [list, dict, set] = [[1], new Map(), new Set()];
  expect(v.List().parse(list)).toBe(list);
  expect(v.Dict().parse(dict)).toBe(dict);
  expect(v.Set().parse(set)).toBe(set);
});

test.each<[any, any, unknown]>([
  [v.Tuple(), [1], [1]],
  [v.List(v.ForceNumeric()), ["1"], [1]],
  [v.Tuple(v.Str(), v.ForceNumeric()), ["a", "1"], ["a", 1]],
  [v.Frozenset(), new Set([1]), new Set([1])],
  [v.Frozenset(v.Int()), [1, 1], new Set([1])],
  [v.Set(v.ForceNumeric()), new Set(["1"]), new Set([1])],
  [v.Dict(v.ForceNumeric()), { a: "1" }, { a: 1 }],
  [v.Dict(v.Int()), new Map([["a", 1]]), { a: 1 }],
])("%s stores a copy that cannot be changed", (descriptor, given, expected) => {
  const x = new (classOf({ a: descriptor }))({ a: given });
  for (const stored of [x.a, v.clone(x).a]) {
    for (const change of [
      () => stored.push(0),
      () => stored.add(0),
      () => stored.clear(),
      () => stored.delete(1),
      () => (stored[0] = 0),
    ]) {
      expect(change).toThrow();
    }
    if (given.clear) given.clear();
    else given[0] = "changed";
    expect(stored).toEqual(expected);
  }
});

test("every bad item is reported with its place", () => {
  const X = classOf({ grid: v.List(v.List(v.Int())), pair: v.Tuple(v.Str(), v.Int()), byName: v.Dict(v.Bool()) });
  const error = refusal(
    () => new X({ grid: [[1, "a"], 2, new Array(1)], pair: [1, 1], byName: { ok: true, "a b": 0 } }),
  );
  expect(error.message.split("\n")).toEqual([
    'X.grid[0][1] must be an integer, got "a"',
    "X.grid[1] must be an array, got 2",
    "X.grid[2][0] must be an integer, got undefined",
    "X.pair[0] must be a string, got 1",
    'X.byName["a b"] must be a boolean, got 0',
  ]);
  expect(error.issues[0]!.path).toEqual(["grid", 0, 1]);
});

test("the container itself is checked", () => {
  expect(messageOf(() => v.Tuple(v.Int()).parse([1, 2]))).toBe("Value must have a length of 1, got [1, 2]");
  expect(messageOf(() => v.Set(v.Str()).parse("ab"))).toBe('Value must be a Set or an array, got "ab"');
  expect(messageOf(() => v.Dict(v.Int()).parse(new Map([[1, 1]])))).toBe(
    "Value must have strings for keys, got Map {1}",
  );
});

test("items take modifiers", () => {
  const X = classOf({ a: v.List(v.Int().nullable().default(7)) });
  expect(new X({ a: [null, undefined, 1] }).a).toEqual([null, 7, 1]);
  expect(v.is(X, { a: [null, undefined] })).toBe(true);
});

describe("Nested", () => {
  const Db = classOf({ host: v.Str(), port: v.Int().default(5432) });
  const App = classOf({ db: v.Nested(Db) });

  test("parses data and keeps an instance", () => {
    const db = new Db({ host: "h" });
    expect(new App({ db }).db).toBe(db);
    expect(new App({ db: { host: "h" } }).db).toStrictEqual(db);
    expect(v.is(App, { db })).toBe(true);
  });

  test("refuses anything else, an instance of another class too", () => {
    for (const db of ["h", [], new Map(), null, new (classOf({ host: v.Str() }))({ host: "h" })]) {
      expect(refusal(() => new App({ db })).issues).toMatchObject([{ path: ["db"], code: "type" }]);
      expect(v.is(App, { db })).toBe(false);
    }
  });

  test("has its own say on unknown keys", () => {
    const data = { db: { host: "h", other: 1 } };
    const withOption = (unknownKeys) => classOf({ db: v.Nested(Db, { unknownKeys }) });
    for (const check of [v.is, (...args: [any, any, any?]) => v.safeParse(...args).success]) {
      expect([
        check(App, data),
        check(App, data, { unknownKeys: "ignore" }),
        check(withOption("ignore"), data),
        check(withOption("reject"), data, { unknownKeys: "ignore" }),
      ]).toEqual([false, true, true, false]);
    }
  });

  test("gives shared input separate instances", () => {
    const db = { host: "h" };
    const [first, second] = v.List(v.Nested(Db)).or(v.Int()).parse([db, db]) as any;
    expect(first).not.toBe(second);
  });

  test("can be recursive", () => {
    class Tree extends v.Validated {
      static label = v.Str();
      static children = v.List(v.Nested(() => Tree)).default([]);
      declare label: string;
      declare children: readonly Tree[];
    }
    expect(v.parse(Tree, { label: "a", children: [{ label: "b" }] }).children[0]).toBeInstanceOf(Tree);
    expect(messageOf(() => v.parse(Tree, { label: "a", children: [{ label: "b", children: [{}] }] }))).toBe(
      "Tree.children[0].children[0].label is required",
    );
  });
});
