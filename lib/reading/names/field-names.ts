// Which field a key, a variable or a flag means.
import { misuse } from "../../core/errors";
import type { AnyDescriptor, ClassInfo, Field } from "../../core/model";
import { canonical, nearest, snakeCase } from "../../core/spelling";
import type { Entry, Route } from "../tree";
import { alternativesOf, classesOf, itemOf, takesList, takesMap, type Alternative } from "../unions/alternatives";

type Form = Entry["form"];

/** Where a key may be cut into the name of a field and the rest. */
const SEPARATORS = { variable: /_+|\./g, flag: /[.-]|_+/g, header: /[.:]/g, key: /\./g };

/** Longer keys are not cut, which bounds the search. */
const MAX_SPLIT_LENGTH = 300;

const SHORT_KEY = 24;

/** How a key is cut, and what is known of its remainders. Classes that hold each other would search those again and again. */
type Search = Pick<Entry, "form" | "routes">;

interface NameTable {
  exact: Map<string, Route>;
  /** By canonical name. Fields such as `T` and `t` share one. */
  loose: Map<string, Route[]>;
  /** Whether any field has keys of its own. */
  nests: boolean;
  /** The length of the longest canonical name. */
  longest: number;
}

const known = /* @__PURE__ */ new WeakMap<ClassInfo, NameTable>();

function collectNames(classInfo: ClassInfo): NameTable {
  const names: NameTable = { exact: new Map(), loose: new Map(), nests: false, longest: 0 };
  for (const field of classInfo.fields) {
    names.nests ||= alternativesOf(field.descriptor).some((each) => takesMap(each) || takesList(each));
    const { aliases = [], externalName = field.name } = field.descriptor.modifiers;
    const routes: Route[] = [field.name, ...aliases].map((name, alias) => ({ field, name, alias }));
    if (externalName !== field.name) routes.splice(1, 0, { field, name: externalName, alias: -1 });
    for (const added of routes) {
      const { name, alias } = added;
      const sharing = names.loose.get(canonical(name)) ?? [];
      const isRespelling = sharing.some((other) => other.field === field);
      if (isRespelling && alias > 0) continue;
      const clash = names.exact.get(name) ?? sharing.find((other) => alias > 0 || other.alias > 0);
      if (clash)
        throw misuse(`${classInfo.name}.${clash.field.name} and ${field.name} both answer to the name ${name}`);
      names.exact.set(name, added);
      names.longest = Math.max(names.longest, canonical(name).length);
      if (!isRespelling) names.loose.set(canonical(name), [...sharing, added]);
    }
  }
  return names;
}

/** The names of a class's fields. It throws if an alias or an external name is also another field's name. */
export function namesOf(classInfo: ClassInfo): NameTable {
  let names = known.get(classInfo);
  if (!names) known.set(classInfo, (names = collectNames(classInfo)));
  return names;
}

/** The field that a word names as a whole. The closer spelling decides between fields that share a canonical name. */
function fieldNamed({ exact, loose }: NameTable, word: string): Route | undefined {
  const found = exact.get(word);
  if (found) return found;
  const sharing = loose.get(canonical(word));
  if (!sharing || sharing.length === 1) return sharing?.[0];
  const closer = sharing.filter(({ name }) => snakeCase(name) === snakeCase(word));
  return closer.length === 1 ? closer[0] : { ...sharing[0]!, rival: sharing[1]! };
}

function* splits(key: string, pattern: RegExp): Generator<[head: string, rest: string, separator: string]> {
  if (key.length > MAX_SPLIT_LENGTH) return;
  for (const { index, 0: separator } of key.matchAll(pattern)) {
    const rest = key.slice(index + separator.length);
    if (index > 0 && rest) yield [key.slice(0, index), rest, separator];
  }
}

/** A dot or a double underscore says that a field ends here. A single underscore or a dash may be inside its name. */
const isExplicit = (separator: string): boolean => separator !== "_" && separator !== "-";

const dictOf = (descriptor: AnyDescriptor | undefined): Alternative | undefined =>
  alternativesOf(descriptor).find(({ definition }) => definition?.kind === "dict");

const mayBeMap = (descriptor: AnyDescriptor | undefined): boolean =>
  alternativesOf(descriptor).some((each) => !each.definition || takesMap(each));

