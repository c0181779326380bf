// How each kind of field reads text. Nothing is guessed: text is read whole, or refused with the cause.
import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";
import type { FullDefinition } from "../../core/model";
import { isUnreadable, unreadable, type Unreadable } from "../../core/text/unreadable";
import { decimalOf, isTooLong, losesDigits } from "../../descriptors/numeric";
import type { Origin, Scalar } from "../tree";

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
  const whole = /^(?:-?\d+|0[xob]\w+)$/i.test(literal) && literal.length <= MAX_DIGITS;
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

export function readNumber(text: string, whole = false): number | Unreadable {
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

function readBoolean(text: string): boolean | Unreadable {
  if (/^(?:true|yes|on|1)$/i.test(text.trim())) return true;
  if (/^(?:false|no|off|0)$/i.test(text.trim())) return false;
  return unreadable("must be true/false, yes/no, on/off or 1/0");
}

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(\.\d+)? ?(?:Z|([+-]\d\d):?(\d\d)?)?)?$/i;

/** A time without an offset is UTC, so that a file means the same on every machine. */
export function readDate(text: string): Date | Unreadable {
  const [, day, time = "00:00", seconds = ":00", fraction = ".", hours = "+00", minutes = "00"] =
    ISO.exec(text.trim()) ?? [];
  const date = new Date(`${day}T${time}${seconds}${fraction.slice(0, 4).padEnd(4, "0")}${hours}:${minutes}`);
  // Date would turn 30 February into a day of March.
  const real = day && !Number.isNaN(date.getTime()) && new Date(day).toISOString().startsWith(day);
  return real ? date : unreadable("must be a date like 2024-01-31 or 2024-01-31T09:30:00Z");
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

export const expandHome = (path: string): string =>
  /^~(?:$|[/\\])/.test(path) ? join(homedir(), path.slice(1)) : path;

function readPath(text: string, { directory }: Origin): string | Unreadable {
  const path = expandHome(text);
  if (/^~[\w.-]+\//.test(path)) return unreadable("must spell out another user's home directory");
  return directory === undefined || path === "" || isAbsolute(path) ? path : resolve(directory, path);
}

export const isNullWord = ({ style, text, value }: Scalar): boolean =>
  style === "plain" && (value === null || /^(?:None|null|~|)$/.test(text));

/** The option that the text spells. A quoted string prefers an option that is one. */
function readChoice(scalar: Scalar, options: readonly unknown[]): unknown {
  const { text } = scalar;
  if (scalar.style === "string" && options.includes(text)) return text;
  const number = readNumber(text);
  const alternatives: unknown[] = [
    text,
    number,
    readBoolean(text),
    readBigInteger(text),
    isNullWord(scalar) ? null : text,
  ];
  const index = options.findIndex((option) => alternatives.includes(option));
  return index >= 0 ? options[index] : typeof number === "number" && typeof options[0] === "number" ? number : text;
}

/** What a scalar means to a field of the given definition, or an Unreadable. */
export function readScalar(scalar: Scalar, definition: FullDefinition | undefined): unknown {
  const { text, flag } = scalar;
  const kind = definition?.kind;
  if (flag === "further") return unreadable("takes one value, and was given more");
  if ((flag === "bare" || flag === "negated") && kind && kind !== "boolean") {
    return definition.options?.includes(scalar.value) ? scalar.value : unreadable("needs a value");
  }
  if (scalar.value === null && kind !== "choice") return null;
  switch (kind) {
    case "string":
    case "sized":
      return text;
    case "path":
      return readPath(text, scalar.place.origin);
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
      return readChoice(scalar, definition!.options ?? []);
    default:
      return scalar.value;
  }
}
