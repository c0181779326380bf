// Finds what a reference names in the merged result of all sources, before any of it has been checked.
import { holdsSecret } from "../../core/check/structure";
import { infoOfInstance, isInstance } from "../../core/instance/state";
import type { AnyDescriptor, ClassInfo, Instance } from "../../core/model";
import { canonical, snakeCase } from "../../core/spelling";
import { isUnreadable } from "../../descriptors/unreadable";
import type { Findings } from "../../reading/findings";
import { givenAmong, isRequiredClass } from "../../reading/given";
import { route } from "../../reading/names/field-names";
import { appends, editsGivenList, mergeItems } from "../../reading/names/items";
import { mapsOnTop, mergeFields, mergeKeys, nest } from "../../reading/names/merge";
import { DEFAULT_PLACE, START_POSITION } from "../../reading/notes";
import { Reader } from "../../reading/reader";
import { emptyValueMeaning } from "../../reading/text/empty-values";
import { overriddenBy } from "../../reading/text/overrides";
import { isNullWord, readScalar } from "../../reading/text/scalars";
import {
  isImplied,
  peek,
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
  isUnion,
  itemOf,
  passes,
  takesList,
  takesMap,
  UNTYPED,
  type Alternative,
} from "../../reading/unions/alternatives";
import type { Chosen } from "../../reading/unions/union-reader";
import { readPath } from "../paths";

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
  /** Its union's alternatives are being tried. */
  isChoosing?: boolean;
  /** The references inside it that the choice of an alternative had to do without. */
  unresolved?: Node[] | undefined;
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

function childTarget(parent: Target, descriptor: AnyDescriptor | undefined, nodes: Node[]): Target {
  const secret = parent.secret || descriptor?.modifiers.secret === true;
  return { descriptor, nodes, secret, computed: parent.computed, ignoreUnknown: parent.ignoreUnknown };
}

/** Groups entries that no field has claimed by the first part of their keys. */
function addMereKeys(parent: Target, children: Map<string, Target>, maps: Entry[][]): void {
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
      const child = children.get(key) ?? childTarget(parent, undefined, []);
      child.nodes.push(nest(entry, isCut ? entry.key.slice(head.length + 1) : undefined).node);
      child.lenient = entry.lenient === true;
      children.set(key, child);
    }
  }
}

const isOutsideFile = ({ form }: Entry): boolean => form === "flag" || form === "variable";

function fieldsIn(parent: Target, classInfo: ClassInfo, maps: MapNode[], base: Instance | undefined): MapParts {
  const given = mergeFields(classInfo, maps, [], true, unheard());
  const children = new Map<string, Target>();
  const byCanonicalName = new Map<string, Target>();
  // Without a prefix, the variables that are no fields are the rest of the environment.
  const isMereKey = (entry: Entry): boolean =>
    !(entry.form === "variable" && entry.lenient) && !route(classInfo, entry.key, entry.form);
  addMereKeys(
    parent,
    children,
    maps.map(({ entries }) => entries.filter(isMereKey)),
  );
  for (const field of classInfo.fields) {
    const { initial, factory, derived, aliases = [], externalName } = field.descriptor.modifiers;
    const entries = given.get(field) ?? [];
    const child = childTarget(
      parent,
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

function keysIn(parent: Target, { definition }: Alternative, maps: MapNode[]): MapParts {
  const children = new Map<string, Target>();
  const item = definition?.parts?.[0];
  if (!parent.descriptor)
    addMereKeys(
      parent,
      children,
      maps.map(({ entries }) => entries),
    );
  else {
    for (const [key, entries] of mergeKeys(definition, maps, () => [], unheard())) {
      children.set(
        key,
        childTarget(
          parent,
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
  const parent = { ...target, ignoreUnknown: passesOverUnknown(reader, target) };
  const parts = classInfo ? fieldsIn(parent, classInfo, maps, base) : keysIn(target, reader, maps);
  for (const [key, child] of parts.children) {
    if (!parts.byCanonicalName.has(looseName(key))) parts.byCanonicalName.set(looseName(key), child);
  }
  return { shape: "map", node: nodes.at(-1)!, ...parts };
}

function listContent(target: Target, reader: Alternative, nodes: Settled[]): Content | undefined {
  const merged = mergeItems(nodes, reader.separator);
  if ("fault" in merged) return undefined;
  const items = merged.items.map((given, index) => childTarget(target, itemOf(reader, index), given));
  return { shape: "list", node: nodes.at(-1)!, items };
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
  const edited = (appends(node) || (isImplied(node) && editsGivenList(nodes))) && listContent(target, UNTYPED, nodes);
  if (edited) return edited;
  if (node.type !== "scalar") {
    const collection = mapContent(target, UNTYPED, nodes) ?? listContent(target, UNTYPED, nodes);
    return collection ?? { shape: "single", node: node as ValueNode, reader: UNTYPED };
  }
  const kind = overriddenBy(nodes)?.kind;
  const like = kind && { definition: { kind }, tests: [] };
  return (like && contentAs(target, like, nodes)) ?? { shape: "single", node, reader: UNTYPED };
}

/** The alternative that the reading will choose. A reference that cannot be worked out yet fits any field. */
function choiceFor(target: Target, given: Settled[]): Chosen {
  const { descriptor, ignoreUnknown } = target;
  const alternatives = alternativesOf(descriptor);
  if (!isUnion(alternatives)) return { alternative: alternatives[0], nodes: given };
  const unresolved: Node[] = [];
  const { unions } = new Reader({
    mergesDefaults: true,
    readPath,
    patchInstance: (base) => base,
    maxValues: given.findLast(({ place }) => place.origin.maxValues)?.place.origin.maxValues,
    onUnresolved: (nodes) => void unresolved.push(nodes.findLast(isUnresolved)!),
  });
  target.isChoosing = true;
  try {
    return unions.choose(descriptor!, given, { ...START_POSITION, ignoreUnknown });
  } finally {
    target.isChoosing = false;
    target.unresolved = unresolved.length > 0 ? unresolved : undefined;
  }
}

const isUnresolved = (node: Node): boolean => node.type === "deferred" && !node.made;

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
  const { alternative, nodes } = choiceFor(target, given);
  return (alternative && contentAs(target, alternative, nodes)) ?? untypedContent(target, nodes);
}

/** A union's references to itself are worked out under a first choice. Once they all are, it is chosen again with them. */
function currentContent(target: Target): Content {
  if (target.isChoosing) {
    throw new SourceError("reference", "refers to itself, directly or by way of others", target.nodes.at(-1)!.place);
  }
  if (!target.content) {
    target.content = workOutContent(target);
    for (const node of [...(target.unresolved ?? [])]) peek(node);
  }
  const { unresolved } = target;
  while (unresolved?.length && !isUnresolved(unresolved.at(-1)!)) unresolved.pop();
  if (unresolved?.length === 0) target.content = workOutContent(target);
  return target.content;
}

/** What a target holds. It works out the references that stand there, but not those further inside. */
export function contentOf(target: Target): Content {
  try {
    return currentContent(target);
  } catch (error) {
    // What is wrong inside a secret is told without quoting it, whichever field refers to it.
    const isHidden = target.secret || (target.descriptor && holdsSecret(target.descriptor));
    throw error instanceof SourceError && isHidden ? new SourceError(error.code, error.message, error.place) : error;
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
