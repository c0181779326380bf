// What an HTML form means by the inputs that it leaves out, sends blank or sends twice.
import { isRequired } from "../core/check/structure";
import type { AnyDescriptor, ClassInfo } from "../core/model";
import { DEFAULT_PLACE } from "./notes";
import { workOut, type Node, type Settled } from "./tree";
import { alternativesOf, classOf, isUnion, takesBoolean } from "./unions/alternatives";

const isCheckbox = (descriptor: AnyDescriptor | undefined): boolean => alternativesOf(descriptor).every(takesBoolean);

/** Whether a class has inputs that may send nothing, and needs no others. */
function mayBeUnsent({ fields }: ClassInfo, around: readonly ClassInfo[]): boolean {
  const needed = fields.filter(({ descriptor }) => !isUnsendable(descriptor, around));
  return needed.length < fields.length && !needed.some(({ descriptor }) => isRequired(descriptor));
}

/** Whether a field has a value for which a browser sends nothing. `around` is the classes that lead to it. */
function isUnsendable(descriptor: AnyDescriptor, around: readonly ClassInfo[]): boolean {
  if (isCheckbox(descriptor)) return true;
  const alternatives = alternativesOf(descriptor);
  if (descriptor.modifiers.optional || descriptor.modifiers.nullable || isUnion(alternatives)) return false;
  const classInfo = classOf(alternatives[0]!);
  if (classInfo) return !around.includes(classInfo) && mayBeUnsent(classInfo, [...around, classInfo]);
  const kind = alternatives[0]!.definition?.kind;
  return kind === "list" || kind === "set";
}

/** What a form means by sending nothing for a field: an unticked box, a list without items, or a class of those. */
export function unsentValue(descriptor: AnyDescriptor): Settled[] {
  if (!isUnsendable(descriptor, [])) return [];
  const place = DEFAULT_PLACE;
  if (isCheckbox(descriptor)) return [{ type: "value", place, value: false }];
  return [
    classOf(alternativesOf(descriptor)[0]!) ? { type: "map", place, entries: [] } : { type: "list", place, items: [] },
  ];
}

/** A hidden input before a checkbox of the same name sends a value too, so a `Bool` takes the last. */
export function lastOfCheckbox(node: Settled, descriptor: AnyDescriptor | undefined, form: boolean): Node | undefined {
  return node.type === "list" && (node.isRepeatedKey || form) && isCheckbox(descriptor) ? node.items.at(-1) : undefined;
}

/** Whether a node is an input that was left blank. */
export const isBlankInput = (node: Node): boolean =>
  node.type === "scalar" && node.submitted === true && node.text === "";

/** Whether a class that may be left out is given only inputs that were left blank, by dotted keys or by a `form`. */
export function isBlankSection(descriptor: AnyDescriptor | undefined, maps: readonly Settled[], form = false): boolean {
  const { optional, nullable } = descriptor?.modifiers ?? {};
  const isInputs = (node: Settled): boolean =>
    node.type === "map" && !!node.place.origin.isData && (form || !!node.implied) && node.entries.length > 0;
  if (!(optional || nullable) || !maps.every(isInputs) || !alternativesOf(descriptor).every(classOf)) return false;
  const nodes = new Set<Settled | undefined>(maps);
  for (const node of nodes) {
    if (node?.type === "map") for (const entry of node.entries) nodes.add(workOut(entry.node));
    else if (node && !isBlankInput(node) && !(node.type === "value" && node.value === undefined)) return false;
  }
  return true;
}
