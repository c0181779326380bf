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

test("imports point toward core", () => {
  const layer = (name: string) =>
    ["core", "", "config", "port"].indexOf(/^lib\/(core|config|port)\/|/.exec(name)![1] ?? "");
  const outward = [...IMPORTS].flatMap(([from, all]) =>
    all.filter((to) => layer(to) > layer(from)).map((to) => [from, to]),
  );
  expect([outward, IMPORTS.size > 100]).toEqual([[], true]);
});

test("imports form no cycle", () => {
  const left = new Map(IMPORTS);
  for (let before = Infinity; left.size < before;) {
    before = left.size;
    for (const [name, all] of left) if (!all.some((each) => left.has(each))) left.delete(name);
  }
  expect([...left.keys()]).toEqual([]);
});
