// Checks the options of `load`, and brings them into one form.
import { basename } from "node:path";
import { ignoresUnknown } from "../core/check/parse-options";
import { demand, misuse } from "../core/errors";
import { show } from "../core/show";
import { isData, isObject, type Data } from "../core/values";
import type {
  DialectOptions,
  ComposeOptions,
  Environment,
  FileOptions,
  FlagAction,
  Format,
  HydraOptions,
  LoadOptions,
  PydanticSettingsOptions,
  Resolver,
  TextOptions,
} from "./load-options";

const FILE_NAMES: Record<Format, RegExp> = {
  yaml: /\.ya?ml$/i,
  json: /\.jsonc?$/i,
  toml: /\.toml$/i,
  ini: /\.(?:ini|cfg|conf|cnf)$|^\.?(?:flake8|pylintrc|coveragerc|pypirc)$/i,
  env: /\.env$|^\.env\./i,
};

const FORMATS = Object.keys(FILE_NAMES) as Format[];

/** The format that a file's name tells, if it does. */
export const formatOf = (path: string): Format | undefined =>
  FORMATS.find((format) => FILE_NAMES[format].test(basename(path)));

type OptionCheck = readonly [wanted: string, test: (value: unknown) => boolean];

const isString = (value: unknown): value is string => typeof value === "string";
const isName = (value: unknown): boolean => isString(value) && value !== "";
const oneOf = (...options: unknown[]): OptionCheck => [
  `one of ${options.join(", ")}`,
  (value) => options.includes(value),
];

const STRING: OptionCheck = ["a string", isString];
const BOOLEAN: OptionCheck = ["a boolean", (value) => typeof value === "boolean"];
const ARRAY: OptionCheck = ["an array", Array.isArray];

const DIALECT_CHECKS: Record<keyof DialectOptions, OptionCheck> = {
  interpolation: oneOf(true, false, "extended"),
  inlineComments: BOOLEAN,
  literals: BOOLEAN,
  allowNoValue: BOOLEAN,
  extends: ["the name of a key, or false", (value) => value === false || isName(value)],
  section: [
    "a string or an array of them",
    (value) => isString(value) || (Array.isArray(value) && value.every(isName)),
  ],
  relativeTo: oneOf("file", "cwd"),
  tags: [
    'an object of functions, under names like "!secret"',
    (value) =>
      isData(value) && Object.entries(value).every(([tag, read]) => /[!:]/.test(tag) && typeof read === "function"),
  ],
};

const SOURCE_CHECKS = { format: oneOf(...FORMATS), optional: BOOLEAN, ...DIALECT_CHECKS };
const FILE_CHECKS: Record<keyof FileOptions, OptionCheck> = { path: STRING, ...SOURCE_CHECKS };
const TEXT_CHECKS: Record<Exclude<keyof TextOptions, "path">, OptionCheck> = {
  text: STRING,
  name: STRING,
  ...SOURCE_CHECKS,
};

const LOAD_CHECKS: Record<keyof LoadOptions, OptionCheck> = {
  hydra: ["{ dir, name }", isData],
  files: ARRAY,
  configFlag: ['a flag such as "--config"', (value) => isString(value) && /^--?[^-=\s][^=\s]*$/.test(value)],
  secretsDir: [
    "a path or an array of at least one",
    (value) => isName(value) || (Array.isArray(value) && value.length > 0 && value.every(isName)),
  ],
  envFiles: ARRAY,
  env: ["an object", isObject],
  envPrefix: STRING,
  ignoreEmptyEnv: BOOLEAN,
  pydanticSettings: ["an object of options", isData],
  argv: ["an array of strings", (value) => Array.isArray(value) && value.every(isString)],
  flagActions: ["an object of options for each flag", (value) => isData(value) && Object.values(value).every(isData)],
  overrides: BOOLEAN,
  resolvers: [
    "an object of functions",
    (value) => isData(value) && Object.values(value).every((each) => typeof each === "function"),
  ],
  values: ["an object", isData],
  maxValues: ["a positive integer", (value) => Number.isSafeInteger(value) && (value as number) > 0],
  unknownKeys: STRING,
  onWarning: ["a function", (value) => typeof value === "function"],
  ...DIALECT_CHECKS,
};

const HYDRA_CHECKS: Record<keyof HydraOptions, OptionCheck> = { dir: ["a path", isName], name: ["a name", isName] };

const ACTION_CHECKS: Record<keyof FlagAction, OptionCheck> = {
  action: oneOf("store", "append", "count"),
  nargs: oneOf("+", "*", "?"),
  const: ["a value", () => true],
  start: ["an integer", Number.isSafeInteger],
};

