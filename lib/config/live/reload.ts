import { statSync } from "node:fs";
import { perform } from "../../core/check/attempt";
import { misuse, ValidationError, type Issue } from "../../core/errors";
import { reach } from "../../core/instance/contents";
import { childrenOf, linksOf, unlink } from "../../core/instance/links";
import { isInstance } from "../../core/instance/state";
import type { Collector, Instance } from "../../core/model";
import { STATE } from "../../core/shared";
import { oneLine, type IssuePath } from "../../core/show";
import { isObject, type Data } from "../../core/values";
import { applyEdit } from "../../editing/apply";
import { validate } from "../../operations/inspect";
import { reportWarnings } from "../load";
import { loadRecordOf, remember, type LoadRecord } from "../loaded";
import { isAsIn, loadedValueOf, markGiven } from "../provenance/loaded-values";
import { labelOf, partOf, traceAt, type Trace } from "../provenance/trace";
import { readConfig, type ReadConfig } from "../read-config";
import { sharedWithin, transfer } from "./transfer";

/** A pipe would be empty the second time, and so reset all that it gave. */
export function assertReadableAgain(who: string, { paths }: LoadRecord): void {
  for (const path of paths) {
    let stats;
    try {
      stats = statSync(path);
    } catch {
      // Reading it will say what is wrong.
      continue;
    }
    if (stats.isFile() || stats.isDirectory() || path === "/dev/null") continue;
    throw misuse(`${who} cannot read ${oneLine(path, 1000)} again: it is no regular file`);
  }
}

/** Where a value now comes from. A field that holds others has the source of one of those. */
function labelAt(path: IssuePath, root: Trace): string | undefined {
  let trace = path.length > 0 ? traceAt(root, path) : undefined;
  while (trace?.parts) [trace] = trace.parts.values();
  return trace?.source && labelOf(trace);
}

function refusalOf(issues: readonly Issue[], trace: Trace): ValidationError {
  const located = issues.map((issue): Issue => {
    const source = labelAt(issue.path, trace);
    return source ? { ...issue, source } : issue;
  });
  return new ValidationError(located, {
    format: ({ source, message }) => (source ? `${source}: ${message}` : message),
  });
}

/** `explain` tells an assigned value by its identity, so the trace is given the objects that were kept. */
function withKeptValues(trace: Trace, previous: Trace | undefined, live: unknown): Trace {
  const isSameSource = !!previous && (isInstance(live) || labelOf(previous) === labelOf(trace));
  const isLoaded = (isSameSource && Object.is(previous.value, live)) || isAsIn(live, loadedValueOf(trace.value));
  const parts = Array.from(trace.parts ?? [], ([key, part]): [string, Trace] => [
    key,
    withKeptValues(part, partOf(previous, key), isObject(live) ? (live as Data)[key] : undefined),
  ]);
  return { ...trace, value: isLoaded ? live : trace.value, parts: trace.parts && new Map(parts) };
}

/** The instances that a load has built, as opposed to those that the program gave it. */
function builtFor(fresh: Instance): Set<Instance> {
  const built = new Set([fresh]);
  for (const parent of built) {
    for (const link of linksOf(parent))
      for (const child of childrenOf(link)) if (child[STATE].owner === link) built.add(child);
  }
  return built;
}

/** Writes what a new reading has changed into the config, all or none. */
export function applyReading(config: Instance, reading: ReadConfig): void {
  const previous = loadRecordOf("reload", config);
  const { instance: fresh, trace, paths, filled, warnings, discard, error } = reading;
  // Those of the last load have been told already.
  const known = new Set(previous.warnings.map(({ message }) => message));
  reportWarnings(
    warnings.filter(({ message }) => !known.has(message)),
    previous.options,
  );
  if (error) throw error;

  const loaded = loadedValueOf(fresh);
  markGiven(previous.loaded, previous.trace);
  markGiven(loaded, trace);
  const built = builtFor(fresh);
  const finish = (collector: Collector, hasChanged: boolean): Issue[] => {
    // The load has not seen the new values beside those that the program has assigned.
    const issues = hasChanged ? validate(config).filter(({ code }) => code !== "required") : [];
    if (issues.length > 0) return issues;
    // Observers may call `explain`. The record goes back with the values, also if a batch around this one is undone.
    perform(collector, () => {
      remember(config, {
        ...previous,
        paths,
        filled,
        warnings,
        loaded,
        trace: withKeptValues(trace, previous.trace, config),
      });
      return () => (remember(config, previous), discard?.());
    });
    return [];
  };
  try {
    const edit = transfer(config, previous.loaded, loaded, { shared: sharedWithin(config), built });
    // The load has checked and converted the values.
    const { issues } = applyEdit(config, { edit, checkValue: (_, value) => value, finish });
    if (issues.length > 0) throw refusalOf(issues, trace);
  } finally {
    if (loadRecordOf("reload", config) === previous) discard?.();
    // The instances that the config has not taken must not go on holding the children that it has.
    const kept = reach([config]);
    for (const each of built) if (!kept.has(each)) unlink(each);
  }
}

/**
 * Reads the sources of a loaded configuration again, and writes what they have changed into the same objects, as one
 * `batch`. If they are bad, it throws the usual report and changes nothing.
 */
export function reload<T extends object>(config: T): T {
  const record = loadRecordOf("reload", config);
  assertReadableAgain("reload", record);
  applyReading(config as object as Instance, readConfig(record.classInfo, record.plan));
  return config;
}
