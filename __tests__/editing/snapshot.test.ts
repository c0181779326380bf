// `snapshot`, `restore` and `toStore`.
import * as v from "validated-descriptors";
import { classOf, expectMisuse, refusal } from "../support";

const Line = classOf({ quantity: v.Int().and(v.Positive()), note: v.Str().optional() });
const Order = classOf({
  budget: v.Int(),
  lines: v.List(v.Nested(Line)),
  byName: v.Dict(v.Nested(Line)).default({}),
  tags: v.List(v.Str()).default([]),
});
v.rule(
  Order,
  ["lines", "budget"],
  ({ lines, budget }: any) => lines.reduce((sum, line) => sum + line.quantity, 0) > budget && "are over the budget",
);
const order = () =>
  new Order({
    budget: 10,
    lines: [1, 2, 3].map((quantity) => ({ quantity })),
    byName: { a: { quantity: 1 }, b: { quantity: 2 } },
  });
const snapshot = (x: object): any => v.snapshot(x);

describe("snapshot", () => {
  test("is frozen plain data, and the same object until something changes", () => {
    const x = order();
    const first = snapshot(x);
    expect(first).toStrictEqual(v.toObject(x));
    expect([first, first.lines, first.lines[0], first.byName].every(Object.isFrozen)).toBe(true);
    refusal(() => (x.lines[0].quantity = 99));
    x.budget = 11;
    x.budget = 10;
    x.lines = [...x.lines];
    expect(snapshot(x)).toBe(first);
  });

  test("has only the way to a change new", () => {
    const x = order();
    const first = snapshot(x);
    x.lines[1].quantity++;
    x.byName.b.quantity++;
    const second = snapshot(x);
    const same = (a, b) => Object.keys(b).filter((key) => a[key] === b[key]);
    expect([same(first, second), same(first.lines, second.lines), same(first.byName, second.byName)]).toEqual([
      ["budget", "tags"],
      ["0", "2"],
      ["a"],
    ]);
    x.lines = x.lines.toReversed();
    expect([
      snapshot(x).lines[0] === first.lines[2],
      snapshot(x.lines[1]) === second.lines[1],
      first.lines[1].quantity,
    ]).toEqual([true, true, 2]);
  });

  test("follows a child that stands twice in one field, and one that left and came back", () => {
    const x = order();
    const { a } = x.byName;
    x.byName = { a, b: a };
    snapshot(x);
    a.quantity = 2;
    expect(snapshot(x).byName).toEqual({ a: { quantity: 2 }, b: { quantity: 2 } });
    x.byName = {};
    a.quantity = 3;
    x.byName = { a };
    expect(snapshot(x).byName).toEqual({ a: { quantity: 3 } });
  });

  test("has the new value when an invariant takes it", () => {
    const X = classOf({ n: v.Int() });
    X.prototype.invariant = function (this: object) {
      return snapshot(this).n > 5 && "is too large";
    };
    const x = new X({ n: 1 });
    refusal(() => (x.n = 9));
    expect(snapshot(x)).toEqual({ n: 1 });
  });

  test("copies Dates and bare collections, and keeps a Secret in its box", () => {
    const x = new (classOf({ at: v.DateTime(), any: v.Any(), key: v.Secret(v.Str()), plain: v.Str().secret() }))({
      at: new Date(1),
      any: [new Map([[1, new Set([2])]])],
      key: "k",
      plain: "p",
    });
    const taken = snapshot(x);
    x.at.setTime(2);
    x.any[0].get(1).add(3);
    expect([+taken.at, taken.any, taken.key.reveal(), taken.plain]).toEqual([
      1,
      [new Map([[1, new Set([2])]])],
      "k",
      "p",
    ]);
    expect(() => taken.any[0].clear()).toThrow("cannot be changed");
  });

  test("of a cycle is a limit issue, and works again once the cycle is gone", () => {
    const Node: any = classOf({ next: v.Nested(() => Node).optional() });
    const x = new Node({ next: {} });
    x.next.next = x;
    expect(refusal(() => snapshot(x)).issues).toMatchObject([{ code: "limit" }]);
    x.next.next = undefined;
    expect(snapshot(x)).toEqual({ next: {} });
  });
});

