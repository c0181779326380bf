import { stringifyToml } from "../formats/toml-library";
import { OutlineTable, type Outline, type Row } from "./outline";
import { isWrittenNumber, liveRows, numberText, rowLines } from "./words";

/** The library writes keys, strings and dates. It has no comments, so the tables are laid out here. */
const keyText = (key: string): string => stringifyToml({ [key]: true }).replace(/ = true\n?$/, "");

/** TOML has no null. Leaving it out reads back as null only where that is the default, which is checked afterwards. */
const withoutNulls = (table: OutlineTable): Row[] => liveRows(table).filter(({ value }) => value !== null);

function tomlValueText(value: Outline): string {
  if (isWrittenNumber(value)) return numberText(value, "inf", "nan");
  if (Array.isArray(value))
    return `[${value
      .filter((item) => item !== null)
      .map(tomlValueText)
      .join(", ")}]`;
  if (value instanceof OutlineTable) {
    const pairs = withoutNulls(value).map((row) => `${keyText(row.key)} = ${tomlValueText(row.value!)}`);
    return pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "{}";
  }
  return typeof value === "bigint" ? `${value}` : stringifyToml({ value }).slice("value = ".length).trimEnd();
}

const isListOfTables = (value: Outline | undefined): value is OutlineTable[] =>
  Array.isArray(value) && value.length > 0 && value.every((item) => item instanceof OutlineTable);

export function tomlLines({ rows }: OutlineTable, path: string[] = []): string[] {
  const isSection = ({ value }: Row): boolean => value instanceof OutlineTable || isListOfTables(value);
  const pairs = rows
    .filter((row) => !isSection(row))
    .flatMap((row) => {
      const { key, value } = row;
      if (value === undefined || value === null) return rowLines({ ...row, commented: true }, [`${keyText(key)} =`]);
      return rowLines(row, [`${keyText(key)} = ${tomlValueText(value)}`]);
    });
  const sections = rows.filter(isSection).flatMap((row) => {
    const inner = [...path, keyText(row.key)];
    const lines = isListOfTables(row.value)
      ? row.value.flatMap((table, index) => [
          ...(index > 0 ? [""] : []),
          `[[${inner.join(".")}]]`,
          ...tomlLines(table, inner),
        ])
      : [`[${inner.join(".")}]`, ...tomlLines(row.value as OutlineTable, inner)];
    return ["", ...rowLines(row, lines)];
  });
  return [...pairs, ...sections];
}
