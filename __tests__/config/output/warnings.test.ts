import fs from "node:fs";
import * as v from "validated-descriptors";
import { load, loadOrExit } from "validated-descriptors/config";
import { classOf } from "../../support";
import { loaded, reportFor, source, useLoader, warningsOf } from "../support";

const { read, warnings } = useLoader();
const fields = { a: v.Str(), b: v.Int().optional(), l: v.List(v.Str()).optional() };
const ignore = { unknownKeys: "ignore", env: {} };

describe.each<[string, string, unknown, string, unknown[]]>([
  ["a.yaml", "b: 1\na: x${b}", "x${b}", "interpolation", [true, false]],
  ["a.toml", 'b = 1\na = "@format {this.b}"', "@format {this.b}", "interpolation", [true, false]],
  ["a.ini", "b = 1\na = /log/%(program_name)s", "/log/%(program_name)s", "interpolation", [true, false]],
  ["a.yaml", "b: 1\na: ${.b}", "${.b}", "interpolation", [true, false]],
  ["a.yaml", "other: {k: 1}\na: ${other.k}", "${other.k}", "interpolation", [true, false]],
  ["a.json", '{\n"a": "${oc.env:H,x}"}', "${oc.env:H,x}", "interpolation", [true, false]],
  ["a.toml", '\na = "${env:H,x}"', "${env:H,x}", "interpolation", [true, false]],
  ["a.ini", "\na = ${s:k}\n[s]\nk = 1", "${s:k}", "interpolation", ["extended", true, false]],
  ["a.ini", "\na = ${DIR-.}", "${DIR-.}", "interpolation", ["extended", false]],
  ["a.yaml", "\na: ???", "???", "interpolation", [false]],
  [".env", "\nA=x${NONE}", "x", "interpolation", [true, false]],
  [".env", "C=${NONE}\nA=x${C}", "x", "interpolation", [true, false]],
  ["a.ini", "\na = x # y", "x # y", "inlineComments", [true, false]],
  ["a.ini", "\na = x ;y", "x ;y", "inlineComments", [true, false]],
  ["a.ini", '\na = "x"', '"x"', "literals", [true, false]],
  ["a.yaml", "a: x\n_BASE_: b.yaml", "x", "extends", [false]],
  ["a.json", '{"a": "x",\n"extends": ["b.json"]}', "x", "extends", [false]],
  ["a.yaml", "a: x\ndefaults: [{db: mysql}]", "x", "extends", [false]],
])("%s with %j", (name, text, kept, option, settings) => {
  test(`keeps its value, with a warning that names ${option}`, () => {
    expect(read(fields, name, text, ignore).a).toBe(kept);
    expect(warnings(fields, name, text, ignore)).toEqual([
      expect.stringMatching(`^${name}:2:\\d+: X\\..*{ ${option}: `),
    ]);
  });

  test("is silent once that is stated, for the file or for all", () => {
    for (const setting of settings) {
      expect(warnings(fields, name, text, ignore, { [option]: setting })).toEqual([]);
      expect(warnings(fields, name, text, { ...ignore, [option]: setting })).toEqual([]);
    }
  });
});

test.each([
  ["a.yaml", "a: echo ${HOME} ${B} ${nothing.here} \\${b} ${{ github.ref }}\nb: 1"],
  ["a.yaml", "a: x\nunread: ${a}\nalso: ???\ndefaults: {b: 1}"],
  ["a.ini", 'a = color#fff;x "y"\nl = "p", "q"\nunread = 1 # note'],
  ["a.ini", "a = x\nl =\n  p\n  q"],
  [".env", "B=1\nA=${B}${NONE:-d}\nUNREAD=${NONE}"],
])("%s with %j gives none", (name, text) => expect(warnings(fields, name, text, ignore)).toEqual([]));

test("nor does a value that is overridden, or a key that is a field", () => {
  expect(warnings(fields, "a.yaml", "a: ???", { argv: ["--a=1"] })).toEqual([]);
  expect(warnings({ extends: v.Str() }, "a.yaml", "extends: base")).toEqual([]);
});

