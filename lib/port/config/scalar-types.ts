// The descriptor that a single value of a file suggests.
import { isDate } from "../../core/values";
import { isNullWord } from "../../reading/text/scalars";
import type { Scalar } from "../../reading/tree";

/** In the order in which `.or()` has to try them. */
export const SCALAR_NAMES = ["Int", "BigInteger", "Float", "Bool", "DateTime", "Str"] as const;

export type ScalarName = (typeof SCALAR_NAMES)[number];

const INTEGER = /^[+-]?(?:0|[1-9]\d*(?:_\d+)*|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i;
const FRACTION = /^[+-]?(?:(?:(?:0|[1-9]\d*(?:_\d+)*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,2})?|\.?inf(?:inity)?)$/i;

/** Nothing for a null, which says nothing of the type. */
export function scalarNameOf(scalar: Scalar, key: string): ScalarName | undefined {
  const { text, value, style, typed, valueless } = scalar;
  if (valueless === "switch") return "Bool";
  if (value === null || (text !== "" && isNullWord(scalar))) return undefined;
  if (isDate(value)) return "DateTime";
  if (style === "string" || (typed && typeof value === "string" && style !== "plain")) return "Str";
  if (/^(?:true|false|yes|no|on|off)$/i.test(text)) return "Bool";
  if (INTEGER.test(text)) return Number.isSafeInteger(Number(text.replace(/^[+-]|_/g, ""))) ? "Int" : "BigInteger";
  if (typed === "stated" && typeof value === "number" && !Number.isNaN(value)) return "Float";
  // As a number, version 3.10 would be 3.1.
  return FRACTION.test(text) && !/version|python/i.test(key) ? "Float" : "Str";
}
