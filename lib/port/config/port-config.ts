// From a configuration file to a class that loads it. The loader reads the file, and then tries the class on it.
import { basename } from "node:path";
import type { Format, LoadOptions } from "../../config/load-options";
import { formatOf, planOf } from "../../config/plan";
import { readConfig } from "../../config/read-config";
import { readText } from "../../config/sources/files/file-text";
import { readLayers } from "../../config/sources/layers";
import { classInfoOf } from "../../core/class/class-info";
import type { Class } from "../../core/model";
import { withFields } from "../../index";
import { SourceError, type MapNode } from "../../reading/tree";
import { PortError } from "../input";
import { classReference, type ClassCode } from "../output/class";
import { literal, object, written, type Code } from "../output/code";
import type { Todo } from "../output/comment-text";
import type { Module } from "../output/module";
import { camelCase, pascalCase } from "../output/names";
import { ConfigClasses } from "./guess-classes";
import { asWritten, dialectsOf, type Dialect } from "./dialects";
import { lineOf } from "./samples";

/** In the loader's own words, which never quote the file. */
function refusal(path: string, { message, place }: SourceError): PortError {
  return new PortError(`${place.origin.name || path}${place.start < 0 ? "" : `:${lineOf(place)}`}: ${message}`);
}

function textOf(path: string): string {
  try {
    return readText(path, { name: path, rank: 0 }, false)!.text.replace(/\r\n?/g, "\n");
  } catch (error) {
    throw error instanceof SourceError ? refusal(path, error) : error;
  }
}

/** Many tools keep INI under a name of their own, like `.flake8` or `pylintrc`. */
function guessFormat(path: string, text: string): Format {
  const first = text.split("\n").find((line) => /^\s*[^\s#;]/.test(line)) ?? "";
  if (/^\[[^\]"{[]+\]\s*$/.test(first)) return "ini";
  if (/\.env\b/i.test(basename(path))) return "env";
  throw new PortError(`${path}: by its name this is neither Python nor configuration; say what it is with --format`);
}

function classNameOf(path: string): string {
  const stem = pascalCase(basename(path).replace(/(?<=.)\.\w+$/, "")).replace(/^\P{L}+/u, "");
  return /(?:Config|Configuration|Settings)$/.test(stem) ? stem : `${stem}Config`;
}

/** No variable of this machine is read, so none can end up in the output or change it. */
const isolated = (options: LoadOptions): LoadOptions => ({ ...options, env: {} });

interface Trial {
  instance?: object | undefined;
  todos: Todo[];
}

/** Only the rule of an issue is told, since its message has the value. */
function tryLoading(type: ClassCode, options: LoadOptions): Trial {
  const failure = (problem: string, source = ""): Todo => ({
    line: Number(/:(\d+):\d+$/.exec(source)?.[1] ?? 1),
    reason: `the file does not load yet: ${problem}`,
  });
  try {
    const classInfo = classInfoOf(classReference(type).make() as Class);
    const { instance, error } = readConfig(classInfo, planOf("port", isolated(options)));
    const issues = error?.issues ?? [];
    return {
      instance,
      todos: issues.map(({ path, rule, source }) => failure(`${path.join(".")} ${rule}`.trim(), source)),
    };
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    return { todos: [failure(error.message)] };
  }
}

function optionsCode({ tags, ...others }: LoadOptions): Code {
  const readers = Object.keys(tags ?? {}).map((tag) => [tag, written("(value: unknown) => value", asWritten)] as const);
  const entries = Object.entries(others).map(([name, value]) => [name, literal(value)] as const);
  return object(tags ? [...entries, ["tags", object(readers)]] : entries);
}

interface Draft extends Trial, Dialect {
  options: LoadOptions;
  layers: MapNode[];
  secrets: string[];
}

export function portConfig(path: string, stated: Format | undefined): Module {
  const text = textOf(path);
  const format = stated ?? formatOf(path) ?? guessFormat(path, text);
  const source: LoadOptions =
    format === "env" ? { envFiles: [path] } : { files: [formatOf(path) === format ? path : { path, format }] };
  const name = classNameOf(path);
  const drafts: Draft[] = [];
  let fault: SourceError | undefined;
  for (const dialect of dialectsOf(text, format)) {
    const options = { ...source, ...dialect.options };
    const { layers, errors } = readLayers(classInfoOf(withFields({})), planOf("port", isolated(options)));
    fault = errors[0];
    if (fault) continue;
    // The first pass has no defaults: it finds the secrets, and what the loader makes of each value.
    const classes = new ConfigClasses();
    const type = classes.root(layers, name);
    if (type.fields.length === 0) throw new PortError(`${path}: the file has no keys`);
    drafts.push({ ...dialect, ...tryLoading(type, options), options, layers, secrets: [...classes.secrets] });
    if (drafts.at(-1)!.instance) break;
  }
  const [best] = drafts.sort((a, b) => a.todos.length - b.todos.length);
  if (!best) throw refusal(path, fault!);
  const classes = new ConfigClasses(best.secrets);
  const { output } = classes;
  const type = classes.root(best.layers, name, best.instance);
  const { todos } = tryLoading(type, best.options);
  const constant = output.names.take(`${camelCase(type.name)}Options`);
  output.loadOptions(constant, type.name, optionsCode(best.options), [...best.notes, ...todos]);
  return output;
}
