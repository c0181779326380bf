import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import * as v from "validated-descriptors";
import { explain, load, reload } from "validated-descriptors/config";
import { classOf, expectMisuse, messageOf, refusal } from "../../support";
import { useLoader } from "../support";

const { at, file, relative } = useLoader();

const Db = classOf({ host: v.Str().default("localhost"), port: v.Int().default(1) });

/** Loads a YAML text. `save` writes another and reloads, and `heard` has the paths that have changed. */
function start(fields: object, text: string, options: object = {}) {
  const type = typeof fields === "function" ? (fields as any) : classOf(fields);
  const config: any = load(type, { files: [file("a.yaml", text)], ...options });
  const heard: string[] = [];
  v.observe(config, ({ path }) => heard.push(path.join(".")), { deep: true });
  return { config, heard, save: (next: string) => (file("a.yaml", next), reload(config)) };
}

test("writes the changes into the same objects, and tells of those alone", () => {
  const fields = { db: v.Nested(Db), tags: v.List(v.Str()), day: v.DateTime(), n: v.Int().and(v.Apply((n) => n * 2)) };
  const { config, heard, save } = start(fields, "db: {port: 2}\ntags: [a]\nday: 2024-01-01\nn: 1");
  const { db, tags, day } = config;
  expect(save("db: {port: 3}\ntags: [a]\nday: 2024-01-01\nn: 2")).toBe(config);
  expect([config.db === db, config.tags === tags, config.day === day]).toEqual([true, true, true]);
  expect([db.port, config.n, heard]).toEqual([3, 4, ["db.port", "n"]]);
});

test("leaves what the program has assigned, until that value's source changes", () => {
  const { config, save } = start({ db: v.Nested(Db), by: v.Dict(v.Int()) }, "db: {port: 2}\nby: {a: 1, b: 1}");
  v.update(config.db, { port: 9, host: "mine" });
  config.by = { ...config.by, a: 9, mine: 9 };
  save("db: {port: 2}\nby: {a: 1, c: 1}");
  expect(config).toEqual({ db: { port: 9, host: "mine" }, by: { a: 9, c: 1, mine: 9 } });
  save("db: {port: 3}\nby: {a: 2, c: 1}");
  expect(config).toEqual({ db: { port: 3, host: "mine" }, by: { a: 2, c: 1, mine: 9 } });
  expect(Object.isFrozen(config.by)).toBe(true);
});

test("a removed key goes back to its default, or is unset", () => {
  const { config, save } = start({ db: v.Nested(Db), other: v.Nested(Db).optional() }, "db: {port: 2}\nother: {}");
  save("{}");
  expect(v.toObject(config)).toEqual({ db: { host: "localhost", port: 1 } });
});

test("an empty map is something given, and a factory inside an item is no change", () => {
  const Item = classOf({ id: v.Float().factory(Math.random) });
  const { config, heard, save } = start({ items: v.List(v.Nested(Item)).factory(() => []) }, "items: [{}]");
  const { id } = config.items[0];
  expect([save("items: [{}]").items[0].id, heard]).toEqual([id, []]);
  expect(save("items: [{}, {}]").items).toEqual([{ id }, { id: expect.any(Number) }]);
  expect(save("{}").items).toEqual([]);
});

test("a factory's value stays, and a computed default follows the fields above", () => {
  let serial = 0;
  const id = v
    .Int()
    .factory(() => ++serial)
    .readonly();
  const label = v.Str().defaultFrom(({ id, port }) => `${id}:${port}`);
  const { config, save } = start({ id, port: v.Int(), label, n: v.Int().optional() }, "port: 1");
  save("port: 1\nn: 1");
  expect(config).toMatchObject({ id: 1, label: "1:1" });
  expect(save("port: 2")).toMatchObject({ id: 1, label: "1:2" });
  expect([save("port: 2\nlabel: own").label, save("port: 2").label]).toEqual(["own", "1:2"]);
});

