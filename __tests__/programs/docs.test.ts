// Compiles and runs the code in the README and docs/. In a block,
//   statement; // SomeError: text     must throw that, and
//   console.log(…); // text           must print that.
// A `text` block right after it is its whole output. A block like ```yaml a.yaml is a file for the page's later code,
// and one like ```ts model.ts is a module that it can import.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { format } from "node:util";
import { runInThisContext } from "node:vm";
import ts from "typescript";
import { ROOT, useFolder } from "../support";

const { at, file } = useFolder();
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page: string) => readFileSync(join(ROOT, page), "utf8");

const blocksOf = (page: string) =>
  Array.from(textOf(page).matchAll(/^```(\w*) ?(\S*)\n([^]*?)^```$/gm), ([, language, name, code]) => ({
    language,
    name,
    code: code!,
  }));

const { options } = ts.parseJsonConfigFileContent(JSON.parse(textOf("tsconfig.json")), ts.sys, ROOT);

function programOf(sources: Map<string, string>) {
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  host.directoryExists = undefined;
  host.fileExists = (name) => sources.has(name) || fileExists(name);
  host.readFile = (name) => sources.get(name) ?? readFile(name);
  return ts.createProgram([...sources.keys()], options, host);
}

test("every TypeScript block compiles under strict", () => {
  const blocks = PAGES.flatMap((page) =>
    blocksOf(page).flatMap(({ language, name, code }, index) =>
      language === "ts" ? [[join(ROOT, `${page}.blocks`, name || `${index}.ts`), code] as const] : [],
    ),
  );
  const problems = ts.getPreEmitDiagnostics(programOf(new Map(blocks)));
  expect(
    problems.map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`),
  ).toEqual([]);
  expect(blocks.length).toBeGreaterThan(15);
});

const transpiled = (code: string) =>
  ts.transpileModule(code, { compilerOptions: { target: options.target, module: ts.ModuleKind.CommonJS } }).outputText;

function requireFromBlock(name: string) {
  if (!name.startsWith("./")) return jest.requireActual(name);
  const exports = {};
  runInThisContext(`(require, exports) => { ${transpiled(readFileSync(at(`${name}.ts`), "utf8"))} }`)(
    requireFromBlock,
    exports,
  );
  return exports;
}

/** Runs a block, checks its comments, and returns what it printed. */
async function run(code: string): Promise<string> {
  const printed: string[] = [];
  const checked = code
    .replace(
      /^(\s*)(.*;) +\/\/ (\w*Error): (.*)$/gm,
      (_, indent, statement, name, message) =>
        `${indent}throws(() => { ${statement} }, ${JSON.stringify([name, message])});`,
    )
    .replace(
      /^(\s*console\.log\(.*\);) +\/\/ (.*)$/gm,
      (_, statement, text) => `${statement} prints(${JSON.stringify(text)});`,
    );
  const scope = {
    exports: {},
    require: requireFromBlock,
    console: { log: (...values: unknown[]) => printed.push(format(...values)) },
    process: { argv: ["node", "main"] },
    throws: (action: () => void, [name, message]: string[]) =>
      expect(action).toThrow(expect.objectContaining({ name, message })),
    prints: (text: string) => expect(printed.at(-1)).toBe(text),
  };
  await runInThisContext(`async (${Object.keys(scope).join()}) => { ${transpiled(checked)} }`)(...Object.values(scope));
  return printed.join("\n");
}

/** The width of a table's column depends on the length of the folder's name. */
const squeezed = (text: string) => text.trimEnd().replace(/(?<=[^\s|]) {2,}/g, "  ");

test.each(PAGES)("the blocks of %s do what they say", async (page) => {
  const { scripts } = JSON.parse(textOf("package.json"));
  const blocks = blocksOf(page);
  expect(blocks.length * 2).toBe(textOf(page).split("```").length - 1);
  process.chdir(at());
  try {
    let output: string | undefined;
    for (const { language, name, code } of blocks) {
      if (name) file(name, code);
      else if (language === "ts" || language === "js") output = await run(code);
      else if (language === "text") expect(squeezed(output!.replaceAll(at(), "/project"))).toBe(squeezed(code));
      else if (language === "sh")
        for (const [, script] of code.matchAll(/npm (?:run |(?=start|test))([\w:]+)/g))
          expect(scripts).toHaveProperty([script!]);
      else expect([page, language]).toEqual(["docs/porting.md", "python"]);
    }
  } finally {
    process.chdir(ROOT);
  }
});

test("every link between pages leads to a file and a heading", () => {
  for (const page of PAGES) {
    for (const [, target, anchor] of textOf(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
      const path = target ? join(dirname(page), target) : page;
      expect([page, path, existsSync(join(ROOT, path))]).toEqual([page, path, true]);
      const headings = anchor ? textOf(path).match(/^#+ .*/gm)! : [];
      const anchors = headings.map((heading) =>
        heading
          .toLowerCase()
          .replace(/^#+ |[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
      if (anchor) expect(anchors).toContain(anchor);
    }
  }
});

test("every export is in the reference and has a TSDoc sentence", () => {
  const entries = ["lib/index.ts", "lib/config/index.ts"].map((entry) => join(ROOT, entry));
  const program = ts.createProgram(entries, options);
  const checker = program.getTypeChecker();
  const exported = entries.flatMap((entry) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!),
  );
  const reference = textOf("docs/api.md") + textOf("docs/descriptors.md");
  expect(exported.map(({ name }) => name).filter((name) => !new RegExp(`\`@?${name}\\b`).test(reference))).toEqual([]);
  expect(
    exported
      .filter((each) => checker.getAliasedSymbol(each).getDocumentationComment(checker).length === 0)
      .map(({ name }) => name),
  ).toEqual([]);
  expect(exported.length).toBeGreaterThan(80);
});

test("the README's class passes the recommended rules of typescript-eslint as it stands", () => {
  const config = `import tseslint from ${JSON.stringify(pathToFileURL(require.resolve("typescript-eslint")))};
    export default tseslint.configs.recommended;`;
  file("eslint.config.mjs", config);
  const lint = (code: string) =>
    spawnSync(process.execPath, [join(ROOT, "node_modules/eslint/bin/eslint.js"), file("job.ts", code)], { cwd: at() })
      .status;
  const { code } = blocksOf("README.md")[0]!;
  expect([lint(code), lint(`${code}\ninterface Job extends Object {}`)]).toEqual([0, 1]);
});

test("the error that the docs quote for an old compile target is the real one", () => {
  const source =
    'import { Str, Validated } from "validated-descriptors"; class User extends Validated { static name = Str(); }';
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { target: ts.ScriptTarget.ES2020, module: ts.ModuleKind.CommonJS },
  });
  const quoted = "Cannot assign to read only property 'name' of function";
  expect(() => runInThisContext(`(require, exports) => { ${outputText} }`)(jest.requireActual, {})).toThrow(quoted);
  expect(textOf("docs/troubleshooting.md")).toContain(quoted);
});
