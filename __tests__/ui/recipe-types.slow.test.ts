import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../support";

const textOf = (name: string) => readFileSync(join(ROOT, name), "utf8");

test("the React recipes compile under strict, and a store is a Readable for Svelte", () => {
  const blocks = Array.from(textOf("docs/ui.md").matchAll(/^```tsx? (\S+)\n([^]*?)^```$/gm));
  const sources = new Map(blocks.map(([, name, code]) => [join(ROOT, name!), code!]));
  sources.set(
    join(ROOT, "readable.ts"),
    `import type { Readable } from "svelte/store";
    import { toStore } from "validated-descriptors";
    import { Order } from "./order";
    export const store: Readable<{ lines: readonly { quantity: number }[] }> = toStore(new Order());`,
  );
  const config = JSON.parse(textOf("tsconfig.json"));
  Object.assign(config.compilerOptions, { jsx: "react-jsx", lib: ["ES2023", "DOM"], module: "preserve" });
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  host.readFile = (name) => sources.get(name) ?? readFile(name);
  host.fileExists = (name) => sources.has(name) || fileExists(name);
  const program = ts.createProgram([...sources.keys()], options, host);
  const problems = [...sources.keys()].flatMap((name) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(name)),
  );
  expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))).toEqual([]);
  expect(blocks.filter(([, name]) => name!.endsWith(".tsx"))).toHaveLength(2);
});
