// A directory with one file a value, as Docker and Kubernetes mount secrets.
import { readdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { destinationOf, leadsToField } from "../../reading/names/field-names";
import { placeIn, SourceError, textScalar, type Entry, type Place } from "../../reading/tree";
import { alternativesOf, takesMap } from "../../reading/unions/alternatives";
import { expandHome, leadsToDirectory, systemPath } from "../paths";
import type { Loading } from "./loading";
import { readSecretFile, secretOrigin } from "./secret-file";
import { addressed } from "./variables";

/** The names in a directory of secrets, in order. One that does not exist is a warning. */
export function secretNamesIn(directory: string, place: Place, { warnings }: Loading): string[] {
  try {
    return readdirSync(directory).sort();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOTDIR") throw new SourceError("file", "secretsDir must be a directory, not a file", place);
    if (code !== "ENOENT") throw new SourceError("file", `secretsDir cannot be read (${code})`, place);
    // The same program runs on a developer's machine, where nothing is mounted.
    warnings.push({ path: [], code: "no_effect", rule: "secretsDir does not exist, so it gives no values", place });
    return [];
  }
}

/** A name with the prefix wins over one without, and upper case over any other. */
function deferenceOf(name: string, prefix: string): number {
  const upperCase = name.toUpperCase();
  return (upperCase.startsWith(prefix.toUpperCase()) ? 0 : 0.5) + (upperCase === name ? 0 : 0.25);
}

/** A name with dashes yields to the variable's own name, and one with a folder to both. */
const RESPELT = 0.05;

/** A file's name as the variable that it stands for, if that leads to a field. `outer` is the variable of its folder. */
function entryFor(name: string, outer: Entry | undefined, place: Place, loading: Loading): Entry | undefined {
  const node = textScalar("", place);
  for (const key of new Set([name, name.replaceAll("-", "_")])) {
    const deference =
      (outer?.deference ?? deferenceOf(key, loading.plan.prefix)) +
      (outer ? 2 * RESPELT : 0) +
      (key === name ? 0 : RESPELT);
    const unread: Entry = { key, place, form: "variable", node, deference };
    const entry = outer ? { ...unread, key: `${outer.key}__${key}` } : addressed(unread, "file", loading)!;
    if (leadsToField(loading.classInfo, entry.key, "variable")) return { ...entry, prefersFlat: false };
  }
  return undefined;
}

/** Adds the layer of a directory. Only the files and folders that are named like a field are opened. */
export function addSecretsDir(given: string, loading: Loading): void {
  const { classInfo, plan } = loading;
  const rank = loading.nextRank();
  const open = new Set<string>();

  function readEntry(entry: Entry, path: string): Entry | Entry[] {
    if (leadsToDirectory(path)) {
      const { descriptor } = destinationOf(classInfo, entry.key, "variable")!;
      return alternativesOf(descriptor).some(takesMap) ? readFolder(path, entry.place, entry) : [];
    }
    const node = readSecretFile(path, entry.place.origin, loading);
    return node.text !== "" || !plan.ignoreEmptyEnv ? { ...entry, node } : [];
  }

  function readFolder(directory: string, place: Place, outer?: Entry): Entry[] {
    loading.paths.add(directory);
    // Kubernetes keeps its own `..data` and dated directories here.
    const names = secretNamesIn(directory, place, loading).filter((name) => !name.startsWith("."));
    const real = names.length > 0 ? realpathSync(directory) : directory;
    if (open.has(real)) throw new SourceError("file", "this folder is a link to one that it is in", place);
    open.add(real);
    const entries = names.flatMap((name) => {
      const entry = entryFor(name, outer, placeIn(secretOrigin(join(place.origin.name, name), rank, loading)), loading);
      return (entry && loading.attempt(() => readEntry(entry, join(directory, name)))) ?? [];
    });
    open.delete(real);
    return entries;
  }

  const place = placeIn({ name: given, rank });
  const entries = readFolder(systemPath(plan.workingDirectory, expandHome(given)), place);
  if (entries.length > 0) loading.layers.push({ type: "map", place, entries });
}
