import { existsSync } from "node:fs";
import { inspect } from "node:util";
import * as v from "validated-descriptors";
import { explain, help, load } from "validated-descriptors/config";
import { classOf, expectMisuse, refusal } from "../../support";
import { useLoader } from "../support";

const { at, file, report, relative } = useLoader();

test("one error reports all sources, in order, each issue with its place", () => {
  const X = classOf({
    workers: v.Int().and(v.Positive()),
    sizes: v.List(v.Int()),
    debug: v.Bool(),
    rate: v.Float(),
    dataDir: v.Str(),
  });
  const files = [file("a.yaml", "# run\nworkers: 0  # none\nsize: 5"), file("b.ini", "sizes =\n  1\n  two")];
  const error = refusal(() => load(X, { files, envPrefix: "A_", env: { A_DEBUG: "2" }, argv: ["--rate", "x"] }));
  expect(relative(error.message)).toBe(`a.yaml:2:10: X.workers must be greater than 0, got 0
  2 | workers: 0  # none
    |          ^
a.yaml:3:1: X.size is not a field; did you mean sizes?
  3 | size …
    | ^^^^
b.ini:3:3: X.sizes[1] must be an integer, got "two"
  3 |   two
    |   ^^^
A_DEBUG: X.debug must be true/false, yes/no, on/off or 1/0, got "2"
--rate: X.rate must be a number, got "x"
X.dataDir is required; give data_dir in a file, the variable A_DATA_DIR or the flag --data-dir`);
  expect(error.issues.map(({ source }) => source && relative(source))).toEqual([
    "a.yaml:2:10",
    "a.yaml:3:1",
    "b.ini:3:3",
    "A_DEBUG",
    "--rate",
    undefined,
  ]);
});

test.each([
  ["a.yaml", "db:\n  port: x", "2:9"],
  ["a.json", '{"db": {\r\n  "port": "x"}}', "2:11"],
  ["a.toml", '[db]\nport = "x"', "2:8"],
  ["a.ini", "\uFEFF[db]\nport = x", "2:8"],
  [".env", "\nDB_PORT=x", "2:9"],
])("%s gives the line and column", (name, text, place) => {
  expect(report({ db: v.Nested(classOf({ port: v.Int() })) }, name, text)).toMatch(
    `${name}:${place}: X.db.port must be an integer`,
  );
});

test("a missing field of a list's item is placed at the item", () => {
  expect(report({ a: v.List(v.Nested(classOf({ n: v.Int(), m: v.Int() }))) }, "a.yaml", "a:\n  - n: 1")).toBe(
    "a.yaml:2:5: X.a[0].m is required",
  );
});

test("a long line is cut around the caret, and wide characters keep it in place", () => {
  expect(
    report({ a: v.List(v.Int()) }, "a.json", `{"a": [${"1,".repeat(500)}true${",1".repeat(500)}]}`).length,
  ).toBeLessThan(350);
  expect(report({ a: v.List(v.In(["日本。"])) }, "a.yaml", "a: [日本。, x]").split("\n")[2]).toBe(
    `    | ${" ".repeat(12)}^`,
  );
});

test("the caret finds the item, the flag and the quote that are at fault", () => {
  expect(report({ a: v.List(v.Int()) }, "a.ini", "a =\n  1\n# 2x\n  2x")).toMatch("a.ini:4:3");
  expect(report({ a: v.List() }, "a.ini", "", { argv: ["--a=[x", "--a=y"] })).toMatch('got "[x"');
  expect(report({ a: v.Str() }, "a.yaml", 'a: "open\n\n')).toMatch("a.yaml:1:4");
});

test("help heads nested fields, and lists all options and the fields of an item", () => {
  const Item = classOf({ maxSize: v.In([..."abcdefghijklmn"]), noCache: v.Bool() });
  const text = help(classOf({ one: v.Nested(Item).describe("The first."), many: v.List(v.Nested(Item)) }));
  for (const part of ["one: The first.\n  --one.max-size", '"m", "n"', "each a map of max_size, no_cache"])
    expect(text).toContain(part);
});