test("an item keeps its instance when it moves or is edited, and another class gets a new one", () => {
  const kinds = ["a", "b"].map((kind) => classOf({ kind: v.In([kind]) }));
  const fields = { dbs: v.List(v.Nested(Db)), one: v.Tagged("kind", kinds) };
  const { config, save } = start(fields, "dbs: [{port: 1}, {port: 2}]\none: {kind: a}");
  const [first, second] = config.dbs;
  save("dbs: [{port: 0}, {port: 1}, {port: 2}]\none: {kind: b}");
  expect([config.dbs.indexOf(first), config.dbs.indexOf(second), config.one instanceof kinds[1]]).toEqual([1, 2, true]);
  save("dbs: [{port: 0}, {port: 1}, {port: 3}]\none: {kind: b}");
  expect([config.dbs[2] === second, second.port]).toEqual([true, 3]);
  config.dbs = [...config.dbs].reverse();
  expect(save("dbs: [{port: 5}, {port: 1}, {port: 3}]\none: {kind: b}").dbs.map(({ port }) => port)).toEqual([5, 1, 3]);
  expect(second.port).toBe(3);
});

test.each([
  ["[{host: a, port: 5}, {host: b, port: 2}, {host: c}]", [0, 1, -1]],
  ["[{host: b, port: 3}, {host: a, port: 4}]", [1, 0]],
  ["[{host: b, port: 1}, {host: a, port: 2}]", [1, 0]],
  ["[{host: b, port: 7}]", [1]],
  ["[{host: c, port: 7}]", [-1]],
  ["[{host: c, port: 7}, {host: d, port: 8}]", [0, 1]],
])("an edited item is known by a value of its own, or else by its place: %s", (list, origins) => {
  const { config, save } = start({ l: v.List(v.Nested(Db)) }, "l: [{host: a, port: 1}, {host: b, port: 2}]");
  const before = config.l;
  save(`l: ${list}`);
  expect(config.l.map((item) => before.indexOf(item))).toEqual(origins);
  expect(v.toObject(config)).toEqual(v.toObject(start({ l: v.List(v.Nested(Db)) }, `l: ${list}`).config));
});

test("follows references and parent files, and updates explain", () => {
  file("base.yaml", "host: a");
  const fields = { host: v.Str(), url: v.Str(), tags: v.List(v.Str()), n: v.Int().default(0) };
  const text = "base: base.yaml\ntags: [x]\nurl: db://${host}";
  const { config, save } = start(fields, text, { extends: "base", interpolation: true });
  config.n = 1;
  file("base.yaml", "\nhost: b");
  save(`\n${text}`);
  expect(relative(explain(config)).replace(/ +/g, " ").split("\n").slice(1)).toEqual([
    'host "b" base.yaml:2:7',
    expect.stringMatching(/^url "db:\/\/b" a.yaml:4:6/),
    'tags ["x"] a.yaml:3:7',
    "n 1 assigned after loading",
  ]);
});

test("a secret that has changed is taken, and one that has not is no change", () => {
  const { config, heard, save } = start({ a: v.Secret(v.Str()), b: v.Secret(v.Str()) }, "a: one\nb: two");
  save("a: one\nb: three");
  expect([config.b.reveal(), heard]).toEqual(["three", ["b"]]);
});

