// Numbers written as text.
import { compileSetter } from "../../core/codegen/full-setter";
import { define, type DescriptorClass } from "../../core/descriptor/define";
import { unicode } from "../../core/show";
import type { With } from "../../core/types";
import { isFloat } from "./basic-types";

const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;

/** Python reads the digits of every script. Unicode keeps each script's ten in order. */
function asciiDigit(digit: string): string {
  const code = digit.codePointAt(0)!;
  let zero = code;
  while (unicode`\p{Nd}`.test(String.fromCodePoint(zero - 1))) zero--;
  return `${(code - zero) % 10}`;
}

/** The text as JavaScript would spell it, if Python's `float` reads it. NaN is left out. */
export function decimalOf(text: string): string | undefined {
  const ascii = /^[ -~]*$/.test(text) ? text : text.replace(unicode`(?!\d)\p{Nd}`, asciiDigit);
  const plain = ascii.trim().replace(/(?<=\d)_(?=\d)/g, "");
  if (/^[+-]?inf(?:inity)?$/i.test(plain)) return plain.replace(/i.*/i, "Infinity");
  // Splitting the digits first keeps the pattern from backtracking over a long run of them.
  return DECIMAL.test(plain.replace(/\d+/g, "1")) ? plain : undefined;
}

const significant = (decimal: string): string => decimal.replace(/e.*|\D/gi, "").replace(/^0+|(?<!0)0+$/g, "");

/** Whether the nearest number has other digits than the text. */
export function losesDigits(decimal: string): boolean {
  const value = Number(decimal);
  const digits = significant(decimal);
  return digits !== significant(`${value}`) && !(Number.isInteger(value) && digits === significant(`${BigInt(value)}`));
}

/** Whether the text is a whole number too large to be held exactly. */
export const isTooLong = (decimal: string): boolean =>
  Math.abs(Number(decimal)) > Number.MAX_SAFE_INTEGER && losesDigits(decimal);

function readable(value: unknown): boolean {
  if (typeof value !== "string") return isFloat(value) || typeof value === "bigint";
  const decimal = decimalOf(value);
  return decimal !== undefined && !isTooLong(decimal);
}

/** A number or bigint as it is, or a string that Python's `float` reads, converted. */
export const ForceNumeric: DescriptorClass<
  [],
  number,
  number | string,
  With<"converts" | "numeric">
> = /* @__PURE__ */ define("ForceNumeric", () => ({
  kind: "number",
  code: "type",
  rule: (value) =>
    typeof value === "string" && decimalOf(value)
      ? "must be a number that can be held without losing digits"
      : "must be a number or the text of one",
  test: readable,
  convert: (value) => (typeof value === "string" ? Number(decimalOf(value)) : value),
  compileSetter,
  jsonSchema: ({ output }) => ({ type: output ? "number" : ["number", "string"] }),
}));