function takesAsKey(classInfo: ClassInfo, field: Field, key: string, separator: string): boolean {
  const dict = dictOf(field.descriptor);
  if (!dict) return false;
  // `[testenv:lint]` is a section, which a Dict of single values has no use for.
  if (separator === ":") return mayBeMap(dict.definition!.parts?.[0]);
  if (isExplicit(separator)) return true;
  // Beside a Dict `model`, `--model-nmae` is a misspelt `modelName`, whereas `--model.nmae` is a key.
  const siblings = [...classInfo.byName.keys()].filter((name) => name !== field.name);
  return nearest(key, siblings) === undefined;
}

const INDEX = /^(?:0|[1-9]\d*)$/;

/** The index that an entry's key is, or that the remainder of a key starts with, and the rest. */
export function splitIndex({
  key,
  form,
  remainder,
}: Pick<Entry, "key" | "form" | "remainder">): [index: string, rest?: string] | undefined {
  if (INDEX.test(key)) return [key];
  const [first] = remainder ? splits(key, SEPARATORS[form ?? "key"]) : [];
  return first && INDEX.test(first[0]) ? [first[0], first[1]] : undefined;
}

/** If a key starts with an index and the descriptor takes a list: the index, the item's descriptor and the rest. */
function indexInto(descriptor: AnyDescriptor | undefined, key: string, form: Form) {
  const list = alternativesOf(descriptor).find(takesList);
  const [index, rest] = (list && splitIndex({ key, form, remainder: true })) ?? [];
  return index === undefined ? undefined : { index, rest, item: itemOf(list!, Number(index)) };
}

function findRoute(classInfo: ClassInfo, key: string, search: Search): Route | undefined {
  const { form } = search;
  const names = namesOf(classInfo);
  const whole = fieldNamed(names, key);
  // Only in a variable is one separator the usual spelling both inside a name and between names.
  if (!names.nests || (whole && (form !== "variable" || names.exact.has(key)))) return whole;
  const fitting = whole ? [whole] : [];
  let fallback: Route | undefined;
  for (const [head, rest, separator] of splits(key, SEPARATORS[form ?? "key"])) {
    if (canonical(head).length > names.longest) break;
    const parent = fieldNamed(names, head);
    if (!parent) continue;
    const { descriptor } = parent.field;
    if (hasField(descriptor, rest, search)) {
      if (form !== "variable" || isExplicit(separator)) return { ...parent, rest };
      fitting.push({ ...parent, rest });
    } else if (takesAsKey(classInfo, parent.field, key, separator)) {
      fallback = { ...parent, rest, restIsKey: separator === ":" };
    } else if (isExplicit(separator) && separator !== ":" && indexInto(descriptor, rest, form)) {
      fallback = { ...parent, rest };
    } else if (classesOf(descriptor).length > 0 && (!fallback || fallback.deadEnd)) {
      fallback = { ...parent, rest, deadEnd: true };
    }
  }
  const [first, rival] = fitting;
  return first && rival ? { ...first, rival } : (first ?? fallback);
}

/** `findRoute` for the remainder of a key, which is searched once in each class. */
function routeOnward(classInfo: ClassInfo, rest: string, search: Search): Route | undefined {
  const names = namesOf(classInfo);
  if (!names.nests || names.exact.has(rest)) return fieldNamed(names, rest);
  search.routes ??= new Map();
  const byClass = search.routes.get(rest) ?? new Map<ClassInfo, Route | undefined>();
  search.routes.set(rest, byClass);
  if (!byClass.has(classInfo)) byClass.set(classInfo, findRoute(classInfo, rest, search));
  return byClass.get(classInfo);
}

/** The field that an entry's key means, or the field through which it leads. */
export const routeOfEntry = (classInfo: ClassInfo, entry: Entry): Route | undefined =>
  (entry.routes ? routeOnward : findRoute)(classInfo, entry.key, entry);

/** The field that a key means, or the field through which it leads. */
export const route = (classInfo: ClassInfo, key: string, form: Form): Route | undefined =>
  findRoute(classInfo, key, { form });

/** Whether a route ends at a field, a nested field, a Dict's key or a list's item. */
export const arrives = (found: Route | undefined): found is Route => found !== undefined && !found.deadEnd;

