// Descriptors on Python's `len`.
import { define, type DescriptorClass } from "../../core/descriptor/define";
import { demand } from "../../core/errors";
import type { FullDefinition } from "../../core/model";
import { isMap, isPlain, isSet } from "../../core/values";

type SizeClass = DescriptorClass<[length: number], string | object>;

function codePoints(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; count++) index += text.codePointAt(index)! > 0xffff ? 2 : 1;
  return count;
}

/** NaN for a value that has no length. */
function lengthOf(value: unknown): number {
  if (typeof value === "string") return codePoints(value);
  if (Array.isArray(value)) return value.length;
  if (isSet(value) || isMap(value)) return value.size;
  return isPlain(value) ? Object.keys(value).length : NaN;
}

function size(name: string, phrase: string, given: number, least: number, most: number): FullDefinition {
  demand(Number.isSafeInteger(given) && given >= 0, name, "a whole number of at least 0", given);
  const exactly = (value: unknown): boolean => {
    const length = lengthOf(value);
    return length >= least && length <= most;
  };
  return {
    kind: "sized",
    code: "length",
    params: { ...(least === given && { minimum: least }), ...(most === given && { maximum: most }) },
    rule: `must have a length of ${phrase}${given}`,
    // A code point is one or two units long, so most strings pass without being counted.
    test: (value) =>
      (typeof value === "string" && value.length >= 2 * least - 1 && value.length <= most) || exactly(value),
    jsonSchema: {
      type: ["string", "array", "object"],
      ...(least > 0 && { minLength: least, minItems: least, minProperties: least }),
      ...(most < Infinity && { maxLength: most, maxItems: most, maxProperties: most }),
    },
  };
}

/** Exactly so many code points in a string, items in an array, Set or Map, or keys in a plain object. */
export const Length: SizeClass = /* @__PURE__ */ define("Length", (length: number) =>
  size("Length", "", length, length, length),
);

/** At least so many code points, items or keys. */
export const MinLength: SizeClass = /* @__PURE__ */ define("MinLength", (length: number) =>
  size("MinLength", "at least ", length, length, Infinity),
);

/** At most so many code points, items or keys. */
export const MaxLength: SizeClass = /* @__PURE__ */ define("MaxLength", (length: number) =>
  size("MaxLength", "at most ", length, 0, length),
);
