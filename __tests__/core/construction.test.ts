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

test("a constructor that reads new.target and builds itself before super fails loudly", () => {
  class Tree extends v.Validated {
    static kids = v.List(v.Any());
    constructor(values) {
      super({ kids: values.kids.map((kid) => new new.target(kid)) });
    }
  }
  expectMisuse(() => v.parse(Tree, { kids: [{ kids: [] }] }), "cannot build instances of itself before super()");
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

test("invariant as a property is found also after the traps have run out", () => {
  class Arrow extends v.Validated {
    invariant = () => "never";
  }
  class Sound extends v.Validated {}
  const built = (type) => {
    try {
      return new type();
    } catch {
      return undefined;
    }
  };
  // The one that gets through is the sample.
  expect(Array.from({ length: 10_100 }, () => built(Arrow)).filter(Boolean)).toHaveLength(1);
  const sound = Array.from({ length: 10_100 }, () => new Sound());
  expect([sound[0], sound.at(-1)].map((each) => Object.getOwnPropertyNames(each))).toEqual([["invariant"], []]);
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
