// The bounds that keep a text from costing far more memory or stack than its size suggests.
import { MAX_DEPTH } from "../core/check/data-limits";
import { SourceError, type Place } from "./tree";

/** The values that one file, or one text that is read as a list or a map, may have. */
export const MAX_VALUES = 200_000;

/** The values that one reading may take from text, in all its sources together. */
export const MAX_VALUES_READ = 300_000;

/** Throws if `count` values are too many. */
export function guardValues(count: number, place: Place): void {
  if (count > MAX_VALUES) throw new SourceError("limit", "there are more than 200,000 values", place);
}

/** Throws if values are nested too deeply. */
export function guardDepth(depth: number, place: Place): void {
  if (depth > MAX_DEPTH) throw new SourceError("limit", `values are nested more than ${MAX_DEPTH} levels deep`, place);
}
