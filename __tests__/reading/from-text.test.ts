// Descriptors that read text in their own way, or hold others in their own way, in `load`, `help` and `explain`.
import * as v from "validated-descriptors";
import { explain, help, load } from "validated-descriptors/config";
import { loaded, reportFor, source } from "../config/support";
import { classOf, refusal } from "../support";

enum Level {
  Debug = 10,
  Info = 20,
}
class Adam extends v.Validated<typeof Adam> {
  static kind = v.In(["adam"]).default("adam");
  static beta = v.Float().default(0.9);
}
class Sgd extends v.Validated<typeof Sgd> {
  static kind = v
    .Str()
    .and(v.In(["sgd"]))
    .default("sgd");
  static momentum = v.Float().default(0);
}
const opt = v.Tagged("kind", [Adam, Sgd]);

const WAYS = {
  yaml: (text: string) => ({ files: [source("yaml", `a: ${text}`)] }),
  ini: (text: string) => ({ files: [source("ini", `a = ${text}`)] }),
  variable: (A: string) => ({ env: { A } }),
  flag: (text: string) => ({ argv: ["--a", text] }),
};

test.each<[any, string, unknown, string]>([
  [v.Enum(Level), "info", 20, "--a <choice>\n      one of 10, 20"],
  [v.Enum(Level), "10", 10, "<choice>"],
  [v.Duration("seconds"), "1h30m", 5400, "--a <duration>\n      a duration in seconds"],
  [v.Positive().and(v.Duration("milliseconds")), "0:00:05", 5000, "<duration>"],
  [v.Duration("seconds").or(v.In(["never"])), "never", "never", "<value>"],
  [v.ByteSize(), "1.5 KiB", 1536, "--a <byte-size>"],
  [v.List(v.ByteSize()), "1kB, 2", [1000, 2], "each a whole number of bytes"],
  [v.Email(), "a@example.com", "a@example.com", "email"],
  [v.Uuid(), "123e4567-e89b-42d3-a456-426614174000", "123e4567-e89b-42d3-a456-426614174000", "UUID"],
  [v.IpAddress(), "10.0.0.1", "10.0.0.1", "IP address"],
  [v.Url(), "mongodb://a:1,b:2/db", "mongodb://a:1,b:2/db", "URL"],
  [v.Dict(v.In(["x"]), v.Int()), '{"x": 1}', { x: 1 }, 'each key one of "x"; each an integer'],
  [opt, '{"kind": "sgd", "momentum": 1}', { kind: "sgd", momentum: 1 }, "--a.momentum <number>\n      for Sgd"],
])("%s reads %j", (a, text, expected, inHelp) => {
  for (const way of Object.values(WAYS)) expect(loaded({ a }, way(text)).a).toEqual(expected);
  expect(help(classOf({ a }))).toContain(inHelp);
  expect(explain(load(classOf({ a }), WAYS.flag(text)))).toMatch(/^a\S* +\S.* --a$/m);
});

test.each<[any, string, string]>([
  [v.Duration("seconds"), "soon", "must be a duration like 90s"],
  [v.ByteSize(), "512M", "must say which size it means"],
  [v.Enum(Level), "warn", "must be one of 10, 20"],
  [v.Dict(v.In(["x"]), v.Int()), '{"y": 1}', 'one of "x"'],
])("%s refuses %j", (a, text, rule) => {
  for (const way of Object.values(WAYS)) expect(reportFor({ a }, way(text))).toMatch(rule);
});

test("a definition's fromText takes the place of its kind's way, and may refuse in three ways", () => {
  const fromText = (text: string) => {
    if (text === "throw") throw new Error(text);
    if (text === "say") return v.unreadable("must be said in percent");
    return text.endsWith("%") ? Number(text.slice(0, -1)) / 100 : undefined;
  };
  const a = new v.Descriptor({
    rule: "must be a share",
    test: (value) => typeof value === "number" && value <= 1,
    fromText,
  });
  expect([
    loaded({ a }, WAYS.ini("50%")).a,
    loaded({ a }, WAYS.yaml("0.5")).a,
    v.decode(classOf({ a }), { a: "50%" }).a,
  ]).toEqual([0.5, 0.5, 0.5]);
  const rules = ["throw", "0.5", "200%", "say"].map(
    (text) => refusal(() => loaded({ a }, WAYS.ini(text))).issues[0]!.rule,
  );
  expect(rules).toEqual(["must be a share", "must be a share", "must be a share", "must be said in percent"]);
});

