// The config groups of a tree, which are its directories, and their options, which are the files in these.
import { readdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { leadsToDirectory } from "../paths";

/** A listing stops after this many directories. */
const MAX_GROUPS = 10_000;

/** What a directory has, in order. One that cannot be read has nothing. */
function visibleNamesIn(directory: string): string[] {
  try {
    return readdirSync(directory)
      .filter((name) => name[0] !== "." && name !== "__pycache__")
      .sort();
  } catch {
    return [];
  }
}

/** The options of the group that a directory is. */
export const optionsIn = (directory: string): string[] =>
  visibleNamesIn(directory).flatMap((name) => (name.endsWith(".yaml") ? name.slice(0, -".yaml".length) : []));

/** Whether a group configures Hydra itself. */
export const isHydraGroup = (group: string): boolean => group === "hydra" || group.startsWith("hydra/");

/** Each group of a tree that has options, such as "db/engine", with these. Hydra's own groups are left out. */
export function groupsIn(root: string): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  let visited = 0;
  function visit(group: string, above: readonly string[]): void {
    const directory = join(root, group);
    if (isHydraGroup(group) || !leadsToDirectory(directory) || ++visited > MAX_GROUPS) return;
    // A link may lead back up.
    const real = realpathSync(directory);
    if (above.includes(real)) return;
    const options = optionsIn(directory);
    if (group && options.length > 0) groups.set(group, options);
    for (const name of visibleNamesIn(directory)) visit(group ? `${group}/${name}` : name, [...above, real]);
  }
  visit("", []);
  return groups;
}
