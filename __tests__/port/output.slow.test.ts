// What holds for every module that the command writes.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import * as estree from "prettier/plugins/estree";
import * as typescript from "prettier/plugins/typescript";
import { format } from "prettier/standalone";
import ts from "typescript";
import { toJSONSchema } from "validated-descriptors";
import { port } from "../../lib/port/port";
import { ROOT, seeded, useFolder } from "../support";
import { CONFIG_FILES } from "./config-files";
import { blocksOf, moduleOfExpressions, ported, PYTHON } from "./support";

const { file } = useFolder();

/** A program that uses the modules, whose types must be the real ones. */
const USER = `
  import { create } from "validated-descriptors";
  import { load } from "validated-descriptors/config";
  import { Awkward } from "./awkward.py";
  import { Item } from "./checked.py";
  import { Derived } from "./data_classes.py";
  import { Colour, Frozen, Node, Values } from "./models.py";
  import { Settings, settingsOptions } from "./settings.py";
  import { BulkMail } from "./state.py";

  export const numbers: number[] = [
    load(Settings, settingsOptions).cache.size,
    new Derived({ width: 1 }).origin.x,
    new Awkward({ name: "a" }).length,
    new Item("a", "b").price,
    create(Node, {}).next!.owner!.nodes[0]!.weight,
  ];
  export const colour: Colour = new Values({ colour: Colour.RED, huge: 1n }).colour;
  new BulkMail({ batch: 1, project: "a" }).sender?.trim();
  // @ts-expect-error
  new BulkMail({ batch: "1" });
  // @ts-expect-error
  new Derived({ width: "1" });
  // @ts-expect-error
  new Frozen({}).host = "a";
  // @ts-expect-error
  new Values({}).missing.toFixed();`;

test("it compiles under strict, imports only what it uses, and is as Prettier would have it", async () => {
  const paths = [
    ...readdirSync(PYTHON).map((name) => join(PYTHON, name)),
    file("expressions.py", moduleOfExpressions()),
    ...Object.entries(CONFIG_FILES).map(([name, text]) => file(name, text)),
    ...blocksOf("docs/porting.md").flatMap(({ language, code }, index) =>
      language === "python" ? file(`${index}.py`, code) : [],
    ),
  ];
  const sources = new Map<string, string>();
  for (const path of paths) {
    const { code } = await port(path);
    expect(await format(code, { parser: "typescript", plugins: [typescript, estree], printWidth: 120 })).toBe(code);
    sources.set(join(ROOT, `${path.split(/[\\/]/).at(-1)}.ts`), code);
  }
  sources.set(join(ROOT, "user.ts"), USER);

  const config = JSON.parse(readFileSync(join(ROOT, "tsconfig.json"), "utf8"));
  const options = { ...ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options, noUnusedLocals: true };
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  host.readFile = (name) => sources.get(name) ?? readFile(name);
  host.fileExists = (name) => sources.has(name) || fileExists(name);
  const program = ts.createProgram([...sources.keys()], options, host);
  const problems = [...sources.keys()].flatMap((name) => {
    const source = program.getSourceFile(name);
    const found = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
    // The generated Python has variables that it never reads.
    const isMeant = ({ code }: ts.Diagnostic) => code === 6133 && name.endsWith("expressions.py.ts");
    return found
      .filter((each) => !isMeant(each))
      .map(({ messageText }) => `${name}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
  });
  expect([problems, sources.size > 20]).toEqual([[], true]);
});

test("any text stays that text, as a default and as a description, and does nothing as a comment", async () => {
  const pieces = ["*/", "/*", "`", "${", "}", '"', "'", "\\", "\n", "\r", "\0", "\u2028", "//", " ", "é", "😀", "$&"];
  const texts = fc
    .array(fc.constantFrom(...pieces, "x".repeat(60)), { maxLength: 12 })
    .map((all) => `a${all.join("")}z`);
  const inPython = (text: string) =>
    `"${Array.from(text, (each) => `\\U${each.codePointAt(0)!.toString(16).padStart(8, "0")}`).join("")}"`;
  const samples = fc.sample(texts, seeded(150));
  const classes = samples.map(
    (text, index) => `
class C${index}(BaseModel):
    ${inPython(text)}
    a: str = Field(${inPython(text)}, description=${inPython(text.replaceAll("\n", ""))})
    ${inPython(text)}`,
  );
  const { module, todos } = await ported(file("texts.py", classes.join("\n")));
  const found = samples.map((_, index) => (toJSONSchema(module[`C${index}`]) as any).properties.a);
  expect(todos).toEqual([]);
  expect(found).toEqual(
    samples.map((text) => ({ type: "string", default: text, description: text.replaceAll("\n", "") })),
  );
});
