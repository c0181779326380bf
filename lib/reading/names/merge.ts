// Merging: collects, for each field of a class or key of a Dict, the values that the sources give it, weakest first.
import type { ClassInfo, Field, FullDefinition } from "../../core/model";
import { SECRET, type IssuePath } from "../../core/show";
import { isPlain } from "../../core/values";
import type { Findings } from "../findings";
import { DEFAULT_PLACE } from "../notes";
import { readKey } from "../text/keys";
import { mapOf, pairsOf } from "../text/literals";
import {
  isImplied,
  peek,
  type Entry,
  type MapNode,
  type Node,
  type Route,
  type Settled,
  type ValueNode,
} from "../tree";
import { alternativesOf, classesOf, takesList } from "../unions/alternatives";
import { destinationOf, namesOf, nearestField, routeOfEntry, splitDictKey } from "./field-names";

const opened = /* @__PURE__ */ new WeakMap<ValueNode, MapNode>();

/** A plain object as a map. It is the same one at every call, so that what was read from it can be remembered. */
export function objectAsMap(node: ValueNode): MapNode | undefined {
  if (!isPlain(node.value)) return undefined;
  if (!opened.has(node)) {
    const { place } = node;
    const entries = Object.entries(node.value).map(([key, value]): Entry => ({ key, place, node: { ...node, value } }));
    opened.set(node, { type: "map", place, entries });
  }
  return opened.get(node);
}

/** A node as a map, if it is one or is a plain object, or with `fromText` if it spells one. */
export function asMap(node: Node, fromText: boolean): MapNode | undefined {
  if (node.type === "map") return node;
  if (node.type === "scalar") return fromText ? (mapOf(node) ?? pairsOf(node)) : undefined;
  return node.type === "value" ? objectAsMap(node) : undefined;
}

/** The maps that merge, which are those after the last node that is none, and that node. */
export function mapsOnTop(
  nodes: readonly Settled[],
  fromText: boolean,
): { beneath: Settled | undefined; maps: MapNode[] } {
  const maps = nodes.map((node) => asMap(node, fromText));
  const last = maps.lastIndexOf(undefined);
  return { beneath: nodes[last], maps: maps.slice(last + 1) as MapNode[] };
}

/** `db.host = x` as `db = { host = x }`. */
export function nest(entry: Entry, rest: string | undefined, restIsKey = false): Entry {
  if (rest === undefined) return entry;
  const inner = { ...entry, key: rest, remainder: !restIsKey };
  return { ...entry, node: { type: "map", place: entry.place, entries: [inner], implied: true } };
}

function isWrittenAlike(first: Node, second: Node): boolean {
  if (first.type === "scalar" && second.type === "scalar") return first.text === second.text;
  if (first.type !== "list" || second.type !== "list" || first.items.length !== second.items.length) return false;
  return first.items.every((item, index) => isWrittenAlike(item, second.items[index]!));
}

const rankOf = ({ place }: Entry): number => place.origin.rank;

/** Whether two entries for one field come from one source and contradict each other. */
function contradict(earlier: Entry, later: Entry): boolean {
  if (rankOf(earlier) !== rankOf(later) || earlier.inherited || later.inherited) return false;
  // A parent's default is laid over that of the field itself.
  if (later.place === DEFAULT_PLACE) return false;
  // What a text says of one of its keys yields to a variable or a flag for that key.
  if (earlier.within && earlier.within !== later.within) return false;
  const mayRepeat = later.form === "flag" || (later.node.type === "scalar" && later.node.repeated);
  if (mayRepeat) return false;
  const hasDottedKey = isImplied(earlier.node) || isImplied(later.node);
  if (earlier.node.type === "map" && later.node.type === "map") return !hasDottedKey;
  // A variable may hold a whole map as text, beside others that give one key each.
  if (hasDottedKey) return later.form !== "variable";
  // Two spellings may be there for two programs. One spelling twice in a file is a slip, whatever the values.
  const isSlip = earlier.key === later.key && later.place.origin.text !== undefined;
  return isSlip || !isWrittenAlike(earlier.node, later.node);
}

/** A variable for a part of a value is more specific than one for the whole. */
const specificity = ({ form, node }: Entry): number => Number(form === "variable" && isImplied(node));

