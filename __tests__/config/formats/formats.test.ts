import { chmodSync, mkdirSync } from "node:fs";
import * as v from "validated-descriptors";
import { load } from "validated-descriptors/config";
import { classOf, messageOf } from "../../support";
import { useLoader } from "../support";

const { at, file, read, report, relative } = useLoader();

const Db = classOf({ host: v.Str(), poolSize: v.Int() });
const FIELDS = {
  version: v.Str(),
  country: v.Str(),
  café: v.Str(),
  learningRate: v.Float(),
  steps: v.Int(),
  debug: v.Bool(),
  sizes: v.List(v.Int()),
  seed: v.Int().nullable(),
  db: v.Nested(Db),
};
const EXPECTED = {
  version: "3.10",
  country: "no",
  café: "crème#1",
  learningRate: 1e-4,
  steps: 1e9,
  debug: false,
  sizes: [1, 2],
  seed: null,
  db: { host: "h", poolSize: 1000 },
};

const TEXTS = {
  "a.yaml":
    "version: 3.10\ncountry: no\ncafé: crème#1\nlearning_rate: 1e-4\nsteps: 1e9\ndebug: off\nsizes:\n  - 1\n  - 2\nseed: None\ndb:\n  host: h\n  pool-size: 1_000\n",
  "a.json":
    '{\n  // note\n  "version": 3.10, "country": "no", "café": "crème#1",\n  "learningRate": 1e-4, "steps": 1e9, "debug": false,\n  "sizes": [1, 2,], "seed": null,\n  "db": { "host": "h", "pool_size": "1000" },\n}\n',
  "a.toml":
    'version = 3.10\ncountry = "no"\n"café" = "crème#1"\nlearning_rate = 1e-4\nsteps = 1e9\ndebug = false\nsizes = [1, 2]\nseed = "0"\n[db]\nhost = "h"\npool_size = 1_000\n',
  "a.ini":
    "version = 3.10\ncountry: no\ncafé = crème#1\nlearning rate = 1e-4\nsteps = 1e9\ndebug = OFF\nsizes =\n  1\n  2\nseed = None\n[db]\nhost = h\npool_size = 1_000\n",
  ".env":
    "VERSION=3.10\nCOUNTRY=no\nCAFÉ=crème#1\nexport LEARNING_RATE=1e-4\nSTEPS=1e9\nDEBUG=0\nSIZES=1,2\nSEED=None\nDB_HOST=h\nDB__POOL_SIZE='1_000'\n",
};
// TOML has no null.
const expectedOf = (name: string) => (name === "a.toml" ? { ...EXPECTED, seed: 0 } : EXPECTED);
const utf16 = (text: string) => Buffer.from(text, "utf16le");

