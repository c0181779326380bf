import { Document, Pair, Scalar, YAMLMap, YAMLSeq } from "yaml";
import { isDate } from "../../core/values";
import { OutlineTable, type Outline, type SingleValue } from "./outline";
import { isWrittenNumber, liveRows, numberText, rowLines } from "./words";

/** What is a string to YAML 1.1 and 1.2, and to `load`, without quotes. */
const PLAIN_STRING = /^(?!(?:y|n|yes|no|on|off|true|false|null|none|inf|infinity|nan)$)[a-z_][\w./-]*$/i;

/** PyYAML refuses some of these, and takes others for line ends. They can only stand inside double quotes. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** Under the failsafe schema, the library writes a scalar as it is told to. */
function yamlScalarOf(value: SingleValue): Scalar<string> {
  const text = isWrittenNumber(value)
    ? numberText(value, ".inf", ".nan")
    : isDate(value)
      ? value.toISOString()
      : String(value);
  return Object.assign(new Scalar(text), {
    type: typeof value === "string" && !PLAIN_STRING.test(text) ? "QUOTE_DOUBLE" : "PLAIN",
  });
}

function yamlNodeOf(value: Outline): Scalar | YAMLSeq | YAMLMap {
  if (Array.isArray(value)) return Object.assign(new YAMLSeq(), { items: value.map(yamlNodeOf) });
  if (!(value instanceof OutlineTable)) return yamlScalarOf(value);
  return Object.assign(new YAMLMap(), {
    items: liveRows(value).map(
      (row) => new Pair(yamlScalarOf(row.isIntegerKey ? BigInt(row.key) : row.key), yamlNodeOf(row.value!)),
    ),
  });
}

function pairLines(key: string, value: Outline): string[] {
  const pair = new OutlineTable([{ key, name: key, comments: [], value, commented: false }], false);
  return new Document(yamlNodeOf(pair), { schema: "failsafe" })
    .toString({ lineWidth: 0, doubleQuotedAsJSON: true })
    .replace(UNPRINTABLE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`)
    .slice(0, -1)
    .split("\n");
}

/** Classes are laid out here, since any of their rows may be a comment. Their values are the library's to write. */
export function yamlLines({ rows }: OutlineTable): string[] {
  return rows.flatMap((row) => {
    const { key, value } = row;
    if (value !== undefined && !(value instanceof OutlineTable && value.ofClass))
      return rowLines(row, pairLines(key, value));
    const head = pairLines(key, null)
      .join("\n")
      .replace(/ null$/, "");
    if (!value) return rowLines(row, [head]);
    // With nothing under it but comments, a key is null. That is "not given", which suits only a template.
    const isEmpty = !value.isTemplate && liveRows(value).length === 0;
    return rowLines(row, [isEmpty ? `${head} {}` : head, ...yamlLines(value).map((line) => `  ${line}`)]);
  });
}
