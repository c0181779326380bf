// Descriptors on the file system.
import type * as Fs from "node:fs";
import type * as NodePath from "node:path";
import { perform } from "../../core/check/attempt";
import { caught, refuse } from "../../core/check/issues";
import { define, type DescriptorClass } from "../../core/descriptor/define";
import { misuse } from "../../core/errors";
import type { FullDefinition } from "../../core/model";

type PathClass = DescriptorClass<[], string>;

/** Asks for the modules when they are needed: an import would keep the main entry out of browsers. */
function system(): { fs: typeof Fs; path: typeof NodePath } {
  const host = (globalThis as { process?: Partial<NodeJS.Process> }).process;
  if (!host?.getBuiltinModule) {
    throw misuse("Path descriptors need a file system: Node.js 20.16 or later, Bun or Deno, not a browser");
  }
  return { fs: host.getBuiltinModule("node:fs"), path: host.getBuiltinModule("node:path") };
}

const isPath = (value: unknown): value is string => typeof value === "string" && value !== "" && !value.includes("\0");

function stat(path: string): Fs.Stats | undefined {
  try {
    return system().fs.statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOTDIR") return undefined;
    throw error;
  }
}

function pathTo(rule: string, test: FullDefinition["test"]): FullDefinition {
  return { kind: "path", code: "path", rule, test, jsonSchema: { type: "string", minLength: 1 } };
}

function existing(noun: string, accepts: (stats: Fs.Stats) => boolean): FullDefinition {
  const test = (value: unknown): boolean => {
    const stats = isPath(value) && stat(value);
    return !!stats && accepts(stats);
  };
  return { ...pathTo(`must be an existing ${noun}`, test), volatile: true };
}

/** A string that can name a file, whether or not one exists. In configuration it is resolved as a path. */
export const Path: PathClass = /* @__PURE__ */ define("Path", () => pathTo("must be a path", isPath));

/** A string naming something that exists. It is stored as given. */
export const ExistingPath: PathClass = /* @__PURE__ */ define("ExistingPath", () => existing("path", () => true));

/** A string naming something that exists and is not a directory. */
export const ExistingFile: PathClass = /* @__PURE__ */ define("ExistingFile", () =>
  existing("file", (stats) => !stats.isDirectory()),
);

/** A string naming a directory that exists. */
export const ExistingDir: PathClass = /* @__PURE__ */ define("ExistingDir", () =>
  existing("directory", (stats) => stats.isDirectory()),
);

/** Makes the missing directories one by one, to know exactly which to take back. */
function makeDirectory(target: string): () => void {
  const { fs, path } = system();
  const missing: string[] = [];
  for (let each = target; each !== missing[0] && !stat(each); each = path.dirname(each)) missing.unshift(each);
  const made: string[] = [];
  const takeBack = (): void => {
    try {
      for (const directory of made) fs.rmdirSync(directory);
    } catch {
      // Someone has put a file there in the meantime, and it is not ours to delete.
    }
  };
  for (const directory of missing) {
    try {
      fs.mkdirSync(directory);
      made.unshift(fs.realpathSync.native(directory));
    } catch (error) {
      // Another process was quicker, or the path has ".." in it.
      if (fs.existsSync(directory) && stat(directory)?.isDirectory()) continue;
      takeBack();
      throw error;
    }
  }
  return takeBack;
}

/** A string naming a directory, which is created with its parents. A refused write removes what it created. */
export const MadePath: PathClass = /* @__PURE__ */ define("MadePath", () => ({
  ...pathTo("must be a path for a directory", isPath),
  run(value, context) {
    if (!isPath(value)) return refuse(context, "path", "must be a path for a directory", value);
    try {
      if (!context.mode.recheck) perform(context.collector, () => makeDirectory(value));
      const stats = stat(value);
      if (stats?.isDirectory()) return value;
      return refuse(
        context,
        "path",
        stats ? "must be a directory, not a file" : "must be an existing directory",
        value,
      );
    } catch (error) {
      return refuse(context, "path", `could not be created (${caught(context, error)})`, value);
    }
  },
}));
