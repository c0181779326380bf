// Between nodes and the plain values that a resolver takes and returns.
import { isDate, isPlain } from "../../core/values";
import { guardDepth, guardValues } from "../../reading/limits";
import { textScalar, workOut, type Node, type Place, type Scalar, type Settled } from "../../reading/tree";

/** A node as plain data. `read` gives the value of a node that is deferred. */
export function plainDataOf(written: Node, read: (node: Node) => Settled | undefined = workOut): unknown {
  const node = read(written);
  if (node?.type === "list") return node.items.map((item) => plainDataOf(item, read));
  if (node?.type !== "map") return node?.value;
  return Object.fromEntries(node.entries.map((entry) => [entry.key, plainDataOf(entry.node, read)]));
}

/** A primitive or a Date as a scalar that states its type. */
export function scalarOfValue(value: unknown, place: Place): Scalar | undefined {
  if (typeof value === "string") return textScalar(value, place, "string");
  const isPrimitive =
    value === null || typeof value === "number" || typeof value === "boolean" || typeof value === "bigint";
  const text = isPrimitive ? `${value}` : isDate(value) ? value.toISOString() : undefined;
  return text === undefined ? undefined : { ...textScalar(text, place), value, typed: "stated" };
}

/** Plain data as nodes, all at one place. Any other object is kept as it is. */
export function nodeOfData(data: unknown, place: Place): Settled {
  let count = 0;
  function convert(value: unknown, depth: number): Settled {
    guardDepth(depth, place);
    guardValues(++count, place);
    if (Array.isArray(value)) return { type: "list", place, items: value.map((item) => convert(item, depth + 1)) };
    if (!isPlain(value)) return scalarOfValue(value, place) ?? { type: "value", place, value };
    const entries = Object.entries(value).map(([key, item]) => ({ key, place, node: convert(item, depth + 1) }));
    return { type: "map", place, entries };
  }
  return convert(data, 0);
}
