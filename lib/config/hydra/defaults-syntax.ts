// The entries of a file's `defaults` list, as they are written.
import { SourceError, type Place } from "../../reading/tree";
import type { Part } from "./parts";

/** An entry that names a file by its path, or the option of a group. */
export interface DefaultsEntry {
  /** "file" is a bare entry such as `db/mysql`, and "override" changes a choice that is made elsewhere. */
  kind: "file" | "group" | "override";
  /** With a "/" in front if it is absolute. For a file, it is the directory in its path. */
  group: string;
  option: string | readonly string[] | null;
  /** What follows the "@". */
  package: string | undefined;
  optional: boolean;
  place: Place;
}

/** The place of the file's own values in its list. */
export const SELF = "_self_";

/** A `defaults` list. */
export type Defaults = readonly (DefaultsEntry | typeof SELF)[];

function refuseEntry(problem: string, { place }: { place: Place }): never {
  throw new SourceError("syntax", problem, place);
}

/** Cuts `name@package`. */
function splitPackage(text: string): [name: string, inPackage: string | undefined] {
  const at = text.indexOf("@");
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

/** The entry for the file at a path such as `db/mysql`. */
export function fileEntry(path: string, rest: Pick<DefaultsEntry, "package" | "optional" | "place">): DefaultsEntry {
  const slash = path.lastIndexOf("/");
  return {
    ...rest,
    kind: "file",
    group: slash === 0 ? "/" : path.slice(0, Math.max(slash, 0)),
    option: path.slice(slash + 1),
  };
}

/** The option or options that a part names. */
export function optionNamedBy(part: Part): string | string[] {
  const nameOf = (each: Part): string =>
    each.type === "scalar" && typeof each.value === "string"
      ? each.value
      : refuseEntry("an option must be a name or a list of names; put a number in quotes", each);
  return part.type === "list" ? part.items.map(nameOf) : nameOf(part);
}

function defaultsEntryOf(item: Part): Defaults[number] {
  if (item.type === "scalar" && typeof item.value === "string") {
    const [path, inPackage] = splitPackage(item.value);
    if (path === SELF) return inPackage === undefined ? SELF : refuseEntry("_self_ takes no @package", item);
    return fileEntry(path, { package: inPackage, optional: false, place: item.place });
  }
  const [first, second] = item.type === "map" ? item.children : [];
  if (!first || second) refuseEntry("an entry of defaults is a file's name, or one group with its option", item);
  const [key, { part, place }] = first;
  const words = key.split(" ");
  const [group, inPackage] = splitPackage(words.pop()!);
  if (!group) refuseEntry("this entry names no group", { place });
  const option = part.type === "scalar" && part.value === null ? null : optionNamedBy(part);
  const kind = words.includes("override") ? "override" : "group";
  return {
    kind,
    group,
    option,
    package: inPackage,
    optional: words.includes("optional"),
    place: { ...place, end: Math.max(place.end, part.place.end) },
  };
}

/** Reads a `defaults` list. `_self_` is in it only if it is written. */
export function defaultsOf(list: Part | undefined): Defaults {
  if (!list) return [];
  if (list.type !== "list") refuseEntry("defaults must be a list", list);
  const entries = list.items.map(defaultsEntryOf);
  const again = entries.indexOf(SELF, entries.indexOf(SELF) + 1);
  if (again >= 0) refuseEntry("_self_ is in this list twice", list.items[again]!);
  const named = entries.filter((entry) => entry !== SELF);
  const late = named.find(({ kind }, index) => kind !== "override" && named[index - 1]?.kind === "override");
  if (late) refuseEntry("this entry follows an override; overrides must be at the end of the list", late);
  return entries;
}
