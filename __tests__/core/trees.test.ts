// `rule`, `batch` and deep observers.
import { readdirSync } from "node:fs";
import { reactive } from "@vue/reactivity";
import * as v from "validated-descriptors";
import { classOf, expectMisuse, messageOf, refusal, useFolder } from "../support";

const { at } = useFolder();
const asked = jest.fn();

class Line extends v.Validated<typeof Line> {
  static quantity = v.Int().and(v.Positive());
  static out = v.MadePath().optional();
}

class Order extends v.Validated<typeof Order> {
  static budget = v.Int();
  static lines = v.List(v.Nested(Line));
  static note = v.Str().default("");
  static {
    v.rule(this, ["lines", "budget"], ({ lines, budget }) => {
      asked();
      if (lines.reduce((sum, line) => sum + line.quantity, 0) > budget) return "are over the budget";
    });
  }
}

const order = (...quantities: number[]) =>
  new Order({ budget: 10, lines: quantities.map((quantity) => ({ quantity })) });
const timesAsked = (action: () => unknown) => (asked.mockClear(), action(), asked.mock.calls.length);

describe("rule", () => {
  test("refuses a write deep inside, at its first field, and changes nothing", () => {
    const x = order(1, 2);
    expect(refusal(() => (x.lines[0]!.quantity = 99)).issues).toEqual([
      { path: ["lines"], code: "invariant", rule: "are over the budget", message: "Order.lines: are over the budget" },
    ]);
    expect(x.lines[0]!.quantity).toBe(1);
  });

  test("holds for every way in", () => {
    const bad = { budget: 1, lines: [{ quantity: 2 }] };
    for (const action of [
      () => new Order(bad),
      () => v.update(order(), bad),
      () => v.clone(order(), bad),
      () => (order(5).budget = 4),
    ]) {
      expect(messageOf(action)).toBe("Order.lines: are over the budget");
    }
    expect([v.is(Order, bad), v.checker(Order)(bad), v.is(Order, { ...bad, budget: 2 })]).toEqual([false, false, true]);
    refusal(() => (v.clone(order(1)).lines[0]!.quantity = 11));
    refusal(() => (new (classOf({ a: v.Nested(Order).default(order(1)) }))().a.lines[0].quantity = 11));
  });

  test("is asked once for a change of its fields, and not otherwise", () => {
    const x = order(1);
    const actions = [
      () => x.budget++,
      () => x.lines[0]!.quantity++,
      () => v.update(x, { budget: 20, lines: [{ quantity: 3 }] }),
    ];
    expect(actions.map(timesAsked)).toEqual([1, 1, 1]);
    const idle = [
      () => (x.note = "a"),
      () => (x.budget = 20),
      () => (x.lines[0]!.quantity = 3),
      () => (x.lines = [...x.lines]),
    ];
    expect(idle.map(timesAsked)).toEqual([0, 0, 0, 0]);
  });

  test("waits for its own fields alone", () => {
    const codes = (action: () => unknown) => refusal(action).issues.map(({ code }) => code);
    const bad: any = { budget: 1, lines: [{ quantity: 2 }], note: 1 };
    expect([codes(() => new Order(bad)), codes(() => v.update(order(), bad))]).toEqual(
      Array(2).fill(["type", "invariant"]),
    );
    expect(codes(() => new Order({ ...bad, note: "", budget: "" }))).toEqual(["type"]);
    const blank = new Order();
    blank.lines = [new Line({ quantity: 5 })];
    refusal(() => (blank.budget = 4));
  });

  test("a subclass keeps its parents' rules and may add more", () => {
    class Small extends Order {
      static {
        v.rule(this, ["budget"], ({ budget }) => budget > 5 && "is too large");
      }
    }
    expect(messageOf(() => new Small({ budget: 6, lines: [{ quantity: 7 }] }))).toBe(
      "Small.lines: are over the budget\nSmall.budget: is too large",
    );
  });

  test("a child answers to each holder, and to none that has let it go", () => {
    const line = new Line({ quantity: 1 });
    const [tight, loose] = [2, 5].map((budget) => new Order({ budget, lines: [line] }));
    refusal(() => (line.quantity = 3));
    tight!.lines = [];
    line.quantity = 3;
    refusal(() => (line.quantity = 6));
    v.unset(loose!, "lines");
    line.quantity = 6;
    expect(timesAsked(() => line.quantity++)).toBe(0);
  });

  test("a holder that was refused, or only tried, has no say", () => {
    const line = new Line({ quantity: 1 });
    const data = { budget: 1, lines: [line] };
    const Outer = classOf({ order: v.Nested(Order), n: v.Int() });
    refusal(() => new Outer({ order: data, n: "" }));
    v.is(Order, data);
    v.Nested(Outer).or(v.Dict()).parse({ order: data });
    expect(timesAsked(() => (line.quantity = 2))).toBe(0);
  });

  test("reaches through dicts, sets, tuples, other instances and bare values", () => {
    const lines = [1, 1, 1, 1].map((quantity) => new Line({ quantity }));
    const Middle = classOf({ any: v.Any() });
    const X = classOf({ a: v.Dict(v.Tuple(v.Set(v.Nested(Line)), v.Nested(Middle))), b: v.InstanceOf(Line) });
    v.rule(X, ["a", "b"], () => lines.some(({ quantity }) => quantity > 1) && "no");
    const x = new X({ a: { k: [[lines[0]], { any: new Map([[1, lines[1]]]) }] }, b: new Line() });
    x.b = lines[2];
    for (const line of lines.slice(0, 3)) refusal(() => line.quantity++);
    x.a.k[1].any = lines[3];
    refusal(() => lines[3]!.quantity++);
    lines[1]!.quantity++;
  });

  test("copes with cycles and with chains of any length", () => {
    const Link: any = classOf({ n: v.Int().default(0), next: v.Nested(() => Link).optional() });
    const Head = classOf({ first: v.Nested(Link) });
    const links = Array.from({ length: 20_000 }, () => new Link());
    links.forEach((link, index) => (link.next = links[(index + 1) % links.length]));
    v.rule(Head, ["first"], () => links.at(-1).n > 0 && "no");
    const head = new Head({ first: links[0] });
    refusal(() => links.at(-1).n++);
    head.first = new Link();
    links.at(-1).n++;
  });

  test("a throw undoes the write and is the cause, and a secret is not quoted", () => {
    const X = classOf({ n: v.Int(), token: v.Str().secret().optional() });
    v.rule(X, ["n", "token"], ({ n, token }: any) => (n < 0 ? JSON.parse("{") : token && `${token} is taken`));
    const x = new X({ n: 0 });
    expect(messageOf(() => (x.token = "hunter2"))).toBe("X.n: [secret] is taken");
    const Y = classOf({ n: v.Int() });
    v.rule(Y, ["n"], ({ n }: any) => n < 0 && JSON.parse("{"));
    const y = new Y({ n: 0 });
    expect([refusal(() => (y.n = -1)).cause, y.n]).toEqual([expect.any(SyntaxError), 0]);
  });

  test("may not write, not to a child either", () => {
    const X = classOf({ line: v.Nested(Line), n: v.Int() });
    v.rule(X, ["line", "n"], ({ line, n }: any) => void (n > 0 && line.quantity++));
    const x = new X({ line: { quantity: 1 }, n: 0 });
    expectMisuse(() => (x.n = 1), "may read fields but not write them");
    expect(v.toObject(x)).toEqual({ line: { quantity: 1 }, n: 0 });
  });

  test("works on a decorated class, behind Vue, and in validate", () => {
    @v.ValidNumber("a")
    class Plain {
      a = 1;
      static {
        v.rule(this, ["a"], ({ a }) => a > 1 && "is too large");
      }
    }
    refusal(() => new Plain().a++);
    const x = reactive<Order>(order(1));
    x.lines = [new Line({ quantity: 2 })];
    refusal(() => (x.lines[0]!.quantity = 11));
    const X = classOf({ items: v.List() });
    v.rule(X, ["items"], ({ items }: any) => items.length > 0 && "must stay empty");
    const bare = new X({ items: [] });
    bare.items.push(1);
    expect(v.validate(bare)).toMatchObject([{ path: ["items"], code: "invariant" }]);
  });

  const ruled = (names: any, check: any) => {
    const X = classOf({ a: v.Int() });
    v.rule(X, names, check);
    return new X({ a: 1 });
  };
  test.each<[() => unknown, string]>([
    [() => ruled(["b"], () => {}), 'A rule of X names "b", which is not a field'],
    [() => ruled([], () => {}), "an array of field names"],
    [() => ruled(["a"], null), "rule takes a function"],
    [() => ruled(["a"], () => true), "must return a message or nothing"],
    [() => ruled(["a"], () => Promise.resolve()), "must be synchronous"],
    [() => v.rule(order().constructor as any, ["note"], () => {}), "declare its rules before its first use"],
  ])("misuse %# is a TypeError", expectMisuse);
});

