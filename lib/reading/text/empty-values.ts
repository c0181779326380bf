// What `None`, `null`, `~` and nothing at all mean to a field.
import type { AnyDescriptor } from "../../core/model";
import type { Node } from "../tree";
import { alternativesOf, classesOf, passes, takesList, takesString } from "../alternatives";
import { isNullWord } from "./scalars";

/** The source says nothing, so a weaker one or the default applies. */
export const NOT_GIVEN: unique symbol = Symbol("not given");

/** The value is an ordinary one, for the field's type to read. */
const READ_ON: unique symbol = Symbol("read on");

export function emptyValueMeaning(
  node: Node,
  descriptor: AnyDescriptor | undefined,
): null | typeof NOT_GIVEN | typeof READ_ON {
  if (node.type === "value" && node.value === undefined) return NOT_GIVEN;
  if (node.type === "value" && node.value === null) return null;
  if (node.type !== "scalar" || (node.text !== "" && !isNullWord(node))) return READ_ON;
  const { optional, nullable, initial } = descriptor?.modifiers ?? {};
  const alternatives = alternativesOf(descriptor);
  if (node.variable && node.text === "") {
    // `SENTRY_DSN=` switches an optional URL off, although a URL is a string.
    const strings = alternatives.filter(
      (alternative) => alternative.definition?.kind === "string" || passes(alternative, ""),
    );
    const usable = optional || nullable ? strings.filter((alternative) => passes(alternative, "")) : strings;
    return usable.some((alternative) => !alternative.definition || takesString(alternative)) ? READ_ON : NOT_GIVEN;
  }
  const isOption =
    node.value !== null && alternatives.some(({ definition }) => definition?.options?.includes(node.text));
  if (node.style !== "plain" || isOption) return READ_ON;
  if (nullable) return null;
  if (optional) return NOT_GIVEN;
  if (node.text !== "") return READ_ON;
  // A YAML section whose lines are all commented out is blank. So is a setting that INI leaves to its default, except
  // that a blank string or list is a value there.
  const isValue =
    node.value !== null && alternatives.some((each) => takesString(each) || takesList(each) || !each.definition);
  return classesOf(descriptor).length > 0 || (initial && !isValue) ? NOT_GIVEN : READ_ON;
}
