import { inspect } from "node:util";
import { runInThisContext } from "node:vm";
import ts from "typescript";
import * as v from "validated-descriptors";
import { expectMisuse, messageOf, refusal } from "../support";

const DECORATORS = `
  @v.ValidString("name", { emptyAllowed: false })
  @v.ValidNumber("quantity", { minimum: 1, maximum: 1000 })`;
const ASSIGN = "this.name = name; this.quantity = quantity;";

const BODIES = {
  "ordinary fields": `name: string; quantity: number; constructor(name, quantity) { super(); ${ASSIGN} }`,
  "initialised fields": `name = "x"; quantity = 1; constructor(name, quantity) { super(); ${ASSIGN} }`,
  "declared fields": `declare name: string; declare quantity: number; constructor(name, quantity) { super(); ${ASSIGN} }`,
  "parameter properties": "constructor(public name: string, public quantity: number) { super(); }",
};

const MODES = [false, true].flatMap((experimentalDecorators) =>
  [false, true].flatMap((useDefineForClassFields) =>
    [ts.ScriptTarget.ES2022, ts.ScriptTarget.ES2017].map((target) => ({
      experimentalDecorators,
      useDefineForClassFields,
      target,
    })),
  ),
);

describe.each(MODES)("compiled with %j", (compilerOptions) => {
  const compile = (source: string) =>
    runInThisContext(`(v) => { ${ts.transpileModule(source, { compilerOptions }).outputText}; return Item }`)(v);

  describe.each(["class { inherited() { return 7 } }", "class extends v.Validated { inherited() { return 7 } }"])(
    "over %s",
    (parent) => {
      test.each(Object.entries(BODIES))("%s are checked", (_, body) => {
        const Item = compile(`${DECORATORS} class Item extends (${parent}) { static unit = "box"; ${body} }`);
        const [item, other] = [new Item("Toner", 3), new Item("Ink", 1)];
        item.quantity += 1;
        expect(messageOf(() => (item.quantity = -2))).toBe("quantity -2 is too small");
        expect(messageOf(() => new Item("", 3))).toBe("name may not be empty");
        expect([{ ...item }, other.quantity]).toEqual([{ name: "Toner", quantity: 4 }, 1]);
        expect([Item.name, Item.unit, item instanceof Item, item.inherited()]).toEqual(["Item", "box", true, 7]);
        expect(inspect(item)).toBe("Item { name: 'Toner', quantity: 4 }");
      });
    },
  );

  test("a decorated subclass keeps its parent's checks, also for a field that it declares again", () => {
    const Item = compile(`
      @v.ValidNumber("a", { minimum: 1 }) class Base { a = 1 }
      @v.ValidNumber("b", { maximum: 5 }) class Item extends Base { a = 2; b = 2 }`);
    const item = new Item();
    expect([messageOf(() => (item.a = 0)), messageOf(() => (item.b = 6)), item.a]).toEqual([
      "a 0 is too small",
      "b 6 is too big",
      2,
    ]);
  });

  test("an undecorated subclass cannot shed a check in silence", () => {
    const Item = compile(`@v.ValidNumber("a", { minimum: 1 }) class Base { a = 1 } class Item extends Base { a = 0 }`);
    expect(() => new Item()).toThrow(/Cannot redefine property: a|a 0 is too small/);
  });
});

const decorate = (decorator: v.ValidDecorator): any => new (decorator(class Item {}))();

test.each<[v.ValidDecorator, unknown[], [unknown, string][]]>([
  [
    v.ValidString("a"),
    ["", "x"],
    [
      [7, "a must be a string"],
      [null, "a must be a string"],
    ],
  ],
  [
    v.ValidString("a", { regex: "[A-Z]{3}|x" }),
    ["ABCdef", "xy"],
    [
      ["_ABC", 'a cannot be set to "_ABC"'],
      ["yx", 'a cannot be set to "yx"'],
    ],
  ],
  [v.ValidString("a", { regex: /b/gm }), ["b", "b"], [["a\nb", 'a cannot be set to "a\\nb"']]],
  [v.ValidString("a", { acceptable: new Set(["x"]) }), ["x"], [["y", 'a cannot be set to "y"']]],
  [
    v.ValidNumber("a", { minimum: 0, maximum: 1e6 }),
    [0, 1e6, 0.5],
    [
      [2e6, "a 2000000 is too big"],
      ["1", "a must be a number"],
      [NaN, "a must be a number"],
    ],
  ],
  [v.Valid("a", v.Int().nullable()), [1, null], [["1", 'Item.a must be an integer, got "1"']]],
])("decorator %# accepts and refuses", (decorator, good, bad) => {
  const item = decorate(decorator);
  for (const value of good) expect(Object.assign(item, { a: value }).a).toBe(value);
  for (const [value, message] of bad) expect(messageOf(() => (item.a = value))).toBe(message);
});

test("two decorators on one field both hold, the upper first", () => {
  @v.Valid("a", v.ForceNumeric().default("2"))
  @v.ValidNumber("a", { maximum: 5 })
  class Item {
    declare a: any;
  }
  const item = new Item();
  expect([item.a, messageOf(() => (item.a = "6"))]).toEqual([2, "a 6 is too big"]);
});

test("decorated instances work with the operations, and keep secrets", () => {
  @v.Valid("token", v.Str().secret())
  @v.ValidNumber("n")
  class Item {
    token = "hunter2";
    n = 1;
    other = "ordinary";
  }
  const item = new Item();
  refusal(() => v.update(item, { n: 2, token: 3 as any }));
  expect(JSON.stringify(item)).toBe('{"token":"[secret]","n":1,"other":"ordinary"}');
  expect([v.toObject(item), v.validate(item), Object.keys(v.fields(Item))]).toEqual([
    { token: "hunter2", n: 1 },
    [],
    ["token", "n"],
  ]);
});

