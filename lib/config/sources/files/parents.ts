// The key by which a file names its parents.
import type { ClassInfo } from "../../../core/model";
import { isUnreadable } from "../../../descriptors/unreadable";
import type { Problem } from "../../../reading/findings";
import { destinationOf, leadsToField } from "../../../reading/names/field-names";
import { itemsOf } from "../../../reading/text/lists";
import { isNullWord } from "../../../reading/text/scalars";
import { leavesIn, SourceError, type Entry, type MapNode, type Node, type Place } from "../../../reading/tree";
import { settleInFile } from "../../formats/yaml-tags";
import { formatOf } from "../../plan";
import { isField } from "../../spellings";
import { isBlank } from "./sections";

const USUAL_KEYS = ["_BASE_", "_base_", "extends"];

/** One parent, as a file names it. */
export interface ParentName {
  path: string;
  place: Place;
}

function parentNamesIn(written: Node, isLast: boolean): ParentName[] {
  const node = settleInFile(written);
  if (node?.type === "list")
    return node.items.flatMap((item, index) => parentNamesIn(item, index === node.items.length - 1));
  if (node?.type === "map") {
    const problem =
      "a parent must be a path; Hydra's config groups are not supported, so list their files in { files }";
    throw new SourceError("file", problem, node.place);
  }
  if (node?.type !== "scalar" || isNullWord(node)) return [];
  if (node.text !== "_self_") return [{ path: node.text, place: node.place }];
  if (isLast) return [];
  throw new SourceError("file", "parents always load first, so _self_ can only come last", node.place);
}

/** The parents that the maps name under `key`. In INI, several stand on lines of their own. */
export function parentsNamedIn(maps: readonly MapNode[], key: string): ParentName[] {
  const nodes = maps
    .flatMap(({ entries }) => entries.filter((entry) => entry.key === key).slice(0, 1))
    .map(({ node }) => node);
  return [...new Set(nodes)].flatMap((node) => {
    const listed = node.type === "scalar" && !node.typed && node.style === "plain" && itemsOf(node, "\n");
    return parentNamesIn(
      listed && !isUnreadable(listed) ? { type: "list", place: node.place, items: listed.items } : node,
      true,
    );
  });
}

const packageIn = (text: string): string | undefined => /^#\s*@package\s+(?!_group_)(\S+)/m.exec(text)?.[1];

/** The key under which Hydra puts a parent from a `defaults` list, unless its keys go beside the child's. */
export function hydraPackageOf(path: string, parentText: string, childText: string): string | undefined {
  const folders = path.split("/").filter((each, index, all) => index < all.length - 1 && !/^\.*$/.test(each));
  const name = packageIn(parentText) ?? folders.join(".");
  return name === "" || name === (packageIn(childText) ?? "_global_") ? undefined : name;
}

/** The map without the key that names its parents. */
export const withoutKey = (map: MapNode, key: string): MapNode => ({
  ...map,
  entries: map.entries.filter((entry) => entry.key !== key),
});

/** Warnings for keys that seem to name parents, where neither `extends` nor a field takes them. */
export function unfollowedParents(maps: readonly MapNode[], classInfo: ClassInfo): Problem[] {
  const namesParents = ({ key, node }: Entry): boolean =>
    (USUAL_KEYS.includes(key) && node.type !== "map" && !isBlank(node)) || (key === "defaults" && node.type === "list");
  return maps
    .flatMap(({ entries }) => entries.filter(namesParents))
    .filter(({ key, form }) => !leadsToField(classInfo, key, form))
    .map(({ key, place }) => {
      const rule = `seems to name parent files, which load only with { extends: "${key}" }; false says that it does not`;
      return { path: [key], code: "ambiguous", rule, place };
    });
}

/** Warnings for the key that names parents, where it stands inside a nested map and is no field there. */
export function nestedParents(maps: readonly MapNode[], key: string, classInfo: ClassInfo): Problem[] {
  const namesParents = ({ node, inherited }: Entry): boolean =>
    !inherited &&
    node.type !== "map" &&
    leavesIn(node).some(
      (leaf) => leaf.type === "scalar" && !isNullWord(leaf) && (key !== "defaults" || formatOf(leaf.text)),
    );
  const warnings: Problem[] = [];
  const paths = new Map<Node, string[]>(maps.map((map) => [map, []]));
  for (const [node, path] of paths) {
    if (node.type === "list") for (const item of node.items) if (item.type === "map") paths.set(item, path);
    for (const entry of node.type === "map" ? node.entries : []) {
      if (entry.node.type === "map" || entry.node.type === "list") paths.set(entry.node, [...path, entry.key]);
      if (entry.key !== key || path.length === 0 || !namesParents(entry)) continue;
      const destination = destinationOf(classInfo, [...path, key].join("."), "header");
      if (destination && isField(classInfo, destination.path)) continue;
      const rule = `${key} is not followed inside a nested map; parents load only from the top of a file or of its section`;
      warnings.push({ path: [], code: "ambiguous", rule, place: entry.place });
    }
  }
  return warnings;
}