/** Puts what defers within its source before what it defers to. A whole map that defers to another is left out. */
function byDeference(entries: Entry[]): Entry[] {
  const sorted = entries.toSorted(
    (a, b) => rankOf(a) - rankOf(b) || (b.deference ?? 0) - (a.deference ?? 0) || specificity(a) - specificity(b),
  );
  const wholeMaps = sorted.filter(({ node }) => !isImplied(node) && peek(node)?.type === "map");
  const replaced = wholeMaps.filter((entry, index) => {
    const next = wholeMaps[index + 1];
    return next && rankOf(next) === rankOf(entry) && next.deference !== entry.deference;
  });
  return sorted.filter((entry) => !replaced.includes(entry));
}

/** The entries of some maps, weakest first, under the target that `find` gives each. */
export function mergeEntries<Target>(
  maps: readonly MapNode[],
  find: (entry: Entry) => [Target, Entry] | undefined,
  onDuplicate: (target: Target, entry: Entry) => void,
): Map<Target, Entry[]> {
  const merged = new Map<Target, Entry[]>();
  // For a target that is given more than once, its whole values: the only ones that a dotted key can contradict.
  const wholes = new Map<Target, Entry[]>();
  const deferring = new Set<Target>();

  function addToOthers(target: Target, entry: Entry, entries: Entry[]): void {
    const itsWholes = wholes.get(target) ?? entries.filter(({ node }) => !isImplied(node));
    wholes.set(target, itsWholes);
    const isPeer = (other: Entry): boolean => other.deference === entry.deference;
    const earlier = itsWholes.findLast(isPeer) ?? entries.at(-1)!;
    if (isPeer(earlier) && contradict(earlier, entry)) onDuplicate(target, entry);
    else entries.push(entry);
    if (!isImplied(entry.node)) itsWholes.push(entry);
  }

  /** `taken` is the targets that this map has given, if it has inherited entries that must yield to them. */
  function add(written: Entry, taken: Set<Target> | undefined): void {
    const found = find(written);
    if (!found) return;
    const [target, entry] = found;
    const entries = merged.get(target);
    if (!entries) merged.set(target, [entry]);
    else if (!entry.inherited || !taken?.has(target)) addToOthers(target, entry, entries);
    // An inherited part of a value only fills in for what is given in no other way.
    else if (isImplied(entry.node)) entries.splice(-1, 0, entry);
    const followsItsParts = entries && entry.form === "variable" && !isImplied(entry.node);
    if (entry.deference || followsItsParts) deferring.add(target);
    taken?.add(target);
  }

  for (const { entries } of maps) {
    const inherited = entries.filter((entry) => entry.inherited);
    const taken = inherited.length > 0 ? new Set<Target>() : undefined;
    for (const entry of entries) if (!entry.inherited) add(entry, taken);
    for (const entry of inherited) add(entry, taken);
  }
  for (const target of deferring) merged.set(target, byDeference(merged.get(target)!));
  return merged;
}

/** The rule for a key that one source gives two values. */
const TWICE = "is given twice";

/** A flat field and a nested one are less easily mistaken if one holds a class, or the nested one is only an alternative's. */
function areUnlike(flat: Field, { field, rest }: Route, { form }: Entry): boolean {
  if (alternativesOf(field.descriptor).length > 1) return true;
  const nested = destinationOf(classesOf(field.descriptor)[0]!, rest!, form)?.descriptor;
  return [flat.descriptor, nested].some((descriptor) => classesOf(descriptor).length > 0);
}

function reportRival({ field, rest, rival }: Route, entry: Entry, path: IssuePath, findings: Findings): void {
  const isNested = rival!.rest !== undefined;
  const other = isNested ? `a field of ${rival!.field.name}` : rival!.field.name;
  const cure = `write the field's name exactly${isNested ? ", with __ before a nested one" : ""}`;
  const rule = `shares this name with ${other}; ${cure}`;
  const isLikelyFlat = isNested && (entry.prefersFlat || (rest === undefined && areUnlike(field, rival!, entry)));
  const list = isLikelyFlat ? findings.warnings : findings.problems;
  list.push({ path: [...path, field.name], code: "ambiguous", rule, place: entry.place });
}

/** An alias yields to the field's own name, and that to its external name, except among the flags of a list, whose order is that of its items. */
function withAlias(entry: Entry, { field, alias }: Route): Entry {
  if (alias === 0 || (entry.form === "flag" && alternativesOf(field.descriptor).some(takesList))) return entry;
  return { ...entry, deference: (entry.deference ?? 0) + alias };
}

/** A name that a field has chosen leads to no other field, although another class of a union has one at its path. */
function routeOf(classInfo: ClassInfo, entry: Entry): Route | undefined {
  const { namedBy } = entry;
  const found = routeOfEntry(classInfo, entry);
  return found && namedBy && found.rest === undefined && !namedBy.includes(found.field.descriptor) ? undefined : found;
}

