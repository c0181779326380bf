// The ways in which a descriptor can read a value: one for each alternative of its `.or()`s.
import { accepts } from "../../core/check/check";
import { converts, isPure, stepsOf } from "../../core/check/structure";
import type { AnyDescriptor, ClassInfo, FullDefinition, Instance } from "../../core/model";

/** Where a text is split into items. With null it is not, and with `undefined` its shape decides. */
export type Separator = string | null | undefined;

/** One way to read a value. */
export interface Alternative {
  /** The step that says most about the kind of value. There is none if the field names no type. */
  definition: FullDefinition | undefined;
  /** The steps that can be tried on a value without converting or creating anything. */
  tests: readonly AnyDescriptor[];
  /** The `Tagged` that it is a class of. */
  tagged?: FullDefinition | undefined;
  /** What `.separator()` has set. */
  separator?: Separator;
}

/** In `Str().and(ExistingPath())` the path decides, and in `Positive().and(Int())` the integer. */
function strength({ definition: { kind, code, parts, classInfo, fromText } }: AnyDescriptor): number {
  if (fromText) return 5;
  if (!kind) return -1;
  if (kind === "path" || parts || classInfo) return 4;
  if (kind === "sized") return 0;
  if (code === "range") return 1;
  return kind === "choice" ? 2 : 3;
}

function expand(
  chain: readonly AnyDescriptor[],
  tagged: FullDefinition | undefined,
  separator: Separator,
): Alternative[] {
  // What follows a conversion speaks of its result, not of the text.
  const conversion = chain.findIndex((step) => step.definition.kind !== "any" && converts(step));
  const steps = conversion < 0 ? chain : chain.slice(0, conversion + 1);
  const fork = steps.findIndex((step) => step.definition.kind === "any");
  if (fork >= 0) {
    const union = steps[fork]!.definition;
    return union.parts!.flatMap((part) => {
      const { separator: own = separator } = part.modifiers;
      return expand(steps.toSpliced(fork, 1, ...stepsOf(part)), union.tag === undefined ? undefined : union, own);
    });
  }
  const strongest = steps.reduce((best, step) => (strength(step) > strength(best) ? step : best));
  const effect = steps.findIndex((step) => !isPure(step) && !step.definition.volatile);
  const definition = strength(strongest) < 0 ? undefined : strongest.definition;
  return [{ definition, tests: effect < 0 ? steps : steps.slice(0, effect), tagged, separator }];
}

/** The way of a field that names no type. */
export const UNTYPED: Alternative = { definition: undefined, tests: [] };

const ONLY_UNTYPED = [UNTYPED];
const known = /* @__PURE__ */ new WeakMap<AnyDescriptor, Alternative[]>();

/** The alternatives of a descriptor, in the order written. */
export function alternativesOf(descriptor: AnyDescriptor | undefined): readonly Alternative[] {
  if (!descriptor) return ONLY_UNTYPED;
  let alternatives = known.get(descriptor);
  if (!alternatives) {
    alternatives = expand(stepsOf(descriptor), undefined, descriptor.modifiers.separator);
    known.set(descriptor, alternatives);
  }
  return alternatives;
}

/** Whether some alternatives leave a choice to make. */
export const isUnion = (alternatives: readonly Alternative[]): boolean =>
  alternatives.length > 1 || alternatives[0]!.tagged !== undefined;

/** Whether a value gets through the tests that come before any conversion. */
export const passes = ({ tests }: Alternative, value: unknown): boolean => tests.every((test) => accepts(test, value));

/** Whether an alternative names a type whose values are strings. */
export function takesString({ definition }: Alternative): boolean {
  const kind = definition?.kind;
  if (kind === "string" || kind === "path" || kind === "sized") return true;
  return !!definition?.options?.some((option) => typeof option === "string");
}

/** Whether an alternative is a list, a set or a tuple. */
export const takesList = ({ definition }: Alternative): boolean =>
  definition?.kind === "list" || definition?.kind === "set" || definition?.kind === "tuple";

/** The descriptor of the item at an index of a list, a set or a tuple. */
export const itemOf = ({ definition }: Alternative, index: number): AnyDescriptor | undefined =>
  definition?.parts?.[definition.kind === "tuple" ? index : 0];

/** Whether an alternative is a class or a Dict. */
export const takesMap = ({ definition }: Alternative): boolean =>
  definition?.kind === "class" || definition?.kind === "dict";

/** Whether an alternative is `Bool`. */
export const takesBoolean = ({ definition }: Alternative): boolean => definition?.kind === "boolean";

/** The class that an alternative builds, if it does. */
export const classOf = ({ definition }: Alternative): ClassInfo | undefined => definition?.classInfo?.();

/** The alternative that an instance stands for. */
export const alternativeFor = (alternatives: readonly Alternative[], instance: Instance): Alternative | undefined =>
  alternatives.find((each) => classOf(each) && instance instanceof classOf(each)!.type);

/** Whether an alternative's class ignores unknown keys: as its `Nested` says, or else as what is around it does. */
export const passesOverUnknown = (
  { definition }: Pick<Alternative, "definition">,
  around: { ignoreUnknown: boolean },
): boolean => definition?.ignoreUnknown ?? around.ignoreUnknown;

/** The classes that a field may hold. */
export const classesOf = (descriptor: AnyDescriptor | undefined): ClassInfo[] =>
  alternativesOf(descriptor).flatMap((alternative) => classOf(alternative) ?? []);

/** Whether two alternatives are both lists, both Dicts or both classes. */
export const isAlike = (first: Alternative, second: Alternative): boolean =>
  first.definition?.kind === second.definition?.kind || (takesList(first) && takesList(second));

/** A class as the descriptor of a field that holds it. */
export const asNested = (classInfo: ClassInfo): AnyDescriptor => ({
  definition: { kind: "class", classInfo: () => classInfo },
  modifiers: {},
});
