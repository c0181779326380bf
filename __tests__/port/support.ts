import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runInThisContext } from "node:vm";
import ts from "typescript";
import { toObject, ValidationError } from "validated-descriptors";
import { load, type LoadOptions } from "validated-descriptors/config";
import { port } from "../../lib/port/port";
import { ROOT } from "../support";

export const PYTHON = join(__dirname, "python");

/** Runs TypeScript, and returns its exports. `scope` has further globals, or a `require` of its own. */
export function execute(code: string, scope: object = {}): any {
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS },
  });
  const all = { exports: {}, Error, process, require: (name: string) => jest.requireActual(name), ...scope };
  runInThisContext(`(${Object.keys(all).join()}) => { ${outputText}\n}`)(...Object.values(all));
  return all.exports;
}

/** Ports a file and runs the module. */
export async function ported(path: string) {
  const { code, todos } = await port(path);
  return { code, todos, module: execute(code) };
}

/** The blocks of code on a page. */
export const blocksOf = (page: string) =>
  Array.from(
    readFileSync(join(ROOT, page), "utf8").matchAll(/^```(\w*) ?(\S*)\n([^]*?)^```$/gm),
    ([, language, name, code]) => ({ language, name, code: code! }),
  );

/** Runs a module that the command has written into a folder, with those that it imports. */
export function executeFile(path: string, loaded = new Map<string, unknown>()): any {
  const require = (name: string): unknown =>
    name.startsWith(".")
      ? executeFile(join(dirname(path), name.replace(/\.js$/, ".ts")), loaded)
      : jest.requireActual(name);
  if (!loaded.has(path)) loaded.set(path, execute(readFileSync(path, "utf8"), { require }));
  return loaded.get(path);
}

/** Python's answers, as a script in recorded/ has written them. */
export const recorded = (name: string): any[] =>
  readFileSync(join(__dirname, "recorded", name), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** One Python module with each recorded body as a property, which is named `p` and its index. */
export function moduleOfExpressions(): string {
  const [{ heading }, ...cases] = recorded("expressions.jsonl");
  const properties = cases.map(
    ([body], index) => `    @property\n    def p${index}(self):\n${body.replace(/^/gm, " ".repeat(8))}\n`,
  );
  return heading + properties.join("");
}

/** Data with each key in lower case and without underscores, so that Python's names and ours are the same. */
export const withPlainKeys = (data: unknown): any =>
  JSON.parse(JSON.stringify(data), (_, value) =>
    value?.constructor.name === "Object"
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key.toLowerCase().replace(/[-_]/g, ""), item]))
      : value,
  );

/** What `load` gives, with such keys, or null if it refuses the sources. */
export function loadedOrNull(type: any, options: LoadOptions): any {
  try {
    return withPlainKeys(toObject(load(type, options)));
  } catch (error) {
    if (error instanceof ValidationError) return null;
    throw error;
  }
}
