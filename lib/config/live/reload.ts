import { statSync } from "node:fs";
import { perform } from "../../core/check/attempt";
import { startOnClass, within } from "../../core/check/context";
import { misuse, ValidationError, type Issue } from "../../core/errors";
import { reach } from "../../core/instance/contents";
import { unlink } from "../../core/instance/links";
import { isInstance, valueOf } from "../../core/instance/state";
import { write } from "../../core/instance/write";
import type { Instance } from "../../core/model";
import { oneLine, type IssuePath } from "../../core/show";
import { isObject, type Data } from "../../core/values";
import { runBatch } from "../../operations/batch";
import { validate } from "../../operations/inspect";
import { announce } from "../load";
import { loadRecordOf, remember, type LoadRecord } from "../loaded";
import { isAsIn, loadedValueOf, markGiven } from "../provenance/loaded-values";
import { labelOf, partOf, traceAt, type Trace } from "../provenance/trace";
import { readConfig, type ReadConfig } from "../read-config";
import { sharedWithin, transfer, type Assign } from "./transfer";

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

/** The fresh instances that were only a source of values must not go on holding those that the config has taken. */
function letGo(fresh: Instance, config: Instance): void {
  const kept = reach([config]);
  for (const value of reach([fresh])) if (isInstance(value) && !kept.has(value)) unlink(value);
}

/** Writes what a new reading has changed into the config, all or none. */
export function applyReading(config: Instance, reading: ReadConfig): void {
  const previous = loadRecordOf("reload", config);
  const { instance: fresh, trace, paths, filled, warnings, discard, error } = reading;
  // Those of the last load have been told already.
  const known = new Set(previous.warnings.map(({ message }) => message));
  announce(
    warnings.filter(({ message }) => !known.has(message)),
    previous.options,
  );
  if (error) throw error;

  const loaded = loadedValueOf(fresh);
  markGiven(previous.loaded, previous.trace);
  markGiven(loaded, trace);
  const refused: Issue[] = [];
  let changed = false;
  const assign: Assign = (instance, each, { path, secret }) => {
    const context = path.reduce((outer, key) => within(outer, key), { ...startOnClass(previous.classInfo), secret });
    const before = valueOf(instance, each[0]);
    try {
      write(instance, [each], context);
    } catch (thrown) {
      if (!(thrown instanceof ValidationError)) throw thrown;
      refused.push(...thrown.issues);
    }
    changed ||= !Object.is(valueOf(instance, each[0]), before);
  };

  try {
    runBatch(config, (collector) => {
      // As an effect, the record goes back with the values, also if a batch around this one is undone.
      perform(collector, () => () => {
        remember(config, previous);
        discard?.();
      });
      transfer(config, previous.loaded, loaded, { path: [], secret: false, shared: sharedWithin(config) }, assign);
      // The load has not seen the new values beside those that the program has assigned.
      if (changed && refused.length === 0) refused.push(...validate(config).filter(({ code }) => code !== "required"));
      if (refused.length > 0) throw refusalOf(refused, trace);
      // Observers may ask `explain`.
      const kept = withKeptValues(trace, previous.trace, config);
      remember(config, { ...previous, paths, filled, warnings, loaded, trace: kept });
    });
  } finally {
    letGo(fresh, config);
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
