// Classes for the maps of a configuration file.
import { canonical } from "../../core/spelling";
import type { Data } from "../../core/values";
import * as library from "../../index";
import type { Deferred, MapNode, Scalar } from "../../reading/tree";
import { classReference, printClass, type ClassCode, type FieldCode } from "../output/class";
import { accepts, call, chain, literal, method, prose, type Code } from "../output/code";
import { withExternalName } from "../output/external-names";
import { FieldNames, Names, pascalCase } from "../output/names";
import { Output } from "../output/output";
import { commentAbove, isDerived, isLent, isWord, keysOf, sampleOf, type Key, type Sample } from "./samples";
import { SCALAR_NAMES, scalarNameOf } from "./scalar-types";
import { hidesAll, holdsSecret, isSecretKey } from "./secrets";
import { needsVariable, writtenAt, type Unresolved } from "./unresolved";

/** Where in the file some samples are. */
interface Position {
  key: string;
  /** The names of the fields that lead here. */
  path: string[];
  /** The class that has the field. */
  owner: string;
  /** All here is secret. */
  hidden: boolean;
  /** The samples are the items of a collection. Elsewhere they are a file's value and those of its parents. */
  amongItems: boolean;
  /** The samples are what a key is under the options of Hydra's groups. */
  amongOptions?: boolean;
  /** What was loaded here, if that is to be the default. */
  loaded?: unknown;
}

interface Described {
  code: Code;
  /** Its value must not be copied: it is or holds a secret, comes from a reference, or is made of classes. */
  uncopied?: boolean;
  secret?: boolean;
  isClass?: boolean;
}

/** A shorter secret is found by chance in other values. */
const MIN_TRACED_LENGTH = 4;

/** A map with more keys is a table of data rather than a group of settings. */
const MAX_FIELDS = 500;

/** More than anyone would keep, and few YAML aliases can make far more. */
export const MAX_CLASSES = 1000;

export class TooManyClasses extends Error {}

/** Writes the classes of one file. */
export class ConfigClasses {
  readonly output = new Output();
  readonly #names = new Names();
  #count = 0;
  readonly #byContent = new Map<string, ClassCode>();
  /** The texts of the secrets that it has met. */
  readonly secrets = new Set<string>();
  readonly unresolved: Unresolved[] = [];

  /** `known` are the secrets of an earlier pass over the file at `home`, which other values may repeat. Variables need no external names. */
  constructor(
    readonly home = "",
    readonly known: readonly string[] = [],
    readonly keepsNames = true,
  ) {}

  /** With `loaded`, the values of that instance become the defaults. */
  root(maps: readonly MapNode[], name: string, loaded?: unknown): ClassCode {
    const position = { key: "", path: [], owner: "", hidden: false, amongItems: false, loaded };
    return this.#class(keysOf(maps), maps.length, this.#names.take(name), position);
  }

  /** A class that takes each of the maps. A key that some lack is optional. */
  rootOfOptions(maps: readonly MapNode[], name: string): ClassCode {
    const position = { key: "", path: [], owner: "", hidden: false, amongItems: false, amongOptions: true };
    return this.#class(keysOf(maps), maps.length, this.#names.take(name), position);
  }

