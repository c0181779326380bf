// Owned and shared children, and `detach`.
import { reactive } from "@vue/reactivity";
import * as v from "validated-descriptors";
import { accepts, classOf, collectGarbage, expectMisuse, messageOf, refusal } from "../support";

class Line extends v.Validated<typeof Line> {
  static quantity = v.Int();
}

class Order extends v.Validated<typeof Order> {
  static budget = v.Int();
  static lines = v.List(v.Nested(Line));
  static lead = v.Nested(Line).optional();
  static {
    v.rule(this, ["lines", "budget"], ({ lines, budget }) => {
      if (lines.reduce((sum, line) => sum + line.quantity, 0) > budget) return "are over the budget";
    });
  }
}

const data = () => ({ budget: 10, lines: [{ quantity: 1 }] });
const order = () => new Order(data());
const takes = (line: Line, quantity: number) => accepts(() => (line.quantity = quantity));

describe("an owned child", () => {
  const Shop = classOf({ order: v.Nested(Order).default(order()) });
  test.each<[string, () => Line]>([
    ["parse", () => v.parse(Order, data()).lines[0]!],
    ["new", () => order().lines[0]!],
    ["decode", () => v.decode(Order, data()).lines[0]!],
    ["clone", () => v.clone(new Order({ budget: 10, lines: [new Line({ quantity: 1 })] })).lines[0]!],
    ["a default", () => new Shop().order.lines[0]],
    ["an assignment", () => v.update(order(), { lines: [{ quantity: 2 }] }).lines[0]!],
    [
      "a factory",
      () =>
        new (v.withFields(Order, { lines: v.List(v.Nested(Line)).factory(() => [new Line({ quantity: 1 })]) }))({
          budget: 10,
        }).lines[0]!,
    ],
    [
      "a replaced parent",
      () => {
        const shop = new Shop();
        shop.order = { ...shop.order };
        return shop.order.lines[0];
      },
    ],
    [
      "a move to another field",
      () => {
        const x = v.update(order(), { lead: { quantity: 1 } });
        return v.update(x, { lines: [x.lead!], lead: undefined }).lines[0]!;
      },
    ],
  ])("from %s keeps its parent's rules after a collection", async (_, make) => {
    const line = make();
    await collectGarbage();
    expect([takes(line, 10), takes(line, 11)]).toEqual([true, false]);
  });

  test("keeps the rule of a parent that came later", async () => {
    const Box = classOf({ line: v.Nested(Line) });
    const Shelf = classOf({ box: v.Nested(Box) });
    v.rule(Shelf, ["box"], ({ box }: any) => box.line.quantity > 5 && "no");
    const { line } = new Shelf({ box: { line: { quantity: 1 } } }).box;
    await collectGarbage();
    expect(takes(line, 6)).toBe(false);
  });

  test("is owned again when the write that took it out is undone", async () => {
    const line = ((x) => (refusal(() => v.update(x, { lines: [{ quantity: 99 }] })), x.lines[0]!))(order());
    await collectGarbage();
    expect(takes(line, 11)).toBe(false);
  });

  test("that stands twice in a list stays until both are gone, also behind a Proxy", () => {
    const x = order();
    const line = x.lines[0]!;
    x.lines = [line, reactive(line)];
    expect(takes(line, 6)).toBe(false);
    x.lines = [reactive(line)];
    expect([takes(line, 6), takes(line, 11)]).toEqual([true, false]);
    x.lines = [];
    expect(takes(line, 11)).toBe(true);
  });
});

test("a shared child keeps its identity, and no parent alive", async () => {
  const line = new Line({ quantity: 1 });
  const kept = new Order({ budget: 20, lines: [line] });
  const dropped = new WeakRef(new Order({ budget: 5, lines: [line] }));
  await collectGarbage();
  expect([dropped.deref(), takes(line, 20), takes(line, 21), kept.lines[0] === line]).toEqual([
    undefined,
    true,
    false,
    true,
  ]);
});

