import { inspect } from "node:util";
import * as v from "validated-descriptors";
import { explain, load } from "validated-descriptors/config";
import { classOf, refusal } from "../../support";
import { loaded, reportFor, source, useLoader } from "../support";

const { at, file, relative } = useLoader();
const yaml = (text: string, options = {}) => source("yaml", text, { interpolation: true, ...options });
const env = { SET: "v", EMPTY: "", PORT: "80" };

// The expected values of this table are OmegaConf's.
test.each<[string, unknown]>([
  ["${n}", 1],
  ["${ n }", 1],
  ["${m.deep.flag}", true],
  ["${m[deep][flag]}", true],
  ["${items[1]}", "b"],
  ["${items.0}", "a"],
  ["${items}", ["a", "b"]],
  ["${m.deep}", { flag: true, up: 2 }],
  ["${m.same}", 2],
  ["${m.${which}}", 2],
  ["${nothing}", null],
  ["${n}${n}", "11"],
  ["${m.deep.flag} ${nothing} ${items} ${pair}", "True None ['a', 'b'] {'k': 1}"],
  ["${small} ${tiny} ${whole} ${version}", "0.0001 1e-05 1.0 3.1"],
  ["\\${n}", "${n}"],
  ["C:\\\\${n}", "C:\\1"],
  ["a\\\\b $n ${n}", "a\\\\b $n 1"],
  ["${oc.env:SET}", "v"],
  ["${oc.env:EMPTY,d}", ""],
  ["${oc.env:NONE, d e }", "d e"],
  ["${oc.env:NONE,''a, }''}", "a, }"],
  ["${oc.env:NONE,a\\,b}", "a,b"],
  ["${oc.env:NONE,null}", null],
  ["${oc.env:NONE,${oc.env:SET}}", "v"],
  ["${oc.env:NONE,http://h:1/x}", "http://h:1/x"],
])("%s is %j", (reference, expected) => {
  const text = `n: 1\nnothing: ~\nwhich: x\npair: {k: 1}\nitems: [a, b]\nsmall: 1e-4\ntiny: 1e-5\nwhole: 1.0\nversion: 3.10
m:\n  x: 2\n  same: \${.x}\n  deep: {flag: true, up: "\${..x}"}\na: '${reference}'`;
  expect(loaded({ a: v.Any() }, { files: [yaml(text)], env, unknownKeys: "ignore" }).a).toEqual(expected);
});

test.each([
  ["${SET}", "v"],
  ["${SET:-d}", "v"],
  ["${EMPTY:-d}", "d"],
  ["${EMPTY:d}", ""],
  ["${NONE:a:b}", "a:b"],
  ["${NONE:-${SET}}", "v"],
  ["${KEY:-d}", "key"],
  ["${env:SET}", "v"],
])("an upper-case name that is no key is a variable: %s", (reference, expected) => {
  const files = [yaml(`KEY: key\nset: no variable\na: ${reference}`)];
  expect(loaded({ a: v.Str() }, { files, env, unknownKeys: "ignore" }).a).toBe(expected);
});

test("a variable's text is read by the field, and may have the field's own name", () => {
  for (const key of ["port", "PORT"]) {
    const options = { files: [yaml(`${key}: \${PORT:-1}`)], envPrefix: "APP_" };
    expect([env, {}].map((each) => loaded({ port: v.Int() }, { ...options, env: each }).port)).toEqual([80, 1]);
  }
  const options = { files: [yaml("a: ${oc.env:B}")], envFiles: [file(".env", "B=1")], env: {} };
  expect(loaded({ a: v.Int() }, options)).toEqual({ a: 1 });
});

test("JSON and TOML have them too, and the option may be given for all files", () => {
  const files = [source("json", '{"a": 1, "b": "${c}"}'), source("toml", 'c = "${a}"')];
  expect(loaded({ a: v.Int(), b: v.Any(), c: v.Any() }, { files, interpolation: true })).toEqual({ a: 1, b: 1, c: 1 });
});

