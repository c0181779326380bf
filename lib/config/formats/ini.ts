// INI by the rules of Python's configparser. Keys may also stand before the first section, where they are top-level.
import { guardValues, MAX_VALUES } from "../../reading/limits";
import { literalOf } from "../../reading/text/literals";
import { replaceEach } from "../../reading/text/replace";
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
  type Settled,
} from "../../reading/tree";
import type { DialectOptions } from "../load-options";
import { interpolationBudget, type TextAllowance } from "../source-limits";

type Option = Entry & { node: Scalar };

interface Section {
  place: Place;
  options: Option[];
  /** By key as written, and in lower case, which is how configparser compares them. */
  byKey: Map<string, Option>;
}

const emptySection = (place: Place): Section => ({ place, options: [], byKey: new Map() });

const optionIn = (section: Section | undefined, key: string): Option | undefined =>
  section?.byKey.get(key) ?? section?.byKey.get(key.toLowerCase());

/** The lines of a text, without the cost of holding them all. */
function* linesOf(text: string): Generator<string> {
  for (let start = 0, end = 0; end >= 0; start = end + 1) {
    end = text.indexOf("\n", start);
    yield end < 0 ? text.slice(start) : text.slice(start, end);
  }
}

/** The names under which the two sections that are no nested field are kept. No header can be empty. */
const [TOP, DEFAULT] = ["", "DEFAULT"];

/** configparser's MAX_INTERPOLATION_DEPTH. */
const MAX_REFERENCE_DEPTH = 10;

