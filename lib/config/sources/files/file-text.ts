// From a path to text.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { TextDecoder } from "node:util";
import { placeIn, SourceError, type Origin } from "../../../reading/tree";
import { MAX_FILE_BYTES, MAX_LINES } from "../../source-limits";

const REASONS: Record<string, string | undefined> = {
  ENOENT: "the file does not exist",
  ENOTDIR: "the file does not exist",
  EISDIR: "this is a folder, not a file",
  EACCES: "the file cannot be read: permission denied",
  EPERM: "the file cannot be read: permission denied",
};

/** Reads in pieces, since a pipe or a device has no size to ask for. */
function readBounded(path: string): { bytes: Buffer; isRegular: boolean } {
  const file = openSync(path, "r");
  try {
    const stats = fstatSync(file);
    const pieceSize = stats.size > 0 ? Math.min(stats.size, MAX_FILE_BYTES) + 1 : 65_536;
    const pieces: Buffer[] = [];
    for (let total = 0, count = 1; count > 0 && total <= MAX_FILE_BYTES; total += count) {
      const piece = Buffer.allocUnsafe(pieceSize);
      count = readSync(file, piece);
      pieces.push(piece.subarray(0, count));
    }
    return { bytes: Buffer.concat(pieces), isRegular: stats.isFile() };
  } finally {
    closeSync(file);
  }
}

/** Without a byte order mark, UTF-16 shows in the zero bytes of its ASCII characters. */
function encodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 1024);
  if (!sample.includes(0)) return "utf-8";
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (Math.max(zeros(0), zeros(1)) * 8 <= sample.length) return "utf-8";
  return zeros(1) > zeros(0) ? "utf-16le" : "utf-16be";
}

function decodeText(bytes: Buffer, origin: Origin): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder(encoding).decode(bytes).replace("\uFFFD", "\0");
  }
  const bad = text.indexOf("\0");
  if (bad < 0) return text;
  const line = text.slice(0, bad).split(/\r\n?|\n/).length;
  const message = `the file is not UTF-8 or UTF-16 text (see line ${line}); save it as UTF-8`;
  throw new SourceError("file", message, placeIn(origin));
}

const assertSmall = (size: number, origin: Origin): void => {
  if (size > MAX_FILE_BYTES) throw new SourceError("limit", "the file is larger than 10 MB", placeIn(origin));
};

/** A file's content. */
export interface FileText {
  text: string;
  /** It is no pipe or device. */
  isRegular: boolean;
}

/** The text of a file, or `undefined` if it is optional and absent. Errors are placed at `origin`. */
export function readText(path: string, origin: Origin, optional: boolean): FileText | undefined {
  let content: ReturnType<typeof readBounded>;
  try {
    content = readBounded(path);
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (optional && (code === "ENOENT" || code === "ENOTDIR")) return undefined;
    throw new SourceError("file", REASONS[code] ?? `the file cannot be read (${code})`, placeIn(origin));
  }
  assertSmall(content.bytes.length, origin);
  return { text: decodeText(content.bytes, origin), isRegular: content.isRegular };
}

/** A source's text as the readers want it: without a byte order mark, and with "\n" for every line end. */
export function normalized(text: string, origin: Origin): string {
  assertSmall(text.length, origin);
  const lineEnds = /\r\n?|\n/g;
  for (let lines = 1; text.length > MAX_LINES && lineEnds.test(text); lines++) {
    if (lines > MAX_LINES) throw new SourceError("limit", "the file has more than 1,000,000 lines", placeIn(origin));
  }
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}
