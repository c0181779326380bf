// What `None`, `null`, `~` and nothing at all mean to a field.
import { accepts } from "../../core/check/check";
import type { AnyDescriptor } from "../../core/model";
import type { Scalar, Settled } from "../tree";
import { alternativesOf, classesOf, passes, takesBoolean, takesList, takesString } from "../unions/alternatives";
import { isNullWord } from "./scalars";

/** The source says nothing, so a weaker one or the default applies. */
export const NOT_GIVEN: unique symbol = /* @__PURE__ */ Symbol("not given");

/** The value is an ordinary one, for the field's type to read. */
const READ_ON: unique symbol = /* @__PURE__ */ Symbol("read on");

/** An empty variable or form field is a value only for a field that takes an empty string. */
function takesEmptyString(descriptor: AnyDescriptor | undefined, { submitted }: Scalar): boolean {
  const { optional, nullable, initial } = descriptor?.modifiers ?? {};
  const mayBeLeftOut = optional || nullable || (submitted && initial);
  return alternativesOf(descriptor).some((alternative) => {
    if (alternative.definition && !takesString(alternative)) return false;
    // `SENTRY_DSN=` switches an optional URL off, although a URL is a string.
    return passes(alternative, "") || (alternative.definition?.kind === "string" && !mayBeLeftOut);
  });
}

/** Whether a node stands for null, for "not given", or for an ordinary value. */
export function emptyValueMeaning(
  node: Settled,
  descriptor: AnyDescriptor | undefined,
): null | typeof NOT_GIVEN | typeof READ_ON {
  if (node.type === "value" && node.value === undefined) return NOT_GIVEN;
  if (node.type === "value" && node.value === null) return null;
  if (node.type !== "scalar" || node.appends || (node.text !== "" && !isNullWord(node))) return READ_ON;
  const { optional, nullable, initial } = descriptor?.modifiers ?? {};
  const alternatives = alternativesOf(descriptor);
  if (node.valueless === "switch" && alternatives.some(takesBoolean)) return READ_ON;
  if (node.submitted && node.value === null) return optional && !accepts(descriptor!, null) ? NOT_GIVEN : null;
  if ((node.variable || node.submitted) && node.text === "") {
    if (takesEmptyString(descriptor, node)) return READ_ON;
    return nullable && node.submitted ? null : NOT_GIVEN;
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
