// The value that a reference brings: a copy of its target, in which each value has the type that its own field reads.
import { decimalOf } from "../../descriptors/values/numeric";
import { readScalar } from "../../reading/text/scalars";
import { type Entry, type Node, type Place, type Scalar, type Settled, type ValueNode } from "../../reading/tree";
import { alternativesOf, type Alternative } from "../../reading/unions/alternatives";
import { contentOf, type Target } from "./lookup";
import { scalarOfValue } from "./plain-data";

/** What copying needs from the reference that asks for it. */
export interface Copier {
  place: Place;
  /** Accounts for one value, and for the depth at which `make` works. */
  count<T>(text: string, make: () => T): T;
}

function typedScalar(node: Scalar, { definition }: Alternative, place: Place): Scalar {
  const { text, style, typed } = node;
  const copy: Scalar = { type: "scalar", place, text, style, value: readScalar(node, definition), typed };
  if (!definition) return { ...copy, value: node.value };
  // "90s" stays text, since the field that refers to it may count in another unit.
  if (definition.fromText) return { ...copy, typed: undefined };
  return typeof copy.value === "string"
    ? { ...copy, style: "string", typed: undefined }
    : { ...copy, style: "plain", typed: "stated" };
}

/** The unit of a duration that is written as a bare number. Another reference may have `brought` it. */
function unitOf({ descriptor }: Target, text: string, brought: string | undefined): string | undefined {
  const params = alternativesOf(descriptor).map(({ definition }) => definition?.params);
  const own = params.find((each) => each?.expected === "duration")?.unit as string | undefined;
  return own && decimalOf(text) !== undefined ? (brought ?? own) : undefined;
}

function copySingle(target: Target, node: Scalar | ValueNode, reader: Alternative, place: Place): Settled {
  const marks = { via: node.via ?? [node.place], secret: target.secret || node.secret };
  const scalar = node.type === "scalar" ? typedScalar(node, reader, place) : scalarOfValue(node.value, place);
  if (!scalar) return { ...node, place, ...marks };
  const isPath = alternativesOf(target.descriptor).some(({ definition }) => definition?.kind === "path");
  const base = (node.type === "scalar" && node.base) || (isPath ? node.place.origin : undefined);
  const unit = unitOf(target, scalar.text, node.type === "scalar" ? node.unit : undefined);
  return { ...scalar, ...marks, base, unit, borrowed: scalar.text };
}

/** A target's value as it stands at the copier's place, or `undefined` if nothing gives it one. */
export function copyOf(target: Target, copier: Copier, inSecret = false): Settled | undefined {
  const content = contentOf(target);
  if (content.shape === "nothing") return undefined;
  const { place } = copier;
  const secret = inSecret || target.secret || content.node.secret;
  return copier.count(content.node.type === "scalar" ? content.node.text : "", (): Settled => {
    if (content.shape === "single") return { ...copySingle(target, content.node, content.reader, place), secret };
    const marks = { place, via: content.node.via ?? [content.node.place], secret };
    if (content.shape === "list") {
      const absent: Node = { type: "value", place, value: undefined };
      return { type: "list", ...marks, items: content.items.map((item) => copyOf(item, copier, secret) ?? absent) };
    }
    const entries = [...content.children].flatMap(([key, child]): Entry[] => {
      const node = copyOf(child, copier, secret);
      // A key of [DEFAULT] is no more unknown in a copy of its section than in the section.
      return node ? [{ key, place, node, lenient: child.lenient }] : [];
    });
    return { type: "map", ...marks, entries };
  });
}
