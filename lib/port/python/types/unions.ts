// Unions, and the order in which `.or()` has to try their members.
import { SHAPES } from "../expressions/shapes";
import { isScalar, type Scalar, type Type, type Value } from "../records";
import { Untranslatable } from "../syntax";
import { ANY, FLOAT, INTEGER } from "./known-types";

/**
 * Here the first alternative that can read a text wins, whereas Python takes the type that the value has, wherever that
 * stands in the union. Members that share a rank keep their order.
 */
const ORDERS = {
  // A file's parser has made a number of `25`, although a string could read it, as a list could read `word`.
  parsed: "choice enum integer number boolean date formatted text path function tuple list set dict,class unknown",
  // A variable is a string, and stays one if it may.
  variable: "choice enum text integer number boolean date formatted path function tuple list set dict,class unknown",
  leftToRight: "choice enum,text,integer,number,boolean,date,formatted,path,function tuple,list,set,dict,class unknown",
};

export function inOrderOfTrial(options: readonly Type[], order: keyof typeof ORDERS): Type[] {
  const ranks = ORDERS[order].split(" ").map((rank) => rank.split(","));
  const rankOf = (type: Type): number =>
    ranks.findIndex((rank) => rank.includes(type.kind === "scalar" ? type.family : type.kind));
  return options.toSorted((a, b) => rankOf(a) - rankOf(b));
}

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
  const mixes = flat.some(
    (member) => isPlain(member, INTEGER) || (member.kind === "scalar" && member.shape === SHAPES.number),
  );
  const options = [...(literals.length > 0 ? [choiceOf(literals)] : []), ...new Set(others)].map((member): Type => ({
    ...member,
    ...(mixes && isPlain(member, FLOAT) ? { shape: SHAPES.number } : {}),
    nullable: false,
  }));
  return options.length === 1 ? { ...options[0]!, nullable } : { kind: "union", options, nullable };
}
