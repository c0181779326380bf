// How `JSON.stringify` and `console.log` see an instance: plain values, and no secrets.
import type { Instance } from "../model";
import { SECRET } from "../text/show";
import { isMap, isSet, type Data } from "../values";
import { copyDeep, recordOf, type Copy } from "./copy";
import { infoOfInstance } from "./state";

/** The fields with their secrets masked, and any ordinary properties after them. */
function view(instance: Instance, copy: Copy): Data {
  const { byName } = infoOfInstance(instance);
  const others = Object.keys(instance).filter((key) => !byName.has(key));
  return {
    ...recordOf(instance, (value, field) => (field.descriptor.modifiers.secret ? SECRET : copy(value))),
    ...Object.fromEntries(others.map((key) => [key, copy(instance[key])])),
  };
}

export function toJson(root: Instance, standard: unknown): Data {
  return copyDeep(
    root,
    // An instance with a toJSON of its own is left for JSON.stringify to call.
    (instance, copy) => (instance === root || instance.toJSON === standard ? view(instance, copy) : instance),
    (copy): unknown => (isSet(copy) ? [...copy] : isMap(copy) ? Object.fromEntries(copy) : copy),
  ) as Data;
}

export type Inspect = (value: unknown, options: object) => string;

const printing = new Set<object>();

/** What Node's `util.inspect` asks of a custom printer. */
export function print(instance: Instance, depth: number | null, options: object, inspect?: Inspect): unknown {
  const { name } = infoOfInstance(instance);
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
