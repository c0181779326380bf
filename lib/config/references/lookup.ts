// Finds what a reference names in the merged result of all sources, before any of it has been checked.
import { infoOfInstance, isInstance } from "../../core/instance/state";
import type { AnyDescriptor, ClassInfo, Instance } from "../../core/model";
import { canonical, snakeCase } from "../../core/spelling";
import { isSet } from "../../core/values";
import { isUnreadable } from "../../descriptors/unreadable";
import type { Findings } from "../../reading/findings";
import { givenAmong, isRequiredClass } from "../../reading/given";
import { leadsToField, route } from "../../reading/names/field-names";
import { mapsOnTop, mergeFields, mergeKeys, nest } from "../../reading/names/merge";
import { DEFAULT_PLACE } from "../../reading/notes";
import { emptyValueMeaning } from "../../reading/text/empty-values";
import { gatherItems } from "../../reading/text/lists";
import { overriddenBy } from "../../reading/text/overrides";
import { isNullWord, readScalar } from "../../reading/text/scalars";
import {
  isImplied,
  workOut,
  SourceError,
  type Entry,
  type MapNode,
  type Node,
  type Scalar,
  type Settled,
  type ValueNode,
} from "../../reading/tree";
import {
  alternativesOf,
  asNested,
  classOf,
  passesOverUnknown,
  passes,
  takesList,
  takesMap,
  UNTYPED,
  type Alternative,
} from "../../reading/unions/alternatives";
import { inOrderOfTrial } from "../../reading/unions/own-type";
import { narrowClasses } from "../../reading/unions/tags";

/** A field, an item or a mere key, with all that the sources give it. */
export interface Target {
  /** There is none for a key that is no field, or inside a field of no type. */
  descriptor: AnyDescriptor | undefined;
  nodes: Node[];
  secret: boolean;
  /** Its default is the result of the user's function, which only the check may call. */
  computed: boolean;
  /** The class that stands here ignores unknown keys, unless its `Nested` says otherwise. */
  ignoreUnknown: boolean;
  /** It is a key that no class need know, as those of `[DEFAULT]` are. */
  lenient?: boolean;
  content?: Content;
}

/** What a target holds. `node` is the strongest that gives it. */
export type Content =
  | { shape: "nothing" }
  | { shape: "single"; node: Scalar | ValueNode; reader: Alternative }
  | { shape: "list"; node: Settled; items: Target[] }
  | { shape: "map"; node: Settled; children: Map<string, Target>; byCanonicalName: Map<string, Target> };

/** The parts of a dotted name. INI's headers and references join them with colons too. */
export const segmentsOf = (name: string): string[] => name.split(/[.:]/);

const looseName = (name: string): string => canonical(name).replaceAll(":", ".");

/** The merge functions want somewhere to report to. The reading proper will find the same, and report it. */
const unheard = (): Findings => ({ problems: [], warnings: [], locations: [] });

function inside(holder: Target, descriptor: AnyDescriptor | undefined, nodes: Node[]): Target {
  const secret = holder.secret || descriptor?.modifiers.secret === true;
  return { descriptor, nodes, secret, computed: holder.computed, ignoreUnknown: holder.ignoreUnknown };
}

/** Groups entries that no field has claimed by the first part of their keys. */
function addMereKeys(holder: Target, children: Map<string, Target>, maps: Entry[][]): void {
  const spelt = new Map<string, string>();
  for (const entries of maps) {
    // Of inherited entries the first wins, and any of the map's own wins over that.
    const weakestFirst = [
      ...entries.filter((each) => each.inherited).reverse(),
      ...entries.filter((each) => !each.inherited),
    ];
    for (const entry of weakestFirst) {
      const [head = ""] = segmentsOf(entry.key);
      const isCut = head !== "" && head !== entry.key && entry.form !== undefined;
      const written = isCut ? head : entry.key;
      const key = (isOutsideFile(entry) && spelt.get(canonical(written))) || written;
      spelt.set(canonical(key), key);
      const child = children.get(key) ?? inside(holder, undefined, []);
      child.nodes.push(nest(entry, isCut ? entry.key.slice(head.length + 1) : undefined).node);
      child.lenient = entry.lenient === true;
      children.set(key, child);
    }
  }
}

