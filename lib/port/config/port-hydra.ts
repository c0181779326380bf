// From the primary file of a Hydra directory to classes that load its tree with any option of its groups.
import { basename, dirname } from "node:path";
import type { LoadOptions } from "../../config/load-options";
import { peek, SourceError, type MapNode, type Node } from "../../reading/tree";
import { literal, object, written } from "../output/code";
import type { Todo } from "../output/comment-text";
import { camelCase } from "../output/names";
import type { Output } from "../output/output";
import { ConfigClasses } from "./guess-classes";
import { MAX_VARIANTS, Variants } from "./hydra-variants";
import { loadWith, read, todoAt } from "./trials";
import { problemOf } from "./unresolved";

/** Whether a defaults list has what only Hydra's have: `_self_`, or a group with its option. */
export function isHydraFile(path: string, text: string): boolean {
  const list = /^defaults:(.*(?:\n(?:[ \t#-].*)?)*)/m.exec(text)?.[1] ?? "";
  return (
    path.endsWith(".yaml") &&
    /(?:^ *-|[[,]) *(?:_self_|\{? *(?:(?:override|optional) +)*[\w/@.-]+ *:(?:\s|$))/m.test(list.replace(/#.*/g, ""))
  );
}

/** The node with Hydra's own types, so that no text in it is taken for a list or a number. */
function stated(given: Node, unresolved: Node[]): Node {
  const node = peek(given) ?? given;
  if (node.type === "list") return { ...node, items: node.items.map((item) => stated(item, unresolved)) };
  if (node.type === "map")
    return { ...node, entries: node.entries.map((entry) => ({ ...entry, node: stated(entry.node, unresolved) })) };
  if (node.type === "scalar")
    return { ...node, typed: "stated", style: typeof node.value === "string" ? "string" : node.style };
  if (node.type !== "deferred") return node;
  unresolved.push(node);
  // A `???` takes the type that other options give its key.
  return problemOf(node).startsWith("is ???") ? { ...node, made: undefined, resolve: () => undefined } : node;
}

const todoFor = ({ place, message }: SourceError, what: string): Todo =>
  place.start < 0 ? { line: 1, reason: `${what}: ${message}` } : todoAt(place, `${what}: ${message}`);

/** One for each resolver of the application. Any other reference fails in Hydra too, or waits for an override. */
function resolverTodos(nodes: readonly Node[]): Todo[] {
  const todos = new Map<string, Todo>();
  for (const node of nodes) {
    const name =
      node.type === "deferred" ? /the resolver (\S+), which is unknown/.exec(problemOf(node))?.[1] : undefined;
    if (name && !todos.has(name))
      todos.set(name, todoAt(node.place, `the resolver ${name} is the application's own; add it to resolvers`));
  }
  return [...todos.values()];
}

/** Writes the classes, which have no defaults since the tree gives every value, and the options for `load`. A file that does not compose gets only the reason. */
export function portHydra(path: string, name: string): Output | Todo {
  const hydra = { dir: dirname(path), name: basename(path, ".yaml") };
  let variants: Variants;
  try {
    variants = new Variants(hydra);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return todoFor(error, "as the primary file of a Hydra directory, this does not compose");
  }
  const unresolved: Node[] = [];
  const trials = variants.found.map(({ argv }): LoadOptions => ({ hydra, argv }));
  const trees = trials.map((options) => stated(read(options).layers[0]!, unresolved) as MapNode);
  const classes = new ConfigClasses(path);
  const type = classes.rootOfOptions(trees, name);

  const refused = new Map<string, Todo>();
  for (const options of trials) {
    for (const { path: at, rule, code } of loadWith(type, options).issues) {
      const key = at.join(".");
      if (code === "required" || code === "reference" || refused.has(key)) continue;
      refused.set(key, {
        line: 1,
        reason: `the tree does not load yet with [${options.argv!.join(" ")}]: ${`${key} ${rule}`.trim()}`,
      });
    }
  }
  const todos = [
    ...resolverTodos(unresolved),
    ...[...variants.failures].map(([override, error]) =>
      todoFor(error, `${override} does not compose, so its keys may be missing`),
    ),
    ...refused.values(),
    ...(trials.length < MAX_VARIANTS ? [] : [{ line: 1, reason: `only the first ${MAX_VARIANTS} options were read` }]),
  ];
  const { output } = classes;
  const options = object([
    ["hydra", literal(hydra)],
    ["argv", written("process.argv.slice(2)", [])],
  ]);
  output.loadOptions(
    { home: path, name: output.name(`${camelCase(name)}Options`), isRequired: true },
    type.name,
    options,
    todos,
  );
  return output;
}
