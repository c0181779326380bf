// Which field a key, a variable or a flag means.
import { misuse } from "../../core/errors";
import type { AnyDescriptor, ClassInfo, Field } from "../../core/model";
import { canonical, nearest, snakeCase } from "../../core/spelling";
import type { Entry } from "../tree";
import { alternativesOf, classesOf, takesMap, type Alternative } from "../unions/alternatives";

type Form = Entry["form"];

/** Where a key may be cut into the name of a field and the rest. */
const SEPARATORS = { variable: /_+|\./g, flag: /[.-]|_+/g, header: /[.:]/g, key: /\./g };

/** Longer keys are not cut, which bounds the search. */
const MAX_SPLIT_LENGTH = 300;

/** Where a key leads. */
export interface Route {
  field: Field;
  /** The name that the key matches. */
  name: string;
  /** -1 for the external name, 0 for the field's own name, 1 for its first alias, and so on. */
  alias: number;
  /** What is left of the key for the field's own class or Dict. */
  rest?: string;
  /** The rest is a Dict's key as it stands, as in `[program:web]`. */
  restIsKey?: boolean;
  /** The key leads into a nested class, which has no such field. */
  deadEnd?: boolean;
  /** Another field that the key fits just as well. */
  rival?: Route;
}

interface Names {
  exact: Map<string, Route>;
  /** By canonical name. Fields such as `T` and `t` share one. */
  loose: Map<string, Route[]>;
  /** Whether any field has keys of its own. */
  nests: boolean;
}

const known = /* @__PURE__ */ new WeakMap<ClassInfo, Names>();

function collectNames(classInfo: ClassInfo): Names {
  const names: Names = { exact: new Map(), loose: new Map(), nests: false };
  for (const field of classInfo.fields) {
    names.nests ||= alternativesOf(field.descriptor).some(takesMap);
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
      if (!isRespelling) names.loose.set(canonical(name), [...sharing, added]);
    }
  }
  return names;
}

/** The names of a class's fields. It throws if an alias or an external name is also another field's name. */
export function namesOf(classInfo: ClassInfo): Names {
  let names = known.get(classInfo);
  if (!names) known.set(classInfo, (names = collectNames(classInfo)));
  return names;
}

/** The field that a word names as a whole. The closer spelling decides between fields that share a canonical name. */
function fieldNamed({ exact, loose }: Names, word: string): Route | undefined {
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

/** The field that a key means, or the field through which it leads. */
export function route(classInfo: ClassInfo, key: string, form: Form): Route | undefined {
  const names = namesOf(classInfo);
  const whole = fieldNamed(names, key);
  // Only in a variable is one separator the usual spelling both inside a name and between names.
  if (!names.nests || (whole && (form !== "variable" || names.exact.has(key)))) return whole;
  const fitting = whole ? [whole] : [];
  let fallback: Route | undefined;
  for (const [head, rest, separator] of splits(key, SEPARATORS[form ?? "key"])) {
    const holder = fieldNamed(names, head);
    if (!holder) continue;
    const { descriptor } = holder.field;
    if (hasField(descriptor, rest, form)) {
      if (form !== "variable" || isExplicit(separator)) return { ...holder, rest };
      fitting.push({ ...holder, rest });
    } else if (takesAsKey(classInfo, holder.field, key, separator)) {
      fallback = { ...holder, rest, restIsKey: separator === ":" };
    } else if (classesOf(descriptor).length > 0 && (!fallback || fallback.deadEnd)) {
      fallback = { ...holder, rest, deadEnd: true };
    }
  }
  const [first, rival] = fitting;
  return first && rival ? { ...first, rival } : (first ?? fallback);
}

/** Whether a key names a field, a nested field or a Dict's key. */
export function leadsToField(classInfo: ClassInfo, key: string, form: Form): boolean {
  const found = route(classInfo, key, form);
  return found !== undefined && !found.deadEnd;
}

const hasField = (descriptor: AnyDescriptor | undefined, key: string, form: Form): boolean =>
  classesOf(descriptor).some((classInfo) => leadsToField(classInfo, key, form));

/** Cuts the remainder of a key into a Dict's key and the rest, if the Dict's values have keys of their own. */
export function splitDictKey(item: AnyDescriptor | undefined, key: string, form: Form): [key: string, rest?: string] {
  for (const [head, rest] of splits(key, SEPARATORS[form ?? "key"]))
    if (hasField(item, rest, form)) return [head, rest];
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

function destinationIn(holder: AnyDescriptor | undefined, key: string, form: Form): Destination | undefined {
  for (const classInfo of classesOf(holder)) {
    const found = destinationOf(classInfo, key, form);
    if (found) return found;
  }
  const item = dictOf(holder)?.definition!.parts?.[0];
  const [head, rest] = splitDictKey(item, key, form);
  return through({ path: [head], descriptor: item, secret: false, ambiguous: false }, rest, form);
}

function through(first: Destination, rest: string | undefined, form: Form): Destination | undefined {
  const inner = rest === undefined ? undefined : destinationIn(first.descriptor, rest, form);
  if (!inner) return first;
  return {
    path: [...first.path, ...inner.path],
    descriptor: inner.descriptor,
    secret: first.secret || inner.secret,
    ambiguous: first.ambiguous || inner.ambiguous,
  };
}

/** Follows a key all the way, through nested classes and Dicts. */
export function destinationOf(classInfo: ClassInfo, key: string, form: Form): Destination | undefined {
  const found = route(classInfo, key, form);
  if (!found || found.deadEnd) return undefined;
  const { name, descriptor } = found.field;
  const secret = descriptor.modifiers.secret === true;
  return through({ path: [name], descriptor, secret, ambiguous: !!found.rival }, found.rest, form);
}

/** Each name of a class's fields, aliases too, with the field's own name. */
export const spellingsOf = (classInfo: ClassInfo): [spelling: string, field: string][] =>
  Array.from(namesOf(classInfo).exact, ([spelling, { field }]) => [spelling, field.name]);

/** The field whose name or alias a misspelt key is nearest to. */
export function nearestField(classInfo: ClassInfo, key: string): string | undefined {
  const fields = new Map(spellingsOf(classInfo));
  return fields.get(nearest(key.replaceAll(".", ""), fields.keys()) ?? "");
}
