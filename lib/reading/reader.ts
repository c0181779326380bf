// Turns the located values of all sources into plain data, as each field's descriptor directs.
import { MAX_DEPTH, TOO_DEEP } from "../core/check/data-limits";
import { holdsSecret, isRequired } from "../core/check/structure";
import { infoOfInstance, isInstance } from "../core/instance/state";
import type { AnyDescriptor, ClassInfo, FullDefinition, Instance } from "../core/model";
import { SECRET, type IssuePath } from "../core/show";
import type { Data } from "../core/values";
import { isUnreadable, unreadable, type Unreadable } from "../descriptors/unreadable";
import type { PatchInstance } from "../operations/assemble";
import type { Location } from "./findings";
import { defaultOf, givenAmong, isGiven, isRequiredClass, standInFor } from "./given";
import { LIST_ITEM_WEIGHT } from "./limits";
import { asMap, mapsOnTop, maskKeyInName, mergeFields, mergeKeys } from "./names/merge";
import { DEFAULT_PLACE, Notes, TOP, type Position } from "./notes";
import { emptyValueMeaning, NOT_GIVEN } from "./text/empty-values";
import { gatherItems } from "./text/lists";
import { mapOf } from "./text/literals";
import { overriddenBy, readLike, sampleItemOf } from "./text/overrides";
import { complexFrom, isNullWord, readScalar } from "./text/scalars";
import { leavesIn, SourceError, type Entry, type MapNode, type Node, type Scalar, type Settled } from "./tree";
import {
  alternativesOf,
  passesOverUnknown,
  passes,
  takesList,
  takesMap,
  UNTYPED,
  type Alternative,
} from "./unions/alternatives";
import { suits } from "./unions/own-type";
import { UnionReader } from "./unions/union-reader";

/** What differs between `load` and `decode`. */
export interface ReaderSettings {
  /** A default is the weakest source, so that a source may give part of its value. */
  mergesDefaults: boolean;
  /** Makes a path of a string that the node gives. */
  readPath(text: string, node: Settled): string | Unreadable;
  patchInstance: PatchInstance;
  /** The option of `load`, or its default. */
  maxValues?: number | undefined;
}

/** One reading of the sources for one class. */
export class Reader {
  readonly notes: Notes;
  /** The text of every secret in any source, overridden ones too. */
  readonly secrets = new Set<string>();
  private readonly unions: UnionReader;

  constructor(private readonly settings: ReaderSettings) {
    this.notes = new Notes(settings.maxValues);
    this.unions = new UnionReader(this, settings.mergesDefaults);
  }

  /** The data for a class from the maps of its sources, weakest first. */
  readRoot(classInfo: ClassInfo, maps: MapNode[], ignoreUnknown: boolean): Data {
    return this.readClass(classInfo, maps, { ...TOP, ignoreUnknown });
  }

  /** The value for a descriptor from one node. */
  readValue(descriptor: AnyDescriptor, node: Node, ignoreUnknown: boolean): unknown {
    const secret = descriptor.modifiers.secret === true;
    const value = this.read(descriptor, [node], { ...TOP, secret, hidden: holdsSecret(descriptor), ignoreUnknown });
    return value === NOT_GIVEN ? undefined : value;
  }

  /** With `base`, an instance that is to be patched, only the fields that the maps give are read. */
  readClass(classInfo: ClassInfo, maps: MapNode[], at: Position, base?: Instance): Data {
    const given = mergeFields(classInfo, maps, at.path, at.ignoreUnknown, this.notes);
    const values: [string, unknown][] = [];
    for (const field of classInfo.fields) {
      const { name, descriptor } = field;
      const { modifiers } = descriptor;
      const entries = given.get(field) ?? [];
      if (base && entries.length === 0) continue;
      const secret = at.secret || modifiers.secret === true;
      const here: Position = {
        path: [...at.path, name],
        key: entries.at(-1)?.place ?? DEFAULT_PLACE,
        secret,
        hidden: secret || holdsSecret(descriptor),
        ignoreUnknown: at.ignoreUnknown,
        trial: at.trial,
        message: modifiers.message,
      };
      const nodes = entries.map(({ node }) => node);
      if (modifiers.deprecated !== undefined) this.warnOfDeprecated(modifiers.deprecated, entries, descriptor, here);
      const fallback = base ? base[name] : this.settings.mergesDefaults ? defaultOf(descriptor, nodes) : undefined;
      if (fallback !== undefined) nodes.unshift({ type: "value", place: DEFAULT_PLACE, value: fallback });
      const value = this.read(descriptor, nodes, here);
      if (value !== NOT_GIVEN) values.push([name, value]);
      else if (at.trial && isRequired(descriptor)) {
        this.notes.refuse(here, { type: "value", place: here.key, value }, "is required", true);
      }
    }
    return Object.fromEntries(values);
  }

