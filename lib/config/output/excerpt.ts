// A place as a reader is told of it: `file:line:column`, and the line with a caret under it.
import { oneLine } from "../../core/show";
import type { Node, Origin, Place } from "../../reading/tree";

/** What is worked out once for a file. */
interface Lines {
  name: string;
  starts: number[];
}

const known = new WeakMap<Origin, Lines>();

function linesIn(origin: Origin): Lines {
  let lines = known.get(origin);
  if (!lines) {
    const { name, text = "" } = origin;
    known.set(origin, (lines = { name: oneLine(name, 1000), starts: [0] }));
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) lines.starts.push(end + 1);
  }
  return lines;
}

/** The number of the line that holds an offset, and where that line starts and ends. */
function lineAt(origin: Origin, offset: number): { line: number; start: number; end: number } {
  const text = origin.text ?? "";
  const { starts } = linesIn(origin);
  let [low, high] = [0, starts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (starts[middle]! <= offset) low = middle;
    else high = middle;
  }
  return { line: low + 1, start: starts[low]!, end: (starts[low + 1] ?? text.length + 1) - 1 };
}

const isInFile = ({ origin, start }: Place): boolean => origin.text !== undefined && start >= 0;

/** Orders places by their sources, weakest first, and within a file by its text. What has no place comes last. */
export function comparePlaces(a: Place | undefined, b: Place | undefined): number {
  if (!a || !b) return Number(!a) - Number(!b);
  return a.origin.rank - b.origin.rank || a.start - b.start;
}

/** A place as `file:line:column`, or as the name of its variable or flag. */
export function sourceName(place: Place): string {
  if (!isInFile(place)) return oneLine(place.origin.name, 1000);
  const { line, start } = lineAt(place.origin, place.start);
  return `${linesIn(place.origin).name}:${line}:${place.start - start + 1}`;
}

/** The places from which references have brought a value, as a list in words. It is empty for any other value. */
export const viaNames = ({ via = [] }: Node): string => [...new Set(via.map(sourceName))].join(", ");

/** The characters shown on either side of the caret. */
const MARGIN = 60;

/** Characters that take two columns of a terminal: those of East Asian scripts, and emoji. */
const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/gu;

const printable = (text: string): string => oneLine(text.replaceAll("\t", " "), Infinity);
const width = (text: string): number => [...printable(text).replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;

/**
 * Two lines to put under a message. Only the stretch `own` is shown if `strict`, or if the line has other keys, whose
 * values may be secrets that the class does not know of.
 */
export function excerpt(place: Place, own: Pick<Place, "start" | "end"> | undefined, strict: boolean): string {
  if (!isInFile(place)) return "";
  const text = place.origin.text!;
  const { line, start, end } = lineAt(place.origin, place.start);
  const safe =
    own && (strict || /[:=]/.test(text.slice(start, own.start) + text.slice(own.end, end))) ? own : undefined;
  let from = Math.max(start, place.start - MARGIN, Math.min(safe?.start ?? 0, place.start));
  if (from - start < MARGIN && /^[\s-]*(?:export\s+)?$/.test(text.slice(start, from))) from = start;
  const to = Math.max(place.start, Math.min(end, place.start + MARGIN, safe?.end ?? end));
  const before = (from > start ? "… " : "") + text.slice(from, place.start);
  const after = text.slice(place.start, to) + (text.slice(to, end).trim().length > 1 ? " …" : "");
  const carets = "^".repeat(Math.max(1, width(text.slice(place.start, Math.min(place.end, to)))));
  const gutter = " ".repeat(`${line}`.length);
  return `\n  ${line} | ${printable(before + after)}\n  ${gutter} | ${" ".repeat(width(before))}${carets}`;
}
