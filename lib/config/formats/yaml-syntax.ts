// Parses YAML, as leniently as PyYAML where that can be had.
import { Composer, Lexer, Parser, CST, type ParsedNode } from "yaml";
import { MAX_DEPTH } from "../../core/check/data-limits";
import { guardDepth } from "../../reading/limits";
import { placeIn, SourceError, type FileOrigin, type Place } from "../../reading/tree";

/** `quotes` learns where each quoted scalar starts, by where it ends, and `tags` where each tag stands. */
function* tokens(origin: FileOrigin, quotes: Map<number, number>, tags: Place[]): Generator<CST.Token> {
  const [lexer, parser] = [new Lexer(), new Parser()];
  // PyYAML lets the lines inside brackets have any indent. The lexer has no option for that, only these two fields.
  const state = lexer as unknown as { flowLevel: number; indentNext: number };
  let previous = "";
  for (const lexeme of lexer.lex(origin.text)) {
    if (state.flowLevel > 0) state.indentNext = 0;
    if (/^["']/.test(lexeme)) quotes.set(parser.offset + lexeme.length, parser.offset);
    if (lexeme[0] === "!" && previous !== CST.SCALAR)
      tags.push(placeIn(origin, parser.offset, parser.offset + lexeme.length));
    previous = lexeme;
    yield* parser.next(lexeme);
    // Stops before deep nesting can overflow the composer's stack.
    if (parser.stack.length > MAX_DEPTH + 3) guardDepth(Infinity, placeIn(origin, parser.offset));
  }
  yield* parser.end();
}

/** The one document of a file, and the places of its tags in order. */
export function parseYaml(origin: FileOrigin): { root: ParsedNode | null | undefined; tagPlaces: Place[] } {
  const tagPlaces: Place[] = [];
  const quotes = new Map<number, number>();
  // The failsafe schema leaves every scalar as text. Duplicate keys are found later, in linear time.
  const composer = new Composer({ schema: "failsafe", resolveKnownTags: false, uniqueKeys: false });
  const documents = [...composer.compose(tokens(origin, quotes, tagPlaces), true)];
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
  if (!second) return { root: first?.contents, tagPlaces };
  throw new SourceError("syntax", "the file has more than one YAML document", placeIn(origin, second.range[0]));
}
