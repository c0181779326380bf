// Lists and maps written inside one text: JSON, Python literals, comma-separated items, or one item a line.
import { MAX_DEPTH } from "../../core/check/data-limits";
import { unreadable, type Unreadable } from "../../core/text/unreadable";
import { decimalOf } from "../../descriptors/numeric";
import { placeIn, type Entry, type Node, type Place, type Scalar } from "../tree";
import { CONTROL_ESCAPES, exactNumber } from "./scalars";

const CLOSERS: Record<string, string | undefined> = { "[": "]", "(": ")", "{": "}" };
const ESCAPES: Record<string, string | undefined> = { ...CONTROL_ESCAPES, "\n": "" };
const WORDS = new Map<string, unknown>([
  ...["True", "true"].map((word) => [word, true] as const),
  ...["False", "false"].map((word) => [word, false] as const),
  ...["None", "null"].map((word) => [word, null] as const),
]);

/** As in Python, a backslash that starts no escape stays. */
function unescape(text: string): string {
  return text.replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5}|[^])/g, (found, code: string) =>
    code.length > 1
      ? String.fromCodePoint(parseInt(code.slice(1), 16))
      : (ESCAPES[code] ?? ("\\'\"/".includes(code) ? code : found)),
  );
}

function wordValue(word: string): unknown {
  const decimal = decimalOf(word);
  return WORDS.has(word)
    ? WORDS.get(word)
    : decimal === undefined || /^[+-]?0\d/.test(decimal)
      ? word
      : exactNumber(decimal);
}

/** Makes the parts of a scalar, and finds each in the file so that an error can point at it. */
function partMaker(whole: Scalar): (written: string, part: Partial<Scalar>) => Scalar {
  const { origin, start, end } = whole.place;
  // Comment lines are blanked, so that no part is found in one.
  let source = origin.text?.slice(start, end).replace(/\n[ \t]*[#;].*/g, (line) => " ".repeat(line.length));
  let cursor = 0;
  const locate = (written: string): Place => {
    const found = source?.indexOf(written, cursor) ?? -1;
    // After escapes or interpolation the file has other text, and searching on would be in vain.
    if (found < 0) source = undefined;
    cursor = found + written.length;
    return found < 0 ? whole.place : placeIn(origin, start + found, start + cursor);
  };
  return (written, part) => ({
    type: "scalar",
    place: locate(written),
    text: written,
    style: "plain",
    value: written,
    borrowed: whole.borrowed,
    hint: whole.hint,
    ...part,
  });
}

/** Parses comma-separated literals. Returns nothing if the text is not that. */
function parseLiterals(whole: Scalar): Node[] | undefined {
  const { text, place } = whole;
  const makePart = partMaker(whole);
  let offset = 0;

  function take(pattern: RegExp): string {
    pattern.lastIndex = offset;
    const found = pattern.exec(text)?.[0] ?? "";
    offset += found.length;
    return found;
  }
  function peek(): string {
    take(/\s*/y);
    return text[offset] ?? "";
  }
  function quoted(prefix: string): Scalar | undefined {
    const start = offset - prefix.length;
    const quote = text[offset++];
    while (offset < text.length && text[offset] !== quote) offset += text[offset] === "\\" ? 2 : 1;
    if (offset++ >= text.length) return undefined;
    const inside = text.slice(start + prefix.length + 1, offset - 1);
    const content = /r/i.test(prefix) ? inside : unescape(inside);
    return makePart(text.slice(start, offset), { text: content, value: content, style: "string" });
  }
  function value(depth: number, word: RegExp): Node | undefined {
    const first = peek();
    const prefix = take(/[ru](?=["'])/iy);
    if (prefix || first === '"' || first === "'") return quoted(prefix);
    const closer = CLOSERS[first];
    if (!closer) {
      const written = take(word).trimEnd();
      return written ? makePart(written, { value: wordValue(written) }) : undefined;
    }
    offset++;
    const inside = depth < MAX_DEPTH ? sequence(closer, depth + 1) : undefined;
    if (!inside || (inside.items.length > 0 && inside.entries.length > 0)) return undefined;
    const isMap = closer === "}" && inside.items.length === 0;
    return isMap ? { type: "map", place, entries: inside.entries } : { type: "list", place, items: inside.items };
  }
  function sequence(closer: string, depth: number): { items: Node[]; entries: Entry[] } | undefined {
    const [items, entries]: [Node[], Entry[]] = [[], []];
    while (peek() !== closer) {
      const item = value(depth, closer === "}" ? /[^,:()[\]{}\n]*/y : /[^,()[\]{}\n]*/y);
      if (item?.type === "scalar" && closer === "}" && take(/\s*:/y)) {
        const node = value(depth, /[^,()[\]{}\n]*/y);
        if (!node) return undefined;
        entries.push({ key: item.text, place: item.place, node });
      } else if (item) items.push(item);
      if (!item || (!take(/\s*,/y) && peek() !== closer)) return undefined;
    }
    offset++;
    return { items, entries };
  }
  return sequence("", 0)?.items;
}

const literals = new WeakMap<Scalar, Node[] | undefined>();

/** Each alternative of an `.or()` gets the same nodes, so that what was read from them can be remembered. */
function literalsOf(scalar: Scalar): Node[] | undefined {
  if (!literals.has(scalar)) literals.set(scalar, parseLiterals(scalar));
  return literals.get(scalar);
}

/** The items that a text lists. */
export function itemsOf(scalar: Scalar): Node[] | Unreadable {
  const text = scalar.text.trim();
  if (!text) return [];
  const lines = text.split("\n").map((line) => line.trim());
  // As in setuptools, a value that starts on the next line has one item a line, commas and all.
  const perLine = scalar.text.trimEnd().includes("\n") && !lines.some((line) => line.endsWith(","));
  if (/^[[({]/.test(text) || (!perLine && /(?:^|,) ?["']/.test(text.replace(/\s+/g, " ")))) {
    const [first, ...others] = literalsOf(scalar) ?? [];
    if (first) return first.type === "list" && others.length === 0 ? first.items : [first, ...others];
    // Lines may each start with a bracket, but a text that is all in brackets was meant as one list.
    if (!perLine || /^[[(][^\])]*(?:[\])]$|$)/.test(text)) {
      return unreadable("must be a list whose brackets and quotes are closed, with commas between the items");
    }
  }
  const makePart = partMaker(scalar);
  const written = perLine
    ? lines.filter(Boolean)
    : lines.filter(Boolean).flatMap((line) => line.replace(/,$/, "").split(","));
  return written.map((item) => makePart(item.trim(), {}));
}

/** The map that a text spells, if it does. */
export function mapOf(scalar: Scalar): Node | undefined {
  const [first, second] = (scalar.text.trimStart()[0] === "{" && literalsOf(scalar)) || [];
  return first?.type === "map" && !second ? first : undefined;
}
