// Descriptors for data that comes from outside.
import * as v from "validated-descriptors";
import { load } from "validated-descriptors/config";
import { z } from "zod";
import { classOf, expectMisuse, messageOf, refusal } from "../support";

enum Level {
  Low,
  VeryHigh = 10,
  Named = "Low!",
}

test.each<[any, unknown[], unknown[], string]>([
  [
    v.Email(),
    ["a@example.com", "first.last+tag@mail.example.co.uk", "o'neil@xn--bcher-kva.example", "a!b@example.com"],
    [
      "a@localhost",
      "a..b@example.com",
      ".a@example.com",
      "a@b@example.com",
      "a@-x.com",
      "a@x.c",
      "a@1.2.3.4",
      "é@example.com",
      "A <a@example.com>",
      "a@example.com\n",
      `${"a".repeat(65)}@example.com`,
      `a@${"a.".repeat(1e6)}`,
      1,
    ],
    "must be an email address",
  ],
  [
    v.Uuid(),
    [
      "123e4567-e89b-42d3-a456-426614174000",
      "00000000-0000-0000-0000-000000000000",
      "123E4567-E89B-12D3-A456-426614174000",
    ],
    [
      "123e4567e89b42d3a456426614174000",
      "{123e4567-e89b-42d3-a456-426614174000}",
      "g23e4567-e89b-42d3-a456-426614174000",
    ],
    "must be a UUID",
  ],
  [
    v.IpAddress(),
    [
      "0.0.0.0",
      "255.255.255.255",
      "::",
      "::1",
      "2001:db8::8a2e:370:7334",
      "1:2:3:4:5:6:7:8",
      "::ffff:192.0.2.1",
      "1:2:3:4:5:6:7::",
    ],
    [
      "256.1.1.1",
      "1.2.3",
      "1.2.3.4.",
      "01.2.3.4",
      "1111",
      "1.2.3.4/8",
      "1::2::3",
      ":::",
      ":1",
      "1:2:3:4:5:6:7",
      "1:2:3:4::5:6:7:8",
      "fe80::1%eth0",
      "[::1]",
      "12345::",
      "",
    ],
    "must be an IP address",
  ],
  [v.IpAddress({ version: 4 }), ["192.0.2.1"], ["::1"], "must be an IPv4 address"],
  [v.IpAddress({ version: 6 }), ["::1"], ["192.0.2.1"], "must be an IPv6 address"],
  [
    v.Url(),
    [
      "mongodb://a:27017,b:27017/db?replicaSet=r",
      "postgresql://u:p@[::1]:1,b/db",
      "postgresql://u@/db?host=/run/pg",
      "postgresql://:5433/db",
      "geo:37,122",
    ],
    [
      "kafka1:9092,kafka2:9092",
      "http://a:1,b:2",
      "mongodb://a:1,/db",
      "mongodb://a:x,b:2",
      "postgresql://u@",
      "http://u@/",
    ],
    "must be an absolute URL",
  ],
  [
    v.Url({ schemes: ["https", "postgresql+asyncpg"] }),
    ["https://a.example", "HTTPS://a.example", "postgresql+asyncpg://a:1,b:2/db"],
    ["http://a.example", "javascript:alert(1)", "postgresql://h/db", "https://"],
    "must be an absolute URL with the scheme https or postgresql+asyncpg",
  ],
  [v.Enum(Level), [0, 10, "Low!"], ["Low", "0", 1], 'must be one of 0, 10, "Low!"'],
  [v.Enum({ A: "a", B: "a" } as const), ["a"], ["A"], 'must be one of "a"'],
  [v.Duration("seconds"), [0, 1.5, -1], ["90s", NaN, Infinity], "must be a duration in seconds"],
  [v.ByteSize(), [0, 2 ** 40], [-1, 1.5, "1kB"], "must be a whole number of bytes"],
])("%s", (descriptor, good, bad, rule) => {
  const check = v.checker(classOf({ a: descriptor }));
  expect([...good, ...bad].filter((a) => check({ a }))).toEqual(good);
  expect(refusal(() => descriptor.parse(bad[0])).issues[0]!.rule).toBe(rule);
});

