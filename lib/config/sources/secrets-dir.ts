// A directory with one file a value, as Docker and Kubernetes mount secrets.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { leadsToField } from "../../reading/names/field-names";
import { placeIn, SourceError, textScalar, type Entry, type Place } from "../../reading/tree";
import { expandHome, systemPath } from "../paths";
import type { Loading } from "./loading";
import { readSecretFile } from "./secret-file";
import { addressed } from "./variables";

function namesIn(directory: string, place: Place, { warnings }: Loading): string[] {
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

function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it will say what is wrong.
    return false;
  }
}

/** The entries of the files that are named like a field. Other programs' files are not opened. */
export function readSecretsDir(rank: number, loading: Loading): Entry[] {
  const { secretsDir, workingDirectory, prefix, ignoreEmptyEnv } = loading.plan;
  if (secretsDir === undefined) return [];
  const directory = systemPath(workingDirectory, expandHome(secretsDir));
  loading.paths.add(directory);
  return namesIn(directory, placeIn({ name: secretsDir, rank }), loading).flatMap((name) => {
    const origin = { name: join(secretsDir, name), rank, kind: "secret" as const };
    const place = placeIn(origin);
    const unread: Entry = {
      key: name,
      place,
      form: "variable",
      node: textScalar("", place),
      deference: deferenceOf(name, prefix),
    };
    const entry = addressed(unread, "file", loading)!;
    const path = join(directory, name);
    // Kubernetes keeps its own `..data` and dated directories here.
    if (name.startsWith(".") || !leadsToField(loading.classInfo, entry.key, "variable") || isDirectory(path)) return [];
    const node = loading.attempt(() => readSecretFile(path, origin, loading));
    return node && (node.text !== "" || !ignoreEmptyEnv) ? { ...entry, node, prefersFlat: false } : [];
  });
}
