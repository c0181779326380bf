// Merging, names, variables and flags.
import * as v from "validated-descriptors";
import { load } from "validated-descriptors/config";
import { classOf, expectMisuse, messageOf, refusal } from "../../support";
import { useLoader } from "../support";

const { file, read, report } = useLoader();
const Db = classOf({ host: v.Str().default("localhost"), port: v.Int().default(1) });
const App = classOf({
  batchSize: v.Int().default(1),
  debug: v.Bool().default(true),
  noCache: v.Bool().default(false),
  label: v.Str().default("label"),
  tags: v.List(v.Str()).default(["default"]),
  weights: v.Dict(v.Float()).default({}),
  db: v.Nested(Db),
});
const app = (options): any => v.toObject(load(App, options));

test("later sources win, one by one", () => {
  const sources: [string, unknown][] = [
    ["files", [file("a.yaml", "batch_size: 9"), file("b.toml", "batch_size = 2")]],
    ["envFiles", [file(".env", "A_BATCH_SIZE=3")]],
    ["env", { A_BATCH_SIZE: "4" }],
    ["argv", ["--batch-size=5"]],
    ["values", { batchSize: 6 }],
  ];
  const winners = [0, 1, 2, 3, 4, 5].map(
    (count) => app({ envPrefix: "A_", env: {}, ...Object.fromEntries(sources.slice(0, count)) }).batchSize,
  );
  expect(winners).toEqual([1, 2, 3, 4, 5, 6]);
});

test("nested keys keep their siblings, lists are replaced, and falsy values override", () => {
  const files = [
    file("a.yaml", "tags: [a, b]\ndb: {host: h}\nweights: {a: 1, b: 2}"),
    file("b.json", '{"tags": ["c"], "weights": {"a": 0}, "label": ""}'),
  ];
  expect(
    app({ files, env: { DEBUG: "false", BATCH_SIZE: "0" }, values: { db: { port: 2 }, tags: undefined } }),
  ).toMatchObject({
    batchSize: 0,
    debug: false,
    label: "",
    tags: ["c"],
    weights: { a: 0, b: 2 },
    db: { host: "h", port: 2 },
  });
});

test("a holder's default is the weakest layer, in whatever form it is given", () => {
  const Port = classOf({ host: v.Str().and(v.Apply((host) => `<${host}>`)), port: v.Int() });
  const data = { host: "h", port: 1 };
  for (const db of [
    v.Nested(Port).default(data),
    v.Nested(Port).default(new Port(data)),
    v.Nested(Port).factory(() => new Port(data)),
  ]) {
    expect(load(classOf({ db }), { argv: ["--db.port", "2"] })).toEqual({ db: { host: "<h>", port: 2 } });
    expect(load(classOf({ db }))).toEqual({ db: { host: "<h>", port: 1 } });
    expect(refusal(() => load(classOf({ db }), { argv: ["--db.port", "1.5"] })).issues).toMatchObject([
      { path: ["db", "port"], source: "--db.port" },
    ]);
  }
});

test("an optional class that no source mentions stays unset", () => {
  expect(load(classOf({ db: v.Nested(Db).optional() }), { env: { DB_UNRELATED: "1" } })).toEqual({});
});

test("values are checked as they are, not read as text", () => {
  expect(messageOf(() => app({ values: { batchSize: "2" } }))).toBe('values: X.batchSize must be an integer, got "2"');
});

test.each(["batch_size", "batch-size", "batchSize", "BATCH_SIZE", "Batch Size"])(
  "the key %s finds the field",
  (key) => {
    for (const name of ["batchSize", "batch_size"])
      expect(read({ [name]: v.Int() }, "a.yaml", `${key}: 2`)).toEqual({ [name]: 2 });
  },
);

test("every spelling of a nested name", () => {
  const spellings = [
    ...["A_DB_HOST", "A_DB__HOST", "a_db_host"].map((name) => ({ envPrefix: "A_", env: { [name]: "h" } })),
    { envPrefix: "A", env: { A_DB: '{"host": "h"}', ABC: "other" } },
    ...["--db.host", "--db-host", "--DB.Host"].map((flag) => ({ argv: [flag, "h"] })),
    { files: [file("a.yaml", "db.host: h\ndb: {port: 1}")] },
  ];
  for (const options of spellings) expect(app(options).db).toEqual({ host: "h", port: 1 });
});

