// Which alternatives of an `.or()` a value belongs to by its own type. Those are tried first.
import { appends, asIndexMap, editsGivenList } from "../names/items";
import { isRareDate } from "../text/dates";
import { literalOf, literalsOf, pairsOf } from "../text/literals";
import { isBooleanLetter } from "../text/scalars";
import type { Scalar, Settled } from "../tree";
import { alternativesOf, takesBoolean, takesList, takesMap, takesString, type Alternative } from "./alternatives";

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

/** `0,1` can be nothing but a list to a list of numbers, whereas a list of strings would take any sentence. */
const listsNoStrings = ({ definition }: Alternative, { text }: Scalar): boolean =>
  text.includes(",") && alternativesOf(definition!.parts?.[0]).every((item) => item.definition && !takesString(item));

/** Text has no type, except that a literal is a list or a map. */
function suitsText(alternative: Alternative, scalar: Scalar): boolean {
  const hasBracket = /^\s*[[({]/.test(scalar.text);
  const literal = hasBracket ? literalOf(scalar)?.type : undefined;
  // To YAML it is a string, but `(1, 2)` is how Python programs write a tuple there.
  if (scalar.typed) return literal !== undefined || !takesList(alternative) || listsNoStrings(alternative, scalar);
  if (literal === "list") return takesList(alternative);
  if (literal === "map") return takesMap(alternative);
  // `{name} is here` and `a=b` can be read as collections, but are likelier to be what they look like.
  if (takesList(alternative))
    return !hasBracket || scalar.text.includes("\n") || literalsOf(scalar)?.[0]?.type === "list";
  return !takesMap(alternative) || !pairsOf(scalar);
}

const isValuedFlag = (node: Settled | undefined): boolean =>
  node?.type === "scalar" && (node.flag === "valued" || node.flag === "further");

/** Whether an alternative can take the strongest of `nodes` without changing its type. */
export function suits(alternative: Alternative, nodes: readonly Settled[]): boolean {
  const node = nodes.at(-1)!;
  const kind = alternative.definition?.kind;
  if (!kind) return true;
  if (appends(node) || editsGivenList(nodes)) return takesList(alternative);
  if (takesList(alternative) && asIndexMap(node)) return false;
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

/** The alternatives in the order in which a value tries them: those of its own type, and then the others. */
export function inOrderOfTrial(alternatives: readonly Alternative[], nodes: readonly Settled[]): Alternative[] {
  const node = nodes.at(-1)!;
  // Without a collection among them, there is no need to find out whether a text is a literal.
  const isBracketed = node.type === "scalar" && node.style !== "string" && /^\s*[[({]/.test(node.text);
  if (isBracketed && !alternatives.some((each) => takesList(each) || takesMap(each))) return [...alternatives];
  const isText = node.type === "scalar" && node.typed !== "stated" && !node.submitted;
  const isLetter = node.type === "scalar" && isBooleanLetter(node.text);
  const [first, later, last]: [Alternative[], Alternative[], Alternative[]] = [[], [], []];
  for (const alternative of alternatives) {
    // What names no type takes any text, so it must not overtake what was written before it.
    const waits = !alternative.definition && isText && later.length > 0;
    const isUnlikelyDate = alternative.definition?.kind === "date" && node.type === "scalar" && isRareDate(node.text);
    if (isUnlikelyDate || (isLetter && takesBoolean(alternative))) last.push(alternative);
    else (suits(alternative, nodes) && !waits ? first : later).push(alternative);
  }
  return [...first, ...later, ...last];
}