describe("a reference sees the merged result", () => {
  const Db = classOf({ poolSize: v.Int().default(1), tags: v.List(v.Str()).default([]) });
  const fields = { db: v.Nested(Db), a: v.Any() };
  const read = (reference: string, options: object) =>
    loaded(fields, { files: [yaml(`a: ${reference}`)], ...options }).a;

  test.each<[object, unknown]>([
    [{}, 1],
    [{ env: { DB_POOL_SIZE: "2" } }, 2],
    [{ argv: ["--db-pool-size", "3"] }, 3],
    [{ values: { db: new Db({ poolSize: 4 }) } }, 4],
  ])("of %j, in the type of the field that it names", (options, expected) => {
    expect(read("${db.pool_size}", options)).toBe(expected);
  });

  test("for lists and maps too", () => {
    const argv = ["--db.tags", "x", "--db.tags", "y"];
    expect(read("${db.tags[1]}", { argv })).toBe("y");
    expect(read("${db}", { argv })).toEqual({ pool_size: 1, tags: ["x", "y"] });
  });

  test("and a map that it brings can be overridden key by key", () => {
    const options = { files: [yaml("db: {pool_size: 2, tags: [x]}\ncopy: ${db}")], argv: ["--copy.pool-size=3"] };
    expect(loaded({ db: v.Nested(Db), copy: v.Nested(Db) }, options).copy).toEqual({ poolSize: 3, tags: ["x"] });
  });

  test("in the class that a union's tag names", () => {
    const kind = (name: string, size: number) => v.Nested(classOf({ kind: v.In([name]), size: v.Int().default(size) }));
    const options = { files: [yaml("m: {kind: a}\nn: ${m.size}")], argv: ["--m.kind=b"] };
    expect(loaded({ m: kind("a", 1).or(kind("b", 2)), n: v.Int() }, options).n).toBe(2);
  });

  test("but not the rest of the environment", () => {
    expect(reportFor({ a: v.Str() }, { files: [yaml("a: ${home}")], env: { HOME: "/h" } })).toMatch("does not exist");
  });
});

test("a path starts at the top of the file, outside the section", () => {
  const text = "seed: 1\nname: x${train.lr}\ntrain: {lr: 1, seed: '${seed}', a: '${.lr}', b: '${lr}', c: '${name}'}";
  const fields = { lr: v.Int(), seed: v.Int(), a: v.Int(), b: v.Int(), c: v.Str() };
  const options = { files: [yaml(text)], section: "train", argv: ["--lr=2"] };
  expect(loaded(fields, options)).toEqual({ lr: 2, seed: 1, a: 2, b: 2, c: "x2" });
  const stages = yaml("default: {host: h, url: 'x://${.host}'}\nlive: {host: 'live-${default.host}'}", {
    section: ["default", "live"],
  });
  expect(loaded({ host: v.Str(), url: v.Str() }, { files: [stages] })).toEqual({ host: "live-h", url: "x://live-h" });
});

test("a relative reference behind an alias is relative to where it is used", () => {
  const text = "a: &a {n: 1, m: '${.n}'}\nb: {<<: *a, n: 2}";
  expect(loaded({ a: v.Dict(), b: v.Dict() }, { files: [yaml(text)] }).b).toEqual({ n: 2, m: 2 });
});

test("a path that starts with another path is relative to what that one is", () => {
  const fields = { data: v.Path(), title: v.Str(), labels: v.Path(), out: v.Path() };
  const files = [file("conf/a.yaml", "data: d\ntitle: n\nlabels: ${data}/l\nout: ${title}/o")];
  expect(loaded(fields, { files, interpolation: true })).toMatchObject({ labels: at("conf/d/l"), out: at("conf/n/o") });
  expect(loaded(fields, { files, interpolation: true, argv: ["--data=here", "--title=m"] })).toMatchObject({
    labels: "here/l",
    out: at("conf/m/o"),
  });
});

test("??? is not given", () => {
  const files = [yaml("a: 1"), yaml("a: ???\nb: ???")];
  expect(loaded({ a: v.Int(), b: v.Int() }, { files, argv: ["--b=2"] })).toEqual({ a: 1, b: 2 });
  expect(reportFor({ a: v.Int(), b: v.Str() }, { files })).toBe("X.b is required; give b in a file");
});

