// INI by the rules of Python's configparser. Keys may also stand before the first section, where they are top-level.
import { interpolationBudget, MAX_INHERITED_VALUES } from "../source-limits";
import {
  interpolated,
  placeIn,
  SourceError,
  textScalar,
  type Entry,
  type FileOrigin,
  type Node,
  type Place,
  type Scalar,
} from "../../reading/tree";

/** The choices that `ConfigParser` offers, for one INI file. */
export interface IniOptions {
  /** Whether `%(key)s` and `%%` are expanded. They are by default. */
  interpolation?: boolean | undefined;
  /** Whether `#` or `;` after white space starts a comment. By default only whole lines are comments. */
  inlineComments?: boolean | undefined;
}

type Option = Entry & { node: Scalar };

interface Section {
  place: Place;
  /** By key in lower case, which is how configparser compares them. */
  options: Map<string, Option>;
}

/** The names under which the two sections that are no nested field are kept. No header can be empty. */
const [TOP, DEFAULT] = ["", "DEFAULT"];

/** configparser's MAX_INTERPOLATION_DEPTH. */
const MAX_REFERENCE_DEPTH = 10;

function parse(origin: FileOrigin, inlineComments: boolean): Map<string, Section> {
  let section: Section = { place: placeIn(origin, 0), options: new Map() };
  const sections = new Map([[TOP, section]]);
  let open: { scalar: Scalar; indent: number; breaks: string } | undefined;
  let offset = 0;
  for (const whole of origin.text.split("\n")) {
    const indent = whole.length - whole.trimStart().length;
    const comment = whole.trimStart().search(inlineComments ? /^[#;]|\s[#;]/ : /^[#;]/);
    const line = (comment < 0 ? whole : whole.slice(0, indent + comment)).trim();
    const place = placeIn(origin, offset + indent, offset + indent + line.length);
    offset += whole.length + 1;
    if (!line) {
      // An empty line belongs to the value only if more of the value follows.
      if (open && comment < 0) open.breaks += "\n";
    } else if (open && indent > open.indent) {
      open.scalar.text += open.breaks + line;
      open.scalar.place.end = place.end;
      open.breaks = "\n";
    } else if (line[0] === "[" && line.lastIndexOf("]") > 1) {
      const name = line.slice(1, line.lastIndexOf("]"));
      if (sections.has(name) && name !== DEFAULT)
        throw new SourceError("duplicate", "this section is given twice", place);
      const namePlace = placeIn(origin, place.start, place.start + name.length + 2);
      section = sections.get(name) ?? { place: namePlace, options: new Map() };
      sections.set(name, section);
      open = undefined;
    } else {
      open = { scalar: addOption(section, line, place), indent, breaks: "\n" };
    }
  }
  return sections;
}

function addOption({ options }: Section, line: string, place: Place): Scalar {
  const delimiter = line.search(/[=:]/);
  if (delimiter < 1) throw new SourceError("syntax", 'invalid INI: expected "key = value" or "[section]"', place);
  const key = line.slice(0, delimiter).trimEnd();
  const text = line.slice(delimiter + 1).trimStart();
  const keyPlace = placeIn(place.origin, place.start, place.start + key.length);
  if (options.has(key.toLowerCase()))
    throw new SourceError("duplicate", "this key is given twice in its section", keyPlace);
  const node = textScalar(text, placeIn(place.origin, place.end - text.length, place.end));
  options.set(key.toLowerCase(), { key, place: keyPlace, node });
  return node;
}

/** Returns the function that expands a value as seen from one section. */
function interpolator(find: (key: string) => Option | undefined, spend: ReturnType<typeof interpolationBudget>) {
  const expanded = new Map<Scalar, string>();
  return function expand(scalar: Scalar, depth = 1): string {
    if (!scalar.text.includes("%")) return scalar.text;
    if (depth > MAX_REFERENCE_DEPTH) {
      throw new SourceError("limit", "interpolation loops, or goes more than 10 references deep", scalar.place);
    }
    const text =
      expanded.get(scalar) ??
      scalar.text.replace(/%%|%\(([^()]+)\)s/g, (found, key: string | undefined) => {
        const other = key && find(key.toLowerCase());
        return other ? spend(expand(other.node, depth + 1), scalar.place) : key ? found : "%";
      });
    expanded.set(scalar, text);
    return text;
  };
}

export function readIni(origin: FileOrigin, { interpolation = true, inlineComments = false }: IniOptions): Node {
  const sections = parse(origin, inlineComments);
  const defaults = sections.get(DEFAULT)?.options ?? new Map<string, Option>();
  if (defaults.size * sections.size > MAX_INHERITED_VALUES) {
    throw new SourceError("limit", "[DEFAULT] expands to more than 1,000,000 values", sections.get(DEFAULT)!.place);
  }
  const spend = interpolationBudget();

  function entriesOf({ options }: Section): Entry[] {
    const expand = interpolator((key) => options.get(key) ?? defaults.get(key), spend);
    const inherited = [...defaults].filter(([key]) => !options.has(key));
    return [...options.values(), ...inherited.map(([, option]) => ({ ...option, inherited: true, lenient: true }))].map(
      (option) => {
        const text = interpolation ? expand(option.node) : option.node.text;
        const hint = /\s[#;]/.test(text)
          ? "INI has comments after a value only with { inlineComments: true }"
          : undefined;
        return { ...option, node: { ...interpolated(option.node, text), hint } };
      },
    );
  }

  const top = sections.get(TOP)!;
  const entries = entriesOf(top);
  for (const [key, section] of sections) {
    const { place } = section;
    if (key !== TOP && key !== DEFAULT)
      entries.push({ key, place, node: { type: "map", place, entries: entriesOf(section) } });
  }
  return { type: "map", place: top.place, entries };
}
