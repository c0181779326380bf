// Rules about lib/ itself.
import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { ROOT } from "../support";

const textOf = (name: string) => readFileSync(join(ROOT, name), "utf8");
const { options, fileNames } = ts.parseJsonConfigFileContent(JSON.parse(textOf("tsconfig.json")), ts.sys, ROOT);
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

test("no name that the build shortens belongs to another library or to the public types", () => {
  const shortened = new Set(/const INTERNAL = `([^`]*)`/.exec(textOf("rollup.config.mjs"))![1]!.split(/\s+/));
  const program = ts.createProgram([join(ROOT, "lib/index.ts"), join(ROOT, "lib/config/index.ts")], options);
  const checker = program.getTypeChecker();
  const isOurs = (file: ts.SourceFile) => nameOf(file.fileName).startsWith("lib/");
  const found: string[] = [];

  function holderOf({ parent }: ts.Identifier): ts.Type | undefined {
    if (ts.isPropertyAccessExpression(parent)) return checker.getTypeAtLocation(parent.expression);
    if (ts.isBindingElement(parent)) return checker.getTypeAtLocation(parent.parent);
    return ts.isObjectLiteralExpression(parent.parent) ? checker.getContextualType(parent.parent) : undefined;
  }
  function visit(node: ts.Node): void {
    const property =
      ts.isIdentifier(node) && shortened.has(node.text) && holderOf(node)?.getNonNullableType().getProperty(node.text);
    if (property && property.declarations?.some((each) => !isOurs(each.getSourceFile()))) {
      found.push(`${nameOf(node.getSourceFile().fileName)}: ${property.name}`);
    }
    ts.forEachChild(node, visit);
  }
  program.getSourceFiles().filter(isOurs).forEach(visit);

  for (const entry of program.getRootFileNames()) {
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!)) {
      // Its keys exist in no object.
      if (exported.name === "Traits") continue;
      const properties = checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(exported)).getProperties();
      found.push(...properties.filter(({ name }) => shortened.has(name)).map(({ name }) => `${exported.name}.${name}`));
    }
  }
  expect([found, shortened.size > 50]).toEqual([[], true]);
});