test("a decorated Error or array still prints as one", () => {
  const decorator = v.ValidNumber("status");
  expect(inspect(new (decorator(class extends Error {}))("gone"))).toMatch(/gone\n +at /);
  expect(JSON.stringify(decorator(class extends Array {}).of(1, 2))).toBe("[1,2]");
});

test("a parent's accessor is not hidden in silence", () => {
  class Parent {
    get a() {
      return 1;
    }
  }
  expectMisuse(() => v.ValidNumber("a")(class extends Parent {}), "already an accessor");
});

test("a decorated Validated class parses and clones", () => {
  @v.ValidNumber("n", { minimum: 1 })
  class Item extends v.Validated {
    static label = v.Str();
    n!: number;
  }
  expect(v.clone(v.parse(Item, { label: "a", n: 2 }))).toEqual({ label: "a", n: 2 });
  expect(v.safeParse(Item, { label: "a", n: 0 })).toMatchObject({ issues: [{ message: "n 0 is too small" }] });
});

describe("GenericDescriptor", () => {
  const celsius = v.GenericDescriptor(
    (self: any) => self.kelvin - 273,
    (self: any, value: number) => {
      if (value < -273) throw new RangeError("too cold");
      self.kelvin = value + 273;
    },
  );

  test("keeps the value where its functions do", () => {
    const item = decorate(v.Valid("celsius", v.Int().and(celsius)));
    item.celsius = 20;
    expect(refusal(() => (item.celsius = -300))).toMatchObject({
      message: "Item.celsius could not be stored (too cold), got -300",
      cause: expect.any(RangeError),
    });
    refusal(() => (item.celsius = 0.5));
    expect([item.kelvin, item.celsius]).toEqual([293, 20]);
  });

  test("says so if its setter will not take the old value back", () => {
    class Strict extends v.Validated {
      static text = v.GenericDescriptor(
        (self: any) => self.kept,
        (self: any, text: string) => (self.kept = text.trim()),
      );
      invariant() {
        return "kept" in this && "never";
      }
    }
    expect(messageOf(() => Object.assign(new Strict(), { text: "a" }))).toMatch("Strict.text could not be restored");
  });

  test("is given its default", () => expect(decorate(v.Valid("celsius", celsius.default(1))).kelvin).toBe(274));

  test("is rolled back and copied through its setter", () => {
    class Room extends v.Validated {
      static celsius = celsius;
      declare celsius: number;
      invariant() {
        return this.celsius > 50 && "too hot";
      }
    }
    const room = new Room({ celsius: 20 });
    refusal(() => (room.celsius = 60));
    expect([room, v.clone(room)]).toMatchObject([{ kelvin: 293 }, { kelvin: 293 }]);
    expect(v.is(Room, { celsius: -300 })).toBe(false);
  });
});

test.each<[() => unknown, string]>([
  [() => v.ValidString("a", { empty_allowed: false } as any), 'got "empty_allowed"'],
  [() => v.ValidString("a", { acceptable: "abc" as any }), "an array or a Set"],
  [() => v.ValidNumber("a", { minimum: 2, maximum: 1 }), "above its maximum"],
  [() => v.ValidNumber("a", { minimum: "1" as any }), "numbers for bounds"],
  [() => v.Valid("a", 7 as any), "takes a descriptor"],
  [() => v.ValidNumber("a")({} as any), "takes a class"],
  [
    () =>
      v.ValidNumber("a")(
        class {
          a() {}
        },
      ),
    "already an accessor or a method",
  ],
  [
    () =>
      new (v.ValidNumber("a")(
        class {
          a = 1;
          constructor() {
            Object.seal(this);
          }
        },
      ))(),
    "seals or freezes",
  ],
])("misuse %# is a TypeError", expectMisuse);

test("an instance that an async static makes of the class without its decorators is checked", async () => {
  class Bare {
    n = 1;
    static async make() {
      return await Promise.resolve(new Bare());
    }
  }
  const made = await v.ValidNumber("n", { minimum: 1 })(Bare).make();
  expect(() => (made.n = 0)).toThrow(v.ValidationError);
});

describe("inside the constructor, a default that is still due", () => {
  const serverThat = (act: (self: any) => unknown): any => {
    class Server {
      result = (Object.assign(this, { host: "h" }), act(this));
    }
    const url = v.Str().defaultFrom(({ host, port }) => `${host}:${port}`);
    return new (v.Valid("host", v.Str())(v.Valid("port", v.Int().default(80))(v.Valid("url", url)(Server))))();
  };

  test("is made for an operation that reads all fields", () => {
    expect(serverThat(v.toObject).result).toEqual({ host: "h", port: 80, url: "h:80" });
    expect(serverThat(v.validate).result).toEqual([]);
    const frozen = serverThat((self) => void v.freeze(self));
    expect([frozen.port, refusal(() => (frozen.port = 1)).issues[0]!.code]).toEqual([80, "frozen"]);
  });

  test("is computed from the defaults above it, and not before it can be", () => {
    expect(serverThat((self) => self.url).result).toBe("h:80");
    const url = v.Valid(
      "url",
      v.Str().defaultFrom(({ host }) => `//${host}`),
    );
    class Early {
      found = [(this as any).url, v.validate(this).length > 0];
      host = "h";
    }
    expect(new (v.Valid("host", v.Str())(url(Early)))()).toMatchObject({ found: [undefined, true], url: "//h" });
  });

  test("does not replace what update has set", () => {
    const server = serverThat((self) => (v.update<any>(self, { port: 1 }), self.port));
    expect([server.result, server.port, server.url]).toEqual([1, 1, "h:1"]);
  });
});