  private warnOfDeprecated(advice: string, entries: Entry[], descriptor: AnyDescriptor, { path }: Position): void {
    for (const { node, place } of entries) {
      if (place === DEFAULT_PLACE || (node.type !== "deferred" && !isGiven(node, descriptor))) continue;
      this.notes.warnings.push({ path, code: "deprecated", rule: `is deprecated${advice && `: ${advice}`}`, place });
    }
  }

  /** Reads the strongest of `nodes` that gives a value. Maps are merged with those before them. */
  read(descriptor: AnyDescriptor | undefined, nodes: Node[], at: Position): unknown {
    let given: Settled[];
    try {
      given = givenAmong(nodes, descriptor);
    } catch (error) {
      return this.notes.refuseDeferred(error, nodes, at);
    }
    if (at.secret) for (const node of [...nodes, ...given]) this.noteSecrets(node);
    // A required class that no source mentions is built from its defaults.
    if (given.length === 0 && this.settings.mergesDefaults && isRequiredClass(descriptor)) {
      given.push({ type: "map", place: DEFAULT_PLACE, entries: [] });
    }
    const node = given.at(-1);
    if (!node) return NOT_GIVEN;
    if (at.path.length > MAX_DEPTH) throw new SourceError("limit", `a value ${TOO_DEEP}`, node.place);
    // What the program or `JSON.parse` has made is in memory already, and has the limits of `parse` alone.
    const isFromText = this.settings.mergesDefaults ? node.type !== "value" : node.type === "scalar" && node.part;
    const isCheap = node.type === "scalar" && !node.part && typeof at.path.at(-1) === "number";
    if (isFromText) this.notes.count(isCheap ? LIST_ITEM_WEIGHT : 1, node.place);
    const location: Location = { path: at.path, node, key: at.key, hidden: at.hidden, value: null };
    this.notes.locations.push(location);
    const alternatives = alternativesOf(descriptor);
    if (emptyValueMeaning(node, descriptor) === null) return null;
    // As a list, the mask would have one item, which no descriptor could tell from a real one.
    if (at.secret && node.type === "scalar" && node.text === SECRET && alternatives.some(takesList)) {
      this.notes.refuse(at, node, "must be the secret itself, not its mask", false);
      return standInFor(node);
    }
    const isUnion = alternatives.length > 1 || alternatives[0]!.tag !== undefined;
    location.value = isUnion ? this.unions.read(descriptor!, given, at) : this.readAs(alternatives[0]!, given, at);
    return location.value;
  }

  private noteSecrets(node: Node): void {
    for (const leaf of leavesIn(node)) if (leaf.type === "scalar") this.secrets.add(leaf.text);
  }

  /** Reads nodes in one certain way. */
  readAs(alternative: Alternative, nodes: Settled[], at: Position): unknown {
    const node = nodes.at(-1)!;
    const value = this.convert(alternative, nodes, at);
    if (isUnreadable(value)) {
      const { code, params, fromText, name } = alternative.definition ?? {};
      const problem = this.notes.refuse(at, node, value.rule, false);
      problem.params = code === "type" && !at.secret ? params : undefined;
      problem.mayQuote = !!fromText && !name && node.type === "scalar";
      return standInFor(node);
    }
    if (at.trial && !passes(alternative, value)) this.notes.refuse(at, node, "is refused", true);
    if (at.trial && (node.type !== "scalar" || node.typed === "stated" || node.style === "string")) {
      if (!suits(alternative, nodes)) this.notes.retyped++;
    }
    return value;
  }

