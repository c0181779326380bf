// `${…}` by OmegaConf's own grammar, which refuses what the lenient one of template.ts lets pass.
import { guardDepth, guardValues } from "../../reading/limits";
import { SourceError, type Place } from "../../reading/tree";
import { addPiece, type Placeholder, type Template, type ValueTerm } from "./placeholder";
import { TermParser } from "./terms";

/** As in OmegaConf, an argument or an item that is left out is an empty string. */
const EMPTY: ValueTerm = { type: "text", template: [], quoted: true };

const RESOLVER_NAME = /^[a-z_][\w-]*(?:\.[a-z_][\w-]*)*$/i;

class OmegaConfParser extends TermParser {
  private pieces = 0;

  protected fail(expected: string): never {
    const problem =
      this.offset < this.text.length
        ? `has a \${…} that lacks ${expected} at character ${this.offset + 1}`
        : "has a ${ that is never closed";
    throw new SourceError("reference", `${problem}; for the text itself write \\\${`, this.place);
  }

  /** Reads text up to a closing quote, or to the end. */
  template(depth: number, quote?: string): Template {
    const template: Template = [];
    while (this.offset < this.text.length && this.text[this.offset] !== quote) {
      guardValues(++this.pieces, this.place);
      addPiece(template, this.escape(quote) ?? this.reference(depth) ?? this.take(/[^][^$\\"']*/y)!);
    }
    return template;
  }

  /** Backslashes pair up only before what they could escape. */
  private escape(quote: string | undefined): string | undefined {
    const slashes = this.take(/\\+/y);
    const next = slashes && ["${", quote].find((each) => each && this.text.startsWith(each, this.offset));
    if (!next) return slashes;
    const escaped = slashes.length % 2 === 1 ? next : "";
    this.offset += escaped.length;
    return slashes.slice(0, slashes.length >> 1) + escaped;
  }

  protected quoted(quote: string, depth: number): Template {
    const template = this.template(depth, quote);
    if (!this.take(/["']/y)) this.fail("a closing quote");
    return template;
  }

  protected override items(depth: number): ValueTerm[] {
    return this.sequence("]", depth).map((term) => term ?? EMPTY);
  }

  reference(depth: number): Placeholder | undefined {
    const start = this.offset;
    if (!this.take(/\$\{[ \t]*/y)) return undefined;
    guardDepth(depth + 1, this.place);
    const name = this.path(depth + 1);
    const written = (): string => this.text.slice(start, this.offset);
    if (this.takeMark("}")) return { name, written: written() };
    const shape = name.map((piece) => (typeof piece === "string" ? piece : "x")).join("");
    if (!RESOLVER_NAME.test(shape) || !this.takeMark(":")) this.fail("its }");
    return { name, call: this.sequence("}", depth + 1).map((term) => term ?? EMPTY), written: written() };
  }

  /** Reads `..a.b[0].${c}`. */
  private path(depth: number): Template {
    const path: Template = [];
    addPiece(path, this.take(/\.*/y)!);
    for (let mark = this.take(/\[?/y); mark !== undefined; mark = this.take(/[.[]/y)) {
      addPiece(path, mark);
      addPiece(path, this.reference(depth) ?? this.take(/[^\\{}()[\]:. \t'"]+/y) ?? this.fail("a key"));
      if (mark === "[") addPiece(path, this.take(/\]/y) ?? this.fail("a ]"));
    }
    return path;
  }

  whole(): ValueTerm | undefined {
    const term = this.term(0);
    return this.offset === this.text.length ? term : undefined;
  }
}

/** Cuts a text into its pieces. `place` is where an error points. */
export const parseOmegaConf = (text: string, place: Place): Template => new OmegaConfParser(text, place).template(0);

/** The `${…}` that starts at an offset of a text, inside `depth` others. */
export const placeholderAt = (text: string, offset: number, depth: number, place: Place): Placeholder =>
  new OmegaConfParser(text, place, offset).reference(depth)!;

/** The one term that a text is, if it is one. */
export const parseTerm = (text: string, place: Place): ValueTerm | undefined =>
  new OmegaConfParser(text, place).whole();
