import Ajv from "ajv";
import Ajv2020 from "ajv/dist/2020";
import fc from "fast-check";
import * as v from "validated-descriptors";
import { z } from "zod";
import { classOf, seeded } from "../support";
import { descriptorsOf, jsonNoise, specs } from "../support/arbitraries";

const options = { allowUnionTypes: true, strictTypes: false };
const VALIDATORS = { "draft-2020-12": new Ajv2020(options), "draft-07": new Ajv(options) };
const bare = (subject: any, more?: v.JsonSchemaOptions) => ({ ...v.toJSONSchema(subject, more), $schema: undefined });

test.each(["draft-2020-12", "draft-07"] as const)("in %s, ajv agrees with is, and is never stricter", (target) => {
  const { fields, data } = specs(jsonNoise);
  const cases = fields.chain((each) =>
    fc.tuple(fc.constant(each), fc.array(data(each), { minLength: 8, maxLength: 8 })),
  );
  const compared = { true: 0, false: 0 };
  fc.assert(
    fc.property(cases, ([each, inputs]) => {
      const X = classOf(descriptorsOf(each));
      const [input, output] = (["input", "output"] as const).map((io) =>
        VALIDATORS[target].compile(v.toJSONSchema(X, { target, io })),
      );
      for (const value of inputs) {
        const accepted = v.is(X, value);
        if (accepted) expect(output!(JSON.parse(JSON.stringify(v.parse(X, value))))).toBe(true);
        if (!accepted && !Object.values(each).every((field) => field.expressible)) continue;
        expect(input!(value)).toBe(accepted);
        compared[`${accepted}`]++;
      }
    }),
    seeded(150),
  );
  expect(Math.min(compared.true, compared.false)).toBeGreaterThan(150);
});

test("a class has descriptions, defaults and recursion, under snake_case keys if asked", () => {
  const Limits = Object.defineProperty(classOf({ maxURLs: v.Bool().optional() }), "name", { value: "Limits" });
  const X: any = classOf({
    batchSize: v.Int().and(v.InRange(1, 8)).default(4).describe("Per step"),
    hardLimits: v.Nested(Limits).default({ maxURLs: true }),
    parent: v.Nested(() => X).nullable(),
  });
  expect(v.toJSONSchema(X, { keys: "snake_case" })).toEqual({
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title: "X",
    type: "object",
    properties: {
      batch_size: { type: "integer", minimum: 1, maximum: 8, default: 4, description: "Per step" },
      hard_limits: { allOf: [{ $ref: "#/$defs/Limits" }], default: { max_urls: true } },
      parent: { anyOf: [{ $ref: "#" }, { type: "null" }] },
    },
    required: ["parent"],
    additionalProperties: false,
    $defs: {
      Limits: {
        title: "Limits",
        type: "object",
        properties: { max_urls: { type: "boolean" } },
        additionalProperties: false,
      },
    },
  });
  expect(
    VALIDATORS["draft-07"].validate(v.toJSONSchema(X, { target: "draft-07", partial: true }), { $schema: "x.json" }),
  ).toBe(true);
});