/** The entries that the maps have for each field of a class, which stands at `path`. */
export function mergeFields(
  classInfo: ClassInfo,
  maps: readonly MapNode[],
  path: IssuePath,
  ignoreUnknown: boolean,
  findings: Findings,
): Map<Field, Entry[]> {
  // An alias that clashes is a mistake even while no source gives it.
  namesOf(classInfo);
  return mergeEntries(
    maps,
    (entry) => {
      const { key, lenient, place } = entry;
      const found = routeOf(classInfo, entry);
      if (found && !(found.deadEnd && lenient)) {
        if (found.rival) reportRival(found, entry, path, findings);
        return [found.field, nest(withAlias(entry, found), found.rest, found.restIsKey)];
      }
      if (!ignoreUnknown && (!lenient || (lenient === "unlike" && nearestField(classInfo, key)))) {
        const unknown = { entry, classInfo };
        findings.problems.push({ path: [...path, key], code: "unknown_key", rule: "", place, unknown });
      }
      return undefined;
    },
    ({ name }, { place }) => findings.problems.push({ path: [...path, name], code: "duplicate", rule: TWICE, place }),
  );
}

/** Variables are usually in upper case, but a Dict's keys are taken as written. */
function warnOfCase(merged: Map<string, Entry[]>, pathOf: (key: string) => IssuePath, findings: Findings): void {
  const isAdded = ([first]: Entry[]): boolean => first!.form === "variable" && !!first!.remainder;
  const added = [...merged].filter(([, entries]) => isAdded(entries));
  if (added.length === 0) return;
  const existing = new Map<string, string>();
  for (const [key, entries] of merged) if (!isAdded(entries)) existing.set(key.toLowerCase(), key);
  for (const [key, [entry]] of added) {
    const twin = existing.get(key.toLowerCase());
    if (twin === undefined) continue;
    const rule = `is a new key, beside ${JSON.stringify(pathOf(twin).at(-1))}; to set that one, write it in its exact case`;
    findings.warnings.push({ path: pathOf(key), code: "ambiguous", rule, place: entry!.place });
  }
}

/** `--paths.a.0` names the key "a.0", as `--paths.python3.9` names "python3.9", although an index may be meant. */
function warnOfIndices(merged: Map<string, Entry[]>, pathOf: (key: string) => IssuePath, findings: Findings): void {
  for (const [key, [entry]] of merged) {
    const [, head] = (entry!.remainder && /^(.+)(?:\.|__)\d+$/.exec(key)) || [];
    if (head === undefined || !(merged.has(head) || /^[^.]*\D(?:\.|__)0$/.test(key))) continue;
    const rule = "is read as one key of the Dict, not as an index; to change a list there, give the whole list";
    findings.warnings.push({ path: pathOf(key), code: "ambiguous", rule, place: entry!.place });
  }
}

/** The entries that the maps have for each key of a Dict. Without a definition it is a map of no type. */
export function mergeKeys(
  dict: FullDefinition | undefined,
  maps: readonly MapNode[],
  pathOf: (key: string) => IssuePath,
  findings: Findings,
): Map<string, Entry[]> {
  const item = dict?.parts?.[0];
  const holdsClasses = classesOf(item).length > 0;
  const merged = mergeEntries(
    maps,
    (entry) => {
      // A key of [DEFAULT] is no section, so it is no item of a Dict of classes.
      if (holdsClasses && entry.inherited && entry.lenient && entry.node.type !== "map") return undefined;
      if (entry.namedBy && entry.lenient) return undefined;
      const [key, rest] = entry.remainder ? splitDictKey(item, entry.key, entry) : [entry.key];
      return [dict?.keys ? readKey(key, dict.keys) : key, nest(entry, rest)];
    },
    (key, { place }) => findings.problems.push({ path: pathOf(key), code: "duplicate", rule: TWICE, place }),
  );
  if (maps.length > 1) warnOfCase(merged, pathOf, findings);
  if (alternativesOf(item).some(takesList)) warnOfIndices(merged, pathOf, findings);
  return merged;
}

/** The key of a secret Dict is part of the secret, so it is taken out of the name of its variable or flag. */
export function maskKeyInName({ key, remainder, place: { origin } }: Entry): void {
  if (remainder && origin.text === undefined && origin.name.endsWith(key))
    origin.name = origin.name.slice(0, -key.length) + SECRET;
}
