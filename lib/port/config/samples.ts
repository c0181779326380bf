// The loader's tree of a file, as samples of what each field holds.
import { canonical } from "../../core/spelling";
import { isUnreadable } from "../../descriptors/unreadable";
import { itemsOf } from "../../reading/text/lists";
import { literalOf } from "../../reading/text/literals";
import { leavesIn, peek, type Entry, type MapNode, type Node, type Place, type Scalar } from "../../reading/tree";
import { holdsSecret } from "./secrets";

/** A value of the file. Absent, it is "not given", like OmegaConf's `???`. */
export type Sample = Node | undefined;

/** One key of some maps, with its value in each that has it. */
export interface Key {
  name: string;
  place: Place;
  samples: Sample[];
}

/** `(1, 2)` is a tuple, and `(see below)` is a remark. */
const isWrittenAsData = (node: Node): boolean =>
  leavesIn(node).every(
    (leaf) =>
      leaf.type !== "scalar" || leaf.style !== "plain" || /^(?:[-+.\d][\w.+-]*|true|false|none|null)$/i.test(leaf.text),
  );

/** INI and .env have only text, and Python programs write tuples in YAML. */
function structureOf(scalar: Scalar): Node {
  if (scalar.typed === "stated" || scalar.style === "string" || holdsSecret(scalar.text)) return scalar;
  const literal = /^\s*[[({]/.test(scalar.text) ? literalOf(scalar) : undefined;
  if (literal && literal.type !== "scalar") return isWrittenAsData(literal) ? { ...literal, via: scalar.via } : scalar;
  const isListed =
    /^\n|^[\w./*:-]+(?:,\s*[\w./*:-]+)+,?$/.test(scalar.text) && !/^\d{1,3}(?:,\d{3})+$|:\/\//.test(scalar.text);
  const listed = isListed && !scalar.typed && scalar.style === "plain" ? itemsOf(scalar) : undefined;
  return !listed || isUnreadable(listed) || listed.doubt
    ? scalar
    : { type: "list", place: scalar.place, items: listed.items, via: scalar.via };
}

/** Whether it took in another value. An escape such as `%%` is none. */
export function isDerived({ borrowed, via, place: { origin, start, end } }: Scalar): boolean {
  const written = origin.text?.slice(start, end).replaceAll("%%", "") ?? "$";
  return !!via || (borrowed !== undefined && /[$%]/.test(written));
}

export function sampleOf(node: Node): Sample {
  const settled = peek(node);
  return settled?.type === "scalar" && !settled.borrowed ? structureOf(settled) : settled;
}

export const isWord = (key: string): boolean => /^[@$_]*\p{L}[\p{L}\p{N}_ :.-]*$/u.test(key);

/** `[a.b]` and `a.b = 1` nest, unless `a` has a single value as well. */
function nested(entry: Entry, singles: ReadonlySet<string>): Entry {
  const [head = "", ...rest] = entry.key.split(".");
  if (rest.length === 0 || entry.form === "variable" || singles.has(canonical(head)) || ![head, ...rest].every(isWord))
    return entry;
  return {
    ...entry,
    key: head,
    node: { type: "map", place: entry.place, entries: [{ ...entry, key: rest.join(".") }] },
  };
}

/** From INI's `[DEFAULT]`, which lends its keys to every section. */
export const isLent = ({ inherited, lenient }: Entry): boolean => !!inherited && lenient === true;

/** The keys of some maps, with those that are lent to them. */
export function keysOf(maps: readonly MapNode[]): Key[] {
  const keys = new Map<string, Key>();
  const all = maps.flatMap(({ entries }) => entries);
  const singles = new Set(all.filter(({ node }) => node.type !== "map").map(({ key }) => canonical(key)));
  for (const { entries } of maps) {
    const given = new Set(entries.filter(({ inherited }) => !inherited).map(({ key }) => key));
    for (const written of entries) {
      if (written.inherited && given.has(written.key)) continue;
      given.add(written.key);
      const { key, place, node } = nested(written, singles);
      if (!keys.has(key)) keys.set(key, { name: key, place, samples: [] });
      keys.get(key)!.samples.push(sampleOf(node));
    }
  }
  return [...keys.values()];
}

export const lineOf = ({ origin, start }: Place): number =>
  (origin.text ?? "").slice(0, Math.max(0, start)).split("\n").length;

/** The comment lines right above a key. A setting that is commented out describes nothing, and may be a secret. */
export function commentAbove({ origin, start }: Place): string {
  const text = origin.text ?? "";
  const lineAt = (end: number): string => text.slice(text.lastIndexOf("\n", end - 1) + 1, end);
  const found: string[] = [];
  let line = lineAt(start);
  if (start < 0 || !/^\s*(?:export\s+|\[+)?$/.test(line)) return "";
  for (let end = start - line.length - 1; end > 0; end -= line.length + 1) {
    line = lineAt(end);
    const [, words] = /^\s*(?:[#;]+|\/\/)(.*)$/.exec(line) ?? [];
    if (words === undefined) break;
    if (/^\s*(?:export )?[^\s=:]+\s*[=:]/.test(words)) return "";
    if (/\p{L}/u.test(words)) found.unshift(words.trim());
  }
  return found.join(" ");
}
