// JSON and Python literals written inside one text.
import { MAX_DEPTH } from "../../core/check/data-limits";
import { decimalOf } from "../../descriptors/values/numeric";
import { guardValues, LIST_ITEM_WEIGHT } from "../limits";
import { placeIn, workOut, type Entry, type MapNode, type Node, type Place, type Scalar, type Settled } from "../tree";
import { replaceEach } from "./replace";
import { CONTROL_ESCAPES, exactNumber, keepsSpelling } from "./scalars";

const CLOSERS: Record<string, string | undefined> = { "[": "]", "(": ")", "{": "}" };
const ESCAPES: Record<string, string | undefined> = /* @__PURE__ */ Object.assign({ "\n": "" }, CONTROL_ESCAPES);
const WORDS = /* @__PURE__ */ new Map<string, unknown>([
  ["True", true],
  ["true", true],
  ["False", false],
  ["false", false],
  ["None", null],
  ["null", null],
]);

/** As in Python, a backslash that starts no escape stays. */
function unescape(text: string): string {
  return replaceEach(text, /\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5}|[^])/g, ([found, code = ""]) => {
    if (code.length > 1) return String.fromCodePoint(parseInt(code.slice(1), 16));
    return ESCAPES[code] ?? ("\\'\"/".includes(code) ? code : found);
  });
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
export function partMaker(whole: Scalar): (written: string, part: Partial<Scalar>) => Scalar {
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
    secret: whole.secret,
    base: whole.base,
    hint: whole.hint,
    part: true,
    ...part,
  });
}

/** A word ends at a comma or a bracket, and in a map at a colon too. A reference such as `${a:b}` stays whole. */
const WORD = /(?:\$\{[^{}]{1,300}\}|[^,()[\]{}\n]+?(?=\$\{|[,()[\]{}\n]|$)){0,1000}/y;
const KEY = /(?:\$\{[^{}]{1,300}\}|[^,:()[\]{}\n]+?(?=\$\{|[,:()[\]{}\n]|$)){0,1000}/y;

/** Whether a node is a word that is no literal of its own, as `a` is in `[a, 1]`. */
const isBareWord = (node: Node): node is Scalar =>
  node.type === "scalar" && node.style === "plain" && typeof node.value === "string";

interface Literals {
  nodes: Node[];
  /** JSON or Python would read it too: every string has quotes, or is a reference. */
  isStrict: boolean;
}

/** Parses comma-separated literals. Returns nothing if the text is not that. */
function parseLiterals(whole: Scalar): Literals | undefined {
  const { text, place } = whole;
  const makePart = partMaker(whole);
  let offset = 0;
  let count = 0;
  let isStrict = true;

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
      const value = wordValue(written);
      const typed = keepsSpelling(value, written) ? "stated" : value === written ? undefined : "guessed";
      if (value === written && (depth === 0 || !/^\$\{[^}]*\}$/.test(written))) isStrict = false;
      return written ? makePart(written, { value, typed }) : undefined;
    }
    const start = offset++;
    const inside = depth < MAX_DEPTH ? sequence(closer, depth + 1) : undefined;
    if (!inside || (inside.items.length > 0 && inside.entries.length > 0)) return undefined;
    const { items, entries } = inside;
    const written = text.slice(start, offset);
    // `(a|b)` is a pattern and `{name}` a placeholder. Python needs a comma or quotes to make a collection of them.
    if (closer !== "]" && items.length === 1 && !written.includes(",")) {
      if (closer === ")") isStrict = false;
      if (isBareWord(items[0]!)) return { ...items[0], text: written, value: written };
    }
    return closer === "}" && items.length === 0 ? { type: "map", place, entries } : { type: "list", place, items };
  }
  function sequence(closer: string, depth: number): { items: Node[]; entries: Entry[] } | undefined {
    const [items, entries]: [Node[], Entry[]] = [[], []];
    while (peek() !== closer) {
      const item = value(depth, closer === "}" ? KEY : WORD);
      guardValues((count += item?.type === "scalar" && closer !== "}" ? LIST_ITEM_WEIGHT : 1), place);
      if (item?.type === "scalar" && closer === "}" && take(/\s*:/y)) {
        const node = value(depth, WORD);
        if (!node) return undefined;
        entries.push({ key: item.text, place: item.place, node, within: whole });
      } else if (item) items.push(item);
      if (!item || (!take(/\s*,/y) && peek() !== closer)) return undefined;
    }
    offset++;
    return { items, entries };
  }
  const nodes = sequence("", 0)?.items;
  return nodes && { nodes, isStrict };
}

const known = /* @__PURE__ */ new WeakMap<Scalar, Literals | undefined>();

/** The comma-separated literals of a text. Each call gives the same nodes, so that their reading can be remembered. */
export function literalsOf(scalar: Scalar): Node[] | undefined {
  if (!known.has(scalar)) known.set(scalar, parseLiterals(scalar));
  return known.get(scalar)?.nodes;
}

/** The one literal that a text is, if JSON or Python would read it as that. */
export function literalOf(scalar: Scalar): Settled | undefined {
  const [only, second] = literalsOf(scalar) ?? [];
  const isOne = only && !second && !scalar.text.trimEnd().endsWith(",");
  return isOne && known.get(scalar)!.isStrict ? workOut(only) : undefined;
}

/** The map that a text spells in braces, if it does. */
export function mapOf(scalar: Scalar): MapNode | undefined {
  const [first, second] = (scalar.text.trimStart()[0] === "{" && literalsOf(scalar)) || [];
  return first?.type === "map" && !second ? first : undefined;
}

/** The map that a flag's value spells as `a=1,b=2`, if it does. A comma that starts no pair is part of a value. */
export function pairsOf(scalar: Scalar): MapNode | undefined {
  const { text, place, flag } = scalar;
  if (!flag || !/^[^=,[({"']+=/.test(text)) return undefined;
  const makePart = partMaker(scalar);
  const entries = text.split(/,(?=[^=,[\](){}"']+=)/).map((pair): Entry => {
    const equals = pair.indexOf("=");
    const written = pair.slice(equals + 1).trim();
    const node = makePart(written, { style: written ? "plain" : "quoted" });
    return { key: pair.slice(0, equals).trim(), place, node, form: "flag" };
  });
  return { type: "map", place, entries };
}
