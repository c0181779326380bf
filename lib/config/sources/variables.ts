import { placeIn, textScalar, type Entry } from "../../reading/tree";
import type { Environment } from "../formats/dotenv";

/** The variables of the environment, each as a source of its own name. */
export function readEnvironment(environment: Environment, rank: number): Entry[] {
  return Object.entries(environment).flatMap(([key, text]): Entry[] => {
    const place = placeIn({ name: key, rank });
    if (text === undefined) return [];
    return [{ key, place, form: "variable", node: { ...textScalar(String(text), place), variable: true } }];
  });
}

const hasPrefix = (key: string, prefix: string): boolean =>
  key.slice(0, prefix.length).toUpperCase() === prefix.toUpperCase();

export const stripPrefix = (entry: Entry, prefix: string): Entry =>
  hasPrefix(entry.key, prefix) ? { ...entry, key: entry.key.slice(prefix.length) } : entry;

/** The variables that are meant for this program. Without a prefix nobody can tell, so none is unknown. */
export function underPrefix(entries: Entry[], prefix: string): Entry[] {
  if (!prefix) return entries.map((entry) => ({ ...entry, lenient: true }));
  return entries.filter(({ key }) => hasPrefix(key, prefix)).map((entry) => stripPrefix(entry, prefix));
}
