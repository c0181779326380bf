// Copies, by this library and by others, and what they share.
import { inspect } from "node:util";
import { cloneDeep } from "lodash";
import * as v from "validated-descriptors";
import { classOf, messageOf, refusal } from "../support";

const Login = classOf({ user: v.Str(), password: v.Str().secret() });
const login = () => new Login({ user: "u", password: "hunter2" });

test("another library's deep copy prints, with its secrets masked", () => {
  const copy = cloneDeep(new (classOf({ logins: v.List(v.Nested(Login)) }))({ logins: [login()] }));
  expect(JSON.stringify(copy)).toBe('{"logins":[{"user":"u","password":"[secret]"}]}');
  expect(inspect(copy)).toBe("X { logins: [ X { user: 'u', password: '[secret]' } ] }");
});

test("the mask is no value for a secret, by any way of writing", () => {
  const printed = JSON.parse(JSON.stringify(login()));
  for (const action of [
    () => v.parse(Login, printed),
    () => new Login(printed),
    () => (login().password = "[secret]"),
  ]) {
    expect(messageOf(action)).toBe("X.password must be the secret itself, not the mask [secret]");
  }
  expect([v.is(Login, printed), v.is(Login, { user: "[secret]", password: "p" })]).toEqual([false, true]);
});

test("freezing a copy leaves alone what it shares with its original", () => {
  @v.ValidNumber("n")
  class Counter {
    n = 0;
  }
  const x = new (classOf({ inner: v.Nested(classOf({ counter: v.InstanceOf(Counter) })) }))({
    inner: { counter: new Counter() },
  });
  const copy: any = v.freeze(v.clone(x));
  v.freeze(v.clone(x).inner);
  x.inner.counter.n++;
  refusal(() => (copy.inner.counter = new Counter()));
  v.freeze(x);
  refusal(() => x.inner.counter.n++);
});

test.each<[any, () => unknown, unknown]>([
  [v.List(v.Int()), () => [1, 2], [2, 1]],
  [v.List(v.List(v.Str())).nullable(), () => [["a"], []], [["a"], ["b"]]],
  [v.Tuple(v.Int(), v.Float()), () => [1, 0], [1, -0]],
  [v.Set(v.Int()), () => [1], [1, 2]],
  [v.Dict(v.Int()), () => ({ a: 1 }), { b: 1 }],
  [v.Secret(v.Str()), () => "a", "b"],
])("an equal value for %s is no change", (a, make, other) => {
  const x = new (classOf({ a }))({ a: make() });
  const [stored, listener] = [x.a, jest.fn()];
  v.observe(x, listener);
  x.a = stored;
  x.a = make();
  expect([x.a === stored, listener.mock.calls.length]).toEqual([true, 0]);
  x.a = other;
  expect(listener).toHaveBeenCalledTimes(1);
});

test("a bare list is stored as given, even if it is equal and frozen", () => {
  const x = new (classOf({ a: v.List() }))({ a: Object.freeze([1]) });
  const next = (x.a = Object.freeze([1]));
  expect(x.a).toBe(next);
});

test("JSON has bigints and infinities as text, and its schema says so", () => {
  const X = classOf({ big: v.BigInteger(), rates: v.List(v.Float()), by: v.Dict(v.Set(v.BigInteger())) });
  const x = new X({ big: 10n ** 20n, rates: [Infinity, -Infinity, 1], by: { a: [1n] } });
  expect(JSON.stringify(x)).toBe('{"big":"100000000000000000000","rates":["Infinity","-Infinity",1],"by":{"a":["1"]}}');
  expect(v.toJSONSchema(v.Float().and(v.Positive()), { io: "output" }).anyOf).toEqual([
    { type: "number", exclusiveMinimum: 0 },
    { type: "string", enum: ["Infinity"] },
  ]);
});

test("a rule's message cannot quote the key of a secret Dict", () => {
  const X = classOf({ tokens: v.Dict(v.Int()).secret() });
  X.prototype.invariant = function (this: any) {
    return `${Object.keys(this.tokens)[0]} has expired`;
  };
  expect(messageOf(() => new X({ tokens: { hunter2: 1 } }))).toBe("X: [secret] has expired");
});

test("Schema of a class's schema knows of the secrets inside", () => {
  const login = v.Schema(v.toSchema(classOf({ user: v.Str(), password: v.Str().and(v.MinLength(12)).secret() })));
  expect(messageOf(() => login.parse("u:hunter2"))).toBe("Value: must be an object");
  const { issues, message } = refusal(() => login.parse({ password: "hunter2", hunter3: null }));
  expect(issues.map(({ path }) => path)).toEqual([["user"], ["password"], ["[secret]"]]);
  expect(message).not.toContain("hunter");
  expect(messageOf(() => login.secret().parse({}))).toBe("Value must match its schema, got [secret]");
});
