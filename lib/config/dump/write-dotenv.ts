import { isDate, isObject } from "../../core/values";
import { OutlineTable, type Outline, type Row } from "./outline";
import { isWrittenNumber, jsonText, liveRows, rowLines } from "./words";

const DOTENV_ESCAPES: Record<string, string> = { "\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/**
 * python-dotenv expands `${…}` inside any quotes and has no escape for it, and it misreads a backslash before the
 * closing quote. The fallback of a variable without a name, `${:-text}`, gets round both.
 */
function quoted(text: string): string {
  const escaped = text.replace(/[\\"\n\r\t]/g, (found) => DOTENV_ESCAPES[found]!).replaceAll("${", () => "${:-$}{");
  return `"${escaped}${text.endsWith("\\") ? "${:-}" : ""}"`;
}

function dotenvValueText(value: Outline): string {
  if (isDate(value)) return value.toISOString();
  if (typeof value === "string") return /^(?!(?:None|null)$)[a-z/][\w./:@-]*$/i.test(value) ? value : quoted(value);
  const json = jsonText(value);
  if (!isObject(value) || isWrittenNumber(value)) return json;
  return /['\\$]/.test(json) ? quoted(json) : `'${json}'`;
}

/** One variable for each field. A list or a Dict is JSON, as pydantic-settings reads it. */
export function dotenvLines(
  { rows }: OutlineTable,
  nameOf: (path: string[]) => string,
  above: string[] = [],
): string[] {
  return rows.flatMap((row) => {
    const { value, name, commented } = row;
    const path = [...above, name];
    if (!(value instanceof OutlineTable && value.ofClass)) {
      return rowLines(row, [`${nameOf(path)}=${value === undefined ? "" : dotenvValueText(value)}`]);
    }
    // An instance with nothing to write is still there.
    const empty = !commented && !value.isTemplate && liveRows(value).length === 0 ? [`${nameOf(path)}='{}'`] : [];
    return rowLines(row, [...empty, ...dotenvLines(value, nameOf, path)]);
  });
}

/** A class as pydantic-settings reads it under any options: a nested one is JSON, and null is its own text or absent. */
export function forSettings({ rows }: OutlineTable, noneText: string | undefined): OutlineTable {
  const flat = rows.map((row): Row => {
    if (row.value === null) return { ...row, value: noneText, commented: noneText === undefined };
    return row.value instanceof OutlineTable ? { ...row, value: new OutlineTable(row.value.rows, false) } : row;
  });
  return new OutlineTable(flat, true);
}
