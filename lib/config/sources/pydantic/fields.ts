// From the variables of one source to the fields that they give, by the rules of pydantic-settings.
import type { AnyDescriptor, Field } from "../../../core/model";
import { oneLine } from "../../../core/show";
import { guardDepth } from "../../../reading/limits";
import { SourceError, type MapNode, type Node, type Scalar } from "../../../reading/tree";
import { alternativesOf } from "../../../reading/unions/alternatives";
import type { Plan } from "../../plan";
import { variablesOf } from "./names";
import { asValue, dictItemOf, exactNode, fieldForKey, isComplex, jsonOf, mayBeText } from "./values";

/** The variables of one source, by their names as `foldCase` gives them. */
export type Variables = ReadonlyMap<string, Scalar>;

/** A name as it is compared. */
export const foldCase = (name: string, { pydantic }: Plan): string =>
  pydantic!.caseSensitive ? name : name.toLowerCase();

/** The names of a field's variables as they are compared, strongest first. */
export const foldedNamesOf = (field: Field, plan: Plan): string[] =>
  variablesOf(field, plan.prefix).map((name) => foldCase(name, plan));

/** The JSON in a text. Where a string may do, text that is no JSON stays as it is. */
export function decoded(scalar: Scalar, mayStay: boolean, { name }: Field): Node {
  const node = jsonOf(scalar) ?? (mayStay ? scalar : undefined);
  if (node) return node;
  throw new SourceError(
    "syntax",
    `the value for ${oneLine(name)} must be JSON, as it is a list or a map`,
    scalar.place,
  );
}

const isJsonNull = (node: Node): boolean => (node.type === "scalar" || node.type === "value") && node.value === null;

/** The second map laid over the first, at every depth. */
function merged(weaker: Node | undefined, stronger: Node): Node {
  if (weaker?.type !== "map" || stronger.type !== "map") return stronger;
  const entries = new Map(weaker.entries.map((entry) => [entry.key, entry]));
  for (const entry of stronger.entries) {
    entries.set(entry.key, { ...entry, node: merged(entries.get(entry.key)?.node, entry.node) });
  }
  return { ...weaker, entries: [...entries.values()] };
}

function nestedKeysOf(name: string, { nestedDelimiter, nestedMaxSplit }: NonNullable<Plan["pydantic"]>): string[] {
  const keys = name.split(nestedDelimiter!);
  if (!nestedMaxSplit || keys.length <= nestedMaxSplit) return keys;
  return [...keys.slice(0, nestedMaxSplit - 1), keys.slice(nestedMaxSplit - 1).join(nestedDelimiter)];
}

/** The value of a variable that gives something inside a field. */
function nestedValue(field: Field, keys: string[], scalar: Scalar, plan: Plan): Node {
  const { caseSensitive, parseNoneStr } = plan.pydantic!;
  if (scalar.text === parseNoneStr) return asValue(scalar, null);
  let target: AnyDescriptor | undefined = field.descriptor;
  let isField = false;
  for (const key of keys) {
    const [inner]: [Field?, string?] = fieldForKey(target, key, !caseSensitive) ?? [];
    [target, isField] = [inner?.descriptor ?? dictItemOf(target), !!inner];
  }
  const inDict = alternativesOf(field.descriptor).every(({ definition }) => definition?.kind === "dict");
  const isJson = scalar.text !== "" && (target ? isComplex(target) : inDict && !mayBeText(field.descriptor));
  return isJson ? decoded(scalar, !isField || mayBeText(target!), field) : scalar;
}

/** Puts a value under some keys. As in Python, a key that has a single value already takes none below it. */
function addEntry(map: MapNode, [key, ...rest]: string[], node: Node): void {
  const { place } = node;
  const entry = map.entries.findLast((each) => each.key === key);
  if (rest.length > 0) {
    const inner = entry?.node ?? { type: "map", place, entries: [] };
    if (!entry) map.entries.push({ key: key!, place, node: inner });
    if (inner.type === "map") addEntry(inner, rest, node);
  } else if (!entry) map.entries.push({ key: key!, place, node });
  else if (node.type !== "value") entry.node = node;
}

/** The map that the variables with the delimiter give a field, if there are any. */
function nestedMap(field: Field, variables: Variables, plan: Plan): MapNode | undefined {
  const { nestedDelimiter } = plan.pydantic!;
  if (!nestedDelimiter) return undefined;
  const starts = foldedNamesOf(field, plan).map((name) => name + nestedDelimiter);
  let map: MapNode | undefined;
  for (const [name, scalar] of variables) {
    const start = starts.find((each) => name.startsWith(each));
    if (start === undefined) continue;
    const keys = nestedKeysOf(name.slice(start.length), plan.pydantic!);
    guardDepth(keys.length, scalar.place);
    addEntry((map ??= { type: "map", place: scalar.place, entries: [] }), keys, nestedValue(field, keys, scalar, plan));
  }
  return map;
}

/** What a field is given by a node. JSON's null at the top gives nothing. */
export const givenBy = (node: Node | undefined, { descriptor }: Field, plan: Plan): Node | undefined =>
  node && !isJsonNull(node) ? exactNode(node, descriptor, !plan.pydantic!.caseSensitive) : undefined;

/** What the environment, or all .env files together, give a field. */
export function valueAmong(variables: Variables, field: Field, plan: Plan): Node | undefined {
  const [scalar] = foldedNamesOf(field, plan).flatMap((name) => variables.get(name) ?? []);
  if (scalar && scalar.text === plan.pydantic!.parseNoneStr) return asValue(scalar, null);
  if (!isComplex(field.descriptor)) return givenBy(scalar, field, plan);
  const whole = scalar && decoded(scalar, mayBeText(field.descriptor), field);
  const parts = !whole || whole.type === "map" ? nestedMap(field, variables, plan) : undefined;
  return givenBy(parts ? merged(whole, parts) : whole, field, plan);
}
