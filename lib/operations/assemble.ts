// Builds an instance from data that is read from text, as one attempt with the reading.
import { attempt, undo } from "../core/check/attempt";
import { inMode, startOnClass, within } from "../core/check/context";
import type { Issue } from "../core/errors";
import { build, buildFromInstance } from "../core/instance/build";
import { isInstance } from "../core/instance/state";
import type { ClassInfo, Instance } from "../core/model";
import { REFUSED } from "../core/shared";
import type { IssuePath } from "../core/show";
import type { Data } from "../core/values";
import { patchedCopy } from "./clone";

/** Makes a copy of an instance that stands at `at.path`, with a checked patch. If that is refused, returns `base`. */
export type PatchInstance = (base: Instance, patch: Data, at: { path: IssuePath; secret: boolean }) => unknown;

/** What was read. With `failed` the descriptors run all the same, so that one report has everything. */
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

/** `source` is the data that `read` is given. If it is an instance, the result shares no child with it. */
export function assemble(
  classInfo: ClassInfo,
  ignoreUnknown: boolean,
  read: (patch: PatchInstance, source: unknown) => Draft,
  source?: unknown,
): Assembled {
  const context = startOnClass(classInfo, { ignoreUnknown });
  const { collector } = context;
  const patchInstance: PatchInstance = (base, patch, { path, secret }) => {
    const there = path.reduce((outer, key) => within(outer, key), { ...context, secret });
    const copy = patchedCopy(base, patch, there);
    return copy === REFUSED ? base : copy;
  };
  const make = (own: unknown): unknown => {
    const { data, failed } = read(patchInstance, own);
    const dry = failed || collector.issues.length > 0;
    const built = data && build(classInfo, data, inMode(context, { dry }));
    if (dry) undo(collector);
    return dry || built === REFUSED ? undefined : built;
  };
  const instance = attempt(context, () => (isInstance(source) ? buildFromInstance(source, make) : make(source))) as
    Instance | undefined;
  return { instance, issues: collector.issues, thrown: collector.thrown, discard: () => undo(collector) };
}
