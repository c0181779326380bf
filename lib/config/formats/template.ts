// The syntax of `${…}` in its three dialects.
import { guardDepth, MAX_VALUES } from "../../reading/limits";
import { SourceError, type Place } from "../../reading/tree";
import { placeholderAt } from "./omegaconf";
import { addPiece, plainTextOf, type Placeholder, type Template } from "./placeholder";

/** OmegaConf's, a shell's as .env files have it, and configparser's ExtendedInterpolation. */
export type ReferenceSyntax = "omegaconf" | "shell" | "extended";

type ResolverNames = (name: string) => boolean;

/** What ends the name, besides the closing brace. */
const OPERATORS = { omegaconf: /:[-?]?/y, shell: /:?[-?+]|:/y, extended: /(?!)/y };

class TemplateParser {
  private offset = 0;
  private steps = 0;

  constructor(
    private readonly text: string,
    private readonly syntax: ReferenceSyntax,
    private readonly place: Place,
    private readonly isResolver: ResolverNames | undefined,
  ) {}

  /** Reads up to where `isEnd` says, or to the end of the text. In an argument, braces nest and `\` escapes. */
  template(depth: number, isEnd?: () => boolean, isArgument = false): Template {
    const template: Template = [];
    let braces = 0;
    const add = (piece: string | Placeholder): void => addPiece(template, piece);
    while (this.offset < this.text.length && (braces > 0 || !isEnd?.())) {
      if (++this.steps > MAX_VALUES)
        throw new SourceError("limit", "a value has too many references or escapes", this.place);
      const escaped = this.escape(isArgument);
      if (escaped !== undefined) add(escaped);
      else if (this.take(/\$\{/y)) this.placeholder(depth + 1).forEach(add);
      else {
        const plain = this.take(isEnd ? /\w+|[^]/y : /[^][^$\\]*/y)!;
        if (isArgument && plain === "{") braces++;
        else if (plain === "}" && braces > 0) braces--;
        add(plain);
      }
    }
    return template;
  }

  private sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text);
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0];
    this.offset += found?.length ?? 0;
    return found;
  }

  /** The text that an escape here stands for, if there is one. */
  private escape(isArgument: boolean): string | undefined {
    if (this.syntax === "extended") return this.take(/\$\$/y) && "$";
    const slashes = this.syntax === "omegaconf" && this.take(/\\+/y);
    if (!slashes) return undefined;
    // Backslashes pair up only before what they could escape.
    const escapable = isArgument ? /\$\{|[()[\]{}:=, \t'"]/y : /\$\{/y;
    if (!this.sees(escapable)) return slashes;
    return slashes.slice(0, slashes.length >> 1) + (slashes.length % 2 === 1 ? this.take(escapable) : "");
  }

  /** What follows `${`: one placeholder, or the text as it stands if a shell's is never closed. */
  private placeholder(depth: number): Template {
    guardDepth(depth, this.place);
    const start = this.offset - 2;
    const operators = OPERATORS[this.syntax];
    const name = this.template(depth, () => this.sees(/\}/y) || this.sees(operators));
    if (this.sees(/:/y) && this.isResolver?.(plainTextOf(name)?.trim() ?? "")) {
      const call = placeholderAt(this.text, start, depth, this.place);
      this.offset = start + call.written.length;
      return [call];
    }
    let parts: Omit<Placeholder, "written"> = { name };
    if (this.syntax === "omegaconf" && /^\s*(?:oc\.)?env\s*$/.test(plainTextOf(name) ?? "") && this.take(/:\s*/y)) {
      parts = { name: this.argument(depth, /[,}]/y).argument, operator: "env" };
      if (this.take(/,\s*/y)) parts = { ...parts, ...this.argument(depth, /\}/y) };
    } else {
      const operator = this.take(operators);
      if (operator) parts = { name, operator, argument: this.template(depth, () => this.sees(/\}/y)) };
    }
    if (this.take(/\}/y)) return [{ ...parts, written: this.text.slice(start, this.offset) }];
    if (this.syntax === "shell") return ["${", ...name, parts.operator ?? "", ...(parts.argument ?? [])];
    const escape = this.syntax === "extended" ? "$${" : "\\${";
    throw new SourceError(
      "reference",
      `has a \${ that is never closed; for the text itself write ${escape}`,
      this.place,
    );
  }

  /** An argument of `oc.env`, without its quotes or the white space after it. */
  private argument(depth: number, end: RegExp): { argument: Template; quoted: boolean } {
    const quote = this.take(/["']/y);
    if (quote) {
      const argument = this.template(depth, () => this.text[this.offset] === quote, true);
      this.take(/["']\s*/y);
      return { argument, quoted: true };
    }
    const argument = this.template(depth, () => this.sees(end), true);
    const last = argument.at(-1);
    if (typeof last === "string") argument[argument.length - 1] = last.trimEnd();
    return { argument: argument.filter(Boolean), quoted: false };
  }
}

/** Cuts a text into its pieces. `place` is where an error points. The arguments of `resolvers` have OmegaConf's grammar. */
export const parseTemplate = (
  text: string,
  syntax: ReferenceSyntax,
  place: Place,
  resolvers?: ResolverNames,
): Template => new TemplateParser(text, syntax, place, resolvers).template(0);