describe("Tagged", () => {
  const rulesOf = (text: string) =>
    refusal(() => loaded({ a: opt }, WAYS.yaml(text))).issues.map(({ source, message }) => `${source} ${message}`);

  test("has the issues of the class that the tag names, or lists the choices", () => {
    expect(rulesOf("{KIND: sgd, momentum: x, beta: 1}")).toEqual([
      'a:1:26 X.a.momentum must be a number, got "x"',
      "a:1:29 X.a.beta is not a field",
    ]);
    expect(rulesOf("{KIND: sdg, momentum: 1}")).toEqual(['a:1:11 X.a.kind must be one of "adam", "sgd", got "sdg"']);
    expect(rulesOf("{beta: 1}")).toEqual([
      expect.stringContaining('X.a.kind is required, and must be one of "adam", "sgd"'),
    ]);
  });

  test("keeps a default's class until a source names another", () => {
    const a = opt.default(new Sgd({ momentum: 7 }));
    expect(load(classOf({ a }), { env: { A_MOMENTUM: "1" } }).a).toStrictEqual(new Sgd({ momentum: 1 }));
    expect(load(classOf({ a }), { argv: ["--a.kind=adam"] }).a).toStrictEqual(new Adam());
    expect(reportFor({ a }, { argv: ["--a.beta=1"] })).toMatch("--a.beta: X has no such flag");
  });

  test("does not show a tag that took in a secret", () => {
    const Login = classOf({ kind: v.In(["login"]), password: v.Str().secret() });
    const options = { files: [source("yaml", "pin: hunter2\na: {kind: '${pin}'}")], interpolation: true };
    expect(reportFor({ pin: v.Str().secret(), a: v.Tagged("kind", [Login]) }, options)).not.toContain("hunter2");
  });

  test("may be one alternative among others", () => {
    const a = v.List(opt.or(v.In(["none"])));
    expect(loaded({ a }, WAYS.yaml("[none, {kind: sgd}]")).a).toEqual(["none", { kind: "sgd", momentum: 0 }]);
  });
});

test("a Secret is read by its inner descriptor, and shown nowhere", () => {
  const X = classOf({ a: v.Secret(v.Int()), b: v.Secret(v.Str()).default("hunter2"), c: v.Any().optional() });
  const config: any = load(X, { files: [source("yaml", "a: 1_234\nc: x${a}${b}")], interpolation: true });
  expect([config.a.reveal(), config.c]).toEqual([1234, "x1234hunter2"]);
  expect(help(X)).toContain("--a <integer>\n      an integer; secret; required");
  expect(explain(config) + help(X) + refusal(() => load(X, WAYS.ini("hunter2"))).message).not.toMatch(/hunter2|234/);
});

test("a class behind Schema counts as holding its secret", () => {
  const a = v.Schema(v.toSchema(classOf({ password: v.Str().and(v.MinLength(12)).secret() })));
  expect(reportFor({ a }, WAYS.yaml("{password: hunter2}"))).not.toContain("hunter2");
  expect(reportFor({ a }, WAYS.yaml("\n  password: hunter2"))).not.toContain("hunter2");
  expect(reportFor({ a }, WAYS.yaml("{password: abc,hunter2}"))).not.toContain("hunter2");
  expect(explain(load(classOf({ a }), WAYS.yaml("{password: hunter2hunter2}")))).not.toContain("hunter2");
});

test("a default that is derived from other fields is replaced whole", () => {
  const derive = jest.fn(({ n }) => ({ size: n * 2 }));
  const X = classOf({ n: v.Int(), a: (v.Dict(v.Int()) as any).defaultFrom(derive) });
  expect(help(X)).toContain("default: computed");
  expect(load(X, { argv: ["--n=1", "--a.other=1"] }).a).toEqual({ other: 1 });
  expect(derive).not.toHaveBeenCalled();
  expect(explain(load(X, { argv: ["--n=2"] }))).toMatch(/^a.size +4 +default$/m);
});

test("the words of a fromText are withheld where they may quote a secret", () => {
  const picky = new v.Descriptor({ test: () => true, fromText: (text) => v.unreadable(`cannot parse ${text}`) });
  const files = [source("yaml", "key: hunter2\na: ${key}\nb: x${key}", { interpolation: true })];
  const reports = [
    reportFor({ a: v.Secret(picky) }, { env: { A: "hunter2" } }),
    reportFor({ key: v.Str().secret(), a: picky, b: picky }, { files }),
    refusal(() => v.decode(classOf({ a: picky.secret() }), { a: "hunter2" })).message,
  ];
  for (const report of reports) expect(report).toContain("X.a cannot be read from this text");
  expect(reports.join()).not.toContain("hunter2");
  expect(reportFor({ a: picky }, { env: { A: "open" } })).toContain("X.a cannot parse open");
});
