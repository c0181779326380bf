// How each field is spelt as a key, a variable and a flag, for those who have to write one.
import { reachable } from "../core/check/structure";
import { misuse } from "../core/errors";
import type { AnyDescriptor, ClassInfo } from "../core/model";
import type { IssuePath } from "../core/show";
import { snakeCase } from "../core/spelling";
import { pathKey } from "../reading/findings";
import { destinationOf } from "../reading/names/field-names";
import type { Entry } from "../reading/tree";
import { alternativesOf, classesOf } from "../reading/unions/alternatives";
import type { Plan } from "./plan";

/** Whether a path is made of fields alone, with no index or Dict key. */
export const isField = (classInfo: ClassInfo, path: IssuePath): path is string[] => !!descriptorAt(classInfo, path);

/** The descriptor of the field at the end of a path of fields. */
export function descriptorAt(classInfo: ClassInfo, [first, ...rest]: IssuePath): AnyDescriptor | undefined {
  const descriptor = classInfo.byName.get(first as string)?.descriptor;
  if (!descriptor || rest.length === 0) return descriptor;
  return classesOf(descriptor)
    .map((inner) => descriptorAt(inner, rest))
    .find(Boolean);
}

/** The first spelling that leads to this field and no other. The usual one does, unless two fields share it. */
function unambiguous(root: ClassInfo, path: readonly string[], form: Entry["form"], spellings: string[]): string {
  const leadsHere = (spelling: string): boolean => {
    const destination = destinationOf(root, spelling, form);
    return !!destination && !destination.ambiguous && pathKey(destination.path) === pathKey(path);
  };
  return spellings.find(leadsHere) ?? spellings[0]!;
}

/** The names on a path: the external name of a field that has one, and else what `spell` makes of its own. */
const spelt = (root: ClassInfo, path: readonly string[], spell: (name: string) => string): string[] =>
  path.map((name, index) => descriptorAt(root, path.slice(0, index + 1))?.modifiers.externalName ?? spell(name));

/** A field's key in a file: `db.pool_size`. */
export const keyName = (root: ClassInfo, path: readonly string[]): string =>
  unambiguous(root, path, undefined, [spelt(root, path, snakeCase).join("."), path.join(".")]);

/** A field's flag: `--db.pool-size`. */
export function flagName(root: ClassInfo, path: readonly string[]): string {
  const usual = spelt(root, path, (name) => snakeCase(name).replaceAll("_", "-")).join(".");
  // An external name may have a character that ends a flag.
  return `--${unambiguous(root, path, "flag", [...(/[=\s]/.test(usual) ? [] : [usual]), path.join(".")])}`;
}

/** A field's variable: `APP_DB_POOL_SIZE`. */
export function variableName(root: ClassInfo, path: readonly string[], prefix: string): string {
  const words = spelt(root, path, snakeCase).map((name, index) =>
    snakeCase(/^[\w -]+$/.test(name) ? name : path[index]!).toUpperCase(),
  );
  return prefix + unambiguous(root, path, "variable", [words.join("_"), words.join("__"), path.join("__")]);
}

/** A field, with the way to it from the class that is loaded. */
export interface NestedField {
  path: string[];
  descriptor: AnyDescriptor;
  /** The descriptors of the fields that lead to it. */
  holders: AnyDescriptor[];
  /** The class that each of those holds. */
  classes: ClassInfo[];
  /** The name of the innermost class on the way that is one of several, if any is. */
  variant: string | undefined;
  /** It is given only by way of its own fields, which follow it. */
  opened: boolean;
}

function walk(
  classInfo: ClassInfo,
  above: Omit<NestedField, "descriptor" | "opened">,
  open: ClassInfo[],
): NestedField[] {
  return classInfo.fields.flatMap(({ name, descriptor }) => {
    const path = [...above.path, name];
    const choices = alternativesOf(descriptor).length;
    // A recursive field is not opened again.
    const classes = classesOf(descriptor).filter((inner) => !open.includes(inner));
    const holders = [...above.holders, descriptor];
    const inside = classes.flatMap((inner) =>
      walk(
        inner,
        { path, holders, classes: [...above.classes, inner], variant: choices > 1 ? inner.name : above.variant },
        [...open, ...classes],
      ),
    );
    return [{ ...above, path, descriptor, opened: classes.length === choices }, ...inside];
  });
}

/** The fields of a class, each followed by those of the classes that it may hold. */
export const nestedFieldsOf = (root: ClassInfo): NestedField[] =>
  walk(root, { path: [], holders: [], classes: [], variant: undefined }, [root]);

/** A variable or a flag that a field has named for itself. */
export interface OwnName {
  written: string;
  path: string[];
  /** Its place among that field's names of its sort. */
  index: number;
  /** The fields that have the name. The classes of a union may have others at the same path. */
  namedBy: AnyDescriptor[];
}

/** The names that `.env()` and `.flag()` have given. Variables are in upper case. */
export interface OwnNames {
  variables: Map<string, OwnName>;
  flags: Map<string, OwnName>;
}

const clash = (root: ClassInfo, first: readonly string[], second: readonly string[], name: string): TypeError =>
  misuse(`${root.name}.${first.join(".")} and ${second.join(".")} both answer to ${name}`);

function collectOwnNames(root: ClassInfo): OwnNames {
  const names: OwnNames = { variables: new Map(), flags: new Map() };
  if (!reachable(root.self).some(({ modifiers }) => modifiers.variables ?? modifiers.flags)) return names;
  for (const { path, descriptor } of nestedFieldsOf(root)) {
    for (const sort of ["variables", "flags"] as const) {
      descriptor.modifiers[sort]?.forEach((written, index) => {
        const name = sort === "variables" ? written.toUpperCase() : written;
        const other = names[sort].get(name);
        if (other && pathKey(other.path) !== pathKey(path)) throw clash(root, other.path, path, written);
        if (other) other.namedBy.push(descriptor);
        else names[sort].set(name, { written, path, index, namedBy: [descriptor] });
      });
    }
  }
  return names;
}

const known = new WeakMap<ClassInfo, OwnNames>();

/** The variables and flags that the fields of a class, and of those inside it, have named. */
export function ownNamesOf(root: ClassInfo): OwnNames {
  if (!known.has(root)) known.set(root, collectOwnNames(root));
  return known.get(root)!;
}

/** Throws if a name that a field or `configFlag` has chosen is also that of another field. */
export function assertDistinctNames(root: ClassInfo, { prefix, environment, configFlag }: Plan): void {
  const { variables, flags } = ownNamesOf(root);
  const fieldAt = (key: string, form: Entry["form"]): string[] | undefined => {
    const path = destinationOf(root, key, form)?.path;
    return path && isField(root, path) ? path : undefined;
  };
  const assertFree = ({ written, path }: OwnName, other: string[] | undefined): void => {
    if (other && pathKey(other) !== pathKey(path)) throw clash(root, other, path, written);
  };
  for (const [flag, own] of flags) {
    // `-T` may well be meant for another field than `t`.
    const other = fieldAt(flag.replace(/^--?/, ""), "flag");
    assertFree(own, flag.length > 2 || other?.[0] === flag[1] ? other : undefined);
  }
  for (const [name, own] of environment ? variables : []) {
    if (name.startsWith(prefix.toUpperCase())) assertFree(own, fieldAt(name.slice(prefix.length), "variable"));
  }
  const taken = configFlag && (flags.get(configFlag)?.path ?? fieldAt(configFlag.replace(/^--?/, ""), "flag"));
  if (taken) throw misuse(`configFlag ${configFlag} is also the flag of ${root.name}.${taken.join(".")}`);
}
