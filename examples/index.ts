// Runs the whole gallery, or the examples that the command line names.
import { createRequire } from "node:module";

const GALLERY: Record<string, string> = {
  batch: "a batch processor on real files, with ExistingPath and MadePath",
  types: "the built-in types",
  ranges: "comparisons and ranges",
  values: "lengths, patterns, predicates and conversions",
  composition: ".and() and .or()",
  "stock-item": "class decorators",
  custom: "writing your own descriptor",
  order: "parsing, nesting and lists that stay valid",
  booking: "rules across fields, update, observe and freeze",
  budget: "a rule over a whole tree, batch and a deep observer",
  undo: "undo and redo, with snapshots and a store",
  optimisers: "a tagged union, enums and quantities",
  secrets: "values that stay out of logs and errors",
  training: "configuration from YAML, variables and flags",
  hydra: "a Hydra tree whose groups choose a model and an optimizer",
  experiment: "a parent file, references, and a flag that changes what depends on it",
  service: "configuration from .env, with a secret, reloaded while it runs",
  schemas: "JSON Schema and Standard Schema",
  "patch-route": "a PATCH route that changes all of what it is sent, or nothing",
  porting: "a Python class, ported by the command",
};

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !Object.hasOwn(GALLERY, name));
if (unknown !== undefined) {
  const list = Object.entries(GALLERY).map(([name, subject]) => `  ${name.padEnd(12)} ${subject}`);
  console.error(`There is no example called "${unknown}". Run "npm start" for all, or name one:\n${list.join("\n")}`);
  process.exit(2);
}

async function main(): Promise<void> {
  for (const name of chosen.length > 0 ? chosen : Object.keys(GALLERY)) {
    console.log(`\n== ${name}: ${GALLERY[name]} ==\n`);
    // An asynchronous example exports a promise, so that the next one does not print into its output.
    const { finished } = createRequire(__filename)(`./${name}`) as { finished?: Promise<void> };
    await finished;
  }
}

void main();
