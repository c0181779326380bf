// Further names for fields, mounted secrets, and files that the command line names.
import { mkdirSync, symlinkSync } from "node:fs";
import { inspect } from "node:util";
import * as v from "validated-descriptors";
import { explain, help, load } from "validated-descriptors/config";
import { loadRecordOf } from "../../../lib/config/loaded";
import { classOf, expectMisuse, refusal } from "../../support";
import { loaded, reportFor, source, useLoader, warningsOf } from "../support";

const { at, file, relative } = useLoader();
const [text, int, bool] = [v.Str().optional(), v.Int().optional(), v.Bool().default(false)];

describe("an alias", () => {
  const Db = classOf({ poolSize: int.alias("max_conn", "conns"), host: text });
  const fields = { db: v.Nested(Db).alias("database") };
  const sizeFrom = (options: object) => loaded(fields, options).db.poolSize;

  test.each<object>([
    { files: [source("yaml", "database: {maxConn: 1}")] },
    { files: [source("ini", "[db]\nconns = 1")] },
    { env: { A_DATABASE_MAX_CONN: "1" }, envPrefix: "A_" },
    { argv: ["--database.max-conn=1"] },
  ])("is a name in %j", (options) => expect(sizeFrom(options)).toBe(1));

  test("yields in one source to the field's own name and to earlier aliases, in any order", () => {
    const pairs = [
      ["db.pool_size", "db.max_conn"],
      ["db.max_conn", "db.conns"],
      ["db.pool_size", "database.pool_size"],
    ];
    for (const [strong, weak] of pairs) {
      const lines = [`${strong}=1`, `${weak}=2`];
      for (const order of [lines, lines.toReversed()]) {
        const env = Object.fromEntries(order.map((line) => line.toUpperCase().replace(".", "_").split("=")));
        const ways = [
          { files: [source("ini", order.join("\n"))] },
          { env },
          { argv: order.map((line) => `--${line}`) },
        ];
        expect(ways.map(sizeFrom)).toEqual([1, 1, 1]);
      }
    }
    expect(sizeFrom({ files: [source("yaml", "db: {pool_size: 1}\ndatabase: {pool_size: 2}")] })).toBe(1);
  });

  test("but not to a weaker source, or to an empty variable", () => {
    expect(sizeFrom({ files: [source("yaml", "db.pool_size: 1")], env: { DB_CONNS: "2", DB_POOL_SIZE: "" } })).toBe(2);
  });

  test("is known to references, explain and did-you-mean", () => {
    const options = { files: [source("yaml", "db: {conns: 1, host: 'h${database.max_conn}'}")], interpolation: true };
    expect(explain(load(classOf(fields), options))).toMatch(/db.poolSize +1 +a:1:13\ndb.host +"h1"/);
    expect(reportFor(fields, { files: [source("yaml", "db: {max_con: 1}")] })).toMatch("did you mean pool_size?");
    expect(reportFor(fields, { argv: ["--db.max-con=1"] })).toMatch("did you mean --db.pool-size?");
  });
});

describe("a variable of a field's own", () => {
  test("yields to an alias under the prefix, and comes before one without", () => {
    const fields = { url: text.alias("first", "second").env("DATABASE_URL") };
    for (const name of ["FIRST", "SECOND"]) {
      expect(loaded(fields, { envPrefix: "A", env: { [`A_${name}`]: "a", DATABASE_URL: "b" } }).url).toBe("a");
      expect(loaded(fields, { env: { [name]: "a", DATABASE_URL: "b" } }).url).toBe("b");
    }
  });

  const fields = { db: v.Nested(classOf({ url: text.env("DATABASE_URL", "A_DSN"), user: text.env("PGUSER") })) };

  test("is read whatever the prefix, from .env too, and is not unknown", () => {
    expect(loaded(fields, { envPrefix: "A_", env: { DATABASE_URL: "1", A_DSN: "2" } }).db.url).toBe("1");
    expect(loaded(fields, { envPrefix: "A_", env: {}, envFiles: [file(".env", "A_DSN=2")] }).db.url).toBe("2");
    expect(loaded(fields, { files: [source("env", "DATABASE_URL=3")] }).db.url).toBe("3");
  });

  test("yields to the name under a prefix, and wins over a name that anybody may have set", () => {
    expect(loaded(fields, { envPrefix: "A_", env: { A_DB_URL: "1", DATABASE_URL: "2" } }).db.url).toBe("1");
    expect(loaded({ user: text.env("PGUSER") }, { env: { PGUSER: "db", USER: "root" } }).user).toBe("db");
  });

  test("is read even if the rest of the environment is not", () => {
    process.env.OWN_NAME = "1";
    expect(loaded({ a: int.env("OWN_NAME"), path: text }, {})).toEqual({ a: 1 });
    delete process.env.OWN_NAME;
  });

  test("is named in reports and suggestions", () => {
    expect(reportFor({ a: int.env("COUNT") }, { env: { COUNT: "x" } })).toBe('COUNT: X.a must be an integer, got "x"');
    expect(reportFor(fields, { envPrefix: "A_", env: { A_DNS: "x" } })).toMatch("did you mean A_DSN?");
  });
});

