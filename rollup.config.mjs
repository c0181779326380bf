import { readFileSync, rmSync } from "node:fs";
import typescript from "@rollup/plugin-typescript";
import { buildSync } from "esbuild";
import { dts } from "rollup-plugin-dts";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const input = { index: "lib/index.ts", config: "lib/config/index.ts" };
const external = [/^node:/, ...Object.keys(dependencies)];

const CORE_TYPES = /\/core\/(?:types|errors|check\/parse-options)$/;

const output = (format, extension) => ({
  dir: "dist",
  format,
  entryFileNames: `[name].${extension}`,
  generatedCode: "es2015",
});

/** What the command bundles, so that users of the library install nothing for it. */
const BUNDLED = ["py-ast", "prettier"];

const bundle = {
  name: "bundle",
  // The library's entries have checked the types of all of lib/, so esbuild will do, and is far quicker.
  load: (file) =>
    buildSync({
      entryPoints: [file],
      bundle: true,
      write: false,
      format: "cjs",
      platform: "node",
      target: "node20",
      external: Object.keys(dependencies),
      minifyWhitespace: true,
      lineLimit: 200,
    }).outputFiles[0].text,
  banner() {
    const licences = BUNDLED.map((name) => `${name}:\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);
    return `#!/usr/bin/env node\n/*! This file includes other packages. See also port.NOTICES.md.\n\n${licences.join("\n")}*/`;
  },
  generateBundle() {
    const source = readFileSync("node_modules/prettier/THIRD-PARTY-NOTICES.md");
    this.emitFile({ type: "asset", fileName: "port.NOTICES.md", source });
  },
};

rmSync("dist", { recursive: true, force: true });

export default [
  // Each entry is one file, which Node imports faster than two. Their copies of the core recognise each other.
  ...Object.entries(input).map(([name, file]) => ({
    input: { [name]: file },
    external,
    output: [output("es", "mjs"), output("cjs", "cjs")],
    plugins: [typescript({ module: "esnext", moduleResolution: "bundler", outDir: "dist", noEmitOnError: true })],
  })),
  // The loader's declarations take the core's types from the main entry's, where a user's declarations can name them.
  ...Object.entries(input).map(([name, file]) => ({
    input: { [name]: file },
    external: name === "index" ? external : [...external, CORE_TYPES],
    output: ["m", "c"].map((kind) => ({ ...output("es", `d.${kind}ts`), paths: () => `./index.${kind}js` })),
    plugins: [dts()],
  })),
  {
    input: { port: "lib/port/main.ts" },
    treeshake: false,
    output: output("cjs", "cjs"),
    plugins: [bundle],
  },
];
