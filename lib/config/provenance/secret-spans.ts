// Which stretches of the sources can hold a secret. The fields' types decide, so no quoting or escape can hide one.
import { holdsSecret } from "../../core/check/structure";
import type { AnyDescriptor, ClassInfo } from "../../core/model";
import { destinationOf } from "../../reading/names/field-names";
import { literalsOf } from "../../reading/text/literals";
import { SourceError, type Entry, type MapNode, type Node, type Place, type Scalar } from "../../reading/tree";
import { alternativesOf, asNested, classesOf } from "../../reading/unions/alternatives";

/** What the sources give, overridden or not, for the fields that are secrets or have one inside. */
export interface SecretSpans {
  /** The secrets, and each text that stands for a whole map or list with a place for one. */
  places: Place[];
  /** Those texts, unless they are known to leave the secret out. */
  texts: string[];
}

const itemDescriptorsOf = (descriptor: AnyDescriptor): AnyDescriptor[] =>
  alternativesOf(descriptor).flatMap(({ definition }) => definition?.parts ?? []);

/** The descriptors that may read an entry's value, or "secret" if its key leads into one. */
function readersOf(descriptor: AnyDescriptor, { key, form }: Entry): (AnyDescriptor | "secret")[] {
  const fields = classesOf(descriptor).flatMap((classInfo) => {
    const destination = destinationOf(classInfo, key, form);
    return destination?.secret ? "secret" : (destination?.descriptor ?? []);
  });
  return [...fields, ...itemDescriptorsOf(descriptor)];
}

/** Whether a map or a list was one text in its file, as an INI value under `literals` is. */
function wasText(node: Node): boolean {
  const parts = node.type === "map" ? node.entries.map((entry) => entry.node) : node.type === "list" ? node.items : [];
  return parts.some((part) => part.place === node.place || (part.type === "scalar" && part.part));
}

function literalsIn(scalar: Scalar): Node[] | undefined {
  try {
    return literalsOf(scalar);
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

/** Walks the sources along the fields that lead to secrets. */
export function secretSpansOf(classInfo: ClassInfo, layers: readonly MapNode[]): SecretSpans {
  const spans: SecretSpans = { places: [], texts: [] };

  /** Says whether the node may give a secret. */
  function visit(node: Node, candidates: (AnyDescriptor | "secret")[]): boolean {
    const descriptors = [...new Set(candidates)].filter((each) => each !== "secret").filter(holdsSecret);
    const isSecret = candidates.includes("secret") || descriptors.some(({ modifiers }) => modifiers.secret);
    if (!isSecret && descriptors.length === 0) return false;
    if (isSecret || node.type === "scalar" || node.type === "deferred" || wasText(node)) spans.places.push(node.place);
    if (isSecret) return true;
    if (node.type === "deferred") return !!node.made?.node && visit(node.made.node, descriptors);
    if (node.type === "scalar") return visitText(node, descriptors);
    if (node.type === "value") return false;
    const found =
      node.type === "list"
        ? node.items.map((item) => visit(item, descriptors.flatMap(itemDescriptorsOf)))
        : node.entries.map((entry) =>
            visit(
              entry.node,
              descriptors.flatMap((each) => readersOf(each, entry)),
            ),
          );
    return found.includes(true);
  }

  function visitText(scalar: Scalar, descriptors: AnyDescriptor[]): boolean {
    if (!/^\s*[[({]/.test(scalar.text)) return false;
    const [literal, second] = literalsIn(scalar) ?? [];
    const givesSecret = !literal || !!second || literal.type === "scalar" || visit(literal, descriptors);
    if (givesSecret) spans.texts.push(scalar.text);
    return givesSecret;
  }

  for (const layer of layers) visit(layer, [asNested(classInfo)]);
  return spans;
}