describe("a refusal changes nothing", () => {
  const Limits = classOf({ low: v.Int(), high: v.Int(), id: v.Int().readonly().default(0) });
  v.rule(Limits, ["low", "high"], ({ low, high }: any) => low > high && "is above high");
  const fields = { out: v.MadePath().optional(), limits: v.Nested(Limits) };

  test.each<[string, (config: any) => unknown, string, string]>([
    ["a bad value", () => {}, "{low: x, high: 5}", 'a.yaml:2:15: X.limits.low must be an integer, got "x"'],
    ["a broken file", () => {}, "{low", "invalid YAML"],
    [
      "a read-only field",
      () => {},
      "{low: 2, high: 5, id: 1}",
      "a.yaml:2:31: X.limits.id is read-only and already set",
    ],
    ["a frozen config", v.freeze, "{low: 2, high: 5}", "X.limits.low cannot be changed: the object is frozen"],
    [
      "a rule beside an assigned value",
      ({ limits }) => (limits.high = 2),
      "{low: 3, high: 5}",
      "a.yaml:2:15: X.limits.low: is above high",
    ],
  ])("%s", (_, prepare, limits, message) => {
    const { config, heard, save } = start(fields, "limits: {low: 1, high: 5}");
    prepare(config);
    const [before, explained] = [v.toObject(config), explain(config)];
    heard.length = 0;
    expect(relative(messageOf(() => save(`out: made\nlimits: ${limits}`)))).toContain(message);
    expect([v.toObject(config), explain(config), heard, existsSync(at("made"))]).toEqual([
      before,
      explained,
      [],
      false,
    ]);
    expect(v.toObject(save("limits: {low: 1, high: 5}"))).toEqual(before);
  });

  test("a missing file", () => {
    const { config } = start(fields, "limits: {low: 1, high: 5}");
    rmSync(at("a.yaml"));
    expect(refusal(() => reload(config)).issues).toMatchObject([{ code: "file" }]);
  });
});

test("an instance that arrives by a reload answers to the config, and to no other", () => {
  const X = classOf({ most: v.Int(), dbs: v.List(v.Nested(Db)) });
  v.rule(X, ["dbs", "most"], ({ dbs, most }: any) => dbs.some(({ port }) => port > most) && "are too high");
  const { config, save } = start(X, "most: 5\ndbs: []");
  save("most: 5\ndbs: [{port: 1}]");
  refusal(() => (config.dbs[0].port = 6));
  config.most = 9;
  config.dbs[0].port = 6;
});

test("an observer that throws does not undo the reload", () => {
  const { config, save } = start({ n: v.Int() }, "n: 1");
  const stop = v.observe(config, () => JSON.parse("{"));
  expect(() => save("n: 2")).toThrow(SyntaxError);
  stop();
  config.n = 3;
  expect(save("n: 2").n).toBe(3);
});

test("a warning is given once", () => {
  const onWarning = jest.fn();
  const { save } = start({ a: v.Str(), b: v.Str() }, "a: ???\nb: x", { onWarning });
  save("a: ???\nb: y");
  save("a: ???\nb: ???");
  expect(onWarning.mock.calls.map(([{ path }]) => path)).toEqual([["a"], ["b"]]);
});

test("what was not loaded, or came from a pipe, cannot be read again", () => {
  expectMisuse(() => reload(new Db()), "reload takes an instance that load or loadOrExit returned");
  const { config } = start({ n: v.Int() }, "n: 1");
  rmSync(at("a.yaml"));
  execFileSync("mkfifo", [at("a.yaml")]);
  expectMisuse(() => reload(config), "it is no regular file");
});

describe("a converted value whose state cannot be seen", () => {
  class Key {
    readonly #text: string;
    constructor(text: string) {
      this.#text = text;
    }
    read() {
      return this.#text;
    }
  }
  const key = v.Str().and(v.Apply((text) => new Key(text)));

  test.each<[string, any, (text: string) => string, (value: any) => Key]>([
    ["alone", key.default("none"), (text) => text, (value) => value],
    ["in a box", v.Secret(key).default("none"), (text) => text, (value) => value.reveal()],
    ["in a list", v.List(key).default(["none"]), (text) => `[${text}]`, (value) => value[0]],
    ["in a Dict", v.Dict(key).default({ a: "none" }), (text) => `{a: ${text}}`, (value) => value.a],
  ])("changes when its text does, and only then: %s", (_, k, write, keyIn) => {
    const { config, heard, save } = start({ k }, `k: ${write("old")}`);
    save(`k: ${write("old")} # again`);
    expect(heard).toEqual([]);
    expect(keyIn(save(`k: ${write("new")}`).k).read()).toBe("new");
    save("{}");
    expect(keyIn(config.k).read()).toBe("none");
  });

  test("is computed again by .defaultFrom()", () => {
    const fields = { text: v.Str(), k: v.Any().defaultFrom(({ text }) => new Key(text)) };
    expect(start(fields, "text: old").save("text: new").k.read()).toBe("new");
  });
});

