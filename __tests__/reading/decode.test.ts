import { sValidator } from "@hono/standard-validator";
import { Hono } from "hono";
import * as v from "validated-descriptors";
import { classOf, expectMisuse, messageOf, refusal } from "../support";

const decoded = (fields: object, data: unknown, options?: object): any =>
  v.toObject(v.decode(classOf(fields), data, options));
const problem = (fields: object, data: unknown) => messageOf(() => decoded(fields, data));
const one = (a, value: unknown) => decoded({ a }, { a: value }).a;
const query = (text: string) => new URLSearchParams(text);

test.each<[any, unknown, unknown]>([
  [v.DateTime(), "2024-01-31T09:30:00Z", new Date("2024-01-31T09:30Z")],
  [v.Int(), "1_000", 1000],
  [v.Bool(), "on", true],
  [v.BigInteger(), "12345678901234567890", 12345678901234567890n],
  [v.BigInteger(), 5, 5n],
  [v.BigInteger().or(v.Int()), 5, 5],
  [v.Duration("seconds"), "1h30m", 5400],
  [v.List(v.Int()), "1,2", [1, 2]],
  [v.List(v.Int()), ["1", 2], [1, 2]],
  [v.Set(), [1, "1"], new Set([1, "1"])],
  [v.Dict(v.Float()), '{"x": 1}', { x: 1 }],
  [v.Int().or(v.Str()), "5", "5"],
  [v.Str().nullable(), "None", "None"],
  [v.Path(), "~/x", "~/x"],
  [v.Int().optional(), null, undefined],
  [v.Any().optional(), null, null],
  [v.Int().default(1), "", 1],
  [v.Int().nullable(), "", null],
  [v.Url().optional(), "", undefined],
  [v.Str().default("d"), "", ""],
])("%s reads %j", (descriptor, given, expected) => expect(one(descriptor, given)).toEqual(expected));

test("what is no text is checked as parse checks it", () => {
  for (const [a, value] of [
    [v.Str(), 5],
    [v.Bool(), 1],
    [v.Int(), null],
    [v.List(), 5],
    [v.BigInteger(), 2 ** 60],
  ])
    expect(problem({ a }, { a: value })).toBe(messageOf(() => v.parse(classOf({ a }), { a: value })));
  for (const data of [undefined, null, 0, "{}", []])
    expect(problem({}, data)).toBe(messageOf(() => v.parse(classOf({}), data)));
  const Inner = classOf({ n: v.Int() });
  const data = { inner: new Inner({ n: 1 }), any: { list: ["1"] }, day: new Date(0) };
  const made = v.decode(classOf({ inner: v.Nested(Inner), any: v.Any(), day: v.DateTime() }), data);
  for (const key of Object.keys(data)) expect(made[key]).toBe(data[key]);
});

test("a default is replaced rather than merged, and a required class must be given", () => {
  expect(one(v.Dict(v.Int()).default({ x: 1 }), { y: "2" })).toEqual({ y: 2 });
  expect(problem({ a: v.Nested(classOf({ n: v.Int().default(1) })) }, {})).toBe("X.a is required");
});

test("keys answer to their spellings and aliases, and a Dict's stay as they are", () => {
  const fields = { poolSize: v.Int().alias("pool"), db: v.Nested(classOf({ hostName: v.Str() })), by: v.Dict(v.Int()) };
  const expected = { poolSize: 1, db: { hostName: "h" }, by: { my_Key: 2 } };
  for (const data of [
    { pool_size: 1, DB: { "host-name": "h" }, by: { my_Key: 2 } },
    { poolSize: 1, pool: 9, "db.host_name": "h", "by.my_Key": "2" },
    query("pool=1&db[host_name]=h&by[my_Key]=2"),
  ])
    expect(decoded(fields, data)).toEqual(expected);
  expect(problem({ aB: v.Int() }, { aB: 1, a_b: 2 })).toBe("X.aB is given twice");
});

