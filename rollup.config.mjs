import { readFileSync, rmSync } from "node:fs";
import typescript from "@rollup/plugin-typescript";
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

/** Node reads a file that is all ASCII faster, and a browser needs no charset for it. */
const ascii = {
  name: "ascii",
  renderChunk: (code) =>
    code.replace(/[\x80-\uffff]/g, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`),
};

rmSync("dist", { recursive: true, force: true });

export default [
  // Each entry is one file, which Node imports faster than two. Their copies of the core recognise each other.
  ...Object.entries(input).map(([name, file]) => ({
    input: { [name]: file },
    external,
    output: [output("es", "mjs"), output("cjs", "cjs")],
    plugins: [
      typescript({ module: "esnext", moduleResolution: "bundler", outDir: "dist", noEmitOnError: true }),
      ascii,
    ],
  })),
  // The loader's declarations take the core's types from the main entry's, where a user's declarations can name them.
  ...Object.entries(input).map(([name, file]) => ({
    input: { [name]: file },
    external: name === "index" ? external : [...external, CORE_TYPES],
    output: ["m", "c"].map((kind) => ({ ...output("es", `d.${kind}ts`), paths: () => `./index.${kind}js` })),
    plugins: [dts()],
  })),
];
