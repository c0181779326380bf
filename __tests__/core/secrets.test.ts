import { format, inspect } from "node:util";
import * as v from "validated-descriptors";
import { z } from "zod";
import { classOf, messageOf, refusal } from "../support";

const SECRET = "hunter2-tulip";
const everything = (value: unknown) =>
  inspect(value, { depth: null, showHidden: true }) + JSON.stringify(value) + format("%o", value);
const quoteIt = (value: any) => {
  throw new Error(`cannot use ${value.password ?? value}`);
};
const Login = classOf({ user: v.Str(), password: v.Str().secret() });
const login = { user: "u", password: SECRET };

class Checked extends v.Validated {
  static inner = v.Nested(Login);
  static throws = v.Bool();
  declare inner: typeof login;
  declare throws: boolean;
  invariant() {
    return this.throws ? quoteIt(this.inner) : `${this.inner.user} has ${JSON.stringify(this.inner.password)}`;
  }
}

class Undeclared extends v.Validated {
  static url = v.InstanceOf(URL).secret().optional();
  static login = v.InstanceOf(Login);
  invariant(this: any) {
    return `${this.url} ${this.login.password}`;
  }
}

class Assigning extends v.Validated {
  static text = v.Str();
  static size = v.Int().optional();
  constructor(values: any) {
    super(values);
    Object.assign(this, { size: values.text });
  }
}

test.each<[string, any, unknown]>([
  ["its own refusal", v.Int().secret(), SECRET],
  ["an item", v.List(v.Int().secret()), [SECRET]],
  ["a list with a secret item, of the wrong length", v.List(v.Str().secret()).and(v.MinLength(2)), [SECRET]],
  ["a key of a secret Dict", v.Dict(v.Int()).secret(), { [SECRET]: "x" }],
  ["a secret Dict that is too short", v.Dict().and(v.MinLength(2)).secret(), { [SECRET]: 1 }],
  ["another alternative", v.Int().or(v.Bool().secret()), SECRET],
  ["a field of a secret class", v.Nested(classOf({ n: v.Int() })).secret(), { n: SECRET }],
  ["a class under or", v.Nested(classOf({ password: v.Int() })).or(v.Nested(Login)), { password: SECRET }],
  ["a sibling's refusal", v.Nested(Login), { ...login, user: 1 }],
  ["text in place of its class", v.Nested(Login), `user:${SECRET}`],
  ["a list in place of its class", v.Nested(Login), [SECRET]],
  ["data given to another field", v.Int(), login],
  ["an instance given to another field", v.Int(), new Login(login)],
  ["a misspelt key", v.Nested(Login), { user: "u", pasword: SECRET }],
  ["the error of a conversion", v.Apply(quoteIt).secret(), SECRET],
  ["the error of a predicate on its holder", v.Nested(Login).and(v.Satisfies(quoteIt)), login],
  ["the options of In", v.In([SECRET]).secret(), "other"],
  ["the source of a predicate", v.Satisfies((text) => text === "hunter2-tulip").secret(), "other"],
  ["a custom message", v.Int().secret().message("no"), SECRET],
  ["the file system's error", v.MadePath().secret(), `${__filename}/${SECRET}`],
  [
    "another library's message",
    v.Schema(z.string().refine(() => false, { error: ({ input }) => String(input) })).secret(),
    SECRET,
  ],
  [
    "a rule of one's own",
    new v.Descriptor({ test: () => false, rule: (value) => `${value as string} is no key` }).secret(),
    SECRET,
  ],
  ["Schema of a descriptor", v.Schema(v.Int().secret()), SECRET],
  [
    "an invariant that quotes an object",
    v.Nested(Undeclared),
    { url: new URL(`db://u:${SECRET}@h`), login: new Login({ user: "", password: "other" }) },
  ],
  ["an invariant that quotes another class's secret", v.Nested(Undeclared), { login: new Login(login) }],
  ["a constructor's own assignment", v.Nested(Assigning).secret(), { text: SECRET }],
  ["an invariant's message", v.Nested(Checked), { inner: login, throws: false }],
  ["an invariant's error", v.Nested(Checked), { inner: login, throws: true }],
])("no secret shows through %s", (_, descriptor, value) => {
  const X = classOf({ a: descriptor });
  for (const action of [() => new X({ a: value }), () => (new X().a = value), () => descriptor.parse(value)]) {
    expect(everything(refusal(action))).not.toContain("hunter2");
  }
  expect(everything([v.safeParse(X, { a: value }), descriptor["~standard"].validate(value)])).not.toContain("hunter2");
});

test("what is no secret is still shown", () => {
  expect(messageOf(() => new Login({ ...login, user: 1 }))).toBe("X.user must be a string, got 1");
  expect(messageOf(() => new Checked({ inner: login, throws: false }))).toBe("Checked: u has [secret]");
  expect(messageOf(() => new Checked({ inner: { user: "u", password: "e" }, throws: false }))).toBe(
    "Checked: u has [secret]",
  );
  expect(messageOf(() => v.parse(Login, null))).toBe("X must be an object, got null");
});

test("printing masks a secret at any depth, while reading gives it", () => {
  const X = classOf({ logins: v.Dict(v.List(v.Nested(Login))), any: v.Any(), keys: v.List(v.Str().secret()) });
  const x = new X({ logins: { a: [login] }, any: new Set([new Login(login)]), keys: [SECRET] });
  expect(everything(x)).not.toContain("hunter2");
  expect(JSON.stringify(x.logins.a[0])).toBe('{"user":"u","password":"[secret]"}');
  expect([x.keys[0], (v.toObject(x) as any).logins.a[0].password]).toEqual([SECRET, SECRET]);
});

test("a secret default shows in no descriptor, class or schema", () => {
  const X = classOf({
    a: v
      .Str()
      .default(SECRET)
      .and(v.In([SECRET]).secret()),
    b: v.Nested(Login).default(login),
    c: v
      .Str()
      .secret()
      .factory(() => "hunter2-tulip"),
  });
  expect(everything([v.fields(X), X, v.toJSONSchema(X), String(X.a), String(X.b)])).not.toContain("hunter2");
  expect(
    () =>
      new (classOf({
        a: v
          .Int()
          .secret()
          .default(SECRET as any),
      }))(),
  ).toThrow("got [secret]");
});