test("Dict keys stay as written", () => {
  const options = {
    files: [file("a.yaml", "weights: {Top-K.x: 1, __proto__: 4}")],
    env: { WEIGHTS__my_Key: "2" },
    argv: ["--weights.a.B", "3"],
  };
  expect(Object.entries(app(options).weights)).toEqual([
    ["Top-K.x", 1],
    ["__proto__", 4],
    ["my_Key", 2],
    ["a.B", 3],
  ]);
});

test("a Dict does not swallow the misspelt name of its neighbour", () => {
  const X = classOf({ model: v.Dict().default({}), modelName: v.Str().default("") });
  expect(messageOf(() => load(X, { argv: ["--model-nmae=a"] }))).toMatch("did you mean --model-name?");
  expect(load(X, { argv: ["--model.nmae=a", "--model-depth=2"] })).toMatchObject({ model: { nmae: "a", depth: "2" } });
});

test.each([
  ["a.yaml", "a_b: 1\na_b: 2"],
  ["a.yaml", "a_b: 1\naB: 2"],
  ["a.yaml", "db.port: 1\ndb: {port: 2}"],
  ["a.yaml", "db: {}\ndb: {}"],
  ["a.json", '{"a_b": 1,\n"a_b": 2}'],
  ["a.toml", "a_b = 1\na-b = 2"],
  ["a.ini", "a_b = 1\nA_B = 2"],
  [".env", "A_B=1\nA_B=2"],
])("%s may not give a field twice: %j", (name, text) => {
  expect(report({ aB: v.Int().optional(), db: v.Nested(Db) }, name, text)).toMatch(/^\S+:2:\d+: .* is given twice/);
});

describe("the environment", () => {
  afterEach(() => delete process.env.BATCH_SIZE);

  test("is read only when asked for, and never changed", () => {
    process.env.BATCH_SIZE = "7";
    const before = { ...process.env };
    expect([
      app({}).batchSize,
      app({ envPrefix: "" }).batchSize,
      app({ envFiles: [file(".env", "BATCH_SIZE=2\nNEW=1")] }).batchSize,
    ]).toEqual([1, 7, 7]);
    expect({ ...process.env }).toEqual(before);
  });

  test("has unknown variables only under a prefix", () => {
    const env = { PATH: "/bin", A_BATCH_SIZ: "1" };
    expect(messageOf(() => app({ env, envPrefix: "A_" }))).toBe(
      "A_BATCH_SIZ: X has no such variable; did you mean A_BATCH_SIZE?",
    );
    expect([app({ env }), app({ env, envPrefix: "A_", unknownKeys: "ignore" })]).toEqual([app({}), app({})]);
  });

  test("has Kubernetes' variables for a service named like the prefix passed over", () => {
    const address = "tcp://10.0.0.1:80";
    const env = {
      A_SERVICE_HOST: "10.0.0.1",
      A_SERVICE_PORT: "80",
      A_SERVICE_PORT_HTTP: "80",
      A_PORT: address,
      A_PORT_80_TCP: address,
      A_PORT_80_TCP_ADDR: "10.0.0.1",
      A_DB_SERVICE_HOST: "10.0.0.2",
    };
    expect(app({ env, envPrefix: "A_" })).toEqual(app({}));
    const options = { env, envPrefix: "A_", onWarning: jest.fn() };
    for (const each of [env, { A_PORT: address }])
      expect(messageOf(() => load(classOf({ port: v.Int() }), { ...options, env: each }))).toMatch(
        /^A_PORT: .*Kubernetes sets/,
      );
    expect(load(classOf({ serverPort: v.Int().default(1) }), options)).toEqual({ serverPort: 1 });
    expect(
      messageOf(() =>
        load(classOf({ servicesPort: v.Int().default(1) }), { ...options, env: { A_SERVICE_PORT: "2" } }),
      ),
    ).toMatch("did you mean");
  });

  test("may spell one variable twice with one value, or else upper case wins", () => {
    expect(app({ env: { label: "a", LABEL: "a" } }).label).toBe("a");
    for (const env of [
      { label: "a", LABEL: "b" },
      { LABEL: "b", label: "a" },
    ])
      expect(app({ env }).label).toBe("b");
    expect(messageOf(() => app({ env: { label: "a", Label: "b" } }))).toBe("Label: X.label is given twice");
  });
});