const PYDANTIC_CHECKS: Record<keyof PydanticSettingsOptions, OptionCheck> = {
  caseSensitive: BOOLEAN,
  nestedDelimiter: STRING,
  nestedMaxSplit: LOAD_CHECKS.maxValues,
  parseNoneStr: STRING,
  partialUpdate: BOOLEAN,
  nested: ["an object of options for each field", (value) => isData(value) && Object.values(value).every(isData)],
};

const COMPOSE_CHECKS: Record<keyof ComposeOptions, OptionCheck> = {
  hydra: LOAD_CHECKS.hydra,
  argv: LOAD_CHECKS.argv,
  env: LOAD_CHECKS.env,
  resolvers: LOAD_CHECKS.resolvers,
  resolve: BOOLEAN,
  tags: LOAD_CHECKS.tags,
  maxValues: LOAD_CHECKS.maxValues,
};

/** The options whose values are words of ours. Any other is named by its type alone: it may be a secret. */
const QUOTABLE = ["format", "interpolation", "relativeTo", "configFlag", "maxValues"];

/** What was given for an option, in words that show none of its content. */
function describeGiven(value: unknown): string {
  if (value === null) return "null";
  if (value === "") return "an empty string";
  if (!Array.isArray(value)) return typeof value === "object" ? "an object" : `a ${typeof value}`;
  const kinds = new Set(value.map((item) => (Array.isArray(item) ? "an array" : describeGiven(item))));
  return value.length === 0 ? "an empty array" : `an array with ${[...kinds].join(" and ")}`;
}

/** A misspelt option would silently leave a source out. */
function assertOptions(who: string, options: unknown, checks: Record<string, OptionCheck>): void {
  demand(isData(options), who, "an object of options", typeof options);
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(checks, key)) demand(false, who, `the options ${Object.keys(checks).join(", ")}`, key);
    const [wanted, test] = checks[key]!;
    if (value === undefined || test(value)) continue;
    throw misuse(`${key} takes ${wanted}, got ${QUOTABLE.includes(key) ? show(value) : describeGiven(value)}`);
  }
}

/** A file or a text to read. */
export interface FilePlan {
  /** Its path as it was given, or what reports call a text. */
  name: string;
  /** There is one only for a source that is not on disk. */
  text?: string | undefined;
  format: Format | undefined;
  optional: boolean;
  /** The options that were given to this file itself. */
  own: DialectOptions;
}

/** The options, checked and in one form. */
export interface Plan {
  /** The directory that relative paths of files start from. */
  workingDirectory: string;
  /** When the first load began, so that `${now:…}` is the same after a reload. */
  startedAt: number;
  hydra: HydraOptions | undefined;
  files: FilePlan[];
  /** The options that were given for all files. */
  shared: DialectOptions;
  configFlag: string | undefined;
  /** Weakest first. */
  secretsDirs: readonly string[];
  envFiles: FilePlan[];
  /** Absent if the environment is not read, apart from variables that a field or a file asks for by name. */
  environment: Environment | undefined;
  prefix: string;
  ignoreEmptyEnv: boolean;
  /** Absent unless variables are read as pydantic-settings reads them. */
  pydantic: (Omit<PydanticSettingsOptions, "nested"> & { nested: ReadonlyMap<string, Plan> }) | undefined;
  argv: readonly string[] | undefined;
  flagActions: ReadonlyMap<string, FlagAction>;
  /** The command line may have `a.b=1`. */
  takesOverrides: boolean;
  resolvers: ReadonlyMap<string, Resolver>;
  values: object | undefined;
  ignoreUnknown: boolean;
  /** Absent if the usual limits hold. */
  maxValues: number | undefined;
}

/** The plan for one item of `files`. */
export function filePlanOf(file: string | FileOptions | TextOptions): FilePlan {
  const own = typeof file === "string" ? { path: file } : file;
  if (isObject(own) && "text" in own) {
    assertOptions("A text", own, TEXT_CHECKS);
    demand(own.text !== undefined, "text", "a string", own.text);
    demand(own.format !== undefined, "A text", "a format", own.format);
    return { name: own.name ?? `<${own.format}>`, text: own.text, format: own.format, optional: !!own.optional, own };
  }
  assertOptions("A file", own, FILE_CHECKS);
  demand(!!own.path, "A file", "a path", own.path);
  return { name: own.path, format: own.format ?? formatOf(own.path), optional: !!own.optional, own };
}

