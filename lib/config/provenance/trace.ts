// The record of one load: for each value, where it came from and whether it took in a secret.
import type { IssuePath } from "../../core/show";
import { isObject, isPlain } from "../../core/values";
import type { Findings, Location } from "../../reading/findings";
import { DEFAULT_PLACE } from "../../reading/notes";
import { isImplied, type Entry, type Node } from "../../reading/tree";
import { showSource, sourceAt, viaNames, type ValueSource } from "./places";

/** What is known of one value, and of those inside it. The text of the files is not kept. */
export interface Trace {
  /** The strongest source that gave it. There is none for a default. */
  source: ValueSource | undefined;
  /** The places from which references brought it, in words. */
  via: string;
  /** Its key as a file spelled it. For a .env file it is the whole name of the variable. */
  spelling: { key: string; isVariable: boolean } | undefined;
  /** A source gave it or something inside it, even if only an empty map. */
  given: boolean;
  /** What the sources gave before any conversion, if the value is an object that was given as a whole. */
  input: unknown;
  /** What the load stored. */
  value: unknown;
  /** It may have a secret inside, although its field is none. */
  withheld: boolean;
  /** It came from a secret as a whole, so that even its keys are secrets. */
  concealed: boolean;
  /** It was given key by key, so that what its `parts` lack is a default. Otherwise that has the source of the whole. */
  byKeys: boolean;
  /** By field name, key or index. A list of single values has only the items that differ from it in more than place. */
  parts: Map<string, Trace> | undefined;
  /** The line and the column of each other item of such a list, which is far less to keep than a trace of each. */
  itemPositions: number[] | undefined;
}

/** The trace of a default. */
export const emptyTrace = (): Trace => ({
  source: undefined,
  via: "",
  spelling: undefined,
  given: false,
  input: undefined,
  value: undefined,
  withheld: false,
  concealed: false,
  byKeys: true,
  parts: undefined,
  itemPositions: undefined,
});

/** The trace of a field, a key or an item. */
export const partOf = (trace: Trace | undefined, key: unknown): Trace | undefined => trace?.parts?.get(String(key));

/** The trace of the value at a path. */
export const traceAt = (root: Trace, path: IssuePath): Trace | undefined => path.reduce(partOf, root);

/** Gives a trace a new part. */
export function addPart(trace: Trace, key: unknown, part: Trace): Trace {
  (trace.parts ??= new Map()).set(String(key), part);
  return part;
}

/** Where a value came from, as `explain` and reports say it. It is empty for a field that is unset. */
export function labelOf({ source, via, value }: Trace): string {
  if (!source) return value === undefined ? "" : "default";
  return showSource(source) + (via && `, from ${via}`);
}

/** The path of the outermost value that came from a secret as a whole and has this path inside it. */
export function concealingPath(root: Trace, path: IssuePath): IssuePath | undefined {
  let trace: Trace | undefined = root;
  const last = path.slice(0, -1).findIndex((key) => (trace = partOf(trace, key))?.concealed);
  return last < 0 ? undefined : path.slice(0, last + 1);
}

function spellingAmong(entries: readonly Entry[] = []): Trace["spelling"] {
  const inFiles = entries.filter(({ place }) => place.origin.text !== undefined);
  const entry = inFiles.findLast(({ form }) => form !== "variable") ?? inFiles.at(-1);
  if (!entry) return undefined;
  const { key, node, form, place } = entry;
  // Of a dotted key, this field has the part before the rest.
  const rest = node.type === "map" && isImplied(node) ? node.entries[0]!.key : undefined;
  if (form !== "variable") return { key: rest === undefined ? key : key.slice(0, -rest.length - 1), isVariable: false };
  const name = place.origin.text!.slice(place.start, place.end);
  return rest === undefined ? { key: name, isVariable: true } : undefined;
}

/** The traces of all that a reading has found, also if it failed. `mayLeak` says which values took in a secret. */
export function traceOf({ locations, problems }: Findings, mayLeak: (node: Node, path: IssuePath) => boolean): Trace {
  const root = emptyTrace();
  /** The lists of single values, each with the node that gave it. */
  const flatLists = new Map<Trace, Node>();

  function parentOf(path: IssuePath, isGiven: boolean): Trace {
    let trace = root;
    for (let index = 0; index < path.length - 1; index++) {
      trace = partOf(trace, path[index]) ?? addPart(trace, path[index], emptyTrace());
      trace.given ||= isGiven;
    }
    return trace;
  }

  function add({ path, node, value: input, entries }: Location): void {
    const given = node.place !== DEFAULT_PLACE;
    const [parent, key] = [parentOf(path, given), path.at(-1)];
    const source = given ? sourceAt(node.place) : undefined;
    const withheld = mayLeak(node, path);
    if (!withheld && !node.via && flatLists.get(parent)?.place.origin === node.place.origin) {
      if (source?.line === undefined) return;
      const positions = (parent.itemPositions ??= []);
      [positions[2 * Number(key)], positions[2 * Number(key) + 1]] = [source.line, source.column!];
      return;
    }
    if (isPlain(parent.input) && !parent.concealed) parent.byKeys = true;
    const trace = partOf(parent, key) ?? addPart(parent, key, emptyTrace());
    trace.source = source;
    trace.via = viaNames(node);
    trace.spelling = spellingAmong(entries);
    trace.given ||= given;
    trace.input = input;
    trace.withheld = withheld;
    trace.concealed = !!node.secret;
    trace.byKeys = node.type === "map";
    if (Array.isArray(input) && !input.some(isObject)) flatLists.set(trace, node);
  }

  locations.forEach(add);
  for (const { location } of problems) {
    if (!location || !mayLeak(location.node, location.path)) continue;
    const [parent, key] = [parentOf(location.path, false), location.path.at(-1)];
    (partOf(parent, key) ?? addPart(parent, key, emptyTrace())).withheld = true;
  }
  return root;
}
