import fc from "fast-check";
import * as v from "validated-descriptors";
import { dump, load, type DumpFormat } from "validated-descriptors/config";
import { classOf, expectMisuse, messageOf, seeded, useFolder } from "../../support";

const { file } = useFolder();
const FORMATS: DumpFormat[] = ["yaml", "toml", "json", "env"];
const reread = (type: any, text: string, format: DumpFormat, options = {}): any =>
  load(type, { files: [{ path: file("dumped", text), format }], onWarning() {}, ...options });

const AWKWARD = [
  "no",
  "3.10",
  "None",
  "null",
  "~",
  "",
  " a ",
  "a\nb",
  "\r\n",
  "${x}",
  "$",
  "{",
  "#",
  " #",
  "'",
  '"',
  "\\",
  "\t",
  "0755",
  "1e3",
  "2024-01-31",
  "a,b",
  "[a]",
  "- ",
  ": ",
  "<<",
  "%(a)s",
  "é😀",
  "\x85",
  "\u2028",
  "\x7f",
  "\x1b",
  "???",
  "__proto__",
  "a.b",
  "=",
];
const texts = fc.array(fc.constantFrom(...AWKWARD), { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join(""));

const Db = classOf({ hostName: v.Str(), port: v.Int().optional() });
const kinds = ["a", "b"].map((kind) => classOf({ kind: v.In([kind]), size: v.Float() }));
const ALL = classOf({
  plainText: v.Str(),
  maybe: v.Str().nullable().default(null),
  count: v.Int(),
  rate: v.Float(),
  big: v.BigInteger(),
  on: v.Bool(),
  day: v.DateTime(),
  tags: v.List(v.Str()),
  seen: v.Set(v.Int()),
  grid: v.List(v.Tuple(v.Float(), v.Str())),
  byName: v.Dict(v.Str()),
  db: v.Nested(Db),
  spare: v.Nested(classOf({ n: v.Int().optional() })).optional(),
  replicas: v.List(v.Nested(Db)),
  shards: v.Dict(v.Nested(Db)),
  one: v.Tagged("kind", kinds),
});

const plain = { noNullPrototype: true };
const floats = fc.double({ noNaN: true });
const dbs = fc.record({ hostName: texts, port: fc.option(fc.integer(), { nil: undefined }) }, plain);
const few = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 2 });
const values = fc.record(
  {
    plainText: texts,
    maybe: fc.option(texts),
    count: fc.maxSafeInteger(),
    rate: floats,
    big: fc.bigInt({ min: -(10n ** 25n), max: 10n ** 25n }),
    on: fc.boolean(),
    day: fc.date({ min: new Date("0001-01-02"), max: new Date("9999-12-30"), noInvalidDate: true }),
    tags: few(texts),
    seen: few(fc.integer()),
    grid: few(fc.tuple(floats, texts)),
    byName: few(fc.tuple(texts, texts)).map(Object.fromEntries),
    db: dbs,
    spare: fc.constantFrom(undefined, {}, { n: 1 }),
    replicas: few(dbs),
    shards: few(fc.tuple(texts, dbs)).map(Object.fromEntries),
    one: fc.record({ kind: fc.constantFrom("a", "b"), size: floats }, plain),
  },
  plain,
);