describe("batch", () => {
  test("checks each value at once and the rules at the end, then tells of the net changes", () => {
    const x = order(5, 5);
    const heard: unknown[] = [];
    v.observe(x, ({ path, previous, value }) => heard.push([path.join("."), previous, value]), { deep: true });
    const work = () => {
      x.lines[0]!.quantity = 50;
      refusal(() => (x.lines[1]!.quantity = 0));
      x.lines[0]!.quantity = 9;
      x.note = "a";
      x.note = "";
      x.lines[1]!.quantity = 1;
      return heard.length;
    };
    expect(timesAsked(() => expect(v.batch(x, work)).toBe(0))).toBe(1);
    expect(heard).toEqual([
      ["lines.0.quantity", 5, 9],
      ["lines.1.quantity", 5, 1],
    ]);
  });

  test.each<[string, (x: Order) => unknown]>([
    ["a broken rule", (x) => (x.budget = 0)],
    ["a refused value", (x) => (x.budget = 0.5)],
    ["a throw", () => JSON.parse("{")],
    ["a Promise", () => Promise.resolve()],
  ])("%s undoes everything, directories too", (_, last) => {
    const x = order(1);
    const [line, listener] = [x.lines[0]!, jest.fn()];
    v.observe(x, listener, { deep: true });
    const work = () => {
      line.out = at("a/b");
      v.update(x, { lines: [{ quantity: 2, out: at("c") }] });
      line.quantity = 99;
      return last(x);
    };
    expect(() => v.batch(x, work)).toThrow();
    expect([x, x.lines[0] === line, readdirSync(at()), listener.mock.calls]).toEqual([order(1), true, [], []]);
    refusal(() => (line.quantity = 99));
  });

  test("puts off invariant() too, and asks holders outside its target", () => {
    const X = classOf({ a: v.Int(), b: v.Int() });
    X.prototype.invariant = function (this: any) {
      return this.a !== this.b && "differ";
    };
    const x = new X({ a: 1, b: 1 });
    v.batch(x, () => [x.a++, x.b++]);
    refusal(() => v.batch(x, () => x.a++));
    const holder = order(1);
    refusal(() => v.batch(holder.lines[0]!, (line) => (line.quantity = 11)));
    expect([x, holder]).toEqual([{ a: 2, b: 2 }, order(1)]);
  });

  test("a write elsewhere is its own, unless it is valid only thanks to the batch", () => {
    const [x, other] = [order(9), order(1)];
    const work = () => {
      x.lines[0]!.quantity = 1;
      refusal(() => (other.budget = 0));
      other.budget = 2;
      x.budget = 1;
      throw new Error("give up");
    };
    expect(() => v.batch(x.lines[0]!, work)).toThrow("give up");
    expect([x, other.budget]).toEqual([order(9), 2]);
  });

  test("a batch inside a batch is part of it, and can fail alone", () => {
    const x = order(1);
    v.batch(x, () => {
      v.batch(x, () => (x.budget = 0));
      expect(() => v.batch(x, () => [(x.note = "a"), JSON.parse("{")])).toThrow(SyntaxError);
      x.lines = [];
    });
    expect(x).toEqual({ budget: 0, lines: [], note: "" });
  });
});

