// Joins the JSON Schemas of a chain's steps into one that a person would have written.
import type { JsonSchema } from "../core/model";

const TYPE_OF_KEYWORD: Record<string, string | undefined> = {
  minLength: "string",
  maxLength: "string",
  minItems: "array",
  maxItems: "array",
  minProperties: "object",
  maxProperties: "object",
};

/** Keywords whose meaning depends on their neighbours, so two sets of them cannot share an object. */
const STRUCTURE = ["properties", "additionalProperties", "items", "prefixItems"];

const typesOf = (schema: JsonSchema): string[] => [schema.type as string | string[]].flat();

function commonTypes(a: string[], b: string[]): string[] {
  const covers = (types: string[], type: string): boolean =>
    types.includes(type) || (type === "integer" && types.includes("number"));
  return [...new Set([...a, ...b])].filter((type) => covers(a, type) && covers(b, type));
}

function mergeTwo(a: JsonSchema, b: JsonSchema): JsonSchema {
  const both = { allOf: [a, b] };
  if ([a, b].every((schema) => STRUCTURE.some((keyword) => keyword in schema))) return both;
  // Draft-07 ignores whatever stands beside a reference.
  if ("$ref" in a || "$ref" in b) return both;
  const merged = { ...a, ...b };
  for (const keyword of Object.keys(b).filter((each) => each in a)) {
    const [first, second] = [a[keyword] as number, b[keyword] as number];
    if (keyword === "type") {
      const types = commonTypes(typesOf(a), typesOf(b));
      if (types.length === 0) return { not: {} };
      merged.type = types.length === 1 ? types[0] : types;
    } else if (/^(?:min|exclusiveMin)/.test(keyword)) merged[keyword] = Math.max(first, second);
    else if (/^(?:max|exclusiveMax)/.test(keyword)) merged[keyword] = Math.min(first, second);
    else if (first !== second) return both;
  }
  const applies = ([keyword]: [string, unknown]): boolean =>
    !merged.type || !TYPE_OF_KEYWORD[keyword] || typesOf(merged).includes(TYPE_OF_KEYWORD[keyword]);
  return Object.fromEntries(Object.entries(merged).filter(applies));
}

export const isEmpty = (schema: JsonSchema): boolean => Object.keys(schema).length === 0;

/** A schema for the values that match all of the given ones. */
export function mergeSchemas(schemas: JsonSchema[]): JsonSchema {
  const [first = {}, ...others] = schemas.filter((schema) => !isEmpty(schema));
  return others.reduce(mergeTwo, first);
}