describe("a flag of a field's own", () => {
  const fields = {
    verbose: bool.flag("-v"),
    quiet: bool.flag("-q", "--silent"),
    run: v.Nested(classOf({ jobs: int.flag("-j"), tags: v.List(v.Str()).optional().flag("-t") })),
  };

  test.each<[string[], object]>([
    [["-v"], { verbose: true, quiet: false }],
    [["-vq"], { verbose: true, quiet: true }],
    [["-v=no", "--silent"], { verbose: false, quiet: true }],
    [["-q", "--no-silent"], { quiet: false }],
    [["-j4"], { run: { jobs: 4 } }],
    [["-vj", "4"], { verbose: true, run: { jobs: 4 } }],
    [["-vj4", "--run.jobs=5"], { run: { jobs: 5 } }],
    [["-t", "a", "--run.tags=b", "-tc"], { run: { tags: ["a", "b", "c"] } }],
  ])("%j", (argv, expected) => expect(loaded(fields, { argv })).toMatchObject(expected));

  test.each([
    [["-vxhunter2"], "-x: X has no such flag"],
    [["-vj"], "-j: X.run.jobs needs a value"],
    [["--silnet"], "--silnet: X has no such flag; did you mean --silent?"],
  ])("%j is refused", (argv, message) => expect(reportFor(fields, { argv })).toBe(message));
});

test("help and the hint for a missing field have every name", () => {
  const fields = { dbHost: v.Str().alias("server").env("PGHOST").flag("-h"), old: int.deprecated("use db_host") };
  const options = { envPrefix: "A_", env: {}, argv: [], configFlag: "--config", secretsDir: at() };
  expect(help(classOf(fields), options).replace(at(), "secrets")).toBe(`Options of X:

  -h, --db-host <string>  [A_DB_HOST, PGHOST]
      a string; required; also named server
  --old <integer>  [A_OLD]
      Deprecated: use db_host
      an integer; optional
  --config <file>
      A further configuration file. It may be repeated.
  --help
      Show this text.

Later sources win: defaults, the files of --config, the files in secrets, the environment, flags.`);
  expect(reportFor(fields, options).replace(at(), "secrets")).toBe(
    "X.dbHost is required; give db_host (or server) in a file, the file A_DB_HOST in secrets, the variable A_DB_HOST (or PGHOST) or the flag --db-host (or -h)",
  );
});

test.each<[object, object, string]>([
  [{ a: int.alias("b"), B: int }, {}, "X.a and B both answer to the name B"],
  [{ a: int.alias("c"), b: int.alias("c") }, {}, "X.a and b both answer to the name c"],
  [{ a: int.env("N"), b: int.env("N") }, {}, "X.a and b both answer to N"],
  [{ a: int.env("P_B"), b: int }, { envPrefix: "P" }, "X.b and a both answer to P_B"],
  [{ a: int.flag("-x"), n: v.Nested(classOf({ b: int.flag("-x") })) }, {}, "X.a and n.b both answer to -x"],
  [{ a: int.flag("--long-name"), longName: int }, {}, "X.longName and a both answer to --long-name"],
  [{ config: text }, { configFlag: "--config" }, "configFlag --config is also the flag of X.config"],
])("a clash of names is a TypeError", (fields, options, message) => {
  expectMisuse(() => loaded(fields, options), message);
  expectMisuse(() => help(classOf(fields), options), message);
});

test("a deprecated field is warned of in each source that gives it", () => {
  const X = classOf({ old: v.Int().default(1).deprecated("use new") });
  expect(warningsOf((onWarning) => load(X, { env: { OLD: "" }, onWarning }))).toEqual([]);
  expect(
    warningsOf((onWarning) => load(X, { files: [source("yaml", "old: 2")], argv: ["--old=3"], onWarning })),
  ).toEqual(["a:1:1: X.old is deprecated: use new", "--old: X.old is deprecated: use new"]);
});

test("with ignoreEmptyEnv an empty variable is not given", () => {
  const fields = { a: v.Str().default("d"), b: v.Str().default("d"), c: v.Str() };
  const options = {
    env: { A: "", B: "" },
    envFiles: [file(".env", "A=\nB=b")],
    files: [source("yaml", "c: ${oc.env:A,c}", { interpolation: true })],
  };
  expect(loaded(fields, options)).toEqual({ a: "", b: "", c: "" });
  expect(loaded(fields, { ...options, ignoreEmptyEnv: true })).toEqual({ a: "d", b: "b", c: "c" });
});

