// The command line: its arguments, what it prints and its exit status.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { isFolder, MAX_BYTES, PortError } from "./input";
import type { Todo } from "./output/comment-text";
import { FORMATS, port, portAsMany } from "./port";
import { MAX_FILES, MAX_TOTAL_BYTES } from "./python/project/project";
import { writeFiles } from "./write-files";

const HELP = `Usage: validated-descriptors port FILE... [--out PATH] [--force] [--format NAME] [--root FOLDER]

Prints a TypeScript module for the input, which is one of:
  Python source   Files or folders, with dataclasses or classes of attrs, pydantic, pydantic-settings
                  or descriptors, with @ValidString and @ValidNumber, or with argparse. Imports are
                  followed inside the project. Python is parsed, never run.
  Configuration   One file in YAML, JSON, TOML, INI or .env, for which it writes a class to start from.
                  For the primary file of a Hydra directory, the classes take every option of its groups.

Options:
  -o, --out PATH     Write the module to this file. Given a folder, such as "src/", write one module
                     for each Python module.
  -f, --force        Replace files that exist
      --format NAME  What FILE is, if its name does not tell: ${FORMATS.join(", ")}
      --root FOLDER  The project's folder, outside which no import is followed. By default it is the
                     nearest one with a pyproject.toml, setup.py, setup.cfg or .git.
  -h, --help         Show this help
  -v, --version      Show the version

Limits: ${MAX_BYTES / 1e6} MB for a file; ${MAX_FILES} files and ${MAX_TOTAL_BYTES / 1e6} MB in all.

Exit status:
  0  Everything was translated
  1  The output has TODO(port) comments, which are listed on standard error
  2  Nothing was written
`;

const OPTIONS = {
  out: { type: "string", short: "o" },
  force: { type: "boolean", short: "f" },
  format: { type: "string" },
  root: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

/** What the command prints, and its exit status. */
export interface Outcome {
  status: 0 | 1 | 2;
  stdout: string;
  stderr: string;
}

const misused = (problem: string): PortError => new PortError(`${problem}; see validated-descriptors --help`);

/** The package's own, which is one folder above the built command and two above its source. */
function version(): string {
  const path = ["..", "../.."].map((up) => join(__dirname, up, "package.json")).find((each) => existsSync(each))!;
  return (JSON.parse(readFileSync(path, "utf8")) as { version: string }).version;
}

function parse(
  args: readonly string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args: [...args], options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw misused((error as Error).message.replace(/\.\s[^]*|\.$/, ""));
  }
}

/** The input's names and texts must not steer the terminal. */
const line = (text: string): string => `${text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ")}\n`;

/** A path that does not exist yet is a folder if it ends like one, or is for several files and not named like a module. */
function namesFolder(out: string, paths: readonly string[]): boolean {
  if (existsSync(out)) return isFolder(out);
  return /[\\/]$/.test(out) || ((paths.length > 1 || isFolder(paths[0]!)) && !/\.[cm]?tsx?$/.test(out));
}

async function perform(args: readonly string[]): Promise<Outcome> {
  const { values, positionals } = parse(args);
  if (values.help) return { status: 0, stdout: HELP, stderr: "" };
  if (values.version) return { status: 0, stdout: `${version()}\n`, stderr: "" };
  const [command, ...paths] = positionals;
  const { out, root, force = false } = values;
  const format = FORMATS.find((each) => each === values.format);
  if (command !== "port") throw misused(command === undefined ? "Expected port FILE" : `Unknown command "${command}"`);
  if (paths.length === 0 || paths.includes("")) throw misused("port takes files or a folder");
  if (out === "") throw misused("--out takes the name of a file or a folder");
  if (format !== values.format) throw misused(`--format takes one of ${FORMATS.join(", ")}`);
  const outcomeOf = (todos: Todo[], stdout = ""): Outcome => ({
    status: todos.length > 0 ? 1 : 0,
    stdout,
    stderr: todos.map((todo) => line(`${todo.file ?? paths[0]}:${todo.line}: ${todo.reason}`)).join(""),
  });
  if (out !== undefined && namesFolder(out, paths)) {
    const { files, todos, inputs } = await portAsMany(paths, { format, root });
    const placed = new Map([...files].map(([path, code]) => [join(out, path), code]));
    writeFiles(placed, inputs, { force, makesFolders: true });
    return outcomeOf(todos);
  }
  const { code, todos, inputs } = await port(paths, { format, root });
  if (out === undefined) return outcomeOf(todos, code);
  writeFiles(new Map([[out, code]]), inputs, { force, makesFolders: false });
  return outcomeOf(todos);
}

/** Runs the command with the arguments that follow its name. */
export async function run(args: readonly string[]): Promise<Outcome> {
  try {
    return await perform(args);
  } catch (error) {
    // Left to Node, a fault of ours would exit with 1, which says that there is a module.
    const text = error instanceof PortError ? line(error.message) : `Internal error: ${(error as Error).stack}\n`;
    return { status: 2, stdout: "", stderr: text };
  }
}
