import { sValidator } from "@hono/standard-validator";
import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import { Hono } from "hono";
import * as valibot from "valibot";
import * as v from "validated-descriptors";
import { z } from "zod";
import { classOf, expectMisuse, refusal } from "../support";

class Signup extends v.Validated {
  static email = v.Schema(z.email());
  static seats = v.ForceNumeric().and(v.InRange(1, 50)).default(1);
}

test("a descriptor is a Standard Schema", () => {
  const schema: StandardSchemaV1<readonly (string | number)[], readonly number[]> = v.List(v.ForceNumeric());
  expect(schema["~standard"]).toMatchObject({ version: 1, vendor: "validated-descriptors" });
  expect(schema["~standard"].validate(["1"])).toEqual({ value: [1] });
  expect(schema["~standard"].validate([true])).toEqual({
    issues: [{ path: [0], code: "type", message: "must be a number or the text of one" }],
  });
});

test("a class is a Standard Schema and a Standard JSON Schema", () => {
  const schema: StandardSchemaV1<{ email: string }, Signup> & StandardJSONSchemaV1 = v.toSchema(Signup, {
    unknownKeys: "ignore",
  });
  const { validate, jsonSchema } = schema["~standard"];
  expect(validate({ email: "a@example.com", other: 1 })).toStrictEqual({
    value: new Signup({ email: "a@example.com" }),
  });
  expect(jsonSchema.input({ target: "draft-07" })).toMatchObject({
    required: ["email"],
    properties: { seats: { type: ["number", "string"] } },
  });
  expect(jsonSchema.output({ target: "draft-2020-12" })).toMatchObject({
    required: ["email", "seats"],
    properties: { seats: { type: "number", maximum: 50 } },
  });
  expectMisuse(() => jsonSchema.input({ target: "openapi-3.0" }), "draft-2020-12");
});

test("Hono validates a request with a class", async () => {
  const app = new Hono().post("/", sValidator("json", v.toSchema(Signup)), (context) => {
    const signup = context.req.valid("json");
    return context.json({ instance: signup instanceof Signup, seats: signup.seats + 1 });
  });
  const post = async (body: object) => {
    const response = await app.request("/", {
      method: "POST",
      body: JSON.stringify(body),
      headers: { "content-type": "application/json" },
    });
    return [response.status, await response.json()];
  };
  expect(await post({ email: "a@example.com", seats: "2" })).toEqual([200, { instance: true, seats: 3 }]);
  expect(await post({ email: "a@example.com", seats: 0 })).toMatchObject([
    400,
    { error: [{ path: ["seats"], message: "must be between 1 and 50" }] },
  ]);
});

test.each<[string, any]>([
  ["zod", z.object({ sizes: z.array(z.string().transform((text) => text.length)) })],
  [
    "valibot",
    valibot.object({
      sizes: valibot.array(
        valibot.pipe(
          valibot.string(),
          valibot.transform((text) => text.length),
        ),
      ),
    }),
  ],
])("a %s schema is a field", (_, schema) => {
  const x = new (classOf({ a: v.Schema(schema) }))({ a: { sizes: ["abc"] } });
  expect(refusal(() => (x.a = { sizes: ["a", 1] })).issues).toMatchObject([
    { path: ["a", "sizes", 1], code: "custom" },
  ]);
  expect([v.clone(x).a, v.validate(x)]).toEqual([{ sizes: [3] }, []]);
});

test("an asynchronous schema is a TypeError", () => {
  expectMisuse(() => v.Schema(z.string().refine(() => Promise.resolve(true))).parse("a"), "must be synchronous");
});
