// From the paths of the input to TypeScript.
import { extname } from "node:path";
import type { Format } from "../config/load-options";
import { MAX_CLASSES, TooManyClasses } from "./config/guess-classes";
import { portConfig } from "./config/port-config";
import { isFolder, PortError, readInput } from "./input";
import type { Todo } from "./output/comment-text";
import { printAsMany, printAsOne } from "./output/layout";
import type { Output } from "./output/output";
import { portPython } from "./python/port-python";

/** What `--format` takes. */
export const FORMATS = ["python", "yaml", "json", "toml", "ini", "env"] as const;

/** What the command's flags say about the input. */
export interface PortOptions {
  format?: (typeof FORMATS)[number] | undefined;
  /** The project's folder, outside which no import is followed. */
  root?: string | undefined;
}

interface Ported {
  /** What it could not translate, by file and line. Each is a comment in the code too. */
  todos: Todo[];
  /** The paths of the files that it has read. */
  inputs: string[];
}

function translate(paths: readonly string[], { format, root }: PortOptions): { output: Output; inputs: string[] } {
  const isPython = (path: string): boolean =>
    isFolder(path) || (format ? format === "python" : /^\.py[iw]?$/i.test(extname(path)));
  const other = paths.find((path) => !isPython(path));
  if (other === undefined) return portPython(paths, root);
  readInput(other);
  if (paths.length > 1) throw new PortError(`${other}: only Python files can be ported together`);
  return { output: portConfig(other, format as Format | undefined), inputs: [other] };
}

async function portWith<T>(
  paths: readonly string[],
  options: PortOptions,
  print: (output: Output, todos: Set<Todo>) => Promise<T>,
): Promise<T & Ported> {
  try {
    const { output, inputs } = translate(paths, options);
    const found = new Set<Todo>();
    const printed = await print(output, found);
    const places = new Map(inputs.map((path, index) => [path, index]));
    const placeOf = ({ file }: Todo): number => places.get(file ?? inputs[0]!) ?? inputs.length;
    return { ...printed, inputs, todos: [...found].sort((a, b) => placeOf(a) - placeOf(b) || a.line - b.line) };
  } catch (error) {
    if (error instanceof TooManyClasses)
      throw new PortError(`${paths[0]}: the file has more than ${MAX_CLASSES} maps, each of which would be a class`);
    const isOverflow = error instanceof RangeError && error.message.includes("call stack");
    throw isOverflow ? new PortError(`${paths[0]}: the file is nested too deeply`) : error;
  }
}

/** Translates Python files and folders, or writes a class for a configuration file. Throws a PortError if it cannot. */
export const port = (paths: string | string[], options: PortOptions = {}): Promise<Ported & { code: string }> =>
  portWith([paths].flat(), options, async (output, todos) => ({ code: await printAsOne(output, todos) }));

/** The same with one module for each file, by its path inside the folder for the output. */
export const portAsMany = (paths: string[], options: PortOptions): Promise<Ported & { files: Map<string, string> }> =>
  portWith(paths, options, async (output, todos) => ({
    files: await printAsMany(output, todos, paths.filter(isFolder)),
  }));
