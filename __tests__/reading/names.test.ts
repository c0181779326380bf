// Fields whose names are alike.
import * as v from "validated-descriptors";
import { help, load } from "validated-descriptors/config";
import { loaded, reportFor, source, warningsOf } from "../config/support";
import { classOf } from "../support";

const int = v.Int().optional();

test("fields that differ only in case answer to their exact names", () => {
  const fields = { T: int, t: int };
  for (const options of [
    { files: [source("yaml", "T: 1\nt: 2")] },
    { files: [source("ini", "T = 1\nt = 2")] },
    { env: { A_T: "1", A_t: "2" }, envPrefix: "A_" },
    { argv: ["--T=1", "--t=2"] },
  ])
    expect(loaded(fields, options)).toEqual({ T: 1, t: 2 });
  expect(help(classOf(fields), { envPrefix: "A_" })).toMatch(/--T <integer> {2}\[A_T\].*--t <integer> {2}\[A_t\]/s);
});

test("only a name that fits two fields, and is used, is an error", () => {
  const fields = { batchSize: int, batch_size: int };
  expect(loaded(fields, { argv: ["--batchSize=1", "--batch_size=2"] })).toEqual({ batchSize: 1, batch_size: 2 });
  expect(reportFor(fields, { argv: ["--batch-size=1"] })).toBe(
    "--batch-size: X.batchSize shares this name with batch_size; write the field's name exactly",
  );
  expect(loaded({ userName: int, username: int }, { env: { USER_NAME: "1", USERNAME: "2" } })).toEqual({
    userName: 1,
    username: 2,
  });
});

describe("a nested field and a flat one with the same words", () => {
  const fields = { db: v.Nested(classOf({ poolSize: int })), dbPoolSize: int };
  const expected = { db: { poolSize: 1 }, dbPoolSize: 2 };

  test("are told apart by the separator", () => {
    expect(loaded(fields, { env: {}, files: [source("ini", "db.pool_size = 1\ndb_pool_size = 2")] })).toEqual(expected);
    expect(loaded(fields, { argv: ["--db.pool-size=1", "--db-pool-size=2"] })).toEqual(expected);
    expect(loaded(fields, { env: { DB__POOL_SIZE: "1", dbPoolSize: "2" } })).toEqual(expected);
    expect(help(classOf(fields), { env: {} })).toMatch(/\[DB__POOL_SIZE\].*\[dbPoolSize\]/s);
  });

  test("and a variable that could be either is an error", () => {
    expect(reportFor(fields, { env: { DB_POOL_SIZE: "1" } })).toBe(
      "DB_POOL_SIZE: X.dbPoolSize shares this name with a field of db; write the field's name exactly, with __ before a nested one",
    );
  });

  test("or, in a .env among files, the flat one with a warning", () => {
    const files = [source("env", "DB_POOL_SIZE=2")];
    const warnings = warningsOf((onWarning) => expect(load(classOf(fields), { files, onWarning }).dbPoolSize).toBe(2));
    expect(warnings).toEqual([expect.stringContaining("shares this name")]);
  });
});

test.each<[string, object, any, string, unknown]>([
  ["the flat one holds a class", v.Nested(classOf({ pool: int })), v.Nested(classOf({ n: int })), '{"n": 2}', { n: 2 }],
  ["the nested one does", v.Nested(classOf({ pool: v.Nested(classOf({ n: int })) })), int, "2", 2],
  [
    "the nested one is an alternative's",
    v
      .Str()
      .or(v.Nested(classOf({ pool: int })))
      .optional(),
    int,
    "2",
    2,
  ],
])("a variable that fits two fields is the flat one's, with a warning, if %s", (_, db, dbPool, text, expected) => {
  const check = (onWarning) => {
    expect(loaded({ db, dbPool }, { env: { DB_POOL: text }, onWarning }).dbPool).toEqual(expected);
  };
  expect(warningsOf(check)).toEqual([expect.stringContaining("shares this name")]);
});

test("two spellings of a key pass if their values are equal", () => {
  expect(loaded({ aB: int }, { files: [source("ini", "a-b = 1\na_b = 1")] })).toEqual({ aB: 1 });
  expect(loaded({ aB: v.List() }, { files: [source("toml", "a-b = [1]\na_b = [1]")] })).toEqual({ aB: [1] });
  expect(reportFor({ aB: v.List() }, { files: [source("toml", "a-b = [1]\na_b = [2]")] })).toMatch("given twice");
});

test("a section named with a colon fills a Dict or a nested class, unless a field has the whole name", () => {
  const Program = classOf({ command: v.Str() });
  const files = [source("ini", "[program:web]\ncommand = a\n[program:my.job]\ncommand = b\n[app:main]\ncommand = c")];
  const program = v.Dict(v.Nested(Program));
  const expected = { web: { command: "a" }, "my.job": { command: "b" } };
  expect(loaded({ program, app: v.Nested(classOf({ main: v.Nested(Program) })) }, { files })).toEqual({
    program: expected,
    app: { main: { command: "c" } },
  });
  expect(loaded({ program: v.Dict(), app: v.Dict().optional(), "app:main": v.Dict() }, { files })).toEqual({
    program: expected,
    "app:main": { command: "c" },
  });
  expect(loaded({ app: v.Dict(v.Str()).optional() }, { files, unknownKeys: "ignore" })).toEqual({});
});
