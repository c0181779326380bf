// Text that overrides a value in a field of no type takes that value's type: `--d.debug=false` over `debug: true`.
import type { Kind } from "../../core/model";
import { isDate, isPlain } from "../../core/values";
import { isUnreadable } from "../../descriptors/unreadable";
import type { Node, Scalar, Settled } from "../tree";
import { isNullWord, readAsKind } from "./scalars";

const isMereText = (node: Node): node is Scalar => node.type === "scalar" && !node.typed && node.style !== "string";

function kindOf(node: Settled): Kind | undefined {
  if (node.type === "list") return "list";
  if (node.type === "map") return "dict";
  const { value } = node;
  if (typeof value === "boolean") return "boolean";
  if (typeof value === "number") return "number";
  if (typeof value === "bigint") return "bigint";
  if (Array.isArray(value)) return "list";
  if (isPlain(value)) return "dict";
  return isDate(value) ? "date" : undefined;
}

/** If the strongest node is mere text, the strongest one that has a type other than string, and its kind. */
export function overriddenBy(nodes: readonly Settled[]): { node: Settled; kind: Kind } | undefined {
  const top = nodes.at(-1)!;
  if (nodes.length < 2 || !isMereText(top) || typeof top.value !== "string") return undefined;
  const node = nodes.findLast((each) => !isMereText(each));
  const kind = node && kindOf(node);
  return kind && { node, kind };
}

/** The first item of a list, if it is a single value. It shows the type of the items that replace it. */
export function sampleItemOf(list: Settled): Settled | undefined {
  const [item] = list.type === "list" ? list.items : [];
  if (list.type !== "value") return item?.type === "scalar" ? item : undefined;
  const [value] = list.value as unknown[];
  return typeof value === "object" || value === undefined ? undefined : { ...list, value };
}

/** The text as a single value of a kind, or as it is if it spells none. */
export function readLike(scalar: Scalar, kind: Kind): unknown {
  if (scalar.text !== "" && isNullWord(scalar)) return null;
  const value = readAsKind(scalar, kind);
  return isUnreadable(value) ? scalar.text : value;
}