describe("a deep observer", () => {
  test("hears of nested writes with their path, and a shallow one does not", () => {
    const x = new (classOf({ byName: v.Dict(v.Nested(Order)), n: v.Int() }))({ byName: { a: order(1, 2) }, n: 0 });
    const [deep, shallow] = [jest.fn(), jest.fn()];
    const stop = v.observe(x, deep, { deep: true });
    v.observe(x, shallow);
    const [first, second] = x.byName.a.lines;
    second.quantity = 3;
    refusal(() => (second.quantity = 99));
    x.n = 1;
    x.byName.a.lines = [second];
    deep.mock.calls.pop();
    first.quantity = 4;
    second.quantity = 5;
    stop();
    second.quantity = 6;
    expect(deep.mock.calls.flat()).toEqual([
      { field: "quantity", path: ["byName", "a", "lines", 1, "quantity"], previous: 2, value: 3 },
      { field: "n", path: ["n"], previous: 0, value: 1 },
      { field: "quantity", path: ["byName", "a", "lines", 0, "quantity"], previous: 3, value: 5 },
    ]);
    expect(shallow.mock.calls.flat()).toEqual([{ field: "n", previous: 0, value: 1 }]);
    refusal(() => (second.quantity = 99));
  });

  test("hears once of a child that is held twice, and of one that arrives later", () => {
    const x = new (classOf({ a: v.InstanceOf(Line).optional(), b: v.InstanceOf(Line).optional() }))();
    const listener = jest.fn();
    v.observe(x, listener, { deep: true });
    x.a = x.b = new Line();
    listener.mockClear();
    x.a.quantity = 1;
    expect(listener).toHaveBeenCalledTimes(1);
  });

  test("takes no other option", () =>
    expectMisuse(() => v.observe(order(), () => {}, { depth: 2 } as any), "the option deep"));
});
