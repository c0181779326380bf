import { readFileSync, rmSync } from "node:fs";
import typescript from "@rollup/plugin-typescript";
import { dts } from "rollup-plugin-dts";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const input = { index: "lib/index.ts", config: "lib/config/index.ts" };
const external = [/^node:/, ...Object.keys(dependencies)];

/** What both entries use goes into one more file, so that a program that loads both has one copy of it. */
const output = (format, extension) => ({
  dir: "dist",
  format,
  entryFileNames: `[name].${extension}`,
  chunkFileNames: `core.${extension}`,
  minifyInternalExports: false,
  generatedCode: "es2015",
});

rmSync("dist", { recursive: true, force: true });

export default [
  {
    input,
    external,
    output: [output("es", "mjs"), output("cjs", "cjs")],
    plugins: [typescript({ module: "esnext", moduleResolution: "bundler", outDir: "dist", noEmitOnError: true })],
  },
  { input, external, output: [output("es", "d.mts"), output("es", "d.cts")], plugins: [dts()] },
];
