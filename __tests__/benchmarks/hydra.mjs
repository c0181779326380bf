// Composing a Hydra tree.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compose, load } from "../../dist/config.mjs";
import { Dict, Validated } from "../../dist/index.mjs";
import { compare, print } from "./harness.mjs";

const OPTION = (group) => `_target_: package.${group}.Part
rate: 1e-3
sizes: [64, 128, 256]
enabled: true
seed: \${shared.seed}
path: \${shared.root}/${group}/\${.rate}
inner:
  depth: 4
  dropout: 0.1
`;

/** Writes a tree of which `count` files are read, and returns the options that compose it. */
export function writeTree(dir, count) {
  const groups = Array.from({ length: count - 1 }, (_, n) => `group_${n}`);
  for (const group of groups) {
    mkdirSync(join(dir, group), { recursive: true });
    for (const option of ["a", "b"]) writeFileSync(join(dir, group, `${option}.yaml`), OPTION(group));
  }
  const defaults = groups.map((group) => `  - ${group}: a\n`).join("");
  writeFileSync(join(dir, "config.yaml"), `defaults:\n${defaults}  - _self_\nshared:\n  seed: 1\n  root: runs\n`);
  return { hydra: { dir, name: "config" }, argv: ["group_0=b", "shared.seed=7", "+group_1.inner.width=8"] };
}

function contenders(folder, count) {
  const options = writeTree(join(folder, `${count}`), count);
  const data = compose(options);
  assert.deepEqual([data.group_1.seed, data.group_1.path], [7, "runs/group_1/0.001"]);
  const X = Object.assign(
    class extends Validated {},
    Object.fromEntries(Object.keys(data).map((key) => [key, Dict()])),
  );
  return {
    compose: { expression: "compose(x)", scope: { compose }, inputs: [options] },
    load: { expression: "load(X, x)", scope: { load, X }, inputs: [options] },
  };
}

export async function hydra() {
  const folder = mkdtempSync(join(tmpdir(), "bench-"));
  try {
    const [small, large] = [contenders(folder, 30), contenders(folder, 300)];
    for (const name of ["compose", "load"]) {
      print(`${name}: a Hydra tree`, await compare({ "30 files": small[name], "300 files": large[name] }));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
