// The expected values are those that Python 3.11 gives for the same files.
import { join } from "node:path";
import { create, fields, is, parse, toJSONSchema, toObject } from "validated-descriptors";
import { load } from "validated-descriptors/config";
import { accepts, messageOf, useFolder } from "../support";
import { ported, PYTHON } from "./support";

const { at, file } = useFolder();

/** Ports one of the files in python/ for the tests of a `describe`. */
function using(name: string, isComplete = true) {
  const result = {} as Awaited<ReturnType<typeof ported>>;
  beforeAll(async () => void Object.assign(result, await ported(join(PYTHON, name))));
  if (isComplete) test("nothing is left to do", () => expect(result.todos).toEqual([]));
  return result;
}

const plain = (value: object) => JSON.parse(JSON.stringify(value));
const loadYaml = (type: any, text: string): any => load(type, { files: [{ text, format: "yaml" }] });
const descriptionsOf = (type: any) =>
  Object.values((toJSONSchema(type) as any).properties).map((property: any) => property.description);

describe("pydantic 2", () => {
  const result = using("models.py");

  test("defaults have Python's values", () => {
    expect({ ...create(result.module.Values, {}) }).toEqual({
      size: 4194304,
      floored: -2,
      negative: -4,
      shifted: 1024,
      tiny: 1e-5,
      trailing: 1,
      endless: Infinity,
      huge: 10n ** 20n,
      seeds: [1n, 2n ** 60n],
      largest: 2n ** 63n - 1n,
      wait: 86550.5,
      since: new Date("2020-01-02T03:00:00Z"),
      folder: "data/raw",
      names: ["ada", "bob"],
      zeros: [0, 0, 0],
      pair: [1, "a"],
      unique: expect.objectContaining({ size: 2 }),
      label: "1024-xx",
      colour: "1",
      level: 11,
      side: "left",
      levelName: "HIGH",
      logLevel: 20,
      count: 2,
      missing: null,
    });
    expect(result.module.Values.VERSION).toBe(3);
  });

  test("constants, sums and enums are written as they were", () => {
    for (const line of [
      "// a binary megabyte\nexport const MB = KB * KB;",
      'export const MODE = In(["fast", "slow"]);',
      "static size = Int().default(4 * MB);",
      "static level = Enum(Level).default(Level.TOP);",
    ])
      expect(result.code).toContain(line);
    expect(result.code).not.toContain("UNUSED");
  });

  test.each<[string, unknown[], unknown[]]>([
    ["port", [1, 65535], [0, 65536, null]],
    ["mode", ["slow"], ["medium"]],
    ["seed", [2n ** 64n - 1n], [2n ** 64n, -1n]],
    ["ratio", [0.1], [0, 1]],
    ["step", [0, -16], [4]],
    ["tag", [" Ab "], [" a "]],
    ["code", ["x1x"], ["x"]],
    ["sizes", [[2]], [[], [0]]],
    ["few", [[3]], [[2], [3, 4]]],
    ["home", ["https://example.com/", null], ["ftp://example.com/"]],
    ["id", ["3f2b8c1e-7d4a-4b6f-9c0d-1e2f3a4b5c6d"], ["3f2b8c1e-7d4a-1b6f-9c0d-1e2f3a4b5c6d"]],
    ["either", [1, "a", ["a"], null], [1.5, [1]]],
    ["finite", [1e300], [Infinity]],
    ["anything", [null, {}], []],
  ])("%s accepts what Python accepts", (name, good, bad) => {
    const verdicts = [...good, ...bad].map((value) => is(result.module.Rules, { [name]: value }));
    expect(verdicts).toEqual([...good.map(() => true), ...bad.map(() => false)]);
  });

  test("conversions, frozen fields and the type of a value under a union", () => {
    const { Rules } = result.module;
    const rules: any = create(Rules, { tag: " Ab " });
    expect([rules.tag, accepts(() => (rules.fixed = 2))]).toEqual(["ab", false]);
    const read = ["25", '"25"', "word", "[a]"].map((text) => loadYaml(Rules, `either: ${text}`).either);
    expect(read).toEqual([25, "25", "word", ["a"]]);
  });

  test("nested classes, tags, aliases and secrets", () => {
    const { Service, Adam, Sgd } = result.module;
    const service: any = create(Service, {});
    expect(plain(service)).toMatchObject({
      database: { port: 1 },
      byNumber: { 1: "a" },
      token: "[secret]",
      apiKey: "[secret]",
    });
    expect([service.optimiser instanceof Sgd, service.token]).toEqual([true, "tulip"]);
    const loaded = loadYaml(Service, "login: ada\noptimiser: { kind: adam }\ndatabase: { other: 1 }");
    expect([loaded.userName, loaded.optimiser instanceof Adam]).toEqual(["ada", true]);
    expect(messageOf(() => parse(Service, { optimiser: { kind: "x" } }))).toContain('must be one of "adam", "sgd"');
    expect(result.code).toContain('.deprecated("Use new.")');
    expect(result.code).toContain("DateTime().factory(() => new Date())");
  });

  test("a given map replaces a default, as in Python", () => {
    const loaded = loadYaml(result.module.Service, "database: { host: db }\nweights: { b: 2 }");
    expect(plain([loaded.database, loaded.weights])).toEqual([{ host: "db", port: 5432 }, { b: 2 }]);
  });

  test("a subclass has the fields of all its bases, under its own options", () => {
    const { Frozen, Database, Holder } = result.module;
    expect(new Holder().database).toBeInstanceOf(Frozen);
    const frozen: any = create(Frozen, { host: " db " });
    expect(plain(frozen)).toEqual({ host: "db", port: "http", kind: "adam", beta: 0.9 });
    expect([frozen instanceof Database, accepts(() => (frozen.host = "a"))]).toEqual([true, false]);
  });

  test("Optional without a default is required", () => {
    const verdicts = [{ a: null, b: 1 }, { b: 1 }, { a: 1 }].map((data) => is(result.module.Required, data));
    expect(verdicts).toEqual([true, false, false]);
  });

  test("classes may lead back to themselves", () => {
    const { Node, Leaf } = result.module;
    const node: any = parse(Node, { next: { children: [{ owner: { nodes: [{ weight: 2 }] } }] } });
    expect(node.next.children[0].owner.nodes[0]).toBeInstanceOf(Leaf);
    expect(is(Node, { next: { next: { name: 1 } } })).toBe(false);
    expect([is(Leaf, { children: { a: {} } }), is(Leaf, { children: [] })]).toEqual([true, false]);
  });
});

