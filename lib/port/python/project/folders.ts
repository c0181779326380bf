// Where a project's files are. Nothing here leads out of the project's folder or into installed packages.
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { isFolder, onFile } from "../../input";

const MARKERS = ["pyproject.toml", "setup.py", "setup.cfg", ".git"];

const holdsPackages = (folder: string): boolean =>
  /^(?:(?:site|dist)-packages|node_modules|__pypackages__)$/.test(basename(folder)) ||
  ["pyvenv.cfg", "conda-meta"].some((name) => existsSync(join(folder, name)));

const isPackage = (folder: string): boolean => existsSync(join(folder, "__init__.py"));

/** The folder and those above it, the nearest first. */
function upwardsFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upwardsFrom(dirname(folder))];
}

/** Whether a real path is the folder or lies inside it. */
export function isInside(root: string, path: string): boolean {
  const way = relative(root, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Whether a real path is the project's own: inside its folder, and not among installed packages there. */
export const belongsTo = (root: string, path: string): boolean =>
  isInside(root, path) &&
  !upwardsFrom(path).some((each) => each !== root && isInside(root, each) && holdsPackages(each));

/** The nearest folder that is marked as a project's. Without one, it is that in which the outermost package lies. */
export function rootAround(folder: string): string {
  const all = upwardsFrom(folder);
  const installed = all.findIndex(holdsPackages);
  const own = installed < 0 ? all : all.slice(0, Math.max(1, installed));
  const marked = own.find((each) => MARKERS.some((name) => existsSync(join(each, name))));
  return marked ?? own.find((each) => !isPackage(each)) ?? own.at(-1)!;
}

/** Where an absolute import may start, for a file in the folder. The project's folder may itself be a package. */
export function searchPathOf(folder: string, root: string): string[] {
  const above = upwardsFrom(folder).filter((each) => isInside(root, each));
  return [...above.filter((each) => !isPackage(each)), join(root, "src"), ...above.filter(isPackage)];
}

/** The Python files in a folder at any depth, without hidden folders, links to folders and installed packages. */
export function* pythonFilesIn(folder: string): Generator<string> {
  const entries = onFile(folder, () => readdirSync(folder, { withFileTypes: true }));
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith(".")) continue;
    if (entry.isDirectory() && !holdsPackages(path)) yield* pythonFilesIn(path);
    else if (entry.name.endsWith(".py") && !isFolder(path)) yield path;
  }
}

/** The path without links, or `undefined` if it leads nowhere. */
export const realPathOf = (path: string): string | undefined => (existsSync(path) ? realpathSync(path) : undefined);
