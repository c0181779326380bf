import { ParseError, parseTOML, type AST } from "toml-eslint-parser";
import { exactNumber, readDate } from "../../reading/text/scalars";
import { guardDepth } from "../source-limits";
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

function parse(origin: FileOrigin): AST.TOMLTopLevelTable {
  try {
    return parseTOML(origin.text, { tomlVersion: "1.1" }).body[0];
  } catch (error) {
    // The parser overflows its stack on deep nesting, and on a string of more than about 120,000 characters.
    if ((error as Error).name === "RangeError") {
      throw new SourceError("limit", "a value is too long or too deeply nested for the TOML parser", placeIn(origin));
    }
    if (!(error instanceof ParseError)) throw error;
    const detail = `invalid TOML: ${error.message}`;
    // Only the message about an escape quotes the text.
    const message = /code point/.test(detail) ? "invalid TOML: an escape is no Unicode code point" : detail;
    throw new SourceError("syntax", message, placeIn(origin, error.index), detail);
  }
}

function valueOf(source: AST.TOMLValue, text: string): unknown {
  if (source.kind === "integer") return exactNumber(`${source.bigint}`);
  if (!("datetime" in source)) return source.value;
  const date = readDate(text);
  return date instanceof Date ? date : text;
}

export function readToml(origin: FileOrigin): Node {
  const children = new Map<MapNode, Map<string, Node>>();
  const placeOf = ({ range }: AST.TOMLNode): Place => placeIn(origin, range[0], range[1]);
  const nameOf = (key: AST.TOMLBare | AST.TOMLQuoted): string => (key.type === "TOMLBare" ? key.name : key.value);

  function table(place: Place): MapNode {
    const map: MapNode = { type: "map", place, entries: [] };
    children.set(map, new Map());
    return map;
  }

  /** The node under a key, which is made if it is new. The parser has refused every key that is defined twice. */
  function child(map: MapNode, key: AST.TOMLBare | AST.TOMLQuoted, make: (place: Place) => Node): Node {
    const known = children.get(map)!;
    let node = known.get(nameOf(key));
    if (!node) {
      known.set(nameOf(key), (node = make(placeOf(key))));
      map.entries.push({ key: nameOf(key), place: placeOf(key), node });
    }
    return node;
  }

  /** Follows a dotted key from `map`. On the way, an array of tables stands for its latest table. */
  function descend(map: MapNode, { keys }: AST.TOMLKey, make: (place: Place) => Node): Node {
    for (const key of keys.slice(0, -1)) {
      const node = child(map, key, table);
      map = (node.type === "list" ? node.items.at(-1) : node) as MapNode;
    }
    return child(map, keys.at(-1)!, make);
  }

  function fill(map: MapNode, pairs: AST.TOMLKeyValue[], depth: number): MapNode {
    for (const { key, value } of pairs) descend(map, key, () => convert(value, depth + key.keys.length));
    return map;
  }

  function convert(source: AST.TOMLContentNode, depth: number): Node {
    const place = placeOf(source);
    guardDepth(depth, place);
    if (source.type === "TOMLInlineTable") return fill(table(place), source.body, depth);
    if (source.type === "TOMLArray") {
      return { type: "list", place, items: source.elements.map((item) => convert(item, depth + 1)) };
    }
    if (source.kind === "string") return textScalar(source.value, place, "string");
    const text = origin.text.slice(place.start, place.end);
    return { type: "scalar", place, text, style: "plain", value: valueOf(source, text) };
  }

  const root = table(placeIn(origin, 0));
  for (const part of parse(origin).body) {
    if (part.type === "TOMLKeyValue") {
      fill(root, [part], 0);
      continue;
    }
    guardDepth(part.resolvedKey.length, placeOf(part.key));
    const node = descend(
      root,
      part.key,
      part.kind === "array" ? (place): ListNode => ({ type: "list", place, items: [] }) : table,
    );
    if (node.type === "list") node.items.push(table(placeOf(part.key)));
    fill((node.type === "list" ? node.items.at(-1) : node) as MapNode, part.body, part.resolvedKey.length);
  }
  return root;
}