describe("a fault", () => {
  const fields = { a: v.Any(), b: v.Any().optional(), made: v.Int().factory(() => 1) };
  test.each([
    ["a: ${c.d}", "a:1:4: X.a refers to c.d, which does not exist"],
    ["a: ${b}", "a:1:4: X.a refers to b, which is not given"],
    ["a: ${...b}", "a:1:4: X.a refers to ...b, which does not exist"],
    ["a: ${made}", "a:1:4: X.a refers to made, which has only a computed default"],
    ["a: ${now:%Y}", "a:1:4: X.a uses the resolver now, which is unknown; add it to { resolvers }"],
    ["a: ${oc.env:NONE}", "a:1:4: X.a needs the variable NONE, which is not set"],
    ["a: ${NONE:?why}", "a:1:4: X.a needs the variable NONE, which is not set"],
    ["a: x${b", "a:1:4: X.a has a ${ that is never closed; for the text itself write \\${"],
    ["a: ${b}\nb: x${a}", "a:1:4: X.a refers to itself, directly or by way of others"],
    ["a:\n  x: ${a}", "a:2:6: X.a.x refers to itself, directly or by way of others"],
  ])("in %j is located", (text, first) => {
    expect(reportFor(fields, { files: [yaml(text)], env }).split("\n")[0]).toBe(first);
  });

  test("is none where no field reads it", () => {
    const options = { files: [yaml("a: ${now:%Y}\nhydra: ${job.name}")], argv: ["--a=1"], unknownKeys: "ignore" };
    expect(loaded({ a: v.Int() }, options)).toEqual({ a: 1 });
  });

  test("leaves the other fields to be checked", () => {
    const { issues } = refusal(() => load(classOf({ a: v.Int(), b: v.Int() }), { files: [yaml("a: ${c}\nb: x")] }));
    expect(issues.map(({ code }) => code)).toEqual(["reference", "type"]);
  });
});

const lines = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n)).join("\n");

test.each([
  ["text", `k0: x\n${lines(40, (n) => `k${n + 1}: \${k${n}}\${k${n}}`)}\na: \${k40}`],
  ["values", `k0: []\n${lines(30, (n) => `k${n + 1}: ['\${k${n}}', '\${k${n}}']`)}\na: \${k30}`],
  ["a chain", `k0: x\n${lines(5000, (n) => `k${n + 1}: \${k${n}}`)}\na: \${k5000}`],
  ["nesting", `a: ${"${".repeat(100_000)}`],
])("a bomb of %s meets a limit", (_, text) => {
  const error = refusal(() => loaded({ a: v.Any() }, { files: [yaml(text)], unknownKeys: "ignore" }));
  expect(error.issues).toMatchObject([{ code: "limit" }]);
});

test("explain and reports say where a value came from", () => {
  const X = classOf({ lr: v.Float(), user: v.Str(), title: v.Str().and(v.MaxLength(9)) });
  const options = { files: [file("a.yaml", "user: ${oc.env:WHO}\ntitle: ${user}-${lr}")], interpolation: true };
  expect(relative(explain(load(X, { ...options, env: { WHO: "me" }, argv: ["--lr=1e-3"] })))).toMatch(
    /^title +"me-0.001" +a.yaml:2:8, from WHO, --lr$/m,
  );
  expect(() => load(X, { ...options, env: { WHO: "somebody" }, argv: ["--lr=1"] })).toThrow(
    "the value is from WHO, --lr",
  );
});

describe("a secret stays masked", () => {
  const Db = classOf({
    password: v.Str().secret().default("hunter2"),
    keys: v.Dict().secret().default({ hunter2: 1 }),
  });
  const classWith = (a) => classOf({ db: v.Nested(Db), b: v.Any().optional(), a });
  test.each([
    "a: ${db.password}",
    "a: x${db.password}",
    "b: x${db.password}\na: ${b}y",
    "a: ${db}",
    "a: [1, '${db.password}']",
    "a: [['x${db.password}']]",
    "a: {k: ['${db.password}']}",
    "db: {password: &p hunter2}\na: !same [*p]",
    "a: x${db}",
    "a: ${db.keys}",
    "db: {password: '${oc.env:PW}'}\na: x${oc.env:PW}",
  ])("through %j", (text) => {
    const options = { files: [yaml(text)], env: { PW: "hunter2" }, tags: { "!same": (value: unknown) => value } };
    expect(inspect(v.toObject(load(classWith(v.Any()), options)).a)).toContain("hunter2");
    expect(explain(load(classWith(v.Any()), options))).not.toContain("hunter2");
    for (const refusing of [
      v.Int(),
      v.List().and(v.MaxLength(0)),
      v.Dict(v.Bool().and(v.In([false]))),
      v.Nested(classOf({})),
    ])
      expect(
        inspect(
          refusal(() => load(classWith(refusing), options)),
          { depth: null },
        ),
      ).not.toContain("hunter2");
  });

  test.each(["db: {password: 'x${hunter2}'}\na: ${db.password}", "a: ${${db.password}}"])(
    "in the fault of %j",
    (text) => {
      expect(inspect(refusal(() => load(classWith(v.Any()), { files: [yaml(text)] })))).not.toContain("hunter2");
    },
  );
});