test("a rule over children works where there is no WeakRef", async () => {
  const { WeakRef } = globalThis;
  Object.assign(globalThis, { WeakRef: undefined });
  try {
    const line = new Line({ quantity: 1 });
    const both = new Order({ budget: 10, lines: [line, { quantity: 1 }] }).lines;
    await Promise.resolve();
    expect(both.map((each) => takes(each, 10))).toEqual([false, false]);
  } finally {
    Object.assign(globalThis, { WeakRef });
  }
});

describe("a forgotten parent blocks nothing", () => {
  test.each<[string, (x: Order) => any]>([
    ["parse", (x) => v.parse(Order, x)],
    ["safeParse", (x) => (v.safeParse(Order, x) as any).data],
    ["decode", (x) => v.decode(Order, x)],
    ["toSchema", (x) => (v.toSchema(Order)["~standard"].validate(x) as any).value],
    ["clone with its children in the patch", (x) => v.clone(x, { lines: [...x.lines] })],
  ])("%s of an instance shares no child with it", (_, copyOf) => {
    const x = order();
    const copy = copyOf(x);
    x.budget = 100;
    expect([takes(x.lines[0]!, 50), copy.lines[0].quantity, takes(copy.lines[0], 11)]).toEqual([true, 1, false]);
  });

  test("clone copies a child once, and leaves other instances of the patch as they are", () => {
    const [x, other] = [order(), new Line({ quantity: 1 })];
    const copy = v.clone(x, { lead: x.lines[0]! });
    expect(copy.lead).toBe(copy.lines[0]);
    expect(v.clone(x, { lines: [...x.lines, other] }).lines[1]).toBe(other);
  });

  const Region = classOf({ order: v.Nested(Order) });
  test.each<[string, object, (order: unknown) => unknown, (held: any) => Order]>([
    ["a field", v.Nested(Order), (each) => each, (held) => held],
    ["a list", v.List(v.Nested(Order)), (each) => [each], (held) => held[0]],
    ["a dict", v.Dict(v.Nested(Order)), (each) => ({ k: each }), (held) => held.k],
    ["a replaced instance", v.Nested(Region), (each) => ({ order: each }), (held) => held.order],
  ])("an order that is replaced in %s gets copies of the lines", (_, held, wrap, unwrap) => {
    const shop = new (classOf({ held }))({ held: wrap(data()) });
    const old = unwrap(shop.held);
    const line = (old.lead = old.lines[0]!);
    shop.held = wrap({ ...old, budget: 100 });
    expect([unwrap(shop.held).lines[0] === line, takes(line, 50), takes(line, 101)]).toEqual([true, true, false]);
    expect([old.lines[0]!.quantity, old.lead === old.lines[0], takes(old.lines[0]!, 11)]).toEqual([1, true, false]);
  });

  test("so does one whose successor the program built, and one behind a Proxy", () => {
    const shop = new (classOf({ region: v.Nested(Region) }))({ region: { order: data() } });
    shop.region = { order: new Order({ ...shop.region.order, budget: 100 }) };
    const Single = classOf({ budget: v.Int(), line: v.Nested(Line) });
    v.rule(Single, ["line", "budget"], ({ line, budget }: any) => line.quantity > budget && "is over");
    const proxied = reactive(new (classOf({ one: v.Nested(Single) }))({ one: { budget: 10, line: { quantity: 1 } } }));
    proxied.one = { ...proxied.one, budget: 100 };
    expect([takes(shop.region.order.lines[0], 50), takes(proxied.one.line, 50)]).toEqual([true, true]);
  });

  test("a replaced order keeps its lines if the write is undone, or if something else has it", () => {
    const Shop = classOf({ order: v.Nested(Order) });
    const shop = new Shop({ order: data() });
    const old = shop.order;
    const [line] = old.lines;
    expect(() => v.batch(shop, () => [(shop.order = { ...old, budget: 100 }), JSON.parse("{")])).toThrow(SyntaxError);
    expect([shop.order === old, old.lines[0] === line, takes(line, 11)]).toEqual([true, true, false]);
    const archive = new Shop({ order: old });
    shop.order = { ...old, budget: 100 };
    expect([archive.order.lines[0] === line, takes(line, 11)]).toEqual([true, false]);
  });

  test("a refusal by one of several parents says so, and detach ends it", () => {
    const first = order();
    const line = first.lines[0]!;
    expect(messageOf(() => (line.quantity = 11))).toBe("Order.lines: are over the budget");
    const second = new Order({ budget: 100, lines: [line] });
    expect(messageOf(() => (line.quantity = 11))).toMatch(
      /^Order\.lines: are over the budget .*several parents.*detach/,
    );
    expect(v.detach(first)).toBe(first);
    expect([takes(line, 11), second.lines[0] === line, v.toObject(first)]).toEqual([true, true, data()]);
    expect(takes(first.lines[0]!, 11)).toBe(false);
  });

  test("detach copies at any depth, and leaves owned children and references back alone", () => {
    const Node: any = classOf({
      order: v.Nested(Order).optional(),
      up: v.Nested(() => Node).optional(),
      down: v.Nested(() => Node).optional(),
    });
    const line = new Line({ quantity: 1 });
    const top = new Node({ down: { order: { budget: 10, lines: [line, { quantity: 2 }] } } });
    top.down.up = top;
    const own = top.down.order.lines[1];
    v.detach(top.down);
    expect([takes(line, 99), top.down.order.lines[1] === own, top.down.up === top]).toEqual([true, true, true]);
    expectMisuse(() => v.detach({}), "detach takes an instance");
  });
});