describe("flags", () => {
  test.each<[string[], object]>([
    [["--batch-size", "-3"], { batchSize: -3 }],
    [["--label=--a=b"], { label: "--a=b" }],
    [["--label", ""], { label: "" }],
    [["-label", "a"], { label: "a" }],
    [["--label", "-"], { label: "-" }],
    [["--no-debug", "--no-cache"], { debug: false, noCache: true }],
    [["--no-debug", "--debug"], { debug: true }],
    [["--debug", "off"], { debug: false }],
    [["--batch-size", "2", "--batch_size", "3"], { batchSize: 3 }],
    [["--tags", "a", "--debug", "--tags=b,c"], { tags: ["a", "b", "c"] }],
    [["--tags", "a", "b"], { tags: ["a", "b"] }],
    [["--tags="], { tags: [] }],
    [["--no-tags"], { tags: [] }],
    [["--tags", "(a|b)"], { tags: ["(a|b)"] }],
    [["--label", "-O2 -g"], { label: "-O2 -g" }],
    [["--tags", "--x=a b", "--label a"], { tags: ["--x=a b"], label: "a" }],
    [["--weights", "a=1,b=2", "--weights=c=3"], { weights: { a: 1, b: 2, c: 3 } }],
    [["--db", "host=a,b,port=2"], { db: { host: "a,b", port: 2 } }],
    [["--debug", "--", "--other", "file"], { debug: true }],
  ])("%j", (argv, expected) => expect(app({ argv })).toMatchObject(expected));

  test.each([
    [["--label"], "--label: X.label needs a value"],
    [["--tags", "--debug"], "--tags: X.tags needs a value"],
    [["--tags", "a", "--no-tags"], "--no-tags: X.tags cannot be switched off after it was given values"],
    [["--no-debgu"], "--no-debgu: X has no such flag; did you mean --no-debug?"],
    [["--no-label"], "--no-label: X.label needs a value"],
    [["--label", "a", "b"], "--label: X.label takes one value, and was given more"],
    [["--db.prot=5"], "--db.prot: X has no such flag; did you mean --db.port?"],
    [["-phunter2"], "-p: X has no such flag"],
    [["hunter2"], "argument 1: expected a flag, such as --name value"],
    [["--help"], "--help: X has no such flag; loadOrExit answers it, load does not"],
  ])("%j is refused", (argv, message) => expect(messageOf(() => app({ argv }))).toBe(message));

  test("no- may stand before a nested switch's own name", () => {
    const X = classOf({ profiling: v.Nested(classOf({ snapshot: v.Bool().default(true) })) });
    for (const flag of ["--profiling.no-snapshot", "--no-profiling.snapshot", "--profiling-no-snapshot"])
      expect(load(X, { argv: [flag] })).toEqual({ profiling: { snapshot: false } });
  });

  test("where unknown ones are ignored, so are positional arguments", () => {
    const ignoring = (...argv: string[]) => app({ argv, unknownKeys: "ignore" });
    expect(ignoring("--label", "a", "in.txt", "--no-cache", "out.txt", "--debug", "off", "x")).toMatchObject({
      label: "a",
      noCache: true,
      debug: false,
    });
    expect(messageOf(() => ignoring("--debug", "flase"))).toMatch("must be true/false");
  });

  test.each(["None", "null", "~"])("where unknown ones are ignored, %s after a switch is still its value", (word) => {
    const options = { argv: ["--tls", word], unknownKeys: "ignore" as const };
    const tls = v.Bool().default(false);
    expect(load(classOf({ tls: tls.nullable() }), options)).toEqual({ tls: null });
    expect(messageOf(() => load(classOf({ tls }), options))).toContain("X.tls must be");
  });

  test("unknown ones can be ignored", () => {
    expect(app({ argv: ["file", "--other", "1", "--label", "a"], unknownKeys: "ignore" }).label).toBe("a");
  });
});

test.each<[object, string]>([
  [{ envFile: ".env" }, 'got "envFile"'],
  [{ files: "a.yaml" }, "files takes an array"],
  [{ files: [{ path: "a", format: "xml" }] }, "one of yaml, json, toml, ini, env"],
  [{ files: [{}] }, "takes a path"],
  [{ argv: "--a" }, "an array of strings"],
])("the options %j are a TypeError", (options, message) => expectMisuse(() => app(options), message));