test("a list that could be split in another way names .separator()", () => {
  for (const text of ["l =\n  a, b\n  c", "l = py{38,39}"]) {
    expect(warnings({ l: v.List(v.Str()) }, "a.ini", text)).toEqual([
      expect.stringMatching(/^a.ini:1:\d: X.l .*\.separator\(/),
    ]);
    for (const separator of [",", "\n"])
      expect(warnings({ l: v.List(v.Str()).separator(separator) }, "a.ini", text)).toEqual([]);
  }
  expect(warnings({ l: v.List(v.List(v.Int())) }, "a.ini", "l =\n  1, 2\n  3")).toEqual([]);
});

test.each([
  ["[0-9]", ["0-9"], true],
  ["[a-zA-Z]", ["a-zA-Z"], true],
  ["[^/]", ["^/"], true],
  ["[::1]", ["::1"], true],
  ["[my-tag]", ["my-tag"], false],
  ["[-1]", ["-1"], false],
  ["['0-9']", ["0-9"], false],
  ["[a-z]+", ["[a-z]+"], false],
])("%s as a list is %j; a warning: %s", (text, l, warns) => {
  const run = (list, onWarning) => load(classOf({ l: list }), { argv: ["--l", text], onWarning }).l;
  const lines = warningsOf((onWarning) => expect(run(v.List(v.Str()), onWarning)).toEqual(l));
  expect(lines).toEqual(warns ? [expect.stringContaining('.separator(",")')] : []);
  if (warns) expect(loaded({ l: v.List(v.Str()).separator(",") }, { argv: ["--l", text] }).l).toEqual([text]);
});

test("a .env reference takes the file's variable, unless the environment is a source", () => {
  const both = { path: v.Str(), a: v.Str() };
  const text = "PATH=own\nA=${PATH}";
  expect(read(both, "a.env", text)).toEqual({ path: "own", a: "own" });
  expect(warnings(both, "a.env", text)).toEqual([]);
  expect(read(both, "a.env", text, { env: { PATH: "x" } })).toEqual({ path: "x", a: "x" });
  expect(read({ a: v.Str() }, "a.env", "A=${PATH}")).toEqual({ a: process.env.PATH });
  expect(read(both, "a.env", text, { env: {} })).toEqual({ path: "own", a: "own" });
  for (const options of [{ env: {} }, { env: { PATH: "x" } }, { interpolation: true }]) {
    expect(warnings(both, "a.env", text, options)).toEqual([]);
  }
});

test("a variable that adds a Dict's key in another case", () => {
  const withVariable = (name: string) => warnings({ d: v.Dict() }, "a.yaml", "d: {cat: 1}", { env: { [name]: "2" } });
  expect(withVariable("D__CAT")).toEqual([
    'D__CAT: X.d.CAT is a new key, beside "cat"; to set that one, write it in its exact case',
  ]);
  expect([withVariable("D__cat"), withVariable("D__DOG")]).toEqual([[], []]);
});

test("a YAML key that is indented by no-break spaces", () => {
  expect(warnings({ a: v.Any(), b: v.Int() }, "a.yaml", "a:\n\u00a0\u00a0b: 1")).toEqual([
    "a.yaml:2:1: this key starts with a no-break space (U+00A0), which YAML does not count as an indent",
  ]);
});

test.each<[string, object]>([
  ["a.yaml", { inlineComments: true }],
  ["a.yaml", { interpolation: "extended" }],
  ["a.json", { literals: false }],
  ["a.toml", { allowNoValue: true }],
  ["a.ini", { tags: {} }],
  [".env", { section: "s" }],
])("%s is given %j in vain, which is no matter if it is for all files", (name, option) => {
  expect(warnings({}, name, "", {}, option)).toEqual([
    expect.stringMatching(`^${name}: the option ${Object.keys(option).join()}.* has no effect`),
  ]);
  expect(warnings({}, name, "", option)).toEqual([]);
});

test("a value of [DEFAULT] is warned of once, and many values a hundred times", () => {
  expect(warnings({ a: v.Dict(), b: v.Dict() }, "a.ini", "[DEFAULT]\nk = x # y\n[a]\n[b]")).toHaveLength(1);
  expect(warnings({ a: v.List() }, "a.yaml", `a:\n${"- ???\n".repeat(500)}`)).toHaveLength(100);
});

test("none shows a secret", () => {
  const X = classOf({ a: v.Str().secret(), b: v.Str(), d: v.Dict().secret() });
  const files = [source("ini", '[d]\nhunter2 = "hunter2 # x"'), source("env", "A=x${hunter2}\nB=${A}")];
  const lines = warningsOf((onWarning) => load(X, { files, env: { D__HUNTER2: "1" }, onWarning }));
  expect(lines).toHaveLength(5);
  expect(lines.join()).not.toMatch(/hunter2/i);
});

test("a warning is an issue, and goes to process.emitWarning by default", () => {
  const files = [source("yaml", "a: ???")];
  const onWarning = jest.fn();
  loaded(fields, { files, onWarning });
  expect(onWarning.mock.calls).toMatchObject([[{ path: ["a"], code: "ambiguous", source: "a:1:4" }]]);
  const emit = jest.spyOn(process, "emitWarning").mockImplementation(() => {});
  load(classOf(fields), { files });
  expect(emit.mock.calls).toEqual([
    [expect.stringMatching(/^a:1:4: X.a is \?\?\?/), { type: "ConfigWarning", code: "ambiguous" }],
  ]);
  emit.mockRestore();
});

test("where the value is refused, the report names the option", () => {
  expect(reportFor(fields, { files: [source("yaml", "a: x\nb: ${a}")] })).toMatch(
    "resolved with { interpolation: true }",
  );
  expect(reportFor(fields, { files: [source("yaml", "a: x\n_base_: b")] })).toMatch('only with { extends: "_base_" }');
});

test("loadOrExit prints them before its report, since the process will not live to", () => {
  let printed = "";
  const write = (_: number, bytes: Buffer) => (printed += bytes.toString()).length;
  const spies = [
    jest.spyOn(fs, "writeSync").mockImplementation(write as never),
    jest.spyOn(process, "exit").mockImplementation((code) => {
      throw new Error(`exit ${code}`);
    }),
  ];
  try {
    const options = { files: [source("yaml", "_BASE_: b.yaml")], unknownKeys: "ignore" as const };
    expect(() => loadOrExit(classOf(fields), options)).toThrow("exit 2");
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  expect(printed).toMatch(/^Warning: a:1:1: X._BASE_ seems to name parent files.*\nX.a is required/);
});

test("a class of an .or() that ignores a key of another", () => {
  const [Local, S3] = [classOf({ path: v.Str().default("/data") }), classOf({ bucket: v.Str() })];
  const store = v.Nested(Local).or(v.Nested(S3));
  expect(read({ store }, "a.yaml", "store: {bucket: b}", ignore)).toEqual({ store: { path: "/data" } });
  expect(warnings({ store }, "a.yaml", "store: {bucket: b}", ignore)).toEqual([
    expect.stringMatching(/^a.yaml:1:9: X.store is read as X, which ignores a key of another class/),
  ]);
  expect(warnings({ store }, "a.yaml", "store: {path: p, other: 1}", ignore)).toEqual([]);
  const settled = { store: v.Nested(Local, { unknownKeys: "reject" }).or(v.Nested(S3)) };
  expect(loaded(settled, { files: [source("yaml", "store: {bucket: b}")], ...ignore })).toEqual({
    store: { bucket: "b" },
  });
});

test.each(["${DB_HOST}", "pg://${DB_HOST}/db", "Bearer ${TOKEN}", "${APP_ENV:prod}", "${PORT:-80}", "runs/${now:%Y}"])(
  "%s in YAML, without interpolation",
  (text) => {
    const of = (options: object) => warnings({ a: v.Str() }, "a.yaml", `a: ${text}`, options);
    expect(of({})).toEqual([expect.stringContaining("it is resolved with { interpolation: true }")]);
    expect(of({ interpolation: false })).toEqual([]);
  },
);

test("a variable of the system that matches a field only with its words run together", () => {
  const of = (hostName: object, env: object, envPrefix?: string) =>
    warningsOf((onWarning) => v.toObject(load(classOf({ hostName }), { env: { ...env }, envPrefix, onWarning })));
  expect(of(v.Str(), { HOSTNAME: "h" })).toEqual([
    expect.stringMatching(
      /^HOSTNAME: X.hostName is read from HOSTNAME, although its variable is HOST_NAME; .*envPrefix/,
    ),
  ]);
  expect(of(v.Str(), { HOST_NAME: "h" })).toEqual([]);
  expect(of(v.Str(), { A_HOSTNAME: "h" }, "A_")).toEqual([]);
  expect(of(v.Str().env("HOSTNAME"), { HOSTNAME: "h" })).toEqual([]);
});

test("the key that names parents, inside a nested map", () => {
  const of = (model: object, text: string, key = "_BASE_") =>
    warnings({ model }, "a.yaml", text, { extends: key, unknownKeys: "ignore" });
  const nested = v.Nested(classOf({ depth: v.Int().optional() }));
  const warning = expect.stringMatching(/^a.yaml:2:\d: _BASE_ is not followed inside a nested map/);
  for (const model of [nested, v.Dict()]) expect(of(model, "model:\n  _BASE_: b.yaml")).toEqual([warning]);
  expect(of(v.List(nested), "model:\n- _BASE_: b.yaml")).toEqual([warning]);
  expect(of(v.Nested(classOf({ base: v.Str() })), "model: {base: b.yaml}", "base")).toEqual([]);
  expect(of(v.Dict(), "model: {defaults: [1, 2]}", "defaults")).toEqual([]);
});
