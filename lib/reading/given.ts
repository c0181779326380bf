// Which of the values that the sources have for a field take part in its reading.
import { converts, isRequired, partsOf } from "../core/check/structure";
import { isInstance } from "../core/instance/state";
import type { AnyDescriptor } from "../core/model";
import { SECRET } from "../core/show";
import { appends, editsList } from "./names/items";
import { asMap } from "./names/merge";
import { emptyValueMeaning, NOT_GIVEN } from "./text/empty-values";
import { peek, workOut, type MapNode, type Node, type Settled } from "./tree";
import { alternativesOf, classOf, isUnion, takesList, takesMap } from "./unions/alternatives";

/** Whether a node says anything to a field, if only that it is null. */
export const isGiven = (node: Settled, descriptor: AnyDescriptor | undefined): boolean =>
  emptyValueMeaning(node, descriptor) !== NOT_GIVEN;

/** Whether a node is merged with the weaker ones rather than replacing them. */
const isPartial = (node: Node, descriptor: AnyDescriptor | undefined): boolean =>
  appends(node) || asMap(node, alternativesOf(descriptor).some(takesMap)) !== undefined;

/** The nodes that give a value, weakest first. A deferred one is worked out only if nothing stronger replaces it. */
export function givenAmong(nodes: readonly Node[], descriptor: AnyDescriptor | undefined): Settled[] {
  const given: Settled[] = [];
  let replaced = false;
  for (let index = nodes.length - 1; index >= 0; index--) {
    const written = nodes[index]!;
    const node: Settled | undefined = replaced && written.type === "deferred" ? undefined : workOut(written);
    if (!node || !isGiven(node, descriptor)) continue;
    given.push(node);
    if (index > 0) replaced ||= !isPartial(node, descriptor);
  }
  return given.reverse();
}

/** A default is the weakest source. A factory is the user's code, so it is called only if there is something to merge. */
export function defaultOf(descriptor: AnyDescriptor, nodes: readonly Node[]): unknown {
  const { initial, factory, derived } = descriptor.modifiers;
  if (!initial || derived) return undefined;
  if (!factory) return initial();
  return nodes.length > 0 && nodes.every((node) => isPartial(peek(node) ?? node, descriptor)) ? initial() : undefined;
}

/** Whether a field must hold one certain class. */
export function isRequiredClass(descriptor: AnyDescriptor | undefined): boolean {
  const alternatives = alternativesOf(descriptor);
  const [only] = alternatives;
  return !isUnion(alternatives) && !!classOf(only!) && isRequired(descriptor!);
}

/** Why the nodes cannot be read as the list that the field takes, if there is a reason beside their own shape. */
export function obstacleToList(
  descriptor: AnyDescriptor | undefined,
  given: readonly Settled[],
  secret: boolean,
): string | undefined {
  const node = given.at(-1)!;
  // As a list, the mask would have one item, which no descriptor could tell from a real one.
  if (secret && node.type === "scalar" && node.text === SECRET && alternativesOf(descriptor).some(takesList)) {
    return "must be the secret itself, not its mask";
  }
  const whole = given.findLast((each) => !editsList(each));
  if (whole !== node && whole?.type === "value" && isInstance(whole.owner) && Array.isArray(whole.value)) {
    // Its items would be converted a second time.
    const isConverted = descriptor && partsOf(descriptor).some((part) => converts(part) && !part.definition.kind);
    if (isConverted) return "must be given whole, since the default instance has converted its items";
  }
  const editsDefault = descriptor?.modifiers.derived && !node.place.origin.isData && given.every(editsList);
  return editsDefault && alternativesOf(descriptor).every(takesList)
    ? "must be given whole, since its default is computed from other fields"
    : undefined;
}

/** Whether the strongest node is written `{}` over maps that have keys, which it leaves as they are. */
export function isVainlyEmpty(top: Settled, maps: readonly MapNode[]): boolean {
  const isBraces = top.type === "scalar" || top.place.origin.text?.[top.place.start] === "{";
  return isBraces && maps.at(-1)!.entries.length === 0 && maps.some(({ entries }) => entries.length > 0);
}

/** What is passed on for a node that could not be read, so that the other fields can still be checked. */
export function standInFor(node: Settled): unknown {
  if (node.type === "scalar") return node.text;
  if (node.type === "value") return node.value;
  return node.type === "list" ? [] : {};
}
