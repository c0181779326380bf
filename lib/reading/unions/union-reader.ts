// Reads a value for an `.or()` or a `Tagged`, by trying the alternatives that it may belong to.
import { infoOfInstance } from "../../core/instance/state";
import type { AnyDescriptor, ClassInfo, Instance } from "../../core/model";
import type { Data } from "../../core/values";
import { pathKey } from "../findings";
import { mapsOnTop } from "../names/merge";
import type { Notes, Outcome, Position } from "../notes";
import type { Entry, MapNode, Node, Settled } from "../tree";
import { alternativesOf, classOf, passesOverUnknown, isAlike, UNTYPED, type Alternative } from "./alternatives";
import { inOrderOfTrial } from "./own-type";
import { foreignTo, narrowClasses, type Narrowed } from "./tags";

/** What the reading of a union needs from the reading as a whole. */
export interface ValueReader {
  readonly notes: Notes;
  read(descriptor: AnyDescriptor | undefined, nodes: Node[], at: Position): unknown;
  readAs(alternative: Alternative, nodes: Settled[], at: Position): unknown;
  readClass(classInfo: ClassInfo, maps: MapNode[], at: Position, base?: Instance): Data;
}

/** The first key that a class lacks and one of some others has. */
function keyOfAnother(chosen: Alternative, others: readonly Alternative[], nodes: Settled[]): Entry | undefined {
  const entries = mapsOnTop(nodes, true).maps.flatMap((map) => map.entries.filter(({ lenient }) => !lenient));
  return entries.find(foreignTo(classOf(chosen)!, others.filter(classOf)));
}

/** A class that ignores unknown keys takes any map, even one that was written for another class of its union. */
function warnOfDroppedKeys(
  { problems, warnings }: Outcome,
  chosen: Alternative,
  alternatives: readonly Alternative[],
  nodes: Settled[],
  { path }: Position,
): void {
  const [classInfo, classes] = [classOf(chosen), alternatives.filter(classOf)];
  if (!classInfo || classes.length < 2 || problems.length > 0) return;
  const dropped = keyOfAnother(chosen, classes, nodes);
  if (!dropped) return;
  const rule = `is read as ${classInfo.name}, which ignores a key of another class; Tagged or Nested(${classInfo.name}, { unknownKeys: "reject" }) tells them apart`;
  warnings.push({ path, code: "ambiguous", rule, place: dropped.place });
}

/** The unions of one reading. */
export class UnionReader {
  private readonly outcomes = new Map<Node, Map<AnyDescriptor, Map<string, Outcome>>>();

  /** With `staysAlike`, the types of a map's values never make a Dict of what a class has accepted, or the reverse. */
  constructor(
    private readonly reader: ValueReader,
    private readonly staysAlike: boolean,
  ) {}

  /** The value of the alternative that the nodes belong to. */
  read(descriptor: AnyDescriptor, given: Settled[], at: Position): unknown {
    const outcome = this.remembered(descriptor, given, at, () => this.choose(descriptor, given, at));
    this.reader.notes.adopt(outcome, at);
    return outcome.value;
  }

  private choose(descriptor: AnyDescriptor, given: Settled[], at: Position): Outcome {
    const { reader } = this;
    const fits = (alternative: Alternative, instance: Instance, maps: MapNode[]): boolean => {
      const inside = { ...at, trial: true, ignoreUnknown: passesOverUnknown(alternative, at) };
      const readPatch = (): Data => reader.readClass(infoOfInstance(instance), maps, inside, instance);
      return reader.notes.apart(readPatch).problems.length === 0;
    };
    const narrowed = narrowClasses(alternativesOf(descriptor), given, at, fits);
    const { alternatives, nodes, rivals } = narrowed;
    const [only, second] = alternatives;
    if (rivals) {
      const rival = this.tryEach(rivals, mapsOnTop(given, true).maps, at);
      if (rival?.problems.length === 0) return rival;
      const outcome = reader.notes.apart(() => reader.readAs(only!, nodes, at));
      warnOfDroppedKeys(outcome, only!, alternativesOf(descriptor), nodes, at);
      return outcome;
    }
    if (only && !second && classOf(only)) return reader.notes.apart(() => reader.readAs(only, nodes, at));
    return this.tryEach(alternatives, nodes, at) ?? reader.notes.apart(() => this.giveUp(narrowed, at));
  }

  /** The first alternative that accepts, with those of the value's own type first. Failing that, the nearest miss. */
  private tryEach(alternatives: readonly Alternative[], nodes: Settled[], at: Position): Outcome | undefined {
    const isCollection = nodes.at(-1)!.type === "list" || nodes.at(-1)!.type === "map";
    let accepted: { outcome: Outcome; alternative: Alternative } | undefined;
    const misses: Outcome[] = [];
    for (const alternative of inOrderOfTrial(alternatives, nodes)) {
      if (accepted && this.staysAlike && !isAlike(alternative, accepted.alternative)) continue;
      const outcome = this.reader.notes.apart(() => this.reader.readAs(alternative, nodes, { ...at, trial: true }));
      warnOfDroppedKeys(outcome, alternative, alternatives, nodes, at);
      if (outcome.problems.length > 0) {
        const isNear = outcome.problems.every(({ path, tentative }) => tentative || path.length > at.path.length);
        if (isNear) misses.push(outcome);
      } else if (!accepted) {
        if (!isCollection || outcome.retyped === 0) return outcome;
        // The items have types of their own too: `["5"]` is a list of strings before it is one of numbers.
        accepted = { outcome, alternative };
      } else {
        const ignoresKeys =
          !!classOf(alternative) &&
          (outcome.locations.length < accepted.outcome.locations.length ||
            !!keyOfAnother(alternative, [accepted.alternative], nodes));
        if (outcome.retyped === 0 && !ignoresKeys) return outcome;
      }
    }
    return accepted?.outcome ?? misses.sort((a, b) => a.problems.length - b.problems.length)[0];
  }

  /** No alternative can read the value. It is passed on as written, for the descriptor to name them all. */
  private giveUp({ nodes, badTag }: Narrowed, at: Position): unknown {
    const node = nodes.at(-1)!;
    const lacksOneValue = node.type === "scalar" && node.flag !== undefined && node.flag !== "valued";
    this.reader.notes.refuse(at, node, "needs a single value", !lacksOneValue);
    if (!badTag) return node.type === "scalar" ? node.text : this.reader.readAs(UNTYPED, nodes, at);
    const { name, entry } = badTag;
    const data = this.reader.readAs(UNTYPED, nodes, at) as Data;
    const tag =
      entry && this.reader.read(undefined, [entry.node], { ...at, path: [...at.path, name], key: entry.place });
    return { ...data, [name]: tag };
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
}
