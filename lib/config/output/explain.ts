import { MAX_DEPTH } from "../../core/check/data-limits";
import { infoOfInstance, isInstance, valueOf } from "../../core/instance/state";
import type { Instance } from "../../core/model";
import { oneLine, SECRET, show, showPath, type IssuePath } from "../../core/show";
import { isObject, isPlain } from "../../core/values";
import { pathKey, prefixesOf, type Location } from "../../reading/findings";
import { loadRecordOf, type History } from "../loaded";
import { sourceName, viaNames } from "./excerpt";
import type { Leaks } from "../provenance/leaks";
import { table } from "./table";
import { isSecretField, noteWithheld, wasWithheld } from "../provenance/withheld";

interface Row {
  path: IssuePath;
  value: unknown;
  secret: boolean;
}

/**
 * One row for each value. Nested classes, Dicts and lists of either are opened, since their parts have sources of their
 * own, unless `isClosed` says that even their keys are not to be shown.
 */
function rowsOf(root: object, isClosed: (path: IssuePath) => boolean): Row[] {
  const rows: Row[] = [];
  const open = new Set<unknown>();
  function visit(value: unknown, path: IssuePath): void {
    const before = rows.length;
    if (isObject(value) && !open.has(value) && path.length < MAX_DEPTH && !isClosed(path)) {
      open.add(value);
      if (isInstance(value)) {
        for (const field of infoOfInstance(value).fields) {
          const [item, at] = [valueOf(value, field), [...path, field.name]];
          if (isSecretField(value, field)) rows.push({ path: at, value: item, secret: true });
          else visit(item, at);
        }
      } else if (isPlain(value)) for (const [key, item] of Object.entries(value)) visit(item, [...path, key]);
      else if (Array.isArray(value) && value.some((item) => isInstance(item) || isPlain(item))) {
        value.forEach((item, index) => visit(item, [...path, index]));
      }
      open.delete(value);
    }
    if (rows.length === before && path.length > 0) rows.push({ path, value, secret: false });
  }
  visit(root, []);
  return rows;
}

const isSamePath = (a: IssuePath, b: IssuePath): boolean =>
  a.length === b.length && a.every((key, index) => key === b[index]);

/** Returns the function that finds the location of each row in turn. */
function locationFinder(locations: readonly Location[]): (path: IssuePath) => Location | undefined {
  let next = 0;
  let indexes: Map<string, number> | undefined;
  return (path) => {
    // Rows come in the order in which their values were read, so a flat configuration needs no index.
    if (next < locations.length && isSamePath(locations[next]!.path, path)) return locations[next++];
    const known = (indexes ??= new Map(locations.map((location, index) => [pathKey(location.path), index])));
    const own = known.get(pathKey(path));
    if (own !== undefined) {
      next = own + 1;
      return locations[own];
    }
    // Inside a value that a conversion made, the source is that of the whole. A field that a map lacks has its default.
    const holder = prefixesOf(path).find((key) => known.has(key));
    const location = holder === undefined ? undefined : locations[known.get(holder)!];
    return location?.node.type === "map" ? undefined : location;
  };
}

/** Notes where the values of a freshly loaded instance came from. */
export function historyOf(instance: Instance, locations: readonly Location[], leaks: Leaks): History {
  const locationAt = locationFinder(locations);
  const history: History = new Map();
  for (const { path, value, secret } of rowsOf(instance, (path) => leaks.isConcealed(path))) {
    const { node, value: input } = locationAt(path) ?? {};
    const via = node?.via?.length ? `, from ${viaNames(node)}` : "";
    const source = node ? sourceName(node.place) + via : value === undefined ? "" : "default";
    const mayLeak = !secret && !!node && leaks.mayLeak(node, path);
    if (mayLeak) noteWithheld(instance, path, value);
    history.set(pathKey(path), { path, value, input: isObject(value) ? input : undefined, source, mayLeak });
  }
  return history;
}

/** Unlike in a message, a string is shown whole: the end of a path is what matters. */
export const showValue = (value: unknown): string =>
  typeof value === "string" ? oneLine(JSON.stringify(value), 300) : show(value, true);

/** A table of every field of a loaded configuration, its value and where that came from. Secrets are masked. */
export function explain(config: object): string {
  const { history } = loadRecordOf("explain", config);
  const isClosed = (path: IssuePath): boolean => !!history.get(pathKey(path))?.mayLeak;
  const rows = rowsOf(config, isClosed).map(({ path, value, secret }) => {
    const loaded = history.get(pathKey(path));
    const unchanged = loaded && Object.is(loaded.value, value);
    const isMasked = secret || (unchanged ? loaded.mayLeak : wasWithheld(config, value));
    const shown = value === undefined ? "(unset)" : isMasked ? SECRET : showValue(value);
    return [showPath("", path), shown, unchanged ? loaded.source : "assigned after loading"];
  });
  return table([["Field", "Value", "Source"], ...rows]);
}
