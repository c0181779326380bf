// Classes whose meaning a compiler could change. Each program passes its findings to `found`.
// `outcome(fn)` is what `fn` returns, or "refused" for a ValidationError, or "TypeError".
import type { Compiler } from "./compilers";

export interface Shape {
  source: string;
  expected: unknown;
  /** The compilers under which the shape is impossible. There the program must throw a TypeError. */
  impossible?: (compiler: Compiler) => boolean;
}

const assignsStatics = ({ define }: Compiler) => !define;

export const SHAPES: Record<string, Shape> = {
  "this.invariant in a comment, a string and a call": {
    source: `
      class X extends v.Validated {
        static a = v.Int();
        // this.invariant is not overridden, and static invariant neither
        hint() { return "this.invariant\\n invariant = none"; }
        ask() { return this.invariant?.() ?? "nothing"; }
      }
      found([new X({ a: 1 }).ask(), v.parse(X, { a: 2 }).a, outcome(() => new X({ a: "" }))]);`,
    expected: ["nothing", 2, "refused"],
  },
  "constructor() in a comment and an inner class": {
    source: `
      class X extends v.Validated {
        static a = v.Int();
        static Helper = class { constructor() { this.made = true; } };
        // not constructor()
        constructor(values) { super({ ...values }); }
      }
      class Y extends X { constructor(values = {}) { super({ a: values.a + 1 }); } }
      found([v.parse(X, { a: 1 }).a, v.parse(Y, { a: 1 }).a, v.parse(Y, { a: 2 }).a]);`,
    expected: [1, 2, 3],
  },
  "a constructor that drops its argument": {
    source: `
      class X extends v.Validated { static a = v.Int(); constructor() { super({ a: 0 }); } }
      class Y extends v.Validated { static a = v.Int().default(0); constructor(values) { super(); } }
      class Z extends v.Validated { static a = v.Int(); other = 1; }
      found([X, X, Y, Z].map((type) => outcome(() => v.parse(type, { a: 1 }).a)));`,
    expected: ["TypeError", "TypeError", "TypeError", 1],
  },
  "invariant as an arrow function": {
    source: `
      class X extends v.Validated { static a = v.Int(); invariant = () => "no"; }
      class Parent extends v.Validated { invariant() {} }
      class Child extends Parent { invariant = () => "no"; }
      found([() => (new X().a = 1), () => v.parse(X, { a: 1 }), () => new X({ a: 1 }).a, () => v.parse(Child, {})].map(outcome));`,
    expected: Array(4).fill("TypeError"),
  },
  "invariant as a static": {
    source: `
      class X extends v.Validated { static invariant = () => "no"; }
      found(outcome(() => new X()));`,
    expected: "TypeError",
  },
  "a static instance above a field": {
    source: `
      const Shared = v.Int().default(0);
      class X extends v.Validated { static a = v.Int().default(1); static ZERO = new X(); static b = Shared; }
      const x = new X();
      found([outcome(() => (x.b = "junk")), { ...x }, { ...X.ZERO }, v.is(X, { b: 1 }), v.validate(X.ZERO)]);`,
    expected: ["refused", { a: 1, b: 0 }, { a: 1 }, true, []],
  },
  "toSchema inside its class": {
    source: `
      let calls = 0;
      class B extends v.Validated {
        static schema = v.toSchema(B, { unknownKeys: "ignore" });
        static n = v.Int().and(v.Apply((n) => (calls++, n * 2)));
        invariant() { return this.n > 10 && "too large"; }
      }
      const { validate } = B.schema["~standard"];
      found([validate({ n: 1, other: 1 }).value.n, calls, validate({ n: 6 }).issues[0].message]);`,
    expected: [2, 1, "too large"],
  },
  "a field called name": {
    source: `
      class User extends v.Validated {
        static first = v.Str();
        static name = v.Str().defaultFrom(({ first }) => first + "!");
        static length = v.Int().defaultFrom(({ name }) => name.length);
        static last = v.Str().default("z");
      }
      const user = new User({ first: "a" });
      found([Object.entries(user), outcome(() => (user.name = 1))]);`,
    expected: [Object.entries({ first: "a", name: "a!", length: 2, last: "z" }), "refused"],
    impossible: assignsStatics,
  },
  "a field called name in a decorated class": {
    source: `
      const noop = (type) => type;
      @noop class User extends v.Validated { static name = v.Str(); }
      const user = new User();
      found([outcome(() => (user.name = 1)), Object.keys(user)]);`,
    expected: ["refused", ["name"]],
    impossible: ({ tool, legacy, define, target }) => !define || (tool === "esbuild" && !legacy && target === "es2022"),
  },
  "a field called name under one of our decorators": {
    source: `
      @v.ValidNumber("n") class User extends v.Validated { static name = v.Str(); n = 1; }
      found(outcome(() => (new User().name = 1)));`,
    expected: "refused",
    impossible: ({ tool, legacy, define, target }) => !define || (tool === "esbuild" && !legacy && target === "es2022"),
  },
  "a decorated class that makes itself in a static arrow function": {
    source: `
      const shared = () => 1;
      @v.ValidNumber("n", { minimum: 1 })
      class Item { n = 1; static make = () => new Item(); static other = shared; }
      found([outcome(() => (Item.make().n = 0)), Item.other === shared]);`,
    expected: ["refused", true],
  },
  "a field called name, from withFields": {
    source: `
      const noop = (type) => type;
      @noop class User extends v.withFields({ id: v.Int(), name: v.Str(), length: v.Int() }) {}
      const user = v.parse(User, { id: 1, name: "a", length: 2 });
      found([Object.keys(user), outcome(() => (user.name = 1)), typeof User.name]);`,
    expected: [["id", "name", "length"], "refused", "string"],
  },
  "a decorated class that makes itself in its statics": {
    source: `
      @v.ValidNumber("n", { minimum: 1 })
      @v.ValidString("label")
      class Item {
        n = 1;
        label = "";
        static FIRST = new Item();
        static make() { return new Item(); }
      }
      found([Item.make(), Item.FIRST].flatMap((item) =>
        [item instanceof Item, item.n, outcome(() => (item.n = 0)), outcome(() => (item.label = 0))]));`,
    expected: [true, 1, "refused", "refused", true, 1, "refused", "refused"],
  },
  "a decorated class whose statics hand it out in a getter or an array": {
    source: `
      @v.ValidNumber("n", { minimum: 1 })
      class Item {
        n = 1;
        static ALL = [new Item()];
        static get first() { return new Item(); }
        static several(count, step) { return [[new Item()]]; }
      }
      found([Item.several.name, Item.several.length,
        ...[Item.ALL[0], Item.first, Item.several()[0][0]].map((item) => outcome(() => (item.n = 0)))]);`,
    expected: ["several", 2, "refused", "refused", "refused"],
  },
  "a decorated class that copies itself through this.constructor": {
    source: `
      @v.ValidNumber("n", { minimum: 1 })
      class Item { n = 1; copy() { return new this.constructor(); } }
      found(outcome(() => (new Item().copy().n = 0)));`,
    expected: "refused",
  },
  "a decorated Validated class that names itself in a method": {
    source: `
      @v.ValidNumber("n", { minimum: 1 })
      class Item extends v.Validated { n = 1; copy() { return new Item(); } }
      const copy = new Item().copy();
      found(outcome(() => (copy.n = 0)));`,
    expected: "refused",
    impossible: ({ tool, legacy, define }) => define && (tool === "esbuild" ? !legacy : tool === "swc" && legacy),
  },
  "a decorator beside a static of the same name": {
    source: `
      @v.ValidNumber("n", { minimum: 1 })
      class Item extends v.Validated { static n = v.Int(); }
      const item = new Item({ n: 1 });
      found([0, 1.5, 2].map((n) => outcome(() => (item.n = n))));`,
    expected: ["refused", "refused", 2],
  },
  "a decorated constructor that observes, and overrides a default": {
    source: `
      const heard = [];
      @v.Valid("folder", v.ExistingDir().default("there/is/none"))
      @v.Valid("n", v.Int().default(1))
      class Item {
        declare folder: string;
        constructor(folder) { v.observe(this, ({ field }) => heard.push(field)); this.folder = folder; }
      }
      const item = new Item(".");
      heard.length = 0;
      item.n++;
      found([{ ...item }, heard, outcome(() => new Item("nor/this"))]);`,
    expected: [{ folder: ".", n: 2 }, ["n"], "refused"],
  },
  "a constructor that registers its instance": {
    source: `
      const all = [];
      class Job extends v.Validated {
        static title = v.Str();
        constructor(values) { super(values); this.id = all.push(this); }
      }
      class Queue extends v.Validated { static title = v.Str(); id = all.push(this); }
      found([[Job, Queue].map((type) => v.safeParse(type, { title: "a", id: 7 }).issues[0].code), all.length]);`,
    expected: [["unknown_key", "unknown_key"], 0],
  },
  "a constructor that builds its own class before super": {
    source: `
      class Tree extends v.Validated {
        static label = v.Str();
        static kids = v.List(v.InstanceOf(Tree));
        constructor(values) { super({ ...values, kids: values.kids.map((kid) => new Tree(kid)) }); }
      }
      const data = { label: "root", kids: [{ label: "a", kids: [] }, { label: "b", kids: [] }] };
      const draw = (tree) => tree.label + "[" + tree.kids.map(draw) + "]";
      const lenient = (input) => outcome(() => draw(v.parse(Tree, input, { unknownKeys: "ignore" })));
      const tree = v.parse(Tree, data);
      found([
        draw(v.clone(tree)),
        Object.getPrototypeOf(tree) === Tree.prototype,
        lenient({ ...data, other: 1 }),
        lenient({ label: "root", kids: [{ label: "a", kids: [], other: 1 }] }),
      ]);`,
    expected: ["root[a[],b[]]", true, "root[a[],b[]]", "refused"],
  },
  "a constructor that reads new.target": {
    source: `
      class X extends v.Validated {
        static a = v.Int();
        constructor(values) { super({ ...values }); this.own = new.target === X; }
      }
      found([v.parse(X, { a: 1 }).own, v.clone(new X({ a: 1 })).own]);`,
    expected: [true, true],
  },
  "an instance field that needs valid values": {
    source: `
      class X extends v.Validated {
        static n = v.Int();
        slots = new Array(this.n);
        invariant() { return this.n < 0 && "negative"; }
      }
      found([v.safeParse(X, { n: -1 }).issues[0].rule, v.parse(X, { n: 2 }).slots.length]);`,
    expected: ["negative", 2],
  },
  "inheritance, a mixin and rules": {
    source: `
      const Stamped = (Base) => class extends Base { static at = v.Int().default(0); touch() { this.at++; } };
      class Span extends v.Validated {
        static from = v.Int();
        static to = v.Int();
        static { v.rule(this, ["from", "to"], ({ from, to }) => from > to && "is after to"); }
      }
      class Short extends Stamped(Span) { static to = Span.to.and(v.LessThan(9)); }
      const short = v.parse(Short, { from: 1, to: 2 });
      short.touch();
      found([{ ...short }, outcome(() => (short.to = 9)), outcome(() => (short.from = 3)), new Span({ from: 0, to: 9 }).to]);`,
    expected: [{ from: 1, to: 2, at: 1 }, "refused", "refused", 9],
  },
  "an instance field over a checked one": {
    source: `
      class X extends v.Validated { static port = v.Int(); port = "junk"; }
      found(["refused", "TypeError"].includes(outcome(() => new X())));`,
    expected: true,
  },
};
