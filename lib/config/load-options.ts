import { basename } from "node:path";
import { ignoresUnknown, type ParseOptions } from "../core/check/parse-options";
import { demand } from "../core/errors";
import { isData, isObject } from "../core/values";
import type { Environment } from "./formats/dotenv";
import type { IniOptions } from "./formats/ini";

/** The formats that a file can have. */
export type Format = "yaml" | "json" | "toml" | "ini" | "env";

/** A file, with more said about it than its path. */
export interface FileOptions extends IniOptions {
  path: string;
  /** Needed only if the extension does not tell. */
  format?: Format | undefined;
  /** It is no error if the file does not exist, or lacks the `section`. */
  optional?: boolean | undefined;
}

/** The sources of a configuration. Later ones win: `files`, `envFiles`, the environment, `argv`, `values`. */
export interface LoadOptions extends ParseOptions {
  files?: readonly (string | FileOptions)[] | undefined;
  /** The part of each of `files` to read, such as "tool.myapp". */
  section?: string | undefined;
  /** .env files. Their variables are treated like the environment's. */
  envFiles?: readonly (string | Pick<FileOptions, "path" | "optional">)[] | undefined;
  /** The environment. It is `process.env` by default, and read only if this, `envPrefix` or `envFiles` is given. */
  env?: Environment | undefined;
  /** What the names of the variables start with, such as "TRAIN_". */
  envPrefix?: string | undefined;
  /** The command line after the program's name: `process.argv.slice(2)`. */
  argv?: readonly string[] | undefined;
  /** Values from code, which are checked as they are rather than read as text. */
  values?: object | undefined;
}

type Rule = readonly [wanted: string, test: (value: unknown) => boolean];

const FILE_NAMES: Record<Format, RegExp> = {
  yaml: /\.ya?ml$/i,
  json: /\.jsonc?$/i,
  toml: /\.toml$/i,
  ini: /\.(?:ini|cfg|conf)$/i,
  env: /\.env$|^\.env\./i,
};

const FORMATS = Object.keys(FILE_NAMES) as Format[];

export const formatOf = ({ path, format }: FileOptions): Format | undefined =>
  format ?? FORMATS.find((each) => FILE_NAMES[each].test(basename(path)));

const STRING: Rule = ["a string", (value) => typeof value === "string"];
const BOOLEAN: Rule = ["a boolean", (value) => typeof value === "boolean"];
const ARRAY: Rule = ["an array", Array.isArray];

const FILE_RULES: Record<keyof FileOptions, Rule> = {
  path: STRING,
  format: [`one of ${FORMATS.join(", ")}`, (value) => FORMATS.includes(value as Format)],
  optional: BOOLEAN,
  interpolation: BOOLEAN,
  inlineComments: BOOLEAN,
};

const LOAD_RULES: Record<keyof LoadOptions, Rule> = {
  files: ARRAY,
  section: STRING,
  envFiles: ARRAY,
  env: ["an object", isObject],
  envPrefix: STRING,
  argv: ["an array of strings", (value) => Array.isArray(value) && value.every(STRING[1])],
  values: ["an object", isData],
  unknownKeys: STRING,
};

/** A misspelt option would silently leave a source out. Values are named by type alone: they may be secrets. */
function assertOptions(who: string, options: unknown, rules: Record<string, Rule>): void {
  demand(isData(options), who, "an object of options", typeof options);
  for (const [key, value] of Object.entries(options)) {
    demand(Object.hasOwn(rules, key), who, `the options ${Object.keys(rules).join(", ")}`, key);
    const [wanted, test] = rules[key]!;
    demand(value === undefined || test(value), key, wanted, key === "format" ? value : typeof value);
  }
}

/** The options, checked and in one form. */
export interface Plan {
  files: FileOptions[];
  section: string | undefined;
  envFiles: FileOptions[];
  /** Absent if the environment is not read. */
  environment: Environment | undefined;
  prefix: string;
  argv: readonly string[] | undefined;
  values: object | undefined;
  ignoreUnknown: boolean;
}

function fileOptions(file: string | FileOptions): FileOptions {
  const options = typeof file === "string" ? { path: file } : file;
  assertOptions("A file", options, FILE_RULES);
  demand(!!options.path, "A file", "a path", options.path);
  return options;
}

export function planOf(who: string, options: LoadOptions): Plan {
  assertOptions(who, options, LOAD_RULES);
  const { files = [], section, envFiles, env, envPrefix, argv, values } = options;
  return {
    files: files.map(fileOptions),
    section: section || undefined,
    envFiles: (envFiles ?? []).map(fileOptions),
    environment: env ?? (envFiles || envPrefix !== undefined ? process.env : undefined),
    prefix: (envPrefix ?? "").replace(/[\p{L}\d]$/u, "$&_"),
    argv,
    values,
    ignoreUnknown: ignoresUnknown(options) === true,
  };
}
