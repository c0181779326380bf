// From a Hydra tree and its overrides to one map of located values.
import { parse } from "node:path";
import { guardTotal, MAX_VALUES } from "../../reading/limits";
import { placeIn, SourceError, textScalar, workOut, type MapNode, type Node, type Place } from "../../reading/tree";
import type { Plan } from "../plan";
import { rootTarget, type Target } from "../references/lookup";
import type { Scope } from "../references/paths";
import { nodeOfData } from "../references/plain-data";
import { References } from "../references/references";
import { Composition } from "./composition";
import { ConfigFiles, TREE_RANK, type ReadFile } from "./config-files";
import { DefaultsList, type ChoiceResolver, type Included } from "./defaults-list";
import { groupsIn } from "./groups";
import type { Override } from "./override-syntax";
import { emptyMap, nodeOfPart, partOfNode, type MapPart, type Part } from "./parts";
import { applyOverride } from "./value-overrides";

/** What composing needs from the load that it is part of. */
export interface TreeHost {
  plan: Plan;
  readFile: ReadFile;
  variable: (name: string) => string | undefined;
  /** Runs a step, and notes its error in place of throwing it. */
  attempt<T>(step: () => T): T | undefined;
}

/** A composed tree, whose references are still text. */
export interface ComposedTree {
  root: MapNode;
  /** A map with the `hydra` node alone. */
  hydra: MapNode;
}

/** Where Hydra makes a run's directory, unless the tree says otherwise. */
const RUN_DIRECTORY = "outputs/${now:%Y-%m-%d}/${now:%H-%M-%S}";

/** The scope of the references in a tree. `hydra` is the map that has its `hydra` node. */
function scopeWith(hydra: () => Node): Scope {
  let target: Target | undefined;
  return { syntax: "omegaconf", holder: [], sections: [], hydra: () => (target ??= rootTarget([hydra()])) };
}

/** A tree with each reference and each `???` deferred. */
export function withReferences({ root, hydra }: ComposedTree, references: References): MapNode {
  const scope: Scope = scopeWith(() => references.defer(hydra, scope));
  return references.defer(root, scope) as MapNode;
}

/** A function that accounts for some values, and throws when there have been too many. */
function valueCounter({ maxValues = MAX_VALUES }: Plan): (place: Place, values?: number) => void {
  let counted = 0;
  return (place, values = 1) => guardTotal((counted += values), maxValues, place);
}

function choiceResolverOf({ plan, variable }: TreeHost): ChoiceResolver {
  const count = valueCounter(plan);
  return (text, place, choices) => {
    if (!text.includes("${")) return text;
    count(place, choices.size);
    const references = new References(
      undefined,
      plan,
      [nodeOfData(Object.fromEntries(choices), place) as MapNode],
      variable,
    );
    try {
      const scope = scopeWith(() => nodeOfData({}, place));
      const node = workOut(references.defer(textScalar(text, place), scope));
      if (node?.type === "scalar" && typeof node.value === "string") return node.value;
    } catch (error) {
      if (!(error instanceof SourceError) || error.code === "limit") throw error;
      const { code, message, detail = message } = error;
      const inList = (problem: string): string => `this entry, which sees only the options of other groups, ${problem}`;
      throw new SourceError(code, inList(message), place, inList(detail));
    }
    throw new SourceError("reference", "the ${…} of this entry must give the name of an option", place);
  };
}

/** A file's values under the keys of its package. */
function packaged({ file, package: inPackage }: Included, count: (place: Place) => void): MapPart {
  const { place } = file.content;
  const under = (part: Part, key: string): Part => ({
    ...emptyMap(place),
    children: new Map([[key, { place, part }]]),
  });
  const whole = (inPackage ? inPackage.split(".") : []).reduceRight(under, partOfNode(nodeOfPart(file.content), count));
  if (whole.type === "map") return whole;
  throw new SourceError("type", "this file is a list, so it needs a package to go under", place);
}

/** What Hydra knows before it reads a file. The job is named after the program. */
function hydraDefaults({ plan }: TreeHost, list: DefaultsList): MapPart {
  const hydra = {
    run: { dir: RUN_DIRECTORY },
    job: { name: parse(process.argv[1] ?? "app").name, config_name: plan.hydra!.name },
    runtime: { cwd: plan.workingDirectory, choices: Object.fromEntries(list.choices) },
  };
  return partOfNode(nodeOfData({ hydra }, placeIn({ name: "Hydra", rank: TREE_RANK }))) as MapPart;
}

/** Composes the tree of a plan. A fault in a file or a group is thrown, and one in a value's override is noted. */
export function composeTree(overrides: readonly Override[], host: TreeHost): ComposedTree {
  const { plan, readFile } = host;
  const files = new ConfigFiles(plan.hydra!, plan, readFile);
  const list = new DefaultsList(files, choiceResolverOf(host));
  const ofValues = overrides.filter((override) => !list.take(override));
  const included = list.expand();

  const count = valueCounter(plan);
  const place = placeIn({ name: files.nameOf(plan.hydra!.name), rank: TREE_RANK });
  const composition = new Composition(place, count);
  const { root } = composition;
  composition.mergeMaps(root, hydraDefaults(host, list), []);
  for (const each of included) composition.mergeMaps(root, packaged(each, count), []);
  for (const override of ofValues) {
    host.attempt(() => applyOverride(override, composition, () => groupsIn(files.directory).keys()));
  }
  const all = nodeOfPart(root) as MapNode;
  const only = (isHydra: boolean): MapNode => ({
    ...all,
    entries: all.entries.filter(({ key }) => (key === "hydra") === isHydra),
  });
  return { root: only(false), hydra: only(true) };
}
