// The values of a Hydra tree, in a form that can be changed in place.
import { guardDepth } from "../../reading/limits";
import { SourceError, type Entry, type Node, type Place, type Scalar, type ValueNode } from "../../reading/tree";
import { parseOmegaConf } from "../formats/omegaconf";
import { settleInFile } from "../formats/yaml-tags";
import { omegaConfValue } from "../formats/yaml-value";

/** A map whose keys keep the order in which they first came. */
export interface MapPart {
  type: "map";
  place: Place;
  children: Map<string, { place: Place; part: Part }>;
}

/** A list. */
export interface ListPart {
  type: "list";
  place: Place;
  items: Part[];
}

/** Any value of the tree. */
export type Part = Scalar | ValueNode | MapPart | ListPart;

/** A map without keys. */
export const emptyMap = (place: Place): MapPart => ({ type: "map", place, children: new Map() });

/** Whether a part is a map or a list. */
export const isContainer = (part: Part | undefined): part is MapPart | ListPart =>
  part?.type === "map" || part?.type === "list";

/** Whether a part is `???`. */
export const isMissing = (part: Part | undefined): boolean => part?.type === "scalar" && part.text === "???";

/** A scalar with OmegaConf's type. To it `None` is a string, and a `${…}` must be well formed even if it is never read. */
function typedAsOmegaConf(scalar: Scalar): Scalar {
  const value = scalar.typed === "guessed" ? omegaConfValue(scalar) : scalar.value;
  if (scalar.text.includes("${")) parseOmegaConf(scalar.text, scalar.place);
  return typeof value === "string" ? { ...scalar, value, style: "string", typed: undefined } : { ...scalar, value };
}

/** A node as a new part. `count` is called for each value. */
export function partOfNode(written: Node, count?: (place: Place) => void, depth = 0): Part {
  const node = settleInFile(written) ?? { type: "value", place: written.place, value: undefined };
  const { place } = node;
  guardDepth(depth, place);
  count?.(place);
  if (node.type === "scalar") return typedAsOmegaConf(node);
  if (node.type === "value") return node;
  if (node.type === "list")
    return { type: "list", place, items: node.items.map((item) => partOfNode(item, count, depth + 1)) };
  const map = emptyMap(place);
  // What a YAML merge key brings comes first, and yields to the map's own keys and to what was brought before it.
  const own = new Set<string>();
  for (const { key, place, node: child, inherited } of node.entries.toSorted(
    (a, b) => Number(!a.inherited) - Number(!b.inherited),
  )) {
    if (own.has(key)) throw new SourceError("duplicate", "this key is given twice", place);
    if (!inherited) own.add(key);
    if (!inherited || !map.children.has(key))
      map.children.set(key, { place, part: partOfNode(child, count, depth + 1) });
  }
  return map;
}

/** A part as a node of the located tree. */
export function nodeOfPart(part: Part, depth = 0): Node {
  const { place } = part;
  guardDepth(depth, place);
  if (part.type === "list")
    return { type: "list", place, items: part.items.map((item) => nodeOfPart(item, depth + 1)) };
  if (part.type !== "map") return part;
  const entries = Array.from(part.children, ([key, child]): Entry => ({
    key,
    place: child.place,
    node: nodeOfPart(child.part, depth + 1),
  }));
  return { type: "map", place, entries };
}

/** The position in a list that a key names, if the list has it. */
export const indexIn = ({ items }: ListPart, key: string): number | undefined =>
  /^\d+$/.test(key) && Number(key) < items.length ? Number(key) : undefined;

/** The part under a key or an index. */
export function childOfPart(parent: Part | undefined, key: string): Part | undefined {
  if (parent?.type === "list") return parent.items[indexIn(parent, key) ?? -1];
  return parent?.type === "map" ? parent.children.get(key)?.part : undefined;
}