describe("pydantic 1", () => {
  const result = using("first_pydantic.py");

  test("Optional is None by default, a default gives a type, and a pattern matches at the start", () => {
    const { Old, Older } = result.module;
    const expected = { maybe: null, demanded: 1, inferred: 6, code: "a1", items: [1] };
    expect(plain(create(Older, { demanded: 1 }))).toEqual(expected);
    const changes = [{ code: "xy" }, { code: "_x" }, { inferred: "a" }, { items: [] }, { demanded: undefined }];
    expect(changes.map((change) => is(Old, { demanded: 1, ...change }))).toEqual([true, false, false, false, false]);
  });

  test("class Config carries over", () => {
    const { Old, oldOptions, Settings, settingsOptions } = result.module;
    const old: any = load(Old, { ...oldOptions, values: { demanded: 1, other: 2 } });
    expect(accepts(() => (old.demanded = 2))).toBe(false);
    expect(load(Settings, { ...settingsOptions, env: { DATABASE_URL: "db" } })).toMatchObject({ url: "db" });
  });
});

describe("pydantic-settings", () => {
  const result = using("settings.py");

  test("model_config becomes the options for load, with those of the base", () => {
    expect(result.module.settingsOptions).toEqual({
      envPrefix: "APP_",
      envFiles: [".env", ".env.local"].map((path) => ({ path, optional: true })),
      ignoreEmptyEnv: true,
      unknownKeys: "ignore",
      relativeTo: "cwd",
      pydanticSettings: { nested: { cache: { envPrefix: "PORTED_CACHE_", pydanticSettings: {} } } },
    });
  });

  test("variables give Python's values", () => {
    const { Settings, settingsOptions } = result.module;
    file(".env", 'APP_DATA_DIR=runs\nAPP_API_V1_PATH=\nAPP_OTHER=1\nAPP_ORIGINS=["a", "b"]');
    const env = { DB_URL: "db", PORTED_CACHE_SIZE: "9" };
    expect(plain(load(Settings, { ...settingsOptions, envFiles: [at(".env")], env }))).toEqual({
      apiV1Path: "/v1",
      port: 8080,
      dataDir: "runs",
      url: "db",
      origins: ["a", "b"],
      cache: { size: 9 },
    });
  });
});

