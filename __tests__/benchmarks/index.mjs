// npm run bench [-- group… --no-compile]
import { cpus } from "node:os";
import { configure } from "../../dist/index.mjs";
import { editing } from "./editing.mjs";
import { hydra } from "./hydra.mjs";
import { importing, loading } from "./loading.mjs";
import { memory } from "./memory.mjs";
import { build, check, checkAgreement, refuse } from "./objects.mjs";
import { warm } from "./warm.mjs";
import { rules, trees, write } from "./writes.mjs";

const GROUPS = {
  write,
  rules,
  trees,
  edit: editing,
  build,
  check,
  refuse,
  memory,
  load: loading,
  hydra,
  import: importing,
};

const compile = !process.argv.includes("--no-compile");
const asked = process.argv.slice(2).filter((argument) => argument !== "--no-compile");
if (asked.some((name) => !Object.hasOwn(GROUPS, name))) {
  console.error(`Name any of ${Object.keys(GROUPS).join(", ")}; add --no-compile to turn code generation off.`);
  process.exit(2);
}

configure({ compile });
console.log(
  `Node ${process.versions.node}, ${cpus().length} x ${cpus()[0].model}, code generation ${compile ? "on" : "off"}`,
);
warm();
checkAgreement();
for (const name of asked.length > 0 ? asked : Object.keys(GROUPS)) await GROUPS[name]();
