// Turns the located values of all sources into plain data, as each field's descriptor directs.
import { MAX_DEPTH, TOO_DEEP } from "../core/check/data-limits";
import { holdsSecret, isRequired } from "../core/descriptor/structure";
import { infoOfInstance, isInstance } from "../core/instance/state";
import type { AnyDescriptor, ClassInfo, FullDefinition, Instance } from "../core/model";
import { SECRET, type IssuePath } from "../core/text/show";
import { isUnreadable, unreadable, type Unreadable } from "../core/text/unreadable";
import type { Data } from "../core/values";
import type { PatchInstance } from "../operations/assemble";
import { pathKey, type Findings, type Location, type Problem } from "./findings";
import { defaultOf, givenAmong, isGiven, isRequiredClass, standInFor } from "./given";
import { asMap, mapsOnTop, maskKeyInName, mergeFields, mergeKeys } from "./names/merge";
import { emptyValueMeaning, NOT_GIVEN } from "./text/empty-values";
import { gatherItems } from "./text/lists";
import { mapOf } from "./text/literals";
import { overriddenBy, readLike, sampleItemOf } from "./text/overrides";
import { complexFrom, isNullWord, readScalar } from "./text/scalars";
import {
  leavesIn,
  SourceError,
  type Entry,
  type MapNode,
  type Node,
  type Place,
  type Scalar,
  type Settled,
} from "./tree";
import {
  alternativesOf,
  classOf,
  isAlike,
  passes,
  takesList,
  takesMap,
  UNTYPED,
  type Alternative,
} from "./unions/alternatives";
import { suits } from "./unions/own-type";
import { narrowClasses, type Narrowed } from "./unions/tags";

/** What differs between `load` and `decode`. */
export interface ReaderSettings {
  /** A default is the weakest source, so that a source may give part of its value. */
  mergesDefaults: boolean;
  /** Makes a path of a string that the node gives. */
  readPath(text: string, node: Settled): string | Unreadable;
  patchInstance: PatchInstance;
}

/** Where in the class the reading has got to. */
interface Position {
  path: IssuePath;
  key: Place;
  /** Inside a secret. */
  secret: boolean;
  /** The innermost field holds a secret somewhere. */
  hidden: boolean;
  ignoreUnknown: boolean;
  /** Trying one alternative of an `.or()`. */
  trial: boolean;
  /** The `.message()` of the innermost field. */
  message: string | undefined;
}

/** What one try at a value gave. */
interface Outcome extends Findings {
  value: unknown;
  /** How many values were read as a type other than their own. */
  retyped: number;
}

/** The place of a default. */
export const DEFAULT_PLACE: Place = { origin: { name: "default", rank: -1 }, start: -1, end: -1 };

const TOP = { path: [], key: DEFAULT_PLACE, secret: false, hidden: false, trial: false, message: undefined };

/** One reading of the sources for one class. */
export class Reader implements Findings {
  readonly problems: Problem[] = [];
  readonly warnings: Problem[] = [];
  readonly locations: Location[] = [];
  /** The text of every secret in any source, overridden ones too. */
  readonly secrets = new Set<string>();
  private retyped = 0;
  private readonly outcomes = new Map<Node, Map<AnyDescriptor, Map<string, Outcome>>>();

