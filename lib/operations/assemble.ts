// Builds an instance from data that is read from text, as one attempt with the reading.
import { attempt, undo } from "../core/check/attempt";
import { inMode, startOnClass, within } from "../core/check/context";
import type { Issue } from "../core/errors";
import { build } from "../core/instance/build";
import type { ClassInfo, Instance, Mode } from "../core/model";
import { REFUSED } from "../core/shared";
import type { IssuePath } from "../core/show";
import type { Data } from "../core/values";
import { patchedCopy } from "./clone";

/** Makes a copy of an instance that stands at `at.path`, with a checked patch. If that is refused, returns `base`. */
export type PatchInstance = (base: Instance, patch: Data, at: { path: IssuePath; secret: boolean }) => unknown;

/** What was read. With `failed` the descriptors are asked all the same, so that one report has everything. */
export interface Draft {
  data: Data | undefined;
  failed: boolean;
}

export interface Assembled {
  /** Absent if the draft had failed or anything was refused. No effect remains then. */
  instance: Instance | undefined;
  issues: Issue[];
  thrown: { cause: unknown } | undefined;
  /** Takes back the effects, should the instance not be wanted after all. */
  discard?: () => void;
}

export function assemble(
  classInfo: ClassInfo,
  ignoreUnknown: boolean,
  read: (patch: PatchInstance) => Draft,
  computed?: Mode["computed"],
): Assembled {
  const context = startOnClass(classInfo, { ignoreUnknown, computed });
  const { collector } = context;
  const patchInstance: PatchInstance = (base, patch, { path, secret }) => {
    const there = path.reduce((outer, key) => within(outer, key), { ...context, secret });
    const copy = patchedCopy(base, patch, there);
    return copy === REFUSED ? base : copy;
  };
  const instance = attempt(context, () => {
    const { data, failed } = read(patchInstance);
    const dry = failed || collector.issues.length > 0;
    const built = data && build(classInfo, data, inMode(context, { dry }));
    if (dry) undo(collector);
    return dry || built === REFUSED ? undefined : (built as Instance);
  });
  return { instance, issues: collector.issues, thrown: collector.thrown, discard: () => undo(collector) };
}
