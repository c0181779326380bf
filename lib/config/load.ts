import { writeSync } from "node:fs";
import { classArgument } from "../core/class/class-info";
import { ValidationError } from "../core/errors";
import type { Parsed, ValidatedClass } from "../core/types";
import { assemble } from "../operations/assemble";
import { planOf, type LoadOptions } from "./load-options";
import { remember } from "./output/explain";
import { help } from "./output/help";
import { leakTestOf } from "./output/leaked-secrets";
import { reportOf } from "./output/report";
import { Reader } from "../reading/reader";
import { assertDistinctVariables, leadsToField } from "../reading/field-names";
import { asksForHelp } from "./sources/flags";
import { readLayers } from "./sources/layers";
import { SourceError } from "../reading/tree";

/** Makes an instance from files, variables and flags, or throws one ValidationError for all that is wrong in them. */
export function load<C extends ValidatedClass>(type: C, options: LoadOptions = {}): Parsed<C> {
  const classInfo = classArgument("load", type);
  const plan = planOf("load", options);
  if (plan.environment) assertDistinctVariables(classInfo);
  const { maps, errors } = readLayers(classInfo, plan);
  const reader = new Reader();
  const { problems, locations, secrets } = reader;
  const { instance, issues, thrown } = assemble(classInfo, plan.ignoreUnknown, (patchInstance) => {
    try {
      const data = reader.readRoot(classInfo, maps, plan.ignoreUnknown, patchInstance);
      return { data, failed: errors.length > 0 || problems.length > 0 };
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      errors.push(error);
      return { data: undefined, failed: true };
    }
  });
  const mayLeak = leakTestOf(classInfo, secrets);
  if (!instance) throw reportOf({ classInfo, plan, issues, thrown, errors, problems, locations, mayLeak });
  remember(instance, locations, mayLeak);
  return instance as Parsed<C>;
}

/** `load` for the top of a program. It answers `--help`, and prints a report without a stack and exits with 2. */
export function loadOrExit<C extends ValidatedClass>(type: C, options: LoadOptions = {}): Parsed<C> {
  const classInfo = classArgument("loadOrExit", type);
  const { argv = [] } = planOf("loadOrExit", options);
  if (asksForHelp(argv, (key) => leadsToField(classInfo, key, "flag"))) exit(0, help(type, options));
  try {
    return load(type, options);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    exit(2, error.message);
  }
}

/** Writes straight to the descriptor: `process.exit` would cut off what a stream has still to send down a pipe. */
function exit(code: 0 | 2, text: string): never {
  const bytes = Buffer.from(`${text}\n`);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(code === 0 ? 1 : 2, bytes, written);
    } catch (error) {
      // A full pipe is worth waiting for; a closed one is not.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") break;
    }
  }
  process.exit(code);
}
