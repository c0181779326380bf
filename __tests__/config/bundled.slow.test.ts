// The built loader inside other people's tools: three bundlers, and Jest's jsdom environment.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { ROOT } from "../support";

const folder = realpathSync(mkdtempSync(join(tmpdir(), "validated-")));
/** Only the project has a node_modules. The bundles run in the other folder. */
const [project, elsewhere] = [join(folder, "project"), join(folder, "elsewhere")];

const FILES = {
  "a.yaml": "one: 1",
  "a.json": '{ "two": 2, /* comment */ }',
  "a.toml": "three = 3\nwhen = 2024-01-05T09:30:00Z",
  "a.ini": Buffer.from("\uFEFFfour = 4", "utf16le"),
  ".env": "FIVE=5\nTOKEN=tulip\nURL=db://${TOKEN}",
};

const PROGRAM = `
  class App extends v.Validated {
    static one = v.Int();
    static two = v.Int();
    static three = v.Int();
    static four = v.Int();
    static five = v.Int();
    static when = v.DateTime();
    static token = v.Str().secret();
    static url = v.Str();
  }
  const app = config.load(App, { files: ${JSON.stringify(Object.keys(FILES))} });
  config.watch(config.reload(app))();
  const text = config.dump(app, "toml") + config.dump(app, "yaml").split("\\n")[0];`;

const EXPECTED = `one = 1
two = 2
three = 3
four = 4
five = 5
when = 2024-01-05T09:30:00.000Z
# A secret, which is left out.
# token =
# A secret, which is left out.
# url =
one: 1`;

const IMPORTS = 'import * as v from "validated-descriptors"; import * as config from "validated-descriptors/config";';
const REQUIRES = 'const v = require("validated-descriptors"), config = require("validated-descriptors/config");';

/** Runs a script that can import this repository's tools. */
const runTool = (script: string) =>
  execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT, stdio: "pipe" });

beforeAll(() => {
  const installed = join(project, "node_modules/validated-descriptors");
  for (const each of [installed, elsewhere]) mkdirSync(each, { recursive: true });
  runTool(`
    import { rollup } from "rollup";
    import { entriesIn } from "${pathToFileURL(join(ROOT, "rollup.config.mjs")).href}";
    for (const entry of entriesIn(${JSON.stringify(join(installed, "dist"))})) {
      const build = await rollup(entry);
      for (const output of entry.output) await build.write(output);
      await build.close();
    }`);
  cpSync(join(ROOT, "package.json"), join(installed, "package.json"));
  for (const name of Object.keys(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).dependencies)) {
    cpSync(realpathSync(join(ROOT, "node_modules", name)), join(project, "node_modules", name), { recursive: true });
  }
  for (const [name, content] of Object.entries(FILES)) writeFileSync(join(elsewhere, name), content);
  writeFileSync(join(project, "main.mjs"), `${IMPORTS}${PROGRAM} console.log(text);`);
  writeFileSync(join(project, "main.cjs"), `${REQUIRES}${PROGRAM} console.log(text);`);
}, 600_000);

afterAll(() => rmSync(folder, { recursive: true, force: true }));

const BUNDLERS: Record<string, (input: string, output: string, format: "cjs" | "esm") => unknown> = {
  esbuild: (input, outfile, format) =>
    buildSync({ entryPoints: [input], outfile, format, bundle: true, platform: "node" }),
  rollup: (input, file, format) =>
    runTool(`
      import { rollup } from "rollup";
      import commonjs from "@rollup/plugin-commonjs";
      import { nodeResolve } from "@rollup/plugin-node-resolve";
      const plugins = [nodeResolve({ exportConditions: ["node"] }), commonjs()];
      const build = await rollup({ input: ${JSON.stringify(input)}, plugins });
      await build.write(${JSON.stringify({ file, format })});`),
  webpack: (entry, file, format) => {
    const module = format === "esm";
    const output = { path: elsewhere, filename: file.slice(elsewhere.length + 1), module };
    // Minifying is slow, and once shows that it does no harm.
    const optimization = { minimize: module };
    const options = {
      entry,
      output,
      optimization,
      target: "node20",
      mode: "production",
      experiments: { outputModule: module },
    };
    runTool(`
      import webpack from "webpack";
      webpack(${JSON.stringify(options)}, (error, stats) => {
        if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString());
      });`);
  },
};

describe.each(Object.keys(BUNDLERS))("bundled by %s, the loader runs without node_modules", (bundler) => {
  test.each([
    ["mjs", "cjs"],
    ["mjs", "esm"],
    ["cjs", "cjs"],
  ] as const)("from .%s as %s", (extension, format) => {
    const bundle = join(elsewhere, `${bundler}-${extension}.${format === "esm" ? "mjs" : "cjs"}`);
    BUNDLERS[bundler]!(join(project, `main.${extension}`), bundle, format);
    const { stdout, stderr } = spawnSync(process.execPath, [bundle], { cwd: elsewhere, encoding: "utf8" });
    expect([stdout, stderr]).toEqual([`${EXPECTED}\n`, ""]);
  });
});

test("the loader works in Jest's jsdom environment", () => {
  const body = `expect(typeof document).toBe("object"); ${PROGRAM} expect(text).toBe(${JSON.stringify(EXPECTED)});`;
  writeFileSync(join(project, "load.test.js"), `${REQUIRES} test("loads", () => { ${body} });`);
  const settings = { rootDir: project, testEnvironment: require.resolve("jest-environment-jsdom"), transform: {} };
  const jest = [join(ROOT, "node_modules/jest/bin/jest.js"), "--config", JSON.stringify(settings)];
  const { status, stderr } = spawnSync(process.execPath, jest, { cwd: elsewhere, encoding: "utf8" });
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining("1 passed") });
});
