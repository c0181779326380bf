import { classArgument, instanceArgument } from "../../core/class/class-info";
import { demand } from "../../core/errors";
import { isData } from "../../core/values";
import { pathKey } from "../../reading/findings";
import { optionalLoadRecord } from "../loaded";
import { wasWithheld } from "../output/withheld";
import { planOf } from "../plan";
import { variableName } from "../spellings";
import { outlineOf, templateOf, type Spot, type Table } from "./outline";
import { assertReadsBack } from "./read-back";
import { jsonText } from "./words";
import { dotenvLines } from "./write-dotenv";
import { tomlLines } from "./write-toml";
import { yamlLines } from "./write-yaml";

/** The formats that `dump` writes. */
export type DumpFormat = "yaml" | "toml" | "json" | "env";

/** How `dump` writes. */
export interface DumpOptions {
  /** What the variables of a .env file start with. For a loaded configuration it is that of the load by default. */
  envPrefix?: string | undefined;
}

const WRITERS: Record<DumpFormat, (table: Table, nameOf: (path: string[]) => string) => string[]> = {
  yaml: (table) => yamlLines(table),
  toml: (table) => tomlLines(table),
  json: (table) => [jsonText(table, "")],
  env: (table, nameOf) => dotenvLines(table, nameOf),
};

/** Whether a load found a secret inside the value at a path. */
function leakTestOf(subject: object): Spot["mayLeak"] {
  const history = optionalLoadRecord(subject)?.history;
  return (path, value) => {
    const loaded = history?.get(pathKey(path));
    return loaded && Object.is(loaded.value, value) ? loaded.mayLeak : loaded?.mayLeak || wasWithheld(subject, value);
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
  demand(
    isData(options) && Object.keys(options).every((key) => key === "envPrefix"),
    "dump",
    "the option envPrefix",
    options,
  );
  const { prefix } =
    options.envPrefix === undefined ? (optionalLoadRecord(subject)?.plan ?? { prefix: "" }) : planOf("dump", options);

  const at: Spot = { root, path: [], mayLeak: leakTestOf(subject) };
  const outline = isClass
    ? templateOf(root, at, undefined, false, [root])
    : (outlineOf(subject, undefined, at) as Table);
  const lines = WRITERS[format](outline, (path) => variableName(root, path, prefix));
  const text = `${lines.join("\n").replace(/^\n/, "")}\n`;
  if (!isClass) assertReadsBack(root, outline, text, format, prefix);
  return text;
}