describe("INI's extended interpolation", () => {
  const ini = (text: string, options = {}) => source("ini", text, { interpolation: "extended", ...options });

  // The expected values are configparser's.
  test("has keys of the section, of DEFAULT and of other sections", () => {
    const text =
      "[DEFAULT]\nlog = ${dir}/log\n[Common Part]\ndir = /c\non = True\n[s]\ndir = ${Common Part:dir}/s\nb = $$5 %(dir)s ${Common Part:ON} ${Common Part:log}";
    expect(loaded({ s: v.Dict(v.Str()) }, { files: [ini(text)], unknownKeys: "ignore" }).s).toEqual({
      dir: "/c/s",
      log: "/c/s/log",
      b: "$5 %(dir)s True /c/log",
    });
  });

  test("with literals has spaCy's dotted names, whole sections, and references inside strings and lists", () => {
    const text = `[paths]\nroot = "/r"\ndev = null\n[model]\n[model.encode]\nwidth = 96
[s]\na = \${model.encode.width}\nb = "\${paths.root}/x"\nc = \${paths.root}/y\nd = [\${model.encode.width}, "\${paths.root}"]\ne = \${model}\nf = \${paths.dev}`;
    const options = { files: [ini(text, { literals: true })], unknownKeys: "ignore" };
    expect(loaded({ s: v.Dict() }, options).s).toEqual({
      a: 96,
      b: "/r/x",
      c: "/r/y",
      d: [96, "/r"],
      e: { encode: { width: 96 } },
      f: null,
    });
    expect(
      loaded({ s: v.Dict() }, { ...options, argv: ["--paths.root=/f", "--model.encode.width=8"] }).s,
    ).toMatchObject({ a: 8, b: "/f/x" });
  });

  test("has variables for upper-case names that are no keys", () => {
    const files = [ini("a = ${SET} ${NONE-d} ${EMPTY-d} ${EMPTY:-e}")];
    expect(loaded({ a: v.Str() }, { files, env }).a).toBe("v d  e");
  });

  test("keeps a secret masked in a variable's default", () => {
    const files = [ini("pin = hunter2\na = ${NONE-${pin}}")];
    expect(explain(load(classOf({ pin: v.Str().secret(), a: v.Str() }), { files, env }))).not.toContain("hunter2");
  });

  test("locates a missing key", () => {
    expect(reportFor({ a: v.Str() }, { files: [ini("a = ${s:b}")] })).toMatch(
      "a:1:5: X.a refers to s:b, which does not exist",
    );
  });
});

test.each(["", "a: 90", "a: 90s", "a: 1.5m", "a: 9e1", "a: 9_0"])(
  "a duration keeps its length in another unit: %j",
  (line) => {
    const [seconds, milliseconds] = [v.Duration("seconds"), v.Duration("milliseconds")];
    const X = classOf({ a: seconds.default(90), b: milliseconds, c: seconds });
    const text = `${line}\nb: \${a}\nc: \${b}`;
    expect(load(X, { files: [{ text, format: "yaml" }], interpolation: true })).toEqual({ a: 90, b: 90_000, c: 90 });
  },
);

test("a field of no type is given OmegaConf's numbers, and its strings for dates", () => {
  const text = "d: {lr: 3e-4, big: 1.5E3, name: '3e-4', day: 2024-01-05}\nday: 2024-01-05";
  const fields = { d: v.Dict(), day: v.DateTime() };
  const day = new Date("2024-01-05");
  expect(loaded(fields, { files: [yaml(text)] })).toEqual({
    d: { lr: 0.0003, big: 1500, name: "3e-4", day: "2024-01-05" },
    day,
  });
  expect(loaded(fields, { files: [source("yaml", text)] }).d).toMatchObject({ lr: "3e-4", day });
});
