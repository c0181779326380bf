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
import { isBlankInput, isBlankSection, lastOfCheckbox, unsentValue } from "./forms";
import { defaultOf, givenAmong, isGiven, isRequiredClass, isVainlyEmpty, obstacleToList, standInFor } from "./given";
import { LIST_ITEM_WEIGHT } from "./limits";
import { appends, editsGivenList, editsList, mergeItems } from "./names/items";
import { asMap, mapsOnTop, maskKeyInName, mergeFields, mergeKeys } from "./names/merge";
import { DEFAULT_PLACE, Notes, positionOfField, START_POSITION, type ReadingPosition } from "./notes";
import { Outcomes } from "./outcomes";
import { emptyValueMeaning, NOT_GIVEN } from "./text/empty-values";
import { mapOf } from "./text/literals";
import { overriddenBy, readLike, sampleItemOf } from "./text/overrides";
import { complexFrom, isNullWord, readScalar } from "./text/scalars";
import {
  isImplied,
  leavesIn,
  SourceError,
  type Entry,
  type MapNode,
  type Node,
  type Scalar,
  type Settled,
} from "./tree";
import {
  alternativesOf,
  passesOverUnknown,
  isUnion,
  itemOf,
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
  /** The data is from an HTML form. */
  form?: boolean | undefined;
  /** Is given the nodes of a reference that cannot be worked out, which then counts as a fitting value. */
  onUnresolved?: (nodes: readonly Node[]) => void;
}

/** One reading of the sources for one class. */
export class Reader {
  readonly notes: Notes;
  /** The text of every secret in any source, overridden ones too. */
  readonly secrets = new Set<string>();
  readonly unions: UnionReader;
  private readonly outcomes = new Outcomes();

  constructor(private readonly settings: ReaderSettings) {
    this.notes = new Notes(settings.maxValues);
    this.unions = new UnionReader(this, settings.mergesDefaults);
  }

  /** The data for a class from the maps of its sources, weakest first. */
  readRoot(classInfo: ClassInfo, maps: MapNode[], ignoreUnknown: boolean): Data {
    return this.readClass(classInfo, maps, { ...START_POSITION, ignoreUnknown });
  }

  /** The value for a descriptor from one node. */
  readValue(descriptor: AnyDescriptor, node: Node, ignoreUnknown: boolean): unknown {
    const secret = descriptor.modifiers.secret === true;
    const value = this.read(descriptor, [node], {
      ...START_POSITION,
      secret,
      hidden: holdsSecret(descriptor),
      ignoreUnknown,
    });
    return value === NOT_GIVEN ? undefined : value;
  }

  /** With `base`, an instance that is to be patched, only the fields that the maps give are read. */
  readClass(classInfo: ClassInfo, maps: MapNode[], at: ReadingPosition, base?: Instance): Data {
    const given = mergeFields(classInfo, maps, at.path, at.ignoreUnknown, this.notes);
    const values: [string, unknown][] = [];
    for (const field of classInfo.fields) {
      const { name, descriptor } = field;
      const entries = given.get(field) ?? [];
      if (base && entries.length === 0) continue;
      const here = positionOfField(field, entries, at);
      const isUnsent = entries.length === 0 && this.settings.form;
      const nodes: Node[] = isUnsent ? unsentValue(descriptor) : entries.map(({ node }) => node);
      this.warnOfDeprecated(descriptor, entries, here);
      const fallback = base ? base[name] : this.settings.mergesDefaults ? defaultOf(descriptor, nodes) : undefined;
      if (fallback !== undefined) {
        nodes.unshift({ type: "value", place: DEFAULT_PLACE, value: fallback, owner: base ?? descriptor });
      }
      const value = this.read(descriptor, nodes, here, entries);
      if (value !== NOT_GIVEN) values.push([name, value]);
      else if (at.trial && isRequired(descriptor)) {
        this.notes.refuse(here, { type: "value", place: here.key, value }, "is required", true);
      }
    }
    return Object.fromEntries(values);
  }

  /** Warns of each entry that gives a value to a deprecated field. */
  warnOfDeprecated(descriptor: AnyDescriptor, entries: readonly Entry[], { path }: ReadingPosition): void {
    const advice = descriptor.modifiers.deprecated;
    if (advice === undefined) return;
    for (const { node, place } of entries) {
      if (place === DEFAULT_PLACE || (node.type !== "deferred" && !isGiven(node, descriptor))) continue;
      this.notes.warnings.push({ path, code: "deprecated", rule: `is deprecated${advice && `: ${advice}`}`, place });
    }
  }

