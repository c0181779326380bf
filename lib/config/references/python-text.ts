// A value as Python's `str` writes it, which is what OmegaConf puts into a longer text.
import { SourceError, type Node } from "../../reading/tree";

/** Python changes to an exponent below 1e-4 and from 1e16, gives it two digits, and ends a whole float in ".0". */
function floatText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
  return Object.is(value, -0) ? "-0.0" : Number.isInteger(value) ? `${value}.0` : `${value}`;
}

function stringLiteral(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"');
  return quote + escaped.replaceAll(quote, `\\${quote}`) + quote;
}

/** The text of a node. Inside a list or a map, a string has quotes. */
export function pythonText(node: Node, isInside = false): string {
  if (node.type === "list") return `[${node.items.map((item) => pythonText(item, true)).join(", ")}]`;
  if (node.type === "map") {
    return `{${node.entries.map((entry) => `${stringLiteral(entry.key)}: ${pythonText(entry.node, true)}`).join(", ")}}`;
  }
  if (node.type !== "scalar") throw new SourceError("reference", "refers to a value that has no text", node.place);
  const { value, text, typed } = node;
  if (value === null) return "None";
  if (typed && typeof value === "boolean") return value ? "True" : "False";
  if (typed && typeof value === "number") return /^(?!.?0x).*[.en]/i.test(text) ? floatText(value) : `${value}`;
  if (typed && typeof value === "bigint") return `${value}`;
  if (typeof value !== "string") return text;
  return isInside ? stringLiteral(value) : value;
}
