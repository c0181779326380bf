// The bounds on a file, and on what it may expand to.
import { SourceError, type Place } from "../reading/tree";

/** The size of one file. */
export const MAX_FILE_BYTES = 10 * 1024 * 1024;

/** The lines of one file. */
export const MAX_LINES = 1_000_000;

/** The values that YAML aliases may add to one file, and that references may add to one load. */
export const MAX_ALIASED_VALUES = 100_000;

/** The parent files that one file may bring in, at any distance. */
export const MAX_PARENTS = 100;

/** Accounts for a text that interpolation inserts, and returns it. */
export type TextAllowance = (inserted: string, place: Place) => string;

/** A fresh allowance for the text that interpolation may insert. */
export function interpolationBudget(): TextAllowance {
  let total = 0;
  return (inserted, place) => {
    total += inserted.length + 1;
    if (total > MAX_FILE_BYTES) throw new SourceError("limit", "interpolation expands to more than 10 MB", place);
    return inserted;
  };
}
