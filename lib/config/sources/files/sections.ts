// The parts of a file that `section` names.
import { canonical } from "../../../core/spelling";
import { asMap } from "../../../reading/names/merge";
import { SourceError, type Entry, type MapNode, type Node } from "../../../reading/tree";
import { settleInFile } from "../../formats/yaml-tags";

/** Whether a node stands for a file or a section with nothing in it. */
export const isBlank = (node: Node | undefined): boolean =>
  !node || (node.type === "scalar" && node.value === null) || (node.type === "map" && node.entries.length === 0);

/** The parts of a map that are under a dotted name. INI spells the dots in its headers; the others nest. */
function select(map: MapNode, section: readonly string[]): Node[] {
  const own = map.entries.filter(({ inherited }) => !inherited);
  const inherited = map.entries.filter((entry) => entry.inherited);
  if (section.join() === "DEFAULT" && inherited.length > 0) return [{ ...map, entries: inherited }];
  const found = selectAmong(own, section);
  // Of what merge keys bring, only the first counts, and only if the map has none of its own.
  return found.length > 0 ? found : selectAmong(inherited, section).slice(0, 1);
}

function selectAmong(entries: Entry[], section: readonly string[]): Node[] {
  return entries.flatMap((entry): Node[] => {
    const parts = entry.key.split(".");
    const shared = Math.min(parts.length, section.length);
    if (parts.slice(0, shared).some((part, index) => canonical(part) !== canonical(section[index]!))) return [];
    if (parts.length === section.length) return [entry.node];
    if (parts.length > section.length) {
      return [{ type: "map", place: entry.place, entries: [{ ...entry, key: parts.slice(shared).join(".") }] }];
    }
    const node = settleInFile(entry.node);
    const map = node && asMap(node, false);
    return map ? select(map, section.slice(shared)) : [];
  });
}

/** A file's top or one of its sections as a map, or `undefined` if it is empty. */
export function keysAndValuesOf(written: Node | undefined): MapNode | undefined {
  const node = written && settleInFile(written);
  if (!node || isBlank(node)) return undefined;
  const map = asMap(node, false);
  if (!map) throw new SourceError("syntax", "expected keys and their values", node.place);
  // Editors find a file's JSON Schema under this key.
  return { ...map, entries: map.entries.filter(({ key }) => key !== "$schema") };
}

/** The maps that make up a section of a file, or `undefined` if it has no such section. */
export function sectionOf(root: MapNode, section: string): MapNode[] | undefined {
  const nodes = select(root, section.split("."));
  return nodes.length === 0 ? undefined : nodes.flatMap((node) => keysAndValuesOf(node) ?? []);
}