describe("an instance that is held elsewhere is not written to", () => {
  test("by .defaultFrom()", () => {
    const { config, save } = start({ a: v.Nested(Db), b: v.Nested(Db).defaultFrom(({ a }) => a) }, "a: {port: 2}");
    const { a } = config;
    save("a: {port: 3}");
    expect([config.a === a, config.b.port]).toEqual([true, 3]);
    save("a: {port: 3}\nb: {host: replica}");
    expect(config).toEqual({ a: { host: "localhost", port: 3 }, b: { host: "replica", port: 1 } });
  });

  test("by an assignment", () => {
    const { config, save } = start({ a: v.Nested(Db), b: v.Nested(Db) }, "{}");
    config.b = config.a;
    save("a: {port: 2}\nb: {port: 3}");
    expect([config.a.port, config.b.port]).toEqual([2, 3]);
  });

  test("by a factory, whereas one that it has made is", () => {
    const outside = new Db();
    const fields = { a: v.Nested(Db).factory(() => outside), b: v.Nested(Db).factory(() => new Db()) };
    const { config, save } = start(fields, "{}");
    const { b } = config;
    save("a: {port: 2}\nb: {port: 3}");
    expect([outside.port, config.a.port, b.port]).toEqual([1, 2, 3]);
  });
});

test("what a constructor or a chain of defaults derives follows", () => {
  class Doubled extends classOf({ a: v.Int(), b: v.Int().optional(), id: v.Float().readonly().optional() }) {
    constructor(values: object) {
      super(values);
      v.update<any>(this, { b: this.a * 2, id: Math.random() });
    }
  }
  expect(start(Doubled, "a: 1").save("a: 2").b).toBe(4);
  const chain = { a: v.Int().defaultFrom(() => 1), b: v.Int().defaultFrom(({ a }) => a * 2) };
  expect(start(chain, "a: 5").save("{}")).toEqual({ a: 1, b: 2 });
});

test("a reload that is undone with the batch around it can be made again", () => {
  const { config, save } = start({ n: v.Int() }, "n: 1");
  const undone = () => {
    save("n: 2");
    throw new Error("undone");
  };
  expect(() => v.batch(config, undone)).toThrow("undone");
  expect([config.n, explain(config)]).toEqual([1, expect.stringContaining("a.yaml:1")]);
  expect(reload(config).n).toBe(2);
});

test("the order of a Dict's keys follows the file", () => {
  expect(Object.keys(start({ by: v.Dict(v.Int()) }, "by: {a: 1, b: 2}").save("by: {b: 2, a: 1}").by)).toEqual([
    "b",
    "a",
  ]);
});

describe("between a function's default and a source, a reload gives what a load does", () => {
  const User = v.withFields({ name: v.Str(), admin: v.Bool().default(false) });
  const root = () => [{ name: "root", admin: true }];

  test.each<[string, any, string]>([
    ["a factory's list", v.List(v.Nested(User)).factory(root), "[{name: guest}]"],
    ["a factory's list of Dicts", v.List(v.Dict()).factory(root), "[{name: guest}]"],
    ["a factory's list, with the same name", v.List(v.Nested(User)).factory(root), "[{name: root}]"],
    ["a factory's tuple", v.Tuple(v.Nested(User)).factory(root as any), "[{name: guest}]"],
    ["a list in a factory's Dict", v.Dict(v.List(v.Nested(User))).factory(() => ({ a: root() })), "{a: [{name: b}]}"],
    ["a factory's Dict", v.Dict(v.Int()).factory(() => ({ a: 1 })), "{b: 2}"],
    ["a factory's value of no type", v.Any().factory(() => ({ a: 1 })), "{b: 2}"],
    ["a computed Dict", v.Dict(v.Int()).defaultFrom(() => ({ a: 1 })), "{b: 2}"],
    ["a computed instance", v.Nested(Db).defaultFrom(() => ({ port: 5 })), "{}"],
    ["a computed list", v.List(v.Nested(User)).defaultFrom(root), "[{name: guest}]"],
  ])("%s", (_, k, text) => {
    const type = classOf({ k });
    const { config, save } = start(type, "{}");
    for (const next of [`k: ${text}`, "{}"]) {
      save(next);
      const loaded = load(type, { files: [at("a.yaml")] });
      expect([config, explain(config)]).toEqual([loaded, explain(loaded)]);
    }
  });

  test("also if the source gives what the factory gave last", () => {
    let serial = 0;
    const { save } = start({ id: v.Int().factory(() => ++serial) }, "{}");
    expect(save("{}").id).toBe(1);
    const last = serial;
    expect(save(`id: ${last}`).id).toBe(last);
  });

  test("a read-only default that the source spells out is no change", () => {
    const { heard, save } = start({ l: v.List(v.Nested(Db)).default([{}]).readonly() }, "{}");
    save("l: [{port: 1}]");
    save("{}");
    expect(heard).toEqual([]);
  });
});

