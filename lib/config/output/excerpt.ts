// The line of a place, with a caret under it.
import { oneLine } from "../../core/show";
import type { Place } from "../../reading/tree";
import { isInFile, lineAt } from "../provenance/places";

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
