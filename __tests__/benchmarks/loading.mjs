// Loading configuration, and importing the package.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import convict from "convict";
import { parse as parseYaml } from "yaml";
import { load } from "../../dist/config.mjs";
import { Int, toObject, Validated } from "../../dist/index.mjs";
import { compare, median, print } from "./harness.mjs";

const lines = (keys, line) => keys.map(line).join("\n");
const WRITERS = {
  yaml: (keys) => lines(keys, (key, n) => `${key}: ${n}`),
  json: (keys) => JSON.stringify(Object.fromEntries(keys.map((key, n) => [key, n])), null, 2),
  toml: (keys) => lines(keys, (key, n) => `${key} = ${n}`),
  ini: (keys) => lines(keys, (key, n) => `${key} = ${n}`),
  env: (keys) => lines(keys, (key, n) => `${key.toUpperCase()}=${n}`),
};

convict.addParser({ extension: "yaml", parse: parseYaml });

/** Both libraries' way to load a file of `count` integers. */
function loaders(folder, format, count) {
  const keys = Array.from({ length: count }, (_, n) => `key_${n}`);
  const inputs = [join(folder, `${count}.${format}`)];
  writeFileSync(inputs[0], WRITERS[format](keys));
  const X = Object.assign(class extends Validated {}, Object.fromEntries(keys.map((key) => [key, Int()])));
  const schema = Object.fromEntries(keys.map((key) => [key, { format: "int", default: null }]));
  const withConvict = (file) => convict(schema).loadFile(file).validate({ allowed: "strict" }).getProperties();
  if (count < 100) assert.deepEqual(toObject(load(X, { files: inputs })), withConvict(inputs[0]));
  return {
    ours: { expression: "load(X, { files: [x] })", scope: { load, X }, inputs },
    convict: { expression: "withConvict(x)", scope: { withConvict }, inputs },
  };
}

export async function loading() {
  const folder = mkdtempSync(join(tmpdir(), "bench-"));
  try {
    for (const format of ["yaml", "json"])
      print(`load: 30 keys of ${format}`, await compare(loaders(folder, format, 30)));
    for (const format of Object.keys(WRITERS)) {
      const sizes = {
        "1,000 keys": loaders(folder, format, 1000).ours,
        "10,000 keys": loaders(folder, format, 10_000).ours,
      };
      print(`load: growth of ${format}`, await compare(sizes));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function importing() {
  const names = {
    ours: new URL("../../dist/index.mjs", import.meta.url).href,
    valibot: "valibot",
    zod: "zod",
    arktype: "arktype",
  };
  const times = Object.fromEntries(Object.keys(names).map((name) => [name, []]));
  for (let round = 0; round < 31; round++) {
    for (const [name, specifier] of Object.entries(names)) {
      // A file's URL is resolved first, so that finding the package is timed for nobody.
      const url = JSON.stringify(import.meta.resolve(specifier));
      const script = `const start = performance.now(); await import(${url}); console.log(performance.now() - start)`;
      times[name].push(
        1e6 * execFileSync(process.execPath, ["--input-type=module", "--eval", script], { encoding: "utf8" }),
      );
    }
  }
  print(
    "import, in a new process",
    Object.fromEntries(Object.entries(times).map(([name, each]) => [name, median(each)])),
  );
}