describe("dataclasses, attrs and their kin", () => {
  const result = using("data_classes.py", false);

  test("only a field that Python takes no value for is left to do", () => {
    expect(result.todos.map(({ original }) => original)).toEqual(["init=False"]);
  });

  test("a default sees the class's own names, a lambda the module's, and a subclass its parent's", () => {
    expect(plain(create(result.module.Derived, {}))).toEqual({
      width: 2,
      height: 6,
      depth: 0,
      mode: "a",
      sizes: [100],
      target: "t",
      modelConfig: "m",
      origin: { x: 1, y: 2 },
      config: { on: true },
      limit: 3,
    });
  });

  test("every kind of description carries over, and the other comments stay comments", () => {
    const descriptions = ["From a docstring.", "From above.", "From beside.", "From help."];
    expect(descriptionsOf(result.module.Base).filter(Boolean)).toEqual(descriptions);
    expect(result.code).toContain('  // A heading\n  // Also above.\n  // In Python: group="x"\n');
    expect(result.code).toContain("/** Settings of a run. */\nexport class Base");
  });

  test.each<[string, object, boolean]>([
    ["Base", { mode: "c" }, false],
    ["Base", { NOT_A_FIELD: 1 }, false],
    ["Point", {}, false],
    ["Classic", { count: "1" }, false],
    ["Classic", { word: "bb", scale: 0.5 }, true],
    ["Classic", { word: "ab" }, false],
    ["Classic", { constant: 3 }, false],
    ["Modern", { retries: null }, true],
    ["Modern", { retries: 0 }, false],
    ["Modern", { mode: "c" }, false],
    ["Pair", { left: 2 }, true],
    ["Partly", { a: 1 }, true],
    ["Partly", { b: "b" }, false],
    ["Plain", { debug: true, rate: 2 }, true],
    ["Plain", { debug: 1 }, false],
  ])("%s takes %j: %s", (name, data, verdict) => expect(is(result.module[name], data)).toBe(verdict));

  test("frozen classes are read-only", () => {
    const { Point, Modern, Pair, Base } = result.module;
    const writes = [
      () => (new Point({ x: 1 }).x = 2),
      () => (new Modern({}).mode = "b"),
      () => (new Pair({}).left = 2),
      () => (new Base({}).width = 3),
    ];
    expect(writes.map(accepts)).toEqual([false, false, false, true]);
  });
});

describe("the descriptors package and the class decorators", () => {
  const result = using("checked.py");

  test.each<[string, unknown, unknown, unknown]>([
    ["name", "ab", "ab", "ba"],
    ["port", "auto", "auto", 0],
    ["tag", "ABC", "abc", "ABCD"],
    ["note", " a ", "a", 1],
    ["count", "2", 2, "0"],
    ["useCache", false, false, true],
  ])("%s stores %j as %j and refuses %j", (name, given, stored, bad) => {
    const batch = new result.module.Batch();
    batch.useDisk = true;
    batch[name] = given;
    expect([accepts(() => (batch[name] = bad)), batch[name]]).toEqual([false, stored]);
  });

  test("a decorated class keeps its constructor, and a decorator of the file's its own signature", () => {
    const { Item } = result.module;
    expect({ ...new Item("Toner", "AB") }).toEqual({
      label: "Toner",
      code: "AB",
      price: 5,
      default: null,
      sold: false,
    });
    expect(messageOf(() => new Item("", "a"))).toBe("label may not be empty");
    expect(messageOf(() => new Item("a", "1a"))).toContain("code cannot be set to");
    expect(messageOf(() => new Item("a", "a", -1))).toBe("price -1 is too small");
  });
});