test("the keys that a factory has made up stay as they are", () => {
  let serial = 0;
  const { save } = start({ by: v.Dict(v.Int()).factory(() => ({ [`k${++serial}`]: 1 })) }, "{}");
  expect(save("{}").by).toEqual({ k1: 1 });
});

test("a default is computed again when a field that it reads changes, from the program's values", () => {
  const workers = v.Int().defaultFrom(({ want, cap }) => Math.min(want, cap));
  const fields = { n: v.Int().optional(), want: v.Int().default(1), cap: v.Int(), workers };
  const { config, save } = start(fields, "cap: 8");
  config.want = 10;
  expect(save("cap: 2").workers).toBe(2);
  config.workers = 50;
  expect(save("cap: 2\nn: 1").workers).toBe(50);
  expect(save("cap: 3").workers).toBe(3);
  expect(save("cap: 3\nworkers: 1").workers).toBe(1);
});

test("a default follows a computed one whose instance was changed in place", () => {
  const fields = {
    a: v.Nested(Db),
    b: v.Nested(Db).defaultFrom(({ a }) => a),
    c: v.Int().defaultFrom(({ b }) => b.port),
  };
  expect(start(fields, "a: {port: 2}").save("a: {port: 3}").c).toBe(3);
});

test("a text tells items apart before a number does, in any order of fields", () => {
  const l = v.List(v.Nested(v.withFields({ weight: v.Int(), name: v.Str() })));
  const { config, save } = start({ l }, "l: [{name: a, weight: 1}, {name: b, weight: 2}]");
  const [a] = config.l;
  save("l: [{name: a, weight: 2}, {name: b, weight: 1}]");
  expect(a).toEqual({ name: "a", weight: 2 });
  save("l: [{name: d, weight: 1}, {name: c, weight: 2}]");
  expect(a).toEqual({ name: "c", weight: 2 });
});

test("what a holder's default spells out is neither computed again nor left to a factory", () => {
  const Item = classOf({ id: v.Int().factory(() => 1), n: v.Int(), twice: v.Int().defaultFrom(({ n }) => n * 2) });
  const spelt = { id: 5, n: 1, twice: 9 };
  const fields = { one: v.Nested(Item).default(spelt), many: v.List(v.Nested(Item)).default([spelt]) };
  const { config, save } = start(fields, "{}");
  expect(save("one: {n: 2}\nmany: [{n: 1}]")).toEqual({ one: { ...spelt, n: 2 }, many: [{ id: 1, n: 1, twice: 2 }] });
  save("{}");
  expect(config).toEqual({ one: spelt, many: [spelt] });
});

test("a default is computed from the program's values also under .or() and an own constructor", () => {
  class Own extends classOf({ a: v.Int(), b: v.Int().default(1), sum: v.Int().defaultFrom(({ a, b }) => a + b) }) {
    constructor(values: object) {
      super({ ...values });
    }
  }
  const { config, save } = start({ own: v.Int().or(v.Nested(Own as any)) }, "own: {a: 1}");
  config.own.b = 10;
  expect(save("own: {a: 2}").own.sum).toBe(12);
});
