// The spellings of a name, and the nearest one to a misspelling.
import { unicode } from "./show";

/** Edits that turn one word into the other, where swapping two neighbours counts as one. */
function distance(a: string, b: string): number {
  const rows: number[][] = [];
  const at = (i: number, j: number): number => (i && j ? rows[i]![j]! : i + j);
  for (let i = 1; i <= a.length; i++) {
    rows[i] = [];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = swapped ? at(i - 2, j - 2) + 1 : at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      rows[i]![j] = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, replaced);
    }
  }
  return at(a.length, b.length);
}

/** A name without what its spellings differ in: letter case, separators and the encoding of accents. */
export const canonical = (name: string): string =>
  name
    .normalize()
    .toLowerCase()
    .replace(/[-_\s]/g, "");

/** The name that `given` most likely means, if any is close. */
export function nearest(given: string, names: Iterable<string>): string | undefined {
  const word = canonical(given);
  let best: string | undefined;
  let least = Math.min(4, word.length, 1.5 + word.length / 4);
  for (const name of names) {
    const other = canonical(name);
    const edits = Math.abs(other.length - word.length) < least ? distance(word, other) : least;
    if (edits < least) [best, least] = [name, edits];
  }
  return best;
}

/** `batchSize` as `batch_size`, and `apiURLPrefix` as `api_url_prefix`. */
export function snakeCase(name: string): string {
  const boundary = unicode`(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|[-\s]`;
  return name.replace(boundary, "_").toLowerCase();
}
