// Parses YAML, as leniently as PyYAML where that can be had.
import { Composer, Lexer, Parser, CST, type ParsedNode } from "yaml";
import { MAX_DEPTH } from "../../core/check/data-limits";
import { guardDepth, guardValues, LIST_ITEM_WEIGHT } from "../../reading/limits";
import { placeIn, SourceError, type FileOrigin, type Place } from "../../reading/tree";

/** The parser keeps a record of each word, mark, comment and line end, so these have a bound of their own. */
const MAX_LEXEMES = 2_000_000;

/** `quotes` learns where each quoted scalar starts, by where it ends, and `tags` where each tag stands. */
function tokensOf(origin: FileOrigin, quotes: Map<number, number>, tags: Place[]): CST.Token[] {
  const tokens: CST.Token[] = [];
  const [lexer, parser] = [new Lexer(), new Parser()];
  // PyYAML lets the lines inside brackets have any indent. The lexer has no option for that, only these two fields.
  const state = lexer as unknown as { flowLevel: number; indentNext: number };
  let previous = "";
  let isPair = false;
  let isItem = false;
  let lexemes = 0;
  let values = 0;
  for (const lexeme of lexer.lex(origin.text)) {
    const { offset } = parser;
    const mark = previous === CST.SCALAR ? undefined : lexeme[0];
    previous = lexeme;
    if (state.flowLevel > 0) state.indentNext = 0;
    if (mark === '"' || mark === "'") quotes.set(offset + lexeme.length, offset);
    else if (mark === "!") tags.push(placeIn(origin, offset, offset + lexeme.length));
    // Each of these announces a value. They are counted here, before the values cost anything.
    else if (mark === ":" || mark === "?") guardValues(++values, placeIn(origin, offset));
    // An item that is a collection is no single value, so its bracket makes up the rest.
    else if (mark === "-" || (mark === "," && !isPair) || (isItem && (mark === "[" || mark === "{")))
      guardValues((values += LIST_ITEM_WEIGHT), placeIn(origin, offset));
    if (mark && ":-,[{".includes(mark)) isItem = mark !== ":";
    if (mark === ":" || mark === "," || mark === "[" || mark === "{") isPair = mark === ":";
    if (++lexemes > MAX_LEXEMES) {
      throw new SourceError(
        "limit",
        "the file has more than 2,000,000 words, marks and lines",
        placeIn(origin, offset),
      );
    }
    for (const token of parser.next(lexeme)) tokens.push(token);
    // Stops before deep nesting can overflow the composer's stack.
    if (parser.stack.length > MAX_DEPTH + 3) guardDepth(Infinity, placeIn(origin, parser.offset));
    // What follows a stray mark is no more use, and each would make an error of its own.
    if (tokens.at(-1)?.type === "error") break;
  }
  return [...tokens, ...parser.end()];
}

/** The one document of a file, and the places of its tags in order. */
export function parseYaml(origin: FileOrigin): { root: ParsedNode | null | undefined; tagPlaces: Place[] } {
  const tagPlaces: Place[] = [];
  const quotes = new Map<number, number>();
  // The failsafe schema leaves every scalar as text. Duplicate keys are found later, in linear time.
  const composer = new Composer({ schema: "failsafe", resolveKnownTags: false, uniqueKeys: false });
  const documents = [...composer.compose(tokensOf(origin, quotes, tagPlaces), true)];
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
