import { isAlias, isMap, isScalar, type ParsedNode, type YAMLMap } from "yaml";
import { MAX_ALIASED_VALUES } from "../source-limits";
import {
  placeIn,
  SourceError,
  type Entry,
  type FileOrigin,
  type Node,
  type Place,
  type Scalar,
} from "../../reading/tree";
import { parseYaml } from "./yaml-syntax";
import { taggedValue, yamlValue } from "./yaml-value";

const TAGS = /^(?:!|tag:yaml\.org,2002:(?:str|int|float|bool|null|timestamp|map|seq|python\/(?:tuple|list|dict)))$/;

/** A converted node with the number of values that it stands for. */
interface Anchored {
  node: Node;
  size: number;
}

export function readYaml(origin: FileOrigin): Node | undefined {
  const anchors = new Map<string, Anchored>();
  let written = 0;
  let aliased = 0;

  const placeOf = ({ range }: ParsedNode): Place => placeIn(origin, range[0], range[1]);

  function convert(source: ParsedNode): Node {
    const place = placeOf(source);
    if (isAlias(source)) return follow(source.source, place);
    if (source.tag && !TAGS.test(source.tag)) {
      const detail = `the YAML tag ${source.tag.replace("tag:yaml.org,2002:", "!!")} is not supported`;
      throw new SourceError("syntax", "this YAML tag is not supported", place, detail);
    }
    const before = written++ + aliased;
    if (source.anchor) anchors.delete(source.anchor);
    const node: Node = isScalar(source)
      ? scalar(source.source, source.type === "PLAIN", source.tag, place)
      : isMap(source)
        ? { type: "map", place, entries: entriesOf(source) }
        : { type: "list", place, items: source.items.map(convert) };
    if (source.anchor) anchors.set(source.anchor, { node, size: written + aliased - before });
    return node;
  }

  function follow(name: string, place: Place): Node {
    const anchored = anchors.get(name);
    if (!anchored)
      throw new SourceError("syntax", "this alias has no anchor before it, or is inside its anchor", place);
    if ((aliased += anchored.size) > MAX_ALIASED_VALUES) {
      throw new SourceError("limit", "aliases expand to more than 100,000 values", place);
    }
    return anchored.node.type === "scalar" ? { ...anchored.node, borrowed: anchored.node.text } : anchored.node;
  }

  function entriesOf(map: YAMLMap.Parsed): Entry[] {
    const own: Entry[] = [];
    const merged: Entry[][] = [];
    for (const { key: keySource, value } of map.items) {
      const key = convert(keySource);
      if (key.type !== "scalar") throw new SourceError("syntax", "a key must be text, not a list or a map", key.place);
      const node = value ? convert(value) : scalar("", true, undefined, key.place);
      if (key.text === "<<" && key.style === "plain") {
        for (const each of node.type === "list" ? node.items : [node]) {
          if (each.type !== "map") throw new SourceError("syntax", "<< merges only maps", key.place);
          merged.push(each.entries);
        }
      } else {
        const anchored = !!value && !isAlias(value) && value.anchor !== undefined;
        own.push({ key: key.text, place: key.place, node, ...templateMarks(key.text, node, anchored) });
      }
    }
    return [...own, ...merged.flat().map((entry) => ({ ...entry, inherited: true }))];
  }

  const root = parseYaml(origin);
  return root ? convert(root) : undefined;
}

/** A key may be there only to hold an anchor, or a group of them. Names like `x-db`, `.db` and `_db` say so. */
function templateMarks(key: string, node: Node, anchored: boolean): Pick<Entry, "lenient" | "inherited"> {
  const group =
    node.type === "map" && node.entries.length > 0 && node.entries.every((each) => each.lenient && !each.inherited);
  if (!anchored && !group) return {};
  return /^(?:x-|[._])/.test(key) ? { lenient: true, inherited: true } : { lenient: "template" };
}

function scalar(text: string, plain: boolean, tag: string | undefined, place: Place): Scalar {
  const string = tag ? tag === "!" || tag.endsWith(":str") : !plain;
  const value = string ? text : tag ? taggedValue(text) : yamlValue(text);
  return { type: "scalar", place, text, style: string ? "string" : "plain", value };
}
