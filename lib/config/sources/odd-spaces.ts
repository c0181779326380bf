// Characters that look like a space or like nothing. They come with text that was pasted from a page or a chat.
import type { Problem } from "../../reading/findings";
import { SourceError, type FileOrigin, type Node } from "../../reading/tree";

const ODD_SPACE = /[\u00a0\u2000-\u200d\u202f\u205f\u2060\u3000\ufeff]/;

/** The first such character of a text in words, if it has one. */
export function oddSpaceIn(text: string): string | undefined {
  const [found] = ODD_SPACE.exec(text) ?? [];
  if (found === undefined) return undefined;
  const code = `U+${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  if (/[\u00a0\u2007\u202f]/.test(found)) return `a no-break space (${code})`;
  return `${/[\u200b-\u200d\u2060\ufeff]/.test(found) ? "an invisible character" : "an unusual space"} (${code})`;
}

/** A syntax error that names such a character, if its line has one. A parser's own words would be a riddle. */
export function withOddSpace(error: SourceError): SourceError {
  const { code, message, place, detail } = error;
  const { text } = place.origin;
  if (code !== "syntax" || text === undefined || place.start < 0) return error;
  const start = place.start === 0 ? 0 : text.lastIndexOf("\n", place.start - 1) + 1;
  const end = text.indexOf("\n", place.start);
  const odd = oddSpaceIn(text.slice(start, end < 0 ? undefined : end));
  if (!odd) return error;
  const hint = `; the line has ${odd}, so type it again with plain spaces`;
  return new SourceError(code, message + hint, place, detail && detail + hint);
}

/** Warnings for YAML lines that are indented by such characters. They are part of the key, so it is not nested. */
export function oddIndents(root: Node, origin: FileOrigin): Problem[] {
  if (!ODD_SPACE.test(origin.text)) return [];
  const nodes = new Set([root]);
  const warnings: Problem[] = [];
  for (const node of nodes) {
    if (node.type === "list") for (const item of node.items) nodes.add(item);
    for (const { place, node: value } of node.type === "map" ? node.entries : []) {
      nodes.add(value);
      const odd = oddSpaceIn(origin.text[place.start] ?? "");
      const rule = `this key starts with ${odd}, which YAML does not count as an indent`;
      if (odd) warnings.push({ path: [], code: "ambiguous", rule, place });
    }
  }
  return warnings;
}
