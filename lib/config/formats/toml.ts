// TOML. smol-toml judges the syntax and reads the strings, but tells no positions. A second pass finds those.
import { MAX_DEPTH } from "../../core/check/data-limits";
import { isDate } from "../../core/values";
import { guardDepth, guardValues, LIST_ITEM_WEIGHT } from "../../reading/limits";
import { readDate } from "../../reading/text/dates";
import { exactNumber } from "../../reading/text/scalars";
import {
  placeIn,
  SourceError,
  textScalar,
  type FileOrigin,
  type ListNode,
  type MapNode,
  type Node,
  type Place,
} from "../../reading/tree";
import { parseToml, TomlError } from "./toml-library";

function assertValid(origin: FileOrigin): void {
  // TOML has leap seconds, which smol-toml refuses.
  const text = origin.text.replace(/(\d\d:\d\d):60(?!["'])/g, "$1:59");
  try {
    parseToml(text, { integersAsBigInt: "asNeeded", maxDepth: MAX_DEPTH + 1 });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    let start = 0;
    for (let line = 1; line < error.line; line++) start = origin.text.indexOf("\n", start) + 1;
    // The lines after the first quote the file.
    const words = error.message.slice(0, error.message.indexOf("\n")).replace(/^Invalid TOML document: /, "");
    throw new SourceError("syntax", `invalid TOML: ${words}`, placeIn(origin, start + error.column - 1));
  }
}

/** A number, a boolean, a date or a time. Only between a date and its time can there be a space. */
const BARE_VALUE = /\d{4}-\d\d-\d\d \d[^\s,\]}#]*|[^\s,\]}#]+/y;

function bareValue(text: string): unknown {
  if (text === "true" || text === "false") return text === "true";
  if (/^\d{4}-|:/.test(text)) {
    const date = readDate(text);
    return isDate(date) ? date : text;
  }
  const literal = text.replaceAll("_", "").replace(/^\+/, "").replace("inf", "Infinity");
  return literal === "-0" ? 0 : exactNumber(literal);
}

interface Key {
  name: string;
  place: Place;
}

/** Builds the located tree. It takes the text for valid, and gives up where it plainly is not. */
class Locator {
  private offset = 0;
  private values = 0;
  private readonly children = new Map<MapNode, Map<string, Node>>();

  constructor(private readonly origin: FileOrigin) {}

  document(): MapNode {
    const root = emptyTable(placeIn(this.origin, 0));
    let section = { map: root, depth: 0 };
    while (this.next() !== undefined) {
      if (this.next() === "[") section = this.header(root);
      else this.pair(section.map, section.depth);
    }
    return root;
  }

  /** Moves past white space and comments, and returns the character after them. */
  private next(): string | undefined {
    const { text } = this.origin;
    for (;;) {
      const character = text[this.offset];
      if (character === "#") this.take(/[^\n]*/y);
      else if (character === " " || character === "\n" || character === "\t") this.offset++;
      else return character;
    }
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    const [found] = pattern.exec(this.origin.text) ?? this.giveUp();
    this.offset += found.length;
    return found;
  }

  private giveUp(): never {
    throw new SourceError("syntax", "invalid TOML", placeIn(this.origin, this.offset));
  }

  private header(root: MapNode): { map: MapNode; depth: number } {
    const isArray = this.take(/\[\[?/y).length === 2;
    const keys = this.keys(0);
    this.take(isArray ? /\]\]/y : /\]/y);
    const node = this.descend(root, keys, isArray ? (place) => ({ type: "list", place, items: [] }) : emptyTable);
    if (node.type === "list")
      node.items.push(emptyTable(placeIn(this.origin, keys[0]!.place.start, keys.at(-1)!.place.end)));
    guardValues(++this.values, node.place);
    return { map: this.latestTable(node), depth: keys.length + Number(isArray) };
  }

  private pair(map: MapNode, depth: number): void {
    const keys = this.keys(depth);
    this.take(/=/y);
    const node = this.value(depth + keys.length);
    this.descend(map, keys, () => node);
  }

  private keys(depth: number): Key[] {
    const keys: Key[] = [];
    do {
      if (keys.length > 0) this.offset++;
      const first = this.next();
      const start = this.offset;
      const name = first === '"' || first === "'" ? this.string(first) : this.take(/[\w-]+/y);
      keys.push({ name, place: placeIn(this.origin, start, this.offset) });
      guardDepth(depth + keys.length, keys[0]!.place);
    } while (this.next() === ".");
    return keys;
  }

  /** Follows a dotted key from `map`, and makes what is new. On the way, an array of tables stands for its latest. */
  private descend(map: MapNode, keys: Key[], make: (place: Place) => Node): Node {
    let node: Node = map;
    for (const [index, { name, place }] of keys.entries()) {
      const parent = this.latestTable(node);
      const known = this.children.get(parent) ?? new Map<string, Node>();
      if (!known.has(name)) {
        const made = index === keys.length - 1 ? make(place) : emptyTable(place);
        if (index < keys.length - 1) guardValues(++this.values, place);
        parent.entries.push({ key: name, place, node: made });
        this.children.set(parent, known.set(name, made));
      }
      node = known.get(name)!;
    }
    return node;
  }

  private latestTable(node: Node): MapNode {
    const latest = node.type === "list" ? node.items.at(-1) : node;
    return latest?.type === "map" ? latest : this.giveUp();
  }

  private value(depth: number, isItem = false): Node {
    const first = this.next();
    const place = placeIn(this.origin, this.offset);
    guardDepth(depth, place);
    guardValues((this.values += isItem && first !== "[" && first !== "{" ? LIST_ITEM_WEIGHT : 1), place);
    let node: Node;
    if (first === "[") {
      const list: ListNode = (node = { type: "list", place, items: [] });
      this.commaSeparated("]", () => list.items.push(this.value(depth + 1, true)));
    } else if (first === "{") {
      const map = (node = emptyTable(place));
      this.commaSeparated("}", () => this.pair(map, depth));
    } else if (first === '"' || first === "'") {
      node = textScalar(this.string(first), place, "string");
    } else {
      const text = this.take(BARE_VALUE);
      const value = bareValue(text);
      node = { type: "scalar", place, text, style: value === text ? "string" : "plain", value, typed: "stated" };
    }
    place.end = this.offset;
    return node;
  }

  private commaSeparated(closer: string, readOne: () => unknown): void {
    this.offset++;
    while (this.next() !== closer) {
      readOne();
      if (this.next() !== closer) this.take(/,/y);
    }
    this.offset++;
  }

  private string(quote: string): string {
    const { text } = this.origin;
    const start = this.offset;
    const fence = text.startsWith(quote.repeat(3), start) ? quote.repeat(3) : quote;
    this.offset += fence.length;
    while (!text.startsWith(fence, this.offset)) {
      if (this.offset >= text.length) this.giveUp();
      this.offset += quote === '"' && text[this.offset] === "\\" ? 2 : 1;
    }
    this.offset += fence.length;
    // A string of several lines may end in two quotes of its own.
    if (fence !== quote) this.take(quote === '"' ? /"{0,2}/y : /'{0,2}/y);
    const written = text.slice(start, this.offset);
    if (fence === quote && !written.includes("\\")) return written.slice(1, -1);
    try {
      return parseToml(`text = ${written}`).text as string;
    } catch {
      return this.giveUp();
    }
  }
}

const emptyTable = (place: Place): MapNode => ({ type: "map", place, entries: [] });

/** The tree of a TOML file. */
export function readToml(origin: FileOrigin): Node {
  let root: MapNode;
  try {
    // The locator goes first, since it stops at the limits. For any other fault, the parser has the better words.
    root = new Locator(origin).document();
  } catch (error) {
    if (error instanceof SourceError && error.code === "syntax") assertValid(origin);
    throw error;
  }
  assertValid(origin);
  return root;
}
