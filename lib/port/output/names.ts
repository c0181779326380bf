// The names of fields, classes and constants.
import { canonical } from "../../core/spelling";

const capitalised = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

/** `max_workers`, `MAX_WORKERS` and `max-workers` as `maxWorkers`. What is in camelCase already stays. */
export function camelCase(name: string): string {
  const words = (name.match(/[\p{L}\p{M}\p{Nd}]+/gu) ?? []).map((word) =>
    /\p{Ll}/u.test(word) ? word : word.toLowerCase(),
  );
  const [first = "", ...rest] = words;
  return (
    first.replace(/^\p{Lu}+(?=\p{Lu}\p{Ll})|^\p{Lu}/u, (start) => start.toLowerCase()) + rest.map(capitalised).join("")
  );
}

export const pascalCase = (name: string): string => capitalised(camelCase(name));

/** An instance needs these for itself. */
const NOT_FOR_FIELDS = new Set([...Object.getOwnPropertyNames(Object.prototype), "invariant", "prototype", "toJSON"]);

/** Every function has these, so a compiler may not let a static have them. */
export const FUNCTION_PROPERTIES = new Set(["name", "length", "arguments", "caller"]);

export const isFreeForStatic = (name: string): boolean => !NOT_FOR_FIELDS.has(name) && !(name in Function);

/** Gives out the names of one class's fields. */
export class FieldNames {
  readonly #names = new Set<string>();
  readonly #spellings = new Set<string>();
  readonly #shared: Set<string>;

  /** Of the `originals`, those that `load` tells apart only by their exact spelling, like `T` and `t`, keep it. */
  constructor(originals: readonly string[] = []) {
    const seen = new Set<string>();
    this.#shared = new Set([...new Set(originals)].map(canonical).filter((name) => seen.has(name) || !seen.add(name)));
  }

  /** Whether a field or an alias answers to this spelling. */
  has(name: string): boolean {
    return this.#spellings.has(canonical(name));
  }

  reserve(name: string): void {
    this.#names.add(name);
    this.#spellings.add(canonical(name));
  }

  take(original: string): string {
    const isExact = this.#shared.has(canonical(original)) && !NOT_FOR_FIELDS.has(original);
    const plain = isExact ? original : (camelCase(original) || "field").replace(/^\p{Nd}/u, "_$&");
    const wanted = NOT_FOR_FIELDS.has(plain) ? `${plain}Field` : plain;
    let name = wanted;
    for (let count = 2; isExact ? this.#names.has(name) : this.has(name); count++) name = `${wanted}${count}`;
    this.reserve(name);
    return name;
  }

  /** Takes the spellings as aliases of the field, but for its own. Those that are another field's are `refused`. */
  aliases(name: string, spellings: readonly string[]): { aliases: string[]; refused: string[] } {
    const distinct = new Map(spellings.map((spelling) => [canonical(spelling), spelling]));
    distinct.delete(canonical(name));
    const refused = [...distinct.values()].filter((spelling) => this.has(spelling) || spelling === "");
    const aliases = [...distinct.values()].filter((spelling) => !refused.includes(spelling));
    for (const alias of aliases) this.reserve(alias);
    return { aliases, refused };
  }
}

/** Keywords, the names of types, and the globals that a module of ours or its compiled form may use. */
const NOT_FOR_DECLARATIONS = new Set(
  `any arguments as await bigint boolean break case catch class const continue debugger default delete do else enum eval
  export exports extends false finally for function globalThis if implements import in infer instanceof interface keyof
  let module never new null number object package private protected public readonly require return static string super
  switch symbol this throw true try typeof undefined unique unknown var void while with yield Array Date Infinity Math
  NaN Number Object Partial Promise Readonly ReadonlySet Record Set Symbol TypeError Boolean Error Iterable JSON String console process`.split(
    /\s+/,
  ),
);

/** Gives out the names of one scope. */
export class Names {
  readonly #taken = new Set<string>();

  has(name: string): boolean {
    return this.#taken.has(name) || NOT_FOR_DECLARATIONS.has(name);
  }

  /** The first of the names that is free, or else the last with a number. */
  take(...wanted: [string, ...string[]]): string {
    let name = wanted.find((each) => !this.has(each));
    for (let count = 2; name === undefined || this.has(name); count++) name = `${wanted.at(-1)}${count}`;
    this.#taken.add(name);
    return name;
  }
}
