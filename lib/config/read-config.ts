// One whole load, from the sources to the instance.
import type { Issue, ValidationError } from "../core/errors";
import type { ClassInfo, Instance } from "../core/model";
import type { IssuePath } from "../core/show";
import { assemble, type Draft, type PatchInstance } from "../operations/assemble";
import { MAX_VALUES } from "../reading/limits";
import { DEFAULT_PLACE } from "../reading/notes";
import { Reader } from "../reading/reader";
import { noteComputed } from "./live/snapshot";
import type { History } from "./loaded";
import { historyOf } from "./output/explain";
import { leaksOf } from "./provenance/leaks";
import { reportOf } from "./output/report";
import { warningIssue, warningsOf } from "./output/warnings";
import type { Plan } from "./plan";
import { readPath } from "./paths";
import { readLayers } from "./sources/layers";
import { assertDistinctNames } from "./spellings";

/** What a load gave. It has an instance and its history, or else an error. */
export type ReadConfig = {
  /** Every file and directory that was opened or looked for, as an absolute path, even if the load failed. */
  paths: string[];
  /** Those of them that were files with more than white space. */
  filled: string[];
  /** The paths of all that a source gave, be it an empty map. */
  given: IssuePath[];
  warnings: Issue[];
} & (
  | { instance: Instance; history: History; discard: (() => void) | undefined; error?: undefined }
  | { instance?: undefined; history?: undefined; discard?: undefined; error: ValidationError }
);

/** Reads all sources and builds the instance. It throws only for a mistake in the program, and tells nobody of warnings. */
export function readConfig(classInfo: ClassInfo, plan: Plan): ReadConfig {
  assertDistinctNames(classInfo, plan);
  const loading = readLayers(classInfo, plan);
  const { layers, errors } = loading;
  let reader!: Reader;
  const read = (patchInstance: PatchInstance): Draft => {
    reader = new Reader({ mergesDefaults: true, readPath, patchInstance, maxValues: plan.maxValues ?? MAX_VALUES });
    const data = loading.attempt(() => reader.readRoot(classInfo, layers, plan.ignoreUnknown));
    return { data, failed: errors.length > 0 || reader.notes.problems.length > 0 };
  };
  const { instance, issues, thrown, discard } = assemble(classInfo, plan.ignoreUnknown, read, noteComputed);
  const { problems, locations } = reader.notes;
  const leaks = leaksOf(classInfo, reader.secrets, locations);
  const warnings = warningsOf(loading, reader.notes, leaks);
  const given = locations.filter(({ node }) => node.place !== DEFAULT_PLACE).map(({ path }) => path);
  const common = {
    given,
    paths: [...loading.paths],
    filled: [...loading.filled],
    warnings: warnings.map((warning) => warningIssue(classInfo, warning)),
  };
  if (instance) return { ...common, instance, discard, history: historyOf(instance, locations, leaks) };
  const error = reportOf({ classInfo, plan, issues, thrown, errors, problems, warnings, locations, leaks });
  return { ...common, error };
}
