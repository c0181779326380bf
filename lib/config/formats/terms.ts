// The grammar of values that OmegaConf's resolvers and Hydra's overrides share: `1e-4`, `'a b'`, `[a,b]`, `{a:1}`.
import { guardDepth, guardValues } from "../../reading/limits";
import { exactNumber } from "../../reading/text/scalars";
import { textScalar, type Place, type Settled } from "../../reading/tree";
import { addPiece, type Placeholder, type Template, type ValueTerm } from "./placeholder";

const WHOLE = String.raw`(?:0|[1-9](?:_?\d)*)`;
const DIGITS = String.raw`\d(?:_?\d)*`;
const NUMBER = new RegExp(String.raw`^[+-]?(?:${WHOLE}\.?|${WHOLE}?\.${DIGITS})(?:e[+-]?${DIGITS})?$`, "i");

/** The number, boolean or null that a word spells, or `undefined` if it is a string. */
export function constantOf(word: string): (ValueTerm & { type: "constant" })["value"] | undefined {
  if (/^null$/i.test(word)) return null;
  if (/^(?:true|false)$/i.test(word)) return word.length === "true".length;
  if (/^[+-]?inf$/i.test(word)) return word[0] === "-" ? -Infinity : Infinity;
  if (/^[+-]?nan$/i.test(word)) return NaN;
  if (word.length > 5000 || !NUMBER.test(word)) return undefined;
  return word === "-0" ? 0 : exactNumber(word.replace(/^\+|_/g, ""));
}

/** Reads terms from a text. The two grammars differ in quoted strings and in what they make of `${…}`. */
export abstract class TermParser {
  private terms = 0;

  constructor(
    protected readonly text: string,
    protected readonly place: Place,
    public offset = 0,
  ) {}

  /** Throws the error for a text that breaks the grammar here. */
  protected abstract fail(expected: string): never;
  /** Reads what follows an opening quote, and the closing one. */
  protected abstract quoted(quote: string, depth: number): Template;
  /** Reads a `${…}`, if one starts here. */
  protected abstract reference(depth: number): string | Placeholder | undefined;

  protected take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0];
    this.offset += found?.length ?? 0;
    return found;
  }

  /** Takes a mark, and the spaces on both sides of it. */
  protected takeMark(mark: string): boolean {
    const start = this.offset;
    this.take(/[ \t]*/y);
    const found = this.text[this.offset] === mark;
    this.offset = found ? this.offset + 1 : start;
    if (found && mark !== "]" && mark !== "}") this.take(/[ \t]*/y);
    return found;
  }

  /** Accounts for one term. */
  protected guard(depth: number): void {
    guardDepth(depth, this.place);
    guardValues(++this.terms, this.place);
  }

  /** Reads a term, if one starts here. */
  protected term(depth: number): ValueTerm | undefined {
    this.guard(depth);
    const quote = this.take(/["']/y);
    if (quote) return { type: "text", template: this.quoted(quote, depth), quoted: true };
    if (this.take(/\[[ \t]*/y)) return { type: "list", items: this.items(depth + 1) };
    if (this.take(/\{[ \t]*/y)) return { type: "map", entries: this.pairs(depth + 1) };
    const template = this.unquoted(depth, false);
    const [word] = template;
    const value = template.length === 1 && typeof word === "string" ? constantOf(word) : undefined;
    if (value !== undefined) return { type: "constant", text: word as string, value };
    return word === undefined ? undefined : { type: "text", template, quoted: false };
  }

  /** Reads terms with commas between them, and the mark that closes them. */
  protected sequence(closer: string, depth: number): (ValueTerm | undefined)[] {
    if (this.takeMark(closer)) return [];
    const terms = [this.term(depth)];
    while (this.takeMark(",")) terms.push(this.term(depth));
    if (!this.takeMark(closer)) this.fail(`a comma or ${closer}`);
    return terms;
  }

  /** Reads what follows `[`. */
  protected items(depth: number): ValueTerm[] {
    return this.sequence("]", depth).map((term) => term ?? this.fail("a value between the commas"));
  }

  private pairs(depth: number): [string, ValueTerm][] {
    const pairs = new Map<string, ValueTerm>();
    if (this.takeMark("}")) return [];
    do {
      const [key] = this.unquoted(depth, true);
      if (typeof key !== "string" || !this.takeMark(":")) this.fail("a key without quotes, and a colon");
      pairs.set(key, this.term(depth) ?? this.fail("a value after the colon"));
    } while (this.takeMark(","));
    if (!this.takeMark("}")) this.fail("a comma or }");
    return [...pairs];
  }

  /** Reads a word, which may have spaces inside. Those at its end are left out, unless they follow a colon. */
  private unquoted(depth: number, isKey: boolean): Template {
    const template: Template = [];
    const plain = isKey ? /[\w/+.%*@?|-]+|\\|\$(?!\{)/y : /[\w/+.%*@?|-]+|:[ \t]*|\\|\$(?!\{)/y;
    for (;;) {
      const start = this.offset;
      const spaces = this.take(/[ \t]*/y)!;
      const piece =
        this.take(/\\[\\()[\]{}:=, \t]/y)?.slice(1) ?? this.take(plain) ?? (isKey ? undefined : this.reference(depth));
      if (piece === undefined) {
        this.offset = start;
        return template;
      }
      addPiece(template, spaces);
      addPiece(template, piece);
    }
  }
}

/** A term as a node. `evaluate` makes the node of a text. */
export function nodeOfTerm(
  term: ValueTerm,
  place: Place,
  evaluate: (text: ValueTerm & { type: "text" }) => Settled,
): Settled {
  const inner = (each: ValueTerm): Settled => nodeOfTerm(each, place, evaluate);
  if (term.type === "text") return evaluate(term);
  if (term.type === "list") return { type: "list", place, items: term.items.map(inner) };
  if (term.type === "constant") return { ...textScalar(term.text, place), value: term.value, typed: "stated" };
  return { type: "map", place, entries: term.entries.map(([key, value]) => ({ key, place, node: inner(value) })) };
}
