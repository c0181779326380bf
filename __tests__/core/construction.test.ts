// The way from `parse` and `clone` through a constructor.
import { readdirSync } from "node:fs";
import * as v from "validated-descriptors";
import { classOf, expectMisuse, refusal, useFolder } from "../support";

const { at } = useFolder();

test("the hand-off is used once, and is gone when parse returns or throws", () => {
  let second;
  class X extends v.Validated<typeof X> {
    static n = v.Int();
    twin = this.n === 1 && (second = new X({ n: 2 }));
  }
  expect([v.parse(X, { n: 1 }).n, second.n, new X({ n: 3 }).n]).toEqual([1, 2, 3]);
  let broken = true;
  class Y extends v.Validated<typeof Y> {
    static n = v.Int();
    constructor(values) {
      if (broken && new.target) throw new RangeError("not yet");
      super(values);
    }
  }
  expect(() => v.parse(Y, { n: 1 }, { unknownKeys: "ignore" })).toThrow("not yet");
  broken = false;
  refusal(() => new Y({ n: 1, other: 1 }));
});

test("a constructor may read new.target, and build its own class before super", () => {
  class Tree extends v.Validated {
    static kids = v.List(v.Any());
    constructor(values) {
      super({ kids: values.kids.map((kid) => new new.target(kid)) });
    }
  }
  const tree: any = v.parse(Tree, { kids: [{ kids: [] }] });
  expect([tree.kids[0] instanceof Tree, v.toObject(tree)]).toEqual([true, { kids: [{ kids: [] }] }]);
  expectMisuse(() => v.clone(tree), "Tree cannot be copied: it calls new.target");
});

test("no word in a comment changes what parse and clone do", () => {
  class Tree extends v.Validated {
    static kids = v.List(v.Any());
    constructor(values) {
      // new.target
      super({ kids: values.kids.map((kid) => new Tree(kid)) });
    }
  }
  const data = { kids: [{ kids: [{ kids: [] }] }, { kids: [] }] };
  expect([v.toObject(v.parse(Tree, data)), v.toObject(v.clone(v.parse(Tree, data)))]).toEqual([data, data]);
});

describe("what a constructor's own writes have made", () => {
  const Log = classOf({ folder: v.MadePath().optional() });
  const outside = new Log();
  class Inner extends v.Validated<typeof Inner> {
    static out = v.MadePath().optional();
    static log = v.InstanceOf<any>(Log).optional();
    constructor(values) {
      super(values);
      this.out = at("own/deep");
      this.log = new Log({ folder: at("made") });
      this.log.folder = at("assigned");
      outside.folder = at("outside");
    }
  }
  const X = classOf({ inner: v.Nested(Inner), n: v.Int() });

  test("goes with the refused instance, but for what others hold", () => {
    refusal(() => v.parse(X, { inner: {}, n: "bad" }));
    expect(readdirSync(at())).toEqual(["outside"]);
  });

  test("stays with an accepted one", () => {
    v.parse(X, { inner: {}, n: 1 });
    expect(readdirSync(at())).toEqual(["assigned", "made", "outside", "own"]);
  });
});

test("invariant as a property has one outcome, however many instances there were", () => {
  class Sometimes extends v.Validated<typeof Sometimes> {
    static n = v.Int();
    constructor(values) {
      super(values);
      if (values.n < 0) this.invariant = () => "no";
    }
  }
  for (const count of [0, 10_100]) {
    for (let n = 0; n < count; n++) new Sometimes({ n }).n++;
    const wrong = new Sometimes({ n: -1 });
    for (const use of [
      () => wrong.n,
      () => (wrong.n = 1),
      () => v.validate(wrong),
      () => v.parse(Sometimes, { n: -1 }),
    ])
      expectMisuse(use, "Sometimes.invariant must be an ordinary method");
    expect([new Sometimes({ n: 1 }), v.parse(Sometimes, { n: 1 })].map(Object.getOwnPropertyNames)).toEqual([
      ["n"],
      ["n"],
    ]);
  }
});

test("a constructor that drops its argument is found at every parse", () => {
  class Moody extends v.Validated<typeof Moody> {
    static n = v.Int();
    static reads = true;
    constructor(values = { n: 0 }) {
      super({ n: Moody.reads ? values.n : 0 });
    }
  }
  expect(v.parse(Moody, { n: 1 }).n).toBe(1);
  Moody.reads = false;
  expectMisuse(() => v.parse(Moody, { n: 1 }), "must pass its argument on");
});

test.each([0, 1, 30_000])("a static that is added after %i uses is a field", async (uses) => {
  const shared = v.Int();
  const X = classOf({ a: v.Int() });
  const Outer = classOf({ x: v.Nested(X) });
  const check = v.checker(Outer);
  await Promise.resolve();
  for (let n = 0; n < uses; n++) new X({ a: n });
  expect(check({ x: { a: 1 } })).toBe(true);
  X.b = shared.describe("late");
  expect([check({ x: { a: 1 } }), check({ x: { a: 1, b: 1 } }), v.is(X, { a: 1 })]).toEqual([false, true, false]);
  X.c = shared;
  expect(refusal(() => new X({ a: 1, b: 1 })).issues).toMatchObject([{ path: ["c"], code: "required" }]);
  expect([v.safeParse(Outer, { x: { a: 1, b: 1 } }).success, check({ x: { a: 1, b: 1 } })]).toEqual([false, false]);
});

