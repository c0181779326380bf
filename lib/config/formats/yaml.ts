// YAML, with PyYAML's anchors and merge keys.
import { isAlias, isMap, isScalar, type ParsedNode, type Scalar as YamlScalar, type YAMLMap } from "yaml";
import { guardValues, LIST_ITEM_WEIGHT } from "../../reading/limits";
import { asMap } from "../../reading/names/merge";
import { keepsSpelling } from "../../reading/text/scalars";
import {
  placeIn,
  SourceError,
  textScalar,
  type Entry,
  type FileOrigin,
  type Node,
  type Place,
  type Scalar,
  type Settled,
} from "../../reading/tree";
import type { DialectOptions } from "../load-options";
import { MAX_ALIASED_VALUES } from "../source-limits";
import { parseYaml } from "./yaml-syntax";
import { applyTag, isValueTag, settleInFile } from "./yaml-tags";
import { taggedValue, yamlValue } from "./yaml-value";

/** A converted node with the number of values that it stands for. */
interface Anchored {
  node: Node;
  size: number;
}

/** The tree of a YAML file, or `undefined` if it is empty. */
export function readYaml(origin: FileOrigin, { tags }: DialectOptions): Node | undefined {
  const { root, tagPlaces } = parseYaml(origin);
  const anchors = new Map<string, Anchored>();
  let written = 0;
  let aliased = 0;
  let tagged = 0;

  const placeOf = ({ range }: ParsedNode): Place => placeIn(origin, range[0], range[1]);

  let weight = 0;

  function convert(source: ParsedNode, isKey = false, isItem = false): Node {
    const place = placeOf(source);
    if (isAlias(source)) return follow(source.source, place);
    const before = written + aliased;
    if (!isKey) written++;
    if (!isKey) guardValues((weight += isItem && isScalar(source) ? LIST_ITEM_WEIGHT : 1), place);
    // Nodes are visited in the order of the text, which is also that of their tags.
    const tag = source.tag && {
      tag: source.tag.replace("tag:yaml.org,2002:", "!!"),
      place: tagPlaces[tagged++] ?? place,
    };
    if (source.anchor) anchors.delete(source.anchor);
    const keys: Scalar[] = [];
    let content: Settled;
    if (isScalar(source)) content = scalarOf(source, tag ? tag.tag : undefined, place);
    else if (isMap(source)) content = { type: "map", place, entries: entriesOf(source, keys) };
    else content = { type: "list", place, items: source.items.map((item) => convert(item, false, true)) };
    const node = tag ? applyTag(tag, content, keys, tags) : content;
    if (source.anchor) anchors.set(source.anchor, { node, size: Math.max(1, written + aliased - before) });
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

  function entriesOf(map: YAMLMap.Parsed, keys: Scalar[]): Entry[] {
    const own: Entry[] = [];
    const merges: Entry[][] = [];
    for (const { key: keySource, value } of map.items) {
      const key = settleInFile(convert(keySource, true));
      if (key?.type !== "scalar") {
        throw new SourceError("syntax", "a key must be text, not a list or a map", placeOf(keySource));
      }
      keys.push(key);
      const node = value ? convert(value) : nothingAt(key.place);
      if (key.text === "<<" && key.style === "plain") merges.push(mergedBy(key, node));
      else {
        const anchored = !!value && !isAlias(value) && value.anchor !== undefined;
        own.push({ key: key.text, place: key.place, node, ...templateMarks(key.text, node, anchored) });
      }
    }
    // The first inherited entry of a name wins. In PyYAML that is the first map of the last merge key.
    return merges.length === 0 ? own : own.concat(merges.reverse().flat());
  }

  return root ? convert(root) : undefined;
}

function mergedBy(key: Scalar, value: Node): Entry[] {
  const node = settleInFile(value);
  return (node?.type === "list" ? node.items.map(settleInFile) : [node]).flatMap((each) => {
    const map = each && asMap(each, false);
    if (!map) throw new SourceError("syntax", "<< merges only maps", key.place);
    return map.entries.map((entry) => ({ ...entry, inherited: true }));
  });
}

/** A key may be there only to hold an anchor, or a group of them. Names like `x-db`, `.db` and `_db` say so. */
function templateMarks(key: string, node: Node, anchored: boolean): Pick<Entry, "lenient" | "inherited"> | undefined {
  const group =
    node.type === "map" && node.entries.length > 0 && node.entries.every((each) => each.lenient && !each.inherited);
  if (!anchored && !group) return undefined;
  return /^(?:x-|[._])/.test(key) ? { lenient: true, inherited: true } : { lenient: "unlike" };
}

/** The value of a key that has not even a colon. */
const nothingAt = (place: Place): Scalar => ({ ...textScalar("", place), value: null, valueless: "null" });

function scalarOf({ source: text, type }: YamlScalar.Parsed, tag: string | undefined, place: Place): Scalar {
  if (tag ? !isValueTag(tag) : type !== "PLAIN") return textScalar(text, place, "string");
  const value = tag ? taggedValue(text) : yamlValue(text);
  const typed = (tag && value !== text) || keepsSpelling(value, text) ? "stated" : "guessed";
  return { type: "scalar", place, text, style: "plain", value, typed };
}
