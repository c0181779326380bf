// The pieces of text that several formats write alike.
import { oneLine } from "../../core/show";
import { OutlineTable, WholeFloat, type Outline, type Row } from "./outline";

/** Each line of the text as a comment, with nothing in it that a parser would take for the end of a line. */
const commentLines = (text: string): string[] =>
  text
    .split(/\r\n|[\n\r\x85\u2028\u2029]/)
    .map((line) => `# ${oneLine(line, Infinity).replace(/[\ufffe\uffff]/g, "?")}`.trimEnd());

/** Whether a value is one that `numberText` writes. */
export const isWrittenNumber = (value: Outline): value is number | WholeFloat =>
  typeof value === "number" || value instanceof WholeFloat;

/** A number as Python reads it back. Its YAML wants a point before an exponent, and long digits would be an integer. */
export function numberText(value: number | WholeFloat, infinity: string, notANumber: string): string {
  if (value instanceof WholeFloat) return Object.is(value.value, -0) ? "-0.0" : `${value.value}.0`;
  if (!Number.isFinite(value)) return Number.isNaN(value) ? notANumber : `${value < 0 ? "-" : ""}${infinity}`;
  if (Object.is(value, -0)) return "-0.0";
  const text = Number.isInteger(value) && !Number.isSafeInteger(value) ? value.toExponential() : `${value}`;
  return text.replace(/^(-?\d+)e/, "$1.0e");
}

/** An outline whose strings OmegaConf reads as they were: `${` gets a backslash, and those before it are doubled. */
export function escaped(value: Outline): Outline {
  if (typeof value === "string")
    return value.replace(/(?<!\\)(\\*)\$\{/g, (_, slashes: string) => `${slashes}${slashes}\\\${`);
  if (Array.isArray(value)) return value.map(escaped);
  if (!(value instanceof OutlineTable)) return value;
  const rows = value.rows.map((row) => (row.value ? { ...row, value: escaped(row.value) } : row));
  return new OutlineTable(rows, value.ofClass, value.isTemplate);
}

/** The rows that are written as values. */
export const liveRows = ({ rows }: OutlineTable): Row[] =>
  rows.filter(({ value, commented }) => value !== undefined && !commented);

/** JSON as Python's `json` writes it. Without `indent` it is one line. */
export function jsonText(value: Outline, indent?: string): string {
  if (isWrittenNumber(value)) return numberText(value, "Infinity", "NaN");
  if (typeof value === "bigint") return `${value}`;
  if (!Array.isArray(value) && !(value instanceof OutlineTable)) return JSON.stringify(value);
  const deeper = indent === undefined ? undefined : `${indent}  `;
  const [start, end] = Array.isArray(value) ? "[]" : "{}";
  const items = Array.isArray(value)
    ? value.map((item) => jsonText(item, deeper))
    : liveRows(value).map((row) => `${JSON.stringify(row.key)}: ${jsonText(row.value!, deeper)}`);
  if (deeper === undefined || items.length === 0) return `${start}${items.join(", ")}${end}`;
  return `${start}\n${deeper}${items.join(`,\n${deeper}`)}\n${indent}${end}`;
}

/** The lines of one row: its comments, and its own lines, as comments too if it is one. */
export function rowLines({ comments, commented }: Row, lines: string[]): string[] {
  const own = commented ? lines.map((line) => (/^\s*#|^$/.test(line) ? line : `# ${line}`)) : lines;
  return [...comments.flatMap(commentLines), ...own];
}
