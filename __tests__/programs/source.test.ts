// Rules about lib/ itself.
import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { ROOT } from "../support";

const textOf = (name: string) => readFileSync(join(ROOT, name), "utf8");
const { fileNames } = ts.parseJsonConfigFileContent(JSON.parse(textOf("tsconfig.json")), ts.sys, ROOT);
const nameOf = (file: string) => relative(ROOT, file).replaceAll("\\", "/");

const IMPORTS = new Map(
  fileNames.map((file) => [
    nameOf(file),
    ts
      .preProcessFile(readFileSync(file, "utf8"))
      .importedFiles.flatMap(({ fileName }) =>
        fileName.startsWith(".") ? nameOf(`${join(dirname(file), fileName)}.ts`) : [],
      ),
  ]),
);

/** The folders of lib/ that others may not reach into from below, lowest first. */
const LAYERS = [
  /^lib\/core\/[^/]+$/,
  ...["check", "instance", "codegen", "class", "descriptor"].map((name) => new RegExp(`^lib/core/${name}/`)),
  /^lib\/tree\//,
  /^lib\/(?:descriptors|operations|decorators)\//,
  /^lib\/reading\//,
  /^lib\/(?:editing|interop|index)/,
  /^lib\/config\//,
  /^lib\/port\//,
];

test("imports point toward core, and inside it toward its plainest files", () => {
  const layer = (name: string) => LAYERS.findIndex((pattern) => pattern.test(name));
  const upward = [...IMPORTS].flatMap(([from, all]) =>
    all.filter((to) => layer(to) > layer(from)).map((to) => [from, to]),
  );
  expect([upward, [...IMPORTS.keys()].filter((name) => layer(name) < 0), IMPORTS.size > 100]).toEqual([[], [], true]);
});

test("no name of the core means anything else in the library, and no name is exported twice", () => {
  const declared = fileNames
    .filter((file) => !nameOf(file).startsWith("lib/port/"))
    .flatMap((file) =>
      ts
        .createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest)
        .statements.flatMap((statement: any) => {
          const names = (statement.declarationList?.declarations ?? [statement]).flatMap(
            ({ name }) => name?.text ?? [],
          );
          const isExported = !!statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
          return names.map((name) => ({ name, file: nameOf(file), isExported }));
        }),
    );
  const clashes = declared.flatMap((one) =>
    declared
      .filter((other) => one.isExported && other.name === one.name && other.file !== one.file)
      .filter((other) => other.isExported || one.file.startsWith("lib/core/"))
      .map((other) => `${one.name}: ${one.file}, ${other.file}`),
  );
  expect([clashes, declared.length > 500]).toEqual([[], true]);
});

test("imports form no cycle", () => {
  const left = new Map(IMPORTS);
  for (let before = Infinity; left.size < before;) {
    before = left.size;
    for (const [name, all] of left) if (!all.some((each) => left.has(each))) left.delete(name);
  }
  expect([...left.keys()]).toEqual([]);
});