describe("awkward names and texts", () => {
  const result = using("awkward.py");

  test("text stays text", () => {
    const { Awkward } = result.module;
    const awkward: any = create(Awkward, {});
    expect([awkward.class, awkward.name]).toEqual(["`${process.exit()}`", '名前 "\0\n']);
    expect(Object.keys(awkward.keys)).toEqual(["__proto__", "a-b"]);
    expect(descriptionsOf(Awkward).filter(Boolean)).toEqual([
      'a */ b "c" \\',
      "A long text, in which a line\u2028separator must not end anything, and which goes on for more than a line of output.\n\nIt has a second paragraph.",
    ]);
    expect(result.code).not.toContain("@ts-");
  });

  test("every field answers to its Python name", () => {
    const names = ["constructor", "invariant", "prototype", "to_string", "length", "T", "t", "größe"];
    const text = `class: a\nname: b\n${names.map((name, index) => `${name}: ${10 + index}`).join("\n")}`;
    expect(plain(loadYaml(result.module.Awkward, text))).toMatchObject({
      class: "a",
      name: "b",
      constructorField: 10,
      invariantField: 11,
      prototypeField: 12,
      toStringField: 13,
      length: 14,
      T: 15,
      t: 16,
      größe: 17,
    });
  });

  test("a class may be named like a descriptor or a global", () => {
    const { Contact, Email, SetModel } = result.module;
    const set: any = create(SetModel, {});
    expect([[...set.items], set.email instanceof Email, is(Contact, { email: "a" })]).toEqual([[1], true, false]);
  });
});

describe("what cannot be translated", () => {
  const result = using("unfinished.py", false);

  test("is listed with its line and its Python text", () => {
    expect(result.todos.map(({ line, original }) => [line, original?.split("\n")[0]])).toEqual([
      [9, "from .shared import Device, Parent, Path, registered"],
      [19, "@registered"],
      [20, "Parent"],
      [20, 'extra="allow"'],
      [21, "os.getlogin()"],
      [22, "Device"],
      [23, "Path"],
      [24, "CHANGED"],
      [25, "LIMIT"],
      [26, "9**9**9"],
      [27, '"\\N{BULLET}"'],
      [28, "zero: int = Field(0, gt=0)"],
      [29, 'wrong: list[int] = ["a"]'],
      [30, "Decimal"],
      [31, "AfterValidator(abs)"],
      [32, 'pattern="(?x) a"'],
      [33, "exclude=True"],
      [34, "Json"],
      [35, "if LIMIT > 1:"],
      [36, undefined],
      [38, '@field_validator("limit")'],
      [44, "Satisfies(lambda x: x % 2 == 0)"],
      [45, "Apply(len)"],
      [45, "LessThan(3)"],
      [48, "cli_parse_args=True"],
      [52, "class Failure(Exception):"],
      [56, 'Settings.user = "root"'],
      [57, 'Settings(_env_file=".env")'],
    ]);
  });

  test("stands in the module, each as one comment", () => {
    expect(result.code.match(/TODO\(port\)/g)).toHaveLength(result.todos.length);
    for (const { original = "" } of result.todos)
      for (const line of original.split("\n")) expect(result.code).toContain(line);
    expect(result.code).toContain("not these functions: main");
  });

  test("leaves no field out, and makes up no value", () => {
    const { PartialModel: Partial, Steps } = result.module;
    expect(Object.keys(fields(Partial))).toHaveLength(15);
    expect(plain(toObject(create(Partial, { foreign: 1 })))).toEqual({
      device: "cpu",
      foreign: 1,
      zero: 0,
      price: 1.5,
      checked: 1,
      verbose: "a",
      hidden: 1,
      data: 1,
    });
    expect([is(Steps, { even: 2, size: "long" }), is(Steps, { even: -2, size: "" })]).toEqual([true, false]);
  });
});
