// How `JSON.stringify` and `console.log` see an instance: plain values, and no secrets.
import { assertDepth } from "../check/data-limits";
import { infoOfInstance, isInstance } from "../instance/state";
import type { Class, ClassInfo } from "../model";
import { SECRET } from "../show";
import { isMap, isObject, isPlain, isSet, type Data } from "../values";
import { classInfoOf } from "./class-info";

/** A deep copy by another library has the class and the values, but no state. */
const infoOf = (printed: object): ClassInfo =>
  isInstance(printed) ? infoOfInstance(printed) : classInfoOf(printed.constructor as Class);

/** The fields with their secrets masked, and any ordinary properties after them. */
function view(printed: Data, copy: (value: unknown) => unknown): Data {
  const { byName } = infoOf(printed);
  const keys = new Set([...byName.keys(), ...Object.keys(printed)]);
  return Object.fromEntries(
    [...keys].flatMap((key) => {
      const field = byName.get(key);
      const value = printed[key];
      return field && value === undefined ? [] : [[key, field?.descriptor.modifiers.secret ? SECRET : copy(value)]];
    }),
  );
}

/** JSON has no bigint and no infinity. As text, `decode` reads them back. */
function asJson(value: unknown): unknown {
  const unwritable =
    typeof value === "bigint" ? !("toJSON" in BigInt.prototype) : value === Infinity || value === -Infinity;
  return unwritable ? String(value) : value;
}

export function toJson(root: Data, standard: unknown): unknown {
  function convert(value: unknown, depth: number): unknown {
    if (!isObject(value)) return asJson(value);
    assertDepth(depth);
    const inner = (item: unknown): unknown => convert(item, depth + 1);
    const { toJSON } = value as Data;
    if (depth === 1 || toJSON === standard) return view(value as Data, inner);
    // What has a toJSON of its own is left for JSON.stringify to call.
    if (typeof toJSON === "function") return value;
    if (Array.isArray(value) || isSet(value)) return Array.from(value, inner);
    if (!isPlain(value) && !isMap(value)) return value;
    return Object.fromEntries(
      Array.from(isMap(value) ? value : Object.entries(value), ([key, item]) => [key as string, inner(item)]),
    );
  }
  return convert(root, 1);
}

export type Inspect = (value: unknown, options: object) => string;

const printing = new Set<object>();

/** What Node's `util.inspect` asks of a custom printer. */
export function print(instance: Data, depth: number | null, options: object, inspect?: Inspect): unknown {
  const { name } = infoOf(instance);
  if (printing.has(instance)) return "[Circular]";
  if (depth !== null && depth < 0) return `[${name}]`;
  printing.add(instance);
  try {
    const plain = view(instance, (value) => value);
    return inspect ? `${name} ${inspect(plain, { ...options, depth })}` : plain;
  } finally {
    printing.delete(instance);
  }
}
