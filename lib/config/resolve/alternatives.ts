// The ways in which a descriptor can read a value: one for each alternative of its `.or()`s.
import { check } from "../../core/check/check";
import type { Checker, FullDefinition, Layout } from "../../core/model";
import { startDryRun } from "../../core/check/context";
import { REFUSED } from "../../core/shared";
import { converts, isPure, stepsOf } from "../../core/descriptor/structure";

export interface Reading {
  /** The step that says most about the kind of value. There is none if the field names no type. */
  definition: FullDefinition | undefined;
  /** The steps that can be tried on a value without converting or creating anything. */
  tests: readonly Checker[];
}

/** In `Str().and(ExistingPath())` the path decides, and in `Positive().and(Int())` the integer. */
function strength({ definition: { kind, code, parts, layout } }: Checker): number {
  if (!kind) return -1;
  if (kind === "path" || parts || layout) return 4;
  return kind === "sized" ? 0 : code === "range" ? 1 : kind === "choice" ? 2 : 3;
}

function expand(chain: readonly Checker[]): Reading[] {
  // What follows a conversion speaks of its result, not of the text.
  const conversion = chain.findIndex((step) => step.definition.kind !== "any" && converts(step));
  const steps = conversion < 0 ? chain : chain.slice(0, conversion + 1);
  const fork = steps.findIndex((step) => step.definition.kind === "any");
  if (fork >= 0)
    return steps[fork]!.definition.parts!.flatMap((part) => expand(steps.toSpliced(fork, 1, ...stepsOf(part))));
  const strongest = steps.reduce((best, step) => (strength(step) > strength(best) ? step : best));
  const effect = steps.findIndex((step) => !isPure(step) && !step.definition.volatile);
  return [
    {
      definition: strength(strongest) < 0 ? undefined : strongest.definition,
      tests: effect < 0 ? steps : steps.slice(0, effect),
    },
  ];
}

const UNTYPED: Reading[] = [{ definition: undefined, tests: [] }];
const known = new WeakMap<Checker, Reading[]>();

export function readingsOf(descriptor: Checker | undefined): readonly Reading[] {
  if (!descriptor) return UNTYPED;
  if (!known.has(descriptor)) known.set(descriptor, expand(stepsOf(descriptor)));
  return known.get(descriptor)!;
}

export const passes = ({ tests }: Reading, value: unknown): boolean =>
  tests.every((test) => check(test, value, startDryRun(test)) !== REFUSED);

export const takesString = ({ definition }: Reading): boolean =>
  /^(?:string|path|sized)$/.test(definition?.kind ?? "") ||
  !!definition?.options?.some((option) => typeof option === "string");

export const takesList = ({ definition }: Reading): boolean => /^(?:list|set|tuple)$/.test(definition?.kind ?? "");

/** The classes that a field may hold. */
export const layoutsOf = (descriptor: Checker | undefined): Layout[] =>
  readingsOf(descriptor).flatMap(({ definition }) => definition?.layout?.() ?? []);
