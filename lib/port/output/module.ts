// One module of the output: the names of its declarations, its imports and its layout.
import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import { format } from "prettier/standalone";
import { labelOf, quoted, REFERENCE, referencesIn, unmarked, variablesIn } from "./code";
import { Names } from "./names";
import { SECTIONS, type Output, type Printed } from "./output";

const LOADER_EXPORTS = new Set(["load", "LoadOptions"]);
const TYPE_EXPORTS = new Set(["Descriptor", "Input", "LoadOptions", "With"]);

/** Where a declaration of another module is imported from, and its name there. */
export type Origin = [specifier: string, name: string];

const NODE_MODULES = new Map(Object.entries({ homedir: "node:os", readlinkSync: "node:fs" }));

const libraryOrigin = (name: string): Origin => [
  NODE_MODULES.get(name) ?? `validated-descriptors${LOADER_EXPORTS.has(name) ? "/config" : ""}`,
  name,
];

/** Twice, since Prettier lays out a chain of calls by whether an object in it had been broken before. */
async function formatted(text: string): Promise<string> {
  const options = { parser: "babel-ts", plugins: [babel, estree], printWidth: 120 };
  return format(await format(text, options), options);
}

function importOf(from: string, entries: [exported: string, local: string][]): string {
  const isType = (name: string): boolean => !from.startsWith(".") && TYPE_EXPORTS.has(name);
  const onlyTypes = entries.every(([name]) => isType(name));
  const specifiers = entries
    .sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
    .map(
      ([name, local]) => `${isType(name) && !onlyTypes ? "type " : ""}${name}${local === name ? "" : ` as ${local}`}`,
    );
  return `import ${onlyTypes ? "type " : ""}{ ${specifiers.join(", ")} } from ${quoted(from)};\n`;
}

/** Names the declarations that share a file, and prints them. */
export class Module {
  readonly #names = new Names();
  /** What each reference is called here. */
  readonly #local = new Map<string, string>();
  /** For each reference, the variables around the places where it is used. */
  readonly #hidden = new Map<string, Set<string>>();

  constructor(
    readonly declarations: readonly Printed[],
    wishes: Output["wishes"],
  ) {
    for (const { text } of declarations) {
      const locals = variablesIn(text);
      for (const name of referencesIn(text)) {
        if (!this.#hidden.has(name)) this.#hidden.set(name, new Set());
        for (const local of locals) this.#hidden.get(name)!.add(local);
      }
    }
    // A class keeps its name even if that is `Email` or `Path`. Constants, helpers and imports give way.
    const rankOf = ({ isRequired, section }: Printed): number => (isRequired ? 0 : section === "helper" ? 2 : 1);
    for (const { name } of declarations.toSorted((a, b) => rankOf(a) - rankOf(b))) {
      if (name) this.#take(name, wishes.get(name) ?? [labelOf(name), `${labelOf(name)}_`]);
    }
  }

  #take(name: string, wanted: [string, ...string[]]): string {
    let local = this.#names.take(...wanted);
    while (this.#hidden.get(name)?.has(local)) local = this.#names.take(...wanted);
    this.#local.set(name, local);
    return local;
  }

  /** The name under which it exports a declaration of its own. */
  nameOf(name: string): string {
    return this.#local.get(name)!;
  }

  /** `originOf` knows the declarations of the other modules. Any other reference is to the library. */
  async print(originOf: (name: string) => Origin | undefined): Promise<string> {
    const imports = new Map<string, [string, string][]>();
    for (const name of this.#hidden.keys()) {
      if (this.#local.has(name)) continue;
      const [from, exported] = originOf(name) ?? libraryOrigin(labelOf(name));
      if (!imports.has(from)) imports.set(from, []);
      imports.get(from)!.push([exported, this.#take(name, [exported, `${exported}_`])]);
    }
    const orderOf = (from: string): string => (from.startsWith(".") ? `~${from}` : from);
    const sorted = [...imports].sort(([a], [b]) => (orderOf(a) < orderOf(b) ? -1 : 1));
    const [heading, ...others] = SECTIONS.map((section) =>
      this.declarations
        .flatMap((each) => (each.section === section ? each.text : []))
        .join(section === "constant" ? "\n" : "\n\n"),
    );
    const parts = [heading, sorted.map(([from, entries]) => importOf(from, entries)).join(""), ...others];
    const text = unmarked(parts.join("\n\n"));
    return formatted(text.replace(REFERENCE, (name) => this.#local.get(name)!));
  }
}
