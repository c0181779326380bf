import { MAX_DEPTH } from "../../core/check/data-limits";
import { misuse } from "../../core/errors";
import { infoOfInstance, isInstance, valueOf } from "../../core/instance/state";
import type { Instance } from "../../core/model";
import { singleton } from "../../core/shared";
import { oneLine, SECRET, show, showPath, type IssuePath } from "../../core/text/show";
import { isPlain } from "../../core/values";
import { pathKey, type Location } from "../../reading/findings";
import { sourceName } from "./excerpt";
import type { LeakTest } from "./leaked-secrets";
import { table } from "./table";

interface Row {
  path: IssuePath;
  value: unknown;
  secret: boolean;
}

/** What was loaded into one field. The text of the files is not kept. */
interface Loaded {
  value: unknown;
  source: string;
  mayLeak: boolean;
}

const histories = singleton("histories", new WeakMap<object, Map<string, Loaded>>());

/** One row for each value. Nested classes, Dicts and lists of either are opened, since their parts have sources of their own. */
function rowsOf(value: unknown, path: IssuePath, open: unknown[]): Row[] {
  const inner = (key: string | number, item: unknown): Row[] => rowsOf(item, [...path, key], [...open, value]);
  let rows: Row[] = [];
  if (open.includes(value) || path.length >= MAX_DEPTH) return [{ path, value, secret: false }];
  if (isInstance(value)) {
    rows = infoOfInstance(value).fields.flatMap((field) => {
      const item = valueOf(value, field);
      return field.descriptor.modifiers.secret
        ? { path: [...path, field.name], value: item, secret: true }
        : inner(field.name, item);
    });
  } else if (isPlain(value)) rows = Object.entries(value).flatMap(([key, item]) => inner(key, item));
  else if (Array.isArray(value) && value.some((item) => isInstance(item) || isPlain(item))) {
    rows = value.flatMap((item, index) => inner(index, item));
  }
  return rows.length > 0 || path.length === 0 ? rows : [{ path, value, secret: false }];
}

/** Notes where the values of a freshly loaded instance came from. */
export function remember(instance: Instance, locations: readonly Location[], mayLeak: LeakTest): void {
  const nodes = new Map(locations.map(({ path, node }) => [pathKey(path), node]));
  const history = new Map<string, Loaded>();
  for (const { path, value, secret } of rowsOf(instance, [], [])) {
    let node = nodes.get(pathKey(path));
    // Inside a value that a conversion made, the source is that of the whole. A field that a map lacks has its default.
    for (let length = path.length - 1; !node && length > 0; length--) {
      node = nodes.get(pathKey(path.slice(0, length)));
      if (node?.type === "map") break;
    }
    const own = node && (node.type !== "map" || nodes.has(pathKey(path))) ? node : undefined;
    const source = own ? sourceName(own.place) : value === undefined ? "" : "default";
    history.set(pathKey(path), { value, source, mayLeak: !secret && !!own && mayLeak(own, path) });
  }
  histories.set(instance, history);
}

/** Unlike in a message, a string is shown whole: the end of a path is what matters. */
export const showValue = (value: unknown): string =>
  typeof value === "string" ? oneLine(JSON.stringify(value), 300) : show(value, true);

/** A table of every field of a loaded configuration, its value and where that came from. Secrets are masked. */
export function explain(config: object): string {
  const history = histories.get(config);
  if (!history) throw misuse("explain takes an instance that load or loadOrExit returned");
  const rows = rowsOf(config, [], []).map(({ path, value, secret }) => {
    const loaded = history.get(pathKey(path));
    const unchanged = loaded && Object.is(loaded.value, value);
    const shown = value === undefined ? "(unset)" : secret || (unchanged && loaded.mayLeak) ? SECRET : showValue(value);
    return [showPath("", path), shown, unchanged ? loaded.source : "assigned after loading"];
  });
  return table([["Field", "Value", "Source"], ...rows]);
}
