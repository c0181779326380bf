// How each kind of field reads text. Nothing is guessed: text is read whole, or refused with the cause.
import { isMisuse, synchronous } from "../../core/errors";
import type { FullDefinition } from "../../core/model";
import type { Data } from "../../core/values";
import { isUnreadable, unreadable, type Unreadable } from "../../descriptors/unreadable";
import { decimalOf, isTooLong, losesDigits } from "../../descriptors/values/numeric";
import type { Scalar } from "../tree";
import { readDate } from "./dates";

/** What a backslash and a letter stand for in Python. */
export const CONTROL_ESCAPES: Record<string, string | undefined> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

const RADIX = /^([+-]?)(0x[\da-f]+|0o[0-7]+|0b[01]+)$/i;

/** Longer whole numbers take quadratic time to convert. Python draws the line at the same length. */
const MAX_DIGITS = 4300;

/** The value of a JavaScript number literal. A whole number that only a bigint can hold is one, as in Python. */
export function exactNumber(literal: string): number | bigint {
  const value = Number(literal);
  const whole = /^(?:-?\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(literal) && literal.length <= MAX_DIGITS;
  return whole && !Number.isSafeInteger(value) ? BigInt(literal) : value;
}

/** The number in decimal, as JavaScript spells it. */
function readDecimal(raw: string, noun: string): string | Unreadable {
  const text = raw.trim();
  const [, sign, digits] = (text.length <= MAX_DIGITS && RADIX.exec(text.replace(/(?<=\w)_(?=[\da-f])/gi, ""))) || [];
  if (digits) return `${sign}${BigInt(digits)}`;
  const decimal = decimalOf(text.replace(/^([+-]?)\.inf$/i, "$1inf"));
  if (decimal === undefined) {
    const grouped = /^[+-]?\d[\d.,' ]*$/.test(text) && text.includes(",");
    return unreadable(`must be ${noun}${grouped ? " without commas (1_000 is fine)" : ""}`);
  }
  const octal = /^[+-]?0\d+$/.test(decimal);
  return octal ? unreadable(`must be ${noun} without a leading zero (for octal write 0o755)`) : decimal;
}

/** A number as Python or YAML writes it. With `whole`, a fraction too small to be held is refused too. */
export function readNumber(text: string, whole = false): number | Unreadable {
  if (/^(?:0|-?[1-9]\d{0,14})$/.test(text)) return Number(text);
  const noun = whole ? "an integer" : "a number";
  const decimal = readDecimal(text, noun);
  if (isUnreadable(decimal)) return decimal;
  const value = Number(decimal);
  const lost = isTooLong(decimal) || ((value === 0 || (whole && Number.isInteger(value))) && losesDigits(decimal));
  return lost ? unreadable(`must be ${noun} that can be held without losing digits`) : value;
}

function readBigInteger(text: string): bigint | Unreadable {
  const decimal = readDecimal(text, "an integer");
  if (isUnreadable(decimal)) return decimal;
  const [, whole, fraction = "", exponent = "0"] = /^([+-]?\d+)(?:\.(\d*))?(?:e\+?(\d+))?$/i.exec(decimal) ?? [];
  const shift = Number(exponent);
  if (!whole || /[1-9]/.test(fraction.slice(shift))) return unreadable("must be an integer");
  if (whole.length + shift > MAX_DIGITS) return unreadable(`must be an integer of at most ${MAX_DIGITS} digits`);
  return BigInt(whole + fraction.slice(0, shift).padEnd(shift, "0"));
}

/** Whether a text is one of pydantic's letters for a boolean, which are as likely to be meant as strings. */
export const isBooleanLetter = (text: string): boolean => /^[yntf]$/i.test(text.trim());

function readBoolean(text: string): boolean | Unreadable {
  if (/^(?:true|yes|on|1|t|y)$/i.test(text.trim())) return true;
  if (/^(?:false|no|off|0|f|n)$/i.test(text.trim())) return false;
  return unreadable("must be true/false, yes/no, on/off or 1/0");
}

function readComplex(raw: string): { re: number; im: number } | Unreadable {
  const text = raw.replace(/\s/g, "").replace(/^\((.*)\)$/, "$1");
  const parts = text.split(/(?<=[^e])(?=[+-])/i);
  const imaginary = /j$/i.test(text)
    ? parts
        .pop()!
        .slice(0, -1)
        .replace(/^[+-]?$/, "$&1")
    : "0";
  const [re, im] = [readNumber(parts.join("") || (text && "0")), readNumber(imaginary)];
  return typeof re === "number" && typeof im === "number"
    ? { re, im }
    : unreadable("must be a complex number like 1+2j");
}

/** The map `{ re, im }` with its text read as numbers, since an infinite part has no other way through JSON. */
export function complexFrom(parts: Data): Data {
  const read = (part: unknown): unknown => {
    const number = typeof part === "string" ? readNumber(part) : part;
    return isUnreadable(number) ? part : number;
  };
  return { ...parts, re: read(parts.re), im: read(parts.im) };
}

/** Whether a scalar is one of the words for nothing, or is empty. */
export const isNullWord = ({ style, text, value }: Scalar): boolean =>
  style === "plain" && (value === null || /^(?:None|null|~|)$/.test(text));

/** The option that the text spells. A value that has a type prefers the option of that type. */
function readChoice(scalar: Scalar, options: readonly unknown[]): unknown {
  const { text, value } = scalar;
  if ((scalar.style === "string" || scalar.typed === "stated") && options.includes(value)) return value;
  const number = readNumber(text);
  const boolean = isBooleanLetter(text) ? text : readBoolean(text);
  const readings: unknown[] = [text, number, boolean, readBigInteger(text), isNullWord(scalar) ? null : text];
  const index = options.findIndex((option) => readings.includes(option));
  if (index >= 0) return options[index];
  return typeof number === "number" && typeof options[0] === "number" ? number : text;
}

/** What a scalar means to a field of a kind, or an Unreadable. A path is left as it is written. */
export function readAsKind(scalar: Scalar, kind: FullDefinition["kind"], options: readonly unknown[] = []): unknown {
  const { text } = scalar;
  switch (kind) {
    case "string":
    case "sized":
    case "path":
      return text;
    case "integer":
    case "number":
      return readNumber(text, kind === "integer");
    case "bigint":
      return readBigInteger(text);
    case "boolean":
      return readBoolean(text);
    case "date":
      return readDate(text);
    case "complex":
      return readComplex(text);
    case "choice":
      return readChoice(scalar, options);
    default:
      return scalar.value;
  }
}

/** Reads by a definition's own `fromText`. What it throws is not quoted, since that may hold the text. */
function readByDefinition(scalar: Scalar, definition: FullDefinition): unknown {
  const { kind, options, rule, test } = definition;
  const option = options && readChoice(scalar, options);
  if (options?.includes(option)) return option;
  let value: unknown;
  try {
    // A number or a boolean of JSON, TOML or YAML is no text, if it is right as it is.
    if (scalar.typed === "stated" && test?.(scalar.value)) return scalar.value;
    value = synchronous(definition.fromText!(scalar.text));
  } catch (error) {
    if (isMisuse(error)) throw error;
  }
  if (value !== undefined) return value;
  // The descriptor lists its options better, and knows when not to.
  if (kind === "choice") return option;
  return unreadable(typeof rule === "string" && !definition.secretRule ? rule : "cannot be read from this text");
}

/** What a scalar means to a field of the given definition, or an Unreadable. */
export function readScalar(scalar: Scalar, definition: FullDefinition | undefined): unknown {
  const { flag } = scalar;
  const kind = definition?.kind;
  if (flag === "further") return unreadable("takes one value, and was given more");
  if (scalar.repeated) return unreadable("is given twice, and is no list");
  if ((flag === "bare" || flag === "negated") && definition && kind !== "boolean") {
    return definition.options?.includes(scalar.value) ? scalar.value : unreadable("needs a value");
  }
  if (scalar.valueless === "switch" && kind === "boolean") return true;
  if (scalar.value === null && kind !== "choice") return null;
  if (scalar.unit && definition?.fromText && definition.params?.expected === "duration") {
    return definition.fromText(`${Number(scalar.text.replaceAll("_", "")).toFixed(9)} ${scalar.unit}`);
  }
  return definition?.fromText ? readByDefinition(scalar, definition) : readAsKind(scalar, kind, definition?.options);
}

/** Whether a number or a boolean is written just as it would be printed, so that reading it as one loses nothing. */
export const keepsSpelling = (value: unknown, text: string): boolean =>
  typeof value === "boolean"
    ? `${value}` === text.toLowerCase()
    : (typeof value === "number" || typeof value === "bigint") && `${value}` === text;
