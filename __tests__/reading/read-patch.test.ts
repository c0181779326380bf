// Partial data from outside, read against the instance that it is meant for.
import * as v from "validated-descriptors";
import { readPatch } from "../../lib/reading/decode/read-patch";
import { classOf } from "../support";

const Disk = classOf({ kind: v.In(["disk"]), size: v.Int(), fast: v.Bool().default(true) });
const Cloud = classOf({ kind: v.In(["cloud"]), size: v.Str(), fast: v.Bool().default(true) });
const X = classOf({
  pageSize: v.Int().externalName("per_page"),
  due: v.DateTime().optional(),
  retries: v.Int().default(3),
  dark: v.Bool().default(true),
  store: v.Tagged("kind", [Disk, Cloud]),
  either: v.Nested(classOf({ id: v.Int() })).or(v.Nested(classOf({ id: v.Str(), extra: v.Int() }))),
  limits: v.Dict(v.Int()),
  disks: v.List(v.Nested(Disk)).default([]),
});
const x = new X({
  pageSize: 1,
  store: { kind: "cloud", size: "s" },
  either: { id: "a", extra: 1 },
  limits: { a: 1, b: 2 },
});
const FORM = { form: true };
const read = (data: unknown, options?: object) =>
  readPatch(x, typeof data === "string" ? new URLSearchParams(data) : data, options);

test.each<[unknown, object | undefined, object]>([
  [{ per_page: "5", due: "2024-01-31" }, undefined, { pageSize: 5, due: new Date("2024-01-31") }],
  [{ due: null, limits: { a: null, c: "3" } }, undefined, { due: null, limits: { a: null, c: 3 } }],
  ["store.size=5&either.id=5", undefined, { store: { size: "5" }, either: { id: "5" } }],
  ["store.kind=cloud", FORM, { store: { kind: "cloud" } }],
  ["store.kind=disk&store.size=5", undefined, { store: { kind: "disk", size: 5 } }],
  ["due=&retries=", undefined, {}],
  ["due=&retries=&limits.a=", FORM, { due: null, retries: null, limits: { a: null } }],
  ["dark=0&dark=1", FORM, { dark: true }],
  ["disks[3].kind=disk&disks[3].size=1", FORM, { disks: [{ kind: "disk", size: 1, fast: false }] }],
])("%j with %j", (data, options, patch) => {
  expect(read(data, options)).toStrictEqual({ patch, issues: [], independent: expect.any(Function) });
});

test("every issue has its path", () => {
  expect(read("page_size=&retries=x&store.sise=1&limits.a=y", FORM).issues.map(({ message }) => message)).toEqual([
    "X.pageSize must not be blank",
    'X.retries must be an integer, got "x"',
    "X.store.sise is not a field; did you mean size?",
    'X.limits.a must be an integer, got "y"',
  ]);
  expect(read("store.sise=1", { unknownKeys: "ignore" })).toMatchObject({ patch: { store: {} }, issues: [] });
  expect(read([])).toMatchObject({ patch: undefined, issues: [{ code: "type" }] });
});
