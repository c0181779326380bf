// The arguments like `a.b=1`: which they are, and what they give without Hydra.
import { MAX_DEPTH } from "../../core/check/data-limits";
import type { ClassInfo } from "../../core/model";
import { MAX_VALUES } from "../../reading/limits";
import { destinationOf, type Destination } from "../../reading/names/field-names";
import { nest } from "../../reading/names/merge";
import { placeIn, SourceError, textScalar, type Entry, type Node, type Place } from "../../reading/tree";
import { alternativesOf } from "../../reading/unions/alternatives";
import { readYaml } from "../formats/yaml";
import { settleInFile } from "../formats/yaml-tags";
import { omegaConfValue } from "../formats/yaml-value";
import type { OverrideArgument } from "../hydra/override-syntax";
import { isField } from "../spellings";
import type { Loading } from "./loading";

/** Whether an argument starts like an override. A path or a URL with a "=" further on does not. */
export const looksLikeOverride = (text: string): boolean =>
  /^(?:~[\p{L}_$]|[+~]*[\p{L}\d_$][\p{L}\d_$.@/[\]-]*=)/u.test(text);

/** The argument at an index of the command line. The keys inside a secret are not shown. */
export function overrideArgument(text: string, index: number, rank: number, classInfo?: ClassInfo): OverrideArgument {
  const destination = (key: string): Destination | undefined => classInfo && destinationOf(classInfo, key, "flag");
  const isShown = (key: string): boolean => !destination(key)?.secret || isField(classInfo!, destination(key)!.path);
  return {
    text,
    placeOf: (key) =>
      placeIn({ name: key !== undefined && isShown(key) ? `override ${key}` : `argument ${index + 1}`, rank }),
    isSecret: (key) => destination(key)?.secret === true,
  };
}

/** A node of a value's YAML, with every part at the argument's place. */
function movedTo(place: Place, written: Node): Node {
  const node = settleInFile(written) ?? { type: "value", place, value: undefined };
  if (node.type === "list") return { ...node, place, items: node.items.map((item) => movedTo(place, item)) };
  if (node.type === "scalar" && node.typed === "guessed") return { ...node, place, value: omegaConfValue(node) };
  if (node.type !== "map") return { ...node, place };
  return {
    ...node,
    place,
    entries: node.entries.map((entry) => ({ ...entry, place, node: movedTo(place, entry.node) })),
  };
}

function yamlOf(text: string, place: Place, { plan }: Loading): Node {
  try {
    const node = readYaml({ ...place.origin, text, maxValues: plan.maxValues ?? MAX_VALUES }, plan.shared);
    return node ? movedTo(place, node) : { ...textScalar("null", place), value: null };
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    throw new SourceError(error.code, `${error.message}; to give it as text, put it in quotes: key='"a: b"'`, place);
  }
}

/** If a path goes on inside a field of no type, which a flag cannot, the number of its keys that name the field. */
function untypedFieldLength(classInfo: ClassInfo, path: readonly string[]): number | undefined {
  const destinationAt = (length: number): Destination | undefined =>
    destinationOf(classInfo, path.slice(0, length).join("."), "flag");
  if (destinationAt(path.length)) return undefined;
  for (let length = 1; length < Math.min(path.length, MAX_DEPTH); length++) {
    const descriptor = destinationAt(length)?.descriptor;
    if (descriptor && alternativesOf(descriptor).some(({ definition }) => !definition)) return length;
  }
  return undefined;
}

/** What an argument gives, as OmegaConf's `from_cli` reads it: its value is YAML. A "+" in front changes nothing. */
export function entryOfOverride({ text, placeOf }: OverrideArgument, loading: Loading): Entry {
  const [head, written] = /^\+{0,2}([^=~]+)=/.exec(text) ?? [];
  if (head === undefined) throw new SourceError("syntax", "~ deletes a key only from a Hydra tree", placeOf());
  const key = written!.replace(/\[([^\]]*)\]/g, ".$1");
  const place = placeOf(key);
  const node = yamlOf(text.slice(head.length), place, loading);
  const path = key.split(".");
  const scope = { syntax: "omegaconf", holder: path.slice(0, -1), sections: [] } as const;
  const value = loading.plan.shared.interpolation === false ? node : loading.references.defer(node, scope, path.at(-1));
  const length = untypedFieldLength(loading.classInfo, path);
  const entry: Entry = { key: path.slice(0, length).join("."), place, form: "flag", node: value };
  return length === undefined ? entry : nest(entry, path.slice(length).join("."));
}
