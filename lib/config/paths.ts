// Paths, as the system finds them.
import { lstatSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join, parse, resolve, sep } from "node:path";
import { unreadable, type Unreadable } from "../descriptors/unreadable";
import type { Settled } from "../reading/tree";

/** A path with a leading `~` spelt out. */
export const expandHome = (path: string): string =>
  /^~(?:$|[/\\])/.test(path) ? join(homedir(), path.slice(1)) : path;

function parentOf(directory: string): string {
  try {
    return dirname(lstatSync(directory).isSymbolicLink() ? realpathSync(directory) : directory);
  } catch {
    // What does not exist is no link.
    return dirname(directory);
  }
}

/** Like `resolve`, except that `..` after a symbolic link leads up from where the link points, as it does on POSIX. */
export function systemPath(directory: string, path: string): string {
  if (!path.includes("..") || sep !== "/") return resolve(directory, path);
  const start = isAbsolute(path) ? parse(path).root : directory;
  return path.split(sep).reduce((reached, name) => (name === ".." ? parentOf(reached) : join(reached, name)), start);
}

/** `s3://bucket`, `jdbc:postgresql://host`. A scheme of one letter is a Windows drive. */
const URL_START = /^[a-z][a-z\d+.:-]+:\/\//i;

/** The path that a node's text names. A relative one in a file starts from that file's directory. */
export function readPath(text: string, node: Settled): string | Unreadable {
  const path = expandHome(text);
  if (node.type !== "scalar") return path;
  if (/^~[\w.-]+\//.test(path)) return unreadable("must spell out another user's home directory");
  const { directory } = node.base ?? node.place.origin;
  const stays = directory === undefined || path === "" || isAbsolute(path) || URL_START.test(path);
  return stays ? path : systemPath(directory, path);
}

/** Whether a path leads to a directory. */
export function leadsToDirectory(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
  } catch {
    return false;
  }
}
