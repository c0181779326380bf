// Bounds, lengths and patterns, under the names that pydantic gives them.
import { call, literal, objectionTo, type Code, type LibraryName } from "../../output/code";
import { isScalar, type Limit, type Rule, type Type, type Value } from "../records";
import { Untranslatable } from "../syntax";
import { textOf } from "../values/library";
import { isNumeric } from "../values/operators";
import { FINITE, stringMethod, type STRING_METHODS } from "./known-types";

/** Returns no rule for a value that asks for nothing, and throws where the type cannot have the constraint. */
type Constraint = (value: Value, type: Type) => Rule | undefined;

const familyOf = (type: Type): string => (type.kind === "scalar" ? type.family : type.kind);

function demandFamily(type: Type, ...families: string[]): void {
  if (!families.includes(familyOf(type))) throw new Untranslatable();
}

/** The library refuses a pattern that JavaScript has no equivalent for, and a length below 0. */
export function usable(code: Code): Code {
  if (objectionTo(code) !== undefined) throw new Untranslatable();
  return code;
}

const bound =
  (limit: Limit): Constraint =>
  (value, type) => {
    if (limit === "multiple_of") demandFamily(type, value.kind === "int" && value.value ? "integer" : "");
    else if (value.kind === "date") demandFamily(type, "date");
    else demandFamily(type, ...(isNumeric(value) ? ["integer", "number"] : []));
    return isScalar(value) ? { limit, bound: value } : undefined;
  };

const length =
  (name: LibraryName): Constraint =>
  (value, type) => {
    demandFamily(type, "text", "formatted", "list", "set", "tuple", "dict");
    if (value.kind !== "int") throw new Untranslatable();
    const size = literal(Number(value.value));
    return { step: usable(call(name, { ...size, text: value.text ?? size.text })) };
  };

/** Puts a pattern between anchors, behind its leading flags. */
export function anchored(pattern: string, start: string, end = ""): string {
  const [, flags, body] = /^((?:\(\?[a-z]+\))*)([^]*)$/.exec(pattern)!;
  const bare = body!.replace(/^\^(?![*+?{])/, "");
  // Under (?m), ^ and $ are not the ends of the string.
  const [first, last] = flags!.includes("m") ? [start && "\\A", end && "\\Z"] : [start, end];
  return `${flags}${first}${bare.includes("|") ? `(?:${bare})` : bare}${last}`;
}

const pattern =
  (anchor: (pattern: string) => string): Constraint =>
  (value, type) => {
    demandFamily(type, "text", "formatted");
    return { step: usable(call("RegexMatch", literal(anchor(textOf(value))))) };
  };

/** Pydantic 2 matches with Rust's engine, to which `[[:alpha:]]` is a class of letters. */
function withoutPosixClasses(pattern: string): string {
  if (/\[:\^?[a-z]+:\]/.test(pattern)) throw new Untranslatable();
  return pattern;
}

const conversion =
  (name: keyof typeof STRING_METHODS, order: -1 | 1): Constraint =>
  (value, type) => {
    demandFamily(type, "text");
    return value.kind === "bool" && !value.value ? undefined : { step: call("Apply", stringMethod(name)), order };
  };

export const CONSTRAINTS = new Map<string, Constraint>([
  ...(["gt", "ge", "lt", "le", "multiple_of"] as const).map((limit) => [limit, bound(limit)] as const),
  ["min_length", length("MinLength")],
  ["min_items", length("MinLength")],
  ["max_length", length("MaxLength")],
  ["max_items", length("MaxLength")],
  // Pydantic 2 searches, pydantic 1 matches at the start, and attrs matches the whole.
  ["pattern", pattern(withoutPosixClasses)],
  ["regex", pattern((text) => anchored(text, "^"))],
  ["fullmatch", pattern((text) => anchored(text, "^", "$"))],
  ["strip_whitespace", conversion("strip", -1)],
  ["to_lower", conversion("lower", 1)],
  ["to_upper", conversion("upper", 1)],
  [
    "allow_inf_nan",
    (value, type) => (value.kind === "bool" && !value.value && familyOf(type) === "number" ? FINITE : undefined),
  ],
  // Nothing is coerced here in any case.
  ["strict", () => undefined],
]);

export function constrained(type: Type, name: string, value: Value): Type {
  const constraint = CONSTRAINTS.get(name);
  if (!constraint) throw new Untranslatable();
  if (value.kind === "none") return type;
  if (type.kind === "union") return { ...type, options: type.options.map((each) => constrained(each, name, value)) };
  const rule = constraint(value, type);
  return rule ? { ...type, rules: [...(type.rules ?? []), rule] } : type;
}
