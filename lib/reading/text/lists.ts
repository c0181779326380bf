// The items that a text lists: a literal, comma-separated items, or one item a line.
import { isSet } from "../../core/values";
import { unreadable, type Unreadable } from "../../descriptors/unreadable";
import { guardValues, LIST_ITEM_WEIGHT } from "../limits";
import type { Node, Scalar, Settled } from "../tree";
import type { Separator } from "../unions/alternatives";
import { literalOf, literalsOf, partMaker } from "./literals";

/** The items of a list, and a warning if its text could be split in another way. */
export interface Listed {
  items: Node[];
  doubt?: string | undefined;
}

const SETTLE_IT = 'say where to split with .separator(",") or .separator("\\n")';

/** Splits a line at each separator that is outside braces. */
function splitOutsideBraces(line: string, separator: string): string[] {
  const pieces: string[] = [];
  let [start, depth] = [0, 0];
  const lastCloser = line.lastIndexOf("}");
  for (let index = 0; index < line.length; index++) {
    if (line[index] === "{") depth++;
    else if (line[index] === "}" && depth > 0) depth--;
    else if ((depth === 0 || index > lastCloser) && line.startsWith(separator, index)) {
      pieces.push(line.slice(start, index));
      start = index + separator.length;
      index = start - 1;
    }
  }
  return [...pieces, line.slice(start)];
}

function itemsWrittenAs(scalar: Scalar, written: string[]): Node[] {
  guardValues(written.length * LIST_ITEM_WEIGHT, scalar.place);
  const makePart = partMaker(scalar);
  return written.map((item) => makePart(item.trim(), {}));
}

function splitAt(separator: string, scalar: Scalar, lines: string[]): Node[] {
  const literal = /^\s*[[({]/.test(scalar.text) ? literalOf(scalar) : undefined;
  if (literal?.type === "list") return literal.items;
  const pieces = lines.flatMap((line) => splitOutsideBraces(line, separator));
  return itemsWrittenAs(
    scalar,
    pieces.filter((piece) => piece.trim()),
  );
}

/** A placeholder or a part of a pattern with more text after it, as in `{envpython} -m pytest`. It is no literal. */
const LEADING_GROUP = /^(?:\{[^{}"'\n]*\}|\([^()"',\n]*\)|\[[^[\]"',\n]*\])\s*[^\s,]/;

/** One word in brackets that is likelier a pattern or an address than a name: `[0-9]`, `[^/]`, `[::1]`. */
const PATTERN_IN_BRACKETS = /^\[(?:[^\w\s"'$./~@[\](){}+-]|\w-\w|[\da-f]{1,4}:[\da-f]*:)[^,\s]*\]$/i;

/** The items that one text lists. Without a separator, its shape decides. */
export function itemsOf(scalar: Scalar, separator?: Separator): Listed | Unreadable {
  const text = scalar.text.trim();
  if (!text) return { items: [] };
  if (separator === null) {
    return { items: [{ ...scalar, part: true, flag: undefined, repeated: false, appends: false }] };
  }
  const lines = text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  if (separator !== undefined) return { items: splitAt(separator, scalar, lines) };
  // As in setuptools, a value that starts on the next line has one item a line, commas and all.
  const perLine = scalar.text.trimEnd().includes("\n") && !lines.some((line) => line.endsWith(","));
  if (!perLine && LEADING_GROUP.test(text)) return { items: splitAt(",", scalar, lines) };
  if (/^[[({]/.test(text) || (!perLine && /(?:^|,) ?["']/.test(text.replace(/\s+/g, " ")))) {
    const literals = literalsOf(scalar) ?? [];
    const [first] = literals;
    if (first) {
      const items = first.type === "list" && literals.length === 1 ? first.items : literals;
      const doubt = `is read as a list in brackets; they stay part of the item with .separator(",")`;
      return PATTERN_IN_BRACKETS.test(text) ? { items, doubt } : { items };
    }
    // Lines may each start with a bracket, but a text that is all in brackets was meant as one list.
    if (!perLine || /^[[(][^\])]*(?:[\])]$|$)/.test(text)) {
      return unreadable("must be a list whose brackets and quotes are closed, with commas between the items");
    }
  }
  if (perLine) {
    const doubt = text.includes(",") ? `is read as one item a line, commas and all; ${SETTLE_IT}` : undefined;
    return { items: itemsWrittenAs(scalar, lines), doubt };
  }
  const written = lines.flatMap((line) => line.replace(/,$/, "").split(","));
  const cutsBraces =
    written.length > 1 && lines.some((line) => splitOutsideBraces(line, ",").some((piece) => piece.includes(",")));
  return {
    items: itemsWrittenAs(scalar, written),
    doubt: cutsBraces ? `is split inside braces; ${SETTLE_IT}` : undefined,
  };
}

/** The items that one node lists. `isFirst` says that no flag before it has given the list any. */
export function listedBy(node: Settled, separator: Separator, isFirst: boolean): Listed | Unreadable {
  if (node.type === "list") return node;
  if (node.type === "map") return unreadable("must be a list, not a map");
  if (node.type === "value") {
    if (!Array.isArray(node.value) && !isSet(node.value)) return unreadable("must be a list");
    return { items: Array.from(node.value, (value: unknown) => ({ ...node, value })) };
  }
  if (node.flag === "bare") return unreadable("needs a value");
  if (node.flag !== "negated") return itemsOf(node, separator);
  return isFirst ? { items: [] } : unreadable("cannot be switched off after it was given values");
}