const isOutsideFile = ({ form }: Entry): boolean => form === "flag" || form === "variable";

function fieldsIn(holder: Target, classInfo: ClassInfo, maps: MapNode[], base: Instance | undefined): MapParts {
  const given = mergeFields(classInfo, maps, [], true, unheard());
  const children = new Map<string, Target>();
  const byCanonicalName = new Map<string, Target>();
  // Without a prefix, the variables that are no fields are the rest of the environment.
  const isMereKey = (entry: Entry): boolean =>
    !(entry.form === "variable" && entry.lenient) && !route(classInfo, entry.key, entry.form);
  addMereKeys(
    holder,
    children,
    maps.map(({ entries }) => entries.filter(isMereKey)),
  );
  for (const field of classInfo.fields) {
    const { initial, factory, derived, aliases = [], externalName } = field.descriptor.modifiers;
    const entries = given.get(field) ?? [];
    const child = inside(
      holder,
      field.descriptor,
      entries.map(({ node }) => node),
    );
    child.computed ||= !base && !!(factory || derived);
    const fallback = base ? base[field.name] : child.computed ? undefined : initial?.();
    if (fallback !== undefined) child.nodes.unshift({ type: "value", place: DEFAULT_PLACE, value: fallback });
    const written = entries.find((entry) => !isOutsideFile(entry) && !isImplied(entry.node))?.key;
    children.set(
      written ?? externalName ?? (children.has(snakeCase(field.name)) ? field.name : snakeCase(field.name)),
      child,
    );
    for (const name of [field.name, externalName ?? field.name, ...aliases])
      byCanonicalName.set(looseName(name), child);
  }
  return { children, byCanonicalName };
}

type MapParts = Pick<Content & { shape: "map" }, "children" | "byCanonicalName">;

function keysIn(holder: Target, { definition }: Alternative, maps: MapNode[]): MapParts {
  const children = new Map<string, Target>();
  const item = definition?.parts?.[0];
  if (!holder.descriptor)
    addMereKeys(
      holder,
      children,
      maps.map(({ entries }) => entries),
    );
  else {
    for (const [key, entries] of mergeKeys(item, maps, () => [], unheard())) {
      children.set(
        key,
        inside(
          holder,
          item,
          entries.map(({ node }) => node),
        ),
      );
    }
  }
  return { children, byCanonicalName: new Map() };
}

function mapContent(target: Target, reader: Alternative, nodes: Settled[]): Content | undefined {
  const { beneath, maps } = mapsOnTop(nodes, reader.definition !== undefined);
  const base = beneath?.type === "value" && isInstance(beneath.value) ? beneath.value : undefined;
  if (maps.length === 0 && !base) return undefined;
  const classInfo = base ? infoOfInstance(base) : classOf(reader);
  const holder = { ...target, ignoreUnknown: passesOverUnknown(reader, target) };
  const parts = classInfo ? fieldsIn(holder, classInfo, maps, base) : keysIn(target, reader, maps);
  for (const [key, child] of parts.children) {
    if (!parts.byCanonicalName.has(looseName(key))) parts.byCanonicalName.set(looseName(key), child);
  }
  return { shape: "map", node: nodes.at(-1)!, ...parts };
}

function listContent(target: Target, { definition, separator }: Alternative, nodes: Settled[]): Content | undefined {
  const node = nodes.at(-1)!;
  if (node.type === "value" && !Array.isArray(node.value) && !isSet(node.value)) return undefined;
  const listed = gatherItems(nodes, separator);
  if ("fault" in listed) return undefined;
  const itemAt = (index: number): AnyDescriptor | undefined =>
    definition?.parts?.[definition.kind === "tuple" ? index : 0];
  return { shape: "list", node, items: listed.items.map((item, index) => inside(target, itemAt(index), [item])) };
}

