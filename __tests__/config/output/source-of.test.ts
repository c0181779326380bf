import * as v from "validated-descriptors";
import { load, reload, sourceOf } from "validated-descriptors/config";
import { classOf, expectMisuse, useFolder } from "../../support";
import { source } from "../support";

const { at, file } = useFolder();

const Db = classOf({ host: v.Str().default("h"), port: v.Int(), password: v.Secret(v.Str()) });
const X = classOf({
  db: v.Nested(Db),
  rows: v.List(v.Nested(classOf({ n: v.Int(), id: v.Int().factory(() => 1) }))),
  tags: v.List(v.Str()),
  by: v.Dict(v.Int()),
  seed: v.Int(),
  label: v.Str(),
  unset: v.Int().optional(),
});

const start = (): any => {
  file("s/db_password", "tulip");
  return load(X, {
    files: [source("yaml", "rows:\n  - n: 1\ntags:\n  - x\n  - y\nby: {a.b: 1}")],
    secretsDir: at("s"),
    env: { DB_PORT: "1" },
    argv: ["--seed=1"],
    values: { label: "n" },
  });
};

test.each<[string | (string | number)[], object]>([
  ["db.host", { kind: "default" }],
  ["unset", { kind: "default" }],
  ["rows[0].id", { kind: "default" }],
  ["rows[0].n", { kind: "file", name: "a", line: 2, column: 8 }],
  ["rows.0.n", { kind: "file", name: "a", line: 2, column: 8 }],
  ["tags", { kind: "file", name: "a", line: 4, column: 3 }],
  [["tags", 1], { kind: "file", name: "a", line: 5, column: 5 }],
  [["by", "a.b"], { kind: "file", name: "a", line: 6, column: 11 }],
  ["db.port", { kind: "variable", name: "DB_PORT" }],
  ["seed", { kind: "flag", name: "--seed" }],
  ["label", { kind: "values" }],
])("%j", (path, expected) => expect(sourceOf(start(), path)).toStrictEqual(expected));

test("a secret's file is named", () => {
  expect(sourceOf(start(), "db.password")).toStrictEqual({ kind: "secret", name: at("s/db_password") });
});

test("what the program has written is assigned, and its neighbours are not", () => {
  const config = start();
  config.db.port = 2;
  config.unset = 1;
  config.tags = [...config.tags, "z"];
  config.by = { ...config.by, c: 2 };
  for (const path of ["db.port", "unset", "tags", "tags[2]", "by", "by.c"]) {
    expect([path, sourceOf(config, path)]).toEqual([path, { kind: "assigned" }]);
  }
  expect([sourceOf(config, "db.host").kind, sourceOf(config, ["by", "a.b"]).kind]).toEqual(["default", "file"]);
});

test("it follows a reload", () => {
  const Y = classOf({ db: v.Nested(classOf({ port: v.Int().default(0) })), tags: v.List(v.Int()) });
  const config = load(Y, { files: [file("a.yaml", "tags: [1]")] });
  file("a.yaml", "db: {port: 1}\ntags: [1]");
  reload(config);
  const lines = ["db", "db.port", "tags", "tags[0]"].map((path) => sourceOf(config, path).line);
  expect(lines).toEqual([1, 1, 2, 2]);
});

test("the result is the caller's own", () => {
  const config = start();
  sourceOf(config, "seed").name = "changed";
  expect(sourceOf(config, "seed").name).toBe("--seed");
});

test("a wrong path or instance is a TypeError", () => {
  expectMisuse(() => sourceOf(start(), "db.prot"), "finds nothing at X.db.prot");
  expectMisuse(() => sourceOf(start(), "tags.length"), "finds nothing at X.tags.length");
  expectMisuse(() => sourceOf(start(), []), "a path such as");
  expectMisuse(() => sourceOf(v.clone(start()), "seed"), "an instance that load or loadOrExit returned");
});
