// A Hydra tree as plain data, without a class.
import { ValidationError, type Issue } from "../core/errors";
import { oneLine, showPath, type IssuePath } from "../core/show";
import { SourceError, workOut, type MapNode, type Node } from "../reading/tree";
import { WrongName } from "./hydra/choices";
import { composeTree, withReferences, type TreeHost } from "./hydra/compose-tree";
import { TREE_RANK } from "./hydra/config-files";
import { parseOverride } from "./hydra/override-syntax";
import type { ComposeOptions } from "./load-options";
import { excerpt } from "./output/excerpt";
import { composePlanOf } from "./plan";
import { sourceName } from "./provenance/places";
import { References } from "./references/references";
import { readText } from "./sources/files/file-text";
import { overrideArgument } from "./sources/overrides";

/** An error, with the value that it is about. */
interface Fault {
  error: SourceError;
  path: IssuePath;
}

function errorOf(faults: readonly Fault[]): ValidationError {
  const texts = new Map<Issue, string>();
  for (const { error, path } of faults) {
    const { code, place, detail } = error;
    const rule = detail === undefined ? error.message : oneLine(detail, 1000);
    const message = path.length > 0 ? `${showPath("", path)} ${rule}` : rule;
    const suggestion = error instanceof WrongName ? error.suggestion : undefined;
    const issue = { path, code, message, rule, source: sourceName(place), ...(suggestion && { suggestion }) };
    // No class says which values are secrets, so a line is cut down to the part that is at fault.
    texts.set(issue, `${issue.source}: ${message}${excerpt(place, place, false)}`);
  }
  return new ValidationError([...texts.keys()], { format: (issue) => texts.get(issue)! });
}

/**
 * Composes a Hydra tree with the overrides in `argv`, and returns what Hydra's `compose` and `to_container` give.
 * It throws one ValidationError for all that is wrong, which includes a `???` unless `resolve` is false.
 */
export function compose(options: ComposeOptions): Record<string, unknown> {
  const plan = composePlanOf(options);
  const environment = plan.environment ?? process.env;
  const faults: Fault[] = [];

  function attempt<T>(step: () => T, path: IssuePath = []): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      if (error.code === "limit") throw errorOf([...faults, { error, path: [] }]);
      faults.push({ error, path });
      return undefined;
    }
  }

  function dataAt(written: Node, path: IssuePath): unknown {
    const node = written.type === "deferred" ? attempt(() => workOut(written), path) : written;
    if (node?.type === "list") return node.items.map((item, index) => dataAt(item, [...path, index]));
    if (node?.type !== "map") return node?.value;
    return Object.fromEntries(node.entries.map(({ key, node: child }) => [key, dataAt(child, [...path, key])]));
  }

  const variable = (name: string): string | undefined =>
    Object.hasOwn(environment, name) ? environment[name] : undefined;
  const host: TreeHost = { plan, readFile: readText, variable, attempt };
  const overrides = (plan.argv ?? []).flatMap(
    (text, index) => attempt(() => parseOverride(overrideArgument(text, index, TREE_RANK + 1))) ?? [],
  );
  const tree = attempt(() => composeTree(overrides, host));
  if (!tree || faults.length > 0) throw errorOf(faults);
  const layers: MapNode[] = [];
  const references = new References(undefined, plan, layers, variable);
  layers.push(options.resolve === false ? tree.root : attempt(() => withReferences(tree, references))!);
  const data = layers[0] && dataAt(layers[0], []);
  if (faults.length > 0) throw errorOf(faults);
  return data as Record<string, unknown>;
}
