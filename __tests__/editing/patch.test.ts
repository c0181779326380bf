import { readdirSync } from "node:fs";
import * as v from "validated-descriptors";
import { classOf, expectMisuse, refusal, useFolder } from "../support";

const { at } = useFolder();

const Db = classOf({
  host: v.Str(),
  port: v.Int().default(5432),
  password: v.Str().and(v.MinLength(8)).secret().optional(),
});
const Line = classOf({
  id: v.Int().identifier(),
  quantity: v.Int().and(v.Positive()).default(1),
  note: v.Str().optional(),
});
const Order = classOf({ budget: v.Int(), lines: v.List(v.Nested(Line)) });
v.rule(
  Order,
  ["lines", "budget"],
  ({ lines, budget }: any) => lines.reduce((sum, line) => sum + line.quantity, 0) > budget && "are over the budget",
);
const App = classOf({
  id: v.Int().readonly().default(1),
  title: v.Str().nullable().default("untitled"),
  note: v.Str().optional(),
  on: v.Bool().default(true),
  out: v.MadePath().optional(),
  db: v.Nested(Db),
  replica: v.Nested(Db).optional(),
  replicas: v.Dict(v.Nested(Db)).default({}),
  tags: v.List(v.Str()).default(["a"]),
  extra: v.Dict().default({}),
  order: v.Nested(Order).default({ budget: 10, lines: [{ id: 1, note: "n" }, { id: 2 }] }),
});
const app = () => new App({ db: { host: "h" }, note: "n", replicas: { eu: { host: "eu" }, us: { host: "us" } } });
const placesOf = (result: v.PatchResult) =>
  result.success ? [] : result.issues.map(({ path, code }) => `${path.join(".")} ${code}`);

test("maps merge into instances and dicts, which keep their identity, and lists are replaced", () => {
  const x = app();
  const [db, eu] = [x.db, x.replicas.eu];
  expect(
    v.patch(x, {
      db: { port: 1 },
      replicas: { eu: { port: 2 }, us: null, asia: { host: "asia" } },
      tags: ["b"],
      note: undefined,
    }),
  ).toBe(x);
  expect([x.db === db, x.replicas.eu === eu, Object.isFrozen(x.replicas)]).toEqual([true, true, true]);
  expect(v.toObject(x)).toMatchObject({ db: { host: "h", port: 1 }, tags: ["b"], note: "n" });
  expect(x.replicas).toEqual({ eu: { host: "eu", port: 2 }, asia: { host: "asia", port: 5432 } });
});

test("null is stored where it may be, and otherwise unsets, also in what is new", () => {
  const x = v.patch(app(), { db: { port: 1 }, extra: { a: { b: 1, c: 2 }, gone: null } });
  v.patch(x, {
    title: null,
    note: null,
    db: { port: null },
    replica: { host: "r", port: null },
    extra: { a: { b: null } },
  });
  expect([x.title, x.note, x.db.port, x.replica.port, x.extra]).toEqual([null, undefined, 5432, 5432, { a: { c: 2 } }]);
  expect(placesOf(v.safePatch(x, { db: { host: null } }))).toEqual(["db.host type"]);
});

test("a refused patch reports every issue with its path, and leaves everything as it was", () => {
  const x = app();
  const [before, { db, replicas }, heard] = [v.snapshot(x), x, jest.fn()];
  v.observe(x, heard, { deep: true });
  const bad = {
    id: 2,
    out: at("made"),
    db: { host: "new", port: "x", password: "hunter2", prot: 1 },
    replicas: { eu: { port: 0.5 }, asia: {} },
    order: { budget: 1 },
  };
  const result = v.safePatch(x, bad);
  expect(placesOf(result)).toEqual([
    "id readonly",
    "db.port type",
    "db.password length",
    "db.prot unknown_key",
    "replicas.eu.port type",
    "replicas.asia.host required",
    "order.lines invariant",
  ]);
  expect(refusal(() => v.patch(x, bad)).message).toContain("X.order.lines: are over the budget");
  expect(JSON.stringify(result)).not.toContain("hunter2");
  expect([v.snapshot(x) === before, x.db === db, x.replicas === replicas, readdirSync(at()), heard.mock.calls]).toEqual(
    [true, true, true, [], []],
  );
});

