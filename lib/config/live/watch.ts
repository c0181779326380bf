// Reloads when a file changes. It asks the file system at intervals: a watcher of events loses a file that is renamed
// over or swapped by a link, cannot wait for one whose folder is missing, and hears nothing of many network mounts.
import { existsSync, readFileSync, statSync } from "node:fs";
import { sep } from "node:path";
import { demand, ValidationError, type Issue } from "../../core/errors";
import type { Instance } from "../../core/model";
import { oneLine } from "../../core/show";
import { isData } from "../../core/values";
import { catchingRejections } from "../../operations/observe";
import { loadRecordOf, type LoadRecord } from "../loaded";
import { expandHome, systemPath } from "../paths";
import { readConfig } from "../read-config";
import { applyReading, assertReadableAgain } from "./reload";

/** How `watch` works. */
export interface WatchOptions {
  /** Is given the report of a reload that was refused, or what an observer threw or rejected with. By default it is a process warning. */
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
function isBlankFile(path: string): boolean {
  const size = sizeOfFile(path);
  if (size === undefined || size > MAX_BLANK_BYTES) return false;
  try {
    return /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*$/.test(readFileSync(path, "latin1"));
  } catch {
    return false;
  }
}

function notRead(paths: readonly string[], cause: string): ValidationError {
  const rule = `${cause}, so it is not read; reload() would read it`;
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

/** A failed read is tried again after 1, 2, 4… looks, up to this many. */
const LONGEST_PAUSE = 128;

/** Follows the files of one configuration. */
class FilePoller {
  private paths: string[];
  private seen: string;
  /** How the files stood when they were last read. Nothing counts as read at first: one may have changed since the load. */
  private lastRead: string | undefined;
  /** The failure of the last read, whose cause may pass without any change to a file. */
  private failure: { message: string; pause: number; looks: number } | undefined;
  /** A file that is still as empty as when that was reported is meant so, and must not hold up the others. */
  private readonly reportedStamps = new Map<string, string>();
  /** How the files stood at that report. A folder of secrets also changes with other programs' files, which is no news. */
  private filesAtReport: string | undefined;

  constructor(
    private readonly config: Instance,
    private readonly record: LoadRecord,
  ) {
    this.paths = record.paths;
    this.seen = stampsOf(this.paths);
  }

  /** Reloads if the files have changed and then stood still. It throws what is to be reported. */
  look(): void {
    const [before, now] = [this.seen, stampsOf(this.paths)];
    this.seen = now;
    if (now !== before) return;
    if (now !== this.lastRead) this.failure = undefined;
    else if (!this.failure || ++this.failure.looks < this.failure.pause) return;
    this.lastRead = now;
    this.assertNothingLost();
    const reading = readConfig(this.record.classInfo, this.record.plan);
    const known = new Set(this.paths);
    // What was read counts only if every file is known to have stood still meanwhile.
    if (stampsOf(this.paths) !== now || reading.paths.some((path) => !known.has(path))) {
      reading.discard?.();
      this.paths = [...new Set([...this.paths, ...reading.paths])];
      this.lastRead = undefined;
    } else if (this.stampsOfFiles() === this.filesAtReport) reading.discard?.();
    else if (this.isNews(reading.error)) applyReading(this.config, reading);
  }

  /** Notes how a read ended, and says whether that differs from the failure before it. */
  private isNews(error: Error | undefined): boolean {
    const { message, pause = 0.5 } = this.failure ?? {};
    this.failure = error && { message: error.message, pause: Math.min(2 * pause, LONGEST_PAUSE), looks: 0 };
    return !error || error.message !== message;
  }

  private stampsOfFiles(): string {
    return stampsOf(this.paths.filter((path) => sizeOfFile(path) !== undefined));
  }

  /** An empty file and a missing `secretsDir` are valid, and would take values back to their defaults. */
  private assertNothingLost(): void {
    const { filled, plan } = loadRecordOf("watch", this.config);
    const removed = plan.secretsDirs
      .map((given) => systemPath(plan.workingDirectory, expandHome(given)))
      .filter((directory) => !existsSync(directory) && filled.some((path) => path.startsWith(directory + sep)));
    if (removed.length > 0) throw notRead(removed, "secretsDir has been removed");
    const emptied = filled.filter((path) => isBlankFile(path) && this.reportedStamps.get(path) !== stampOf(path));
    if (emptied.length === 0) return;
    for (const path of emptied) this.reportedStamps.set(path, stampOf(path));
    this.filesAtReport = this.stampsOfFiles();
    throw notRead(emptied, "the file has become empty, as in the middle of a save");
  }
}

/** Reloads a configuration whenever one of its files changes. Returns the function that stops it. */
export function watch(config: object, options: WatchOptions = {}): () => void {
  const record = loadRecordOf("watch", config);
  const { onError, interval } = checkedOptions(options);
  assertReadableAgain("watch", record);
  const watcher = new FilePoller(config as Instance, record);
  const timer = setInterval(() => {
    try {
      catchingRejections(
        (error) => onError(error as Error),
        () => watcher.look(),
      );
    } catch (error) {
      onError(error as Error);
    }
  }, interval);
  // The timers of a simulated browser, as in Jest's jsdom environment, are plain numbers.
  if (typeof timer === "object") timer.unref();
  return () => clearInterval(timer);
}
