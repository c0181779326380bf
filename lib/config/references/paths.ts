// What the name in a reference leads to.
import { MAX_DEPTH } from "../../core/check/data-limits";
import { canonical, nearest } from "../../core/spelling";
import { contentOf, findTarget, segmentsOf, type Target } from "./lookup";

/** Where a reference stands. */
export interface Scope {
  syntax: "omegaconf" | "extended";
  /** The keys that lead from the top of the file to the map or list that holds the value. */
  holder: readonly string[];
  /** The parts of the file that are read. */
  sections: readonly string[];
  /** In a Hydra tree, a map with the `hydra` node alone. There, references follow OmegaConf to the letter. */
  hydra?: (() => Target) | undefined;
}

/** The tops of the sources: as the class reads them, and as the files have them. */
export interface Roots {
  merged: Target;
  written: Target;
  /** If a target of a Hydra tree is nothing but a reference to a key, what that leads to. */
  follow(target: Target): Target | undefined;
}

/** Whether a name is spelt like a variable. */
export const isUpperCase = (name: string): boolean => /^[A-Z_][A-Z\d_]*$/.test(name);

const startsWith = (path: readonly string[], start: readonly string[]): boolean =>
  start.length <= path.length && start.every((key, index) => canonical(key) === canonical(path[index]!));

/** The path of one of OmegaConf's names, such as `..a[0].b`. There is none if it leads above the top. */
export function omegaConfPath(name: string, holder: readonly string[]): string[] | undefined {
  const dots = /^\.*/.exec(name)![0].length;
  if (dots > holder.length + 1 || dots === name.length) return undefined;
  const start = dots === 0 ? [] : holder.slice(0, holder.length + 1 - dots);
  const path = [...start, ...name.slice(dots).replaceAll("]", "").replace(/^\[/, "").split(/[.[]/)];
  return path.length <= MAX_DEPTH ? path : undefined;
}

/** The paths from the top of the file that a name may mean, likeliest first. */
function pathsNamedBy(name: string, { syntax, holder }: Scope): string[][] {
  if (syntax === "omegaconf") {
    const path = omegaConfPath(name, holder);
    return path ? [name.startsWith(".") ? path.flatMap(segmentsOf) : path] : [];
  }
  const path = segmentsOf(name.replace(/^DEFAULT[:.]/, ""));
  if (name.includes(":") || name.startsWith("DEFAULT.")) return [path];
  return [[...holder.slice(0, 1).flatMap(segmentsOf), ...path], path];
}

/** A path starts at the top of the file. Inside the part that is read, it sees what the other sources have done. */
function findPath(path: string[], { holder, sections }: Scope, roots: Roots, exactly: boolean): Target | undefined {
  const { merged, written } = roots;
  if (sections.length === 0) return findTarget(merged, path, exactly);
  // Among several sections, one may well refer to what it overrides in another.
  const own = sections
    .map(segmentsOf)
    .find(
      (section) =>
        startsWith(path, section) && (sections.length === 1 || startsWith(holder.flatMap(segmentsOf), section)),
    );
  const inSection = own && findTarget(merged, path.slice(own.length), exactly);
  return inSection ?? findTarget(written, path, exactly) ?? findTarget(merged, path, exactly);
}

/** A reference on the way is followed rather than worked out, since what it names may refer back through it. */
function childInTree(parent: Target, key: string, roots: Roots): Target | undefined {
  const named = roots.follow(parent);
  const child = named && childInTree(named, key, roots);
  if (child) return child;
  return key[0] === "-" && contentOf(parent).shape === "list" ? undefined : findTarget(parent, [key], true);
}

/** The targets on a path, as far as they exist. Keys are spelt exactly, and no index is negative. */
function targetsOn(path: readonly string[], scope: Scope, roots: Roots): Target[] {
  const targets = [path[0] === "hydra" && scope.holder[0] === "hydra" ? scope.hydra!() : roots.merged];
  for (const key of path) {
    const child = childInTree(targets.at(-1)!, key, roots);
    if (!child) break;
    targets.push(child);
  }
  return targets;
}

/** What stands at a path of a Hydra tree. */
export function targetInTree(path: readonly string[], scope: Scope, roots: Roots): Target | undefined {
  return targetsOn(path, scope, roots)[path.length];
}

/** What a name refers to, if anything. */
export function targetNamed(name: string, scope: Scope, roots: Roots): Target | undefined {
  if (scope.hydra) {
    const path = omegaConfPath(name, scope.holder);
    return path && targetInTree(path, scope, roots);
  }
  const exactly = scope.syntax === "omegaconf" && isUpperCase(name);
  for (const path of pathsNamedBy(name, scope)) {
    const target = path.length <= MAX_DEPTH ? findPath(path, scope, roots, exactly) : undefined;
    if (target) return target;
  }
  return undefined;
}

/** In a Hydra tree, the key that the first wrong key of a name is nearest to. */
export function nearestKeyTo(name: string, scope: Scope, roots: Roots): string | undefined {
  const path = scope.hydra && omegaConfPath(name, scope.holder);
  if (!path) return undefined;
  const targets = targetsOn(path, scope, roots);
  const content = targets.at(-1)!.secret ? undefined : contentOf(targets.at(-1)!);
  return content?.shape === "map" ? nearest(path[targets.length - 1]!, content.children.keys()) : undefined;
}