  /** Reads the strongest of `nodes` that gives a value. Maps are merged with those before them. */
  read(descriptor: AnyDescriptor | undefined, nodes: Node[], at: ReadingPosition, entries?: Entry[]): unknown {
    const { mergesDefaults, form = false, onUnresolved } = this.settings;
    let given: Settled[];
    try {
      given = givenAmong(nodes, descriptor);
    } catch (error) {
      if (onUnresolved && error instanceof SourceError && error.code !== "limit") return onUnresolved(nodes);
      return this.notes.refuseDeferred(error, nodes, at);
    }
    if (at.secret) for (const node of [...nodes, ...given]) this.noteSecrets(node);
    // A required class that no source mentions is built from its defaults.
    if (given.length === 0 && mergesDefaults && isRequiredClass(descriptor)) {
      given.push({ type: "map", place: DEFAULT_PLACE, entries: [] });
    }
    const node = given.at(-1);
    if (!node) return NOT_GIVEN;
    if (at.path.length > MAX_DEPTH) throw new SourceError("limit", `a value ${TOO_DEEP}`, node.place);
    const ticked = lastOfCheckbox(node, descriptor, form);
    if (ticked) return this.read(descriptor, [ticked], at);
    this.count(node, at);
    const location: Location = { path: at.path, node, key: at.key, hidden: at.hidden, value: null, entries };
    if (!node.place.origin.isData) this.notes.locations.push(location);
    if (emptyValueMeaning(node, descriptor) === null) return null;
    return (location.value =
      node.isShared && given.length === 1
        ? this.outcomes.anywhere(descriptor, node, at, this.notes, () => this.readGiven(descriptor, given, at))
        : this.readGiven(descriptor, given, at));
  }

  private count(node: Settled, { path }: ReadingPosition): void {
    this.notes.valuesRead++;
    // What the program or `JSON.parse` has made is in memory already, and has the limits of `parse` alone.
    const isPart = node.type === "scalar" && node.part;
    if (!isPart && (node.type === "value" || node.place.origin.isData)) return;
    const isCheap = node.type === "scalar" && !isPart && typeof path.at(-1) === "number";
    // Each value has its own copy of its path, so an item is cheap only near the top.
    this.notes.count(isCheap ? LIST_ITEM_WEIGHT + path.length / MAX_DEPTH : 1, node.place);
  }

  private readGiven(descriptor: AnyDescriptor | undefined, given: Settled[], at: ReadingPosition): unknown {
    const node = given.at(-1)!;
    const alternatives = alternativesOf(descriptor);
    const obstacle = obstacleToList(descriptor, given, at.secret);
    if (obstacle) {
      this.notes.refuse(at, node, obstacle, false);
      return standInFor(node);
    }
    const read = (here: ReadingPosition): unknown =>
      isUnion(alternatives) ? this.unions.read(descriptor!, given, here) : this.readAs(alternatives[0]!, given, here);
    if (!isBlankSection(descriptor, given, this.settings.form)) return read(at);
    // Only a form says for sure that blank inputs are no empty strings. Other data keeps those if the class takes them.
    const outcome = this.settings.form ? undefined : this.notes.apart(() => read({ ...at, trial: true }));
    if (outcome?.problems.length !== 0) return descriptor!.modifiers.nullable ? null : NOT_GIVEN;
    this.notes.adopt(outcome, at);
    return outcome.value;
  }

  private noteSecrets(node: Node): void {
    for (const leaf of leavesIn(node)) if (leaf.type === "scalar") this.secrets.add(leaf.text);
  }

