// The options of `load`, as a user writes them.
import type { ParseOptions } from "../core/check/parse-options";
import type { Issue } from "../core/errors";

/** The formats that a file can have. */
export type Format = "yaml" | "json" | "toml" | "ini" | "env";

/** Variables by name, like `process.env`. */
export type Environment = Readonly<Record<string, string | undefined>>;

/** Reads a YAML tag's value: the text of a single value, else an array or an object. `undefined` is "not given". */
export type TagReader = (value: any) => unknown; // eslint-disable-line @typescript-eslint/no-explicit-any -- only the application knows which

/** What `${name:a,b}` calls. It is given the values of its arguments, and returns any value but `undefined`. */
export type Resolver = (...values: any[]) => unknown; // eslint-disable-line @typescript-eslint/no-explicit-any -- only the application knows which

/** Where a Hydra config tree is. */
export interface HydraOptions {
  /** Its directory: Hydra's `config_path`. */
  dir: string;
  /** Its primary file, with or without ".yaml": Hydra's `config_name`. */
  name: string;
}

/** How a file is read. A file's own option wins over that of `load`. */
export interface DialectOptions {
  /**
   * Whether values refer to others. In YAML, JSON and TOML `true` is OmegaConf's `${a.b}`, which is off by default.
   * INI's `%(key)s` and .env's `${NAME}` are on by default. "extended" is INI's `${section:key}`.
   */
  interpolation?: boolean | "extended" | undefined;
  /** In INI, whether `#` or `;` after white space starts a comment. By default only whole lines are comments. */
  inlineComments?: boolean | undefined;
  /** In INI, whether a value that is a JSON or Python literal is read as one. By default quotes are part of it. */
  literals?: boolean | undefined;
  /** In INI, whether a key may stand alone, and be repeated for a list. */
  allowNoValue?: boolean | undefined;
  /** The key that names a file's parents, such as "_BASE_". They load first. */
  extends?: string | false | undefined;
  /** The part to read, such as "tool.myapp", or several, of which later ones win. */
  section?: string | readonly string[] | undefined;
  /** What a relative path in a file is relative to. The default is "file"; with "cwd" it stays as written. */
  relativeTo?: "file" | "cwd" | undefined;
  /** Readers for the application's YAML tags, such as `{ "!secret": (name) => vault.get(name) }`. */
  tags?: Readonly<Record<string, TagReader>> | undefined;
}

/** A file, with more said about it than its path. */
export interface FileOptions extends DialectOptions {
  path: string;
  /** Needed only if the extension does not tell. */
  format?: Format | undefined;
  /** It is no error if the file does not exist, or lacks the `section`. */
  optional?: boolean | undefined;
}

/** The content of a file that is not on disk. */
export interface TextOptions extends DialectOptions {
  text: string;
  path?: undefined;
  format: Format;
  /** What reports call it. */
  name?: string | undefined;
  /** It is no error if the text lacks the `section`. */
  optional?: boolean | undefined;
}

/** The options of a pydantic-settings class that `load` has no option of its own for. */
export interface PydanticSettingsOptions {
  /** `case_sensitive` */
  caseSensitive?: boolean | undefined;
  /** `env_nested_delimiter`. Without it, a nested class is given as JSON alone. */
  nestedDelimiter?: string | undefined;
  /** `env_nested_max_split` */
  nestedMaxSplit?: number | undefined;
  /** `env_parse_none_str`. Without it, no text means null. */
  parseNoneStr?: string | undefined;
  /** `nested_model_default_partial_update`. Without it, a source replaces a default whole. */
  partialUpdate?: boolean | undefined;
  /** For each field whose class is a `BaseSettings` too, the options by which that class reads its own variables. */
  nested?: Readonly<Record<string, LoadOptions>> | undefined;
}

/** What a flag does, in the words of argparse's `add_argument`. */
export interface FlagAction {
  /**
   * "store" is the default: the last flag wins, even for a list. "append" adds its value to a list, or with `nargs` its
   * values. "count" takes no value, and counts up from `start`.
   */
  action?: "store" | "append" | "count" | undefined;
  /** "+" takes one value or more, "*" any number, and "?" one or none. Without it, the flag takes one. */
  nargs?: "+" | "*" | "?" | undefined;
  /** What the flag stores when it stands alone. Without `nargs: "?"`, it then takes no value. */
  const?: unknown;
  /** The number before the first flag, for "count". It is 0 by default. */
  start?: number | undefined;
}

/**
 * The sources of a configuration. Later ones win: `hydra`, `files`, those of `configFlag`, `secretsDir`, `envFiles`, the
 * environment, `argv`, `values`.
 */
export interface LoadOptions extends ParseOptions, DialectOptions {
  /** A Hydra config tree. With it, `argv` takes Hydra's overrides too. */
  hydra?: HydraOptions | undefined;
  files?: readonly (string | FileOptions | TextOptions)[] | undefined;
  /** A flag such as "--config", by which the command line adds files. It may be repeated. */
  configFlag?: string | undefined;
  /** A directory with one file a value, each named like its variable, such as "/run/secrets". Of several, the later wins. */
  secretsDir?: string | readonly string[] | undefined;
  /** .env files. Their variables are treated like the environment's. */
  envFiles?: readonly (string | Pick<FileOptions, "path" | "optional" | "interpolation" | "relativeTo">)[] | undefined;
  /** The environment. It is `process.env` by default, and read only if this, `envPrefix` or `envFiles` is given. */
  env?: Environment | undefined;
  /** What the names of the variables start with, such as "TRAIN_". */
  envPrefix?: string | undefined;
  /** An empty variable is not given, even for a field that takes a string. */
  ignoreEmptyEnv?: boolean | undefined;
  /** Reads the environment, `envFiles` and `secretsDir` just as pydantic-settings does. `{}` stands for its defaults. */
  pydanticSettings?: PydanticSettingsOptions | undefined;
  /** The command line after the program's name: `process.argv.slice(2)`. */
  argv?: readonly string[] | undefined;
  /** Flags that act as in argparse, such as `{ "-v": { action: "count" } }`. Each must be the flag of a field. */
  flagActions?: Readonly<Record<string, FlagAction>> | undefined;
  /** Whether `argv` takes `a.b=1`, as OmegaConf's `from_cli` reads it. With `hydra` it always takes Hydra's overrides. */
  overrides?: boolean | undefined;
  /** The application's resolvers by name, for `hydra` and `interpolation: true`. One may replace a built-in one. */
  resolvers?: Readonly<Record<string, Resolver>> | undefined;
  /** Values from code, which are checked as they are rather than read as text. */
  values?: object | undefined;
  /** Raises the limits on the number of values, for a source that is very large and trusted. */
  maxValues?: number | undefined;
  /** Receives each warning. The default is `process.emitWarning`. */
  onWarning?: ((warning: Issue) => void) | undefined;
}

/** What `compose` takes. `argv` has nothing but overrides. */
export interface ComposeOptions extends Pick<LoadOptions, "argv" | "env" | "resolvers" | "tags" | "maxValues"> {
  hydra: HydraOptions;
  /** With `false`, each `${…}` and `???` stays as it is written. */
  resolve?: boolean | undefined;
}
