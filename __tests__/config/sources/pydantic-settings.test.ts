// The option pydanticSettings, against the answers that record-pydantic-settings.py has written down.
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "validated-descriptors";
import { dump, explain, help, load, sourceOf, type LoadOptions } from "validated-descriptors/config";
import { classOf, expectMisuse, useFolder } from "../../support";
import { loaded, reportFor, warningsOf } from "../support";

const { at, file } = useFolder();

const ignoring = (fields: object) => v.Nested(classOf(fields), { unknownKeys: "ignore" });
const pool = ignoring({ maxSize: v.Int().default(1) })
  .nullable()
  .default(null);
const db = ignoring({
  host: v.Str().default("h"),
  port: v.Int().default(1),
  readOnly: v.Bool().externalName("ro").default(false),
  pool,
});
const Cache = classOf({ ttl: v.Int().default(1), url: v.Str().default("u") });
const Settings = classOf({
  region: v.Str().nullable().default("r"),
  maxCount: v.Int().nullable().default(1),
  rate: v.Float().default(0.5),
  key: v.Str().env("key_id", "_id").default("k"),
  tags: v.List(v.Str()).default(["t"]),
  either: v.List(v.Int()).or(v.Str()).default("e"),
  limits: v.Dict(v.Int()).default({ a: 1 }),
  db: db.default({ host: "d" }),
  cache: v.Nested(Cache, { unknownKeys: "reject" }).factory(() => ({})),
});

const CONFIGS: LoadOptions[] = [
  {},
  { unknownKeys: "ignore", pydanticSettings: { nestedDelimiter: "__" } },
  { envPrefix: "APP_", pydanticSettings: { nestedDelimiter: "__", parseNoneStr: "None" } },
  {
    envPrefix: "app",
    ignoreEmptyEnv: true,
    unknownKeys: "ignore",
    pydanticSettings: { nestedDelimiter: "_", nestedMaxSplit: 1 },
  },
  { pydanticSettings: { caseSensitive: true, nestedDelimiter: "__", partialUpdate: true } },
];

const inPython = (config: object) =>
  JSON.parse(JSON.stringify(config).replace(/(max|read)([A-Z])/g, (_, a, b) => `${a}_${b.toLowerCase()}`));

test("generated environments, .env files and secrets give what BaseSettings gives", () => {
  const lines = readFileSync(join(__dirname, "pydantic-settings.jsonl"), "utf8").trim().split("\n");
  const defaults = inPython(new Settings());
  const wrong = lines.flatMap((line, index) => {
    const [config, env, files, changes] = JSON.parse(line);
    for (const [name, text] of Object.entries<string>(files)) file(`${index}/${name}`, text);
    const { pydanticSettings, ...options } = CONFIGS[config]!;
    let found = null;
    try {
      found = load(Settings, {
        ...options,
        env,
        envFiles: ["a.env", "b.env"].map((name) => ({ path: at(`${index}/${name}`), optional: true })),
        secretsDir: [at(`${index}/s`), at(`${index}/t`)],
        pydanticSettings: { ...pydanticSettings, nested: { cache: { envPrefix: "CACHE_" } } },
        onWarning() {},
      });
    } catch (error) {
      if (!(error instanceof v.ValidationError)) throw error;
    }
    const actual = JSON.stringify(found && inPython(found));
    return actual === JSON.stringify(changes && { ...defaults, ...changes }) ? [] : `${line} gave ${actual}`;
  });
  expect([wrong.slice(0, 12), lines.length >= 300]).toEqual([[], true]);
});

const pydanticSettings = {};

test("a reference in .env prefers the file, while the field prefers the environment", () => {
  const options = { pydanticSettings, envFiles: [file(".env", "STAGE=file\nURL=${STAGE}")], env: { STAGE: "env" } };
  expect(loaded({ stage: v.Str(), url: v.Str() }, options)).toEqual({ stage: "env", url: "file" });
});