const SAVINGS: Record<string, (text: string) => string | Uint8Array> = {
  "as it is": (text) => text,
  "with a byte order mark": (text) => `\uFEFF${text}`,
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with trailing spaces": (text) => text.replaceAll("\n", "  \n"),
  "with blank lines around and no last line end": (text) => `\n\n${text.trimEnd()}`,
  "with keys in another case": (text) =>
    text.replace(/version|host/gi, (key) => (key === key.toUpperCase() ? key.toLowerCase() : key.toUpperCase())),
  "with a decomposed accent in a key": (text) => text.replace(/café/i, (key) => key.normalize("NFD")),
  "as UTF-16LE": (text) => utf16(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
  "as UTF-16BE": (text) => utf16(`\uFEFF${text}`).swap16(),
  "as UTF-16LE without a mark": utf16,
  "as UTF-16BE without a mark": (text) => utf16(text).swap16(),
};

describe.each(Object.entries(TEXTS))("%s", (name, text) => {
  test.each(Object.entries(SAVINGS))("loads %s", (_, save) =>
    expect(read(FIELDS, name, save(text))).toEqual(expectedOf(name)),
  );

  test("in Latin-1 is refused, not misread", () => {
    expect(report(FIELDS, name, Buffer.from(text, "latin1"))).toBe(
      `${name}: the file is not UTF-8 or UTF-16 text (see line 3); save it as UTF-8`,
    );
  });

  test("may be empty, or only a comment", () => {
    for (const empty of ["", "\n", "\uFEFF", name === "a.json" ? "// nothing" : "# nothing\n"]) {
      expect(read({ a: v.Int().default(1) }, name, empty, { section: "any" })).toEqual({ a: 1 });
    }
  });
});

test("variables and flags give the same instance", () => {
  const pairs = TEXTS[".env"]
    .replace(/export |'/g, "")
    .trim()
    .split("\n")
    .map((line) => line.split("=") as [string, string]);
  const X = classOf(FIELDS);
  const expected = new X(EXPECTED);
  expect(
    load(X, { envPrefix: "APP_", env: Object.fromEntries(pairs.map(([key, value]) => [`APP_${key}`, value])) }),
  ).toStrictEqual(expected);
  expect(
    load(X, {
      argv: pairs.flatMap(([key, value]) => [`--${key.toLowerCase().replace("__", ".").replace("_", "-")}`, value]),
    }),
  ).toStrictEqual(expected);
});

describe("a file that cannot be used says so", () => {
  const problem = (path: string, more = {}) =>
    relative(messageOf(() => load(classOf({ a: v.Int() }), { files: [path], ...more })));

  test("missing, a folder, too large, or of no known format", () => {
    mkdirSync(at("folder.yaml"));
    expect(problem(at("gone.yaml"))).toBe("gone.yaml: the file does not exist");
    expect(problem(at("folder.yaml"))).toBe("folder.yaml: this is a folder, not a file");
    expect(problem(file("big.json", " ".repeat(10 * 2 ** 20 + 1)))).toBe("big.json: the file is larger than 10 MB");
    expect(problem(file("a.txt", "a: 1"))).toMatch(/^a.txt: the extension is none of .* give { path, format }$/);
    expect(problem(file("a.toml", "[tool.other]"), { section: "tool.app" })).toBe(
      'a.toml: the file has no section "tool.app"',
    );
  });

  test("unreadable", () => {
    // Permissions do not bind the superuser, but a name that is too long binds everyone.
    expect(problem(at(`${"x".repeat(300)}.yaml`))).toMatch(/yaml: the file cannot be read \(ENAMETOOLONG\)$/);
    chmodSync(file("locked.yaml", "a: x"), 0);
    expect(problem(at("locked.yaml"))).toMatch(process.getuid?.() === 0 ? "must be an integer" : "permission denied");
  });

  test.each([
    ["a.yaml", "a: 1\n\tb: 2", "a.yaml:2:1: invalid YAML: Tabs are not allowed as indentation"],
    ["a.yaml", "- 1", "a.yaml:1:1: expected keys and their values"],
    ["a.yaml", "a: 1\n---\na: 2", "a.yaml:2:1: the file has more than one YAML document"],
    [
      "a.yaml",
      "a: !!python/object:os.path 1",
      "a.yaml:1:4: X.a has a YAML tag, !!python/object:os.path, that is not supported; give it a reader in { tags }",
    ],
    ["a.yaml", "a: &x [*x]", "a.yaml:1:8: this alias has no anchor before it, or is inside its anchor"],
    ["a.json", '{"a": 1\n "b": 2}', "a.json:2:2: invalid JSON: comma expected"],
    ["a.toml", "a = 1\nb =", "a.toml:2:4: invalid TOML: invalid value"],
    ["a.ini", "[s]\nnonsense", 'a.ini:2:1: invalid INI: expected "key = value" or "[section]"'],
    [".env", 'A=1\nB="open', ".env:2:3: invalid .env: this quote is never closed"],
  ])("%s with %j", (name, text, first) => expect(problem(file(name, text)).split("\n")[0]).toBe(first));

  test("an optional file may be missing, and a format may be named", () => {
    const files = [
      { path: at("gone.toml"), optional: true },
      { path: file("settings", "a: 1"), format: "yaml" as const },
    ];
    expect(load(classOf({ a: v.Int() }), { files })).toEqual({ a: 1 });
  });
});

describe("YAML", () => {
  test("merge keys yield to the map's own, and an anchor's holder is not unknown", () => {
    const text =
      "base: &base\n  host: a\n  pool_size: 1\nmore: &more {host: b}\ndb:\n  poolSize: 2\n  <<: [*more, *base]\n";
    expect(read({ db: v.Nested(Db) }, "a.yaml", text)).toEqual({ db: { host: "b", poolSize: 2 } });
  });

  test("a misspelt key is reported even if it holds an anchor", () => {
    expect(report({ first: v.Int().default(1), second: v.Int() }, "a.yaml", "frist: &n 2\nsecond: *n")).toMatch(
      "did you mean first?",
    );
  });

  test("a field of no type gets what PyYAML gives", () => {
    const text =
      "a: [no, y, On, ~, None, 010, 0x1F, 1_000, 1e3, 1.0e+3, -.inf, 1:30, '1', !!float 1e3, !!str 5, 2024-01-31, 9007199254740993]";
    expect(read({ a: v.Any() }, "a.yaml", text).a).toEqual([
      false,
      "y",
      true,
      null,
      "None",
      8,
      31,
      1000,
      "1e3",
      1000,
      -Infinity,
      90,
      "1",
      1000,
      "5",
      new Date("2024-01-31"),
      9007199254740993n,
    ]);
  });

  test("keys may be there only for their anchors", () => {
    const text = "x-db: &a {host: a}\n_db: &b {pool_size: 1}\nunused: &c 1\nall:\n  one: &d 1\ndb: {<<: [*a, *b]}";
    expect(read({ db: v.Nested(Db) }, "a.yaml", text)).toEqual({ db: { host: "a", poolSize: 1 } });
  });

  test("section follows the precedence of merge keys", () => {
    const text = "base: &b\n  app: {a: 1, b: 1}\nprod:\n  <<: *b\n  app: {a: 2}\ntest:\n  <<: *b";
    const sections = ["prod.app", "test.app"].map((section) =>
      read({ a: v.Int(), b: v.Int().optional() }, "a.yaml", text, { section }),
    );
    expect(sections).toEqual([{ a: 2 }, { a: 1, b: 1 }]);
  });

  test("as in PyYAML, lines inside brackets have any indent, and a comment needs no space after a quote", () => {
    const text = 'n:\n  a: [\n1, # one\n{x: 2}\n]\n  b: "c"# note\n  c: |\n    d\nm: 1';
    expect(read({ n: v.Dict(), m: v.Int() }, "a.yaml", text)).toEqual({
      n: { a: [1, { x: 2 }], b: "c", c: "d\n" },
      m: 1,
    });
  });

  test("block scalars keep their lines", () => {
    expect(read({ a: v.Str(), b: v.Str() }, "a.yaml", "---\na: |\n  x\n  y\nb: >-\n  x\n  y\n...\n")).toEqual({
      a: "x\ny\n",
      b: "x y",
    });
  });
});

test("JSON may hold Python's Infinity, and a $schema", () => {
  expect(
    read({ a: v.List(v.Float()), b: v.Str() }, "a.json", '{"$schema": "x", "a": [Infinity, -Infinity], "b": "NaN"}'),
  ).toEqual({ a: [Infinity, -Infinity], b: "NaN" });
});

test("TOML has arrays of tables, dotted keys and dates", () => {
  const text =
    'when = 2024-01-31T09:30:00+01:00\nany.day = 2024-01-31\nany.big = 9007199254740993\n[[dbs]]\nhost = "a"\npool_size = 0x10\n[[dbs]]\nhost = "b"\npool_size = 2\n';
  expect(read({ when: v.DateTime(), any: v.Dict(), dbs: v.List(v.Nested(Db)) }, "a.toml", text)).toEqual({
    when: new Date("2024-01-31T08:30Z"),
    any: { day: new Date("2024-01-31"), big: 9007199254740993n },
    dbs: [
      { host: "a", poolSize: 16 },
      { host: "b", poolSize: 2 },
    ],
  });
});

// The expected values are those of Python's configparser.
describe("INI", () => {
  const section = (text: string, options = {}) => read({ s: v.Dict(v.Str()) }, "a.cfg", text, {}, options).s;

  test("values are kept whole, over several lines too", () => {
    expect(section('[s]\na = x ; y # z\nb: "q"=1\n  ; comment\n\n    more\n\nc =\n')).toEqual({
      a: "x ; y # z",
      b: '"q"=1\n\nmore',
      c: "",
    });
    expect(section("[s] ; note\na = x;y ; z", { inlineComments: true })).toEqual({ a: "x;y" });
  });

  test("interpolation sees the section and DEFAULT, and leaves other percent signs", () => {
    const text = "[DEFAULT]\nlog = %(Dir)s/log\n[s]\ndir = /x\nrate = 5%% of %(level)-5s %(none)s %d";
    expect(section(text)).toEqual({ dir: "/x", log: "/x/log", rate: "5% of %(level)-5s %(none)s %d" });
    expect(section(text, { interpolation: false }).log).toBe("%(Dir)s/log");
  });

  test("DEFAULT reaches every section and the top, and its keys are never unknown", () => {
    const text = "[DEFAULT]\npool_size = 1\nunused = 1\n[a]\nhost = a\n[b]\nhost = b\npoolSize = 2";
    expect(read({ poolSize: v.Int(), a: v.Nested(Db), b: v.Nested(Db) }, "a.ini", text)).toEqual({
      poolSize: 1,
      a: { host: "a", poolSize: 1 },
      b: { host: "b", poolSize: 2 },
    });
  });

  test("DEFAULT can be the section, and is no item of a Dict of classes", () => {
    const text = "[DEFAULT]\npool_size = 1\n[dbs]\n[dbs.a]\nhost = h";
    expect(read({ dbs: v.Dict(v.Nested(Db)) }, "a.ini", text)).toEqual({ dbs: { a: { host: "h", poolSize: 1 } } });
    expect(read({ poolSize: v.Int() }, "a.ini", text, { section: "DEFAULT" })).toEqual({ poolSize: 1 });
    expect(read({}, "a.ini", text, { section: "gone" }, { optional: true })).toEqual({});
  });

  test("dotted sections nest, and section picks among them", () => {
    const text = "[other]\nx = 1\n[tool.app]\nn = 1\n[tool.app.dbs.my.main]\nhost = h\npool_size = 2";
    expect(read({ n: v.Int(), dbs: v.Dict(v.Nested(Db)) }, "setup.cfg", text, { section: "tool.app" })).toEqual({
      n: 1,
      dbs: { "my.main": { host: "h", poolSize: 2 } },
    });
  });
});

// The expected values are those of python-dotenv.
test(".env may end a quoted Windows path with a backslash", () => {
  expect(read({ a: v.Str() }, ".env", 'A="C:\\work\\"\n')).toEqual({ a: "C:\\work\\" });
});

test(".env has quotes, comments, several lines and interpolation", () => {
  const text = [
    "A=abc#def # note",
    "B = 'it\\'s \\n' # note",
    'C="two\nlines\\t\\"q\\""',
    "D=${A}/${HOME}/${NONE}/${NONE:-else}/${EMPTY:-else}/$A",
    "E= # note",
    "F",
  ].join("\n");
  const fields = Object.fromEntries([..."abcdef"].map((name) => [name, v.Str().optional()]));
  expect(load(classOf(fields), { envFiles: [file("x", text)], env: { HOME: "/h", EMPTY: "" } })).toEqual({
    a: "abc#def",
    b: "it's \\n",
    c: 'two\nlines\t"q"',
    d: "abc#def//h//else//$A",
    e: "",
  });
});
