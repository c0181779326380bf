// From a path to text.
import { closeSync, openSync, readSync } from "node:fs";
import { MAX_FILE_BYTES } from "../source-limits";
import { placeIn, SourceError, type Origin } from "../../reading/tree";

const REASONS: Record<string, string | undefined> = {
  ENOENT: "the file does not exist",
  ENOTDIR: "the file does not exist",
  EISDIR: "this is a folder, not a file",
  EACCES: "the file cannot be read: permission denied",
  EPERM: "the file cannot be read: permission denied",
};

/** Reads in pieces, since a pipe or a device has no size to ask for. */
function readBounded(path: string): Buffer {
  const file = openSync(path, "r");
  try {
    const pieces: Buffer[] = [];
    for (let total = 0, count = 1; count > 0 && total <= MAX_FILE_BYTES; total += count) {
      const piece = Buffer.allocUnsafe(65_536);
      count = readSync(file, piece);
      pieces.push(piece.subarray(0, count));
    }
    return Buffer.concat(pieces);
  } finally {
    closeSync(file);
  }
}

/** Without a byte order mark, UTF-16 shows in the zero bytes of its ASCII characters. */
function encodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 1024);
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (Math.max(zeros(0), zeros(1)) * 8 <= sample.length) return "utf-8";
  return zeros(1) > zeros(0) ? "utf-16le" : "utf-16be";
}

function decode(bytes: Buffer, origin: Origin): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder(encoding).decode(bytes).replace("\uFFFD", "\0");
  }
  text = text.replace(/\r\n?/g, "\n");
  const bad = text.indexOf("\0");
  if (bad < 0) return text;
  const line = text.slice(0, bad).split("\n").length;
  const message = `the file is not UTF-8 or UTF-16 text (see line ${line}); save it as UTF-8`;
  throw new SourceError("file", message, placeIn(origin));
}

/** The text of a file, with "\n" for every line end, or `undefined` if it is optional and absent. */
export function readText(path: string, origin: Origin, optional: boolean): string | undefined {
  let bytes: Buffer;
  try {
    bytes = readBounded(path);
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (optional && (code === "ENOENT" || code === "ENOTDIR")) return undefined;
    throw new SourceError("file", REASONS[code] ?? `the file cannot be read (${code})`, placeIn(origin));
  }
  if (bytes.length > MAX_FILE_BYTES) throw new SourceError("limit", "the file is larger than 10 MB", placeIn(origin));
  return decode(bytes, origin);
}