  /** Reads nodes in one certain way. */
  readAs(alternative: Alternative, nodes: Settled[], at: ReadingPosition): unknown {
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

  private convert(alternative: Alternative, nodes: Settled[], at: ReadingPosition): unknown {
    const { definition } = alternative;
    const node = nodes.at(-1)!;
    const kind = definition?.kind;
    const readsText = node.type === "scalar" && !!definition?.fromText;
    if (!definition && (appends(node) || (isImplied(node) && editsGivenList(nodes)))) {
      return this.readList(UNTYPED, nodes, at, sampleItemOf(nodes.findLast((each) => !editsList(each)) ?? node));
    }
    if (appends(node) && !takesList(alternative)) return unreadable("is no list, so nothing can be appended to it");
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

  private readUntypedText(node: Scalar, nodes: Settled[], at: ReadingPosition): unknown {
    const overridden = overriddenBy(nodes);
    if (overridden?.kind === "list" && !isNullWord(node) && "items" in mergeItems(nodes, undefined)) {
      return this.readList(UNTYPED, nodes, at, sampleItemOf(overridden.node));
    }
    const map = overridden?.kind === "dict" && mapOf(node);
    if (map) return this.readMaps(undefined, nodes.with(-1, map), at);
    const value = readScalar(node, undefined);
    return overridden && !isUnreadable(value) ? readLike(node, overridden.kind) : value;
  }

  private readMaps(definition: FullDefinition | undefined, nodes: Settled[], at: ReadingPosition): unknown {
    // In a field of no type, text stays text even if it looks like a map.
    const { beneath, maps } = mapsOnTop(nodes, definition !== undefined);
    if (maps.length === 0) {
      return beneath!.type === "value" ? beneath!.value : unreadable("must be a map of keys and values");
    }
    const classInfo = definition?.classInfo?.();
    if (!classInfo) {
      if (isVainlyEmpty(nodes.at(-1)!, maps)) {
        const rule = "is not emptied by {}, since a map is merged with the default and the weaker sources";
        this.notes.warnings.push({ path: at.path, code: "no_effect", rule, place: maps.at(-1)!.place });
      }
      return this.readDict(definition, maps, at);
    }
    const inside = { ...at, ignoreUnknown: passesOverUnknown({ definition }, at) };
    const base = beneath?.type === "value" && beneath.value instanceof classInfo.type ? beneath.value : undefined;
    if (!isInstance(base)) return this.readClass(classInfo, maps, inside);
    // An instance's values are converted already, so they cannot be read again as data.
    return this.settings.patchInstance(base, this.readClass(infoOfInstance(base), maps, inside, base), at);
  }

  private readDict(definition: FullDefinition | undefined, maps: MapNode[], at: ReadingPosition): unknown {
    const item = definition?.parts?.[0];
    if (!item && maps.length === 1 && maps[0]!.original) return maps[0]!.original;
    const pathOf = (key: string): IssuePath => [...at.path, at.secret ? SECRET : key];
    const values: [string, unknown][] = [];
    for (const [key, entries] of mergeKeys(definition, maps, pathOf, this.notes)) {
      if (at.secret) entries.forEach(maskKeyInName);
      const nodes = entries.map(({ node }) => node);
      const value = this.read(item, nodes, { ...at, path: pathOf(key), key: entries.at(-1)!.place });
      if (value !== NOT_GIVEN) values.push([key, value]);
    }
    return Object.fromEntries(values);
  }

  /** `sample` is an item of the list that this one overrides. */
  private readList(alternative: Alternative, nodes: Settled[], at: ReadingPosition, sample?: Node): unknown {
    const { definition, separator = this.settings.form ? null : undefined } = alternative;
    const top = nodes.at(-1)!;
    const { kind, parts = [] } = definition ?? {};
    if (top.type === "value" && top.isItem) return [top.value];
    if (top.type === "value" && !editsList(top) && !(Array.isArray(top.value) && parts.length > 0)) return top.value;
    if (top.type === "scalar" && top.value === null && !top.appends) return null;
    const collect = (items: unknown[]): unknown => (kind === "set" && parts.length === 0 ? new Set(items) : items);
    if (top.type === "list" && top.original && parts.length === 0) return collect(top.original as unknown[]);
    const merged = mergeItems(nodes, separator, top.place.origin.isData);
    if ("fault" in merged) {
      this.notes.refuse(at, merged.fault, merged.rule, false);
      return standInFor(top);
    }
    // Where the items are collections themselves, their commas are in no doubt.
    if (merged.doubt && !alternativesOf(parts[0]).some((each) => takesList(each) || takesMap(each))) {
      this.notes.warnings.push({ path: at.path, code: "ambiguous", rule: merged.doubt, place: top.place });
    }
    return collect(
      merged.items.map((given, index) => {
        const [item, here] = [itemOf(alternative, index), { ...at, path: [...at.path, index] }];
        const value = this.read(item, sample && given.length === 1 ? [sample, ...given] : given, here);
        if (value !== NOT_GIVEN) return value;
        if (item && isRequired(item) && isBlankInput(given[0]!)) this.notes.refuseBlank(here, given[0]!);
        return undefined;
      }),
    );
  }
}
