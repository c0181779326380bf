// Parses YAML, as leniently as PyYAML where that can be had.
import { Composer, Lexer, Parser, type CST, type ParsedNode } from "yaml";
import { MAX_DEPTH } from "../../core/check/data-limits";
import { guardDepth } from "../source-limits";
import { placeIn, SourceError, type FileOrigin } from "../../reading/tree";

/** `quotes` learns where each quoted scalar starts, by where it ends. */
function* tokens(origin: FileOrigin, quotes: Map<number, number>): Generator<CST.Token> {
  const [lexer, parser] = [new Lexer(), new Parser()];
  // PyYAML lets the lines inside brackets have any indent. The lexer has no option for that, only these two fields.
  const state = lexer as unknown as { flowLevel: number; indentNext: number };
  for (const lexeme of lexer.lex(origin.text)) {
    if (state.flowLevel > 0) state.indentNext = 0;
    if (/^["']/.test(lexeme)) quotes.set(parser.offset + lexeme.length, parser.offset);
    yield* parser.next(lexeme);
    // Stops before deep nesting can overflow the composer's stack.
    if (parser.stack.length > MAX_DEPTH + 3) guardDepth(Infinity, placeIn(origin, parser.offset));
  }
  yield* parser.end();
}

export function parseYaml(origin: FileOrigin): ParsedNode | null | undefined {
  const quotes = new Map<number, number>();
  // The failsafe schema leaves every scalar as text. Duplicate keys are found later, in linear time.
  const documents = [...new Composer({ schema: "failsafe", uniqueKeys: false }).compose(tokens(origin, quotes), true)];
  const error = documents
    .flatMap(({ errors }) => errors)
    .find(({ message }) => !message.startsWith("Comments must be"));
  if (error) {
    const unclosed = error.message.startsWith("Missing closing") ? quotes.get(error.pos[0]) : undefined;
    const place = placeIn(origin, unclosed ?? error.pos[0]);
    const words = unclosed === undefined ? error.code.toLowerCase().replaceAll("_", " ") : "missing closing quote";
    throw new SourceError("syntax", `invalid YAML: ${words}`, place, `invalid YAML: ${error.message}`);
  }
  const [first, second] = documents.filter(({ contents }) => contents && contents.range[0] < contents.range[1]);
  if (!second) return first?.contents;
  throw new SourceError("syntax", "the file has more than one YAML document", placeIn(origin, second.range[0]));
}
