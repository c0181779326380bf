// What a browser sends for a form, and what it leaves out.
import * as v from "validated-descriptors";
import { classOf, expectMisuse, messageOf } from "../support";

const decoded = (fields: object, query: string, options?: object): any =>
  v.toObject(v.decode(classOf(fields), new URLSearchParams(query), options));
const submitted = (fields: object, query: string): any => decoded(fields, query, { form: true });

test("an unticked box is false, whatever its default, but only in a form", () => {
  const fields = { a: v.Bool(), b: v.Bool().default(true), c: v.Bool().optional() };
  expect(submitted(fields, "")).toEqual({ a: false, b: false, c: false });
  expect(decoded(fields, "a=on")).toEqual({ a: true, b: true });
  expectMisuse(() => decoded(fields, "", { form: "yes" }), "form");
});

test("so are the boxes of a class and of a row", () => {
  const Alerts = classOf({ mail: v.Bool().default(true), every: v.Int().default(7) });
  const fields = {
    a: v.Nested(Alerts),
    b: v.Nested(Alerts).default({}),
    c: v.Nested(Alerts).optional(),
    rows: v.List(v.Nested(Alerts)),
  };
  const off = { mail: false, every: 7 };
  expect(submitted(fields, "rows[0].every=7")).toEqual({ a: off, b: off, rows: [off] });
});

test("a class that needs other inputs is not made up", () => {
  const db = v.Nested(classOf({ host: v.Str(), tls: v.Bool() }));
  expect(submitted({ db: db.default({ host: "h", tls: true }) }, "").db).toEqual({ host: "h", tls: true });
  expect(messageOf(() => submitted({ db }, ""))).toBe("X.db is required");
});

test("a list that sends nothing is empty, and a value is split only at its own separator", () => {
  const list = v.List(v.Str());
  const fields = { none: list.default(["x"]), unset: list.optional(), one: list, lines: list.separator("\n") };
  expect(submitted(fields, "one=a, b&lines=a%0D%0Ab")).toEqual({ none: [], one: ["a, b"], lines: ["a", "b"] });
});

test("a box after a hidden input takes the last value", () => {
  expect([decoded({ ok: v.Bool() }, "ok=0&ok=1").ok, decoded({ ok: v.Bool() }, "ok=0").ok]).toEqual([true, false]);
  expect(decoded({ ok: v.Bool().or(v.List(v.Bool())) }, "ok=0&ok=1").ok).toEqual([false, true]);
  const X = classOf({ ok: v.Bool() });
  expect(v.decode(X, { ok: ["0", "1"] }, { form: true }).ok).toBe(true);
  expect(messageOf(() => v.decode(X, { ok: ["0", "1"] }))).toBe("X.ok must be a single value, not a list");
});

test("a blank input that its field refuses leaves the default", () => {
  const fields = { mail: v.Email().default("a@example.com"), note: v.Str().default("x") };
  expect(decoded(fields, "mail=&note=")).toEqual({ mail: "a@example.com", note: "" });
});

test("an optional class whose inputs are all blank is not given", () => {
  const address = v.Nested(classOf({ city: v.Str(), zip: v.Int() }));
  expect(decoded({ a: address.optional(), b: address.nullable() }, "a.city=&a.zip=&b[city]=&b[zip]=")).toEqual({
    b: null,
  });
  expect(messageOf(() => decoded({ a: address.optional() }, "a.city=Rome&a.zip="))).toBe("X.a.zip is required");
  const words = { a: v.Nested(classOf({ city: v.Str() })).optional() };
  expect([decoded(words, "a.city="), submitted(words, "a.city=")]).toEqual([{ a: { city: "" } }, {}]);
});

test("a blank item is named", () => {
  expect(messageOf(() => decoded({ a: v.List(v.Int()) }, "a[]=&a[]=1"))).toBe("X.a[0] must not be blank");
});

test("toSchema takes the option", () => {
  const { validate } = v.toSchema(classOf({ ok: v.Bool() }), { form: true })["~standard"];
  expect(validate({})).toMatchObject({ value: { ok: false } });
});