test("hints fit the format", () => {
  expect(report({ a: v.Int() }, ".env", "A=1 ; one")).not.toMatch("INI");
  expect(report({ a: v.Dict(v.Nested(classOf({ n: v.Int() }))) }, "a.yaml", "a:\n  euWest: {}")).toBe(
    "a.yaml:2:11: X.a.euWest.n is required",
  );
  expect(report({ a: v.Int() }, "a.ini", "a = 1 ; one")).toMatch("only with { inlineComments: true }");
  expect(report({ dataDir: v.Str() }, ".env", "")).toBe("X.dataDir is required; give DATA_DIR in .env");
});

test("a custom message holds for text that cannot be read", () => {
  expect(report({ a: v.Int().message("a count, please") }, "a.yaml", "a: many")).toMatch(
    'X.a: a count, please (got "many")',
  );
});

test("a failed load leaves no directory, whichever stage fails", () => {
  const X = classOf({ out: v.MadePath(), n: v.Int().and(v.Positive()) });
  for (const more of [["--n=0"], ["--n=x"], ["--n=1", "--other"]])
    refusal(() => load(X, { argv: ["--out", at("out"), ...more] }));
  help(classOf({ out: v.MadePath().default(at("out")) }));
  expect(existsSync(at("out"))).toBe(false);
});

describe("no report shows a secret", () => {
  const X = classOf({
    port: v.Int().optional(),
    url: v.Url().optional(),
    token: v.Str().secret().optional(),
    pin: v.Int().secret().optional(),
    urls: v.List(v.Url()).optional(),
    sizes: v.Dict(v.Int()).optional(),
    keys: v.Dict(v.Int()).secret().optional(),
  });

  test.each([
    ["a.yaml", "pin: hunter2"],
    ["a.yaml", "{token: hunter2, port: x}"],
    ["a.yaml", "port: x # was hunter2"],
    ["a.yaml", "tokn: hunter2"],
    ["a.yaml", 'token: "hunter2\\q'],
    ["a.yaml", "token: !hunter2 x"],
    ["a.yaml", "token: *hunter2"],
    ["a.yaml", "token: hunter2: x"],
    ["a.yaml", "token: hunter2\ntoken: hunter2"],
    ["a.yaml", "token: &t hunter2\nport: *t"],
    ["a.yaml", "hunter2"],
    ["a.json", '{"port": "x", "token": "hunter2"}'],
    ["a.json", '{"token": hunter2}'],
    ["a.yaml", "{port: 1, token:hunter2}"],
    ["a.yaml", "port: 1\n  token:hunter2"],
    ["a.ini", "token hunter2=="],
    [".env", "TOKEN=first\nhunter2=="],
    [".env", "PORT=80 TOKEN=hunter2"],
    [".env", "TOKEN=hunter2,b\nURLS=${TOKEN}"],
    ["a.ini", "[DEFAULT]\ntoken = hunter2\n[sizes]"],
    ["a.toml", "token = hunter2"],
    ["a.ini", "token hunter2"],
    ["a.ini", "token = hunter2\nurl = db %(token)s"],
    ["a.ini", "port = 1\n  token = hunter2"],
    [".env", "TOKEN='hunter2' x"],
    [".env", 'TOKEN=hunter2\nURL="no url ${TOKEN}"'],
  ])("in %s: %j", (name, text) => {
    const error = refusal(() => load(X, { files: [file(name, text)] }));
    expect(error.issues[0]!.source).toMatch(/:\d+:\d+$/);
    expect(inspect(error, { depth: null })).not.toContain("hunter2");
  });

  test("in variables and flags", () => {
    const options = {
      envPrefix: "A_",
      env: { A_PIN: "hunter2", A_TOKN: "hunter2" },
      argv: ["--tokn=hunter2", "hunter2", "--token", "a", "hunter2", "--pin hunter2", "--keys.hunter2=x"],
    };
    expect(
      inspect(
        refusal(() => load(X, options)),
        { depth: null },
      ),
    ).not.toContain("hunter2");
  });

  test("nor the value of an unknown key on the line of another issue", () => {
    for (const unknownKeys of ["reject", "ignore"]) {
      expect(
        report({ port: v.Int() }, "a.json", '{"password": "hunter2", "port": "x"}', { unknownKeys }),
      ).not.toContain("hunter2");
    }
  });

  test("and masking does not give one away", () => {
    expect(explain(load(X, { env: { TOKEN: "postgres", URL: "postgres://h" } }))).toContain("postgres://h");
  });

  test("nor do explain and help", () => {
    const config = load(X, { envFiles: [file(".env", "TOKEN=hunter2\nURL=db://u:${TOKEN}@h")], env: {} });
    const Y = classOf({
      a: v.In(["hunter2"]).secret().default("hunter2"),
      x: v.Nested(X).default({ token: "hunter2" }),
    });
    expect(explain(config) + explain(load(Y)) + help(Y)).not.toContain("hunter2");
  });
});

