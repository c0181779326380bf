// Hydra's own answers, which record.py has written down.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Any, toObject, ValidationError } from "validated-descriptors";
import { compose, load } from "validated-descriptors/config";
import { classOf, type useFolder } from "../../support";

type Values = object | null;
type Tree = [files: Record<string, string>, runs: [argv: string[], resolved: Values, unresolved?: Values][]];

/** The trees of trees.yaml, and then the generated ones. */
export const trees = readFileSync(join(__dirname, "answers.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line): Tree => JSON.parse(line));

const NAMES: Record<string, string> = { Infinity: "<inf>", "-Infinity": "<-inf>", NaN: "<nan>" };

/** The result as JSON text, so that the order of its keys counts too. It is "null" for a refusal. */
function outcomeOf(action: () => unknown): string {
  try {
    return JSON.stringify(action(), (_, value) => (typeof value === "number" ? (NAMES[value] ?? value) : value));
  } catch (error) {
    if (error instanceof ValidationError) return "null";
    throw error;
  }
}

/** Checks that `compose` and `load` give Hydra's values for some trees, and refuse what it refuses. */
export function expectAnswers(some: Tree[], { at, file }: ReturnType<typeof useFolder>): void {
  expect(some.length).toBeGreaterThan(0);
  some.forEach(([files, runs], index) => {
    for (const [name, text] of Object.entries(files)) file(`${index}/${name}.yaml`, text);
    for (const [argv, resolved, unresolved = resolved] of runs) {
      const options = {
        hydra: { dir: at(`${index}`), name: "config" },
        argv,
        env: { SET: "12", OPTION: "b" },
        resolvers: { list: (...values: unknown[]) => values },
      };
      const check = (action: () => unknown, wanted: Values) =>
        expect([index, argv, outcomeOf(action)]).toEqual([index, argv, JSON.stringify(wanted)]);
      check(() => compose({ ...options, resolve: false }), unresolved);
      if (resolved !== unresolved) check(() => compose(options), resolved);
      if (!resolved) continue;
      const type = classOf(Object.fromEntries(Object.keys(resolved).map((key) => [key, Any()])));
      check(() => toObject(load(type, options)), resolved);
    }
  });
}
