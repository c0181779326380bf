// From a configuration file to a class that loads it. The loader reads the file, and then tries the class on it.
import { basename } from "node:path";
import type { Format, LoadOptions } from "../../config/load-options";
import { formatOf } from "../../config/plan";
import { readText } from "../../config/sources/files/file-text";
import { SourceError, type MapNode } from "../../reading/tree";
import { PortError } from "../input";
import type { ClassCode } from "../output/class";
import { literal, object, written, type Code } from "../output/code";
import type { Todo } from "../output/comment-text";
import { camelCase, pascalCase } from "../output/names";
import { Output } from "../output/output";
import { ConfigClasses } from "./guess-classes";
import { dialectsOf, type Dialect, type FileText } from "./dialects";
import { isHydraFile, portHydra } from "./port-hydra";
import { loadWith, read, refusal, todoAt } from "./trials";
import { isTag, needsVariable, problemOf, standInsOf, writtenAt, type Unresolved } from "./unresolved";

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

interface Trial {
  instance?: object | undefined;
  todos: Todo[];
}

/** Only the rule of an issue is told, since its message has the value. */
function tryLoading(type: ClassCode, options: LoadOptions): Trial {
  const { instance, issues } = loadWith(type, options);
  const todos = issues.map(({ path, rule, source = "" }) => ({
    line: Number(/:(\d+):\d+$/.exec(source)?.[1] ?? 1),
    reason: `the file does not load yet: ${`${path.join(".")} ${rule}`.trim()}`,
  }));
  return { instance, todos };
}

const asWritten = (value: unknown): unknown => value;

function optionsCode({ tags, ...others }: LoadOptions): Code {
  const readers = Object.keys(tags ?? {}).map((tag) => [tag, written("(value: unknown) => value", asWritten)] as const);
  const entries = Object.entries(others).map(([name, value]) => [name, literal(value)] as const);
  return object(tags ? [...entries, ["tags", object(readers)]] : entries);
}

const withStandIns = (options: LoadOptions, unresolved: readonly Unresolved[]): LoadOptions =>
  unresolved.length > 0 ? { ...options, values: standInsOf(unresolved) } : options;

function todoFor({ path, node, isKept }: Unresolved): Todo {
  const outcome = isKept ? "values keeps it as text" : "the file does not load until that is settled";
  return todoAt(node.place, `${path.join(".")} ${problemOf(node)}; ${outcome}`);
}

/** One reading of the file, with the class for it. */
interface Draft extends Dialect {
  options: LoadOptions;
  layers: MapNode[];
  instance?: object | undefined;
  secrets: string[];
  /** How much is wrong with it. */
  faults: number;
}

/** This first pass has no defaults: it finds the secrets, and what the loader makes of each value. */
function draftOf(options: LoadOptions, todos: Todo[], name: string): Draft | SourceError {
  const { layers, errors } = read(options);
  if (errors[0]) return errors[0];
  const classes = new ConfigClasses();
  const type = classes.root(layers, name);
  const { unresolved } = classes;
  const places = unresolved.flatMap(({ node }) => (isTag(node) ? node.place : []));
  const unread = new Map(places.toReversed().map((place) => [writtenAt(place), place]));
  if ([...unread.keys()].some((tag) => !options.tags?.[tag])) {
    const tags = { ...options.tags, ...Object.fromEntries([...unread.keys()].map((tag) => [tag, asWritten])) };
    const told = [...unread].map(([tag, place]) => todoAt(place, `the reader of ${tag} only returns what is written`));
    return draftOf({ ...options, tags }, [...todos, ...told], name);
  }
  const trial = tryLoading(type, withStandIns(options, unresolved));
  // Where no reference at all can be resolved, the file is more likely to have another program's `${…}`.
  const broken = unresolved.filter(({ node }) => !needsVariable(node)).length;
  const faults = todos.length + trial.todos.length + broken + (broken > 0 ? 0.5 : 0);
  return { options, todos, layers, instance: trial.instance, secrets: [...classes.secrets], faults };
}

/** The file's own text, and those of the parent files that can be read. */
function familyOf(own: FileText, source: LoadOptions, format: Format): FileText[] {
  const { layers } = read({ ...source, ...dialectsOf([own], format)[0]!.options });
  const parents = layers.flatMap(({ place: { origin } }) =>
    origin.text === undefined || origin.text === own.text ? [] : { name: origin.name, text: origin.text },
  );
  return [own, ...parents];
}

/** Writes a class that loads the file, and the options that it needs. */
export function portConfig(path: string, stated: Format | undefined): Output {
  const text = textOf(path);
  const format = stated ?? formatOf(path) ?? guessFormat(path, text);
  const source: LoadOptions =
    format === "env" ? { envFiles: [path] } : { files: [formatOf(path) === format ? path : { path, format }] };
  const name = classNameOf(path);
  const asHydra = format === "yaml" && isHydraFile(path, text) ? portHydra(path, name) : [];
  if (asHydra instanceof Output) return asHydra;
  const drafts: Draft[] = [];
  let fault: SourceError | undefined;
  for (const { options, todos } of dialectsOf(familyOf({ text }, source, format), format)) {
    // Parent files that can be read are kept, whatever is wrong inside them.
    if (options.extends === false && drafts[0]?.options.extends) break;
    const draft = draftOf({ ...source, ...options }, todos, name);
    if (draft instanceof SourceError) fault = draft;
    else if (drafts.push(draft) && draft.faults === 0) break;
  }
  const [best] = drafts.sort((a, b) => a.faults - b.faults);
  if (!best) throw refusal(path, fault!);
  const classes = new ConfigClasses(path, best.secrets, format !== "env");
  const { output, unresolved } = classes;
  const type = classes.root(best.layers, name, best.instance);
  if (type.fields.length === 0) throw new PortError(`${path}: the file has no keys`);
  const { todos } = tryLoading(type, withStandIns(best.options, unresolved));
  const options = withStandIns(
    best.options,
    unresolved.filter(({ isKept }) => isKept),
  );
  const constant = { home: path, name: output.name(`${camelCase(name)}Options`), isRequired: true };
  output.loadOptions(constant, type.name, optionsCode(options), [
    ...[asHydra].flat(),
    ...best.todos,
    ...unresolved.map(todoFor),
    ...todos,
  ]);
  return output;
}
