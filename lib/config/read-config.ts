// One whole load, from the sources to the instance.
import type { Issue, ValidationError } from "../core/errors";
import type { ClassInfo, Instance } from "../core/model";
import { assemble, type Draft, type PatchInstance } from "../operations/assemble";
import { MAX_VALUES } from "../reading/limits";
import { Reader } from "../reading/reader";
import { reportOf } from "./output/report";
import { warningIssue, warningsOf } from "./output/warnings";
import type { Plan } from "./plan";
import { readPath } from "./paths";
import { leakTestOf } from "./provenance/leaks";
import { secretSpansOf, type SecretSpans } from "./provenance/secret-spans";
import { traceOf, type Trace } from "./provenance/trace";
import { traceValues } from "./provenance/values";
import { readLayers } from "./sources/layers";
import { assertDistinctNames } from "./spellings";

/** What a load gave. It has an instance and its trace, or else an error. */
export type ReadConfig = {
  /** Every file and directory that was opened or looked for, as an absolute path, even if the load failed. */
  paths: string[];
  /** Those of them that were files with more than white space. */
  filled: string[];
  warnings: Issue[];
} & (
  | { instance: Instance; trace: Trace; discard: (() => void) | undefined; error?: undefined }
  | { instance?: undefined; trace?: undefined; discard?: undefined; error: ValidationError }
);

/** Reads all sources and builds the instance. It throws only for a mistake in the program, and tells nobody of warnings. */
export function readConfig(classInfo: ClassInfo, plan: Plan): ReadConfig {
  assertDistinctNames(classInfo, plan);
  const loading = readLayers(classInfo, plan);
  const { layers, errors } = loading;
  let reader!: Reader;
  const read = (patchInstance: PatchInstance): Draft => {
    reader = new Reader({
      mergesDefaults: !plan.pydantic,
      readPath,
      patchInstance,
      maxValues: plan.maxValues ?? MAX_VALUES,
    });
    const data = loading.attempt(() => reader.readRoot(classInfo, layers, plan.ignoreUnknown));
    return { data, failed: errors.length > 0 || reader.notes.problems.length > 0 };
  };
  const { instance, issues, thrown, discard } = assemble(classInfo, plan.ignoreUnknown, read);
  const { problems, locations } = reader.notes;
  let found: SecretSpans | undefined;
  const spans = (): SecretSpans => (found ??= secretSpansOf(classInfo, layers));
  const readsSecretFiles = locations.some(({ node }) => node.secret);
  const mayLeak = leakTestOf(classInfo, () => [...reader.secrets, ...spans().texts], readsSecretFiles);
  const trace = traceOf(reader.notes, mayLeak);
  const warnings = warningsOf(loading, reader.notes, trace);
  const common = {
    paths: [...loading.paths],
    filled: [...loading.filled],
    warnings: warnings.map((warning) => warningIssue(classInfo, warning)),
  };
  if (instance) {
    traceValues(instance, trace);
    return { ...common, instance, discard, trace };
  }
  const evidence = { classInfo, plan, issues, thrown, errors, problems, warnings, locations, trace };
  return { ...common, error: reportOf({ ...evidence, secretPlaces: spans().places }) };
}
