// Which class of a union the sources mean, and what of a weaker source still applies when a stronger one changes it.
import { holdsSecret } from "../../core/check/structure";
import { infoOfInstance, isInstance } from "../../core/instance/state";
import type { ClassInfo, FullDefinition, Instance } from "../../core/model";
import { arrives, routeOfEntry } from "../names/field-names";
import { asIndexMap } from "../names/items";
import { mapsOnTop } from "../names/merge";
import { emptyValueMeaning, NOT_GIVEN } from "../text/empty-values";
import { readScalar } from "../text/scalars";
import { peek, type Entry, type MapNode, type Node, type Route, type Settled } from "../tree";
import {
  alternativeFor,
  alternativesOf,
  classOf,
  passesOverUnknown,
  takesList,
  takesMap,
  type Alternative,
} from "./alternatives";

/** What is left to try, and on which nodes. */
export interface Narrowed {
  alternatives: readonly Alternative[];
  nodes: Settled[];
  /** The nodes of those alternatives that do not read `nodes`. */
  ownNodes?: Map<Alternative, Settled[]>;
  /** The one class that is left ignores some of the keys. These stand before it and can use them, so they try first. */
  rivals?: readonly Alternative[];
  /** The tag of a `Tagged` is missing or names no class. */
  badTag?: { name: string; entry: Entry | undefined };
}

/** A field that has options, and how it reads text. In `Int().and(In([1, 2]))` the two are different steps. */
interface Choice {
  options: readonly unknown[];
  definition: FullDefinition | undefined;
}

function choiceFieldOf(classInfo: ClassInfo, name: string): Choice | undefined {
  const [only, other] = alternativesOf(classInfo.byName.get(name)?.descriptor);
  const options = only!.tests.find(({ definition }) => definition.options)?.definition.options;
  return options && !other ? { options, definition: only!.definition } : undefined;
}

/** A `Tagged` names its tag. Under `.or()` it is a choice that every class has, with no option in two of them. */
function tagOf(classes: readonly Alternative[]): string | undefined {
  const [first] = classes;
  const tag = first?.tagged?.tag;
  if (tag !== undefined && classes.every(({ tagged }) => tagged?.tag === tag)) return tag;
  if (classes.length < 2) return undefined;
  return classOf(first!)!.fields.find(({ name }) => {
    const options = classes.map((each) => choiceFieldOf(classOf(each)!, name)?.options);
    return !options.includes(undefined) && new Set(options.flat()).size === options.flat().length;
  })?.name;
}

/** A map's word on the tag. `named` is absent if that is no class's option. */
interface TagStatement {
  entry: Entry;
  named: Alternative | undefined;
}

function isOption(choice: Choice | undefined, node: Node): boolean {
  if (!choice || (node.type !== "scalar" && node.type !== "value")) return false;
  return choice.options.includes(node.type === "scalar" ? readScalar(node, choice.definition) : node.value);
}

function statementIn(map: MapNode, classes: readonly Alternative[], tag: string): TagStatement | undefined {
  const tagRoute = (entry: Entry): Route | undefined =>
    classes.map((each) => routeOfEntry(classOf(each)!, entry)).find((found) => found?.field.name === tag);
  const entries = map.entries.filter(tagRoute).sort((a, b) => tagRoute(a)!.alias - tagRoute(b)!.alias);
  const entry = entries.find(({ inherited }) => !inherited) ?? entries[0];
  const node = entry && peek(entry.node);
  const descriptor = classOf(classes[0]!)!.byName.get(tag)?.descriptor;
  if (!node || (node.type !== "deferred" && emptyValueMeaning(node, descriptor) === NOT_GIVEN)) return undefined;
  return { entry, named: classes.find((each) => isOption(choiceFieldOf(classOf(each)!, tag), node)) };
}

const hasKey = (classInfo: ClassInfo, entry: Entry): boolean => arrives(routeOfEntry(classInfo, entry));

/** Returns the test for a key that belongs to another class of the union, and not to this one. */
export function foreignTo(classInfo: ClassInfo, classes: readonly Alternative[]): (entry: Entry) => boolean {
  return (entry) => !hasKey(classInfo, entry) && classes.some((each) => hasKey(classOf(each)!, entry));
}

/** Once the class is known, the variables that the other classes have named may be set too, and mean nothing. */
function sparingOthers<N extends Settled>(node: N): N {
  if (node.type !== "map" || !node.entries.some(({ namedBy }) => namedBy)) return node;
  const spare = (entry: Entry): Entry =>
    entry.namedBy && entry.form === "variable" ? { ...entry, lenient: true } : entry;
  return { ...node, entries: node.entries.map(spare) };
}

/**
 * The sources before the one that chose the class were written for another. They keep the keys that both have, unless
 * that would make a secret none.
 */