test("explain gives each value and its source", () => {
  const Db = classOf({ host: v.Str().default("h"), port: v.Int() });
  const X = classOf({
    a: v.Int(),
    b: v.Int().optional(),
    tags: v.List(v.Str()),
    db: v.Nested(Db),
    by: v.Dict(v.Int()),
    c: v.Int().default(1),
  });
  const config: any = load(X, {
    files: [file("a.yaml", "tags: [x]\ndb: {port: 2}\nby: {k: 1}")],
    env: { A: "1" },
    argv: ["--by.j=2"],
  });
  config.c = 2;
  expect(relative(explain(config))).toBe(`Field    Value    Source
a        1        A
b        (unset)
tags     ["x"]    a.yaml:1:7
db.host  "h"      default
db.port  2        a.yaml:2:12
by.k     1        a.yaml:3:9
by.j     2        --by.j
c        2        assigned after loading`);
  expectMisuse(() => explain(new Db()), "an instance that load or loadOrExit returned");
});

test("help gives each field's flag, variable, rule, default and description", () => {
  const factory = jest.fn(() => 1);
  const X = classOf({
    batchSize: v
      .Int()
      .and(v.InRange(1, 8))
      .or(v.In(["auto"]))
      .default(4)
      .describe("Per step."),
    seed: v.Int().factory(factory),
    smtp: v.Nested(classOf({ tls: v.Bool(), key: v.Str().secret().default("k") })).optional(),
  });
  expect(help(X, { envPrefix: "A_", files: ["gone.yaml"] })).toBe(`Options of X:

  --batch-size <value>  [A_BATCH_SIZE]
      Per step.
      an integer, between 1 and 8 or one of "auto"; default: 4
  --seed <integer>  [A_SEED]
      an integer; default: computed
  --smtp.tls, --no-smtp.tls  [A_SMTP_TLS]
      a boolean; required with smtp
  --smtp.key <string>  [A_SMTP_KEY]
      a string; secret; has a default
  -h, --help
      Show this text.

Later sources win: defaults, gone.yaml, the environment, flags.`);
  expect(factory).not.toHaveBeenCalled();
});

describe("an unknown key in a class with a secret", () => {
  const fields = { password: v.Str().secret().optional() };

  test("is not shown if it may be the rest of one", () => {
    expect(report(fields, "a.yaml", "{password: abc,hunter2}")).toBe('a.yaml:1:16: X["[secret]"] is not a field');
    expect(report(fields, ".env", "PASSWORD=abc\nHunter2=")).not.toMatch("Hunter2");
  });

  test.each([
    ["a.json", '{"colour": ""}'],
    ["a.yaml", 'colour: ""'],
    ["a.yaml", "colour:"],
    ["a.toml", 'colour = ""'],
    ["a.ini", "colour ="],
    ["a.ini", "colour="],
  ])("is named in %s with %j", (name, text) => expect(report(fields, name, text)).toMatch("X.colour is not a field"));
});

test("a suggestion has its control characters escaped", () => {
  const fields = { dbs: v.Dict(v.Nested(classOf({ port: v.Int().optional() }))) };
  const text = report(fields, "a.yaml", "", { argv: ["--dbs.\x1b[2J", "prot=1"] });
  expect([text.includes("\x1b"), text]).toEqual([false, expect.stringContaining("did you mean --dbs.\\u001b")]);
});