  constructor(private readonly settings: ReaderSettings) {}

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
  private readClass(classInfo: ClassInfo, maps: MapNode[], at: Position, base?: Instance): Data {
    const given = mergeFields(classInfo, maps, at.path, at.ignoreUnknown, this);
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
        this.refuse(here, { type: "value", place: here.key, value }, "is required", true);
      }
    }
    return Object.fromEntries(values);
  }

  private warnOfDeprecated(advice: string, entries: Entry[], descriptor: AnyDescriptor, { path }: Position): void {
    for (const { node, place } of entries) {
      if (place === DEFAULT_PLACE || (node.type !== "deferred" && !isGiven(node, descriptor))) continue;
      this.warnings.push({ path, code: "deprecated", rule: `is deprecated${advice && `: ${advice}`}`, place });
    }
  }

  /** Reads the strongest of `nodes` that gives a value. Maps are merged with those before them. */
  private read(descriptor: AnyDescriptor | undefined, nodes: Node[], at: Position): unknown {
    let given: Settled[];
    try {
      given = givenAmong(nodes, descriptor);
    } catch (error) {
      return this.refuseDeferred(error, nodes, at);
    }
    if (at.secret) for (const node of [...nodes, ...given]) this.noteSecrets(node);
    // A required class that no source mentions is built from its defaults.
    if (given.length === 0 && this.settings.mergesDefaults && isRequiredClass(descriptor)) {
      given.push({ type: "map", place: DEFAULT_PLACE, entries: [] });
    }
    const node = given.at(-1);
    if (!node) return NOT_GIVEN;
    if (at.path.length > MAX_DEPTH) throw new SourceError("limit", `a value ${TOO_DEEP}`, node.place);
    const location: Location = { path: at.path, node, key: at.key, hidden: at.hidden, value: null };
    this.locations.push(location);
    const alternatives = alternativesOf(descriptor);
    if (emptyValueMeaning(node, descriptor) === null) return null;
    const isUnion = alternatives.length > 1 || alternatives[0]!.tag !== undefined;
    location.value = isUnion ? this.readUnion(descriptor!, given, at) : this.readAs(alternatives[0]!, given, at);
    return location.value;
  }

  private noteSecrets(node: Node): void {
    for (const leaf of leavesIn(node)) if (leaf.type === "scalar") this.secrets.add(leaf.text);
  }

  private readAs(alternative: Alternative, nodes: Settled[], at: Position): unknown {
    const node = nodes.at(-1)!;
    const value = this.convert(alternative, nodes, at);
    if (isUnreadable(value)) {
      const { code, params } = alternative.definition ?? {};
      this.refuse(at, node, value.rule, false).params = code === "type" && !at.secret ? params : undefined;
      return standInFor(node);
    }
    if (at.trial && !passes(alternative, value)) this.refuse(at, node, "is refused", true);
    if (at.trial && (node.type !== "scalar" || node.typed === "stated" || node.style === "string")) {
      if (!suits(alternative, nodes)) this.retyped++;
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
    const inside = { ...at, ignoreUnknown: definition!.ignoreUnknown ?? at.ignoreUnknown };
    const base = beneath?.type === "value" && beneath.value instanceof classInfo.type ? beneath.value : undefined;
    if (!isInstance(base)) return this.readClass(classInfo, maps, inside);
    // An instance's values are converted already, so they cannot be read again as data.
    return this.settings.patchInstance(base, this.readClass(infoOfInstance(base), maps, inside, base), at);
  }

  private readDict(item: AnyDescriptor | undefined, maps: MapNode[], at: Position): unknown {
    if (!item && maps.length === 1 && maps[0]!.original) return maps[0]!.original;
    const pathOf = (key: string): IssuePath => [...at.path, at.secret ? SECRET : key];
    const values: [string, unknown][] = [];
    for (const [key, entries] of mergeKeys(item, maps, pathOf, this)) {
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
      this.refuse(at, listed.fault, listed.rule, false);
      return standInFor(top);
    }
    // Where the items are collections themselves, their commas are in no doubt.
    if (listed.doubt && !alternativesOf(parts[0]).some((each) => takesList(each) || takesMap(each))) {
      this.warnings.push({ path: at.path, code: "ambiguous", rule: listed.doubt, place: top.place });
    }
    return collect(
      listed.items.map((node, index) => {
        const here = { ...at, path: [...at.path, index] };
        const value = this.read(parts[kind === "tuple" ? index : 0], sample ? [sample, node] : [node], here);
        return value === NOT_GIVEN ? undefined : value;
      }),
    );
  }

  private readUnion(descriptor: AnyDescriptor, given: Settled[], at: Position): unknown {
    const { value, problems, warnings, locations, retyped } = this.remembered(descriptor, given, at, () => {
      const fits = (instance: Instance, maps: MapNode[]): boolean =>
        this.apart(() => this.readClass(infoOfInstance(instance), maps, { ...at, trial: true }, instance)).problems
          .length === 0;
      const narrowed = narrowClasses(alternativesOf(descriptor), given, fits);
      const { alternatives, nodes } = narrowed;
      if (alternatives.length === 1 && classOf(alternatives[0]!)) {
        return this.apart(() => this.readAs(alternatives[0]!, nodes, at));
      }
      return this.tryEach(alternatives, nodes, at) ?? this.apart(() => this.giveUp(narrowed, at));
    });
    for (const problem of problems) if (at.trial || !problem.tentative) this.problems.push(problem);
    for (const warning of warnings) this.warnings.push(warning);
    for (const location of locations) this.locations.push(location);
    this.retyped += retyped;
    return value;
  }

  /** The first alternative that accepts, with those of the value's own type first. Failing that, the nearest miss. */
  private tryEach(alternatives: readonly Alternative[], nodes: Settled[], at: Position): Outcome | undefined {
    const suited = alternatives.filter((each) => suits(each, nodes));
    const isCollection = nodes.at(-1)!.type === "list" || nodes.at(-1)!.type === "map";
    let accepted: { outcome: Outcome; alternative: Alternative } | undefined;
    const misses: Outcome[] = [];
    for (const alternative of new Set([...suited, ...alternatives])) {
      if (accepted && this.settings.mergesDefaults && !isAlike(alternative, accepted.alternative)) continue;
      const outcome = this.apart(() => this.readAs(alternative, nodes, { ...at, trial: true }));
      if (outcome.problems.length > 0) {
        const isNear = outcome.problems.every(({ path, tentative }) => tentative || path.length > at.path.length);
        if (isNear) misses.push(outcome);
      } else if (!accepted) {
        if (!isCollection || outcome.retyped === 0) return outcome;
        // The items have types of their own too: `["5"]` is a list of strings before it is one of numbers.
        accepted = { outcome, alternative };
      } else {
        const ignoresKeys = !!classOf(alternative) && outcome.locations.length < accepted.outcome.locations.length;
        if (outcome.retyped === 0 && !ignoresKeys) return outcome;
      }
    }
    return accepted?.outcome ?? misses.sort((a, b) => a.problems.length - b.problems.length)[0];
  }

  /** No alternative can read the value. It is passed on as written, for the descriptor to name them all. */
  private giveUp({ nodes, badTag }: Narrowed, at: Position): unknown {
    const node = nodes.at(-1)!;
    const lacksOneValue = node.type === "scalar" && node.flag !== undefined && node.flag !== "valued";
    this.refuse(at, node, "needs a single value", !lacksOneValue);
    if (!badTag) return node.type === "scalar" ? node.text : this.readAs(UNTYPED, nodes, at);
    const { name, entry } = badTag;
    const tag = entry && this.read(undefined, [entry.node], { ...at, path: [...at.path, name], key: entry.place });
    return { ...(this.readAs(UNTYPED, nodes, at) as Data), [name]: tag };
  }

  /** Reads each place once for each `.or()`, however many alternatives of its ancestors come by. */
  private remembered(descriptor: AnyDescriptor, nodes: Node[], at: Position, read: () => Outcome): Outcome {
    // Only inside another trial can a place be reached twice.
    if (!at.trial) return read();
    const node = nodes.at(-1)!;
    const byDescriptor = this.outcomes.get(node) ?? new Map<AnyDescriptor, Map<string, Outcome>>();
    const byPlace = byDescriptor.get(descriptor) ?? new Map<string, Outcome>();
    const key = `${pathKey(at.path)} ${nodes.length} ${at.ignoreUnknown} ${at.secret}`;
    this.outcomes.set(node, byDescriptor.set(descriptor, byPlace));
    if (!byPlace.has(key)) byPlace.set(key, read());
    return byPlace.get(key)!;
  }

  /** Takes back what `read` finds, and returns it. */
  private apart(read: () => unknown): Outcome {
    const { problems, warnings, locations, retyped } = this;
    const before = [problems.length, warnings.length, locations.length] as const;
    const outcome = {
      value: read(),
      problems: problems.splice(before[0]),
      warnings: warnings.splice(before[1]),
      locations: locations.splice(before[2]),
      retyped: this.retyped - retyped,
    };
    this.retyped = retyped;
    return outcome;
  }

  private refuse({ path, key, hidden, message }: Position, node: Node, rule: string, tentative: boolean): Problem {
    const got = node.type === "scalar" && (node.flag ?? "valued") === "valued" ? node.text : undefined;
    const location = { path, node, key, hidden };
    const problem: Problem = { path, code: "type", rule, message, place: node.place, location, tentative, got };
    this.problems.push(problem);
    return problem;
  }

  /** A reference or a tag is at fault. The other fields are still read. */
  private refuseDeferred(error: unknown, nodes: Node[], { path, key, hidden }: Position): undefined {
    if (!(error instanceof SourceError) || error.code === "limit") throw error;
    const { code, place, message, detail = message } = error;
    const node: Node = { type: "value", place, value: undefined };
    // The fault may be in a value that this one refers to, whose line is not known to be safe to show.
    const isOwn = nodes.some((each) => each.place === place);
    const location = { path, node, key, hidden: hidden || !isOwn };
    this.problems.push({ path, code, rule: hidden ? message : detail, place, location });
    return undefined;
  }
}
