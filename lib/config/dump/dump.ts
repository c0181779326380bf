import { classArgument, instanceArgument } from "../../core/class/class-info";
import { demand } from "../../core/errors";
import { isData } from "../../core/values";
import type { TextOptions } from "../load-options";
import { optionalLoadRecord } from "../loaded";
import { traceAt } from "../provenance/trace";
import { wasWithheld } from "../provenance/withheld";
import { planOf, type Plan } from "../plan";
import { variableName } from "../spellings";
import { outlineOf, templateOf, type Spot, type Table } from "./outline";
import { assertReadsBack, withoutMisreadDefaults } from "./read-back";
import { escaped, jsonText } from "./words";
import { dotenvLines } from "./write-dotenv";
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
}

const WRITERS: Record<DumpFormat, (table: Table, nameOf: (path: string[]) => string) => string[]> = {
  yaml: (table) => yamlLines(table),
  toml: (table) => tomlLines(table),
  json: (table) => [jsonText(table, "")],
  env: (table, nameOf) => dotenvLines(table, nameOf),
};

const hadReferences = ({ shared, files }: Plan): boolean =>
  shared.interpolation === true ||
  files.some(({ own, format }) => own.interpolation === true && format !== "ini" && format !== "env");

/** Whether a load found a secret inside the value at a path. */
function withheldIn(subject: object): Spot["mayLeak"] {
  const root = optionalLoadRecord(subject)?.trace;
  return (path, value) => {
    const trace = root && traceAt(root, path);
    return !!trace?.withheld || (!(trace && Object.is(trace.value, value)) && wasWithheld(subject, value));
  };
}

/**
 * The values of an instance, or the template of a class with its descriptions and rules as comments, as the text of a
 * file that `load` reads back. Keys are in snake_case, and secrets are left out.
 */
export function dump(subject: object, format: DumpFormat, options: DumpOptions = {}): string {
  const isClass = typeof subject === "function";
  const root = isClass ? classArgument("dump", subject) : instanceArgument("dump", subject)[1];
  demand(Object.hasOwn(WRITERS, format), "dump", "the format yaml, toml, json or env", format);
  const { envPrefix, interpolation, ...others } = isData(options)
    ? (options as DumpOptions)
    : { envPrefix: undefined, interpolation: null };
  const known = Object.keys(others).length === 0 && /^(?:undefined|boolean)$/.test(typeof interpolation);
  demand(known, "dump", "the options envPrefix and interpolation", options);
  const loaded = optionalLoadRecord(subject)?.plan;
  const prefix = (envPrefix === undefined ? loaded : planOf("dump", { envPrefix }))?.prefix ?? "";
  const escapes = format !== "env" && (interpolation ?? (!!loaded && hadReferences(loaded)));

  const at: Spot = { root, path: [], mayLeak: withheldIn(subject) };
  const fileOf = (outline: Table): TextOptions => {
    const nameOf = (path: string[]): string => variableName(root, path, prefix);
    const lines = WRITERS[format](escapes ? (escaped(outline) as Table) : outline, nameOf);
    return { text: `${lines.join("\n").replace(/^\n/, "")}\n`, format, interpolation: escapes || undefined };
  };
  if (isClass) {
    const template = templateOf(root, at, undefined, false, [root]);
    return fileOf(withoutMisreadDefaults(root, template, fileOf(template), prefix)).text;
  }
  const outline = outlineOf(subject, undefined, at) as Table;
  const file = fileOf(outline);
  assertReadsBack(root, outline, file, prefix);
  return file.text;
}