test("one error has every issue, and no secret", () => {
  const fields = { count: v.Int(), size: v.InRange(1, 2), pin: v.Int().secret(), title: v.Str() };
  const { issues } = refusal(() => decoded(fields, { count: "x", size: "3", pin: "hunter2", titel: "a" }));
  expect(issues.map(({ message }) => message)).toEqual([
    "X.titel is not a field; did you mean title?",
    'X.count must be an integer, got "x"',
    "X.pin must be an integer, got [secret]",
    "X.size must be between 1 and 2, got 3",
    "X.title is required",
  ]);
  expect(issues[1]!.params).toEqual(refusal(() => v.Int().parse("x")).issues[0]!.params);
  expect(decoded({}, { other: 1 }, { unknownKeys: "ignore" })).toEqual({});
  expect(problem({ pin: v.Str().secret() }, { pin: "[secret]" })).toMatch("X.pin");
});

test("a deprecated field is told to onWarning", () => {
  const onWarning = jest.fn();
  decoded({ a: v.Int().deprecated("use b") }, { a: "1" }, { onWarning });
  expect(onWarning.mock.calls).toMatchObject([[{ code: "deprecated", message: "X.a is deprecated: use b" }]]);
  expectMisuse(() => decoded({}, {}, { onWarning: true }), "onWarning takes a function");
});

describe("a query string or a form", () => {
  const fields = { tags: v.List(v.Str()).default([]), id: v.Int().or(v.Str()).optional() };

  test("makes a list of a repeated key, whose items stay whole", () => {
    const lists = ["tags=a", "tags=a,b", "tags=a,b&tags=c", "tags[]=a,b", "tags="].map(
      (text) => decoded(fields, query(text)).tags,
    );
    expect(lists).toEqual([["a"], ["a", "b"], ["a,b", "c"], ["a,b"], []]);
    expect(problem({ n: v.Int() }, query("n=1&n=2"))).toBe("X.n must be a single value, not a list");
  });

  test("has text of no type", () => expect(decoded(fields, query("id=5")).id).toBe(5));

  test("has files", () => {
    const file = new File(["text"], "a.txt");
    const form = new FormData();
    for (const key of ["one", "many"]) form.append(key, file);
    form.append("none", new File([], ""));
    const isFile = v.InstanceOf(File);
    const { one, many, none }: any = v.decode(
      classOf({ one: isFile, many: v.List(isFile), none: isFile.optional() }),
      form,
    );
    expect([one.name, many[0].name, none]).toEqual(["a.txt", "a.txt", undefined]);
  });
});

describe("limits", () => {
  const Tree: any = classOf({ kids: v.List(v.Nested(() => Tree)).default([]) });
  const codesOf = (type, data: unknown) => refusal(() => v.decode(type, data)).issues.map(({ code }) => code);
  const nested = (levels: number, wrap: (inner: object) => object) =>
    Array.from({ length: levels }).reduce(wrap as never, {});

  test("on depth, cycles and objects that repeat", () => {
    const cyclic = { kids: [] as object[] };
    cyclic.kids.push(cyclic);
    for (const data of [
      cyclic,
      nested(100_000, (inner) => ({ kids: [inner] })),
      nested(40, (inner) => ({ kids: [inner, inner] })),
    ])
      expect(codesOf(Tree, data)).toEqual(["limit"]);
    expect(
      v.decode(
        Tree,
        nested(49, (inner) => ({ kids: [inner] })),
      ),
    ).toBeInstanceOf(Tree);
  });

  test("on issues, and on what one text may list", () => {
    expect(codesOf(classOf({ a: v.List(v.Int()) }), { a: Array(5000).fill("x") })).toHaveLength(100);
    expect(codesOf(classOf({ a: v.List(v.Int()) }), { a: "1,".repeat(1e6) })).toEqual(["limit"]);
  });

  test("a union of recursive classes is read in linear time", () => {
    const probe = jest.fn(() => true);
    const either = () =>
      v
        .Nested(() => A)
        .or(v.Nested(() => B))
        .optional();
    const A: any = classOf({ child: either(), a: v.Satisfies(probe) });
    const B: any = classOf({ child: either(), b: v.Satisfies(probe) });
    v.decode(B, { b: 1, child: Array.from({ length: 40 }).reduce((child) => ({ b: 1, child }), { b: 1 }) });
    expect(probe.mock.calls.length).toBeLessThan(15 * 40);
  });

  test("no key reaches a prototype", () => {
    const body = JSON.parse('{"__proto__": {"polluted": 1}, "a": {"__proto__": {"polluted": 1}}}');
    const form = query("__proto__[polluted]=1&a[__proto__][polluted]=1&a.constructor.prototype.polluted=1");
    for (const data of [body, form]) {
      const X = classOf({ a: v.Dict(v.Dict()) });
      const made: any = v.decode(X, data, { unknownKeys: "ignore" });
      expect([Object.keys(made.a)[0], made.a.polluted, made.polluted, ({} as any).polluted]).toEqual([
        "__proto__",
        undefined,
        undefined,
        undefined,
      ]);
      expect(codesOf(X, data)).toEqual(["unknown_key"]);
    }
  });
});

