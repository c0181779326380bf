import { literal, type Code } from "../../output/code";
import type { Scalar } from "../records";
import { isSafe } from "./operators";

/** An integer is a number, unless a number cannot hold it or `as` says otherwise. */
export function scalarCode(scalar: Scalar, as?: "bigint" | "number"): Code {
  if (scalar.kind === "int" && (as ? as === "bigint" : !isSafe(scalar.value))) return literal(scalar.value);
  const code = literal(scalar.kind === "int" ? Number(scalar.value) : scalar.value);
  return { ...code, text: scalar.text ?? code.text };
}
