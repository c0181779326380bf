// Reads a value for an `.or()` or a `Tagged`, by trying the alternatives that it may belong to.
import { attempt } from "../../core/check/attempt";
import { check } from "../../core/check/check";
import { startCheck } from "../../core/check/context";
import { surveyOf } from "../../core/check/structure";
import { infoOfInstance } from "../../core/instance/state";
import type { AnyDescriptor, ClassInfo, FullDefinition, Instance } from "../../core/model";
import { isObject, type Data } from "../../core/values";
import { mapsOnTop } from "../names/merge";
import type { Notes, ReadingOutcome, ReadingPosition } from "../notes";
import { Outcomes } from "../outcomes";
import type { Entry, MapNode, Node, Settled } from "../tree";
import {
  alternativesOf,
  classOf,
  isAlike,
  passesOverUnknown,
  takesList,
  takesMap,
  UNTYPED,
  type Alternative,
} from "./alternatives";
import { inOrderOfTrial } from "./own-type";
import { foreignTo, narrowClasses, type Narrowed } from "./tags";

/** What the reading of a union needs from the reading as a whole. */
export interface ValueReader {
  readonly notes: Notes;
  read(descriptor: AnyDescriptor | undefined, nodes: Node[], at: ReadingPosition): unknown;
  readAs(alternative: Alternative, nodes: Settled[], at: ReadingPosition): unknown;
  readClass(classInfo: ClassInfo, maps: MapNode[], at: ReadingPosition, base?: Instance): Data;
}

/** The first key that a class lacks and one of some others has. */
function keyOfAnother(chosen: Alternative, others: readonly Alternative[], nodes: Settled[]): Entry | undefined {
  const entries = mapsOnTop(nodes, true).maps.flatMap((map) => map.entries.filter(({ lenient }) => !lenient));
  return entries.find(foreignTo(classOf(chosen)!, others.filter(classOf)));
}

/** A class that ignores unknown keys takes any map, even one that was written for another class of its union. */
function warnOfDroppedKeys(
  { problems, warnings }: ReadingOutcome,
  chosen: Alternative,
  alternatives: readonly Alternative[],
  nodes: Settled[],
  { path }: ReadingPosition,
): void {
  const [classInfo, classes] = [classOf(chosen), alternatives.filter(classOf)];
  if (!classInfo || classes.length < 2 || problems.length > 0) return;
  const dropped = keyOfAnother(chosen, classes, nodes);
  if (!dropped) return;
  const rule = `is read as ${classInfo.name}, which ignores a key of another class; Tagged or Nested(${classInfo.name}, { unknownKeys: "reject" }) tells them apart`;
  warnings.push({ path, code: "ambiguous", rule, place: dropped.place });
}

/** Whether a rule across fields refuses what an alternative has read, so that the check would take another. */
function breaksRule({ definition }: Alternative, value: unknown, { ignoreUnknown }: ReadingPosition): boolean {
  if (!definition || !isObject(value)) return false;
  const descriptor = descriptors.get(definition) ?? { definition, modifiers: {} };
  descriptors.set(definition, descriptor);
  if (!surveyOf(descriptor).classes.some(({ rules }) => rules.length > 0)) return false;
  const context = startCheck("", descriptor, { dry: true, ignoreUnknown }, 1);
  attempt(context, () => check(descriptor, value, context));
  return context.collector.issues[0]?.code === "invariant";
}

/** One descriptor for each definition, so that what is known about it is found again. */
const descriptors = /* @__PURE__ */ new WeakMap<FullDefinition, AnyDescriptor>();

/** The alternative that a value belongs to, if there is one, and the nodes that it reads. */
export interface Chosen extends Pick<Narrowed, "nodes" | "badTag"> {
  alternative: Alternative | undefined;
  /** What it has read, if the choice took a trial. */
  outcome?: ReadingOutcome;
}

type Tried = Chosen & { alternative: Alternative; outcome: ReadingOutcome };

/** The unions of one reading. */
export class UnionReader {
  private readonly outcomes = new Outcomes();

  /** With `staysAlike`, the types of a map's values never make a Dict of what a class has accepted, or the reverse. */
  constructor(
    private readonly reader: ValueReader,
    private readonly staysAlike: boolean,
  ) {}

