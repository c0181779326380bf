// All that is to be written, as declarations that refer to each other. Their names and modules are settled last.
import { reference, referencesIn, type Code } from "./code";
import { comments, type Note, type Todo } from "./comment-text";

/** The parts of a module, in their order. A function may stand below its callers. */
export const SECTIONS = ["heading", "enum", "constant", "function", "class", "closing", "helper"] as const;

/** A statement of the output, or a comment between two. */
export interface Declaration {
  /** The input file that it comes from. A helper has none, and each module that uses it gets a copy. */
  home?: string;
  section: (typeof SECTIONS)[number];
  /** What `Output.name` gave. */
  name?: string;
  /** It is written even if nothing refers to it. */
  isRequired?: boolean;
  /** Returns its text, and adds the TODOs in that to the set. */
  print: (todos: Set<Todo>) => string;
}

/** A declaration that is needed, with its text. */
export type Printed = Declaration & { text: string };

/** Gathers the declarations of one run of the command. */
export class Output {
  /** The names that each reference would like, the best first. */
  readonly wishes = new Map<string, [string, ...string[]]>();
  /** For each constant, enum and function, the expression that it is. */
  readonly definitions: Map<string, string>;
  readonly #declarations: Declaration[] = [];
  readonly #helpers: ReadonlyMap<string, string>;

  /** `helpers` has the text of each helper by its reference. */
  constructor(helpers: ReadonlyMap<string, string> = new Map()) {
    this.#helpers = helpers;
    this.definitions = new Map(helpers);
  }

  /** Returns a new reference, which stands in the text for the first of these names that turns out to be free. */
  name(...wanted: [string, ...string[]]): string {
    const name = reference(`${wanted[0]}#${this.wishes.size}`);
    this.wishes.set(name, wanted);
    return name;
  }

  add(declaration: Declaration): void {
    this.#declarations.push(declaration);
  }

  /** Adds comments that are written in any case. */
  remark(home: string, notes: readonly Note[]): void {
    for (const note of notes) {
      this.add({ home, section: "closing", isRequired: true, print: (todos) => comments([note], todos) });
    }
  }

  /** Returns the reference to a constant, which is declared only if that is used. */
  constant(home: string, wanted: string, text: string, notes: Note[]): string {
    const name = this.name(wanted, `${wanted}Value`);
    const print = (todos: Set<Todo>): string => `${comments(notes, todos)}export const ${name} = ${text};`;
    this.definitions.set(name, text);
    this.add({ home, section: "constant", name, print });
    return name;
  }

  /** Declares the options with which `load` reads a class. */
  loadOptions(place: Omit<Declaration, "section" | "print">, className: string, options: Code, notes: Note[]): void {
    const print = (todos: Set<Todo>): string =>
      `${comments(notes, todos)}/** For \`load(${className}, ${place.name})\`. */\n` +
      `export const ${place.name} = ${options.text} satisfies ${reference("LoadOptions")};`;
    this.add({ ...place, section: "class", print });
  }

  /** Prints the declarations that are required and those that they refer to. All else leaves no TODO either. */
  needed(todos: Set<Todo>): Printed[] {
    const helpers = [...this.#helpers].map(([name, text]): Declaration => ({
      section: "helper",
      name,
      print: () => text,
    }));
    const all = [...this.#declarations, ...helpers];
    const byName = new Map(all.map((each) => [each.name, each]));
    const needed = new Set(all.filter(({ isRequired }) => isRequired));
    const texts = new Map<Declaration, string>();
    for (const declaration of needed) {
      const text = declaration.print(todos);
      texts.set(declaration, text);
      for (const name of referencesIn(text)) if (byName.has(name)) needed.add(byName.get(name)!);
    }
    return all.flatMap((each) => {
      const text = each.section === "heading" ? each.print(todos) : texts.get(each);
      return text === undefined ? [] : { ...each, text };
    });
  }
}
