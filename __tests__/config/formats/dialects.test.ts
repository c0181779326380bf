// What each format has beyond its plainest form.
import { Lexer } from "yaml";
import * as v from "validated-descriptors";
import { classOf, expectMisuse } from "../../support";
import { loaded, reportFor, source, useLoader } from "../support";

const { at, file, read } = useLoader();
const from = (format: string, fields: object, text: string, options = {}) =>
  loaded(fields, { files: [source(format, text)], ...options });
const problem = (format: string, fields: object, text: string, options = {}) =>
  reportFor(fields, { files: [source(format, text)], ...options }).split("\n")[0];

describe("TOML", () => {
  test("a leap second is valid, although no Date can hold it", () => {
    const fields = { a: v.Any(), b: v.Str() };
    expect(from("toml", fields, "a = 1990-12-31T23:59:60Z\nb = 23:59:60")).toEqual({
      a: "1990-12-31T23:59:60Z",
      b: "23:59:60",
    });
    expect(problem("toml", fields, "a = 23:59:61")).toContain("invalid TOML");
  });

  test("may end in a zero", () =>
    expect(from("toml", { retries: v.Int().default(3) }, "retries = 0")).toEqual({ retries: 0 }));

  // The expected values are tomllib's, with times as text.
  test("has every kind of string, key, number and table", () => {
    const text = String.raw`[a]
"q.k" = "é\u00e9\t\"#" # ]
'l' = 'C:\x'
m = """
one \
   two"""""
r = '''x''y''''
n = [ +1_0, -0.5e1, 0xf_f, 0o7, 0b1, -inf, # note
  [], {x.y = 1, z = {}}, ]
t = [07:32:00, 1979-05-27 07:32:00Z, 1979-05-27]
 x . "y" = true
[[a.list]]
[a.list.sub]
k = 1
[[ a.list ]]`;
    expect(from("toml", { a: v.Any() }, text).a).toEqual({
      "q.k": 'éé\t"#',
      l: "C:\\x",
      m: 'one two""',
      r: "x''y'",
      n: [10, -5, 255, 7, 1, -Infinity, [], { x: { y: 1 }, z: {} }],
      t: ["07:32:00", new Date("1979-05-27T07:32Z"), new Date("1979-05-27")],
      x: { y: true },
      list: [{ sub: { k: 1 } }, {}],
    });
  });

  test("may have a long string", () =>
    expect(from("toml", { a: v.Str() }, `a = "${"x\\n".repeat(200_000)}"`).a).toHaveLength(400_000));

  test.each([
    "a = 1\na = 2",
    "a = 1\n[a]",
    "a = 1\na.b = 2",
    "a = [1 2]",
    'a = "x',
    "a = 01",
    "a = 0x1fx",
    "a = 1 b = 2",
    "[a",
    'a = "\\q"',
    "a = {",
  ])("%j is a located error", (text) =>
    expect(problem("toml", { a: v.Any() }, text)).toMatch(/^a:\d:\d+: invalid TOML: \w/),
  );
});