test("a rule sees the end result, and waits for a field that is refused", () => {
  const x = app();
  v.patch(x, { order: { lines: [{ id: 1, quantity: 50 }], budget: 50 } });
  expect(placesOf(v.safePatch(x, { order: { lines: [{ id: 1, quantity: 60 }], budget: "60" } }))).toEqual([
    "order.budget type",
  ]);
});

test("observers hear afterwards, and what they throw is no refusal", () => {
  const x = app();
  const seen: unknown[] = [];
  v.observe(x, ({ path }) => seen.push([path.join("."), x.db.port]), { deep: true });
  v.patch(x, { note: "m", db: { port: 1, host: "h" } });
  expect(seen).toEqual([
    ["note", 1],
    ["db.port", 1],
  ]);
  v.observe(x, () => new Db({}));
  refusal(() => v.safePatch(x, { note: "stands" }));
  expect(x.note).toBe("stands");
});

test("a patch of equal values tells nobody", () => {
  const x = v.patch(new (classOf({ checked: v.Dict(v.Int()), bare: v.Any() }))({ checked: {}, bare: {} }), {
    checked: { k: 1 },
    bare: { a: [1] },
  });
  const heard = jest.fn();
  v.observe(x, heard, { deep: true });
  v.patch(x, v.toObject<any>(x));
  expect(heard).not.toHaveBeenCalled();
});

test("a parent's invariant and the steps after Nested see a change inside the child", () => {
  const X = classOf({ a: v.Nested(Db), b: v.Nested(Db).and(v.Satisfies((db: any) => db.port !== 2)) });
  X.prototype.invariant = function (this: any) {
    return this.a.port === 1 && "is taken";
  };
  const x = new X({ a: { host: "a" }, b: { host: "b" } });
  expect([{ a: { port: 1 } }, { b: { port: 2 } }].flatMap((data) => placesOf(v.safePatch(x, data)))).toEqual([
    " invariant",
    "b predicate",
  ]);
});

describe("an identifier", () => {
  test("keeps an item's instance through edits and reordering, and the item is whole", () => {
    const { order } = app();
    const [first, second] = order.lines;
    v.patch(order, { lines: [{ id: 3 }, { id: 2, quantity: 5 }, { id: 1 }] });
    expect([order.lines[1] === second, order.lines[2] === first]).toEqual([true, true]);
    expect(v.toObject(order).lines).toEqual([3, 2, 1].map((id) => ({ id, quantity: id === 2 ? 5 : 1 })));
    expect(
      placesOf(
        v.safePatch(order, {
          lines: [
            { id: 1, quantity: 0 },
            { id: 9, quantity: 0 },
          ],
        }),
      ),
    ).toEqual(["lines.0.quantity range", "lines.1.quantity range"]);
  });

  test("may be a Date or be converted, and a class has one at most", () => {
    const listOf = (item) => classOf({ items: v.List(v.Nested(classOf(item))) });
    const cases: [object, unknown, unknown][] = [
      [v.DateTime().identifier(), new Date(1), new Date(1)],
      [
        v
          .Str()
          .and(v.Apply((text) => text.toLowerCase()))
          .identifier(),
        "a",
        "A",
      ],
    ];
    for (const [id, first, same] of cases) {
      const x = new (listOf({ id }))({ items: [{ id: first }] });
      const [item] = x.items;
      expect(v.patch(x, { items: [{ id: same }] }).items[0]).toBe(item);
      expect(placesOf(v.safePatch(x, { items: [{ id: first }, { id: same }] }))).toEqual(["items.1.id duplicate"]);
    }
    const twice = new (listOf({ a: v.Int().identifier(), b: v.Int().identifier() }))({ items: [{ a: 1, b: 1 }] });
    expectMisuse(() => v.patch(twice, { items: [] }), "more than one .identifier()");
  });

  test("is unique in its list, for every way in", () => {
    const { order } = app();
    const twice = { budget: 9, lines: [{ id: 1 }, { id: 1 }] };
    const ways = [
      () => new Order(twice),
      () => v.patch(order, twice),
      () => (order.lines = [order.lines[0], order.lines[0]]),
      () => (order.lines[1].id = 1),
    ];
    for (const action of ways)
      expect(refusal(action).issues).toMatchObject([{ path: ["lines", 1, "id"], code: "duplicate" }]);
    const Plain = classOf({ lines: v.List(v.Nested(Line)) });
    expect([v.is(Plain, { lines: twice.lines }), v.is(Plain, { lines: [{ id: 1 }, { id: 2 }] })]).toEqual([
      false,
      true,
    ]);
    const shared = new Line({ id: 5 });
    const other = new Order({ budget: 9, lines: [{ id: 1 }, shared] });
    refusal(() => (shared.id = 1));
    v.batch(other, () => [(shared.id = 1), (other.lines[0].id = 5)]);
    refusal(() => (new Plain({ lines: [{ id: 1 }, { id: 2 }] }).lines[1].id = 1));
    order.lines[1].id = 7;
    expect(order.lines.map(({ id }) => id)).toEqual([1, 7]);
  });
});

