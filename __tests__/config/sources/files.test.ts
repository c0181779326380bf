// Finding files, their parents and their sections.
import { execFileSync } from "node:child_process";
import { closeSync, mkdirSync, openSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import * as v from "validated-descriptors";
import { explain, load } from "validated-descriptors/config";
import { loadRecordOf } from "../../../lib/config/loaded";
import { classOf, expectMisuse } from "../../support";
import { loaded, reportFor, source, useLoader } from "../support";

const { at, file, read, relative } = useLoader();
const [a, b, c] = [v.Int().optional(), v.Int().optional(), v.Int().optional()];

test.each([".flake8", ".pylintrc", "pylintrc", ".coveragerc", "my.cnf"])("%s is INI", (name) => {
  expect(read({ a }, name, "[s]\na = 1", { section: "s" })).toEqual({ a: 1 });
});

test("a text is read like a file, and reported under its name", () => {
  expect(loaded({ a, out: v.Path() }, { files: [{ text: "\uFEFFa: 1\r\nout: o\r\n", format: "yaml" }] })).toEqual({
    a: 1,
    out: join(process.cwd(), "o"),
  });
  expect(reportFor({ a }, { files: [{ text: "a = x", format: "ini" }] })).toMatch("<ini>:1:5: X.a must be");
  expect(reportFor({ a }, { files: [{ text: "A=x", format: "env", name: "vault" }] })).toMatch(
    "vault:1:3: X.a must be",
  );
});

test.each<[object, string]>([
  [{ files: [{ text: "a: 1" }] }, "A text takes a format"],
  [{ files: [{ text: "", path: "a", format: "ini" }] }, 'got "path"'],
  [{ interpolation: "basic" }, 'one of true, false, extended, got "basic"'],
  [{ extends: true }, "the name of a key"],
  [{ section: ["a", 1] }, "a string or an array of them"],
  [{ tags: { secret: () => 1 } }, 'names like "!secret"'],
  [{ configFlag: "config" }, 'a flag such as "--config"'],
])("the options %j are a TypeError", (options, message) => expectMisuse(() => loaded({}, options), message));

describe("a path", () => {
  test("that is a URL stays as written", () => {
    for (const url of ["s3://bucket/x", "sqlite:///a.db", "jdbc:postgresql://h/db"])
      for (const out of [v.Path(), v.Path().or(v.Url())]) expect(read({ out }, "a.yaml", `out: ${url}`).out).toBe(url);
  });

  test("stays relative with relativeTo", () => {
    expect(read({ out: v.Path() }, "a.yaml", "out: ./o", { relativeTo: "cwd" }).out).toBe("./o");
    expect(read({ out: v.Path() }, "a.yaml", "out: ./o", { relativeTo: "cwd" }, { relativeTo: "file" }).out).toBe(
      at("o"),
    );
  });

  test("goes up from where a link points", () => {
    file("releases/shared/c.yaml", "a: 1\nout: o");
    file("releases/1/own.yaml", "up: ../shared/u\nhere: h");
    symlinkSync("releases/1", at("current"));
    const files = [{ path: `${at("current")}/../shared/c.yaml`, optional: true }, at("current/own.yaml")];
    expect(loaded({ a, out: v.Path(), up: v.Path(), here: v.Path() }, { files })).toEqual({
      a: 1,
      out: at("releases/shared/o"),
      up: at("releases/shared/u"),
      here: at("current/h"),
    });
  });

  test("in a pipe or a file descriptor starts from the working directory", () => {
    const outOf = (path: string) => loaded({ out: v.Path() }, { files: [{ path, format: "yaml" }] }).out;
    const redirected = openSync(file("a.yaml", "out: results"), "r");
    expect(outOf(`/dev/fd/${redirected}`)).toBe(join(process.cwd(), "results"));
    closeSync(redirected);
    execFileSync("mkfifo", [at("pipe")]);
    // The shell leaves the writer behind, waiting for the pipe to be opened.
    execFileSync("sh", ["-c", '(echo "out: results" > "$0") > /dev/null 2>&1 &', at("pipe")], { stdio: "ignore" });
    expect(outOf(at("pipe"))).toBe(join(process.cwd(), "results"));
  });
});

describe("several sections", () => {
  const text = "[default]\na = 1\nb = 1\nd.x = 1\n[live]\nb = 2\nd.y = 2\n[test]\nc = 3";
  const section = ["default", "live"];

  test("merge, later winning, for all files or one", () => {
    const expected = { a: 1, b: 2, d: { x: 1, y: 2 } };
    expect(read({ a, b, c, d: v.Dict() }, "a.toml", text, { section })).toEqual(expected);
    const files = [source("toml", text, { section }), source("yaml", "c: 5")];
    expect(loaded({ a, b, c, d: v.Dict() }, { files })).toEqual({ ...expected, c: 5 });
  });

  test("need not all be in each file, but each must be in one", () => {
    const files = [source("toml", "[default]\na = 1"), source("toml", "[live]\nb = 2")];
    expect(loaded({ a, b }, { files, section })).toEqual({ a: 1, b: 2 });
    expect(reportFor({ a, b }, { files, section: [...section, "lvie"] })).toBe('a: the file has no section "lvie"');
    expect(reportFor({ a, b }, { files: [...files, source("toml", "a = 1")], section })).toBe(
      'a: the file has no section "default" or "live"',
    );
  });
});

describe("extends", () => {
  test.each([
    ["db/m", "", '"db"'],
    ["m", "# @package db.main\n", '"db.main"'],
    ["db/m", "# @package _global_\n", undefined],
  ])("a parent %s of Hydra's with the header %j belongs under %s", (name, header, key) => {
    file(`${name}.yaml`, `${header}lr: 9`);
    const options = { files: [file("main.yaml", `defaults: [${name}, _self_]`)], extends: "defaults" };
    if (key) expect(reportFor({ lr: v.Int() }, options)).toContain(`belongs under ${key}`);
    else expect(loaded({ lr: v.Int() }, options)).toEqual({ lr: 9 });
  });

  const loadFrom = (name: string, fields: object = { a, b, c }, more = {}) =>
    loaded(fields, { files: [at(name)], extends: "_BASE_", ...more });
  const problem = (name: string, more = {}) =>
    relative(reportFor({ a }, { files: [at(name)], extends: "_BASE_", ...more }));

  test("loads parents first, each relative to its child and in its own format", () => {
    file("root.toml", 'a = 1\nb = 1\nc = 1\nout = "o"');
    file("base/one.yaml", "_BASE_: ../root.toml\nb: 2\nc: 2");
    file("base/two.json", '{"c": 3}');
    file("runs/run.yaml", "_BASE_: [../base/one.yaml, ../base/two.json]\na: 4");
    const fields = { a, b, c, out: v.Path() };
    expect(loadFrom("runs/run.yaml", fields)).toEqual({ a: 4, b: 2, c: 3, out: at("o") });
    const config = load(classOf(fields), {
      files: [at("runs/run.yaml"), { path: at("gone.ini"), optional: true }],
      extends: "_BASE_",
    });
    expect(relative(explain(config))).toMatch(/^b +2 +base\/one.yaml:2:4$/m);
    expect(loadRecordOf("test", config).paths.map(relative)).toEqual([
      "runs/run.yaml",
      "base/one.yaml",
      "root.toml",
      "base/two.json",
      "gone.ini",
    ]);
  });

  test("lets a parent's reference see the child's value", () => {
    file("base.yaml", "a: 1\nb: ${a}");
    file("run.yaml", "_BASE_: base.yaml\na: 2");
    expect(loadFrom("run.yaml", { a, b }, { interpolation: true })).toEqual({ a: 2, b: 2 });
  });

  test("works at the top of a file with sections, and inside a section", () => {
    file("base.ini", "[app]\na = 1\nb = 1");
    file("plain.ini", "c = 3");
    file("run.ini", "_BASE_ = base.ini\n[app]\n_BASE_ = plain.ini\nb = 2");
    expect(loadFrom("run.ini", { a, b, c }, { section: "app" })).toEqual({ a: 1, b: 2, c: 3 });
  });

  test("takes a Hydra defaults list of plain files, and refuses config groups", () => {
    file("base.yaml", "a: 1\nb: 1");
    file("run.yaml", "defaults: [base, _self_]\nb: 2");
    expect(loadFrom("run.yaml", { a, b }, { extends: "defaults" })).toEqual({ a: 1, b: 2 });
    file("run.yaml", "defaults:\n  - db: mysql");
    expect(problem("run.yaml", { extends: "defaults" })).toMatch(
      "run.yaml:2:5: a parent must be a path; Hydra's config groups",
    );
    file("run.yaml", "defaults: [_self_, base]");
    expect(problem("run.yaml", { extends: "defaults" })).toMatch("_self_ can only come last");
  });

  test("locates a missing parent, a cycle, a fault in a parent, and too many parents", () => {
    file("a.yaml", "_BASE_: b.yaml");
    expect(problem("a.yaml")).toMatch("a.yaml:1:9: the parent file b.yaml does not exist");
    mkdirSync(at("real"));
    symlinkSync("../a.yaml", at("real/link.yaml"));
    file("b.yaml", "_BASE_: real/link.yaml");
    expect(problem("a.yaml")).toMatch("b.yaml:1:9: the parent file real/link.yaml extends itself");
    file("b.yaml", "a: x");
    expect(problem("a.yaml")).toMatch("b.yaml:1:4: X.a must be an integer");
    for (let n = 0; n < 30; n++) file(`${n}.yaml`, n === 29 ? "" : `_BASE_: [${n + 1}.yaml, ${n + 1}.yaml]`);
    expect(problem("0.yaml")).toMatch("more than 100 parents");
  });
});