describe("a Hono app", () => {
  class Signup extends v.Validated<typeof Signup> {
    static userName = v.Str().and(v.MinLength(1));
    static bornOn = v.DateTime();
    static password = v.Str().secret();
    static confirmPassword = v.Str().secret();
    static newsletter = v.Bool().default(false);
    static topics = v.List(v.In(["news", "tips"])).default([]);
    static {
      v.rule(this, ["confirmPassword", "password"], ({ confirmPassword, password }) =>
        confirmPassword === password ? undefined : "must match the password",
      );
    }
  }
  const schema = v.toSchema(Signup, { decode: true });
  const summary = (signup: Signup) => [
    signup instanceof Signup,
    signup.userName,
    signup.bornOn.getUTCFullYear(),
    signup.newsletter,
    signup.topics,
  ];
  const app = new Hono()
    .post("/json", sValidator("json", schema), (context) => context.json(summary(context.req.valid("json"))))
    .get("/query", sValidator("query", schema), (context) => context.json(summary(context.req.valid("query"))))
    .post("/form", sValidator("form", schema), (context) => context.json(summary(context.req.valid("form"))));

  const pairsOf = (data: object) =>
    Object.entries(data).flatMap(([key, value]) =>
      [value].flat().map((each) => [key, String(each)] as [string, string]),
    );
  const SENDERS: Record<string, (data: object) => Response | Promise<Response>> = {
    "a JSON body": (data) =>
      app.request("/json", {
        method: "POST",
        body: JSON.stringify(data),
        headers: { "content-type": "application/json" },
      }),
    "a query string": (data) => app.request(`/query?${new URLSearchParams(pairsOf(data)).toString()}`),
    "a form": (data) => app.request("/form", { method: "POST", body: new URLSearchParams(pairsOf(data)) }),
    "a multipart form": (data) => {
      const body = new FormData();
      for (const [key, value] of pairsOf(data)) body.append(key, value);
      return app.request("/form", { method: "POST", body });
    },
  };
  const good = {
    user_name: "007",
    born_on: "1990-05-17",
    password: "tulip",
    confirm_password: "tulip",
    newsletter: true,
  };

  test.each(Object.entries(SENDERS))("takes %s", async (_, send) => {
    for (const topics of [["news"], ["news", "tips"]])
      expect(await (await send({ ...good, topics })).json()).toEqual([true, "007", 1990, true, topics]);
    const refused = await send({ ...good, born_on: "17/05/1990", confirm_password: "daisy" });
    expect([refused.status, (await refused.json()).error]).toMatchObject([
      400,
      [
        { path: ["bornOn"], message: expect.stringContaining("must be a date") },
        { path: ["confirmPassword"], message: "must match the password" },
      ],
    ]);
  });
});

test("a descriptor's schema decodes too", () => {
  const { validate } = v.toSchema(v.List(v.Nested(classOf({ itemId: v.Int().and(v.Positive()) }))), { decode: true })[
    "~standard"
  ];
  expect(validate([{ item_id: "1" }])).toEqual({ value: [{ itemId: 1 }] });
  for (const id of ["x", "0"]) expect(validate([{ item_id: id }])).toMatchObject({ issues: [{ path: [0, "itemId"] }] });
});

test("a map under an alias yields whole to one under the field's own name", () => {
  const Db = classOf({ host: v.Str(), port: v.Int().default(1) });
  const fields = { db: v.Nested(Db).alias("database"), tags: v.Dict(v.Str()).alias("labels") };
  const data = {
    db: { host: "new" },
    database: { host: "old", port: 9 },
    labels: { a: "x", b: "y" },
    tags: { a: "z" },
  };
  expect(decoded(fields, data)).toEqual({ db: { host: "new", port: 1 }, tags: { a: "z" } });
});