test("a nested class that nothing gives is missing, and the report names its variable", () => {
  const fields = { db: v.Nested(classOf({ poolSize: v.Int() })) };
  const report = (env: object, nestedDelimiter?: string) =>
    reportFor(fields, { envPrefix: "app_", env, pydanticSettings: { nestedDelimiter } });
  expect(report({ APP_DB_POOL_SIZE: "1" })).toBe("X.db is required; give the variable APP_DB");
  expect(report({ APP_DB: "{}" }, "__")).toBe("X.db.poolSize is required; give the variable APP_DB__POOL_SIZE");
  expect(report({ APP_DB: "pool_size=1" })).toBe("APP_DB: the value for db must be JSON, as it is a list or a map");
});

test("an unknown name in .env is refused at its line, and a broken line is a warning", () => {
  const options = (text: string) => ({ pydanticSettings, env: {}, envFiles: [file(".env", text)] });
  expect(reportFor({ a: v.Int() }, options("A=1\nOTHER=2"))).toContain(".env:2:1: X.OTHER is not a field");
  expect(warningsOf((onWarning) => load(classOf({}), { ...options("a b"), onWarning }))).toEqual([
    expect.stringMatching(/\.env:1:3: invalid .env: .*; it is skipped$/),
  ]);
});

test("a folder named .env is passed over", () => {
  mkdirSync(at(".env"));
  expect(loaded({}, { pydanticSettings, env: {}, envFiles: [{ path: at(".env"), optional: true }] })).toEqual({});
});

test("secrets stay out of reports and of explain, and sources are known", () => {
  const fields = { db: v.Nested(classOf({ password: v.Str().secret(), port: v.Int() })), tags: v.List(v.Str()) };
  const options = (port: string) => ({
    pydanticSettings,
    env: {},
    envFiles: [file(".env", String.raw`DB="{\"password\":\"hunter2\",\"port\":${port}}"`)],
    secretsDir: (file("s/tags", '["hunter2"]'), at("s")),
  });
  const config = load(classOf(fields), options("1"));
  expect(explain(config) + reportFor(fields, options("[]")) + reportFor(fields, options("x"))).not.toContain("hunter2");
  expect([sourceOf(config, "db.port").kind, sourceOf(config, "tags").kind]).toEqual(["file", "secret"]);
});

test("a wrong option is a TypeError", () => {
  expectMisuse(() => loaded({}, { pydanticSettings: { delimiter: "_" } }), 'got "delimiter"');
  expectMisuse(() => loaded({ a: v.Int() }, { pydanticSettings: { nested: { a: {} } } }), "is no Nested field of X");
});

test("a dump as .env reads back by the same options", () => {
  const fields = {
    db: v.Nested(classOf({ poolSize: v.Int() })),
    region: v.Str().nullable().default(null),
    key: v.Str().env("ID"),
  };
  const options = { pydanticSettings, envPrefix: "app_", env: { APP_DB: '{"pool_size":2}', ID: "None" } };
  const config: any = load(classOf(fields), options);
  const text = dump(config, "env");
  expect(text).toBe(`APP_DB='{"pool_size": 2}'\n# APP_REGION=\nID="None"\n`);
  expect(loaded(fields, { ...options, env: {}, envFiles: [file(".env", text)] })).toEqual(v.toObject(config));
});

test("a Dict that has replaced its default can be dumped", () => {
  const config = load(classOf({ by: v.Dict(v.Int()).default({ a: 1 }) }), { pydanticSettings, env: { BY: '{"b":2}' } });
  expect([dump(config, "env"), dump(config, "yaml")]).toEqual([`BY='{"b": 2}'\n`, "by:\n  b: 2\n"]);
});

test("help names the variables that are read", () => {
  const text = help(Settings, { envPrefix: "app_", pydanticSettings: { nestedDelimiter: "__" } });
  for (const names of ["[APP_MAX_COUNT]", "[KEY_ID, _ID]", "[APP_DB__POOL__MAX_SIZE]"]) expect(text).toContain(names);
});
