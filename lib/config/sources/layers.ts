// Reads every source into a map of located values, weakest first.
import { dirname, resolve } from "node:path";
import type { ClassInfo } from "../../core/model";
import { show } from "../../core/text/show";
import { canonical } from "../../core/text/spelling";
import { formatOf, type FileOptions, type Plan } from "../load-options";
import { leadsToField } from "../../reading/field-names";
import { asMap } from "../../reading/merge";
import { expandHome } from "../../reading/text/scalars";
import { placeIn, SourceError, type Entry, type FileOrigin, type MapNode, type Node } from "../../reading/tree";
import { readDotenv } from "../formats/dotenv";
import { readText } from "./file";
import { readFlags } from "./flags";
import { readIni } from "../formats/ini";
import { readJson } from "../formats/json";
import { readToml } from "../formats/toml";
import { readEnvironment, stripPrefix, underPrefix } from "./variables";
import { readYaml } from "../formats/yaml";

const READERS = { yaml: readYaml, json: readJson, toml: readToml, ini: readIni };

const NO_FORMAT =
  "the extension is none of .yaml, .yml, .json, .jsonc, .toml, .ini, .cfg, .conf, .env; give { path, format }";

function open(file: FileOptions, rank: number): FileOrigin | undefined {
  const path = resolve(expandHome(file.path));
  const origin = { name: file.path, rank, directory: dirname(path) };
  const text = readText(path, origin, file.optional === true);
  return text === undefined ? undefined : { ...origin, text };
}

const isEmpty = (node: Node | undefined): node is undefined =>
  !node || (node.type === "scalar" && node.value === null) || (node.type === "map" && node.entries.length === 0);

/** The parts of a map that are under a dotted name. INI spells the dots in its headers; the others nest. */
function select(map: MapNode, section: readonly string[]): Node[] {
  const own = map.entries.filter(({ inherited }) => !inherited);
  const inherited = map.entries.filter((entry) => entry.inherited);
  if (section.join() === "DEFAULT" && inherited.length > 0) return [{ ...map, entries: inherited }];
  const found = selectAmong(own, section);
  // Of what merge keys bring, only the first counts, and only if the map has none of its own.
  return found.length > 0 ? found : selectAmong(inherited, section).slice(0, 1);
}

function selectAmong(entries: Entry[], section: readonly string[]): Node[] {
  return entries.flatMap((entry): Node[] => {
    const parts = entry.key.split(".");
    const shared = Math.min(parts.length, section.length);
    if (parts.slice(0, shared).some((part, index) => canonical(part) !== canonical(section[index]!))) return [];
    if (parts.length === section.length) return [entry.node];
    if (parts.length < section.length)
      return entry.node.type === "map" ? select(entry.node, section.slice(shared)) : [];
    return [{ type: "map", place: entry.place, entries: [{ ...entry, key: parts.slice(shared).join(".") }] }];
  });
}

function mapsOf(root: Node | undefined, section: string | undefined, optional = false): MapNode[] {
  if (isEmpty(root)) return [];
  const nodes = section && root.type === "map" ? select(root, section.split(".")) : [root];
  if (nodes.length === 0 && !optional)
    throw new SourceError("file", `the file has no section ${show(section)}`, placeIn(root.place.origin));
  return nodes.flatMap((node) => {
    if (node.type !== "map" && !isEmpty(node))
      throw new SourceError("syntax", "expected keys and their values", node.place);
    // Editors find a file's JSON Schema under this key.
    return node.type === "map" ? { ...node, entries: node.entries.filter(({ key }) => key !== "$schema") } : [];
  });
}

export function readLayers(classInfo: ClassInfo, plan: Plan): { maps: MapNode[]; errors: SourceError[] } {
  const maps: MapNode[] = [];
  const errors: SourceError[] = [];
  const variables = new Map<string, string>();
  let rank = 0;

  /** One broken source does not keep the others from being looked at. */
  function add(read: () => MapNode[]): void {
    rank++;
    try {
      for (const map of read()) maps.push(map);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      errors.push(error);
    }
  }
  const flat = (name: string, entries: Entry[]): MapNode[] => [
    { type: "map", place: placeIn({ name, rank }), entries },
  ];
  const dotenv = (origin: FileOrigin): Entry[] => readDotenv(origin, plan.environment ?? {}, variables);

  for (const file of plan.files) {
    add(() => {
      const origin = open(file, rank);
      if (!origin) return [];
      const format = formatOf(file);
      if (!format) throw new SourceError("file", NO_FORMAT, placeIn(origin));
      if (format !== "env") return mapsOf(READERS[format](origin, file), plan.section, file.optional);
      return flat(
        origin.name,
        dotenv(origin).map((entry) => stripPrefix(entry, plan.prefix)),
      );
    });
  }
  for (const file of plan.envFiles) {
    add(() => {
      const origin = open(file, rank);
      return origin ? flat(origin.name, underPrefix(dotenv(origin), plan.prefix)) : [];
    });
  }
  add(() => flat("environment", underPrefix(readEnvironment(plan.environment ?? {}, rank), plan.prefix)));
  add(() => {
    const { entries, stray } = readFlags(plan.argv ?? [], rank, (key) => leadsToField(classInfo, key, "flag"));
    for (const place of plan.ignoreUnknown ? [] : stray) {
      errors.push(new SourceError("unknown_key", "expected a flag, such as --name value", place));
    }
    return flat("flags", entries);
  });
  add(() => [asMap({ type: "value", place: placeIn({ name: "values", rank }), value: { ...plan.values } })!]);
  return { maps, errors };
}
