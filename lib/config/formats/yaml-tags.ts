// YAML tags: those that `yaml.dump` writes for plain data, and the application's own. Nothing is ever executed.
import { isMisuse, synchronous } from "../../core/errors";
import { oneLine } from "../../core/show";
import { isObject } from "../../core/values";
import { guardDepth } from "../../reading/limits";
import {
  deferred,
  leavesIn,
  placeIn,
  workOut,
  SourceError,
  textScalar,
  type Entry,
  type ListNode,
  type MapNode,
  type Node,
  type Place,
  type Scalar,
  type Settled,
} from "../../reading/tree";
import type { DialectOptions, TagReader } from "../load-options";

const SINGLE = /^!!(?:python\/)?(?:int|long|float|bool|null|none|timestamp)$/;
const PLAIN_DATA_TAGS = /^!$|^!!(?:str|map|seq|python\/(?:str|unicode|tuple|list|dict))$/;
const CALL = "!!python/object/apply:";

/** Whether a tag asks for a single value that is no string, as `!!float` does. */
export const isValueTag = (tag: string): boolean => SINGLE.test(tag);

/** A map from `[key, value]` pairs, or from maps of one key each. */
function mapOfPairs(pairs: Node[], place: Place): MapNode | undefined {
  const entries: Entry[] = [];
  for (const pair of pairs) {
    const [key, node, more] = pair.type === "list" ? pair.items : [];
    if (pair.type === "map" && pair.entries.length === 1) entries.push(pair.entries[0]!);
    else if (key?.type === "scalar" && node && !more) entries.push({ key: key.text, place: key.place, node });
    else return undefined;
  }
  return { type: "map", place, entries };
}

function setOf(items: Node[], place: Place): ListNode {
  const values = items.flatMap((item) => (item.type === "scalar" ? [item.value] : []));
  return { type: "list", place, items, original: values.length === items.length ? new Set(values) : undefined };
}

/** The result of a call of one of Python's own types, whose arguments are `node`'s items. */
function resultOfCall(callee: string, { items, place }: ListNode): Settled | undefined {
  if (/^pathlib\.(?:_local\.)?(?:Pure)?(?:Posix|Windows)?Path$/.test(callee)) {
    if (!items.every((item) => item.type === "scalar")) return undefined;
    const slash = callee.includes("Windows") ? "\\" : "/";
    const parts = items.map(({ text }, index) =>
      index === items.length - 1 || text.endsWith(slash) ? text : text + slash,
    );
    return textScalar(parts.join("") || ".", place, "string");
  }
  const [argument = { type: "list", items: [] }, second] = items;
  if (argument.type !== "list" || second) return undefined;
  if (callee === "collections.OrderedDict") return mapOfPairs(argument.items, place);
  return /^(?:builtins|__builtin__)\.(?:frozen)?set$/.test(callee) ? setOf(argument.items, place) : undefined;
}

/** What a tag that needs no reader makes of a node. `keys` are the nodes of a map's keys. */
function standardValue(tag: string, node: Settled, keys: Scalar[]): Settled | undefined {
  if (PLAIN_DATA_TAGS.test(tag) || SINGLE.test(tag)) return node;
  if (tag === "!!set" && node.type === "map") return setOf(keys, node.place);
  const [, name] = /^!!python\/(?:name|module):(.+)/.exec(tag) ?? [];
  if (name) return textScalar(name, node.place, "string");
  if (node.type !== "list") return undefined;
  if (tag === "!!omap") return mapOfPairs(node.items, node.place);
  return tag.startsWith(CALL) ? resultOfCall(tag.slice(CALL.length), node) : undefined;
}

function plainValueOf(written: Node, depth: number): unknown {
  guardDepth(depth, written.place);
  const node = workOut(written);
  if (node?.type === "list") return node.items.map((item) => plainValueOf(item, depth + 1));
  if (node?.type !== "map") return node?.value;
  // Of two entries for a key the first wins, since a merge key's come after the map's own.
  const entries = node.entries
    .filter((entry) => entry.inherited)
    .reverse()
    .concat(node.entries.filter((entry) => !entry.inherited));
  return Object.fromEntries(entries.map((entry) => [entry.key, plainValueOf(entry.node, depth + 1)]));
}

function callReader(read: TagReader, tag: string, node: Settled, place: Place): Settled | undefined {
  const argument = node.type === "scalar" ? node.text : plainValueOf(node, 0);
  let value: unknown;
  try {
    value = synchronous(read(argument));
  } catch (error) {
    if (isMisuse(error)) throw error;
    const cause = oneLine(isObject(error) && "message" in error ? String(error.message) : String(error));
    throw new SourceError(
      "threw",
      "has a YAML tag whose reader threw",
      place,
      `could not be read by ${oneLine(tag)} (${cause})`,
    );
  }
  const whole = placeIn(place.origin, place.start, node.place.end);
  // An alias may have brought a secret into what the reader was given.
  const given = leavesIn(node).map(({ borrowed }) => borrowed ?? "");
  if (typeof value === "string") return { ...textScalar(value, whole, "quoted"), borrowed: value + given.join("") };
  return value === undefined ? undefined : { type: "value", place: whole, value, borrowed: given.join("") };
}

/** Like `workOut`, where the file's own shape depends on the node, so that no field is there to be named. */
export function settleInFile(node: Node): Settled | undefined {
  try {
    return workOut(node);
  } catch (error) {
    if (!(error instanceof SourceError) || error.code === "limit") throw error;
    const { code, message, place, detail } = error;
    throw new SourceError(code, `this value ${message}`, place, detail && `this value ${detail}`);
  }
}

/** A tagged node. The application's tags and unknown ones are deferred, so that they matter only where they are read. */
export function applyTag(
  { tag, place }: { tag: string; place: Place },
  node: Settled,
  keys: Scalar[],
  readers: DialectOptions["tags"] = {},
): Node {
  const name = [tag, place.origin.text!.slice(place.start, place.end)].find((each) => Object.hasOwn(readers, each));
  if (name !== undefined) return deferred(place, () => callReader(readers[name]!, name, node, place));
  return (
    standardValue(tag, node, keys) ??
    deferred(place, () => {
      const problem = (what: string): string => `has ${what} that is not supported; give it a reader in { tags }`;
      throw new SourceError("syntax", problem("a YAML tag"), place, problem(`a YAML tag, ${oneLine(tag)},`));
    })
  );
}