function withoutOldKeys(
  maps: MapNode[],
  statements: (TagStatement | undefined)[],
  named: Alternative,
  classes: readonly Alternative[],
): MapNode[] {
  const lastDissent = statements.findLastIndex((statement) => statement && statement.named !== named);
  const choosing = maps[statements.findIndex((statement, index) => statement && index > lastDissent)]!;
  const isForeign = foreignTo(classOf(named)!, classes);
  const isSecretIn = (alternative: Alternative | undefined, entry: Entry): boolean => {
    const field = alternative && routeOfEntry(classOf(alternative)!, entry)?.field;
    return !!field && holdsSecret(field.descriptor);
  };
  const stays = (entry: Entry): boolean =>
    !isForeign(entry) && (isSecretIn(named, entry) || !statements.some((each) => isSecretIn(each?.named, entry)));
  return maps.map((map) =>
    map.place.origin.rank < choosing.place.origin.rank ? { ...map, entries: map.entries.filter(stays) } : map,
  );
}

/** Where a `Tagged` stands beside other classes: the member that the maps name, and what it keeps of them. */
function namedInTagged(classes: readonly Alternative[], maps: MapNode[]) {
  for (const tagged of new Set(classes.flatMap((each) => each.tagged ?? []))) {
    const members = classes.filter((each) => each.tagged === tagged);
    const statements = maps.map((map) => statementIn(map, members, tagged.tag!));
    const named = statements.findLast(Boolean)?.named;
    if (named) return { named, members, kept: withoutOldKeys(maps, statements, named, members).map(sparingOthers) };
  }
  return undefined;
}

/** Whether some maps leave an instance its class: they give no tag, or one that the class has. */
export function keepsClass(alternatives: readonly Alternative[], instance: Instance, maps: MapNode[]): boolean {
  const classes = alternatives.filter(classOf);
  const current = alternativeFor(classes, instance);
  if (!current) return alternatives.length === 1;
  const tag = current.tagged?.tag ?? tagOf(classes);
  const last = tag === undefined ? undefined : maps.map((map) => statementIn(map, [current], tag)).findLast(Boolean);
  return !last || last.named === current;
}

/**
 * Leaves out the classes that the tag, or an instance beneath the maps, rules out. Where no tag can say, `fits` tells
 * whether the maps can be written to that instance.
 */
export function narrowClasses(
  alternatives: readonly Alternative[],
  nodes: Settled[],
  around: { ignoreUnknown: boolean },
  fits: (alternative: Alternative, instance: Instance, maps: MapNode[]) => boolean,
): Narrowed {
  const classes = alternatives.filter(classOf);
  if (classes.length === 0) return { alternatives, nodes };
  const { beneath, maps } = mapsOnTop(nodes, true);
  if (maps.length === 0) return { alternatives, nodes };

  const instance = beneath?.type === "value" && isInstance(beneath.value) ? beneath.value : undefined;
  const current = instance && alternativeFor(classes, instance);
  const tag = tagOf(classes);
  const isStrict = tag !== undefined && classes[0]!.tagged?.tag === tag;
  const statements = maps.map((map) => (tag === undefined ? undefined : statementIn(map, classes, tag)));
  const last = statements.findLast(Boolean);
  const isIndexed = asIndexMap(maps.at(-1)!) !== undefined;
  const others = alternatives.filter(
    (each) => !classOf(each) && (takesMap(each) || !each.definition || (isIndexed && takesList(each))),
  );

  const beside = tag === undefined && namedInTagged(classes, maps);
  if (beside) {
    const { named, kept, members } = beside;
    const left = alternatives.filter(
      (each) => each === named || (classOf(each) ? !members.includes(each) : others.includes(each)),
    );
    const ownNodes = new Map<Alternative, Settled[]>([[named, kept]]);
    if (!current || !left.includes(current)) return { alternatives: left, nodes: maps, ownNodes };
    ownNodes.set(current, [beneath!, ...(ownNodes.get(current) ?? maps)]);
    return { alternatives: [current, ...left.filter((each) => each !== current)], nodes: maps, ownNodes };
  }

  if (last?.named) {
    const { named } = last;
    const kept = withoutOldKeys(maps, statements, named, classes).map(sparingOthers);
    if (named === current) return { alternatives: [named], nodes: [beneath!, ...kept] };
    return { alternatives: alternatives.filter((each) => each === named || others.includes(each)), nodes: kept };
  }
  if (current && !last) {
    const staying = { alternatives: [current], nodes: nodes.map(sparingOthers) };
    if (isStrict || alternatives.length === 1) return staying;
    const own = infoOfInstance(instance);
    const unknown = maps.flatMap(({ entries }) => entries).filter((entry) => !hasKey(own, entry));
    const canUse = (each: Alternative): boolean =>
      classOf(each) ? unknown.some(foreignTo(own, [each])) : others.includes(each);
    const ignores = unknown.length > 0 && passesOverUnknown(current, around);
    const stays = (ignores || !classes.some(canUse)) && (tag !== undefined || fits(current, instance, maps));
    if (stays && !ignores) return staying;
    if (stays) return { ...staying, rivals: alternatives.slice(0, alternatives.indexOf(current)).filter(canUse) };
    const rest = alternatives.filter((each) => each !== current && (classOf(each) || others.includes(each)));
    return rest.length > 0 ? { alternatives: rest, nodes: maps } : { alternatives: [current], nodes };
  }
  if (!isStrict) return { alternatives, nodes: current ? maps : nodes };
  return { alternatives: others, nodes: maps, badTag: { name: tag, entry: last?.entry } };
}