function parse(origin: FileOrigin, { inlineComments, allowNoValue }: DialectOptions): Map<string, Section> {
  let section = emptySection(placeIn(origin, 0));
  const sections = new Map([[TOP, section]]);
  let open: { scalar: Scalar; indent: number; breaks: number } | undefined;
  let offset = 0;
  let values = 0;
  for (const whole of linesOf(origin.text)) {
    const indent = whole.length - whole.trimStart().length;
    const comment = whole.trimStart().search(inlineComments ? /^[#;]|\s[#;]/ : /^[#;]/);
    const line = (comment < 0 ? whole : whole.slice(0, indent + comment)).trim();
    const place = placeIn(origin, offset + indent, offset + indent + line.length);
    offset += whole.length + 1;
    if (!line) {
      // An empty line belongs to the value only if more of the value follows.
      if (open && comment < 0) open.breaks++;
    } else if (open && indent > open.indent) {
      open.scalar.value = open.scalar.text += "\n".repeat(open.breaks) + line;
      open.scalar.place.end = place.end;
      open.breaks = 1;
    } else if (line[0] === "[" && line.lastIndexOf("]") > 1) {
      const name = line.slice(1, line.lastIndexOf("]"));
      if (sections.has(name) && name !== DEFAULT)
        throw new SourceError("duplicate", "this section is given twice", place);
      const namePlace = placeIn(origin, place.start, place.start + name.length + 2);
      section = sections.get(name) ?? emptySection(namePlace);
      guardValues(++values, place);
      sections.set(name, section);
      open = undefined;
    } else {
      guardValues(++values, place);
      const scalar = addOption(section, line, place, allowNoValue === true);
      open = scalar.valueless ? undefined : { scalar, indent, breaks: 1 };
    }
  }
  return sections;
}

function addOption({ options, byKey }: Section, line: string, place: Place, allowNoValue: boolean): Scalar {
  const delimiter = line.search(/[=:]/);
  if (delimiter === 0 || (delimiter < 0 && !allowNoValue)) {
    const looksLikeKey = /^[a-z\d]+[_-][\w-]+$/i.test(line);
    const hint = looksLikeKey ? "; a key may stand alone with { allowNoValue: true }" : "";
    throw new SourceError("syntax", `invalid INI: expected "key = value" or "[section]"${hint}`, place);
  }
  const key = delimiter < 0 ? line : line.slice(0, delimiter).trimEnd();
  const text = delimiter < 0 ? "" : line.slice(delimiter + 1).trimStart();
  const keyPlace = placeIn(place.origin, place.start, place.start + key.length);
  let node = textScalar(text, placeIn(place.origin, place.end - text.length, place.end));
  if (delimiter < 0) node = { ...node, place: keyPlace, value: null, valueless: "switch" };
  // Keys that differ in case may be two fields. If they are one, merging will say so.
  if (byKey.get(key)?.key === key) {
    if (!allowNoValue) throw new SourceError("duplicate", "this key is given twice in its section", keyPlace);
    node.repeated = delimiter >= 0;
  }
  const option = { key, place: keyPlace, node };
  options.push(option);
  byKey.set(key, option);
  if (!byKey.has(key.toLowerCase())) byKey.set(key.toLowerCase(), option);
  return node;
}

/** Returns the function that expands a value as seen from one section. */
function interpolator(
  find: (key: string) => Scalar | string | undefined,
  spend: TextAllowance,
): (scalar: Scalar) => string {
  const expanded = new Map<Scalar, string>();
  return function expand(scalar: Scalar, depth = 1): string {
    if (!scalar.text.includes("%")) return scalar.text;
    if (depth > MAX_REFERENCE_DEPTH) {
      throw new SourceError("limit", "interpolation loops, or goes more than 10 references deep", scalar.place);
    }
    const text =
      expanded.get(scalar) ??
      replaceEach(scalar.text, /%%|%\(([^()]+)\)s/g, ([found, key]) => {
        if (key === undefined) return "%";
        const other = find(key) ?? found;
        return spend(typeof other === "string" ? other : expand(other, depth + 1), scalar.place);
      });
    expanded.set(scalar, text);
    return text;
  };
}

/** A value as the literal that it spells, if it does. */
function asLiteral(scalar: Scalar): Settled {
  const literal = scalar.repeated ? undefined : literalOf(scalar);
  return literal?.type === "scalar" ? { ...literal, place: scalar.place, part: false } : (literal ?? scalar);
}

/** The tree of an INI file. `here` is its directory, which `%(here)s` stands for. */
export function readIni(origin: FileOrigin, dialect: DialectOptions, here?: string): Node {
  const sections = parse(origin, dialect);
  const defaults = sections.get(DEFAULT);
  if (defaults && defaults.options.length * sections.size > MAX_VALUES) {
    throw new SourceError("limit", "[DEFAULT] expands to more than 200,000 values", defaults.place);
  }
  const spend = interpolationBudget();
  let inLiterals = 0;
  const inheritable = defaults?.options.map((option) => ({ ...option, inherited: true, lenient: true })) ?? [];

  function entriesOf(section: Section): Entry[] {
    const find = (key: string): Scalar | string | undefined =>
      (optionIn(section, key) ?? optionIn(defaults, key))?.node ?? (key === "here" ? here : undefined);
    const expand = (dialect.interpolation ?? true) === true ? interpolator(find, spend) : undefined;
    const inherited = inheritable.filter(({ key }) => !optionIn(section, key));
    return [...section.options, ...inherited].map((option) => {
      const scalar = expand ? interpolated(option.node, expand(option.node)) : option.node;
      const node = dialect.literals ? asLiteral(scalar) : scalar;
      // A literal has about as many values as commas.
      if (node.type !== "scalar") guardValues((inLiterals += scalar.text.split(",").length), node.place);
      return node === option.node ? option : { ...option, node };
    });
  }

  const top = sections.get(TOP)!;
  const entries = entriesOf(top);
  for (const [key, section] of sections) {
    if (key === TOP || key === DEFAULT) continue;
    const { place } = section;
    entries.push({ key, place, form: "header", node: { type: "map", place, entries: entriesOf(section) } });
  }
  return { type: "map", place: top.place, entries };
}
