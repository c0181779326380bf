import { classArgument, instanceArgument } from "../../core/class/class-info";
import { demand } from "../../core/errors";
import { isData } from "../../core/values";
import type { TextOptions } from "../load-options";
import { loadRecordOf, optionalLoadRecord } from "../loaded";
import { traceAt } from "../provenance/trace";
import { withheldTestOf } from "../provenance/withheld";
import { planOf, type Plan } from "../plan";
import { settingsVariablesOf } from "../sources/pydantic/names";
import { variableName } from "../spellings";
import { outlineOf, templateOf, type Spot, type OutlineTable } from "./outline";
import { assertReadsBack, withoutMisreadDefaults } from "./read-back";
import { escaped, jsonText } from "./words";
import { dotenvLines, forSettings } from "./write-dotenv";
import { tomlLines } from "./write-toml";
import { yamlLines } from "./write-yaml";

/** The formats that `dump` writes. */
export type DumpFormat = "yaml" | "toml" | "json" | "env";

/** How `dump` writes. */
export interface DumpOptions {
  /** What the variables of a .env file start with. For a loaded configuration it is that of the load by default. */
  envPrefix?: string | undefined;
  /** Whether the text will be read with OmegaConf's references on, so that `${` needs its escape. Also the load's by default. */
  interpolation?: boolean | undefined;
  /** With "source", each key of a loaded configuration is spelled as its file spelled it. */
  keys?: "source" | undefined;
}

const WRITERS: Record<DumpFormat, (table: OutlineTable, nameOf: (path: string[]) => string) => string[]> = {
  yaml: (table) => yamlLines(table),
  toml: (table) => tomlLines(table),
  json: (table) => [jsonText(table, "")],
  env: (table, nameOf) => dotenvLines(table, nameOf),
};

const hadReferences = ({ shared, files }: Plan): boolean =>
  shared.interpolation === true ||
  files.some(({ own, format }) => own.interpolation === true && format !== "ini" && format !== "env");

/**
 * The values of an instance, or the template of a class with its descriptions and rules as comments, as the text of a
 * file that `load` reads back. A key is the field's external name or is in snake_case, and secrets are left out.
 */
export function dump(subject: object, format: DumpFormat, options: DumpOptions = {}): string {
  const isClass = typeof subject === "function";
  const root = isClass ? classArgument("dump", subject) : instanceArgument("dump", subject)[1];
  demand(Object.hasOwn(WRITERS, format), "dump", "the format yaml, toml, json or env", format);
  const { envPrefix, interpolation, keys, ...others } = isData(options)
    ? (options as DumpOptions)
    : { envPrefix: undefined, interpolation: null };
  const known = Object.keys(others).length === 0 && /^(?:undefined|boolean)$/.test(typeof interpolation);
  demand(known, "dump", "the options envPrefix and interpolation, and keys", options);
  demand(keys === undefined || keys === "source", "keys", '"source"', keys);
  const { plan: loaded, trace } = optionalLoadRecord(subject) ?? {};
  const spelled = keys && loadRecordOf('dump with keys: "source"', subject).trace;
  const prefix = (envPrefix === undefined ? loaded : planOf("dump", { envPrefix }))?.prefix ?? "";
  const escapes = format !== "env" && (interpolation ?? (!!loaded && hadReferences(loaded)));

  const at: Spot = { root, path: [], trace, spelled, wasWithheld: withheldTestOf(subject) };
  const settings = loaded?.pydantic ? { ...loaded, prefix: envPrefix ?? loaded.prefix } : undefined;
  const nameOf = (path: string[]): string => {
    if (settings) return settingsVariablesOf(root, path, settings)[0]!;
    const spelling = spelled && traceAt(spelled, path)?.spelling;
    return spelling?.isVariable ? spelling.key : variableName(root, path, prefix);
  };
  const fileOf = (outline: OutlineTable): TextOptions => {
    const lines = WRITERS[format](escapes ? (escaped(outline) as OutlineTable) : outline, nameOf);
    return { text: `${lines.join("\n").replace(/^\n/, "")}\n`, format, interpolation: escapes || undefined };
  };
  if (isClass) {
    const template = templateOf(root, at, undefined, false, [root]);
    return fileOf(withoutMisreadDefaults(root, template, fileOf(template), prefix)).text;
  }
  const whole = outlineOf(subject, undefined, at) as OutlineTable;
  const outline = settings && format === "env" ? forSettings(whole, settings.pydantic!.parseNoneStr) : whole;
  const file = fileOf(outline);
  assertReadsBack(root, whole, file, prefix, settings);
  return file.text;
}
