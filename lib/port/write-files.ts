// Writes the output: every file, or none.
import { randomUUID } from "node:crypto";
import {
  closeSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from "node:fs";
import { dirname, join } from "node:path";
import { onFile, PortError } from "./input";

/** Whether files that exist may be replaced, and whether missing folders are made. */
export interface WriteOptions {
  force: boolean;
  makesFolders: boolean;
}

const identityOf = ({ dev, ino }: Stats): string => `${dev}:${ino}`;

/** The file that the path leads to now, if there is one. Throws if that has to be left alone. */
function replaceableAt(path: string, inputs: ReadonlySet<string>, force: boolean): Stats | undefined {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing) return undefined;
  if (inputs.has(identityOf(existing))) throw new PortError(`${path}: this is the file to port`);
  if (!existing.isFile()) throw new PortError(`${path}: this is no file; leave out --out to print the module`);
  if (!force) throw new PortError(`${path}: the file exists; add --force to replace it`);
  return existing;
}

/**
 * Files that exist are replaced last, each in one step, when all new text is on the disk. So a full disk leaves
 * everything as it was. `inputs` are the paths of the files that were read.
 */
export function writeFiles(files: ReadonlyMap<string, string>, inputs: readonly string[], options: WriteOptions): void {
  const identities = new Set(inputs.map((path) => identityOf(statSync(path))));
  const planned = [...files].map(([path, code]) => ({
    path,
    code,
    existing: onFile(path, () => replaceableAt(path, identities, options.force)),
  }));
  const made: string[] = [];
  const replacements: [path: string, staged: string, target: string][] = [];
  const stage = ({ path, code, existing }: (typeof planned)[number]): void => {
    const folder = options.makesFolders ? mkdirSync(dirname(path), { recursive: true }) : undefined;
    if (folder !== undefined) made.push(folder);
    const target = existing && realpathSync(path);
    const first = target ? join(dirname(target), `.${randomUUID()}.tmp`) : path;
    const handle = openSync(first, "wx", existing?.mode);
    made.push(first);
    try {
      writeFileSync(handle, code);
    } finally {
      closeSync(handle);
    }
    if (target) replacements.push([path, first, target]);
  };
  try {
    for (const file of planned) onFile(file.path, () => stage(file));
    for (const [path, staged, target] of replacements) onFile(path, () => renameSync(staged, target));
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw error;
  }
}