describe("restore", () => {
  test("undoes and redoes in place, and gives the very snapshot back", () => {
    const x = order();
    const [first, , third] = x.lines;
    const history = [snapshot(x)];
    for (const step of [
      () => (first.note = "n"),
      () => (x.lines = [third, first]),
      () => v.batch(x, () => [(third.quantity = 50), (x.budget = 99)]),
    ]) {
      step();
      history.push(snapshot(x));
    }
    for (const wanted of [...history.toReversed(), ...history]) {
      expect(snapshot(v.restore(x, wanted))).toBe(wanted);
      expect([x.lines.includes(first), x.lines.includes(third)]).toEqual([true, true]);
    }
    v.restore(x, history[0]);
    refusal(() => (x.lines[1].quantity = 99));
  });

  test("gives the very snapshot back for a bare value too", () => {
    const x = new (classOf({ any: v.Any() }))({ any: { a: [1] } });
    const before = snapshot(x);
    expect(snapshot(v.restore(v.patch(x, { any: { b: 1 } }), before))).toBe(before);
  });

  test("brings back an instance that has moved or stood twice, and does not make a second one", () => {
    const x = order();
    const [first, second] = x.lines;
    x.byName = { chosen: first };
    const before = snapshot(x);
    v.update(x, { lines: [first], byName: { chosen: second } });
    second.quantity = 9;
    v.restore(x, before);
    expect([x.byName.chosen === first, x.lines[1] === second, second.quantity]).toEqual([true, true, 2]);
  });

  test.each([
    [[1], new Set([1])],
    [{ a: 1 }, new Map([["a", 1]])],
    [[new Line({ quantity: 1 })], [new (classOf({ quantity: v.Int() }))({ quantity: 1 })]],
  ])("tells the bare value %p from %p", (any, other) => {
    const x = new (classOf({ any: v.Any() }))({ any });
    const before = snapshot(x);
    x.any = other;
    expect(v.restore(x, before).any).toStrictEqual(any);
  });

  const Rich = classOf({
    n: v.Int().and(v.Apply((n) => n * 2)),
    day: v.Str().and(v.Apply((text) => new Date(text))),
    set: v.Set(v.Int()),
    key: v.Secret(v.Str()),
    any: v.List(),
    maybe: v.Int().default(1).optional(),
  });
  const Holder = classOf({ items: v.List(v.Nested(Line).or(v.Nested(Rich))) });
  const rich = () => ({ n: 1, day: "2024-01-01", set: [1], key: "k", any: [{}] });

  test("makes an instance that has gone anew, of its class and without converting twice", () => {
    const x = new Holder({ items: [rich()] });
    x.items[0].maybe = undefined;
    const [before, expected] = [snapshot(x), v.clone(x)];
    x.items = [{ quantity: 1 }];
    expect(v.restore(x, before)).toStrictEqual(expected);
    const [{ any, set, day }] = x.items;
    expect([Object.isFrozen(any), Object.isFrozen(set), day === before.items[0].day]).toEqual([false, true, false]);
  });

  test("takes a copy of a snapshot too, which it checks as input", () => {
    const X: any = v.withFields(v.omit(Rich, ["key", "set"] as never[]), {
      n: v.Int().and(v.Apply((n) => Math.min(n, 10))),
    });
    const x = new X({ n: 2, day: "2024-01-01", any: [] });
    const saved = JSON.parse(JSON.stringify(snapshot(x)));
    v.update(x, { n: 5, day: "2025-01-01" });
    expect(v.restore(x, saved)).toEqual({ n: 2, day: new Date("2024-01-01"), any: [], maybe: 1 });
    expect(refusal(() => v.restore(x, { ...saved, n: 999 })).message).toContain("its conversion would change it");
    const { issues } = refusal(() => v.restore(x, { any: [], day: 1, other: 1 }));
    expect(issues.map(({ code }) => code)).toEqual(["required", "type", "unknown_key"]);
  });

  test("of a copy keeps the items that are equal, wherever they have moved", () => {
    const x = order();
    const [first, , third] = x.lines;
    v.restore(x, { budget: 10, lines: [{ quantity: 3 }, { quantity: 1 }] });
    expect([x.lines[0] === third, x.lines[1] === first, x.byName]).toEqual([true, true, {}]);
  });

  test("that is refused changes nothing, and it leaves alone an instance that the program put in", () => {
    const x = order();
    const before = snapshot(x);
    expect(refusal(() => v.restore(x, { ...before, budget: 1, tags: ["t"] })).message).toBe(
      "X.lines: are over the budget",
    );
    expect(snapshot(x)).toBe(before);
    const mine = new Line({ quantity: 7 });
    x.byName = { a: mine };
    v.restore(x, before);
    expect([v.toObject(x), mine.quantity]).toEqual([before, 7]);
    expectMisuse(() => v.restore(x, null as any), "restore takes a snapshot, got null");
  });

  test("replaces a child whose read-only field differs, and refuses that of the root", () => {
    const Fixed = classOf({ id: v.Int().readonly() });
    const x = new (classOf({ child: v.Nested(Fixed) }))({ child: { id: 1 } });
    const before = snapshot(x);
    x.child = { id: 2 };
    expect(v.restore(x, before).child.id).toBe(1);
    expect(refusal(() => v.restore(x.child, { id: 2 })).issues).toMatchObject([{ code: "readonly" }]);
  });
});

test("a store tells at once, and then once for each write or batch", () => {
  const x = order();
  const { subscribe, getSnapshot } = v.toStore<any>(x);
  const heard: any[] = [];
  const stop = subscribe((each) => heard.push(each));
  x.lines[0].quantity = 2;
  refusal(() => (x.budget = 0));
  v.patch(x, { budget: 20, byName: { a: { note: "n" } } });
  expect([heard.map(({ budget }) => budget), heard.at(-1) === getSnapshot()]).toEqual([[10, 10, 20], true]);
  stop();
  x.budget++;
  expect(heard).toHaveLength(3);
});