  /** The value of the alternative that the nodes belong to. */
  read(descriptor: AnyDescriptor, given: Settled[], at: ReadingPosition): unknown {
    const { reader } = this;
    const read = (): ReadingOutcome => {
      const chosen = this.choose(descriptor, given, at);
      const { alternative, nodes, outcome } = chosen;
      const readChosen = (): unknown => (alternative ? reader.readAs(alternative, nodes, at) : this.giveUp(chosen, at));
      return outcome ?? reader.notes.apart(readChosen);
    };
    // Only inside another trial can a place be reached twice, and only a collection is costly to read again.
    const isRemembered = at.trial && alternativesOf(descriptor).some((each) => takesMap(each) || takesList(each));
    const outcome = isRemembered ? this.outcomes.atPlace(descriptor, given, at, read) : read();
    reader.notes.adopt(outcome, at);
    return outcome.value;
  }

  /** The one routine that chooses an alternative, for a field and for a reference to it alike. */
  choose(descriptor: AnyDescriptor, given: Settled[], at: ReadingPosition): Chosen {
    const { reader } = this;
    const fits = (alternative: Alternative, instance: Instance, maps: MapNode[]): boolean => {
      const inside = { ...at, trial: true, ignoreUnknown: passesOverUnknown(alternative, at) };
      const readPatch = (): Data => reader.readClass(infoOfInstance(instance), maps, inside, instance);
      return reader.notes.apart(readPatch).problems.length === 0;
    };
    const narrowed = narrowClasses(alternativesOf(descriptor), given, at, fits);
    const { alternatives, nodes, rivals, badTag, ownNodes } = narrowed;
    const [only, second] = alternatives;
    if (rivals) {
      const rival = this.tryEach({ alternatives: rivals, nodes: mapsOnTop(given, true).maps }, at);
      if (rival?.outcome.problems.length === 0) return rival;
      const outcome = reader.notes.apart(() => reader.readAs(only!, nodes, at));
      warnOfDroppedKeys(outcome, only!, alternativesOf(descriptor), nodes, at);
      return { alternative: only, nodes, outcome };
    }
    if (only && !second && classOf(only)) return { alternative: only, nodes: ownNodes?.get(only) ?? nodes };
    return this.tryEach(narrowed, at) ?? { alternative: undefined, nodes, ...(badTag && { badTag }) };
  }

  /** The first alternative that accepts, with those of the value's own type first. Failing that, the nearest miss. */
  private tryEach({ alternatives, nodes: common, ownNodes }: Narrowed, at: ReadingPosition): Tried | undefined {
    const isCollection = common.at(-1)!.type === "list" || common.at(-1)!.type === "map";
    let accepted: Tried | undefined;
    const misses: Tried[] = [];
    const order = inOrderOfTrial(alternatives, common);
    for (const alternative of order) {
      if (accepted && this.staysAlike && !isAlike(alternative, accepted.alternative)) continue;
      const nodes = ownNodes?.get(alternative) ?? common;
      const outcome = this.reader.notes.apart(() => this.reader.readAs(alternative, nodes, { ...at, trial: true }));
      // The last one has no rival, and the check that follows reports its broken rule.
      if (outcome.problems.length === 0 && alternative !== order.at(-1) && breaksRule(alternative, outcome.value, at)) {
        outcome.problems.push(
          ...this.reader.notes.apart(() => this.reader.notes.refuse(at, nodes.at(-1)!, "is refused", true)).problems,
        );
      }
      const tried = { alternative, nodes, outcome };
      warnOfDroppedKeys(outcome, alternative, alternatives, nodes, at);
      if (outcome.problems.length > 0) {
        const isNear = outcome.problems.every(({ path, tentative }) => tentative || path.length > at.path.length);
        if (isNear) misses.push(tried);
      } else if (!accepted) {
        if (!isCollection || outcome.retyped === 0) return tried;
        // The items have types of their own too: `["5"]` is a list of strings before it is one of numbers.
        accepted = tried;
      } else {
        const ignoresKeys =
          !!classOf(alternative) &&
          (outcome.valuesRead < accepted.outcome.valuesRead ||
            !!keyOfAnother(alternative, [accepted.alternative], nodes));
        if (outcome.retyped === 0 && !ignoresKeys) return tried;
      }
    }
    return accepted ?? misses.sort((a, b) => a.outcome.problems.length - b.outcome.problems.length)[0];
  }

  /** No alternative can read the value. It is passed on as written, for the descriptor to name them all. */
  private giveUp({ nodes, badTag }: Chosen, at: ReadingPosition): unknown {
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
}
