// Which field a key, a variable or a flag means, and how a field is spelt as each.
import { misuse } from "../../core/errors";
import type { Checker, Field, Layout } from "../../core/model";
import { canonical, nearest, snakeCase } from "../../core/text/spelling";
import type { IssuePath } from "../../core/text/show";
import { layoutsOf, readingsOf } from "./alternatives";
import type { Entry } from "../tree";

type Form = Entry["form"];

/** Where a key may be cut into the name of a field and the rest. */
const separators = (form: Form): RegExp => (form === "variable" ? /_+|\./g : form === "flag" ? /[.-]|_+/g : /\./g);

/** Longer keys are not cut, which bounds the search. */
const MAX_SPLIT_LENGTH = 300;

const indexes = new WeakMap<Layout, Map<string, Field>>();

/** The fields of a class by canonical name. */
export function indexOf(layout: Layout): Map<string, Field> {
  let index = indexes.get(layout);
  if (!index) {
    index = new Map();
    for (const field of layout.fields) {
      const other = index.get(canonical(field.name));
      if (other) throw misuse(`${layout.name}.${other.name} and ${field.name} have the same name in configuration`);
      index.set(canonical(field.name), field);
    }
    indexes.set(layout, index);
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
  readingsOf(descriptor).some(({ definition }) => definition?.kind === "dict");

/** Beside a Dict `model`, `--model-nmae` is a misspelt `modelName`, whereas `--model.nmae` is a key. */
function missesSibling(layout: Layout, dict: Field, key: string, rest: string): boolean {
  const siblings = [...layout.byName.keys()].filter((name) => name !== dict.name);
  return !/(?:\.|__)$/.test(key.slice(0, -rest.length)) && nearest(key, siblings) !== undefined;
}

export function route(layout: Layout, key: string, form: Form): Route | undefined {
  const index = indexOf(layout);
  const whole = index.get(canonical(key));
  if (whole) return { field: whole };
  let best: Route | undefined;
  for (const [head, rest] of splits(key, separators(form))) {
    const field = index.get(canonical(head));
    if (!field) continue;
    if (hasField(field.descriptor, rest, form)) return { field, rest };
    if (isDict(field) && !missesSibling(layout, field, key, rest)) best = { field, rest };
    else if (layoutsOf(field.descriptor).length > 0 && (!best || best.deadEnd)) best = { field, rest, deadEnd: true };
  }
  return best;
}

export function leadsToField(layout: Layout, key: string, form: Form): boolean {
  const found = route(layout, key, form);
  return found !== undefined && !found.deadEnd;
}

const hasField = (descriptor: Checker | undefined, key: string, form: Form): boolean =>
  layoutsOf(descriptor).some((layout) => leadsToField(layout, key, form));

/** Cuts the remainder of a key into a Dict's key and the rest, if the Dict's values have keys of their own. */
export function splitDictKey(item: Checker | undefined, key: string, form: Form): [key: string, rest?: string] {
  for (const [head, rest] of splits(key, separators(form))) if (hasField(item, rest, form)) return [head, rest];
  const open = readingsOf(item).some(({ definition }) => !definition || definition.kind === "dict");
  const [first] = open ? splits(key, form === "variable" ? /__/g : /\./g) : [];
  return first ?? [key];
}

/** Whether a path is made of fields alone, with no index or Dict key. */
export function isField(layout: Layout, path: IssuePath): path is string[] {
  const field = layout.byName.get(path[0] as string);
  return !!field && (path.length === 1 || layoutsOf(field.descriptor).some((inner) => isField(inner, path.slice(1))));
}

export const keyName = (path: readonly string[]): string => path.map(snakeCase).join(".");
export const flagName = (path: readonly string[]): string => `--${keyName(path).replaceAll("_", "-")}`;
export const variableName = (path: readonly string[], prefix: string): string =>
  prefix + path.map(snakeCase).join("_").toUpperCase();

/** A field that is given as one value, with the names of the fields that lead to it. */
export interface Leaf {
  path: string[];
  descriptor: Checker;
  /** The descriptors of the fields that lead to it. */
  holders: Checker[];
}

/** The fields of a class, with those of nested classes in their place. A recursive field is not opened again. */
export function leavesOf(layout: Layout, path: string[] = [], holders: Checker[] = [], open = [layout]): Leaf[] {
  return layout.fields.flatMap(({ name, descriptor }) => {
    const inner = readingsOf(descriptor).length === 1 ? layoutsOf(descriptor)[0] : undefined;
    if (!inner || open.includes(inner)) return { path: [...path, name], descriptor, holders };
    return leavesOf(inner, [...path, name], [...holders, descriptor], [...open, inner]);
  });
}

/** Throws if two fields answer to one variable, as `dbHost` and `db.host` do. */
export function vetVariables(layout: Layout): void {
  const seen = new Map<string, string>();
  for (const { path } of leavesOf(layout)) {
    const other = seen.get(canonical(path.join("")));
    if (other) throw misuse(`${layout.name}.${other} and ${path.join(".")} would be read from the same variable`);
    seen.set(canonical(path.join("")), path.join("."));
  }
}
