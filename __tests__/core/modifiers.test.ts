import * as v from "validated-descriptors";
import { classOf, messageOf, refusal } from "../support";

test.each<[string, (modify: (descriptor: any) => any) => any]>([
  ["first", (modify) => modify(v.Int()).and(v.Positive()).and(v.LessThan(9))],
  ["in the middle", (modify) => v.Int().and(modify(v.Positive())).and(v.LessThan(9))],
  ["on a part of the chain", (modify) => modify(v.Int().and(v.Positive())).and(v.LessThan(9))],
  ["last", (modify) => modify(v.Int().and(v.Positive()).and(v.LessThan(9)))],
])("modifiers hold when they stand %s", (_, chain) => {
  const make = (modify, values?) => new (classOf({ a: chain(modify) }))(values);
  expect(make((d) => d.default(3)).a).toBe(3);
  expect(make((d) => d.factory(() => 4), {}).a).toBe(4);
  expect(make((d) => d.optional(), {}).a).toBeUndefined();
  expect(make((d) => d.nullable(), { a: null }).a).toBeNull();
  expect(refusal(() => (make((d) => d.readonly(), { a: 1 }).a = 2)).issues[0]!.code).toBe("readonly");
  expect(messageOf(() => make((d) => d.secret(), { a: 10 }))).toBe("X.a must be less than 9, got [secret]");
  expect(messageOf(() => make((d) => d.message("pick a digit"), { a: 10 }))).toBe("X.a: pick a digit (got 10)");
  expect(v.toJSONSchema(chain((d) => d.describe("A digit"))).description).toBe("A digit");
});

test("a modifier leaves the original alone", () => {
  const base = v.Int();
  base.optional().default(1);
  expect(base.is(undefined)).toBe(false);
});

test("optional is not nullable, nor the reverse", () => {
  expect([v.Int().optional().is(null), v.Int().nullable().is(undefined)]).toEqual([false, false]);
  refusal(() => new (classOf({ a: v.Int().nullable() }))({}));
});

test("null from a conversion ends a nullable chain", () => {
  expect(
    v
      .Apply((text: string) => text || null)
      .and(v.Str().and(v.MinLength(2)).nullable() as any)
      .parse(""),
  ).toBeNull();
});

test("each step may have a message of its own", () => {
  const age = v.Int().message("whole years").and(v.Positive().message("above zero"));
  expect([0.5, 0].map((value) => refusal(() => age.parse(value)).issues[0]!.rule)).toEqual([
    "whole years",
    "above zero",
  ]);
});

test("a default is copied deeply, when it is declared and for each instance", () => {
  const Inner = classOf({ n: v.Int() });
  const given = { list: [1], when: new Date(0), set: new Set([[1]]), map: new Map([["k", [1]]]) };
  const X = classOf({ a: v.Dict().default(given), inner: v.Nested(Inner).default(new Inner({ n: 1 })) });
  given.list.push(2);
  const first = new X();
  first.a.list.push(3);
  first.a.when.setTime(9);
  first.a.map.get("k").push(2);
  [...first.a.set][0].push(2);
  first.inner.n = 2;
  expect(new X({})).toEqual({
    a: { list: [1], when: new Date(0), set: new Set([[1]]), map: new Map([["k", [1]]]) },
    inner: { n: 1 },
  });
});

test("defaults go through the descriptor, and a factory runs only when needed", () => {
  const factory = jest.fn(() => "7");
  const X = classOf({ a: v.ForceNumeric().factory(factory), b: v.ForceNumeric().default("8") });
  expect([new X({ a: 1 }).b, factory.mock.calls.length, new X().a, factory.mock.calls.length]).toEqual([8, 0, 7, 1]);
  refusal(() => new (classOf({ a: v.Int().factory(() => 0.5) }))());
});

test("assigning undefined unsets an optional field and is refused for any other", () => {
  const x = new (classOf({ a: v.Any().default(1), b: v.Int().optional().default(2) }))();
  expect(messageOf(() => (x.a = undefined))).toBe("X.a is required, got undefined");
  x.b = undefined;
  expect({ ...x }).toEqual({ a: 1, b: undefined });
});

test("a conversion cannot unset a required field", () => {
  expect(messageOf(() => new (classOf({ a: v.Apply(() => undefined) }))({ a: 1 }))).toBe("X.a is required");
});

test("a read-only field is set once, and a refusal does not count", () => {
  const x = new (classOf({ id: v.Int().readonly() }))();
  refusal(() => (x.id = "a"));
  x.id = 1;
  for (const action of [() => (x.id = 1), () => v.update(x, { id: 2 }), () => v.unset(x, "id")]) {
    expect(messageOf(action)).toBe("X.id is read-only and already set");
  }
  expect(v.clone(x, { id: 2 }).id).toBe(2);
});
