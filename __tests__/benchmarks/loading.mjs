// Loading configuration, and importing the package.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import convict from "convict";
import { parse as parseYaml } from "yaml";
import { load, reload } from "../../dist/config.mjs";
import { decode, Dict, Int, List, Nested, Str, toObject, Validated, withFields } from "../../dist/index.mjs";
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

/** Decodes a list of `count` dotted keys, each `depth` levels into two classes that hold each other. */
function dottedKeysDecoder(count, depth) {
  const either = () =>
    Nested(() => A)
      .or(Nested(() => B))
      .optional();
  const A = withFields({ k: either(), z: Int().optional(), a: Int() });
  const B = withFields({ k: either(), z: Int().optional() });
  const X = withFields({ rows: List(Nested(B)) });
  const keys = Array.from({ length: count }, (_, n) => `rows.${n}.${"k.".repeat(depth)}z`);
  return {
    expression: "decode(X, x)",
    scope: { decode, X },
    inputs: [new globalThis.URLSearchParams(keys.map((key) => [key, "1"]))],
  };
}

/** Reloads a list of `count` items, from a file that has changed in every one of them. */
function listReloader(folder, count) {
  const path = join(folder, `rows-${count}.json`);
  const rowsFrom = (first) => Array.from({ length: count }, (_, n) => ({ n: first + n, label: `row ${first + n}` }));
  const texts = [count, 0].map((first) => JSON.stringify({ rows: rowsFrom(first) }));
  writeFileSync(path, texts[1]);
  const config = load(withFields({ rows: List(Nested(withFields({ n: Int(), label: Str() }))) }), { files: [path] });
  const change = (text) => {
    writeFileSync(path, text);
    reload(config);
  };
  change(texts[0]);
  assert.equal(config.rows[0].n, count);
  return { expression: "change(x)", scope: { change }, inputs: texts.toReversed() };
}

/** A file whose key `all` has `count` integers, each under a key of its own. */
function dictFile(folder, format, count) {
  const keys = Array.from({ length: count }, (_, n) => `k${n}`);
  const path = join(folder, `large.${format}`);
  const flat = WRITERS[format](format === "env" ? keys.map((key) => `all__${key}`) : keys);
  const nested = { yaml: `all:\n${flat.replace(/^/gm, " ")}`, json: `{"all":${flat.replaceAll(" ", "")}}`, env: flat };
  writeFileSync(path, nested[format] ?? `[all]\n${flat}`);
  return path;
}

/** A JSON file whose key `all` has a list of `count` integers. */
function listFile(folder, count) {
  const path = join(folder, "list.json");
  writeFileSync(path, JSON.stringify({ all: Array.from({ length: count }, (_, n) => n) }));
  return path;
}

/** What becomes of a file for a `Dict` or a `List` in a process whose heap is 512 MB, with its time and peak size. */
function inSmallHeap(path, container) {
  const entry = (name) => JSON.stringify(new URL(`../../dist/${name}.mjs`, import.meta.url).href);
  const script = `
    import { ${container}, Int, withFields } from ${entry("index")};
    import { load } from ${entry("config")};
    let outcome = "loads";
    try {
      load(withFields({ all: ${container}(Int()) }), { files: [${JSON.stringify(path)}] });
    } catch (error) {
      outcome = error.issues[0].code;
    }
    const { maxRSS, userCPUTime } = process.resourceUsage();
    console.log(outcome.padEnd(6), Math.round(maxRSS / 1024), "MB", (userCPUTime / 1e6).toFixed(1), "s");`;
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
    const keys = { "100 keys": dottedKeysDecoder(100, 9), "1,000 keys": dottedKeysDecoder(1000, 9) };
    print("decode: more dotted keys over recursive unions", await compare(keys));
    const depths = { "9 levels": dottedKeysDecoder(10, 9), "90 levels": dottedKeysDecoder(10, 90) };
    print("decode: longer dotted keys over recursive unions", await compare(depths));
    const lists = { "500 items": listReloader(folder, 500), "5,000 items": listReloader(folder, 5000) };
    print("reload: a list whose items have all changed", await compare(lists));
    console.log("\nload: in a heap of 512 MB, with the process's peak size and processor time");
    const row = (title, outcome) => console.log(`  ${title.padEnd(28)}${outcome}`);
    for (const format of Object.keys(WRITERS)) {
      for (const count of [100_000, 199_000, 450_000]) {
        row(`${format}, ${count.toLocaleString("en")} keys`, inSmallHeap(dictFile(folder, format, count), "Dict"));
      }
    }
    for (const count of [210_000, 399_000, 1_200_000]) {
      row(`json, ${count.toLocaleString("en")} items`, inSmallHeap(listFile(folder, count), "List"));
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
