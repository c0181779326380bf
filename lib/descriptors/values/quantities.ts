// Numbers that are written with a unit.
import { define, type DescriptorClass } from "../../core/descriptor/define";
import { demand } from "../../core/errors";
import { unreadable, type Unreadable } from "../unreadable";
import { decimalOf, isTooLong } from "./numeric";

const SECOND = 1e9;

/** Nanoseconds, by the names of a unit. */
const TIME_UNITS: [names: RegExp, nanoseconds: number][] = [
  [/^(?:ns|nanoseconds?)$/i, 1],
  [/^(?:[uµμ]s|microseconds?)$/i, 1e3],
  [/^(?:ms|msecs?|milliseconds?)$/i, 1e6],
  [/^(?:s|secs?|seconds?)$/i, 1e9],
  // A capital M is a month to many.
  [/^m$/, 60e9],
  [/^(?:mins?|minutes?)$/i, 60e9],
  [/^(?:h|hrs?|hours?)$/i, 3600e9],
  [/^(?:d|days?)$/i, 86_400e9],
  [/^(?:w|weeks?)$/i, 604_800e9],
];

/** Far longer than any real quantity. It bounds the work of the patterns. */
const MAX_TEXT = 200;

/** `1h30m` or `2 days, 4 hours`, in nanoseconds. NaN if the text is not that. */
function sumOfUnits(text: string): number {
  let total = text ? 0 : NaN;
  const rest = text.replace(/(\d+(?:\.\d+)?|\.\d+) *([a-zµμ]+)[, ]*/giy, (_, amount: string, unit: string) => {
    total += Math.round(Number(amount) * (TIME_UNITS.find(([names]) => names.test(unit))?.[1] ?? NaN));
    return "";
  });
  return rest ? NaN : total;
}

/** ISO 8601 without years and months, whose length varies. */
function isoDuration(text: string): number {
  const [, date, time = ""] = /^P((?:[\d.,]+[WD])*)(?:T((?:[\d.,]+[HMS])+))?$/i.exec(text) ?? [];
  return date === undefined ? NaN : sumOfUnits((date + time).toLowerCase().replaceAll(",", "."));
}

/** As Python prints a timedelta: `0:05:00`, or `-1 day, 23:00:00`, where the sign belongs to the days alone. */
function clockDuration(text: string): number {
  const [, sign, days, hours, minutes, seconds] =
    /^([+-]?)(?:(\d+) ?(?:d|days?),? ?)?(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/i.exec(text) ?? [];
  const clock = sumOfUnits(`${hours}h${minutes}m${seconds}s`);
  const direction = sign === "-" ? -1 : 1;
  return days === undefined ? direction * clock : direction * sumOfUnits(`${days}d`) + clock;
}

/** A number without a unit. One with a leading zero is refused, as everywhere. */
function bareNumber(text: string): number | undefined {
  const decimal = decimalOf(text);
  return decimal === undefined || /^[+-]?0\d/.test(decimal) || isTooLong(decimal) ? undefined : Number(decimal);
}

function readDuration(raw: string, unit: number): number | Unreadable {
  const text = raw.length > MAX_TEXT ? "" : raw.trim();
  const unsigned = text.replace(/^[+-]/, "");
  const size = /^P/i.test(unsigned) ? isoDuration(unsigned) : sumOfUnits(unsigned);
  const nanoseconds = text.includes(":") ? clockDuration(text) : text[0] === "-" ? 0 - size : size;
  const value = bareNumber(text) ?? nanoseconds / unit;
  return Number.isNaN(value) ? unreadable("must be a duration like 90s, 1h30m, PT5M or 0:05:00") : value;
}

/** A finite number of seconds or of milliseconds. As text also `90s`, `1h30m`, `PT5M`, `0:05:00`, `1 day, 2:00:00`. */
export const Duration: DescriptorClass<[unit: "seconds" | "milliseconds"], number> = /* @__PURE__ */ define(
  "Duration",
  (unit: string) => {
    demand(unit === "seconds" || unit === "milliseconds", "Duration", '"seconds" or "milliseconds"', unit);
    return {
      kind: "number",
      code: "type",
      rule: `must be a duration in ${unit}`,
      params: { expected: "duration", unit },
      test: Number.isFinite,
      fromText: (text) => readDuration(text, unit === "seconds" ? SECOND : SECOND / 1000),
      jsonSchema: { type: "number" },
    };
  },
);

function readByteSize(raw: string): number | Unreadable {
  const text = raw.length > MAX_TEXT ? "" : raw.trim();
  const bare = bareNumber(text);
  if (bare !== undefined) return bare;
  const [, whole, fraction = "", prefix, binary, bytes] =
    /^(?=\.?\d)(\d*)(?:\.(\d+))? *(?:([kmgtpe])(i)?)?(b|bytes?)?$/i.exec(text.replace(/(?<=\d)_(?=\d)/g, "")) ?? [];
  if (whole === undefined || !(prefix ?? bytes)) return unreadable("must be a size like 512MB or 1.5 GiB");
  if (!prefix) return Number(`${whole}.${fraction}`);
  if (!binary && !bytes) {
    // Docker reads 512M by 1024, and Kubernetes by 1000.
    const letter = prefix.toUpperCase();
    return unreadable(`must say which size it means: ${letter}B counts by 1000 and ${letter}iB by 1024`);
  }
  const unit = (binary ? 1024n : 1000n) ** BigInt("kmgtpe".indexOf(prefix.toLowerCase()) + 1);
  // As in pydantic, a part of a byte is dropped.
  return Number((BigInt(whole + fraction) * unit) / 10n ** BigInt(fraction.length));
}

/** A whole number of bytes. As text also `512MB`, which counts by 1000, and `1.5 GiB`, which counts by 1024. */
export const ByteSize: DescriptorClass<[], number> = /* @__PURE__ */ define("ByteSize", () => ({
  kind: "integer",
  code: "type",
  rule: "must be a whole number of bytes",
  params: { expected: "bytes" },
  test: (value) => Number.isSafeInteger(value) && (value as number) >= 0,
  fromText: readByteSize,
  jsonSchema: { type: "integer", minimum: 0, maximum: Number.MAX_SAFE_INTEGER },
}));