test.each<[any, any, string[]]>([
  [
    v.Email(),
    z.email(),
    ["a@example.com", "a.b+c@x.example.org", "a_b@x-y.io", "a@b", "a b@x.com", "a@x..com", "a.@x.com", "@x.com"],
  ],
  [v.Uuid(), z.uuid(), ["123e4567-e89b-42d3-a456-426614174000", "123e4567", "123e4567e89b42d3a456426614174000"]],
  [
    v.IpAddress(),
    z.ipv4().or(z.ipv6()),
    ["10.0.0.1", "10.0.0.256", "::1", "2001:db8::1", "2001:db8:::1", "localhost", "010.0.0.1"],
  ],
])("%s agrees with zod on ordinary values", (ours, theirs, values) => {
  expect(values.filter((value) => ours.is(value))).toEqual(values.filter((value) => theirs.safeParse(value).success));
});

describe("text", () => {
  /** The value that the text gives, or its issue. */
  function read(a: any, text: string): any {
    try {
      return load<any>(classOf({ a }), { argv: [`--a=${text}`] }).a;
    } catch (error) {
      return (error as v.ValidationError).issues[0];
    }
  }

  test.each(
    Object.entries({
      "90": 90,
      "1.5": 1.5,
      "90s": 90,
      "1h30m": 5400,
      "2 days, 4 hours": 187_200,
      "1.1s": 1.1,
      "250ms": 0.25,
      "-5m": -300,
      "1w": 604_800,
      PT5M: 300,
      "P1DT1H0.5S": 90_000.5,
      "0:05:00": 300,
      "100:00:00.25": 360_000.25,
      "1 day, 2:00:00": 93_600,
      "-1 day, 23:00:00": -3600,
      "-0:00:01": -1,
    }),
  )("%s is a duration", (text, seconds) => {
    expect([read(v.Duration("seconds"), text), read(v.Duration("milliseconds"), text)]).toEqual([
      seconds,
      /^[\d.]+$/.test(text) ? seconds : Math.round(seconds * 1000),
    ]);
  });

  test.each([
    "",
    "5:00",
    "0:60:00",
    "1M",
    "P1M",
    "P1Y",
    "P",
    "PT",
    "1h30",
    "h",
    "1,5s",
    "010",
    "1s junk",
    "1s".repeat(1e5),
  ])("%# is no duration", (text) => expect(read(v.Duration("seconds"), text).rule).toMatch("like 90s"));

  test.each(
    Object.entries({
      "512": 512,
      "1e3": 1000,
      "512MB": 512e6,
      "1.5 GiB": 1.5 * 2 ** 30,
      "512Mi": 2 ** 29,
      "4.1kb": 4100,
      "1.1KiB": 1126,
      "10 bytes": 10,
      "1_000 B": 1000,
    }),
  )("%s is a size", (text, bytes) => expect(read(v.ByteSize(), text)).toBe(bytes));

  test.each([
    ["512M", "MB counts by 1000 and MiB by 1024"],
    ["1,5GB", "like 512MB"],
    ["-1MB", "like 512MB"],
    ["GB", "like 512MB"],
  ])("%s is no size", (text, rule) => expect(read(v.ByteSize(), text).rule).toMatch(rule));

  test("an enum reads values first, then names", () => {
    const swapped = v.Enum({ a: "b", b: "a" });
    expect([
      ...["10", "Low", "very_high", "Low!"].map((text) => read(v.Enum(Level), text)),
      read(swapped, "a"),
    ]).toEqual([10, 0, 10, "Low!", "a"]);
  });
});

describe("Dict(key, value)", () => {
  test("checks the keys too", () => {
    expect(messageOf(() => v.Dict(v.RegexMatch(/^[a-z]+$/), v.Int()).parse({ ok: "x", Bad: 1 }))).toBe(
      'Bad is a key that must match /^[a-z]+$/\nok must be an integer, got "x"',
    );
    expect(messageOf(() => v.Dict(v.Uuid(), v.Int()).secret().parse({ hunter2: 1 }))).not.toContain("hunter2");
  });

  test("stores converted keys, and loses none", () => {
    const headers = v.Dict(v.Str().and(v.Apply((key) => key.toLowerCase())), v.Int());
    expect(headers.parse({ A: 1 })).toEqual({ a: 1 });
    expect(refusal(() => headers.parse({ A: 1, a: 2 })).issues).toMatchObject([{ path: ["a"], code: "duplicate" }]);
  });
});

