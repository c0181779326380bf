import { readFileSync, rmSync } from "node:fs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import typescript from "@rollup/plugin-typescript";
import { buildSync } from "esbuild";
import { dts } from "rollup-plugin-dts";

const input = { index: "lib/index.ts", config: "lib/config/index.ts" };
const DEPENDENCIES = ["smol-toml"];
const external = [/^node:/, ...DEPENDENCIES];

const CORE_TYPES = /\/core\/(?:types|errors|check\/parse-options)$/;

const output = (format, extension, dir = "dist") => ({
  dir,
  format,
  entryFileNames: `[name].${extension}`,
  generatedCode: "es2015",
});

/**
 * The parsers that the loader includes, with their licence files. As dependencies they would break a user's bundle:
 * Node is given builds of them that call `require` at run time, and Jest's jsdom one that it cannot read.
 */
const PARSERS = { yaml: "LICENSE", "jsonc-parser": "LICENSE.md" };

/** What the command includes, so that users of the library install nothing for it. */
const IN_COMMAND = { ...PARSERS, "py-ast": "LICENSE", prettier: "LICENSE" };

const licencesOf = (packages) =>
  Object.entries(packages)
    .map(([name, file]) => `${name}:\n\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}`)
    .join("\n");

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
      mainFields: ["module", "main"],
      external: DEPENDENCIES,
      minifyWhitespace: true,
      lineLimit: 200,
    }).outputFiles[0].text,
  banner: () =>
    `#!/usr/bin/env node\n/*! This file includes other packages. See also port.NOTICES.md.\n\n${licencesOf(IN_COMMAND)}*/`,
  generateBundle() {
    const source = readFileSync("node_modules/prettier/THIRD-PARTY-NOTICES.md");
    this.emitFile({ type: "asset", fileName: "port.NOTICES.md", source });
  },
};

/** Each entry is one file, which Node imports faster than two. Their copies of the core recognise each other. */
export const entriesIn = (dir) =>
  Object.entries(input).map(([name, file]) => ({
    input: { [name]: file },
    external,
    output: [output("es", "mjs", dir), output("cjs", "cjs", dir)].map((each) => ({
      ...each,
      banner: name === "config" ? `/*! This file includes other packages.\n\n${licencesOf(PARSERS)}*/` : "",
    })),
    // yaml's modules import each other in a cycle, and jsonc-parser's are written for a global `this`.
    onwarn(warning, warn) {
      if (!(warning.ids ?? [warning.id]).every((id) => id?.includes("node_modules"))) warn(warning);
    },
    plugins: [
      nodeResolve(),
      typescript({ module: "esnext", moduleResolution: "bundler", outDir: dir, noEmitOnError: true }),
    ],
  }));

const BUILDS = [
  ...entriesIn("dist"),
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

export default () => {
  rmSync("dist", { recursive: true, force: true });
  return BUILDS;
};
