// Reads every source into a map of located values, weakest first.
import type { ClassInfo } from "../../core/model";
import { objectAsMap } from "../../reading/names/merge";
import { placeIn, type Entry } from "../../reading/tree";
import type { OverrideArgument } from "../hydra/override-syntax";
import { filePlanOf, type Plan } from "../plan";
import { addFiles } from "./files/family";
import { addEnvFile } from "./files/open";
import { readFlags } from "./flags";
import { addHydraLayers } from "./hydra-tree";
import { Loading } from "./loading";
import { entryOfOverride } from "./overrides";
import { addSettingsLayers } from "./pydantic/settings";
import { addSecretsDir } from "./secrets-dir";
import { claimVariables, readEnvironment } from "./variables";

/** The flags are read first, since they may name files, but only `values` outranks them. */
const FLAGS_RANK = Number.MAX_SAFE_INTEGER - 2;

/** Reads all sources of a plan. Nothing is thrown for a source that is at fault: it is among the `errors`. */
export function readLayers(classInfo: ClassInfo, plan: Plan): Loading {
  const loading = new Loading(classInfo, plan);
  const add = (name: string, rank: number, entries: Entry[] = []): void => {
    if (entries.length > 0) loading.layers.push({ type: "map", place: placeIn({ name, rank }), entries });
  };
  const flags = readFlags(classInfo, plan, FLAGS_RANK);

  addFiles([...plan.files, ...flags.files.map(filePlanOf)], loading);
  if (plan.pydantic) addSettingsLayers(loading);
  else {
    for (const directory of plan.secretsDirs) loading.attempt(() => addSecretsDir(directory, loading));
    for (const file of plan.envFiles) loading.attempt(() => addEnvFile(file, loading));
    const rank = loading.nextRank();
    add("environment", rank, claimVariables(readEnvironment(rank, loading), "environment", loading));
  }

  // The tree is the weakest source, but is read this late so that its defaults lists see the variables of .env files.
  const overrides = flags.entries.filter((entry) => "text" in entry);
  if (plan.hydra) loading.attempt(() => addHydraLayers(overrides, loading));
  const entriesOf = (argument: OverrideArgument): Entry | [] =>
    plan.hydra ? [] : (loading.attempt(() => entryOfOverride(argument, loading)) ?? []);
  add(
    "flags",
    FLAGS_RANK,
    flags.entries.flatMap((entry) => ("text" in entry ? entriesOf(entry) : entry)),
  );
  for (const error of flags.errors) loading.errors.push(error);
  for (const warning of flags.warnings) loading.warnings.push(warning);
  if (plan.values) {
    const place = placeIn({ name: "values", rank: FLAGS_RANK + 1 });
    loading.layers.push(objectAsMap({ type: "value", place, value: { ...plan.values } })!);
  }
  return loading;
}
