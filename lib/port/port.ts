import { extname } from "node:path";
import type { Format } from "../config/load-options";
import { MAX_CLASSES, TooManyClasses } from "./config/guess-classes";
import { portConfig } from "./config/port-config";
import { decodeUtf8, PortError, readInput } from "./input";
import type { Todo } from "./output/comment-text";
import { portPython } from "./python/port-python";

export const FORMATS = ["python", "yaml", "json", "toml", "ini", "env"] as const;

export type InputFormat = (typeof FORMATS)[number];

export interface Ported {
  /** A TypeScript module. */
  code: string;
  /** What it could not translate, in the order of the input. Each is a comment in the code too. */
  todos: Todo[];
}

/** Translates a Python file, or writes a class for a configuration file. Throws a PortError if it can do neither. */
export async function port(path: string, format?: InputFormat): Promise<Ported> {
  const bytes = readInput(path);
  try {
    const isPython = format ? format === "python" : /^\.py[iw]?$/i.test(extname(path));
    const module = isPython
      ? portPython(path, decodeUtf8(path, bytes))
      : portConfig(path, format as Format | undefined);
    const code = await module.print();
    return { code, todos: [...module.todos].sort((a, b) => a.line - b.line) };
  } catch (error) {
    if (error instanceof TooManyClasses)
      throw new PortError(`${path}: the file has more than ${MAX_CLASSES} maps, each of which would be a class`);
    const isOverflow = error instanceof RangeError && error.message.includes("call stack");
    throw isOverflow ? new PortError(`${path}: the file is nested too deeply`) : error;
  }
}
