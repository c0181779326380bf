// The Python in the docs is ported, and has to behave like the TypeScript that follows it.
import { toJSONSchema, ValidationError } from "validated-descriptors";
import { load } from "validated-descriptors/config";
import { ROOT, useFolder } from "../support";
import { blocksOf, execute, ported } from "./support";

const { at, file } = useFolder();

const pairsOf = (page: string) =>
  blocksOf(page).flatMap(({ language, name, code }, index, blocks) => {
    const shown = blocks.slice(index).find((block) => block.language === "ts");
    return language === "python" ? [{ name, python: code, shown: shown!.code }] : [];
  });

const PAIRS = [...pairsOf("README.md"), ...pairsOf("docs/porting.md")];

test.each(PAIRS.filter(({ name }) => name))("the output that is shown for $name is the real one", async (pair) => {
  expect((await ported(file(pair.name!, pair.python))).code).toBe(pair.shown);
});

const VALUES = [-10, 0, 1, 4, 4.5, 10, 16, 17, 1000, 1001, "", "Ab", "TON2210", "xTON2210", null, true, ["a"], [1], {}];

/** What an instance makes of each value in each of its fields. */
function behaviourOf(instance: any): unknown[] {
  return Object.keys(instance).flatMap((name) =>
    VALUES.map((value) => {
      try {
        instance[name] = value;
        return [name, value, instance[name]];
      } catch (error) {
        // A pattern is shown as it was written.
        if (error instanceof ValidationError) return [name, value, error.issues.map(({ code }) => code)];
        throw error;
      }
    }),
  );
}

/** For each class that the docs show, the way to an instance of it. */
const INSTANCES: Record<string, (module: any) => object> = {
  Job: ({ Job }) => new Job(),
  StockItem: ({ StockItem }) => new StockItem("TON2210", 1),
  Db: ({ Db }) => new Db({ password: "tulip" }),
  Settings: ({ Settings, settings, settingsOptions }) => settings ?? load(Settings, { ...settingsOptions, env: {} }),
};

const WRITTEN_BY_HAND = PAIRS.filter(({ name }) => !name);

test("the three kinds of Python are there", () => expect(WRITTEN_BY_HAND.length).toBeGreaterThanOrEqual(3));

test.each(WRITTEN_BY_HAND)("Python block %# behaves like the TypeScript beside it", async ({ python, shown }) => {
  for (const { name, code } of blocksOf("docs/porting.md")) if (name) file(name, code);
  const names = Array.from(shown.matchAll(/^(?:class|const) (\w+)/gm), ([, name]) => name!);
  const { module, todos } = await ported(file("block.py", python));
  process.chdir(at());
  try {
    const declarations = shown.replace(/^.*\/\/ \w*Error: .*$/gm, "");
    const byHand = execute(`${declarations}\nexport { ${names.join()} };`, { console: { log: () => undefined } });
    const classes = names.filter((name) => /^[A-Z]/.test(name));
    expect([todos, Object.keys(module).filter((name) => /^[A-Z]/.test(name))]).toEqual([[], classes]);
    for (const name of classes) {
      const [ours, theirs] = [module, byHand].map((each) => INSTANCES[name]!(each));
      expect(JSON.stringify(ours)).toBe(JSON.stringify(theirs));
      expect(Object.keys(ours!)).not.toEqual([]);
      expect(behaviourOf(ours)).toEqual(behaviourOf(theirs));
      if (name !== "StockItem") expect(toJSONSchema(module[name])).toEqual(toJSONSchema(byHand[name]));
    }
  } finally {
    process.chdir(ROOT);
  }
});
