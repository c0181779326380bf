// Which alternatives of an `.or()` a value belongs to by its own type. Those are tried first.
import { literalOf, pairsOf } from "../text/literals";
import { isBooleanLetter } from "../text/scalars";
import type { Scalar, Settled } from "../tree";
import { takesBoolean, takesList, takesMap, takesString, type Alternative } from "./alternatives";

/** The strings that `JSON.stringify` writes for values that JSON lacks, by the kind that reads them back. */
const JSON_SPELLINGS: Record<string, RegExp | undefined> = {
  date: /^(?:\d{4}|[+-]\d{6})-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/,
  bigint: /^(?:0|-?[1-9]\d*)$/,
  number: /^-?Infinity$/,
};

function holdsType(alternative: Alternative, value: unknown): boolean {
  const { kind, options } = alternative.definition!;
  if (options) return options.includes(value);
  if (typeof value === "boolean") return kind === "boolean";
  if (typeof value === "object") return kind === "date";
  return kind === "integer" || kind === "number" || kind === "bigint";
}

/** Text has no type, except that a literal is a list or a map. */
function suitsText(alternative: Alternative, scalar: Scalar): boolean {
  if (takesBoolean(alternative) && isBooleanLetter(scalar.text)) return false;
  const literal = /^\s*[[({]/.test(scalar.text) ? literalOf(scalar)?.type : undefined;
  // To YAML it is a string, but `(1, 2)` is how Python programs write a tuple there.
  if (scalar.typed) return literal !== undefined || !takesList(alternative);
  if (literal === "list") return takesList(alternative);
  if (literal === "map") return takesMap(alternative);
  return !takesMap(alternative) || !pairsOf(scalar);
}

const isValuedFlag = (node: Settled | undefined): boolean =>
  node?.type === "scalar" && (node.flag === "valued" || node.flag === "further");

/** Whether an alternative can take the strongest of `nodes` without changing its type. */
export function suits(alternative: Alternative, nodes: readonly Settled[]): boolean {
  const node = nodes.at(-1)!;
  const kind = alternative.definition?.kind;
  if (!kind) return true;
  if (node.type === "value") return kind !== "bigint" || typeof node.value === "bigint";
  if (node.type !== "scalar") return true;
  if (node.value === null) return node.valueless !== "switch" || kind === "boolean";
  if (node.repeated || (isValuedFlag(node) && isValuedFlag(nodes.at(-2)))) return takesList(alternative);
  if (node.style === "string") {
    return takesString(alternative) || (!!node.submitted && !!JSON_SPELLINGS[kind]?.test(node.text));
  }
  if (node.typed === "stated") return holdsType(alternative, node.value);
  return suitsText(alternative, node);
}