test("another tag replaces the instance, and so do the keys of another class", () => {
  const [Sgd, Adam] = [
    classOf({ kind: v.In(["sgd"]), rate: v.Float(), momentum: v.Float().default(0) }),
    classOf({ kind: v.In(["adam"]), rate: v.Float() }),
  ];
  const x = new (classOf({ tagged: v.Tagged("kind", [Sgd, Adam]), either: v.Nested(Db).or(v.Nested(Line)) }))({
    tagged: { kind: "sgd", rate: 1 },
    either: { host: "h" },
  });
  const { tagged, either } = x;
  v.patch(x, { tagged: { kind: "sgd", momentum: 1 }, either: { port: 1 } });
  expect([x.tagged === tagged, x.either === either]).toEqual([true, true]);
  expect(placesOf(v.safePatch(x, { tagged: { kind: "adam" } }))).toEqual(["tagged.rate required"]);
  expect(placesOf(v.safePatch(x, { tagged: { kind: "other" } }))).toEqual(["tagged.kind choice"]);
  v.patch(x, { tagged: { kind: "adam", rate: 2 }, either: { id: 1 } });
  expect([x.tagged instanceof Adam, x.either instanceof Line]).toEqual([true, true]);
});

test("what a dict keeps is not converted again, also inside another or a secret", () => {
  const doubled = v.Dict(v.Str().and(v.Apply((key) => `${key}!`)), v.Int().and(v.Apply((n) => n * 2)));
  const X = classOf({ flat: doubled.and(v.MaxLength(2)), deep: v.Dict(doubled), boxed: v.Secret(doubled) });
  const x = new X({ flat: { a: 1 }, deep: { k: { a: 1 } }, boxed: { a: 1 } });
  v.patch(x, { flat: { b: 2 }, deep: { k: { b: 2 }, l: { c: 3 } }, boxed: { b: 2 } });
  const both = { "a!": 2, "b!": 4 };
  expect([x.flat, x.deep, x.boxed.reveal()]).toEqual([both, { k: both, l: { "c!": 6 } }, both]);
  expect(placesOf(v.safePatch(x, { flat: { c: 1 } }))).toEqual(["flat length"]);
});

test("a merged dict passes every step of its field, and keeps its entries in a union or before a conversion", () => {
  const doubled = v.Dict(v.Int().and(v.Apply((n) => n * 2)));
  const X = classOf({
    short: v.MaxLength(1).and(doubled),
    either: doubled.or(v.Dict(v.Str())),
    later: doubled.and(v.Apply((dict) => dict)),
  });
  const x = new X({ short: { a: 1 }, either: { a: 1 }, later: { a: 1 } });
  expect(placesOf(v.safePatch(x, { short: { b: 1 }, either: { b: "text" } }))).toEqual([
    "short length",
    "either alternatives",
  ]);
  v.patch(x, { either: { b: 1 }, later: { b: 1 } });
  expect([x.either, x.later]).toEqual(Array(2).fill({ a: 2, b: 2 }));
});

