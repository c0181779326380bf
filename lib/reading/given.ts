// Which of the values that the sources have for a field take part in its reading.
import { isRequired } from "../core/check/structure";
import type { AnyDescriptor } from "../core/model";
import { asMap } from "./names/merge";
import { emptyValueMeaning, NOT_GIVEN } from "./text/empty-values";
import { peek, workOut, type Node, type Settled } from "./tree";
import { alternativesOf, classOf, takesMap } from "./unions/alternatives";

/** Whether a node says anything to a field, be it only that it is null. */
export const isGiven = (node: Settled, descriptor: AnyDescriptor | undefined): boolean =>
  emptyValueMeaning(node, descriptor) !== NOT_GIVEN;

/** The nodes that give a value, weakest first. A deferred one is worked out only if nothing stronger replaces it. */
export function givenAmong(nodes: readonly Node[], descriptor: AnyDescriptor | undefined): Settled[] {
  const given: Settled[] = [];
  let replaced = false;
  for (let index = nodes.length - 1; index >= 0; index--) {
    const written = nodes[index]!;
    const node: Settled | undefined = replaced && written.type === "deferred" ? undefined : workOut(written);
    if (!node || !isGiven(node, descriptor)) continue;
    given.push(node);
    if (index > 0) replaced ||= !asMap(node, alternativesOf(descriptor).some(takesMap));
  }
  return given.reverse();
}

/** A default is the weakest source. A factory is the user's code, so it is called only if there is something to merge. */
export function defaultOf(descriptor: AnyDescriptor, nodes: readonly Node[]): unknown {
  const { initial, factory, derived } = descriptor.modifiers;
  if (!initial || derived) return undefined;
  if (!factory) return initial();
  const fromText = alternativesOf(descriptor).some(takesMap);
  return nodes.length > 0 && nodes.every((node) => asMap(peek(node) ?? node, fromText)) ? initial() : undefined;
}

/** Whether a field must hold one certain class. */
export function isRequiredClass(descriptor: AnyDescriptor | undefined): boolean {
  const alternatives = alternativesOf(descriptor);
  const [only] = alternatives;
  return alternatives.length === 1 && only!.tag === undefined && !!classOf(only!) && isRequired(descriptor!);
}

/** What is passed on for a node that could not be read, so that the other fields can still be checked. */
export function standInFor(node: Settled): unknown {
  if (node.type === "scalar") return node.text;
  if (node.type === "value") return node.value;
  return node.type === "list" ? [] : {};
}