  #repeatsSecret(text: string): boolean {
    return this.known.some((secret) =>
      secret.length < MIN_TRACED_LENGTH ? secret && text === secret : text.includes(secret),
    );
  }

  #class(keys: Key[], count: number, name: string, position: Position): ClassCode {
    // Hydra's limits bound the work, and its options repeat each other.
    if (!position.amongOptions && this.#count++ >= MAX_CLASSES) throw new TooManyClasses();
    const names = new FieldNames(keys.map((key) => key.name));
    const taken = keys.map((key) => names.take(key.name));
    // As Kubernetes lists variables: `{ name: DB_PASSWORD, value: … }`.
    const labels = keys.filter((key) => /^(?:name|key)$/i.test(key.name)).flatMap((key) => key.samples);
    const isLabelled = labels.some((label) => label?.type === "scalar" && isSecretKey(label.text, ""));
    const fields = keys.map((key, index): FieldCode => {
      const field = taken[index]!;
      const loaded = (position.loaded as Data | undefined)?.[field];
      const hidden = position.hidden || hidesAll(key.name) || (isLabelled && /^value$/i.test(key.name));
      const { amongItems, amongOptions = false } = position;
      const path = amongItems ? position.path : [...position.path, field];
      const described = this.#describe(key.samples, {
        key: key.name,
        path,
        owner: name,
        hidden,
        amongItems,
        amongOptions,
        loaded,
      });
      let code = described.secret ? method(described.code, "secret") : described.code;
      const mayBeAbsent =
        amongItems || amongOptions
          ? key.samples.length < count || key.samples.includes(undefined)
          : !key.samples.at(-1);
      const initial = described.isClass ? literal({}) : described.uncopied ? undefined : literal(loaded);
      if (mayBeAbsent) code = method(code, "optional");
      else if (loaded !== undefined && initial && accepts(code, initial)) code = method(code, "default", initial);
      const { aliases } = names.aliases(field, [key.name]);
      const isFree = aliases.length > 0 || canonical(key.name) === canonical(field);
      if (this.keepsNames && isFree) code = withExternalName(code, field, key.name);
      else if (aliases.length > 0) code = method(code, "alias", ...aliases.map(literal));
      const comment = described.secret || hidden ? "" : commentAbove(key.place);
      if (comment && !holdsSecret(comment) && !this.#repeatsSecret(comment))
        code = method(code, "describe", prose(comment));
      return { name: field, descriptor: code, notes: [] };
    });
    const { home, output } = this;
    const content = JSON.stringify(fields.map((field) => [field.name, field.descriptor.text]));
    const twin = position.amongOptions ? this.#byContent.get(content) : undefined;
    if (twin) return twin;
    if (this.#byContent.size >= MAX_CLASSES) throw new TooManyClasses();
    const type = { name: output.name(name), notes: [], fields };
    this.#byContent.set(content, type);
    output.add({
      home,
      section: "class",
      name: type.name,
      isRequired: true,
      print: (todos) => printClass(type, todos),
    });
    return type;
  }

  #describe(all: readonly Sample[], position: Position): Described {
    const given = all.filter((sample) => sample !== undefined);
    // A file's value replaces its parent's, unless both are maps.
    const merges =
      position.amongItems ||
      position.amongOptions ||
      given.every((each) => each.type === "map" || (each.type === "scalar" && each.repeated));
    const samples = merges ? given : given.slice(-1);
    if (!position.amongItems && given.some((each) => each.type === "scalar" && each.repeated))
      return this.#collection("List", given, position);
    const scalars = samples.filter((sample) => sample.type === "scalar");
    const lists = samples.filter((sample) => sample.type === "list");
    const maps = samples.filter((sample) => sample.type === "map");
    const options = [
      ...this.#scalars(scalars, position),
      ...(lists.length > 0
        ? [
            this.#collection(
              "List",
              lists.flatMap(({ items }) => items.map(sampleOf)),
              position,
            ),
          ]
        : []),
      ...(maps.length > 0 ? [this.#map(maps, position)] : []),
    ];
    const isOpaque = scalars.length + lists.length + maps.length < samples.length;
    const isUnknown = isOpaque || options.length === 0;
    const secret =
      options.some((option) => option.secret) || (isUnknown && (position.hidden || isSecretKey(position.key, "")));
    for (const sample of samples) if (sample.type === "deferred") this.#noteUnresolved(sample, secret, position);
    const code = isUnknown
      ? call(secret && !isOpaque ? "Str" : "Any")
      : chain(
          "or",
          options.map((option) => option.code),
        );
    const nullable = scalars.some((scalar) => scalarNameOf(scalar, position.key) === undefined);
    return {
      code: nullable ? method(code, "nullable") : code,
      secret,
      uncopied: isOpaque || samples.some(({ via }) => via) || options.some((option) => option.uncopied),
      isClass: options.length === 1 && !!options[0]!.isClass,
    };
  }

  #noteUnresolved(node: Deferred, secret: boolean, { path, amongItems }: Position): void {
    const text = writtenAt(node.place);
    const isKept = !amongItems && !secret && !needsVariable(node) && !holdsSecret(text) && !this.#repeatsSecret(text);
    this.unresolved.push({ path, node, standIn: text, isKept });
  }

  #scalars(scalars: readonly Scalar[], { key, hidden }: Position): Described[] {
    const given = scalars.filter((scalar) => scalarNameOf(scalar, key) !== undefined);

    const secrets = given.filter(
      (scalar) =>
        (hidden && scalarNameOf(scalar, key) !== "Bool") ||
        isSecretKey(key, scalar.text) ||
        holdsSecret(scalar.text) ||
        (isDerived(scalar) && this.#repeatsSecret(scalar.text)),
    );
    for (const { text } of secrets) this.secrets.add(text);
    if (secrets.length > 0) return [{ code: call("Str"), secret: true, uncopied: true }];
    const uncopied = given.some((scalar) => isDerived(scalar) || this.#repeatsSecret(scalar.text));
    const names = new Set(given.map((scalar) => scalarNameOf(scalar, key)));
    if (names.has("Float") || names.has("BigInteger")) names.delete("Int");
    return SCALAR_NAMES.filter((name) => names.has(name)).map((name) => ({ code: call(name), uncopied }));
  }

  #collection(kind: "List" | "Dict", items: readonly Sample[], position: Position): Described {
    const before = this.unresolved.length;
    const item = this.#describe(items, { ...position, amongItems: true, loaded: undefined });
    for (const inside of this.unresolved.slice(before)) inside.standIn = kind === "List" ? [] : {};
    return {
      ...item,
      code: call(kind, item.code),
      isClass: false,
      uncopied: !!item.uncopied || items.includes(undefined),
    };
  }

  #map(maps: readonly MapNode[], position: Position): Described {
    const keys = keysOf(maps);
    if (keys.length === 0 || keys.length > MAX_FIELDS || !keys.every(({ name }) => isWord(name))) {
      const entries = maps.flatMap((map) => map.entries);
      const hidden = position.hidden || entries.some(({ key }) => isSecretKey(key, "") || holdsSecret(key));
      const table = this.#collection(
        "Dict",
        entries.map(({ node }) => sampleOf(node)),
        { ...position, hidden },
      );
      return { ...table, uncopied: !!table.uncopied || entries.some(isLent) };
    }
    const word = pascalCase(position.amongItems ? position.key.replace(/(?<![siu])s$/, "") : position.key);
    const qualified = `${position.owner}${word || "Item"}`;
    const name = this.#names.take(/^\p{L}/u.test(word) && !(word in library) ? word : qualified, qualified);
    const type = this.#class(keys, maps.length, name, position);
    return { code: call("Nested", classReference(type)), uncopied: true, isClass: true };
  }
}
