// Builds an instance from data that is read from text, as one attempt with the reading.
import { attempt, startRun } from "../core/check/context";
import type { Issue } from "../core/errors";
import { build } from "../core/instance/construct";
import { infoOfInstance } from "../core/instance/state";
import type { ClassInfo, Instance } from "../core/model";
import { REFUSED } from "../core/shared";
import type { IssuePath } from "../core/text/show";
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
}

export function assemble(
  classInfo: ClassInfo,
  ignoreUnknown: boolean,
  read: (patch: PatchInstance) => Draft,
): Assembled {
  const run = startRun(classInfo.name, classInfo.self);
  run.ignoreUnknown = ignoreUnknown;
  const built = attempt(run, () => {
    const { data, failed } = read((base, patch, { path, secret }) => {
      run.path.push(...path);
      run.secret = secret;
      const copy = patchedCopy(base, infoOfInstance(base), patch, run);
      run.path.length = 0;
      run.secret = false;
      return copy === REFUSED ? base : copy;
    });
    run.dry = failed || run.issues.length > 0;
    return data && build(classInfo, data, run);
  });
  const { dry, issues, thrown } = run;
  return { instance: dry || issues.length > 0 ? undefined : (built as Instance), issues, thrown };
}
