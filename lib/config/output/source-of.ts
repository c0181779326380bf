import { demand, misuse } from "../../core/errors";
import { infoOfInstance, isInstance } from "../../core/instance/state";
import { showPath, type IssuePath } from "../../core/show";
import { isMap, isObject, isSecretBox, isSet, type Data } from "../../core/values";
import { loadRecordOf } from "../loaded";
import type { ValueSource } from "../provenance/places";
import { partOf, type Trace } from "../provenance/trace";

const ABSENT = Symbol("absent");

function valueUnder(parent: unknown, key: string | number): unknown {
  if (isSecretBox(parent)) return valueUnder(parent.reveal(), key);
  if (isInstance(parent)) return infoOfInstance(parent).byName.has(String(key)) ? parent[key] : ABSENT;
  if (isSet(parent)) return valueUnder([...parent], key);
  if (isMap(parent)) return parent.has(key) ? parent.get(key) : ABSENT;
  return isObject(parent) && Object.prototype.propertyIsEnumerable.call(parent, key) ? (parent as Data)[key] : ABSENT;
}

function pathArgument(path: unknown): IssuePath {
  const keys = typeof path === "string" ? path.replace(/\[(\d+)\]/g, ".$1").split(".") : path;
  const isPath = Array.isArray(keys) && keys.length > 0 && keys.every((key) => /^(?:string|number)$/.test(typeof key));
  demand(isPath, "sourceOf", 'a path such as "db.port" or ["rows", 0, "name"]', path);
  return keys as IssuePath;
}

/** The source of something inside a value that has one trace for the whole. */
function sourceInside({ source, itemPositions }: Trace, key: string | number | undefined): ValueSource {
  const [line, column] = [0, 1].map((offset) => itemPositions?.[2 * Number(key) + offset]);
  return source ? { ...source, ...(line && column && { line, column }) } : { kind: "default" };
}

/**
 * Where the value at a path of a loaded configuration came from. The path is made of field names, as in `"db.poolSize"`
 * or `"rows[0].name"`. An array of keys serves for a key that has a dot.
 */
export function sourceOf(config: object, path: string | readonly (string | number)[]): ValueSource {
  const { trace: root, classInfo } = loadRecordOf("sourceOf", config);
  const keys = pathArgument(path);
  let value: unknown = config;
  let trace: Trace | undefined = root;
  /** The innermost value on the way that has a trace. */
  let known = { trace, value, depth: 0 };
  for (const [index, key] of keys.entries()) {
    value = valueUnder(value, key);
    if (value === ABSENT)
      throw misuse(`sourceOf finds nothing at ${showPath(classInfo.name, keys.slice(0, index + 1))}`);
    trace = partOf(trace, key);
    if (trace) known = { trace, value, depth: index + 1 };
  }
  if (known.depth > 0 && Object.is(known.trace.value, known.value)) return sourceInside(known.trace, keys[known.depth]);
  return { kind: "assigned" };
}
