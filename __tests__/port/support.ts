import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInThisContext } from "node:vm";
import ts from "typescript";
import { port } from "../../lib/port/port";
import { ROOT } from "../support";

export const PYTHON = join(__dirname, "python");

/** Runs TypeScript, and returns its exports. `scope` has further globals. */
export function execute(code: string, scope: object = {}): any {
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS },
  });
  const all = { exports: {}, require: (name: string) => jest.requireActual(name), ...scope };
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
