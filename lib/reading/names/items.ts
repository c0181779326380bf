// Merging for lists: the strongest whole list, with what indices and `--name+` flags do to it.
import { isUnreadable } from "../../descriptors/unreadable";
import { listedBy } from "../text/lists";
import { isNullWord } from "../text/scalars";
import type { MapNode, Node, Settled } from "../tree";
import type { Separator } from "../unions/alternatives";
import { splitIndex } from "./field-names";
import { asMap, mergeEntries, nest } from "./merge";

/** For each item of a list the values that the sources give it, weakest first. */
export interface MergedItems {
  items: Node[][];
  /** A warning, if a text could be split in another way. */
  doubt?: string | undefined;
}

/** Why the sources give no list. */
export interface ListFault {
  fault: Node;
  rule: string;
}

/** A node as a map whose keys are all indices, if it is one. */
export function asIndexMap(node: Node): MapNode | undefined {
  const map = asMap(node, false);
  return map && map.entries.length > 0 && map.entries.every(splitIndex) ? map : undefined;
}

/** Whether a node adds to the list of the weaker sources. */
export const appends = (node: Node): boolean => node.type === "scalar" && node.appends === true;

/** Whether a node changes the list of the weaker sources rather than replacing it. */
export const editsList = (node: Node): boolean => appends(node) || asIndexMap(node) !== undefined;

/** Whether the strongest node changes a list that a weaker one is, whatever the field's type. */
export function editsGivenList(nodes: readonly Settled[]): boolean {
  const whole = nodes.length > 1 && editsList(nodes.at(-1)!) ? nodes.findLast((node) => !editsList(node)) : undefined;
  return whole?.type === "list" || (whole?.type === "value" && Array.isArray(whole.value));
}

const isNothing = (node: Settled): boolean =>
  node.type === "value" ? node.value === null : node.type === "scalar" && isNullWord(node);

/** The nodes that make up a list. A whole list replaces those before it, but a repeated flag or INI key adds to it. */
function sourcesOfList(nodes: readonly Settled[]): readonly Settled[] {
  const last = nodes.findLastIndex((node) => !editsList(node));
  const whole = nodes[last];
  if (!whole || (last < nodes.length - 1 && isNothing(whole))) return nodes.slice(last + 1);
  if (whole.type !== "scalar" || !(whole.flag || whole.repeated)) return nodes.slice(last);
  const isPeer = (node: Settled): boolean =>
    node.type === "scalar" && node.place.origin.rank === whole.place.origin.rank;
  const first = nodes.findIndex((node) => isPeer(node) && !appends(node));
  return nodes.slice(first).filter((node) => isPeer(node) || editsList(node));
}

/** Indices may be too large for a number. */
const compareIndices = (first: string, second: string): number =>
  first.length - second.length || (first < second ? -1 : 1);

/** Lays maps of indices over the items. With `closesGaps`, the indices only give the order of new items. */
function applyIndices(items: Node[][], maps: MapNode[], closesGaps: boolean): ListFault | undefined {
  let twice: ListFault | undefined;
  const merged = mergeEntries(
    maps,
    (entry) => {
      const [index, rest] = splitIndex(entry)!;
      return [index, nest(entry, rest)];
    },
    (index, { node }) => (twice ??= { fault: node, rule: `is given twice at the index ${index}` }),
  );
  if (twice) return twice;
  for (const index of [...merged.keys()].sort(compareIndices)) {
    const nodes = merged.get(index)!.map(({ node }) => node);
    const position = closesGaps ? items.length : Number(index);
    if (position > items.length) {
      return { fault: nodes[0]!, rule: `has no index ${index}; the next item is at the index ${items.length}` };
    }
    items[position] = [...(items[position] ?? []), ...nodes];
  }
  return undefined;
}

/** The items that the sources give a list, or the node that is at fault and why. */
export function mergeItems(
  nodes: readonly Settled[],
  separator: Separator,
  closesGaps = false,
): MergedItems | ListFault {
  const merged: MergedItems = { items: [] };
  const { items } = merged;
  const sources = sourcesOfList(nodes);
  let maps: MapNode[] = [];
  for (const [position, node] of sources.entries()) {
    const map = asIndexMap(node);
    if (map) {
      // Variables come in any order, so the indices of neighbouring maps are sorted together.
      maps.push(map);
      const next = sources[position + 1];
      if (next && asIndexMap(next)) continue;
      const fault = applyIndices(items, maps, closesGaps);
      if (fault) return fault;
      maps = [];
    } else {
      const listed = listedBy(node, separator, items.length === 0);
      if (isUnreadable(listed)) return { fault: node, rule: listed.rule };
      for (const item of listed.items) items.push([item]);
      merged.doubt ??= listed.doubt;
    }
  }
  return merged;
}
