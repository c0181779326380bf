import { createScanner, printParseErrorCode, visit } from "jsonc-parser";
import { guardDepth, guardValues, LIST_ITEM_WEIGHT } from "../../reading/limits";
import { exactNumber } from "../../reading/text/scalars";
import {
  placeIn,
  SourceError,
  textScalar,
  type FileOrigin,
  type ListNode,
  type MapNode,
  type Node,
  type Place,
} from "../../reading/tree";

const NON_FINITE = /^-?Infinity$|^NaN$/;

/** Python's `json` writes Infinity and NaN. The parser is shown digits in their place, which keeps every offset. */
function maskNonFinite(text: string): string {
  if (!/Infinity|NaN/.test(text)) return text;
  const pieces: string[] = [];
  let copied = 0;
  for (const scanner = createScanner(text, true); scanner.getPosition() < text.length;) {
    scanner.scan();
    const [start, end] = [scanner.getTokenOffset(), scanner.getPosition()];
    if (!NON_FINITE.test(text.slice(start, end))) continue;
    pieces.push(text.slice(copied, start) + "1".repeat(end - start));
    copied = end;
  }
  return pieces.join("") + text.slice(copied);
}

/** The tree of a JSON file, or `undefined` if it is empty. */
export function readJson(origin: FileOrigin): Node | undefined {
  const top: ListNode = { type: "list", place: placeIn(origin, 0), items: [] };
  const open: (ListNode | MapNode)[] = [top];
  let key = { key: "", place: top.place };
  const at = (offset: number, length: number): Place => placeIn(origin, offset, offset + length);

  let values = 0;

  function add(node: Node): void {
    const parent = open.at(-1)!;
    values += parent.type === "list" && node.type === "scalar" ? LIST_ITEM_WEIGHT : 1;
    guardValues(values, node.place);
    if (parent.type === "list") parent.items.push(node);
    else parent.entries.push({ key: key.key, place: key.place, node });
  }
  function begin(node: ListNode | MapNode): void {
    guardDepth(open.length, node.place);
    add(node);
    open.push(node);
  }
  function end(offset: number): void {
    open.pop()!.place.end = offset + 1;
  }

  visit(
    maskNonFinite(origin.text),
    {
      onObjectBegin: (offset) => begin({ type: "map", place: at(offset, 1), entries: [] }),
      onArrayBegin: (offset) => begin({ type: "list", place: at(offset, 1), items: [] }),
      onObjectEnd: end,
      onArrayEnd: end,
      onObjectProperty(name, offset, length) {
        key = { key: name, place: at(offset, length) };
      },
      onLiteralValue(parsed: unknown, offset, length) {
        if (typeof parsed === "string") return add(textScalar(parsed, at(offset, length), "string"));
        const text = origin.text.slice(offset, offset + length);
        const value = typeof parsed === "number" ? exactNumber(text) : parsed;
        add({ type: "scalar", place: at(offset, length), text, style: "plain", value, typed: "stated" });
      },
      onError(code, offset, length) {
        const words = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
        throw new SourceError("syntax", `invalid JSON: ${words.toLowerCase()}`, at(offset, length));
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return top.items[0];
}