describe("YAML", () => {
  test("the lexer has the two private fields that let brackets have any indent", () => {
    expect(new Lexer()).toMatchObject({ flowLevel: 0, indentNext: 0 });
  });

  // The expected values are PyYAML's.
  test("of two merge keys the last wins", () => {
    expect(
      from("yaml", { d: v.Dict() }, "x: &x {a: 1, b: 1}\ny: &y {a: 2}\nd:\n  <<: *x\n  <<: *y", {
        unknownKeys: "ignore",
      }).d,
    ).toEqual({ a: 2, b: 1 });
  });

  test.each<[string, unknown]>([
    ["!!python/object/apply:collections.OrderedDict\n- - [x, 1]\n  - - y\n    - [2]", { x: 1, y: [2] }],
    ["!!python/object/apply:collections.OrderedDict\n- []", {}],
    ["!!omap [x: 1, y: 2]", { x: 1, y: 2 }],
    ["!!python/object/apply:pathlib.PosixPath\n- /\n- data\n- '1'", "/data/1"],
    ["!!python/object/apply:pathlib._local.PosixPath [a/b]", "a/b"],
    ["!!set\n  1: null\n  x: null", new Set([1, "x"])],
    ["!!python/object/apply:builtins.frozenset\n- [1]", new Set([1])],
    ["!!python/name:torch.nn.ReLU ''", "torch.nn.ReLU"],
    ["!!python/unicode 5", "5"],
    ["2024-01-05 9:30:00", new Date("2024-01-05T09:30Z")],
  ])("reads %j", (text, expected) => expect(from("yaml", { a: v.Any() }, `a: ${text}`).a).toEqual(expected));

  test("a whole file may be an OrderedDict, and a set is read by its field", () => {
    const text = "!!python/object/apply:collections.OrderedDict\n- - [a, !!set {1, 2}]";
    expect(from("yaml", { a: v.Set(v.Str()) }, text)).toEqual({ a: new Set(["1", "2"]) });
  });

  test("an unknown tag is an error only where it is read, and the error points at it", () => {
    const text = "app: {a: !!str 1}\nother: !ref # really!\n  b: !inner 2";
    expect(from("yaml", { a: v.Int() }, text, { section: "app" })).toEqual({ a: 1 });
    expect(from("yaml", { app: v.Dict() }, text, { unknownKeys: "ignore" })).toEqual({ app: { a: "1" } });
    expect(from("yaml", { a: v.Int() }, "a: !ref x", { argv: ["--a=1"] })).toEqual({ a: 1 });
    expect(problem("yaml", { app: v.Dict(), other: v.Dict() }, text)).toMatch("a:2:8: X.other has a YAML tag, !ref,");
    expect(problem("yaml", {}, text, { section: "other" })).toMatch("a:2:8: this value has a YAML tag, !ref,");
    expect(problem("yaml", { a: v.Any() }, "a: !!python/object/apply:os.system [ls]")).toMatch("is not supported");
  });

  test("an application's tags have readers, whose text the field reads", () => {
    const secret = jest.fn((name: string) => ({ port: "80" })[name]);
    const tags = {
      "!secret": secret,
      "!sum": (items: number[]) => items[0]! + items[1]!,
      "!!python/object:argparse.Namespace": (map: object) => map,
    };
    const text = "!!python/object:argparse.Namespace\na: !sum [1, 2]";
    expect(from("yaml", { a: v.Int() }, text, { tags })).toEqual({ a: 3 });
    const options = { tags, unknownKeys: "ignore" };
    expect(
      from(
        "yaml",
        { a: v.Int(), b: v.Int().default(5) },
        "a: !secret port\nb: !secret none\nc: !secret unread",
        options,
      ),
    ).toEqual({ a: 80, b: 5 });
    expect(secret.mock.calls).toEqual([["port"], ["none"]]);
  });

  test("a reader that throws is reported at its tag, and one that is async is a mistake", () => {
    const tags = { "!x": (text: string) => JSON.parse(text), "!later": () => Promise.resolve(1) };
    expect(problem("yaml", { a: v.Any() }, "a: !x hunter2", { tags })).toMatch(
      /^a:1:4: X.a could not be read by !x \(.*hunter2/,
    );
    expect(reportFor({ a: v.Any().secret() }, { files: [source("yaml", "a: !x hunter2")], tags })).toBe(
      "a:1:4: X.a has a YAML tag whose reader threw",
    );
    expectMisuse(() => from("yaml", { a: v.Any() }, "a: !later x", { tags }), "Promise");
  });
});

describe("INI", () => {
  test("a value of several lines is whole in a field of no type too", () => {
    const fields = { any: v.Any(), test: v.NotNone(), options: v.Dict() };
    expect(from("ini", fields, "any = a\n  b\ntest = a\n\n  b\n[options]\nrequires =\n  numpy\n  scipy\n")).toEqual({
      any: "a\nb",
      test: "a\n\nb",
      options: { requires: "\nnumpy\nscipy" },
    });
  });

  test("%(here)s is the file's directory, unless it is a key", () => {
    expect(read({ url: v.Str() }, "a.ini", "url = sqlite:///%(here)s/a.db").url).toBe(`sqlite:///${at()}/a.db`);
    expect(read({ url: v.Str() }, "a.ini", "[DEFAULT]\nhere = h\nurl = %(here)s").url).toBe("h");
  });

  test("literals are read as such, and all else as before", () => {
    const text = `[s]\na = "x"\nb = 'it\\'s'\nc = 1e-3\nd = None\ne = [1, "2", {"k": true}]\nf = plain, text\ng = [a]\nh = "a" or "b"\ni = 007`;
    expect(from("ini", { s: v.Dict() }, text, { literals: true }).s).toEqual({
      a: "x",
      b: "it's",
      c: 0.001,
      d: null,
      e: [1, "2", { k: true }],
      f: "plain, text",
      g: "[a]",
      h: '"a" or "b"',
      i: "007",
    });
    expect(from("ini", { a: v.Str(), b: v.Str().nullable() }, 'a = 3.10\nb = "null"', { literals: true })).toEqual({
      a: "3.10",
      b: "null",
    });
  });

  test("with allowNoValue a bare key is true or null, and a repeated key adds to a list", () => {
    const Server = classOf({
      skipNetworking: v.Bool().nullable(),
      log: v.Str().nullable(),
      either: v.Str().or(v.Bool()),
      db: v.List(v.Str()),
      more: v.Dict(),
    });
    const text = "[s]\nskip-networking\n  log\neither\ndb = a\ndb = b, c\n[s.more]\nx";
    const files = [source("ini", "[s]\ndb = old"), source("ini", text, { allowNoValue: true })];
    expect(loaded({ s: v.Nested(Server) }, { files }).s).toEqual({
      skipNetworking: true,
      log: null,
      either: true,
      db: ["a", "b", "c"],
      more: { x: null },
    });
    expect(problem("ini", { a: v.Int() }, "a = 1\na = 2", { allowNoValue: true })).toMatch(
      "a:2:5: X.a is given twice, and is no list",
    );
    expect(problem("ini", {}, "skip-networking")).toMatch("with { allowNoValue: true }");
  });
});

describe(".env", () => {
  const valueOf = (text: string, options = {}) =>
    loaded(
      { p: v.Str() },
      { envFiles: [{ path: file(".env", text), ...options }], env: { H: "v", U: "u", E: "", "A-B": "ab" } },
    ).p;

  test("interpolation can be switched off", () =>
    expect(valueOf("P='a${b}c'", { interpolation: false })).toBe("a${b}c"));

  // The expected values are a shell's, but for the last three.
  test.each([
    ["${H-d}", "v"],
    ["${N-d}", "d"],
    ["${E-d}", ""],
    ["${H:?need}", "v"],
    ["${E?need}", ""],
    ["${H:-${U}}", "v"],
    ["${N:-${M:-${U}}}!", "u!"],
    ["${H:+on}${E:+on}${E+set}${N+on}", "onset"],
    ["${A-B}", "ab"],
    ["${H:0:1}", "${H:0:1}"],
    ["${H} ${", "v ${"],
  ])("%s is %j", (text, expected) => expect(valueOf(`P=${text}`)).toBe(expected));

  test("a variable that is needed and not set is a located error", () => {
    expect(problem("env", { p: v.Str() }, "P=${N:?ask the team}", { env: {} })).toBe(
      "a:1:3: N must be set: ask the team",
    );
  });
});

test.each([
  ["yaml", "a:\u00a01"],
  ["yaml", "a:\u00a01\nb: 2"],
  ["yaml", "b: 2\na:\u00a01"],
  ["yaml", "a:\n  b:\u00a01"],
  ["toml", "a\u00a0= 1"],
  ["toml", "a =\u00a01"],
  ["json", '{"a"\u00a0: 1}'],
])("in %s, the no-break space of %j is named", (format, text) => {
  expect(problem(format, { a: v.Dict(), b: v.Int().optional() }, text)).toMatch("a no-break space (U+00A0)");
});
