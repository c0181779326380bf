// Makes sure that a dump reads back as what it was made from. What a format cannot hold shows here, whatever it is.
import type { ClassInfo } from "../../core/model";
import type { IssuePath } from "../../core/show";
import { isData, isDate, isMap, isSet, type Data } from "../../core/values";
import { Reader } from "../../reading/reader";
import type { TextOptions } from "../load-options";
import { planOf, type Plan } from "../plan";
import { readPath } from "../paths";
import { readLayers } from "../sources/layers";
import { cannotDump, OutlineTable, WholeFloat, type Outline, type Row } from "./outline";
import { liveRows } from "./words";

/** The data that `load` would give the descriptors. No constructor runs, and nothing is converted or created. */
function dataOf(classInfo: ClassInfo, file: TextOptions, envPrefix: string, settings?: Plan): unknown {
  // What is in memory already is not too much to write.
  const maxValues = Number.MAX_SAFE_INTEGER;
  const plan = planOf("dump", { files: [{ ...file, relativeTo: "cwd" }], envPrefix, env: {}, maxValues });
  const pydantic = settings && { ...settings.pydantic, nested: new Map() };
  const asSettings = settings &&
    file.format === "env" && { files: [], envFiles: plan.files, prefix: settings.prefix, pydantic };
  const loading = readLayers(classInfo, { ...plan, ...asSettings });
  const reader = new Reader({
    // TOML has no null, so there only a default can give one.
    mergesDefaults: !settings || file.format === "toml",
    readPath,
    maxValues,
    patchInstance: (base, patch) => ({ ...base, ...patch }),
  });
  const data = loading.attempt(() => reader.readRoot(classInfo, loading.layers, false));
  const [error] = loading.errors;
  if (error) throw cannotDump(classInfo, [], `cannot be written as ${file.format}: ${error.message}`);
  const nulls = classInfo.fields.filter(
    ({ descriptor: { modifiers } }) =>
      !modifiers.factory && !modifiers.derived && settings && modifiers.initial?.() === null,
  );
  return { ...Object.fromEntries(nulls.map(({ name }) => [name, null])), ...data };
}

/** The path of the first value that has not come back. In a default, a class's fields that are left out have their own. */
function firstDifference(written: Outline, read: unknown, path: IssuePath, isDefault = false): IssuePath | undefined {
  if (Array.isArray(written)) {
    const items = Array.isArray(read) || isSet(read) ? [...(read as Iterable<unknown>)] : undefined;
    if (items?.length !== written.length) return path;
    return written.map((item, index) => firstDifference(item, items[index], [...path, index], isDefault)).find(Boolean);
  }
  if (written instanceof WholeFloat) return firstDifference(written.value, read, path);
  if (!(written instanceof OutlineTable)) {
    const same = isDate(written) ? isDate(read) && read.getTime() === written.getTime() : Object.is(written, read);
    return same ? undefined : path;
  }
  if (!isData(read) && !isMap(read)) return path;
  const values = new Map(isMap(read) ? read : Object.entries(read));
  const names = new Set<unknown>(written.rows.map(({ name }) => name));
  const extra = [...values].find(([name, value]) => value !== undefined && !names.has(name));
  if (extra && !(isDefault && written.ofClass)) return [...path, String(extra[0])];
  return liveRows(written)
    .map(({ name, value }) => firstDifference(value!, values.get(name), [...path, name], isDefault))
    .find(Boolean);
}

const hasNull = (value: Outline | undefined): boolean =>
  value === null || (Array.isArray(value) && value.includes(null));

function outlineAt(outline: Outline | undefined, path: IssuePath): Outline | undefined {
  return path.reduce((parent, key) => {
    if (parent instanceof OutlineTable) return parent.rows.find(({ name }) => name === key)?.value;
    return Array.isArray(parent) ? parent[key as number] : undefined;
  }, outline);
}

/** Throws unless a file gives the values of its outline. `settings` is the load's plan, if it had `pydanticSettings`. */
export function assertReadsBack(
  classInfo: ClassInfo,
  outline: OutlineTable,
  file: TextOptions,
  envPrefix: string,
  settings?: Plan,
): void {
  const { text, format } = file;
  // Only .env lacks escapes for these, which no file of text can have.
  if (/[\0\p{Cs}]/u.test(text)) {
    throw cannotDump(classInfo, [], `cannot be written as ${format}: a string has a NUL or half of a surrogate pair`);
  }
  const path = firstDifference(outline, dataOf(classInfo, file, envPrefix, settings), []);
  if (!path) return;
  const value = outlineAt(outline, path);
  const cause =
    value === undefined
      ? "it is unset, and would get its default"
      : format === "toml" && hasNull(value)
        ? "TOML has no null"
        : "its field would read another value from the text";
  throw cannotDump(classInfo, path, `cannot be written as ${format}: ${cause}`);
}

function withoutDifferences(template: OutlineTable, read: unknown): OutlineTable {
  const rows = template.rows.map((row): Row => {
    const { name, value, commented } = row;
    if (commented || value === undefined) return row;
    const back = (read as Data | undefined)?.[name];
    if (value instanceof OutlineTable && value.isTemplate) return { ...row, value: withoutDifferences(value, back) };
    return firstDifference(value, back, [], true) ? { ...row, value: undefined, commented: true } : row;
  });
  return new OutlineTable(rows, true, true);
}

/** A template without the defaults that would come back from its text as other values. Left out, they apply as they are. */
export const withoutMisreadDefaults = (
  classInfo: ClassInfo,
  template: OutlineTable,
  file: TextOptions,
  envPrefix: string,
): OutlineTable => withoutDifferences(template, dataOf(classInfo, file, envPrefix));
