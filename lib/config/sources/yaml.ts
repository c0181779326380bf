import { Composer, isAlias, isMap, isScalar, Lexer, Parser, type CST, type ParsedNode, type YAMLMap } from "yaml";
import { MAX_DEPTH } from "../../core/limits";
import { guardDepth, MAX_ALIASED_VALUES } from "../limits";
import { placeIn, SourceError, type Entry, type FileOrigin, type Node, type Place, type Scalar } from "../tree";
import { taggedValue, yamlValue } from "./yaml-value";

const TAGS = /^(?:!|tag:yaml\.org,2002:(?:str|int|float|bool|null|timestamp|map|seq|python\/(?:tuple|list|dict)))$/;

/** Feeds the parser piece by piece, to stop before deep nesting can overflow the composer's stack. */
function* tokens(origin: FileOrigin): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(origin.text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > MAX_DEPTH + 3) guardDepth(Infinity, placeIn(origin, parser.offset));
  }
  yield* parser.end();
}

function parse(origin: FileOrigin): ParsedNode | null | undefined {
  // The failsafe schema leaves every scalar as text. Duplicate keys are found later, in linear time.
  const documents = [...new Composer({ schema: "failsafe", uniqueKeys: false }).compose(tokens(origin), true)];
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) {
    const words = error.code.toLowerCase().replaceAll("_", " ");
    throw new SourceError(
      "syntax",
      `invalid YAML: ${words}`,
      placeIn(origin, error.pos[0]),
      `invalid YAML: ${error.message}`,
    );
  }
  const [first, second] = documents.filter(({ contents }) => contents && contents.range[0] < contents.range[1]);
  if (second)
    throw new SourceError("syntax", "the file has more than one YAML document", placeIn(origin, second.range[0]));
  return first?.contents;
}

/** A converted node with the number of values that it stands for. */
interface Anchored {
  node: Node;
  size: number;
  entry?: Entry;
}

export function readYaml(origin: FileOrigin): Node | undefined {
  const anchors = new Map<string, Anchored>();
  let written = 0;
  let aliased = 0;

  const placeOf = ({ range }: ParsedNode): Place => placeIn(origin, range[0], range[1]);

  function convert(source: ParsedNode): Node {
    const place = placeOf(source);
    if (isAlias(source)) return follow(source.source, place);
    if (source.tag && !TAGS.test(source.tag)) {
      const detail = `the YAML tag ${source.tag.replace("tag:yaml.org,2002:", "!!")} is not supported`;
      throw new SourceError("syntax", "this YAML tag is not supported", place, detail);
    }
    const before = written++ + aliased;
    if (source.anchor) anchors.delete(source.anchor);
    const node: Node = isScalar(source)
      ? scalar(source.source, source.type === "PLAIN", source.tag, place)
      : isMap(source)
        ? { type: "map", place, entries: entriesOf(source) }
        : { type: "list", place, items: source.items.map(convert) };
    if (source.anchor) anchors.set(source.anchor, { node, size: written + aliased - before });
    return node;
  }

  function follow(name: string, place: Place): Node {
    const anchored = anchors.get(name);
    if (!anchored)
      throw new SourceError("syntax", "this alias has no anchor before it, or is inside its anchor", place);
    if ((aliased += anchored.size) > MAX_ALIASED_VALUES) {
      throw new SourceError("limit", "aliases expand to more than 100,000 values", place);
    }
    // A key may be there only to be referred to.
    if (anchored.entry) anchored.entry.lenient = "template";
    return anchored.node.type === "scalar" ? { ...anchored.node, borrowed: true } : anchored.node;
  }

  function entriesOf(map: YAMLMap.Parsed): Entry[] {
    const own: Entry[] = [];
    const merged: Entry[][] = [];
    for (const { key: keySource, value } of map.items) {
      const key = convert(keySource);
      if (key.type !== "scalar") throw new SourceError("syntax", "a key must be text, not a list or a map", key.place);
      const node = value ? convert(value) : scalar("", true, undefined, key.place);
      if (key.text === "<<" && key.style === "plain") {
        for (const each of node.type === "list" ? node.items : [node]) {
          if (each.type !== "map") throw new SourceError("syntax", "<< merges only maps", key.place);
          merged.push(each.entries);
        }
      } else {
        const entry = { key: key.text, place: key.place, node };
        own.push(entry);
        if (value && !isAlias(value) && value.anchor) anchors.get(value.anchor)!.entry = entry;
      }
    }
    return [...own, ...merged.flat().map((entry) => ({ ...entry, inherited: true }))];
  }

  const root = parse(origin);
  return root ? convert(root) : undefined;
}

function scalar(text: string, plain: boolean, tag: string | undefined, place: Place): Scalar {
  const string = tag ? tag === "!" || tag.endsWith(":str") : !plain;
  const value = string ? text : tag ? taggedValue(text) : yamlValue(text);
  return { type: "scalar", place, text, style: string ? "string" : "plain", value };
}
