// Conversion: turns the located values of all sources into plain data, as each field's descriptor directs.
import { MAX_DEPTH, TOO_DEEP } from "../core/check/data-limits";
import { holdsSecret, isRequired } from "../core/descriptor/structure";
import { infoOfInstance, isInstance } from "../core/instance/state";
import type { AnyDescriptor, ClassInfo, FullDefinition, Instance } from "../core/model";
import { SECRET, type IssuePath } from "../core/text/show";
import { isUnreadable, unreadable, type Unreadable } from "../core/text/unreadable";
import type { Data } from "../core/values";
import type { PatchInstance } from "../operations/assemble";
import { placeIn, SourceError, type Entry, type MapNode, type Node, type Place } from "./tree";
import { alternativesOf, classesOf, passes, takesList, takesString, type Alternative } from "./alternatives";
import { emptyValueMeaning, NOT_GIVEN } from "./text/empty-values";
import { leavesIn, pathKey, type Findings, type Location, type Problem } from "./findings";
import { itemsOf } from "./text/literals";
import { asMap, maskKeyInName, mergeFields, mergeKeys } from "./merge";
import { expandHome, readScalar } from "./text/scalars";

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
  patchInstance: PatchInstance;
  /** The `.message()` of the innermost field. */
  message?: string | undefined;
}

type Outcome = Findings & { value: unknown };

const DEFAULT_PLACE = placeIn({ name: "default", rank: -1 });

const rawValue = (node: Node): unknown =>
  node.type === "scalar" ? node.text : node.type === "value" ? node.value : node.type === "list" ? [] : {};

export class Reader implements Findings {
  readonly problems: Problem[] = [];
  readonly locations: Location[] = [];
  /** The text of every secret in any source, overridden ones too. */
  readonly secrets = new Set<string>();
  private readonly outcomes = new Map<Node, Map<AnyDescriptor, Map<string, Outcome>>>();

  readRoot(classInfo: ClassInfo, maps: MapNode[], ignoreUnknown: boolean, patchInstance: PatchInstance): Data {
    return this.readClass(classInfo, maps, {
      path: [],
      key: DEFAULT_PLACE,
      secret: false,
      hidden: false,
      ignoreUnknown,
      trial: false,
      patchInstance,
    });
  }

  /** With `base`, an instance that is to be patched, only the fields that the maps give are read. */
  private readClass(classInfo: ClassInfo, maps: MapNode[], at: Position, base?: Instance): Data {
    const onUnknown = (entry: Entry): void => {
      const path = [...at.path, entry.key];
      if (!at.ignoreUnknown)
        this.problems.push({ path, code: "unknown_key", rule: "", place: entry.place, unknown: { entry, classInfo } });
    };
    const given = mergeFields(classInfo, maps, at.path, onUnknown, this.problems);
    const values: [string, unknown][] = [];
    for (const field of classInfo.fields) {
      const { name, descriptor } = field;
      const entries = given.get(field) ?? [];
      if (base && entries.length === 0) continue;
      const nodes = entries.map(({ node }) => node);
      const secret = at.secret || descriptor.modifiers.secret === true;
      if (secret) for (const leaf of nodes.flatMap(leavesIn)) if (leaf.type === "scalar") this.secrets.add(leaf.text);
      const key = entries.at(-1)?.place ?? DEFAULT_PLACE;
      const here = {
        ...at,
        path: [...at.path, name],
        key,
        secret,
        hidden: secret || holdsSecret(descriptor),
        message: descriptor.modifiers.message,
      };
      const fallback = base ? base[name] : defaultOf(descriptor, nodes);
      if (fallback !== undefined) nodes.unshift({ type: "value", place: DEFAULT_PLACE, value: fallback });
      const value = this.read(descriptor, nodes, here);
      if (value !== NOT_GIVEN) values.push([name, value]);
      else if (at.trial && isRequired(descriptor))
        this.refuse(here, { type: "value", place: key, value }, "is required", true);
    }
    return Object.fromEntries(values);
  }

