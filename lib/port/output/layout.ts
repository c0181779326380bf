// Which declaration goes into which module: all into one, or each into that of its input file.
import { dirname, extname, relative, resolve, sep } from "node:path";
import { cyclesIn } from "../cycles";
import { quoted, referencesIn } from "./code";
import type { Todo } from "./comment-text";
import { Module, type Origin } from "./module";
import type { Output, Printed } from "./output";

/** Prints the whole output as one module. */
export function printAsOne(output: Output, todos: Set<Todo>): Promise<string> {
  const needed = output.needed(todos);
  const inputs = new Set(needed.flatMap(({ isRequired, home }) => (isRequired ? [home] : [])));
  const kept = needed.filter(({ section, home }) => section !== "heading" || inputs.has(home));
  return new Module(kept, output.wishes).print(() => undefined);
}

const withSlashes = (path: string): string => path.replaceAll(sep, "/");

/** The path of each file's module, from the nearest folder that has `folders` and all the files. */
function pathsOf(homes: readonly string[], folders: readonly string[]): Map<string, string> {
  const all = [...folders, ...homes.map(dirname)].map((folder) => resolve(folder));
  let common = all[0]!;
  const isOutside = (folder: string): boolean => relative(common, folder).split(sep)[0] === "..";
  while (all.some(isOutside)) common = dirname(common);
  const taken = new Set<string>();
  const isPackage = (home: string): number => Number(/__init__\.\w+$/.test(home));
  const entries = homes
    .toSorted((a, b) => isPackage(a) - isPackage(b))
    .map((home) => {
      const whole = withSlashes(relative(common, home));
      const stem = whole.slice(0, whole.length - extname(whole).length);
      const free = [stem.replace(/(?<=^|\/)__init__$/, "index"), stem].find((each) => !taken.has(each.toLowerCase()));
      const path = free ?? `${whole}.${taken.size}`;
      taken.add(path.toLowerCase());
      return [home, path] as const;
    });
  return new Map(entries);
}

/** With the ending that works under every setting of the compiler. */
function specifierOf(from: string, to: string): string {
  const path = withSlashes(relative(dirname(from), to));
  return `${path.startsWith("../") ? "" : "./"}${path}.js`;
}

/** The declarations with the helpers that they use. */
function withHelpers(own: readonly Printed[], byName: ReadonlyMap<string | undefined, Printed>): Printed[] {
  const all = new Set(own);
  for (const { text } of all) {
    for (const name of referencesIn(text)) if (byName.get(name)?.section === "helper") all.add(byName.get(name)!);
  }
  return [...all];
}

/**
 * Prints one module for each input file, by its path. Modules that need each other could not be imported in any order,
 * so the first of them gets the declarations of all, and the others export theirs from there.
 */
export async function printAsMany(output: Output, todos: Set<Todo>, folders: string[]): Promise<Map<string, string>> {
  const needed = output.needed(todos);
  const byName = new Map(needed.map((each) => [each.name, each]));
  const uses = new Map<string, Set<string>>();
  for (const { home, section, text } of needed) {
    if (home === undefined || section === "heading") continue;
    if (!uses.has(home)) uses.set(home, new Set());
    for (const name of referencesIn(text)) uses.get(home)!.add(byName.get(name)?.home ?? home);
    uses.get(home)!.delete(home);
  }
  const cycles = cyclesIn(uses);
  const hostOf = (home: string): string => cycles.get(home)?.[0] ?? home;
  const paths = pathsOf([...uses.keys()], folders);
  const hosted = new Map([...uses.keys()].map((home) => [hostOf(home), [] as Printed[]]));
  for (const each of needed) if (each.home !== undefined) hosted.get(hostOf(each.home))?.push(each);
  const modules = new Map(
    [...hosted].map(([host, own]) => [host, new Module(withHelpers(own, byName), output.wishes)]),
  );

  const files = new Map<string, string>();
  for (const [home, path] of paths) {
    const originOf = (name: string): Origin | undefined => {
      const other = byName.get(name)?.home;
      if (other === undefined) return undefined;
      return [specifierOf(path, paths.get(hostOf(other))!), modules.get(hostOf(other))!.nameOf(name)];
    };
    const reexports = (): string =>
      hosted
        .get(hostOf(home))!
        .flatMap(({ name, home: own }) => {
          if (own !== home || !name) return [];
          const [[from, exported], [wanted]] = [originOf(name)!, output.wishes.get(name)!];
          return `export { ${exported}${exported === wanted ? "" : ` as ${wanted}`} } from ${quoted(from)};\n`;
        })
        .join("");
    const code = await modules.get(home)?.print(originOf);
    files.set(
      `${path}.ts`,
      code ?? `// The Python modules import each other, so they share one module here.\n${reexports()}`,
    );
  }
  return files;
}