test("a constructor may bind its methods", () => {
  class X extends v.Validated<typeof X> {
    static n = v.Int();
    constructor(values) {
      super(values);
      this.invariant = this.invariant.bind(this);
    }
    invariant() {
      return this.n < 0 && "negative";
    }
  }
  for (const x of [new X({ n: 1 }), v.parse(X, { n: 1 })]) refusal(() => (x.n = -1));
});

test("a class that is used thousands of times in its own body still gets its later fields", async () => {
  const make = (count: number) =>
    class X extends v.Validated {
      static a = v.Int().optional();
      static table = Array.from({ length: count }, () => new X());
      static b = v.Int().optional();
    };
  const [some, very] = [make(5000), make(60_000)];
  refusal(() => Object.assign(new some(), { b: "" }));
  await Promise.resolve();
  refusal(() => Object.assign(new very(), { b: "" }));
});

test("a secret below a class's first use is masked in its holder's messages", () => {
  class Early extends v.Validated {
    static Holder = classOf({ inner: v.Nested(Early) });
    static first = v.safeParse(Early.Holder, { inner: "" });
    static token = v.Str().secret();
  }
  expect(refusal(() => new Early.Holder({ inner: "hunter2" })).message).not.toContain("hunter2");
});

describe("withFields", () => {
  class Audit extends v.Validated<typeof Audit> {
    static by = v.Str().default("nobody");
  }
  class User extends v.withFields({ name: v.Str() }) {
    greet() {
      return `hello ${this.name}`;
    }
  }
  class Admin extends v.withFields(User, { ...v.fields(Audit), level: v.Int() }) {}

  test("makes a subclass with further fields, and leaves the parent alone", () => {
    const admin = new Admin({ name: "a", level: 1 });
    expect([{ ...admin }, admin.greet(), admin instanceof User]).toEqual([
      { name: "a", by: "nobody", level: 1 },
      "hello a",
      true,
    ]);
    expect(refusal(() => (admin.level = 0.5)).message).toBe("Admin.level must be an integer, got 0.5");
    expect(Object.keys(v.fields(User))).toEqual(["name"]);
  });

  test("is named after its parent until it is extended", () => {
    expect(refusal(() => v.parse(v.withFields(Audit, {}), { by: 1 })).message).toMatch(/^Audit\.by/);
  });

  test.each<[() => unknown, string]>([
    [() => v.withFields({ a: v.Int as any }), 'withFields, for "a", takes a descriptor, such as Int()'],
    [() => v.withFields(Date as any, {}), "a class that extends Validated"],
    [() => v.withFields(User as any), "an object of descriptors"],
    [() => v.withFields({ prototype: v.Int() }), 'got "prototype"'],
  ])("misuse %# is a TypeError", expectMisuse);
});

describe("defaultFrom", () => {
  const compute = jest.fn(({ host, port }) => `${host}:${port}`);
  const X = classOf({
    host: v.Str(),
    port: v.Int().default(80),
    address: v.Str().and(v.MaxLength(8)).defaultFrom(compute),
    below: v.Int().optional(),
  });
  beforeEach(() => compute.mockClear());

  test("is given the stored values of the fields above, and only when none is given", () => {
    expect([new X({ host: "h", below: 1 }).address, new X({ host: "h", address: "own" }).address]).toEqual([
      "h:80",
      "own",
    ]);
    expect(compute.mock.calls).toEqual([[{ host: "h", port: 80 }]]);
  });

  test("is checked", () => {
    expect(refusal(() => new X({ host: "far too long" })).issues).toMatchObject([
      { path: ["address"], code: "length" },
    ]);
    expect([v.is(X, { host: "h" }), v.is(X, { host: "far too long" })]).toEqual([true, false]);
  });

  test("is not called when a field above is refused or unset", () => {
    expect(refusal(() => new X({ host: 1 })).issues).toHaveLength(1);
    expect([new X().address, compute.mock.calls]).toEqual([undefined, []]);
  });

  test("is computed again by unset, not by a write", () => {
    const x = v.update(new X({ host: "h" }), { port: 81 });
    expect(x.address).toBe("h:80");
    v.unset(x, "address");
    expect(x.address).toBe("h:81");
  });

  test("sees real nested instances, also under is", () => {
    const Y = classOf({ x: v.Nested(X), port: v.Int().defaultFrom(({ x }) => x.port) });
    expect(v.is(Y, { x: { host: "h" } })).toBe(true);
  });

  test("has no meaning outside a class", () => expectMisuse(() => X.address.parse(undefined), "only for a field"));
});

test("an empty list needs no class for its items yet", () => {
  const Early = classOf({ items: v.List(v.Nested(() => Later)).default([]) });
  const early = new Early();
  const Later = classOf({});
  expect(v.update(early, { items: [{}] }).items[0]).toBeInstanceOf(Later);
});