  /** Reads the strongest of `nodes` that gives a value. Maps are merged with those before them. */
  private read(descriptor: AnyDescriptor | undefined, nodes: Node[], at: Position): unknown {
    const meanings = nodes.map((node) => emptyValueMeaning(node, descriptor));
    const given = nodes.filter((_, index) => meanings[index] !== NOT_GIVEN);
    const alternatives = alternativesOf(descriptor);
    // A required class that no source mentions is built from its defaults.
    if (
      given.length === 0 &&
      descriptor &&
      isRequired(descriptor) &&
      alternatives.length === 1 &&
      classesOf(descriptor)[0]
    ) {
      given.push({ type: "map", place: DEFAULT_PLACE, entries: [] });
    }
    const node = given.at(-1);
    if (!node) return NOT_GIVEN;
    if (at.path.length > MAX_DEPTH) throw new SourceError("limit", `a value ${TOO_DEEP}`, node.place);
    this.locations.push({ path: at.path, node, key: at.key, hidden: at.hidden });
    if (meanings.findLast((meaning) => meaning !== NOT_GIVEN) === null) return null;
    return alternatives.length > 1
      ? this.readAlternatives(descriptor!, given, at)
      : this.readAs(alternatives[0]!, given, at);
  }

  private readAs(alternative: Alternative, nodes: Node[], at: Position): unknown {
    const node = nodes.at(-1)!;
    const value = this.convert(alternative, nodes, at);
    if (isUnreadable(value)) {
      this.refuse(at, node, value.rule, false);
      return rawValue(node);
    }
    if (at.trial && !passes(alternative, value)) this.refuse(at, node, "is refused", true);
    return value;
  }

  private convert(alternative: Alternative, nodes: Node[], at: Position): unknown {
    const { definition } = alternative;
    const node = nodes.at(-1)!;
    const kind = definition?.kind;
    if (takesList(alternative)) return this.readList(definition, nodes, at);
    if (kind === "class" || kind === "dict") return this.readMaps(definition, nodes, at);
    if (node.type === "scalar") return readScalar(node, definition);
    const untyped = !kind || kind === "sized";
    if (node.type === "value") {
      if (untyped && nodes.length > 1 && asMap(node)) return this.readMaps(undefined, nodes, at);
      return kind === "path" && typeof node.value === "string" ? expandHome(node.value) : node.value;
    }
    if (node.type === "map" && (untyped || kind === "complex")) return this.readMaps(undefined, nodes, at);
    if (untyped) return this.readList(undefined, nodes, at);
    return unreadable(`must be a single value, not a ${node.type}`);
  }

  private readMaps(definition: FullDefinition | undefined, nodes: Node[], at: Position): unknown {
    // In a field of no type, text stays text even if it looks like a map.
    const maps = nodes.map((node) => (!definition && node.type === "scalar" ? undefined : asMap(node)));
    const last = maps.findLastIndex((map) => !map);
    const beneath = nodes[last];
    const layers = maps.slice(last + 1) as MapNode[];
    if (layers.length === 0) {
      return beneath!.type === "value" ? beneath!.value : unreadable("must be a map of keys and values");
    }
    const classInfo = definition?.classInfo?.();
    if (!classInfo) return this.readDict(definition?.parts?.[0], layers, at);
    const inside = { ...at, ignoreUnknown: definition!.ignoreUnknown ?? at.ignoreUnknown };
    const base = beneath?.type === "value" && beneath.value instanceof classInfo.type ? beneath.value : undefined;
    return isInstance(base) ? this.patch(base, layers, inside) : this.readClass(classInfo, layers, inside);
  }

  /** An instance's values are converted already, so they cannot be read again as data. */
  private patch(base: Instance, maps: MapNode[], at: Position): unknown {
    return at.patchInstance(base, this.readClass(infoOfInstance(base), maps, at, base), at);
  }

  private readDict(item: AnyDescriptor | undefined, maps: MapNode[], at: Position): Data {
    const pathOf = (key: string): IssuePath => [...at.path, at.secret ? SECRET : key];
    const entries = Array.from(mergeKeys(item, maps, pathOf, this.problems), ([key, given]) => {
      if (at.secret) given.forEach(maskKeyInName);
      const nodes = given.map(({ node }) => node);
      return [key, this.read(item, nodes, { ...at, path: pathOf(key), key: given.at(-1)!.place })] as const;
    });
    return Object.fromEntries(entries.filter(([, value]) => value !== NOT_GIVEN));
  }

