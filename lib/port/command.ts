// The command line: its arguments, what it prints and its exit status.
import { randomUUID } from "node:crypto";
import { existsSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { MAX_BYTES, onFile, PortError } from "./input";
import { FORMATS, port, type InputFormat } from "./port";

const HELP = `Usage: validated-descriptors port FILE [--out FILE] [--force] [--format NAME]

Prints a TypeScript module for FILE, which may have up to ${MAX_BYTES / 1e6} MB and is one of:
  Python source   with dataclasses or classes of attrs, pydantic, pydantic-settings or descriptors,
                  or with @ValidString and @ValidNumber. It is parsed, never run.
  Configuration   in YAML, JSON, TOML, INI or .env, for which it writes a class to start from.

Options:
  -o, --out FILE     Write the module to this file
  -f, --force        Replace that file if it exists
      --format NAME  What FILE is, if its name does not tell: ${FORMATS.join(", ")}
  -h, --help         Show this help
  -v, --version      Show the version

Exit status:
  0  Everything was translated
  1  The module has TODO(port) comments, which are listed on standard error
  2  Nothing was written
`;

const OPTIONS = {
  out: { type: "string", short: "o" },
  force: { type: "boolean", short: "f" },
  format: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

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

/** A file that is there is replaced in one step, so that a full disk leaves it as it was. */
function write(path: string, code: string, input: string, force: boolean): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  const source = statSync(input);
  if (existing?.ino === source.ino && existing.dev === source.dev)
    throw new PortError(`${path}: this is the file to port`);
  if (existing && !existing.isFile())
    throw new PortError(`${path}: this is no file; leave out --out to print the module`);
  const target = existing && force ? realpathSync(path) : undefined;
  const first = target ? join(dirname(target), `.${randomUUID()}.tmp`) : path;
  try {
    writeFileSync(first, code, { flag: "wx", ...(existing && { mode: existing.mode }) });
    if (target) renameSync(first, target);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") rmSync(first, { force: true });
    throw error;
  }
}

/** The input's names and texts must not steer the terminal. */
const line = (text: string): string => `${text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ")}\n`;

async function perform(args: readonly string[]): Promise<Outcome> {
  const { values, positionals } = parse(args);
  if (values.help) return { status: 0, stdout: HELP, stderr: "" };
  if (values.version) return { status: 0, stdout: `${version()}\n`, stderr: "" };
  const [command, path, ...more] = positionals;
  const { out, format, force = false } = values;
  if (command !== "port") throw misused(command === undefined ? "Expected port FILE" : `Unknown command "${command}"`);
  if (!path || more.length > 0) throw misused("port takes one file");
  if (out === "") throw misused("--out takes the name of a file");
  if (format !== undefined && !FORMATS.includes(format as InputFormat)) {
    throw misused(`--format takes one of ${FORMATS.join(", ")}`);
  }
  const { code, todos } = await port(path, format as InputFormat | undefined);
  if (out !== undefined) onFile(out, () => write(out, code, path, force));
  const stderr = todos.map((todo) => line(`${todo.file ?? path}:${todo.line}: ${todo.reason}`)).join("");
  return { status: todos.length > 0 ? 1 : 0, stdout: out === undefined ? code : "", stderr };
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
