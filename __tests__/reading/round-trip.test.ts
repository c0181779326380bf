// An instance comes back equal from JSON.stringify or encode, and decode, whatever its class is made of.
import fc from "fast-check";
import * as v from "validated-descriptors";
import { encode } from "../../lib/reading/encode";
import { classOf, seeded } from "../support";

/** A descriptor, the values that it takes, and what JSON makes of them. A union needs those to differ. */
interface Sort {
  descriptor: any;
  values: fc.Arbitrary<unknown>;
  json: string[];
}

const AWKWARD = [
  "None",
  "null",
  "",
  " ",
  "~",
  "~/x",
  "a,b",
  "1e3",
  "007",
  "true",
  "[1]",
  '{"a": 1}',
  "a\nb",
  "${x}",
  "2024-01-31",
];
const strings = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string({ unit: "grapheme", maxLength: 4 }).map((text) => `x${text}`),
);
// JSON writes -0 as 0.
const floats = fc.oneof(
  fc.constantFrom(Infinity, -Infinity),
  fc.double({ noNaN: true }).map((value) => value + 0),
);
const keys = fc.constantFrom("a", "a.b", "A_b", "", "1", "toString", "x[]");
enum Level {
  Low = "High",
  High = "Low",
  Other = 3,
}

const sort = (descriptor, values: fc.Arbitrary<unknown>, ...json: string[]): Sort => ({ descriptor, values, json });
const SINGLE = [
  sort(v.Str(), strings, "text"),
  sort(v.Path(), strings.filter(Boolean), "text"),
  sort(v.Int(), fc.maxSafeInteger(), "number"),
  sort(v.Float(), floats, "number"),
  sort(v.Bool(), fc.boolean(), "boolean"),
  sort(v.BigInteger(), fc.bigInt(), "digits"),
  sort(v.DateTime(), fc.date({ noInvalidDate: true }), "date"),
  sort(v.Complex(), fc.record({ re: floats, im: floats }, { noNullPrototype: true }), "object"),
  sort(
    v.In([1, "1", true, "true", "None", ""]),
    fc.constantFrom(1, "1", true, "true", "None", ""),
    "text",
    "number",
    "boolean",
    "digits",
  ),
  sort(v.Enum(Level), fc.constantFrom(Level.Low, Level.High, Level.Other), "text", "number", "digits"),
  sort(v.Email(), fc.constant("a@example.com"), "text"),
  sort(v.Uuid(), fc.uuid(), "text"),
  sort(v.IpAddress(), fc.oneof(fc.ipV4(), fc.constant("::1")), "text"),
  sort(v.Url(), fc.constant("https://example.com/a,b"), "text"),
  sort(v.Duration("seconds"), fc.double({ min: 0, max: 1e9, noNaN: true }), "number"),
  sort(v.ByteSize(), fc.nat(), "number"),
  sort(
    v.Any(),
    fc.oneof(strings, fc.constantFrom(null, 1, [1, "1"], { a: "1" })),
    "text",
    "number",
    "boolean",
    "digits",
    "date",
    "array",
    "object",
  ),
];

const recordOf = (fields: Record<string, Sort>) =>
  fc.record(Object.fromEntries(Object.entries(fields).map(([name, { values }]) => [name, values])));
const classWith = (fields: Record<string, Sort>) =>
  classOf(Object.fromEntries(Object.entries(fields).map(([name, { descriptor }]) => [name, descriptor])));
const tagged = (tag: string, value: Sort) => ({ kind: sort(v.In([tag]), fc.constant(tag)), the_value: value });
const few = { maxLength: 3 };