describe("what an invariant writes to a child", () => {
  const Parent = classOf({ n: v.Int(), line: v.Nested(Line) });
  Parent.prototype.invariant = function (this: any) {
    this.line.quantity = this.n;
    return this.n < 0 && "is negative";
  };

  test("stands or falls with the write, and is told once afterwards", () => {
    const x = new Parent({ n: 1, line: { quantity: 0 } });
    const heard = jest.fn();
    v.observe(x.line, heard);
    refusal(() => (x.n = -1));
    refusal(() => v.batch(x, () => (x.n = -2)));
    refusal(() => new Parent({ n: -3, line: x.line }));
    expect([v.toObject(x), heard.mock.calls]).toEqual([{ n: 1, line: { quantity: 1 } }, []]);
    x.n = 2;
    expect(heard.mock.calls).toEqual([[{ field: "quantity", previous: 1, value: 2 }]]);
  });
});

test("a batch on a tree without rules has its nested writes, also to shared and untyped children", () => {
  const [shared, loose, outside] = [1, 1, 1].map((quantity) => new Line({ quantity }));
  const x = new (classOf({ lines: v.List(v.Nested(Line)), any: v.Any() }))({
    lines: [{ quantity: 1 }, shared],
    any: [loose],
  });
  const all = [x.lines[0], shared, loose, outside];
  expect(() => v.batch(x, () => [all.forEach((line) => line.quantity++), JSON.parse("{")])).toThrow(SyntaxError);
  expect(all.map(({ quantity }) => quantity)).toEqual([1, 1, 1, 2]);
});

test("a constructor may give its children a reference back", () => {
  class Node extends v.Validated {
    static n = v.Int().default(0);
    static up = v.Nested(() => Node).optional();
    static kids = v.List(v.Nested(() => Node)).default([]);
    declare n: number;
    declare up: Node | undefined;
    declare kids: readonly Node[];
    constructor(values) {
      super(values);
      for (const kid of this.kids) kid.up = this;
    }
  }
  const [root, other] = [v.parse(Node, { kids: [{}, {}] }), new Line({ quantity: 1 })];
  v.batch(other, () => root.n++);
  expect(() => v.batch(root.kids[1]!, () => [root.n++, JSON.parse("{")])).toThrow(SyntaxError);
  expect(root.n).toBe(1);
});
