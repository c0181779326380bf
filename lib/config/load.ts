import { writeSync } from "node:fs";
import { classArgument } from "../core/class/class-info";
import type { Issue } from "../core/errors";
import type { Parsed, ValidatedClass } from "../core/types";
import type { LoadOptions } from "./load-options";
import { remember, type LoadRecord } from "./loaded";
import { help } from "./output/help";
import { planOf } from "./plan";
import { loadedValueOf } from "./provenance/loaded-values";
import { readConfig, type ReadConfig } from "./read-config";
import { asksForHelp } from "./sources/flags";

const lineOf = ({ source, message }: Issue): string => `${source}: ${message}`;

/** Hands warnings to the `onWarning` of some options, or to the process. */
export function reportWarnings(warnings: readonly Issue[], { onWarning }: LoadOptions): void {
  for (const warning of warnings) {
    if (onWarning) onWarning(warning);
    else process.emitWarning(lineOf(warning), { type: "ConfigWarning", code: warning.code });
  }
}

/** The instance of a load that has succeeded, with the record that `explain` and `reload` need. */
function remembered(
  reading: ReadConfig & { error?: undefined },
  request: Pick<LoadRecord, "classInfo" | "options" | "plan">,
): object {
  const { instance, trace, paths, filled, warnings } = reading;
  remember(instance, { ...request, paths, filled, trace, loaded: loadedValueOf(instance), warnings });
  return instance;
}

/** Makes an instance from files, variables and flags, or throws one ValidationError for all that is wrong in them. */
export function load<C extends ValidatedClass>(type: C, options: LoadOptions = {}): Parsed<C> {
  const classInfo = classArgument("load", type);
  const plan = planOf("load", options);
  const reading = readConfig(classInfo, plan);
  const { error, warnings } = reading;
  reportWarnings(warnings, options);
  if (error) throw error;
  return remembered(reading, { classInfo, options, plan }) as Parsed<C>;
}

/** `load` for the top of a program. It answers `--help`, and prints a report without a stack and exits with 2. */
export function loadOrExit<C extends ValidatedClass>(type: C, options: LoadOptions = {}): Parsed<C> {
  const classInfo = classArgument("loadOrExit", type);
  const plan = planOf("loadOrExit", options);
  if (asksForHelp(classInfo, plan)) exit(0, help(type, options));
  const reading = readConfig(classInfo, plan);
  const { error, warnings } = reading;
  if (error && !options.onWarning) {
    // The process would exit before it printed them, and one may be the cause of the rest.
    const unsaid = warnings.filter(({ rule }) => !error.message.includes(rule));
    exit(2, [...unsaid.map((warning) => `Warning: ${lineOf(warning)}`), error.message].join("\n"));
  }
  reportWarnings(warnings, options);
  if (error) exit(2, error.message);
  return remembered(reading, { classInfo, options, plan }) as Parsed<C>;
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