const { any: sorts } = fc.letrec<{ any: Sort }>((tie) => ({
  any: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...SINGLE),
    tie("any").map((item) => sort(v.List(item.descriptor), fc.array(item.values, few), "array")),
    tie("any").map((item) => sort(v.Set(item.descriptor), fc.array(item.values, few), "array")),
    tie("any").map((item) =>
      sort(v.Dict(v.Str(), item.descriptor), fc.dictionary(keys, item.values, { maxKeys: 3 }), "object"),
    ),
    tie("any").map((each) => sort(each.descriptor.nullable(), fc.option(each.values), ...each.json)),
    fc.tuple(tie("any"), tie("any")).chain(([first, second]) => {
      const fields = {
        itemCount: first,
        item_count: sort(second.descriptor.optional(), fc.option(second.values, { nil: undefined })),
      };
      const [one, two] = [tagged("one", first), tagged("two", second)];
      const either = fc.oneof(recordOf(one), recordOf(two));
      const isClear = !first.json.some((type) => second.json.includes(type));
      return fc.constantFrom(
        sort(v.Tuple(first.descriptor, second.descriptor), fc.tuple(first.values, second.values), "array"),
        sort(v.Nested(classWith(fields)), recordOf(fields), "object"),
        sort(v.Tagged("kind", [classWith(one), classWith(two)]), either, "object"),
        sort(v.Nested(classWith(one)).or(v.Nested(classWith(two))), either, "object"),
        isClear
          ? sort(
              first.descriptor.or(second.descriptor),
              fc.oneof(first.values, second.values),
              ...first.json,
              ...second.json,
            )
          : first,
      );
    }),
  ),
}));

function expectRoundTrip(descriptor, a: unknown) {
  const X = classOf({ a: descriptor });
  const original = new X({ a });
  const back = v.decode(X, JSON.parse(JSON.stringify(original)));
  expect(v.toObject(back)).toStrictEqual(v.toObject(original));
}

test("for any class without secrets or conversions", () => {
  const cases = sorts.chain(({ descriptor, values }) => fc.tuple(fc.constant(descriptor), values));
  fc.assert(
    fc.property(cases, ([descriptor, value]) => expectRoundTrip(descriptor, value)),
    seeded(1500),
  );
});

test("encode gives JSON data that comes back, with external names and secrets too", () => {
  const cases = sorts.chain(({ descriptor, values }) => fc.tuple(fc.constant(descriptor), values));
  fc.assert(
    fc.property(cases, ([descriptor, a]) => {
      const Inner = classOf({ b: descriptor.externalName("T.max"), c: descriptor.secret() });
      const X = classOf({ a: descriptor, inner: v.Nested(Inner).externalName("A") });
      const original = Object.assign(new X({ a, inner: { b: a, c: a } }), { note: "no field" });
      const data = encode(original, { secrets: true });
      expect(JSON.parse(JSON.stringify(data))).toEqual(data);
      expect(encode(original)).toStrictEqual({ a: data.a, A: { "T.max": data.a } });
      delete original.note;
      expect(v.toObject(v.decode(X, data))).toStrictEqual(v.toObject(original));
    }),
    seeded(500),
  );
});

test.each<[any, unknown[]]>([
  [v.DateTime().or(v.Str()), [new Date(0), "2024-01-31"]],
  [v.List(v.Int()).or(v.List(v.Str())), [[1], ["1"]]],
  [v.Nested(classOf({ n: v.Int() })).or(v.Nested(classOf({ n: v.Str() }))), [{ n: 1 }, { n: "1" }]],
  [v.Nested(classOf({ n: v.Int() })).or(v.Dict(v.Str())), [{ n: 1 }, { n: "1" }]],
  [v.List(v.Int().optional()), [[1, undefined]]],
  [v.Dict(v.Int()).default({ a: 1 }), [{}, { b: 1 }]],
])("for %s, whose alternatives look alike in JSON", (descriptor, values) => {
  for (const value of values) expectRoundTrip(descriptor, value);
});

test.each([v.List(v.Str()).secret(), v.Secret(v.List(v.Str())), v.List(v.Str().secret())])(
  "the mask of %s is not read as a list",
  (keys) => {
    const X = classOf({ keys });
    const json = JSON.parse(JSON.stringify(new X({ keys: ["k"] })));
    expect(() => v.decode(X, json)).toThrow("X.keys must be the secret itself, not its mask");
  },
);
