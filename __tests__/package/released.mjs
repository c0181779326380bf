// The programs in released/ are copies from the releases, and are never edited: they must compile and run as they did.
// gallery.txt is what that release's gallery printed, and docs/ has the code blocks of its manual, page by page.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { run } from "./support.mjs";

/** What the programs import or are compiled with, besides the package. */
export const TOOLS = ["typescript", "@types/node", "zod", "hono", "@hono/standard-validator"];

const read = (...path) => readFileSync(join(...path), "utf8");

/** Hides the name of a temporary folder, and the width of a table's column, which depends on it. */
const comparable = (output, folder) =>
  output
    .replaceAll(folder, "/project")
    .replace(/(?<=[^\s|]) {2,}/g, "  ")
    .trimEnd();

const pagesIn = (folder) =>
  readdirSync(folder).map((page) => ({
    page,
    blocks: Array.from(read(folder, page).matchAll(/^```(\w*) ?(\S*)\n([^]*?)^```$/gm), ([, language, name, code]) => ({
      language,
      name,
      code,
    })),
  }));

function compile(cwd, pages) {
  for (const { page, blocks } of pages)
    for (const [index, { language, code }] of blocks.entries())
      if (language === "ts") writeFileSync(join(cwd, `${page}.${index}.ts`), code);
  const compilerOptions = {
    strict: true,
    noUncheckedIndexedAccess: true,
    target: "es2022",
    module: "node16",
    types: ["node"],
    outDir: "out",
    rootDir: ".",
  };
  writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  run(cwd, process.execPath, "node_modules/typescript/bin/tsc");
}

/** A block as a program that fails unless `statement; // SomeError: text` and `console.log(…); // text` are true. */
function checking(code) {
  const checked = code
    .replace(
      /^(\s*)(.*;) +\/\/ (\w*Error): (.*)$/gm,
      (_, indent, statement, name, message) =>
        `${indent}claims.throws(() => { ${statement} }, ${JSON.stringify({ name, message })});`,
    )
    .replace(
      /^(\s*)console\.log\((.*)\); +\/\/ (.*)$/gm,
      (_, indent, values, text) => `${indent}claims.equal(print(${values}), ${JSON.stringify(text)});`,
    );
  const prelude = `const claims = require("node:assert/strict");
    const print = (...values) => { const text = require("node:util").format(...values); console.log(text); return text; };`;
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS };
  return ts.transpileModule(`${prelude}\n${checked}`, { compilerOptions }).outputText;
}

/** A block with a name is a file for the page's later code, and a `text` block is the output of the code before it. */
function runPage(cwd, { page, blocks }) {
  const folder = join(realpathSync(cwd), "pages", page);
  mkdirSync(folder, { recursive: true });
  let output;
  for (const [index, { language, name, code }] of blocks.entries()) {
    if (name) writeFileSync(join(folder, name), code);
    else if (language === "text") assert.equal(comparable(output, folder), comparable(code, folder));
    else {
      writeFileSync(join(folder, `${index}.cjs`), checking(code));
      output = run(folder, process.execPath, `${index}.cjs`);
    }
  }
}

/** Each example prints what it did. Only the code that `port` writes may gain lines, as it learns to translate more. */
function checkGallery(output, recorded) {
  const examplesIn = (text) =>
    comparable(text, /\/\S*\/gallery-\w{6}/g)
      .split("\n== ")
      .map((example) => example.split("\n"));
  const [printed, expected] = [examplesIn(output), examplesIn(recorded)];
  assert.equal(printed.length, expected.length);
  for (const [index, lines] of expected.entries()) {
    const mayGain = lines[0].startsWith("porting:");
    assert.deepEqual(mayGain ? printed[index].filter((line) => lines.includes(line)) : printed[index], lines);
  }
}

/** For each release, a check that is given a project in which the package and the tools are installed. */
export const RELEASES = {
  "8b256bc"(cwd) {
    cpSync(new URL("released/8b256bc", import.meta.url), cwd, { recursive: true });
    compile(cwd, []);
    assert.equal(run(cwd, process.execPath, "out/consumer.js"), "a 1 2 1 true\n");
    // The wording of messages may change. What is accepted and refused may not.
    const verdicts = run(cwd, process.execPath, "out/gallery/index.js").match(/^(?:==|accepted|refused).*\n/gm);
    assert.equal(verdicts.join(""), read(cwd, "verdicts.txt"));
  },
  bfdb9d3(cwd) {
    cpSync(new URL("released/bfdb9d3", import.meta.url), cwd, { recursive: true });
    const pages = pagesIn(join(cwd, "docs"));
    assert.equal(pages.length, 13);
    compile(cwd, pages);
    checkGallery(run(cwd, process.execPath, "out/gallery/index.js"), read(cwd, "gallery.txt"));
    for (const page of pages) runPage(cwd, page);
  },
};
