// The tree while it is composed. It changes in place, and merges as OmegaConf does.
import { oneLine } from "../../core/show";
import { guardDepth } from "../../reading/limits";
import { SourceError, type Entry, type Node, type Place, type Scalar, type ValueNode } from "../../reading/tree";
import { parseOmegaConf } from "../formats/omegaconf";
import type { Placeholder } from "../formats/placeholder";
import { settleInFile } from "../formats/yaml-tags";
import { omegaConfValue } from "../formats/yaml-value";
import { omegaConfPath } from "../references/paths";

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
export function partOf(written: Node, count?: (place: Place) => void, depth = 0): Part {
  const node = settleInFile(written) ?? { type: "value", place: written.place, value: undefined };
  const { place } = node;
  guardDepth(depth, place);
  count?.(place);
  if (node.type === "scalar") return typedAsOmegaConf(node);
  if (node.type === "value") return node;
  if (node.type === "list")
    return { type: "list", place, items: node.items.map((item) => partOf(item, count, depth + 1)) };
  const map = emptyMap(place);
  // What a YAML merge key brings comes first, and yields to the map's own keys and to what was brought before it.
  const own = new Set<string>();
  for (const { key, place, node: child, inherited } of node.entries.toSorted(
    (a, b) => Number(!a.inherited) - Number(!b.inherited),
  )) {
    if (own.has(key)) throw new SourceError("duplicate", "this key is given twice", place);
    if (!inherited) own.add(key);
    if (!inherited || !map.children.has(key)) map.children.set(key, { place, part: partOf(child, count, depth + 1) });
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

/** A part, and the keys that lead to it. */
export interface PartAt {
  part: Part;
  path: readonly string[];
}

/** The resolvers whose result may be a map or a list, which OmegaConf would merge into. */
const MAKES_CONTAINERS = /^\$\{\s*oc\.(?:select|decode|create|dict\.\w+)\s*:/;

/** The tree so far. */
export class Composition {
  readonly root: MapPart;
  private readonly following = new Set<Part>();

  /** `count` is called for each value that is copied in. */
  constructor(
    place: Place,
    readonly count: (place: Place) => void,
  ) {
    this.root = emptyMap(place);
  }

  /** What stands at a path, through any references to keys. */
  select(path: readonly string[]): PartAt | undefined {
    let found: PartAt | undefined = { part: this.root, path: [] };
    for (const key of path) {
      const part = childOfPart(found.part, key);
      found = part && this.follow({ part, path: [...found.path, key] });
      if (!found) break;
    }
    return found;
  }

  /** What a part refers to at this moment, if it is one reference to a key. Any other part stands for itself. */
  follow(from: PartAt): PartAt | undefined {
    const { part, path } = from;
    const [only, second] =
      part.type === "scalar" && part.text.startsWith("${") ? parseOmegaConf(part.text, part.place) : [];
    if (typeof only !== "object" || second || only.call) return from;
    if (this.following.has(part)) return undefined;
    guardDepth(this.following.add(part).size, part.place);
    this.count(part.place);
    const found = this.namedBy(only, path.slice(0, -1));
    this.following.delete(part);
    return found;
  }

  private namedBy({ name, call }: Placeholder, holder: readonly string[]): PartAt | undefined {
    const pieces = name.map((piece) => {
      const part = typeof piece === "string" ? undefined : this.namedBy(piece, holder)?.part;
      return typeof piece === "string" ? piece : part?.type === "scalar" ? part.text : undefined;
    });
    const path = call || pieces.includes(undefined) ? undefined : omegaConfPath(pieces.join(""), holder);
    return path && this.select(path);
  }

  /** Merges a map into the map at a path. `admit` is called for each key that is new. */
  mergeMaps(
    into: MapPart,
    from: MapPart,
    path: readonly string[],
    admit?: (parent: MapPart, path: readonly string[]) => void,
  ): void {
    guardDepth(path.length, from.place);
    for (const [key, child] of from.children) {
      const earlier = into.children.get(key);
      if (!earlier) admit?.(into, [...path, key]);
      const part = earlier ? this.merged({ part: earlier.part, path: [...path, key] }, child.part, admit) : child.part;
      into.children.set(key, earlier && part === earlier.part ? earlier : { place: child.place, part });
    }
  }

  /** What is left when a later part is laid over an earlier one. `???` changes nothing, and a list is replaced whole. */
  merged(earlier: PartAt, later: Part, admit?: Parameters<Composition["mergeMaps"]>[3]): Part {
    if (!isContainer(later) && !isMissing(later)) return later;
    const { path } = earlier;
    const named = this.follow(earlier)?.part;
    // A reference to a map or a list becomes a copy of it.
    const base = isContainer(named) && named !== earlier.part ? partOf(nodeOfPart(named), this.count) : earlier.part;
    if (!isContainer(later)) return base;
    const key = oneLine(path.join("."));
    if (later.type === "map" && base.type === "scalar" && MAKES_CONTAINERS.test(base.text)) {
      throw new SourceError("reference", `a map cannot be merged into ${key}, which a resolver computes`, later.place);
    }
    if (!isContainer(base)) return later;
    if (base.type !== later.type) {
      throw new SourceError(
        "type",
        `a ${later.type} cannot be merged into ${key}, which is a ${base.type}`,
        later.place,
      );
    }
    if (base.type !== "map" || later.type !== "map") return later;
    this.mergeMaps(base, later, path, admit);
    return base;
  }
}
