// The JSON Schema of what load and decode accept, checked by Ajv against load itself.
import Ajv from "ajv/dist/2020";
import * as v from "validated-descriptors";
import { loaded, source } from "../config/support";
import { accepts, classOf } from "../support";

const validatorOf = (fields: object, options: object = {}) =>
  new Ajv({ strict: false }).compile(v.toJSONSchema(classOf(fields), { decode: true, ...options }));
const VALUES = [
  5,
  1,
  1.5,
  20240105,
  true,
  null,
  "",
  "5",
  "0x10",
  "-inf",
  "Yes",
  "30s",
  "PT5M",
  "1 MB",
  "2024-01-05 09:30",
  "a",
  "low",
  "1+2j",
  "1,2",
  [1],
  ["1"],
  { 0: 1 },
  { n: "1" },
  '{"n": 1}',
];

test.each<[any, unknown[]]>([
  [v.Int(), ["a", 1.5, [1]]],
  [v.Float().optional(), ["a"]],
  [v.Bool(), ["a", 5]],
  [v.BigInteger(), ["a", 1.5]],
  [v.Duration("seconds"), ["a", true]],
  [v.ByteSize().nullable(), ["a"]],
  [v.DateTime(), ["a", "30s", 5]],
  [
    v
      .DateTime()
      .and(v.GreaterThan(new Date(0)))
      .or(v.Bool()),
    ["a"],
  ],
  [v.Str().default("a"), [[1]]],
  [v.Complex(), [[1]]],
  [v.In(["a", "b"]), ["low", 5]],
  [v.In([1, "5"]), [[1]]],
  [v.Enum({ Low: 1 }), [[1]]],
  [v.List(v.Int()), [["a"], { n: "1" }]],
  [v.Dict(v.Int()), ["a", { n: "a" }]],
  [v.Nested(classOf({ n: v.Int() })), ["a", { 0: 1 }]],
])("%s takes all that loads, and refuses %j", (a, refused) => {
  const validate = validatorOf({ a });
  const loads = (value: unknown) =>
    accepts(() => loaded({ a }, { files: [source("json", JSON.stringify({ a: value }))] }));
  const loading = VALUES.filter(loads);
  expect(loading).not.toEqual([]);
  expect(loading.filter((value) => !validate({ a: value }))).toEqual([]);
  expect(refused.filter((value) => loads(value) || validate({ a: value }))).toEqual([]);
});

test("external names are for outside data, not for parse", () => {
  const Member = classOf({ kind: v.In(["a"]).externalName("_target_") });
  const X = classOf({ maxSteps: v.Int().externalName("T_max"), pageSize: v.Tagged("kind", [Member]) });
  const keysOf = (options: object) => Object.keys(v.toJSONSchema(X, options).properties as object);
  expect([{}, { decode: true }, { keys: "snake_case" }].map(keysOf)).toEqual([
    ["maxSteps", "pageSize"],
    ["T_max", "pageSize"],
    ["T_max", "page_size"],
  ]);
  expect(validatorOf({ model: X.pageSize })({ model: { _target_: "a" } })).toBe(true);
});