test("a read-only field may be given the value that it has, and a frozen instance nothing", () => {
  expect(v.safePatch(app(), { id: 1, note: "m" })).toEqual({ success: true });
  expect(placesOf(v.safePatch(v.freeze(app()), { db: { port: 1 } }))).toEqual(["db.port frozen"]);
});

test("it reads text and forms as decode does, and keeps what is not mentioned", () => {
  const x = app();
  v.patch(x, { db: { PORT: "1" } }, { decode: true });
  v.patch(x, new URLSearchParams("db[host]=new&note=&order.budget=20"), { form: true });
  expect([x.db.port, x.db.host, x.on, x.order.budget]).toEqual([1, "new", true, 20]);
  expect(placesOf(v.safePatch(x, { note: "m", db: { port: "many" } }, { decode: true }))).toEqual(["db.port type"]);
  expect(x.note).not.toBe("m");
  v.patch(x, { other: 1, db: { other: 1 } }, { unknownKeys: "ignore" });
});

test("__proto__ and the limits are as for parse", () => {
  const x = app();
  expect(placesOf(v.safePatch(x, JSON.parse('{"__proto__": {"a": 1}}')))).toEqual(["__proto__ unknown_key"]);
  v.patch(x, JSON.parse('{"extra": {"__proto__": {"a": 1}}, "replicas": {"__proto__": {"host": "p"}}}'));
  expect([Object.keys(x.extra), x.extra.a, Object.keys(x.replicas).at(-1)]).toEqual([
    ["__proto__"],
    undefined,
    "__proto__",
  ]);

  const Node: any = classOf({ a: v.Nested(() => Node).optional(), b: v.Nested(() => Node).optional() });
  const [ring, cyclic]: any[] = [new Node(), {}];
  ring.a = ring;
  cyclic.a = cyclic;
  for (const target of [ring, new Node()])
    expect(refusal(() => v.patch(target, cyclic)).issues).toMatchObject([{ code: "limit" }]);
  const many = Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`k${n}`, n]));
  expect(v.safePatch(x, { replicas: many })).toMatchObject({ success: false, truncated: true });
});

test("inside a batch it is part of it, and can fail alone", () => {
  const x = app();
  v.batch(x, () => {
    v.patch(x, { order: { budget: 0 } });
    expect(v.safePatch(x, { note: "m", on: 1 }).success).toBe(false);
    x.order.budget = 5;
  });
  expect([x.order.budget, x.note]).toEqual([5, "n"]);
});

test("data that is no object is an issue, and a wrong argument a TypeError", () => {
  expect([null, [], "x"].flatMap((data) => placesOf(v.safePatch(app(), data)))).toEqual(Array(3).fill(" type"));
  expectMisuse(() => v.patch({}, {}), "patch takes an instance");
  expectMisuse(() => v.patch(app(), {}, { decode: 1 as any }), "true or false");
});

describe("pick and omit", () => {
  const X = classOf({
    title: v.Str(),
    from: v.Int(),
    to: v.Int(),
    label: v.Str().defaultFrom(({ from }) => `${from}`),
  });
  v.rule(X, ["from", "to"], ({ from, to }: any) => from > to && "is after to");

  test("keep the fields in order, and each rule whose fields all remain", () => {
    const Span: any = v.pick(X, ["to", "from"] as never[]);
    expect(refusal(() => new Span({ from: 2, to: 1 })).message).toBe("X.from: is after to");
    expect([Span.name, Object.keys(new Span({ from: 1, to: 1 }))]).toEqual(["X", ["from", "to"]]);
    expect(v.parse(v.omit(X, ["to"] as never[]), { title: "n", from: 9 })).toEqual({ title: "n", from: 9, label: "9" });
  });

  test("refuse a name that is no field, and a default that reads one that is gone", () => {
    expectMisuse(() => v.pick(X, ["form"] as never[]), 'pick takes fields of X, got "form"');
    expectMisuse(
      () => v.parse(v.omit(X, ["from"] as never[]), { title: "n", to: 1 }),
      "reads from, which omit has left out",
    );
  });
});
