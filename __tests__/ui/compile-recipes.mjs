// Prints the components of docs/ui.md as one CommonJS module, with their frameworks in it but not the library.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { compile } from "svelte/compiler";
import { compileScript, parse } from "vue/compiler-sfc";

const page = readFileSync(new URL("../../docs/ui.md", import.meta.url), "utf8");
const files = new Map(Array.from(page.matchAll(/^```\w+ (\S+)\n([^]*?)^```$/gm), ([, name, code]) => [name, code]));

function compiled(name) {
  const code = files.get(name);
  if (name.endsWith(".svelte")) {
    const { js, warnings } = compile(code, { filename: name });
    return { contents: js.code, errors: warnings.map(({ message }) => ({ text: message })) };
  }
  if (name.endsWith(".vue"))
    return { contents: compileScript(parse(code).descriptor, { id: name, inlineTemplate: true }).content };
  return { contents: code, loader: "tsx" };
}

const resolveDir = fileURLToPath(new URL(".", import.meta.url));
const recipes = {
  name: "recipes",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\.\/(order$|\w+Form\.)/ }, ({ path }) => ({
      path: path === "./order" ? "order.ts" : basename(path),
      namespace: "recipe",
    }));
    onLoad({ filter: /./, namespace: "recipe" }, ({ path }) => ({ ...compiled(path), resolveDir }));
  },
};

const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL("mount.mjs", import.meta.url))],
  bundle: true,
  format: "cjs",
  platform: "browser",
  target: "es2022",
  jsx: "automatic",
  conditions: ["development"],
  // Vue warns unless its bundler sets these.
  define: {
    __VUE_OPTIONS_API__: "false",
    __VUE_PROD_DEVTOOLS__: "false",
    __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: "false",
  },
  external: ["validated-descriptors"],
  plugins: [recipes],
  tsconfigRaw: {},
  write: false,
});
process.stdout.write(outputFiles[0].text);