describe("Tagged", () => {
  class Adam extends v.Validated<typeof Adam> {
    static kind = v.In(["adam", "adamw"]).default("adam");
    static beta = v.Float().default(0.9);
  }
  class Sgd extends v.Validated<typeof Sgd> {
    static kind = v.In(["sgd"]).default("sgd");
    static momentum = v.Float().default(0);
  }
  const X = classOf({ opt: v.Tagged("kind", [Adam, Sgd]) });

  test("picks the class by the tag, and keeps an instance", () => {
    const sgd = new Sgd();
    expect([new X({ opt: { kind: "adamw" } }).opt instanceof Adam, new X({ opt: sgd }).opt === sgd]).toEqual([
      true,
      true,
    ]);
  });

  test.each([
    [{ kind: "adam", beta: "x", momentum: 1 }, 'X.opt.beta must be a number, got "x"\nX.opt.momentum is not a field'],
    [{ kind: "rms" }, 'X.opt.kind must be one of "adam", "adamw", "sgd", got "rms"'],
    [{}, 'X.opt.kind is required, and must be one of "adam", "adamw", "sgd"'],
    ["sgd", 'X.opt must be an object for Adam or Sgd, got "sgd"'],
  ])("refuses %j", (opt, message) => {
    expect([messageOf(() => new X({ opt })), v.is(X, { opt })]).toEqual([message, false]);
  });

  test("can be recursive, and one alternative of an or", () => {
    const Wrap: any = classOf({ kind: v.In(["wrap"]), inner: v.Tagged("kind", [() => Wrap, Sgd]).or(v.Int()) });
    expect(new Wrap({ kind: "wrap", inner: { kind: "wrap", inner: { kind: "sgd" } } }).inner.inner).toBeInstanceOf(Sgd);
    refusal(() => new Wrap({ kind: "wrap", inner: {} }));
  });

  test("without it, an or of classes names each", () => {
    expect(messageOf(() => v.Nested(Adam).or(v.Nested(Sgd)).parse({ kind: "adam", beta: "x" }))).toBe(
      'Value must be a valid Adam (beta must be a number, got "x") or a valid Sgd (kind must be one of "sgd", got "adam"), got {kind, beta}',
    );
  });

  test.each<[() => unknown, string]>([
    [() => v.Tagged("beta", [Adam]), "Adam.beta to be a field with In"],
    [
      () => v.Tagged("kind", [Sgd, class Other extends Sgd {}]),
      'cannot tell Sgd from Other: kind may be "sgd" in both',
    ],
    [() => v.Tagged("kind", []), "an array of classes"],
  ])("misuse %# is a TypeError", expectMisuse);
});

test.each<[any, unknown, unknown]>([
  [v.InRange(1, 16), 0, { minimum: 1, maximum: 16 }],
  [v.GreaterThan(2n), 0, { exclusiveMinimum: "2" }],
  [v.LessThan(new Date(0)), 0, { exclusiveMaximum: "1970-01-01T00:00:00.000Z" }],
  [v.MinLength(2), "", { minimum: 2 }],
  [v.RegexMatch("^a"), "", { pattern: "^a" }],
  [v.In(["a", 1]), 0, { options: ["a", 1] }],
  [v.Int().message("own words"), "", { expected: "integer" }],
  [v.List(v.Int()), 0, { expected: "list" }],
  [v.Url({ schemes: ["https"] }), "", { format: "url", schemes: ["https"] }],
  [v.In(["hunter2"]).secret(), 0, undefined],
  [v.Secret(v.In(["hunter2"])), 0, undefined],
])("the issue of %s has its arguments as data", (descriptor, value, params) => {
  expect(JSON.parse(JSON.stringify(refusal(() => descriptor.parse(value)).issues))[0].params).toEqual(params);
  expect(descriptor["~standard"].validate(value).issues[0].params).toEqual(params);
});

test.each<[() => unknown, string]>([
  [() => v.Url({ scheme: "https" } as any), "the option schemes"],
  [() => v.Url({ schemes: ["https://"] }), 'schemes like ["https"]'],
  [() => v.IpAddress({ version: 5 } as any), "version: 4"],
  [() => v.Duration("minutes" as any), '"seconds" or "milliseconds"'],
  [() => v.Enum(["a"]), "for an array, use In"],
  [() => v.Dict(v.Str().secret(), v.Int()), "make the whole Dict a secret"],
  [() => v.Dict(v.ForceNumeric(), v.Int()).parse({ 1: 1 }), "must store strings"],
  [() => v.Int().flag("v"), 'flags like "-v"'],
  [() => v.Int().alias(), ".alias() takes names"],
])("misuse %# is a TypeError", expectMisuse);