test.each<[any, object]>([
  [v.Str().and(v.MinLength(1)), { type: "string", minLength: 1 }],
  [v.RegexMatch("(?P<n>a)\\Z"), { type: "string", pattern: "(?<n>a)$" }],
  [v.RegexMatch(/^[a-z.]+\.\d$/), { type: "string", pattern: "^[a-z.]+\\.\\d$" }],
  [v.RegexMatch("^[a-z\\-]+\\é\\U0001F600\\\\u$"), { type: "string", pattern: "^[a-z\\x2d]+\\xe9😀\\\\u$" }],
  [v.In(["a"]), { type: "string", enum: ["a"] }],
  [v.In([1, 2]), { type: "integer", enum: [1, 2] }],
  [v.In(["a", null]), { type: ["string", "null"], enum: ["a", null] }],
  [v.Email(), { type: "string", format: "email" }],
  [v.IpAddress(), { type: "string", anyOf: [{ format: "ipv4" }, { format: "ipv6" }] }],
  [v.Url({ schemes: ["s3"] }), { type: "string", pattern: "^([sS]3):" }],
  [
    v.Dict(v.Uuid(), v.Bool()),
    { type: "object", propertyNames: { type: "string", format: "uuid" }, additionalProperties: { type: "boolean" } },
  ],
  [v.Bool().deprecated("use another"), { type: "boolean", deprecated: true }],
  [v.Schema(z.string().min(2)), { type: "string", minLength: 2 }],
  [v.Schema(z.date()), {}],
  [v.Schema(z.enum(["hunter2"])).secret(), { writeOnly: true }],
  [v.RegexMatch(/a/i), { type: "string" }],
  [v.RegexMatch(/^..$/), { type: "string" }],
  [v.NotRegexMatch(/^a$/m), { type: "string" }],
  [v.InRange(0n, 10n ** 30n), { type: "number", minimum: 0 }],
  [v.LessThan(Infinity), { type: "number" }],
  [v.GreaterThan("a"), { type: "string" }],
  [v.ExistingDir(), { type: "string", minLength: 1 }],
  [
    v
      .Str()
      .and(v.Apply((text) => text.trim()))
      .and(v.MaxLength(1)),
    { type: "string" },
  ],
  [v.Set(v.Bool()).and(v.MaxLength(1)), { type: "array", items: { type: "boolean" } }],
  [v.Float().default(Infinity), { type: "number" }],
  [v.DateTime().default(new Date()), {}],
  [v.Int().or(v.Callable()), {}],
])("%s", (descriptor, schema) => expect(bare(descriptor)).toEqual(schema));

test("two classes of one name keep their own definitions", () => {
  const X = classOf({ a: v.Nested(classOf({ n: v.Bool() })), b: v.Nested(classOf({ n: v.Str() })) });
  expect(VALIDATORS["draft-2020-12"].validate(v.toJSONSchema(X), { a: { n: true }, b: { n: "" } })).toBe(true);
});

test("inline writes nested classes in place, but for recursive ones", () => {
  const Tree: any = classOf({ next: v.Nested(() => Tree).optional() });
  const X = classOf({ inner: v.List(v.Nested(classOf({ n: v.Bool() }))) });
  const inlined = v.toJSONSchema(X, { inline: true });
  expect(JSON.stringify(inlined)).not.toMatch(/\$ref|\$defs/);
  expect(
    v.toSchema(X)["~standard"].jsonSchema.input({ target: "draft-2020-12", libraryOptions: { inline: true } }),
  ).toEqual(inlined);
  const validate = VALIDATORS["draft-2020-12"].compile(
    v.toJSONSchema(classOf({ x: v.Nested(X), tree: v.Nested(Tree) }), { inline: true }),
  );
  expect([{}, 1].map((next) => validate({ x: { inner: [{ n: true }] }, tree: { next } }))).toEqual([true, false]);
});

test.each(["draft-2020-12", "draft-07"] as const)(
  "in %s, a recursive schema of another library keeps its references",
  (target) => {
    const chain: any = z.object({ n: z.number(), next: z.lazy(() => chain).optional() });
    const validate = VALIDATORS[target].compile(v.toJSONSchema(classOf({ a: v.Schema(chain) }), { target }));
    expect([1, ""].map((n) => validate({ a: { n: 1, next: { n } } }))).toEqual([true, false]);
  },
);

test("toSchema gives a descriptor its JSON Schema", () => {
  const { validate, jsonSchema } = v.toSchema(v.List(v.Str()))["~standard"];
  expect([validate(["a"]), jsonSchema.input({ target: "draft-07" })]).toMatchObject([
    { value: ["a"] },
    { items: { type: "string" } },
  ]);
});

test("a tagged union requires its tag", () => {
  const union = v.Tagged(
    "kind",
    ["a", "b"].map((kind) => classOf({ kind: v.In([kind]).default(kind) })),
  );
  const validate = VALIDATORS["draft-2020-12"].compile(v.toJSONSchema(union));
  expect([{ kind: "b" }, { kind: "c" }, {}].map((value) => validate(value))).toEqual([true, false, false]);
});
