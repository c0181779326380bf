import * as v from "validated-descriptors";
import { encode } from "../../lib/reading/encode";
import { classOf, expectMisuse, messageOf } from "../support";

test("values that JSON lacks are written as decode reads them", () => {
  const X = classOf({
    at: v.DateTime(),
    n: v.BigInteger(),
    f: v.Float(),
    s: v.SetOf(v.Int()),
    no: v.Int().optional(),
    m: v.Dict(),
  });
  const x = new X({ at: new Date(0), n: 5n, f: -Infinity, s: [1], m: new Map([["u", new URL("https://a.example/")]]) });
  expect(encode(x)).toStrictEqual({
    at: "1970-01-01T00:00:00.000Z",
    n: "5",
    f: "-Infinity",
    s: [1],
    m: { u: "https://a.example/" },
  });
});

test("secrets are left out at any depth, unless they are asked for", () => {
  const Db = classOf({ host: v.Str(), password: v.Secret(v.Str()), keys: v.List(v.Str().secret()) });
  const db = new Db({ host: "h", password: "p", keys: ["k"] });
  const x = new (classOf({ any: v.Any() }))({ any: { dbs: [db], box: db.password } });
  expect(encode(x)).toStrictEqual({ any: { dbs: [{ host: "h" }] } });
  expect(encode(x, { secrets: true })).toStrictEqual({
    any: { dbs: [{ host: "h", password: "p", keys: ["k"] }], box: "p" },
  });
});

test("what JSON cannot hold is refused at its path", () => {
  const problem = (a: unknown) => messageOf(() => encode(new (classOf({ a: v.Any() }))({ a })));
  const cyclic: unknown[] = [];
  cyclic.push(cyclic);
  for (const value of [() => 1, NaN, /a/, new Date(NaN)])
    expect(problem([value])).toBe("X.a[0] cannot be written as JSON");
  expect(problem(new Map([[1, 2]]))).toMatch("a key is no string");
  expect(problem(cyclic)).toMatch("or is cyclic");
});

test("it takes an instance and one option", () => {
  expectMisuse(() => encode({}), "an instance");
  expectMisuse(() => encode(new (classOf({}))({}), { secret: true } as never), "the option secrets");
});
