import { readFileSync, rmSync } from "node:fs";
import typescript from "@rollup/plugin-typescript";
import { buildSync, transformSync } from "esbuild";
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

/**
 * Properties that only the library itself reads. A user's minifier must keep every property's name, so the build
 * shortens these. Both entries use one table, since they share objects. `npm run test:built` tests the result.
 * The first 48 get one letter, so those that a small bundle uses most come first.
 */
const INTERNAL = `classInfo descriptor fields collector slot initial parts rules storage objects guard instance trees
  mode run read limit trapsLeft known noun derived sample effects budget exceeded thrown reason statics scope siblings
  memos self recheck count late byName needsInstance asking dry check accessors emptyState install readQuickly
  fullSetter addFullSetter fractionCode recounts shown defaultConstructor inspected work adopt readsValues
  describeInside secretsOf isEqualCopy construction checkOthers checkRules observers copying effect converts volatile
  rulesFor secretRule sentence addFields validated holds tell claim frozen replay used undo connect finish duplicate
  members getter reads note before bounds ignoreUnknown computed`.split(/\s+/);

/** These stand on descriptors, which users subclass, so their short names must be none that a user would choose. */
const ON_DESCRIPTORS = { definition: "$e", modifiers: "$t", calls: "$n", serial: "$r" };

/** The variables of generated code. */
const GENERATED = "state value answer accepted context unknown before data constants State".split(" ");

const LETTERS = "etnrsoiaulfdpmhgybwjkxqzETNRSOIAULFDPMHGYBWJKXQZ";
const shortName = (index) => "_".repeat(index / LETTERS.length) + LETTERS[index % LETTERS.length];
const shortNames = (names) => Object.fromEntries(names.map((name, index) => [name, shortName(index)]));
const PROPERTIES = { ...shortNames(INTERNAL), ...ON_DESCRIPTORS };
// The first few properties are never variables of generated code, so the two can share letters.
const SHORT = { ...PROPERTIES, ...shortNames(GENERATED) };

/** Takes the white space and the long names out of the strings and templates that make generated code. */
function compactTemplates(code, tree) {
  const pieces = [];
  const isText = (node) =>
    node?.type === "TemplateElement" || (node?.type === "Literal" && typeof node.value === "string");
  JSON.stringify(tree, (key, node) => {
    if (key !== "source" && isText(node)) pieces.push(node);
    return node;
  });
  return pieces
    .sort((a, b) => b.start - a.start)
    .reduce((text, { start, end }) => {
      const compact = text
        .slice(start, end)
        .replace(/\s*([^\w\s$])\s*|\s+/g, (_, mark) => mark ?? " ")
        .replace(/\w+/g, (word) => (Object.hasOwn(SHORT, word) ? SHORT[word] : word));
      return text.slice(0, start) + compact + text.slice(end);
    }, code);
}

const shorten = {
  name: "shorten",
  transform(code, file) {
    const compact = /[\\/]codegen[\\/]/.test(file) ? compactTemplates(code, this.parse(code)) : code;
    const mangleProps = new RegExp(`^(?:${Object.keys(PROPERTIES).join("|")})$`);
    return transformSync(compact, { mangleProps, mangleCache: PROPERTIES }).code;
  },
};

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
    plugins: [
      typescript({ module: "esnext", moduleResolution: "bundler", outDir: "dist", noEmitOnError: true }),
      shorten,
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
  {
    input: { port: "lib/port/main.ts" },
    treeshake: false,
    output: output("cjs", "cjs"),
    plugins: [bundle],
  },
];
