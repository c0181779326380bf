// The bounds that keep a text from costing far more memory or stack than its size suggests.
import { MAX_DEPTH } from "../core/check/data-limits";
import { SourceError, type Place } from "./tree";

/** The values that one file, or one text that is read as a list or a map, may have unless `maxValues` says otherwise. */
export const MAX_VALUES = 200_000;

/** What a single value in a list counts for. It has no key, and takes much less memory than a map's entry. */
export const LIST_ITEM_WEIGHT = 0.5;

/** All sources together may give this many times the values of one. */
const TOTAL_FACTOR = 1.5;

function tooMany(subject: string, limit: number, canBeRaised: boolean, place: Place): SourceError {
  const cure = canBeRaised ? "; the option maxValues raises this limit" : "";
  return new SourceError("limit", `${subject} more than ${limit.toLocaleString("en")} values${cure}`, place);
}

/** Throws if `count` values are too many for one file or text. */
export function guardValues(count: number, place: Place): void {
  const { maxValues } = place.origin;
  const limit = maxValues ?? MAX_VALUES;
  if (count > limit) throw tooMany("there are", limit, maxValues !== undefined, place);
}

/** Throws if `count` values are too many for one reading. Without `maxValues`, no option raises the limit. */
export function guardTotal(count: number, maxValues: number | undefined, place: Place): void {
  const limit = Math.ceil(TOTAL_FACTOR * (maxValues ?? MAX_VALUES));
  if (count > limit) throw tooMany("the sources give", limit, maxValues !== undefined, place);
}

/** Throws if values are nested too deeply. */
export function guardDepth(depth: number, place: Place): void {
  if (depth > MAX_DEPTH) throw new SourceError("limit", `values are nested more than ${MAX_DEPTH} levels deep`, place);
}
