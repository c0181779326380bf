// A place in a source as its line and column, and as a reader is told of it.
import { oneLine } from "../../core/show";
import type { Node, Origin, Place } from "../../reading/tree";

/** Where a value of a loaded configuration came from. */
export interface ValueSource {
  kind: "default" | "file" | "variable" | "flag" | "secret" | "values" | "assigned";
  /** The file as it was given, the variable or the flag. */
  name?: string;
  /** In a file, the line on which the value starts, from 1. */
  line?: number;
  /** In a file, the column at which the value starts, from 1. */
  column?: number;
}

const lineStarts = new WeakMap<Origin, number[]>();

function lineStartsOf(origin: Origin): number[] {
  let starts = lineStarts.get(origin);
  if (!starts) {
    const { text = "" } = origin;
    lineStarts.set(origin, (starts = [0]));
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) starts.push(end + 1);
  }
  return starts;
}

/** The number of the line that holds an offset, and where that line starts and ends. */
export function lineAt(origin: Origin, offset: number): { line: number; start: number; end: number } {
  const text = origin.text ?? "";
  const starts = lineStartsOf(origin);
  let [low, high] = [0, starts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (starts[middle]! <= offset) low = middle;
    else high = middle;
  }
  return { line: low + 1, start: starts[low]!, end: (starts[low + 1] ?? text.length + 1) - 1 };
}

/** Whether a place has a line. */
export const isInFile = ({ origin, start }: Place): boolean => origin.text !== undefined && start >= 0;

/** Orders places by their sources, weakest first, and within a file by its text. What has no place comes last. */
export function comparePlaces(a: Place | undefined, b: Place | undefined): number {
  if (!a || !b) return Number(!a) - Number(!b);
  return a.origin.rank - b.origin.rank || a.start - b.start;
}

/** A place as plain data, which keeps no file's text alive. */
export function sourceAt(place: Place): ValueSource {
  const { origin } = place;
  const { name } = origin;
  if (origin.text === undefined) {
    const kind = origin.kind ?? (name === "values" ? name : "flag");
    return kind === "values" ? { kind } : { kind, name };
  }
  if (!isInFile(place)) return { kind: "file", name };
  const { line, start } = lineAt(origin, place.start);
  return { kind: "file", name, line, column: place.start - start + 1 };
}

/** A source as `file:line:column`, or as the name of its variable or flag. */
export const showSource = ({ kind, name = kind, line, column }: ValueSource): string =>
  oneLine(name, 1000) + (line === undefined ? "" : `:${line}:${column}`);

/** A place in the words of `showSource`. */
export const sourceName = (place: Place): string => showSource(sourceAt(place));

/** The places from which references have brought a value, as a list in words. It is empty for any other value. */
export const viaNames = ({ via }: Node): string => (via?.length ? [...new Set(via.map(sourceName))].join(", ") : "");