test("configFlag adds files after the others", () => {
  const fields = { a: int, b: int, c: int };
  const options = { files: [source("yaml", "{a: 1, b: 1, c: 1}")], configFlag: "--config" };
  const argv = ["--c=4", "--config", file("1.toml", "a = 2\nb = 2\nc = 2"), `--config=${file("2.json", '{"b": 3}')}`];
  expect(loaded(fields, { ...options, argv })).toEqual({ a: 2, b: 3, c: 4 });
  const reports = [["--config"], ["--config", "gone.yaml"], ["--confg=x"]].map((each) =>
    reportFor(fields, { ...options, argv: each }),
  );
  expect(reports).toEqual([
    "--config: this flag needs the path of a file",
    "gone.yaml: the file does not exist",
    "--confg: X has no such flag; did you mean --config?",
  ]);
});

describe("secretsDir", () => {
  /** Lays files out as Kubernetes does: links by way of `..data` into a dated directory. */
  function mount(files: Record<string, string | Uint8Array>): string {
    for (const [name, content] of Object.entries(files)) {
      file(`secrets/..2026_01_31/${name}`, content);
      symlinkSync(`..data/${name}`, at("secrets", name));
    }
    symlinkSync("..2026_01_31", at("secrets/..data"));
    return at("secrets");
  }
  const fields = {
    token: text,
    pin: int,
    key: text.env("TLS_KEY"),
    db: v.Nested(classOf({ password: text.secret() })),
  };

  test("gives one value a file, with or without the prefix, and leaves other programs' files unread", () => {
    const secretsDir = mount({
      A_TOKEN: "None",
      token: "other",
      pin: "12\r\n",
      db_password: " a\r\nb\n\n",
      TLS_KEY: "k\n",
      "keystore.p12": Buffer.from([0xff, 0]),
      db_other: "x",
    });
    mkdirSync(at("secrets/db"));
    const config = load(classOf(fields), { secretsDir, envPrefix: "A_", env: {} });
    expect(v.toObject(config)).toEqual({ token: "None", pin: 12, key: "k", db: { password: " a\r\nb\n" } });
    expect(loadRecordOf("test", config).paths.map(relative).sort()).toEqual([
      "secrets",
      "secrets/A_TOKEN",
      "secrets/TLS_KEY",
      "secrets/db",
      "secrets/db_password",
      "secrets/pin",
      "secrets/token",
    ]);
  });

  test("is stronger than files and weaker than variables", () => {
    const options = {
      files: [source("yaml", "{token: file, pin: 1}")],
      secretsDir: mount({ token: "mounted", pin: "2" }),
    };
    expect(loaded(fields, { ...options, env: {}, envFiles: [file(".env", "PIN=3")] })).toMatchObject({
      token: "mounted",
      pin: 3,
    });
  });

  test("warns if it is absent, and is refused if it is a file", () => {
    expect(warningsOf((onWarning) => load(classOf({}), { secretsDir: "gone", onWarning }))).toEqual([
      "gone: secretsDir does not exist, so it gives no values",
    ]);
    expect(reportFor({}, { secretsDir: file("a", "") })).toMatch("must be a directory");
  });

  test.each<[any, string]>([
    [v.Int(), "hunter2"],
    [v.Str().and(v.MaxLength(1)), "hunter2"],
    [v.Satisfies((value: any) => JSON.parse(value)), "hunter2"],
    [v.List(v.Int()), "1,hunter2"],
    [v.Dict(v.Int()), '{"hunter2": "x"}'],
    [v.Dict(v.Positive()), '{"hunter2": 0}'],
    [v.Nested(classOf({})), '{"hunter2": 1}'],
    [v.Int().or(v.Bool()), "hunter2"],
  ])("keeps a file's content out of the report for %s", (a, content) => {
    const error = refusal(() => loaded({ a }, { secretsDir: mount({ a: content }) }));
    expect([error.issues[0]!.source, inspect(error, { depth: null }).includes("hunter2")]).toEqual([
      at("secrets/a"),
      false,
    ]);
  });

  test("and out of explain, and of a rule's message", () => {
    const options = {
      secretsDir: mount({ a: "hunter2", b: '{"hunter2": 1}' }),
      files: [source("yaml", "c: x${a}")],
      interpolation: true,
    };
    const X = classOf({ a: v.Str(), b: v.Dict(), c: v.Str() });
    expect(explain(load(X, options))).not.toContain("hunter2");
    const Ruled: any = classOf({ a: v.Str(), b: v.Dict(), c: v.Str() });
    v.rule(Ruled, ["c", "a"] as never, ({ a }: any) => `must not have ${a}`);
    expect(refusal(() => load(Ruled, options)).message).not.toContain("hunter2");
  });
});

