// Unions, in the order in which `.or()` has to try them.
import { isScalar, type Scalar, type Type, type Value } from "../records";
import { Untranslatable } from "../syntax";
import { ANY, FLOAT, INTEGER } from "./known-types";

/**
 * Python takes the type that the file's parser gave, wherever that stands in the union. Here the first alternative that
 * can read the text wins, so the choosier go first: a string can read `25`, and a list can read `word`.
 */
const ORDER = "choice enum integer number boolean date formatted text path function tuple list set dict class unknown";

const rankOf = (type: Type): number => ORDER.split(" ").indexOf(type.kind === "scalar" ? type.family : type.kind);

export function choiceOf(values: readonly Value[]): Type {
  if (values.length === 0 || !values.every(isScalar) || values.some(({ kind }) => kind === "date")) {
    throw new Untranslatable();
  }
  const options = values.filter(({ kind }) => kind !== "none");
  return { kind: "choice", options, nullable: options.length < values.length };
}

const isPlain = (type: Type, plain: Type): boolean =>
  type.kind === "scalar" && plain.kind === "scalar" && type.code === plain.code && !type.rules && !type.secret;

export function unionOf(members: readonly Type[]): Type {
  const nullable = members.some((member) => member.nullable);
  const some = members.filter((member) => member.kind !== "choice" || member.options.length > 0);
  if (some.length <= 1) return { ...(some[0] ?? members[0]!), nullable };
  // A tagged union stays one alternative.
  const flat = some.flatMap((member) => (member.kind === "union" && !member.tag ? member.options : member));
  if (flat.some((member) => isPlain(member, ANY))) return { ...ANY, nullable };
  const literals = flat.flatMap((member): Scalar[] => (member.kind === "choice" ? member.options : []));
  const takesFloats = flat.some((member) => isPlain(member, FLOAT));
  const others = flat.filter((member) => member.kind !== "choice" && !(takesFloats && isPlain(member, INTEGER)));
  const options = [...(literals.length > 0 ? [choiceOf(literals)] : []), ...new Set(others)]
    .map((member): Type => ({ ...member, nullable: false }))
    .sort((a, b) => rankOf(a) - rankOf(b));
  return options.length === 1 ? { ...options[0]!, nullable } : { kind: "union", options, nullable };
}
