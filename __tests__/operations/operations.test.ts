import * as v from "validated-descriptors";
import { classOf, expectMisuse, messageOf, refusal } from "../support";

const Inner = classOf({ n: v.Int() });
const X = classOf({
  a: v.Int(),
  b: v.Str().default("b"),
  inner: v.Nested(Inner).optional(),
  list: v.List(v.Nested(Inner)).default([]),
});
const full = () => new X({ a: 1, inner: { n: 2 }, list: [{ n: 3 }] });

test("parse, create and safeParse give an instance or the issues", () => {
  for (let round = 0; round < 2; round++) {
    expect(v.parse(X, { a: 1 })).toStrictEqual(new X({ a: 1 }));
    expect(messageOf(() => v.parse(X, undefined))).toBe("X must be an object, got undefined");
    expect(messageOf(() => v.create(X, {} as any))).toBe("X.a is required");
  }
  expect(v.safeParse(X, { a: 1 })).toStrictEqual({ success: true, data: new X({ a: 1 }) });
  expect(v.safeParse(X, {})).toEqual({ success: false, issues: refusal(() => new X({})).issues });
});

test("ignored keys are dropped", () => {
  expect("z" in v.parse(X, { a: 1, z: 1 }, { unknownKeys: "ignore" })).toBe(false);
});

test("update makes all writes or none", () => {
  const x = full();
  expect(
    refusal(() => v.update(x, { a: 2, b: 3, c: 4 }))
      .issues.map(({ path }) => path)
      .sort(),
  ).toEqual([["b"], ["c"]]);
  expect(x).toEqual(full());
  expect(v.update(x, { a: 2, inner: { n: 5 } })).toBe(x);
  expect([x.a, x.inner]).toStrictEqual([2, new Inner({ n: 5 })]);
});

test("unset goes back to the default, or to nothing", () => {
  const x = new X({ a: 1, b: "other" });
  v.unset(x, "a");
  v.unset(x, "b");
  expect([x.a, x.b]).toEqual([undefined, "b"]);
});

test("validate finds unset fields at any depth, and what changed in place", () => {
  expect(v.validate(full())).toEqual([]);
  expect(v.validate(Object.assign(new X(), { list: [new Inner()] })).map(({ message }) => message)).toEqual([
    "X.a is required",
    "X.list[0].n is required",
  ]);
  const x = new (classOf({ items: v.List().and(v.MaxLength(1)) }))({ items: [] });
  x.items.push(1, 2);
  expect(v.validate(x)).toMatchObject([{ code: "length" }]);
});

test("clone is deep, checks its patch, and is neither observed nor frozen", () => {
  const x = full();
  const listener = jest.fn();
  v.observe(x, listener);
  const copy = v.clone(v.freeze(x) as any, { a: 5 });
  copy.inner.n = copy.list[0].n = copy.a = 9;
  expect([x, listener.mock.calls]).toEqual([full(), []]);
  expect(messageOf(() => v.clone(x, { a: "5" }))).toBe('X.a must be an integer, got "5"');
  expect(v.clone(new X())).toStrictEqual(new X());
});

test("no copy holds what its descriptor would refuse", () => {
  class Registry extends Map {}
  const [preset, day] = [{ size: 1 }, new Date(0)];
  const Y = classOf({
    a: v.In([preset]).default(preset),
    b: v.In([day]).default(day),
    c: v.InstanceOf(Registry).default(new Registry()),
  });
  expect(v.validate(v.clone(new Y()))).toEqual([]);
});

test("freeze stops every write, nested ones too, where Object.freeze does not", () => {
  const x: any = v.freeze(full());
  for (const action of [
    () => (x.a = 2),
    () => (x.inner.n = 2),
    () => (x.list[0].n = 2),
    () => v.unset(x, "a"),
    () => v.update(x, { a: 2 }),
  ]) {
    expect(refusal(action).issues[0]!.code).toBe("frozen");
  }
  const shallow = full();
  Object.freeze(shallow);
  shallow.a = 2;
  expect(shallow.a).toBe(2);
});

test("toObject gives plain data that shares nothing", () => {
  const x = full();
  const plain: any = v.toObject(x);
  expect(plain).toStrictEqual({ a: 1, b: "b", inner: { n: 2 }, list: [{ n: 3 }] });
  plain.list.push(1);
  expect(v.toObject(new X())).toStrictEqual({ b: "b", list: [] });
});

describe("observe", () => {
  test("hears of each committed change, after all of an update is in place", () => {
    const x = full();
    const heard: unknown[] = [];
    const stop = v.observe(x, (change) => heard.push([change, x.b]));
    x.a = 1;
    refusal(() => (x.a = "bad"));
    v.update(x, { a: 2, b: "c" });
    stop();
    stop();
    x.a = 3;
    expect(heard).toEqual([
      [{ field: "a", previous: 1, value: 2 }, "c"],
      [{ field: "b", previous: "b", value: "c" }, "c"],
    ]);
  });

  test("keeps the order when a listener writes", () => {
    const x = full();
    const heard: unknown[] = [];
    v.observe(x, () => (x.a = Math.min(x.a, 5)));
    v.observe(x, ({ value }) => heard.push(value));
    x.a = 9;
    expect(heard).toEqual([9, 5]);
  });

  test("a listener that throws stops neither the write nor the others", () => {
    const x = full();
    const other = jest.fn();
    v.observe(x, () => JSON.parse("{"));
    v.observe(x, other);
    expect(() => (x.a = 2)).toThrow(SyntaxError);
    expect([x.a, other.mock.calls.length]).toEqual([2, 1]);
  });

  test("listeners that never settle are stopped", () => {
    const x = full();
    v.observe(x, () => x.a++);
    expect(() => x.a++).toThrow("Observers keep changing");
  });
});

test("Apply runs once for each write from outside", () => {
  const wrap = jest.fn((value) => [value]);
  const Leaf = classOf({ value: v.Str().and(v.Apply(wrap)) });
  class Holder extends v.Validated {
    static leaf = v.Nested(Leaf);
    static own = v.Int().and(v.Apply(wrap));
    declare own: number[];
    invariant() {
      return this.own[0] === 13 && "unlucky";
    }
  }
  const calls = (action: () => unknown) => (wrap.mockClear(), action(), wrap.mock.calls.length);
  let x: any;
  expect(calls(() => (x = v.parse(Holder, { leaf: { value: "a" }, own: 1 })))).toBe(2);
  expect(calls(() => (x.leaf = v.clone(x.leaf)))).toBe(0);
  expect(
    calls(() => expect([v.validate(v.clone(x)), JSON.stringify(v.toObject(x))]).toEqual([[], JSON.stringify(x)])),
  ).toBe(0);
  expect(calls(() => v.clone(x, { own: 2 }))).toBe(1);
  expect(calls(() => refusal(() => (x.own = 13)))).toBe(1);
  expect(x).toEqual({ leaf: { value: ["a"] }, own: [1] });
});

test.each<[() => unknown, string]>([
  [() => v.parse(Date as any, {}), "parse takes a class that extends Validated, got Date"],
  [() => v.is(undefined as any, {}), "is takes a class"],
  [() => v.fields({} as any), "fields takes a class"],
  [() => v.parse(X, {}, { unknownKeys: "strip" as any }), '"reject" or "ignore"'],
  [() => v.update({}, {}), "update takes an instance"],
  [() => v.update(full(), null as any), "an object of new values"],
  [() => v.unset(full(), "z"), 'a field of X, got "z"'],
  [() => v.observe(full(), null as any), "observe takes a function"],
])("misuse %# is a TypeError", expectMisuse);