  private readList(definition: FullDefinition | undefined, nodes: Node[], at: Position): unknown {
    const top = nodes.at(-1)!;
    const { kind, parts = [] } = definition ?? {};
    if (top.type === "value" && !(Array.isArray(top.value) && parts.length > 0)) return top.value;
    if (top.type === "scalar" && top.value === null) return null;
    // A list is replaced whole, except that a repeated flag adds to it.
    const isFlag = (node: Node): boolean => node.type === "scalar" && node.flag !== undefined;
    const sources = isFlag(top) ? nodes.filter(isFlag) : [top];
    const lists = sources.map(listedBy);
    const bad = lists.findIndex((list) => isUnreadable(list));
    if (bad >= 0) {
      this.refuse(at, sources[bad]!, (lists[bad] as Unreadable).rule, false);
      return rawValue(top);
    }
    const values = (lists as Node[][]).flat().map((node, index) => {
      const value = this.read(parts[kind === "tuple" ? index : 0], [node], { ...at, path: [...at.path, index] });
      return value === NOT_GIVEN ? undefined : value;
    });
    return kind === "set" && parts.length === 0 ? new Set(values) : values;
  }

  /** Takes the first alternative that accepts. If none does, the nearest miss makes the best error. */
  private readAlternatives(descriptor: AnyDescriptor, nodes: Node[], at: Position): unknown {
    const { value, problems, locations } = this.remembered(descriptor, nodes, at, () => {
      const node = nodes.at(-1)!;
      const alternatives = alternativesOf(descriptor);
      const quoted = node.type === "scalar" && node.style === "string";
      const misses: Outcome[] = [];
      for (const alternative of quoted
        ? alternatives.toSorted((a, b) => +takesString(b) - +takesString(a))
        : alternatives) {
        const outcome = this.apart(() => this.readAs(alternative, nodes, { ...at, trial: true }));
        if (outcome.problems.length === 0) return outcome;
        if (outcome.problems.every(({ path, tentative }) => tentative || path.length > at.path.length))
          misses.push(outcome);
      }
      const [nearest] = misses.sort((a, b) => a.problems.length - b.problems.length);
      return nearest ?? this.apart(() => this.giveUp(nodes, at));
    });
    for (const problem of problems) if (at.trial || !problem.tentative) this.problems.push(problem);
    for (const location of locations) this.locations.push(location);
    return value;
  }

  /** No alternative can read the value. It is passed on as written, for the descriptor to name them all. */
  private giveUp(nodes: Node[], at: Position): unknown {
    const node = nodes.at(-1)!;
    this.refuse(at, node, "needs a single value", !(node.type === "scalar" && node.flag && node.flag !== "valued"));
    return node.type === "scalar" ? node.text : this.readAs(alternativesOf(undefined)[0]!, nodes, at);
  }

  /** Reads each place once for each `.or()`, however many alternatives of its ancestors come by. */
  private remembered(descriptor: AnyDescriptor, nodes: Node[], at: Position, read: () => Outcome): Outcome {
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
    const [problems, locations] = [this.problems.length, this.locations.length];
    const value = read();
    return { value, problems: this.problems.splice(problems), locations: this.locations.splice(locations) };
  }

  private refuse({ path, key, hidden, message }: Position, node: Node, rule: string, tentative: boolean): void {
    const quotable = node.type === "scalar" && (node.flag ?? "valued") === "valued";
    const location = { path, node, key, hidden };
    this.problems.push({
      path,
      code: "type",
      rule,
      message,
      place: node.place,
      location,
      tentative,
      ...(quotable && { got: node.text }),
    });
  }
}

/** A default is the weakest source. A factory is the user's code, so it is called only if there is something to merge. */
function defaultOf({ modifiers: { initial, factory } }: AnyDescriptor, nodes: Node[]): unknown {
  return !factory || (nodes.length > 0 && nodes.every(asMap)) ? initial?.() : undefined;
}

function listedBy(node: Node): Node[] | Unreadable {
  if (node.type === "list") return node.items;
  if (node.type === "map") return unreadable("must be a list, not a map");
  if (node.type === "value") return Array.from(node.value as unknown[], (value) => ({ ...node, value }));
  return node.flag === "bare" ? unreadable("needs a value") : node.flag === "negated" ? [] : itemsOf(node);
}
