// A Hydra tree as sources of a load.
import type { Entry, MapNode, Node, Origin } from "../../reading/tree";
import { composeTree, withReferences } from "../hydra/compose-tree";
import { parseOverride, type OverrideArgument } from "../hydra/override-syntax";
import type { Loading } from "./loading";

/** The first node in a node that an override gave, if any is. */
function overriddenIn(node: Node, overrides: ReadonlySet<Origin>): Node | undefined {
  if (overrides.has(node.place.origin)) return node;
  const children =
    node.type === "list" ? node.items : node.type === "map" ? node.entries.map((entry) => entry.node) : [];
  for (const child of children) {
    const found = overriddenIn(child, overrides);
    if (found) return found;
  }
  return undefined;
}

/** Takes what the overrides gave out of a map, a list as a whole. Its keys stay behind, so that they keep their order. */
function split(map: MapNode, overrides: ReadonlySet<Origin>): [rest: MapNode, overridden: MapNode] {
  const [rest, overridden]: [Entry[], Entry[]] = [[], []];
  for (const entry of map.entries) {
    const { key, node } = entry;
    const place = overriddenIn(node, overrides)?.place;
    if (!place) rest.push(entry);
    else if (node.type === "map" && node.place !== place) {
      const [weaker, stronger] = split(node, overrides);
      rest.push({ ...entry, node: weaker });
      overridden.push({ key, place, node: stronger, lenient: true });
    } else {
      rest.push({ key, place: map.place, node: { type: "value", place, value: undefined }, lenient: true });
      overridden.push({ key, place, node });
    }
  }
  return [
    { ...map, entries: rest },
    { ...map, entries: overridden },
  ];
}

/** Adds the tree as the weakest source. The values of its overrides are the command line's, and come after all so far. */
export function addHydraLayers(overrideArguments: readonly OverrideArgument[], loading: Loading): void {
  const overrides = overrideArguments.flatMap((argument) => loading.attempt(() => parseOverride(argument)) ?? []);
  const tree = composeTree(overrides, {
    plan: loading.plan,
    readFile: loading.readFile.bind(loading),
    variable: loading.references.variable,
    attempt: loading.attempt.bind(loading),
  });
  const origins = new Set(overrides.map(({ place }) => place.origin));
  const [rest, overridden] = split(withReferences(tree, loading.references), origins);
  loading.layers.unshift(rest);
  if (overridden.entries.length > 0) loading.layers.push(overridden);
}