/** Whether a key names a field, a nested field, a Dict's key or a list's item. */
export const leadsToField = (classInfo: ClassInfo, key: string, form: Form): boolean =>
  arrives(route(classInfo, key, form));

function hasField(descriptor: AnyDescriptor | undefined, key: string, search: Search): boolean {
  const classes = classesOf(descriptor);
  // A short key in one class is quickly searched again, and remembering it would take more memory than its entry.
  const find = classes.length === 1 && key.length <= SHORT_KEY && !search.routes ? findRoute : routeOnward;
  return classes.some((classInfo) => arrives(find(classInfo, key, search)));
}

/** A number alone is no index here, since it may end a Dict's key, as in `python3.9`. */
function hasFieldOfItem(descriptor: AnyDescriptor | undefined, key: string, search: Search): boolean {
  const { item, rest } = indexInto(descriptor, key, search.form) ?? {};
  return rest !== undefined && hasField(item, rest, search);
}

/** Cuts the remainder of a key into a Dict's key and the rest, if the Dict's values have keys of their own. */
export function splitDictKey(
  item: AnyDescriptor | undefined,
  key: string,
  search: Search,
): [key: string, rest?: string] {
  const { form } = search;
  for (const [head, rest] of splits(key, SEPARATORS[form ?? "key"]))
    if (hasField(item, rest, search) || hasFieldOfItem(item, rest, search)) return [head, rest];
  const open = alternativesOf(item).some(({ definition }) => !definition || definition.kind === "dict");
  const [first] = open ? splits(key, form === "variable" ? /__/g : /\./g) : [];
  return first ? [first[0], first[1]] : [key];
}

/** What a key ends at. */
export interface Destination {
  path: string[];
  /** There is none inside a bare Dict. */
  descriptor: AnyDescriptor | undefined;
  /** It is a secret, or inside one. */
  secret: boolean;
  /** The key fits another field as well. */
  ambiguous: boolean;
}

function destinationIn(parent: AnyDescriptor | undefined, key: string, search: Search): Destination | undefined {
  for (const classInfo of classesOf(parent)) {
    const found = routeOnward(classInfo, key, search);
    if (arrives(found)) return destinationAlong(found, search);
  }
  const dict = dictOf(parent);
  const indexed = dict ? undefined : indexInto(parent, key, search.form);
  const descriptor = indexed ? indexed.item : dict?.definition!.parts?.[0];
  const [head, rest] = indexed ? [indexed.index, indexed.rest] : splitDictKey(descriptor, key, search);
  return through({ path: [head], descriptor, secret: false, ambiguous: false }, rest, search);
}

function through(first: Destination, rest: string | undefined, search: Search): Destination | undefined {
  const inner = rest === undefined ? undefined : destinationIn(first.descriptor, rest, search);
  if (!inner) return first;
  return {
    path: [...first.path, ...inner.path],
    descriptor: inner.descriptor,
    secret: first.secret || inner.secret,
    ambiguous: first.ambiguous || inner.ambiguous,
  };
}

function destinationAlong(
  { field: { name, descriptor }, rest, rival }: Route,
  search: Search,
): Destination | undefined {
  const secret = descriptor.modifiers.secret === true;
  return through({ path: [name], descriptor, secret, ambiguous: !!rival }, rest, search);
}

/** Follows a key all the way, through nested classes, Dicts and lists. */
export function destinationOf(classInfo: ClassInfo, key: string, form: Form): Destination | undefined {
  const search = { form };
  const found = findRoute(classInfo, key, search);
  return arrives(found) ? destinationAlong(found, search) : undefined;
}

/** Each name of a class's fields, aliases too, with the field's own name. */
const spellingsOf = (classInfo: ClassInfo): [spelling: string, field: string][] =>
  Array.from(namesOf(classInfo).exact, ([spelling, { field }]) => [spelling, field.name]);

/** The field whose name or alias a misspelt key is nearest to. */
export function nearestField(classInfo: ClassInfo, key: string): string | undefined {
  const fields = new Map(spellingsOf(classInfo));
  return fields.get(nearest(key.replaceAll(".", ""), fields.keys()) ?? "");
}
