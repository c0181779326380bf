// The keys of a Dict, which are stored as strings whatever their descriptor takes.
import type { AnyDescriptor } from "../../core/model";
import { DEFAULT_PLACE } from "../notes";
import { textScalar } from "../tree";
import { alternativesOf, passes } from "../unions/alternatives";
import { readScalar } from "./scalars";

/** The usual spelling of what a descriptor reads from a key: "16" for `0x10`. A key that it takes as it is stays. */
export function readKey(key: string, descriptor: AnyDescriptor): string {
  const alternatives = alternativesOf(descriptor);
  if (alternatives.some((alternative) => passes(alternative, key))) return key;
  for (const alternative of alternatives) {
    const value = readScalar(textScalar(key, DEFAULT_PLACE, "quoted"), alternative.definition);
    const isKey = typeof value === "string" || typeof value === "number" || typeof value === "boolean";
    if (isKey && passes(alternative, value)) return `${value}`;
  }
  return key;
}