describe("NAME_FILE", () => {
  test("stays ignored for a field that is no secret where unknown variables are, with a warning", () => {
    const options = { envPrefix: "A", env: { A_LOG_FILE: file("app.log", "lines") }, unknownKeys: "ignore" as const };
    const type = classOf({ log: v.Str().default("info") });
    const lines = warningsOf((onWarning) => expect(load(type, { ...options, onWarning }).log).toBe("info"));
    expect(lines).toEqual([expect.stringContaining("X.log is not read from A_LOG_FILE")]);
    expect(loaded({ log: text.secret() }, options).log).toBe("lines");
  });

  const fields = { token: text.secret(), log: text, certFile: text, cert: text, url: text.env("DATABASE_URL") };
  const under = (env: object) => ({ envPrefix: "A_", env });

  test("names the file that holds a value, unless it is a field's own name", () => {
    const path = file("value", "v\n");
    expect(
      loaded(fields, under({ A_LOG_FILE: path, A_CERT_FILE: path, DATABASE_URL_FILE: path, A_TOKEN_FILE: "" })),
    ).toEqual({ log: "v", certFile: path, url: "v" });
    expect(loaded(fields, { env: {}, envFiles: [file("conf/.env", "TOKEN_FILE=../value")] })).toEqual({ token: "v" });
  });

  test("without a prefix, is read only for a secret or beside secretsDir", () => {
    const env = { TOKEN_FILE: file("value", "v"), LOG_FILE: at("value") };
    expect(loaded(fields, { env })).toEqual({ token: "v" });
    expect(loaded(fields, { env, secretsDir: at() })).toEqual({ token: "v", log: "v" });
  });

  test("is refused if the file is missing, or the name is set too", () => {
    expect(reportFor(fields, under({ A_TOKEN_FILE: "/gone/token" }))).toBe(
      "A_TOKEN_FILE: the file does not exist (/gone/token)",
    );
    expect(reportFor(fields, under({ A_TOKEN_FILE: "hunter2" }))).toBe("A_TOKEN_FILE: the file does not exist");
    expect(reportFor(fields, under({ A_TOKEN_FILE: file("value", "v"), A_TOKEN: "w" }))).toBe(
      "A_TOKEN_FILE: both A_TOKEN and A_TOKEN_FILE are set; keep one",
    );
  });
});

describe("in a tagged union", () => {
  const First = classOf({ kind: v.In(["first"]), key: text.secret().env("FIRST_KEY"), n: int.env("N").flag("-n") });
  const Second = classOf({ kind: v.In(["second"]), key: text.env("SECOND_KEY"), n: int });
  const Third = classOf({ kind: v.In(["third"]) });
  const X = classOf({ provider: v.Tagged("kind", [First, Second, Third]) });
  const read = (yaml: string, options: object): any =>
    v.toObject(load(X, { files: [{ text: `provider: ${yaml}`, format: "yaml" }], ...options })).provider;

  test("a field's own variable reaches that class alone", () => {
    const env = { FIRST_KEY: "1", SECOND_KEY: "2", N: "3" };
    expect(["first", "second", "third"].map((kind) => read(`{kind: ${kind}}`, { env }))).toEqual([
      { kind: "first", key: "1", n: 3 },
      { kind: "second", key: "2" },
      { kind: "third" },
    ]);
    expect(read("{kind: second, key: own}", { env: { FIRST_KEY: "1" } }).key).toBe("own");
  });

  test("a field's own flag is refused for another class", () => {
    expect(read("{kind: first}", { argv: ["-n", "1"] }).n).toBe(1);
    expect(refusal(() => read("{kind: second}", { argv: ["-n", "1"] })).issues[0]!.code).toBe("unknown_key");
  });

  test("a secret does not pass to a class in which it is none", () => {
    expect(read("{kind: first, key: hunter2, n: 1}", { argv: ["--provider.kind=second"] })).toEqual({
      kind: "second",
      n: 1,
    });
  });
});

test("a default that is computed from a mounted secret is not shown", () => {
  file("mounted/token", "hunter22");
  const read = (url: any) =>
    load(classOf({ token: v.Str(), url: url.defaultFrom(({ token }) => `/${token}`) }), { secretsDir: at("mounted") });
  expect(explain(read(v.Str()))).toMatch(/^url +\[secret\]/m);
  expect(refusal(() => read(v.Url())).message).toBe(
    "X.url must be an absolute URL, got a value that may hold a secret",
  );
});
