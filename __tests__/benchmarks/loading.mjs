// Loading configuration, and importing the package.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import convict from "convict";
import { parse as parseYaml } from "yaml";
import { load } from "../../dist/config.mjs";
import { Dict, Int, Str, toObject, Validated } from "../../dist/index.mjs";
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

/** A load of `count` secrets, and of as many values that interpolation has made and that must be searched for them. */
function secretsLoader(folder, count) {
  const numbers = Array.from({ length: count }, (_, n) => n);
  const inputs = [join(folder, `secrets-${count}.ini`)];
  const secrets = lines(numbers, (n) => `key_${n} = token-${n}-end`);
  const urls = lines(numbers, (n) => `key_${n} = https://%(key_host)s/token-${n}`);
  writeFileSync(inputs[0], `[secrets]\n${secrets}\n[urls]\nkey_host = example.com\n${urls}`);
  const X = Object.assign(class extends Validated {}, { secrets: Dict(Str()).secret(), urls: Dict(Str()) });
  return { expression: "load(X, { files: [x] })", scope: { load, X }, inputs };
}

/** What becomes of a file of `count` integers in a process whose heap is 512 MB, and that process's peak size. */
function inSmallHeap(folder, format, count) {
  const keys = Array.from({ length: count }, (_, n) => `k${n}`);
  const path = join(folder, `large.${format}`);
  const flat = WRITERS[format](format === "env" ? keys.map((key) => `all__${key}`) : keys);
  const nested = { yaml: `all:\n${flat.replace(/^/gm, " ")}`, json: `{"all":${flat.replaceAll(" ", "")}}`, env: flat };
  writeFileSync(path, nested[format] ?? `[all]\n${flat}`);
  const entry = (name) => JSON.stringify(new URL(`../../dist/${name}.mjs`, import.meta.url).href);
  const script = `
    import { Dict, Int, withFields } from ${entry("index")};
    import { load } from ${entry("config")};
    let outcome = "loads";
    try {
      load(withFields({ all: Dict(Int()) }), { files: [${JSON.stringify(path)}] });
    } catch (error) {
      outcome = error.issues[0].code;
    }
    console.log(outcome.padEnd(6), Math.round(process.resourceUsage().maxRSS / 1024), "MB");`;
  const options = ["--max-old-space-size=512", "--input-type=module", "--eval", script];
  return execFileSync(process.execPath, options, { encoding: "utf8" }).trim();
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
    const secrets = { "2,000 of each": secretsLoader(folder, 2000), "20,000 of each": secretsLoader(folder, 20_000) };
    print("load: secrets and interpolated values", await compare(secrets));
    console.log("\nload: in a heap of 512 MB, with the process's peak size");
    for (const format of Object.keys(WRITERS)) {
      for (const count of [100_000, 199_000, 450_000]) {
        console.log(
          `  ${`${format}, ${count.toLocaleString("en")} keys`.padEnd(28)}${inSmallHeap(folder, format, count)}`,
        );
      }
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
