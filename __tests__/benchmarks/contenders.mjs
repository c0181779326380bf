// The same three shapes in each library, in its fastest form. All of them refuse unknown keys, but for lenientItem.
import "reflect-metadata";
import Ajv from "ajv";
import { type } from "arktype";
import { plainToInstance, Type } from "class-transformer";
import * as cv from "class-validator";
import * as v from "valibot";
import * as z from "zod";
import * as ours from "../../dist/index.mjs";
import { CATEGORIES, PRODUCT_ID } from "./data.mjs";

const { Float, In, InRange, Int, List, MinLength, Nested, Positive, RegexMatch, Str, Validated } = ours;

export class Item extends Validated {
  static name = Str().and(MinLength(1));
  static productId = RegexMatch(PRODUCT_ID);
  static category = In(CATEGORIES);
  static price = Float().and(InRange(0, 1e6));
  static quantity = Int().and(InRange(1, 1000));
}
class Order extends Validated {
  static id = Int().and(Positive());
  static note = Str();
  static item = Nested(Item);
}
class Stock extends Validated {
  static items = List(Nested(Item));
}

function zodShapes() {
  const item = z.strictObject({
    name: z.string().min(1),
    productId: z.string().regex(PRODUCT_ID),
    category: z.enum(CATEGORIES),
    price: z.number().min(0).max(1e6),
    quantity: z.int().min(1).max(1000),
  });
  return {
    item,
    lenientItem: z.object(item.shape),
    order: z.strictObject({ id: z.int().positive(), note: z.string(), item }),
    stock: z.strictObject({ items: z.array(item) }),
  };
}

function arktypeShapes() {
  const item = type({
    "+": "reject",
    name: "string >= 1",
    productId: PRODUCT_ID,
    category: type.enumerated(...CATEGORIES),
    price: "0 <= number <= 1000000",
    quantity: "1 <= number.integer <= 1000",
  });
  return {
    item,
    lenientItem: item.onUndeclaredKey("ignore"),
    order: type({ "+": "reject", id: "number.integer > 0", note: "string", item }),
    stock: type({ "+": "reject", items: item.array() }),
  };
}

function valibotShapes() {
  const item = v.strictObject({
    name: v.pipe(v.string(), v.minLength(1)),
    productId: v.pipe(v.string(), v.regex(PRODUCT_ID)),
    category: v.picklist(CATEGORIES),
    price: v.pipe(v.number(), v.minValue(0), v.maxValue(1e6)),
    quantity: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(1000)),
  });
  return {
    item,
    order: v.strictObject({ id: v.pipe(v.number(), v.integer(), v.minValue(1)), note: v.string(), item }),
    stock: v.strictObject({ items: v.array(item) }),
  };
}

function ajvShapes() {
  const object = (properties) => ({
    type: "object",
    properties,
    required: Object.keys(properties),
    additionalProperties: false,
  });
  const item = object({
    name: { type: "string", minLength: 1 },
    productId: { type: "string", pattern: PRODUCT_ID.source },
    category: { enum: CATEGORIES },
    price: { type: "number", minimum: 0, maximum: 1e6 },
    quantity: { type: "integer", minimum: 1, maximum: 1000 },
  });
  return {
    item,
    order: object({ id: { type: "integer", minimum: 1 }, note: { type: "string" }, item }),
    stock: object({ items: { type: "array", items: item } }),
  };
}

function classValidatorShapes() {
  const decorate = (fields) => {
    class Shape {}
    for (const [name, decorators] of Object.entries(fields)) for (const each of decorators) each(Shape.prototype, name);
    return Shape;
  };
  const item = decorate({
    name: [cv.IsString(), cv.MinLength(1)],
    productId: [cv.Matches(PRODUCT_ID)],
    category: [cv.IsIn(CATEGORIES)],
    price: [cv.IsNumber(), cv.Min(0), cv.Max(1e6)],
    quantity: [cv.IsInt(), cv.Min(1), cv.Max(1000)],
  });
  return {
    item,
    order: decorate({
      id: [cv.IsInt(), cv.Min(1)],
      note: [cv.IsString()],
      item: [cv.ValidateNested(), Type(() => item)],
    }),
    stock: decorate({ items: [cv.IsArray(), cv.ValidateNested({ each: true }), Type(() => item)] }),
  };
}

const STRICT = { whitelist: true, forbidNonWhitelisted: true };
const shapes = {
  ours: { item: Item, lenientItem: Item, order: Order, stock: Stock },
  zod: zodShapes(),
  arktype: arktypeShapes(),
  valibot: valibotShapes(),
  ajv: ajvShapes(),
  classValidator: classValidatorShapes(),
};

/**
 * For one shape, each library's calls as source text with the values they need. `is` gives a verdict; `parse` gives
 * the value; `issues` gives the number of problems, and makes the library build its list of them.
 */
export function contenders(shape) {
  const zod = {
    is: "z.validate(schema, x)",
    parse: "schema.parse(x)",
    issues: "schema.safeParse(x).error?.issues.length ?? 0",
  };
  const ajv = shapes.ajv[shape];
  const options = shape === "lenientItem" ? { unknownKeys: "ignore" } : undefined;
  const [X, more] = [shapes.ours[shape], options ? ", options" : ""];
  const all = {
    ours: {
      scope: { is: ours.is, parse: ours.parse, safeParse: ours.safeParse, X, options },
      is: `is(X, x${more})`,
      parse: `parse(X, x${more})`,
      issues: `safeParse(X, x${more}).issues?.length ?? 0`,
    },
    "ours, checker": { scope: { check: ours.checker(X, options) }, is: "check(x)" },
    zod: { scope: { z, schema: shapes.zod[shape] }, ...zod },
    "zod, compiled": { scope: { z, schema: z.compile(shapes.zod[shape], { strict: true }) }, ...zod },
    arktype: {
      scope: { schema: shapes.arktype[shape] },
      is: "schema.allows(x)",
      parse: "schema.assert(x)",
      issues: "schema(x).summary?.length ?? 0",
    },
  };
  if (options) return all;
  return {
    ...all,
    valibot: {
      scope: { v, schema: shapes.valibot[shape] },
      is: "v.is(schema, x)",
      parse: "v.parse(schema, x)",
      issues: "v.safeParse(schema, x).issues?.length ?? 0",
    },
    ajv: {
      scope: { first: new Ajv().compile(ajv), all: new Ajv({ allErrors: true }).compile(ajv) },
      is: "first(x)",
      issues: "all(x) ? 0 : all.errors.length",
    },
    "class-validator": {
      scope: { plainToInstance, validateSync: cv.validateSync, X: shapes.classValidator[shape], STRICT },
      parse: "validateSync(x = plainToInstance(X, x), STRICT).length === 0 && x",
      issues: "validateSync(plainToInstance(X, x), STRICT).length",
    },
  };
}
