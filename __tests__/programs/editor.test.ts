// What an editor shows of a field, asked of the TypeScript language service.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../support";

const FILE = join(ROOT, "edited.ts");
const SOURCE = `
  import { fields, Int, Validated, withFields, type Fields } from "validated-descriptors";
  class Typed extends Validated<typeof Typed> {
    /** The text of typed. */
    static typed = Int().default(4);
    /** The text of fixed. */
    static fixed = Int().optional().readonly();
  }
  class Merged extends Validated {
    /** The text of merged. */
    static merged = Int();
  }
  interface Merged extends Fields<typeof Merged> {}
  class Built extends withFields(Typed, {
    /** The text of built. */
    built: Int(),
  }) {}
  class Audit extends Validated<typeof Audit> {
    /** The text of shared. */
    static shared = Int();
  }
  class Sharing extends withFields(Typed, { ...fields(Audit) }) {}
  [new Sharing().shared, new Typed().typed, new Typed().fixed, new Merged().merged, new Built().built];`;

const { options } = ts.parseJsonConfigFileContent(
  JSON.parse(readFileSync(join(ROOT, "tsconfig.json"), "utf8")),
  ts.sys,
  ROOT,
);
const readFile = (name: string) => (name === FILE ? SOURCE : ts.sys.readFile(name));
const service = ts.createLanguageService({
  ...ts.sys,
  readFile,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => options,
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [FILE],
  getScriptVersion: () => "1",
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(readFile(name) ?? ""),
});

test.each(["typed", "fixed", "merged", "built", "shared"])(
  "%s shows its TSDoc, leads to its declaration and is renamed with it",
  (name) => {
    const [declared, used] = [SOURCE.search(new RegExp(`${name}( =|:)`)), SOURCE.lastIndexOf(name)];
    const starts = (spans?: readonly ts.DocumentSpan[]) =>
      spans?.map(({ textSpan }) => textSpan.start).sort((a, b) => a - b);
    expect(ts.displayPartsToString(service.getQuickInfoAtPosition(FILE, used)?.documentation)).toBe(
      `The text of ${name}.`,
    );
    expect(starts(service.getDefinitionAtPosition(FILE, used))).toEqual([declared]);
    expect(starts(service.findRenameLocations(FILE, used, false, false, {}))).toEqual([declared, used]);
  },
);
