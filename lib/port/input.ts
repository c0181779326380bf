// The files to port.
import { existsSync, readFileSync, statSync } from "node:fs";

/** Why nothing could be written. Its message is one line that names the file. */
export class PortError extends Error {}

/** How large one file may be. */
export const MAX_BYTES = 1_000_000;

const REASONS: Record<string, string | undefined> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EEXIST: "the file exists; add --force to replace it",
};

/** Runs an action on a file, and words what the system has against it. */
export function onFile<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new PortError(`${path}: ${REASONS[code] ?? `the system refuses (${code})`}`);
  }
}

/** Whether the path leads to a folder. One that leads nowhere does not. */
export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** The bytes of a file that is small enough. */
export function readInput(path: string): Buffer {
  const status = onFile(path, () => statSync(path));
  if (!status.isFile()) throw new PortError(`${path}: ${status.isDirectory() ? REASONS.EISDIR : "this is no file"}`);
  if (status.size > MAX_BYTES) throw new PortError(`${path}: the file is larger than ${MAX_BYTES / 1e6} MB`);
  return onFile(path, () => readFileSync(path));
}

/** With "\n" for every line end. */
export function decodeUtf8(path: string, bytes: Buffer): string {
  let text: string;
  try {
    text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder().decode(bytes).replace("\ufffd", "\0");
  }
  text = text.replace(/\r\n?/g, "\n");
  if (!text.includes("\0")) return text;
  const line = text.slice(0, text.indexOf("\0")).split("\n").length;
  throw new PortError(`${path}:${line}: the file is not UTF-8 text`);
}