function contentAs(target: Target, reader: Alternative, nodes: Settled[]): Content | undefined {
  const node = nodes.at(-1)!;
  if (takesList(reader)) return listContent(target, reader, nodes);
  if (takesMap(reader)) return mapContent(target, reader, nodes);
  if (node.type !== "scalar" || !reader.definition) return undefined;
  const value = readScalar(node, reader.definition);
  return isUnreadable(value) || !passes(reader, value) ? undefined : { shape: "single", node, reader };
}

function untypedContent(target: Target, nodes: Settled[]): Content {
  const node = nodes.at(-1)!;
  if (node.type !== "scalar") {
    const collection = mapContent(target, UNTYPED, nodes) ?? listContent(target, UNTYPED, nodes);
    return collection ?? { shape: "single", node: node as ValueNode, reader: UNTYPED };
  }
  const kind = overriddenBy(nodes)?.kind;
  const like = kind && { definition: { kind }, tests: [] };
  return (like && contentAs(target, like, nodes)) ?? { shape: "single", node, reader: UNTYPED };
}

/** Of classes that no tag tells apart, the one that knows the most of the keys. */
function byKnownKeys(alternatives: readonly Alternative[], nodes: Settled[]): Alternative[] {
  if (alternatives.filter(classOf).length < 2) return [...alternatives];
  const entries = mapsOnTop(nodes, true).maps.flatMap((map) => map.entries);
  const known = (each: Alternative): number =>
    classOf(each) ? entries.filter(({ key, form }) => leadsToField(classOf(each)!, key, form)).length : 0;
  return alternatives.toSorted((a, b) => known(b) - known(a));
}

function workOutContent(target: Target): Content {
  const { descriptor } = target;
  const given = givenAmong(target.nodes, descriptor);
  if (given.length === 0 && isRequiredClass(descriptor)) given.push({ type: "map", place: DEFAULT_PLACE, entries: [] });
  const top = given.at(-1) ?? target.nodes.map(workOut).findLast((node) => node?.type === "scalar" && isNullWord(node));
  if (!top) return { shape: "nothing" };
  // A null that leaves an optional field unset is still a null to what refers to it.
  if (given.length === 0 || emptyValueMeaning(top, descriptor) === null) {
    return { shape: "single", node: { type: "value", place: top.place, via: top.via, value: null }, reader: UNTYPED };
  }
  const { alternatives, nodes, rivals = [] } = narrowClasses(alternativesOf(descriptor), given, target, () => true);
  if (rivals[0]) return mapContent(target, rivals[0], mapsOnTop(given, true).maps)!;
  for (const reader of inOrderOfTrial(byKnownKeys(alternatives, nodes), nodes)) {
    const content = contentAs(target, reader, nodes);
    if (content) return content;
  }
  return untypedContent(target, nodes);
}

/** What a target holds. It works out the references that stand there, but not those further inside. */
export function contentOf(target: Target): Content {
  try {
    return (target.content ??= workOutContent(target));
  } catch (error) {
    // What is wrong inside a secret is told without quoting it, whichever field asks.
    throw error instanceof SourceError && target.secret
      ? new SourceError(error.code, error.message, error.place)
      : error;
  }
}

function childOf(target: Target, key: string, exactly: boolean): Target | undefined {
  const content = contentOf(target);
  if (content.shape === "list") return /^-?\d+$/.test(key) ? content.items.at(Number(key)) : undefined;
  if (content.shape !== "map") return undefined;
  return content.children.get(key) ?? (exactly ? undefined : content.byCanonicalName.get(looseName(key)));
}

/** What stands at a path. A key may have dots of its own. With `exactly`, keys are spelt just as in the file. */
export function findTarget(from: Target, path: readonly string[], exactly = false): Target | undefined {
  if (path.length === 0) return from;
  for (let length = 1; length <= path.length; length++) {
    const child = childOf(from, path.slice(0, length).join("."), exactly);
    const found = child && findTarget(child, path.slice(length), exactly);
    if (found) return found;
  }
  return undefined;
}

/** The top of some maps, as a class reads them or, without one, as they are written. */
export const rootTarget = (maps: readonly Node[], classInfo?: ClassInfo, ignoreUnknown = false): Target => ({
  descriptor: classInfo && asNested(classInfo),
  nodes: [...maps],
  secret: false,
  computed: false,
  ignoreUnknown,
});
