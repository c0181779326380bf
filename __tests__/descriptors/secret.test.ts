import { Console } from "node:console";
import { Writable } from "node:stream";
import { inspect } from "node:util";
import { cloneDeep } from "lodash";
import pino from "pino";
import * as v from "validated-descriptors";
import { classOf, expectMisuse, messageOf, refusal } from "../support";

class Login extends v.Validated<typeof Login> {
  static user = v.Str();
  static password = v.Secret(v.Str().and(v.MinLength(5)));
}
const login = () => new Login({ user: "backup", password: "hunter2" });

function printed(print: (stream: Writable) => void): string {
  let text = "";
  print(new Writable({ write: (chunk, _, done) => ((text += chunk), done()) }));
  return text;
}

test.each<[string, (x: Login) => string]>([
  ["pino, with redact", (x) => printed((stream) => pino({ redact: ["login.other"] }, stream).info({ login: x }))],
  ["pino, as the merge object", (x) => printed((stream) => pino(stream).info(x))],
  [
    "spread",
    (x) => JSON.stringify({ ...x }) + inspect({ ...x }, { showHidden: true, customInspect: false, getters: true }),
  ],
  ["structuredClone", (x) => inspect(structuredClone(x), { showHidden: true })],
  ["cloneDeep", (x) => inspect({ ...cloneDeep(x) }, { showHidden: true, customInspect: false })],
  ["console.table", (x) => printed((stream) => new Console(stream).table([x]))],
  ["toObject", (x) => JSON.stringify(v.toObject(x))],
  ["a template", (x) => `${x.user} ${x.password as any}`],
])("it stays out of %s", (_, print) => {
  const text = print(login());
  expect([text.includes("backup"), text.includes("hunter2")]).toEqual([true, false]);
});

test("reveal gives the value, also of a clone and through toObject", () => {
  const copies = [login(), v.clone(login()), v.parse(Login, v.toObject(login()))];
  expect(copies.map(({ password }) => password.reveal())).toEqual(Array(3).fill("hunter2"));
  expectMisuse(() => cloneDeep(login()).password.reveal(), "copy with clone");
});

test("a box is checked by what is in it", () => {
  const x = login();
  expect(messageOf(() => (x.password = v.Secret(v.Str()).parse("abc")))).toBe(
    "Login.password must have a length of at least 5, got [secret]",
  );
  expect([v.update(x, { password: "tulip" }).password.reveal(), v.validate(x)]).toEqual(["tulip", []]);
  refusal(() => v.parse(Login, JSON.parse(JSON.stringify(x))));
});

test("modifiers hold inside and outside, and null is not boxed", () => {
  const X = classOf({
    a: v.Secret(v.Str().default("hunter2")),
    b: v.Secret(v.Str()).nullable(),
    c: v.Secret(v.Str().optional()),
  });
  const x = new X({ b: null });
  expect([x.a.reveal(), x.b, x.c, String(X.a)]).toEqual([
    "hunter2",
    null,
    undefined,
    "Secret(Str().default([secret]))",
  ]);
  expect(v.toJSONSchema(X).properties).toMatchObject({ a: { type: "string", writeOnly: true } });
  expect(JSON.stringify(v.toJSONSchema(X))).not.toContain("hunter2");
});

test("an instance in a box is copied, frozen and ruled like any other, and is not quoted", () => {
  const X = classOf({ a: v.Secret(v.Nested(classOf({ key: v.Str() }))) });
  v.rule(X, ["a"], ({ a }: any) => a.reveal().key !== "ok" && `${a.reveal().key} is wrong`);
  const x = new X({ a: { key: "ok" } });
  expect(messageOf(() => (x.a.reveal().key = "hunter2"))).toBe("X.a: [secret] is wrong");
  const copy: any = v.freeze(v.clone(x));
  expect(refusal(() => (copy.a.reveal().key = "ok")).issues[0]!.code).toBe("frozen");
  x.a.reveal().key = "ok";
});
