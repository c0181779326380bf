import Ajv from "ajv";
import Ajv2020 from "ajv/dist/2020";
import fc from "fast-check";
import * as v from "validated-descriptors";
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
