// Reloads when a file changes. It asks the file system at intervals: a watcher of events loses a file that is renamed
// over or swapped by a link, cannot wait for one whose folder is missing, and hears nothing of many network mounts.
import { readFileSync, statSync } from "node:fs";
import { demand, ValidationError, type Issue } from "../../core/errors";
import type { Instance } from "../../core/model";
import { oneLine } from "../../core/show";
import { isData } from "../../core/values";
import { loadRecordOf } from "../loaded";
import { readConfig } from "../read-config";
import { applyReading, assertReadableAgain } from "./reload";

/** How `watch` works. */
export interface WatchOptions {
  /** Is given the report of a reload that was refused, or what an observer threw. By default it is a process warning. */
  onError?: ((error: Error) => void) | undefined;
  /** Milliseconds between two looks at the files; 250 by default. A change is read once it has stood for that long. */
  interval?: number | undefined;
}

/** What a path leads to, through any links, as text that differs after each save. */
function stampOf(path: string): string {
  try {
    const { dev, ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return [dev, ino, size, mtimeNs, ctimeNs].join();
  } catch (error) {
    return (error as NodeJS.ErrnoException).code ?? "";
  }
}

const stampsOf = (paths: readonly string[]): string => paths.map((path) => `${path}\0${stampOf(path)}`).join("\0");

/** Beyond this, a file is not read only to see whether it is blank. */
const MAX_BLANK_BYTES = 64;

/** The size of a regular file, or `undefined` if the path leads to none. */
function sizeOfFile(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

/** Whether there is a file that has nothing but white space and a byte order mark. */
function isBlank(path: string): boolean {
  const size = sizeOfFile(path);
  if (size === undefined || size > MAX_BLANK_BYTES) return false;
  try {
    return /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*$/.test(readFileSync(path, "latin1"));
  } catch {
    return false;
  }
}

/** A save begins by emptying the file. That is valid, and would take every value back to its default. */
function emptiedError(paths: readonly string[]): ValidationError {
  const rule = "the file has become empty, as in the middle of a save, so it is not read; reload() would read it";
  const issues = paths.map((source): Issue => ({ path: [], code: "file", rule, message: rule, source }));
  return new ValidationError(issues, { format: ({ source }) => `${oneLine(source!, 1000)}: ${rule}` });
}

function checkedOptions(options: unknown): { onError: (error: Error) => void; interval: number } {
  demand(isData(options), "watch", "an object of options", typeof options);
  const warn = (error: Error): void => process.emitWarning(error.message, { type: "ConfigWarning", code: "reload" });
  const { onError = warn, interval = 250, ...others } = options;
  for (const key of Object.keys(others)) demand(false, "watch", "the options onError, interval", key);
  demand(typeof onError === "function", "onError", "a function", onError);
  demand(
    typeof interval === "number" && interval >= 1 && interval < 2 ** 31,
    "interval",
    "a number of milliseconds",
    interval,
  );
  return { onError: onError as (error: Error) => void, interval };
}

/** Reloads a configuration whenever one of its files changes. Returns the function that stops it. */
export function watch(config: object, options: WatchOptions = {}): () => void {
  const record = loadRecordOf("watch", config);
  const { onError, interval } = checkedOptions(options);
  assertReadableAgain("watch", record);

  let { paths } = record;
  let seen = stampsOf(paths);
  // Nothing counts as read yet, since a file may have changed between the load and now.
  let settled: string | undefined;
  // A file that is still as empty as when that was reported is meant so, and must not hold up the others.
  const reportedStamps = new Map<string, string>();
  // How the files stood at that report. A folder of secrets also changes with other programs' files, which is no news.
  let filesAtReport: string | undefined;
  const stampsOfFiles = (): string => stampsOf(paths.filter((path) => sizeOfFile(path) !== undefined));

  function look(): void {
    const [before, now] = [seen, stampsOf(paths)];
    seen = now;
    if (now !== before || now === settled) return;
    settled = now;
    const { filled } = loadRecordOf("watch", config);
    const emptied = filled.filter((path) => isBlank(path) && reportedStamps.get(path) !== stampOf(path));
    for (const path of emptied) reportedStamps.set(path, stampOf(path));
    if (emptied.length > 0) {
      filesAtReport = stampsOfFiles();
      throw emptiedError(emptied);
    }
    const reading = readConfig(record.classInfo, record.plan);
    const known = new Set(paths);
    // What was read counts only if every file is known to have stood still meanwhile.
    if (stampsOf(paths) !== now || reading.paths.some((path) => !known.has(path))) {
      reading.discard?.();
      paths = [...new Set([...paths, ...reading.paths])];
      settled = undefined;
      return;
    }
    if (stampsOfFiles() === filesAtReport) reading.discard?.();
    else applyReading(config as Instance, reading);
  }

  const timer = setInterval(() => {
    try {
      look();
    } catch (error) {
      onError(error as Error);
    }
  }, interval);
  // The timers of a simulated browser, as in Jest's jsdom environment, are plain numbers.
  if (typeof timer === "object") timer.unref();
  return () => clearInterval(timer);
}
