// The module being written: its declarations, and the imports and constants that they turn out to need.
import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import { format } from "prettier/standalone";
import { reference, REFERENCE, type Code } from "./code";
import { comments, docComment, type Note, type Todo } from "./comment-text";
import { Names } from "./names";

const LOADER_EXPORTS = new Set(["load", "LoadOptions"]);
const TYPE_EXPORTS = new Set(["Descriptor", "LoadOptions", "With"]);

export class Module {
  readonly names = new Names();
  readonly todos = new Set<Todo>();
  readonly heading: Note[] = [];
  readonly declarations: string[] = [];
  /** By what stands for each in the text, in an order in which none needs a later one. */
  readonly #constants = new Map<string, { name: string; text: string; notes: Note[] }>();

  /** Returns what stands for a constant, which is declared only if that is used. */
  constant(wanted: string, text: string, notes: Note[]): string {
    const name = this.names.take(wanted, `${wanted}Value`);
    this.#constants.set(`const ${name}`, { name, text, notes });
    return reference(`const ${name}`);
  }

  /** Declares the options with which `load` reads a class. */
  loadOptions(name: string, className: string, options: Code, notes: Note[]): void {
    const heading = comments(notes, this.todos) + docComment(`For \`load(${className}, ${name})\`.`);
    this.declarations.push(`${heading}export const ${name} = ${options.text} satisfies ${reference("LoadOptions")};`);
  }

  async print(): Promise<string> {
    const used = new Set<string>();
    const collect = (text: string): void => {
      for (const [, name] of text.matchAll(REFERENCE)) used.add(name!);
    };
    this.declarations.forEach(collect);
    for (const name of used) collect(this.#constants.get(name)?.text ?? "");

    const local = new Map<string, string>();
    const constants: string[] = [];
    for (const [id, { name, text, notes }] of this.#constants) {
      local.set(id, name);
      if (used.delete(id)) constants.push(`${comments(notes, this.todos)}export const ${name} = ${text};`);
    }
    // A class keeps its name even if that is `Email` or `Path`. The import gives way.
    for (const name of used) local.set(name, this.names.take(name, `${name}_`));
    const sorted = [...used].sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
    const importOf = (from: string, names: string[]): string => {
      const onlyTypes = names.every((name) => TYPE_EXPORTS.has(name));
      const specifiers = names.map(
        (name) =>
          `${TYPE_EXPORTS.has(name) && !onlyTypes ? "type " : ""}${name}` +
          (local.get(name) === name ? "" : ` as ${local.get(name)}`),
      );
      return names.length > 0 ? `import ${onlyTypes ? "type " : ""}{ ${specifiers.join(", ")} } from "${from}";\n` : "";
    };
    const fromLoader = sorted.filter((name) => LOADER_EXPORTS.has(name));
    const fromCore = sorted.filter((name) => !LOADER_EXPORTS.has(name));
    const imports = importOf("validated-descriptors", fromCore) + importOf("validated-descriptors/config", fromLoader);

    const parts = [comments(this.heading, this.todos), imports, constants.join("\n"), ...this.declarations];
    return formatted(parts.join("\n\n").replace(REFERENCE, (_, name: string) => local.get(name)!));
  }
}

/** Twice, since Prettier lays out a chain of calls by whether an object in it had been broken before. */
async function formatted(text: string): Promise<string> {
  const options = { parser: "babel-ts", plugins: [babel, estree], printWidth: 120 };
  return format(await format(text, options), options);
}
