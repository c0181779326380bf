import { inMode } from "../../core/check/context";
import { issueCount, refuse } from "../../core/check/issues";
import { define } from "../../core/descriptor/define";
import type { Descriptor } from "../../core/descriptor/descriptor";
import { misuse } from "../../core/errors";
import type { AnyDescriptor, Context, Mode } from "../../core/model";
import { REFUSED } from "../../core/shared";
import type { Infer, InferInput, Typed } from "../../core/types";
import { isMap, isPlain, lock, type Data } from "../../core/values";
import { checkItems, itemArguments, replacedBy, storing, type Base, type Checked } from "./collections";
import { checkKeys } from "./dict-keys";

type Table<Key, Item> = string extends Key
  ? Readonly<Record<string, Item>>
  : Readonly<Partial<Record<Key & (string | number), Item>>>;

type DictOf<Item, Key = Typed<string, string>> = Checked<
  Table<Infer<Key>, Infer<Item>>,
  Table<InferInput<Key>, InferInput<Item>> | ReadonlyMap<InferInput<Key> & string, InferInput<Item>>
>;

/** A descriptor that is typed for more than strings, such as `MinLength`, leaves the keys plain strings. */
type KeyOf<Key> = [string] extends [Infer<Key>] ? Typed<string, string> : Key;

interface DictClass {
  (): Descriptor<Record<string, unknown> | Map<unknown, unknown>>;
  <Item extends Typed>(value: Item): DictOf<Item>;
  <Key extends Typed, Item extends Typed>(key: Key, value: Item): DictOf<Item, KeyOf<Key>>;
  new (): Descriptor<Record<string, unknown> | Map<unknown, unknown>>;
  new <Item extends Typed>(value: Item): DictOf<Item>;
  new <Key extends Typed, Item extends Typed>(key: Key, value: Item): DictOf<Item, KeyOf<Key>>;
}

/** Checks a dict that a patch has merged. The entries that it kept are in their stored form, and are not converted. */
function checkMerged(
  dict: Data,
  keptKeys: ReadonlySet<string>,
  mode: Mode,
  context: Context,
  self: AnyDescriptor,
): unknown {
  const entries = Object.entries(dict);
  const partWith = (isKept: boolean): Data =>
    Object.fromEntries(entries.filter(([key]) => keptKeys.has(key) === isKept));
  const [kept, given] = [
    checkEntries(partWith(true), inMode(context, mode), self),
    checkEntries(partWith(false), context, self),
  ];
  if (kept === REFUSED || given === REFUSED) return REFUSED;
  const staying = entries.filter(([key]) => keptKeys.has(key) || Object.hasOwn(given as Data, key));
  return lock(Object.fromEntries([...staying, ...Object.entries(given as Data)]));
}

function checkEntries(dict: object, context: Context, self: AnyDescriptor): unknown {
  const merged = context.mode.merged?.get(dict);
  if (merged) return checkMerged(dict as Data, merged.keptKeys, merged.mode, context, self);
  const { keys: key, parts } = self.definition;
  const keys = isMap(dict) ? [...dict.keys()] : Object.keys(dict);
  if (!keys.every((each) => typeof each === "string"))
    return refuse(context, "type", "must have strings for keys", dict);
  const values = isMap(dict) ? [...dict.values()] : Object.values(dict);
  const before = issueCount(context);
  const stored = key ? checkKeys(keys, key, context) : keys;
  // fromEntries defines each key, so "__proto__" is a key like any other.
  const collect = (items: unknown[]): object => Object.fromEntries(stored.map((each, index) => [each, items[index]]));
  const old = replacedBy(self, context);
  const known = isPlain(old) && keys.map((each) => (Object.hasOwn(old, each) ? old[each] : REFUSED));
  const result = checkItems(dict, values, parts!, context, { collect, keys, known });
  return issueCount(context) > before ? REFUSED : result;
}

/** A plain object or Map, stored as given. `Dict(value)` and `Dict(key, value)` check each and store a frozen object. */
export const Dict: DictClass = /* @__PURE__ */ define(
  "Dict",
  (...args: unknown[]) => {
    const [item, keys] = itemArguments("Dict", args).reverse();
    if (keys?.modifiers.secret) throw misuse("For a Dict with secret keys, make the whole Dict a secret");
    const base: Base = {
      kind: "dict",
      code: "type",
      params: { expected: "dict" },
      rule: "must be a plain object or a Map",
      test: (value) => isPlain(value) || isMap(value),
      jsonSchema: { type: "object" },
    };
    if (!item) return base;
    return {
      ...storing(base, checkEntries),
      parts: [item],
      keys,
      converts: true,
      jsonSchema: (tools) => ({
        type: "object",
        ...(keys && { propertyNames: tools.of(keys) }),
        additionalProperties: tools.of(item),
      }),
    };
  },
  2,
);
