// The ways in which a descriptor can read a value: one for each alternative of its `.or()`s.
import { accepts } from "../core/check/check";
import { converts, isPure, stepsOf } from "../core/descriptor/structure";
import type { AnyDescriptor, ClassInfo, FullDefinition } from "../core/model";

export interface Alternative {
  /** The step that says most about the kind of value. There is none if the field names no type. */
  definition: FullDefinition | undefined;
  /** The steps that can be tried on a value without converting or creating anything. */
  tests: readonly AnyDescriptor[];
}

/** In `Str().and(ExistingPath())` the path decides, and in `Positive().and(Int())` the integer. */
function strength({ definition: { kind, code, parts, classInfo } }: AnyDescriptor): number {
  if (!kind) return -1;
  if (kind === "path" || parts || classInfo) return 4;
  return kind === "sized" ? 0 : code === "range" ? 1 : kind === "choice" ? 2 : 3;
}

function expand(chain: readonly AnyDescriptor[]): Alternative[] {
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

const UNTYPED: Alternative[] = [{ definition: undefined, tests: [] }];
const known = new WeakMap<AnyDescriptor, Alternative[]>();

export function alternativesOf(descriptor: AnyDescriptor | undefined): readonly Alternative[] {
  if (!descriptor) return UNTYPED;
  if (!known.has(descriptor)) known.set(descriptor, expand(stepsOf(descriptor)));
  return known.get(descriptor)!;
}

export const passes = ({ tests }: Alternative, value: unknown): boolean => tests.every((test) => accepts(test, value));

export const takesString = ({ definition }: Alternative): boolean =>
  /^(?:string|path|sized)$/.test(definition?.kind ?? "") ||
  !!definition?.options?.some((option) => typeof option === "string");

export const takesList = ({ definition }: Alternative): boolean => /^(?:list|set|tuple)$/.test(definition?.kind ?? "");

/** The classes that a field may hold. */
export const classesOf = (descriptor: AnyDescriptor | undefined): ClassInfo[] =>
  alternativesOf(descriptor).flatMap(({ definition }) => definition?.classInfo?.() ?? []);