  private convert(alternative: Alternative, nodes: Settled[], at: Position): unknown {
    const { definition } = alternative;
    const node = nodes.at(-1)!;
    const kind = definition?.kind;
    const readsText = node.type === "scalar" && !!definition?.fromText;
    if (takesList(alternative) && !readsText) return this.readList(alternative, nodes, at);
    if (takesMap(alternative) && !readsText) return this.readMaps(definition, nodes, at);
    if (node.type === "scalar" && !definition) return this.readUntypedText(node, nodes, at);
    if (node.type === "scalar" || node.type === "value") {
      if (node.type === "value" && (!kind || kind === "sized") && nodes.length > 1 && asMap(node, false)) {
        return this.readMaps(undefined, nodes, at);
      }
      const value = node.type === "scalar" ? readScalar(node, definition) : node.value;
      // JSON has no bigints, so a small one is as likely to be sent as a number.
      if (kind === "bigint" && !this.settings.mergesDefaults && Number.isSafeInteger(value))
        return BigInt(value as number);
      return kind === "path" && typeof value === "string" ? this.settings.readPath(value, node) : value;
    }
    if (node.type === "map" && kind === "complex") return complexFrom(this.readMaps(undefined, nodes, at) as Data);
    if (kind && kind !== "sized") return unreadable(`must be a single value, not a ${node.type}`);
    return node.type === "map" ? this.readMaps(undefined, nodes, at) : this.readList(UNTYPED, nodes, at);
  }

  private readUntypedText(node: Scalar, nodes: Settled[], at: Position): unknown {
    const overridden = overriddenBy(nodes);
    if (overridden?.kind === "list" && !isNullWord(node) && "items" in gatherItems(nodes, undefined)) {
      return this.readList(UNTYPED, nodes, at, sampleItemOf(overridden.node));
    }
    const map = overridden?.kind === "dict" && mapOf(node);
    if (map) return this.readMaps(undefined, nodes.with(-1, map), at);
    const value = readScalar(node, undefined);
    return overridden && !isUnreadable(value) ? readLike(node, overridden.kind) : value;
  }

  private readMaps(definition: FullDefinition | undefined, nodes: Settled[], at: Position): unknown {
    // In a field of no type, text stays text even if it looks like a map.
    const { beneath, maps } = mapsOnTop(nodes, definition !== undefined);
    if (maps.length === 0) {
      return beneath!.type === "value" ? beneath!.value : unreadable("must be a map of keys and values");
    }
    const classInfo = definition?.classInfo?.();
    if (!classInfo) return this.readDict(definition?.parts?.[0], maps, at);
    const inside = { ...at, ignoreUnknown: passesOverUnknown({ definition }, at) };
    const base = beneath?.type === "value" && beneath.value instanceof classInfo.type ? beneath.value : undefined;
    if (!isInstance(base)) return this.readClass(classInfo, maps, inside);
    // An instance's values are converted already, so they cannot be read again as data.
    return this.settings.patchInstance(base, this.readClass(infoOfInstance(base), maps, inside, base), at);
  }

  private readDict(item: AnyDescriptor | undefined, maps: MapNode[], at: Position): unknown {
    if (!item && maps.length === 1 && maps[0]!.original) return maps[0]!.original;
    const pathOf = (key: string): IssuePath => [...at.path, at.secret ? SECRET : key];
    const values: [string, unknown][] = [];
    for (const [key, entries] of mergeKeys(item, maps, pathOf, this.notes)) {
      if (at.secret) entries.forEach(maskKeyInName);
      const nodes = entries.map(({ node }) => node);
      const value = this.read(item, nodes, { ...at, path: pathOf(key), key: entries.at(-1)!.place });
      if (value !== NOT_GIVEN) values.push([key, value]);
    }
    return Object.fromEntries(values);
  }

  /** `sample` is an item of the list that this one overrides. */
  private readList({ definition, separator }: Alternative, nodes: Settled[], at: Position, sample?: Node): unknown {
    const top = nodes.at(-1)!;
    const { kind, parts = [] } = definition ?? {};
    if (top.type === "value" && top.isItem) return [top.value];
    if (top.type === "value" && !(Array.isArray(top.value) && parts.length > 0)) return top.value;
    if (top.type === "scalar" && top.value === null) return null;
    const collect = (items: unknown[]): unknown => (kind === "set" && parts.length === 0 ? new Set(items) : items);
    if (top.type === "list" && top.original && parts.length === 0) return collect(top.original as unknown[]);
    const listed = gatherItems(nodes, separator);
    if ("fault" in listed) {
      this.notes.refuse(at, listed.fault, listed.rule, false);
      return standInFor(top);
    }
    // Where the items are collections themselves, their commas are in no doubt.
    if (listed.doubt && !alternativesOf(parts[0]).some((each) => takesList(each) || takesMap(each))) {
      this.notes.warnings.push({ path: at.path, code: "ambiguous", rule: listed.doubt, place: top.place });
    }
    return collect(
      listed.items.map((node, index) => {
        const here = { ...at, path: [...at.path, index] };
        const value = this.read(parts[kind === "tuple" ? index : 0], sample ? [sample, node] : [node], here);
        return value === NOT_GIVEN ? undefined : value;
      }),
    );
  }
}
