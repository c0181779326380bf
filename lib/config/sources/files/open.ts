// From the plan for a file to its text, and from there to its tree.
import { dirname } from "node:path";
import { MAX_VALUES } from "../../../reading/limits";
import { placeIn, SourceError, type FileOrigin, type MapNode } from "../../../reading/tree";
import { readDotenv } from "../../formats/dotenv";
import { iniTree } from "../../formats/ini";
import { parseIni, type IniFile } from "../../formats/ini-syntax";
import { readJson } from "../../formats/json";
import { readToml } from "../../formats/toml";
import { readYaml } from "../../formats/yaml";
import type { DialectOptions, Format } from "../../load-options";
import { dialectOf, idleOptionsOf, type FilePlan } from "../../plan";
import type { Loading } from "../loading";
import { claimVariables, type VariableRole } from "../variables";
import { normalized } from "./file-text";
import { expandHome, systemPath } from "../../paths";
import { keysAndValuesOf } from "./sections";

const NO_FORMAT =
  "the extension is none of .yaml, .yml, .json, .jsonc, .toml, .ini, .cfg, .conf, .cnf, .env; give { path, format }";

/** A file that has been opened. */
export interface Opened {
  name: string;
  /** Absent for a source that is not on disk. */
  path: string | undefined;
  text: string;
  /** The directory that it is in. A pipe or a text is in the working directory. */
  here: string;
  format: Format;
  dialect: DialectOptions;
}

/** Opens the file at an absolute path, or a text. It gives nothing for an optional file that is absent. */
export function openFile(file: FilePlan, path: string | undefined, loading: Loading): Opened | undefined {
  const { plan } = loading;
  const { name, format } = file;
  const origin = { name, rank: loading.nextRank() };
  const content =
    path === undefined ? { text: file.text!, isRegular: false } : loading.readFile(path, origin, file.optional);
  if (!content) return undefined;
  if (!format) throw new SourceError("file", NO_FORMAT, placeIn(origin));
  // Standard input may be redirected from a regular file, which is still not in /dev.
  const isInDirectory = content.isRegular && !/^\/(?:dev\/(?:stdin$|fd\/)|proc\/\w+\/fd\/)/.test(path!);
  const here = isInDirectory ? dirname(path!) : plan.workingDirectory;
  return { name, path, text: normalized(content.text, origin), here, format, dialect: dialectOf(file, plan, format) };
}

/** The origin for one reading of a file, which outranks all so far. */
export function originOf({ name, text, here, format, dialect }: Opened, loading: Loading): FileOrigin {
  const directory = dialect.relativeTo === "cwd" ? undefined : here;
  const origin = { name, rank: loading.nextRank(), text, directory, maxValues: loading.plan.maxValues ?? MAX_VALUES };
  loading.dialects.set(origin, { format, dialect });
  return origin;
}

/** Opens an item of `files` or `envFiles`, and warns of the options that it was given in vain. */
export function openGiven(file: FilePlan, loading: Loading): Opened | undefined {
  const path = file.text === undefined ? systemPath(loading.plan.workingDirectory, expandHome(file.name)) : undefined;
  for (const option of file.format ? idleOptionsOf(file, file.format) : []) {
    const what = option === "interpolation" ? 'interpolation: "extended"' : option;
    const rule = `the option ${what} has no effect on a file of the format ${file.format}`;
    loading.warnings.push({ path: [], code: "no_effect", rule, place: placeIn({ name: file.name, rank: 0 }) });
  }
  return openFile(file, path, loading);
}

/** A file that is no .env, after parsing. */
export interface ParsedFile {
  /** Its keys and values when it is read alone, or `undefined` if it is empty. */
  root: MapNode | undefined;
  /** Its sections, if it is INI. */
  ini?: IniFile;
}

/** Parses a file that is no .env. */
export function parseFile({ format, dialect, here }: Opened, origin: FileOrigin): ParsedFile {
  if (format === "ini") {
    const ini = parseIni(origin, dialect, here);
    return { root: keysAndValuesOf(iniTree(ini)), ini };
  }
  if (format === "yaml") return { root: keysAndValuesOf(readYaml(origin, dialect)) };
  return { root: keysAndValuesOf(format === "json" ? readJson(origin) : readToml(origin)) };
}

/** The layer of a .env file. */
export function variablesLayer(opened: Opened, role: VariableRole, loading: Loading): MapNode {
  const origin = originOf(opened, loading);
  const { environment, variables, plan } = loading;
  const entries = readDotenv(origin, environment, variables, opened.dialect, plan.environment !== undefined);
  return { type: "map", place: placeIn(origin), entries: claimVariables(entries, role, loading) };
}

/** Adds the layer of an item of `envFiles`. */
export function addEnvFile(file: FilePlan, loading: Loading): void {
  const opened = openGiven(file, loading);
  if (opened) loading.layers.push(variablesLayer(opened, "environment", loading));
}
