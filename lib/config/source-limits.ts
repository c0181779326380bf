import { MAX_DEPTH } from "../core/check/data-limits";
import { SourceError, type Place } from "../reading/tree";

export const MAX_FILE_BYTES = 10 * 1024 * 1024;

/** The values that YAML aliases may add to one file. */
export const MAX_ALIASED_VALUES = 100_000;

/** The values that `[DEFAULT]` may add to the sections of one INI file. */
export const MAX_INHERITED_VALUES = 1_000_000;

export function guardDepth(depth: number, place: Place): void {
  if (depth > MAX_DEPTH) throw new SourceError("limit", `values are nested more than ${MAX_DEPTH} levels deep`, place);
}

/** Returns the function by which a file's interpolation accounts for each text that it inserts. */
export function interpolationBudget(): (inserted: string, place: Place) => string {
  let total = 0;
  return (inserted, place) => {
    total += inserted.length + 1;
    if (total > MAX_FILE_BYTES) throw new SourceError("limit", "interpolation expands to more than 10 MB", place);
    return inserted;
  };
}
