// The texts that `load` and `decode` read for a field, in JSON Schema. A pattern may take more than they do, never less.
import { isRequired } from "../core/check/structure";
import type { AnyDescriptor, FullDefinition, JsonSchema } from "../core/model";
import { alternativesOf } from "../reading/unions/alternatives";
import { isEmpty } from "./merge-schemas";

const text = (pattern: string): JsonSchema => ({ type: "string", pattern });
const anyScalar = (): JsonSchema => ({ type: ["string", "number", "boolean"] });

/** Python reads the digits of every script. */
const NUMBER_PATTERN = "^\\s*[+-]?\\.?([0-9]|[iI][nN][fF]|[^ -~])";
const BOOLEAN_PATTERN =
  "^\\s*([tT]([rR][uU][eE])?|[fF]([aA][lL][sS][eE])?|[yY]([eE][sS])?|[nN][oO]?|[oO]([nN]|[fF][fF])|[01])\\s*$";
const DATE_PATTERN = "^\\s*([0-9]{4}|[+-][0-9]{6})-?([0-9]{2}-?[0-9]{2}|W[0-9]{2}(-?[1-7])?)([Tt _][0-9].*)?\\s*$";

/** How the values of a kind that JSON lacks are written. */
export const NO_JSON_TYPE: Record<string, JsonSchema | undefined> = {
  bigint: { type: "integer" },
  date: { type: "string", pattern: DATE_PATTERN },
};

/** Whether an option can be written in one way only. */
const isPlainWord = (option: unknown): boolean =>
  typeof option === "string" && ![NUMBER_PATTERN, BOOLEAN_PATTERN].some((pattern) => new RegExp(pattern).test(option));

function textsOf({ kind, fromText, options, params }: FullDefinition): JsonSchema[] {
  if (fromText)
    return [params?.expected === "duration" || params?.expected === "bytes" ? text("[0-9]|[^ -~]") : anyScalar()];
  switch (kind) {
    case "integer":
    case "number":
    case "bigint":
      return [text(NUMBER_PATTERN)];
    case "boolean":
      return [text(BOOLEAN_PATTERN), { enum: [0, 1] }];
    case "date":
      return [text(DATE_PATTERN), { type: "integer", minimum: 10_000_101, maximum: 99_991_231 }];
    case "choice":
      return options?.every(isPlainWord) ? [] : [anyScalar()];
    case "list":
    case "set":
    case "tuple":
      return [anyScalar(), { type: "object", minProperties: 1, propertyNames: text("^[0-9]+$") }];
    case "class":
    case "dict":
      return [text("^\\s*\\{")];
    case "complex":
      return [anyScalar()];
    default:
      // A string field reads a number or a boolean of a file as it is written.
      return [{ type: ["number", "boolean"] }];
  }
}

/** A descriptor's schema with the texts that stand for its values, and the words for "not given" where it may be. */
export function withTexts(schema: JsonSchema, descriptor: AnyDescriptor): JsonSchema {
  if (isEmpty(schema)) return schema;
  const texts = alternativesOf(descriptor).flatMap(({ definition }) => (definition ? textsOf(definition) : []));
  if (!isRequired(descriptor) || descriptor.modifiers.nullable) {
    const { optional, nullable } = descriptor.modifiers;
    texts.push({ enum: optional || nullable ? [null, "", "None", "null", "~"] : [null, ""] });
  }
  const distinct = new Map([schema, ...texts].map((each) => [JSON.stringify(each), each]));
  return distinct.size > 1 ? { anyOf: [...distinct.values()] } : schema;
}