describe.each(FORMATS)("%s", (format) => {
  test("load of dump gives equal values", () => {
    fc.assert(
      fc.property(values, (data) => {
        const x = new ALL(data);
        expect(v.toObject(reread(ALL, dump(x, format), format))).toEqual(v.toObject(x));
      }),
      seeded(150),
    );
  });

  test("a template loads to the defaults, also to those that the format cannot hold", () => {
    const Item = classOf({ limit: v.Int().nullable().default(5), other: v.Int().default(1) });
    const awkward = {
      gaps: v.List(v.Int().nullable()).default([1, null, 3]),
      items: v.List(v.Nested(Item)).default([{ limit: null }]),
      item: v.Nested(Item).default({ limit: null }),
      by: v.Dict().default({ a: null, b: 1 }),
      anything: v.Any().default(null),
      digits: v.Int().or(v.Str()).default("1"),
      day: v.Any().default(new Date(0)),
      plain: v.List(v.Nested(Item)).default([{ limit: 77 }]),
    };
    const X = classOf({ ...awkward, inner: v.Nested(classOf(awkward)) });
    const text = dump(X, format);
    expect(reread(X, text, format)).toEqual(load(X));
    expect(text.match(/^[^#\n]*77/gm)).toHaveLength(2);
  });

  test("a template loads to the defaults, whatever its descriptions hold", () => {
    fc.assert(
      fc.property(texts, texts, (description, initial) => {
        const said = (descriptor) => descriptor.describe(`${description}\nn = 5\rn: 5\u2028N=5`);
        const X = classOf({
          n: said(v.Int().default(1)),
          text: said(v.Str().default(initial)),
          off: said(v.Nested(classOf({ n: said(v.Int().default(1)) })).optional()),
          db: said(v.Nested(Db).default({ hostName: initial })),
          empty: v.Nested(classOf({ n: v.Int().optional() })),
          dbs: v.List(v.Nested(Db)).default([{ hostName: initial }]),
          seed: v.Int().nullable().default(null),
          out: v.Path().default("out"),
          twice: v
            .Int()
            .and(v.Apply((n) => n * 2))
            .default(1),
          hook: v.Callable().default(Math.abs),
        });
        expect(reread(X, dump(X, format), format)).toEqual(load(X));
      }),
      seeded(60),
    );
  });

  test("no secret is written, nor a value that took one in", () => {
    const Login = classOf({ user: v.Str(), password: v.Str().secret() });
    const login = { user: "backup", password: "hunter2" };
    const X = classOf({
      token: v.Secret(v.Str()).default("hunter2"),
      url: v.Str().default(""),
      keys: v.Dict(v.Int()).secret().default({ hunter2: 1 }),
      login: v.Nested(Login).default(login),
      logins: v.List(v.Nested(Login)).default([login]),
    });
    const config = load(X, { envFiles: [file(".env", "TOKEN=hunter2\nURL=db://u:${TOKEN}@h")], env: {} });
    for (const text of [dump(X, format), dump(config, format)]) {
      expect([text.includes("backup"), text.includes("hunter2")]).toEqual([true, false]);
    }
  });
});

const Service = classOf({
  batchSize: v.Int().and(v.InRange(1, 8)).default(4).describe("Per step."),
  db: v.Nested(classOf({ host: v.Str(), password: v.Str().secret() })).describe("The database."),
  tags: v.List(v.Str()).default(["no"]),
});

test("a template has descriptions and rules as comments", () => {
  expect(dump(Service, "yaml")).toBe(`# Per step.
# an integer, between 1 and 8
batch_size: 4
# The database.
db:
  # a string; required
  # host:
  # a string; secret; required
  # password:
# a list (each a string)
tags:
  - "no"
`);
  expect(dump(Service, "toml").split("\n").slice(2)).toEqual(
    expect.arrayContaining(["batch_size = 4", 'tags = ["no"]', "[db]", "# host ="]),
  );
  expect(dump(Service, "env", { envPrefix: "APP" })).toContain("# a string; required\n# APP_DB_HOST=\n");
});

test.each(["yaml", "toml", "json"] as const)("text stays text in %s that is read with references on", (format) => {
  const type = classOf({ a: v.Int().default(1), l: v.List(v.Str()) });
  const options = { interpolation: true };
  const l = ["${a}", "\\${a}", "x\\\\${a}\\"];
  const config = load(type, { ...options, values: { l } });
  expect(reread(type, dump(config, format), format, options).l).toEqual(l);
  expect(reread(type, dump(config, format, { interpolation: false }), format).l).toEqual(l);
  expect(dump(new type({ l }), format, options)).toBe(dump(config, format));
  expect(messageOf(() => dump(new type({ l: ["???"] }), format, options))).toContain("X.l[0] cannot be written");
});

test("a loaded configuration keeps its prefix", () => {
  const config = load(Service, { envPrefix: "APP_", env: { APP_DB_HOST: "h", APP_DB_PASSWORD: "p" } });
  expect(dump(config, "env")).toBe(
    `APP_BATCH_SIZE=4\nAPP_DB_HOST=h\n# A secret, which is left out.\n# APP_DB_PASSWORD=\nAPP_TAGS='["no"]'\n`,
  );
});

test.each<[DumpFormat, any, unknown, string]>([
  ["toml", v.Int().nullable().default(1), null, "X.a cannot be written as toml: TOML has no null"],
  ["toml", v.List(v.Int().nullable()), [null], "X.a cannot be written as toml: TOML has no null"],
  [
    "yaml",
    v.Int().optional().default(1),
    undefined,
    "X.a cannot be written as yaml: it is unset, and would get its default",
  ],
  [
    "yaml",
    v.Dict(v.Int()).default({ k: 1 }),
    {},
    "X.a.k cannot be written as yaml: it is unset, and would get its default",
  ],
  ["env", v.Str(), "\0", "X cannot be written as env: a string has a NUL or half of a surrogate pair"],
  ["env", v.Any(), 5, "X.a cannot be written as env: its field would read another value from the text"],
  ["json", v.Any(), new Date(0), "X.a cannot be written as json: its field would read another value from the text"],
  [
    "json",
    v.InstanceOf(URL),
    new URL("https://a.example"),
    "X.a cannot be written in a file, being an instance of URL",
  ],
])("%s cannot hold %s", (format, a, value, message) => {
  const x = Object.assign(new (classOf({ a }))(), { a: value });
  expect(messageOf(() => dump(x, format))).toBe(message);
});

test.each<[() => unknown, string]>([
  [() => dump(Service, "ini" as any), "yaml, toml, json or env"],
  [() => dump({}, "yaml"), "dump takes an instance"],
  [() => dump(Service, "env", { prefix: "A" } as any), "the options envPrefix and interpolation"],
])("misuse %# is a TypeError", expectMisuse);