function pydanticPlanOf({ pydanticSettings, env }: LoadOptions): Plan["pydantic"] {
  if (!pydanticSettings) return undefined;
  assertOptions("pydanticSettings", pydanticSettings, PYDANTIC_CHECKS);
  const nested = Object.entries(pydanticSettings.nested ?? {}).map(([name, options]): [string, Plan] => [
    name,
    planOf("pydanticSettings.nested", { pydanticSettings: {}, env, ...options }),
  ]);
  return { ...pydanticSettings, nested: new Map(nested) };
}

function flagActionsOf({ flagActions = {} }: LoadOptions): Plan["flagActions"] {
  for (const [flag, options] of Object.entries(flagActions)) {
    assertOptions(`The action of ${flag}`, options, ACTION_CHECKS);
    const { action = "store", nargs, start } = options;
    const isList = nargs === "+" || nargs === "*";
    const fits =
      options.const === undefined
        ? nargs !== "?" && (action === "count" ? !nargs : start === undefined)
        : action === "store" && !isList && start === undefined;
    if (!fits) throw misuse(`The action of ${flag} cannot be ${show(options)}`);
  }
  return new Map(Object.entries(flagActions));
}

/** Checks the options of the function called `who`. */
export function planOf(who: string, options: LoadOptions): Plan {
  assertOptions(who, options, LOAD_CHECKS);
  const { files = [], configFlag, secretsDir, envFiles, env, envPrefix, argv, values, maxValues } = options;
  const { hydra } = options;
  if (hydra) {
    assertOptions("hydra", hydra, HYDRA_CHECKS);
    for (const key of ["dir", "name"] as const) demand(hydra[key] !== undefined, "hydra", `a ${key}`, hydra[key]);
  }
  const pydantic = pydanticPlanOf(options);
  const secretsDirs = [secretsDir ?? []].flat();
  return {
    workingDirectory: process.cwd(),
    startedAt: Date.now(),
    hydra: hydra && { ...hydra },
    files: files.map(filePlanOf),
    shared: options,
    configFlag,
    secretsDirs,
    envFiles: (envFiles ?? []).map((file) => ({ ...filePlanOf(file), format: "env" })),
    environment: env ?? (envFiles || pydantic || envPrefix !== undefined ? process.env : undefined),
    prefix: (pydantic ? envPrefix : envPrefix?.replace(/[\p{L}\d]$/u, "$&_")) ?? "",
    pydantic,
    ignoreEmptyEnv: options.ignoreEmptyEnv === true,
    argv,
    flagActions: flagActionsOf(options),
    takesOverrides: hydra !== undefined || options.overrides === true,
    resolvers: new Map(Object.entries(options.resolvers ?? {})),
    values,
    ignoreUnknown: ignoresUnknown(options) === true,
    maxValues,
  };
}

/** Checks the options of `compose`. */
export function composePlanOf(options: ComposeOptions): Plan {
  assertOptions("compose", options, COMPOSE_CHECKS);
  const { hydra, argv, env, resolvers, tags, maxValues } = options;
  demand(hydra !== undefined, "compose", "{ hydra: { dir, name } }", hydra);
  return planOf("compose", { hydra, argv, env, resolvers, tags, maxValues });
}

/** Whether an option, with this value, can change how a file of a format is read. */
function applies(option: keyof DialectOptions, value: unknown, format: Format): boolean {
  if (option === "interpolation") return value !== "extended" || format === "ini";
  if (option === "extends" || option === "section") return format !== "env";
  return option === "relativeTo" || format === (option === "tags" ? "yaml" : "ini");
}

const DIALECT_OPTIONS = Object.keys(DIALECT_CHECKS) as (keyof DialectOptions)[];

/** The options in force for a file of a format: its own, else those for all files. */
export function dialectOf({ own }: FilePlan, { shared }: Plan, format: Format): DialectOptions {
  const dialect: Data = {};
  for (const option of DIALECT_OPTIONS) {
    const value = [own[option], shared[option]].find((each) => each !== undefined && applies(option, each, format));
    if (value !== undefined) dialect[option] = value;
  }
  return dialect;
}

/** The options that were given to a file and can have no effect on it. */
export const idleOptionsOf = ({ own }: FilePlan, format: Format): string[] =>
  DIALECT_OPTIONS.filter((option) => own[option] !== undefined && !applies(option, own[option], format));

/** The names of the parts of a file to read, weakest first. There are none if it is read whole. */
export const sectionsOf = ({ section }: DialectOptions): readonly string[] =>
  typeof section === "string" ? [section].filter(Boolean) : (section ?? []);
