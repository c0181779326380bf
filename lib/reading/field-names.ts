// Which field a key, a variable or a flag means, and how a field is spelt as each.
import { misuse } from "../core/errors";
import type { AnyDescriptor, ClassInfo, Field } from "../core/model";
import type { IssuePath } from "../core/text/show";
import { canonical, nearest, snakeCase } from "../core/text/spelling";
import type { Entry } from "./tree";
import { alternativesOf, classesOf } from "./alternatives";

type Form = Entry["form"];

/** Where a key may be cut into the name of a field and the rest. */
const separators = (form: Form): RegExp => (form === "variable" ? /_+|\./g : form === "flag" ? /[.-]|_+/g : /\./g);

/** Longer keys are not cut, which bounds the search. */
const MAX_SPLIT_LENGTH = 300;

const indexes = new WeakMap<ClassInfo, Map<string, Field>>();

/** The fields of a class by canonical name. */
export function indexOf(classInfo: ClassInfo): Map<string, Field> {
  let index = indexes.get(classInfo);
  if (!index) {
    index = new Map();
    for (const field of classInfo.fields) {
      const other = index.get(canonical(field.name));
      if (other) throw misuse(`${classInfo.name}.${other.name} and ${field.name} have the same name in configuration`);
      index.set(canonical(field.name), field);
    }
    indexes.set(classInfo, index);
  }
  return index;
}

function* splits(key: string, pattern: RegExp): Generator<[head: string, rest: string]> {
  if (key.length > MAX_SPLIT_LENGTH) return;
  for (const { index, 0: separator } of key.matchAll(pattern)) {
    const rest = key.slice(index + separator.length);
    if (index > 0 && rest) yield [key.slice(0, index), rest];
  }
}

export interface Route {
  field: Field;
  /** What is left of the key for the field's own class or Dict. */
  rest?: string;
  /** The key leads into a nested class, which has no such field. */
  deadEnd?: boolean;
}

const isDict = ({ descriptor }: Field): boolean =>
  alternativesOf(descriptor).some(({ definition }) => definition?.kind === "dict");

/** Beside a Dict `model`, `--model-nmae` is a misspelt `modelName`, whereas `--model.nmae` is a key. */
function missesSibling(classInfo: ClassInfo, dict: Field, key: string, rest: string): boolean {
  const siblings = [...classInfo.byName.keys()].filter((name) => name !== dict.name);
  return !/(?:\.|__)$/.test(key.slice(0, -rest.length)) && nearest(key, siblings) !== undefined;
}

export function route(classInfo: ClassInfo, key: string, form: Form): Route | undefined {
  const index = indexOf(classInfo);
  const whole = index.get(canonical(key));
  if (whole) return { field: whole };
  let best: Route | undefined;
  for (const [head, rest] of splits(key, separators(form))) {
    const field = index.get(canonical(head));
    if (!field) continue;
    if (hasField(field.descriptor, rest, form)) return { field, rest };
    if (isDict(field) && !missesSibling(classInfo, field, key, rest)) best = { field, rest };
    else if (classesOf(field.descriptor).length > 0 && (!best || best.deadEnd)) best = { field, rest, deadEnd: true };
  }
  return best;
}

export function leadsToField(classInfo: ClassInfo, key: string, form: Form): boolean {
  const found = route(classInfo, key, form);
  return found !== undefined && !found.deadEnd;
}

const hasField = (descriptor: AnyDescriptor | undefined, key: string, form: Form): boolean =>
  classesOf(descriptor).some((classInfo) => leadsToField(classInfo, key, form));

/** Cuts the remainder of a key into a Dict's key and the rest, if the Dict's values have keys of their own. */
export function splitDictKey(item: AnyDescriptor | undefined, key: string, form: Form): [key: string, rest?: string] {
  for (const [head, rest] of splits(key, separators(form))) if (hasField(item, rest, form)) return [head, rest];
  const open = alternativesOf(item).some(({ definition }) => !definition || definition.kind === "dict");
  const [first] = open ? splits(key, form === "variable" ? /__/g : /\./g) : [];
  return first ?? [key];
}

/** Whether a path is made of fields alone, with no index or Dict key. */
export function isField(classInfo: ClassInfo, path: IssuePath): path is string[] {
  const field = classInfo.byName.get(path[0] as string);
  return !!field && (path.length === 1 || classesOf(field.descriptor).some((inner) => isField(inner, path.slice(1))));
}

export const keyName = (path: readonly string[]): string => path.map(snakeCase).join(".");
export const flagName = (path: readonly string[]): string => `--${keyName(path).replaceAll("_", "-")}`;
export const variableName = (path: readonly string[], prefix: string): string =>
  prefix + path.map(snakeCase).join("_").toUpperCase();

/** A field that is given as one value, with the names of the fields that lead to it. */
export interface Leaf {
  path: string[];
  descriptor: AnyDescriptor;
  /** The descriptors of the fields that lead to it. */
  holders: AnyDescriptor[];
}

/** The fields of a class, with those of nested classes in their place. A recursive field is not opened again. */
export function leavesOf(
  classInfo: ClassInfo,
  path: string[] = [],
  holders: AnyDescriptor[] = [],
  open = [classInfo],
): Leaf[] {
  return classInfo.fields.flatMap(({ name, descriptor }) => {
    const inner = alternativesOf(descriptor).length === 1 ? classesOf(descriptor)[0] : undefined;
    if (!inner || open.includes(inner)) return { path: [...path, name], descriptor, holders };
    return leavesOf(inner, [...path, name], [...holders, descriptor], [...open, inner]);
  });
}

/** Throws if two fields answer to one variable, as `dbHost` and `db.host` do. */
export function assertDistinctVariables(classInfo: ClassInfo): void {
  const seen = new Map<string, string>();
  for (const { path } of leavesOf(classInfo)) {
    const other = seen.get(canonical(path.join("")));
    if (other) throw misuse(`${classInfo.name}.${other} and ${path.join(".")} would be read from the same variable`);
    seen.set(canonical(path.join("")), path.join("."));
  }
}
