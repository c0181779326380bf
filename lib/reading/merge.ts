// Merging: collects, for each field of a class or key of a Dict, the values that the sources give it, weakest first.
import type { AnyDescriptor, ClassInfo, Field } from "../core/model";
import { SECRET, type IssuePath } from "../core/text/show";
import { nearest } from "../core/text/spelling";
import { isPlain } from "../core/values";
import type { Entry, MapNode, Node } from "./tree";
import { classesOf } from "./alternatives";
import { indexOf, leavesOf, route, splitDictKey } from "./field-names";
import type { Problem } from "./findings";
import { mapOf } from "./text/literals";

/** A node as a map, if it is one, spells one or is a plain object. */
export function asMap(node: Node): MapNode | undefined {
  if (node.type === "map") return node;
  if (node.type === "scalar") return mapOf(node) as MapNode | undefined;
  if (node.type === "list" || !isPlain(node.value)) return undefined;
  const { place } = node;
  const entries = Object.entries(node.value).map(([key, value]): Entry => ({
    key,
    place,
    node: { type: "value", place, value },
  }));
  return { type: "map", place, entries };
}

/** `db.host = x` as `db = { host = x }`. */
export function nest(entry: Entry, rest: string | undefined): Entry {
  if (rest === undefined) return entry;
  const inner = { ...entry, key: rest, remainder: true };
  return { ...entry, node: { type: "map", place: entry.place, entries: [inner], implied: true } };
}

/** Whether one source gives the same thing twice. A flag may be repeated, and a variable set in two letter cases. */
function clashes(a: Entry, b: Entry): boolean {
  const [first, second] = [a.node, b.node];
  if (a.place.origin.rank !== b.place.origin.rank || a.form === "flag" || a.inherited || b.inherited) return false;
  if (first.type === "map" && second.type === "map") return !first.implied && !second.implied;
  if ((first.type === "map" && first.implied) || (second.type === "map" && second.implied))
    return a.form !== "variable";
  const same = first.type === "scalar" && second.type === "scalar" && first.text === second.text;
  return !(same && a.place.origin.text === undefined);
}

function mergeEntries<Target>(
  maps: readonly MapNode[],
  find: (entry: Entry) => [Target, Entry] | undefined,
  onDuplicate: (target: Target, entry: Entry) => void,
): Map<Target, Entry[]> {
  const given = new Map<Target, Entry[]>();
  // The last entry of each target that is a whole value, which is the only one that a new entry can repeat.
  const whole = new Map<Target, Entry>();
  for (const map of maps) {
    const taken = new Set<Target>();
    for (const written of [
      ...map.entries.filter((each) => !each.inherited),
      ...map.entries.filter((each) => each.inherited),
    ]) {
      const [target, entry] = find(written) ?? [];
      if (target === undefined || !entry) continue;
      const implied = entry.node.type === "map" && entry.node.implied;
      const entries = given.get(target) ?? [];
      const before = whole.get(target) ?? entries.at(-1);
      // An inherited part of a value only fills in for what is given in no other way.
      if (entry.inherited && taken.has(target) && !implied) continue;
      if (before && clashes(before, entry)) onDuplicate(target, entry);
      else if (entry.inherited && taken.has(target)) entries.splice(-1, 0, entry);
      else entries.push(entry);
      given.set(target, entries);
      taken.add(target);
      if (!implied) whole.set(target, entry);
    }
  }
  return given;
}

const TWICE = "is given twice";

export function mergeFields(
  classInfo: ClassInfo,
  maps: readonly MapNode[],
  path: IssuePath,
  onUnknown: (entry: Entry) => void,
  problems: Problem[],
): Map<Field, Entry[]> {
  // Two fields with one name are a mistake even while no source gives either.
  indexOf(classInfo);
  return mergeEntries(
    maps,
    (entry) => {
      const found = route(classInfo, entry.key, entry.form);
      if (found && !(found.deadEnd && entry.lenient)) return [found.field, nest(entry, found.rest)];
      if (!entry.lenient || (entry.lenient === "template" && nearestField(classInfo, entry))) onUnknown(entry);
      return undefined;
    },
    ({ name }, { place }) => problems.push({ path: [...path, name], code: "duplicate", rule: TWICE, place }),
  );
}

/** A variable or a flag names a nested field in one word, so those are candidates too. */
export function nearestField(classInfo: ClassInfo, { key, form }: Entry): string[] | undefined {
  const paths = form ? leavesOf(classInfo).map(({ path }) => path) : classInfo.fields.map(({ name }) => [name]);
  const byName = new Map(paths.map((path) => [path.join(""), path]));
  return byName.get(nearest(key.replaceAll(".", ""), byName.keys()) ?? "");
}

export function mergeKeys(
  item: AnyDescriptor | undefined,
  maps: readonly MapNode[],
  pathOf: (key: string) => IssuePath,
  problems: Problem[],
): Map<string, Entry[]> {
  return mergeEntries(
    maps,
    (entry) => {
      // A key of [DEFAULT] is no section, so it is no item of a Dict of classes.
      if (entry.inherited && entry.node.type === "scalar" && entry.lenient && classesOf(item).length > 0)
        return undefined;
      const [key, rest] = entry.remainder ? splitDictKey(item, entry.key, entry.form) : [entry.key];
      return [key, nest(entry, rest)];
    },
    (key, { place }) => problems.push({ path: pathOf(key), code: "duplicate", rule: TWICE, place }),
  );
}

/** The key of a secret Dict is part of the secret, so it is taken out of the name of its variable or flag. */
export function maskKeyInName({ key, remainder, place: { origin } }: Entry): void {
  if (remainder && origin.text === undefined && origin.name.endsWith(key))
    origin.name = origin.name.slice(0, -key.length) + SECRET;
}
