// Runs the whole gallery, or the examples that the command line names.
import { createRequire } from "node:module";

const GALLERY: Record<string, string> = {
  batch: "a batch processor on real files, with ExistingPath and MadePath",
  types: "the built-in types",
  ranges: "comparisons and ranges",
  values: "lengths, patterns, predicates and conversions",
  composition: ".and() and .or()",
  "stock-item": "class decorators",
  custom: "a descriptor of one's own",
  order: "parsing, nesting and lists that stay valid",
  booking: "rules across fields, update, observe and freeze",
  budget: "a rule over a whole tree, batch and a deep observer",
  optimisers: "a tagged union, enums and quantities",
  secrets: "values that stay out of logs and errors",
  training: "configuration from YAML, variables and flags",
  experiment: "a parent file, references, and a flag that changes what depends on it",
  service: "configuration from .env, with a secret, reloaded while it runs",
  schemas: "JSON Schema and Standard Schema",
  porting: "a Python class, ported by the command",
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(GALLERY, name));
if (unknown !== undefined) {
  const list = Object.entries(GALLERY).map(([name, subject]) => `  ${name.padEnd(12)} ${subject}`);
  console.error(`There is no example called "${unknown}". Run "npm start" for all, or name one:\n${list.join("\n")}`);
  process.exit(2);
}

for (const name of asked.length > 0 ? asked : Object.keys(GALLERY)) {
  console.log(`\n== ${name}: ${GALLERY[name]} ==\n`);
  createRequire(__filename)(`./${name}`);
}
