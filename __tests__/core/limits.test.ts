import { inspect } from "node:util";
import * as v from "validated-descriptors";
import { classOf, refusal } from "../support";

const Link: any = classOf({ next: v.Nested(() => Link).optional(), other: v.Nested(() => Link).optional() });
const chain = (length: number, wrap: (inner: any) => object = (next) => ({ next }), end: object = {}) =>
  Array.from({ length: length - 1 }).reduce<object>(wrap, end);
const codes = (action: () => unknown) => refusal(action).issues.map(({ code }) => code);

test("data may be nested 100 deep and no deeper", () => {
  expect(JSON.stringify(v.clone(v.parse(Link, chain(100))))).toBe(JSON.stringify(chain(100)));
  for (const depth of [101, 100_000]) {
    const error = refusal(() => v.parse(Link, chain(depth)));
    expect(error.message).toMatch(/^X.{0,80} is nested more than 100 levels deep, or is cyclic$/);
    expect(v.is(Link, chain(depth))).toBe(false);
  }
});

test("cyclic data is refused once, however it branches", () => {
  const loop: any = {};
  loop.next = loop.other = loop;
  expect(codes(() => new Link(loop))).toEqual(["limit"]);
  expect(codes(() => v.Nested(Link).or(v.Nested(Link)).parse(loop))).toEqual(["limit"]);
});

test("a cycle of instances overflows no stack", () => {
  const loop = new Link();
  loop.next = loop.other = loop;
  for (const action of [v.clone, v.toObject, JSON.stringify] as any[])
    expect(codes(() => action(loop))).toEqual(["limit"]);
  expect(v.validate(loop)).toMatchObject([{ code: "limit" }]);
  expect(inspect(v.freeze(loop), { depth: null })).toBe("X { next: [Circular], other: [Circular] }");
});

test("a few objects cannot expand without bound, while a long list of one object is fine", () => {
  expect(
    v.is(
      Link,
      chain(60, (next) => ({ next, other: next })),
    ),
  ).toBe(false);
  const cube = classOf({ a: v.List(v.List(v.List(v.List(v.Int())))) });
  expect(v.is(cube, { a: chain(5, (inner) => Array(1000).fill(inner), 1 as any) })).toBe(false);
  expect(v.List(v.Nested(Link)).is(Array(600_000).fill({}))).toBe(true);
});

test("a million bad items cost only the first hundred", () => {
  const test = jest.fn(() => false);
  const X = classOf({ a: v.List(v.Satisfies(test)) });
  const a = Array(1e6).fill(0);
  const error = refusal(() => new X({ a }));
  expect([error.issues.length, test.mock.calls.length]).toEqual([100, 101]);
  expect(error.message.split("\n").at(-1)).toBe("… and more issues; only the first 100 are reported");
  expect(v.safeParse(X, { a })).toMatchObject({ truncated: true, issues: { length: 100 } });
  expect(refusal(() => new X({ a: a.slice(0, 100) })).message).not.toContain("more issues");
  expect(refusal(() => new Link({ ...a.slice(0, 5000) })).issues).toHaveLength(100);
});

test.each(["b", "neither"])("or over recursive classes does linear work when the end is %s", (end) => {
  const tag = jest.fn((value) => value);
  const either = () => v.Nested(() => A).or(v.Nested(() => B));
  // The child comes first, so that an alternative fails only after it has read its whole subtree.
  const A: any = classOf({ child: either().optional(), tag: v.Apply(tag).and(v.In(["a"])) });
  const B: any = classOf({ child: either().optional(), tag: v.Apply(tag).and(v.In(["b"])) });
  const result = v.safeParse(
    B,
    chain(90, (child) => ({ child, tag: "b" }), { tag: end }),
  );
  expect(result.success).toBe(end === "b");
  expect(tag.mock.calls.length).toBeLessThanOrEqual(2 * 90);
  if (!result.success) expect(result.issues[0]!.message.length).toBeLessThan(600);
});

test("no key of the input reaches a prototype", () => {
  const evil = () =>
    JSON.parse('{ "__proto__": { "polluted": 1 }, "constructor": { "prototype": { "polluted": 1 } } }');
  const X = classOf({ dict: v.Dict(v.Dict()).optional(), any: v.Any().default(evil()) });
  expect(refusal(() => v.update(new X(), evil())).issues.map(({ path }) => path)).toEqual([
    ["__proto__"],
    ["constructor"],
  ]);
  expect([v.is(X, evil()), v.safeParse(X, evil()).success]).toEqual([false, false]);
  const x: any = v.parse(X, { ...evil(), dict: evil() }, { unknownKeys: "ignore" });
  for (const copy of [x, v.clone(x), v.toObject(x), x.toJSON()]) {
    for (const each of [copy.dict, copy.any]) expect(Object.keys(each)).toEqual(["__proto__", "constructor"]);
    expect([copy.polluted, copy.dict.polluted, copy.any.polluted, ({} as any).polluted]).toEqual(
      Array(4).fill(undefined),
    );
  }
  expect(x.constructor).toBe(X);
});

test("what or remembers of a place holds only for the same way of reading it", () => {
  const Inner = classOf({ n: v.Int() });
  const holder = (options?) => v.Nested(classOf({ inner: v.Nested(Inner, options) }));
  const lenient = holder().or(holder({ unknownKeys: "ignore" }));
  expect(lenient.is({ inner: { n: 1, other: 1 } })).toBe(true);
  // The first alternative only asks, while the second needs the instance.
  const built = v.Nested(Inner).and(v.Satisfies((inner) => inner instanceof Inner));
  expect(
    v
      .Nested(classOf({ inner: v.Nested(Inner), missing: v.Int() }))
      .or(v.Nested(classOf({ inner: built })))
      .is({ inner: { n: 1 } }),
  ).toBe(true);
});
