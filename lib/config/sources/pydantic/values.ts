// What pydantic-settings makes of a variable's text, as nodes that `load` reads in no looser way.
import type { AnyDescriptor, Field } from "../../../core/model";
import { literalsOf } from "../../../reading/text/literals";
import type { Entry, MapNode, Node, Scalar, ValueNode } from "../../../reading/tree";
import {
  alternativesOf,
  classesOf,
  itemOf,
  takesList,
  takesMap,
  takesString,
} from "../../../reading/unions/alternatives";
import { pythonNameOf } from "./names";

/** A value that is checked as it is, in the place of a node. */
export const asValue = ({ place, secret, borrowed }: Node, value: unknown): ValueNode => ({
  type: "value",
  place,
  secret,
  borrowed,
  value,
});

/** Whether pydantic-settings reads a field's variable as JSON. */
export const isComplex = (descriptor: AnyDescriptor | undefined): boolean =>
  alternativesOf(descriptor).some((each) => takesList(each) || takesMap(each));

/** Whether text that is no JSON is still tried as a string, as it is for a union. */
export const mayBeText = (descriptor: AnyDescriptor): boolean =>
  alternativesOf(descriptor).length > 1 || descriptor.modifiers.nullable === true;

/** The value that a text spells in JSON, as Python's `json` reads it, if it spells one. */
export function jsonOf(scalar: Scalar): Node | undefined {
  try {
    JSON.parse(scalar.text.replace(/\b(?:Infinity|NaN)\b/g, "0"));
  } catch {
    return undefined;
  }
  return literalsOf(scalar)?.[0];
}

/** The descriptor of a Dict's values, if a descriptor has a Dict that names one. */
export const dictItemOf = (descriptor: AnyDescriptor | undefined): AnyDescriptor | undefined =>
  alternativesOf(descriptor).find(({ definition }) => definition?.kind === "dict")?.definition!.parts?.[0];

/** The field of a nested class that a key names, and that name as the field has it. */
export function fieldForKey(
  descriptor: AnyDescriptor | undefined,
  key: string,
  anyCase: boolean,
): [field: Field, name: string] | undefined {
  for (const field of classesOf(descriptor).flatMap(({ fields }) => fields)) {
    const names = [pythonNameOf(field), ...(field.descriptor.modifiers.aliases ?? [])];
    const name = names.find((each) => (anyCase ? each.toLowerCase() === key.toLowerCase() : each === key));
    if (name !== undefined) return [field, name];
  }
  return undefined;
}

/** An entry that matches no field, however near its key is to one. */
export const asUnknown = (entry: Entry): Entry => ({ ...entry, namedBy: [] });

const PYDANTIC_INTEGER = /^[+-]?\d+(?:_\d+)*(?:\.0+)?$/;

function exactScalar(scalar: Scalar, descriptor: AnyDescriptor | undefined): Node {
  const alternatives = alternativesOf(descriptor);
  const { value } = scalar;
  const kinds = alternatives.map(({ definition }) => (definition?.fromText ? undefined : definition?.kind));
  const isNumeric = kinds.every((kind) => kind === "integer" || kind === "bigint" || kind === "number");
  if (typeof value === "boolean" && isNumeric) return asValue(scalar, Number(value));
  if (value === null || isComplex(descriptor)) return asValue(scalar, value);
  if (typeof value !== "string") return alternatives.every(takesString) ? asValue(scalar, value) : scalar;
  if (!isNumeric) return scalar;
  // pydantic reads 007, and reads neither 0x1F nor 1e3 as an integer.
  const text = value.trim();
  const isNumber = kinds.includes("number") ? !/^[+-]?0[box]/i.test(text) : PYDANTIC_INTEGER.test(text);
  return isNumber ? { ...scalar, text: text.replace(/^([+-]?)(?:0_?)+(?=\d)/, "$1") } : asValue(scalar, value);
}

function exactMap(map: MapNode, descriptor: AnyDescriptor | undefined, anyCase: boolean): Node {
  const alternatives = alternativesOf(descriptor);
  if (alternatives.every((each) => each.definition && !takesMap(each))) return asValue(map, {});
  const hasClass = classesOf(descriptor).length > 0;
  // Keys may have any case only from the top down to the first list, Dict or union.
  const isLoose = anyCase && hasClass && alternatives.length === 1;
  const entries = new Map<string, Entry>();
  for (const entry of map.entries) {
    const [field, key = entry.key] = fieldForKey(descriptor, entry.key, isLoose) ?? [];
    const node = exactNode(entry.node, field?.descriptor ?? dictItemOf(descriptor), isLoose);
    entries.set(key, hasClass && !field ? asUnknown({ ...entry, node }) : { ...entry, key, node });
  }
  return { ...map, entries: [...entries.values()] };
}

/** A node of which a descriptor takes just what pydantic would. With `anyCase`, so may the keys of a class be written. */
export function exactNode(node: Node, descriptor: AnyDescriptor | undefined, anyCase: boolean): Node {
  if (node.type === "scalar") return exactScalar(node, descriptor);
  if (node.type === "map") return exactMap(node, descriptor, anyCase);
  if (node.type !== "list") return node;
  const list = alternativesOf(descriptor).find(takesList);
  return { ...node, items: node.items.map((item, index) => exactNode(item, list && itemOf(list, index), false)) };
}
