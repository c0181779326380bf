// INI by the rules of Python's configparser. Keys may also stand before the first section, where they are top-level.
import { guardValues } from "../../reading/limits";
import {
  placeIn,
  SourceError,
  textScalar,
  type Entry,
  type FileOrigin,
  type Place,
  type Scalar,
} from "../../reading/tree";
import type { DialectOptions } from "../load-options";

type Option = Entry & { node: Scalar };

interface Section {
  place: Place;
  options: Option[];
  /** By key as written, and in lower case, which is how configparser compares them. */
  byKey: Map<string, Option>;
}

/** A file as it is written. */
export interface IniFile {
  sections: Map<string, Section>;
  dialect: DialectOptions;
  /** Its directory, which `%(here)s` stands for. */
  here: string;
}

const emptySection = (place: Place): Section => ({ place, options: [], byKey: new Map() });

/** The line of a section that has a key, in any letter case. */
export const optionIn = (section: Section | undefined, key: string): Option | undefined =>
  section?.byKey.get(key) ?? section?.byKey.get(key.toLowerCase());

/** The lines of a text, without the cost of holding them all. */
function* linesOf(text: string): Generator<string> {
  for (let start = 0, end = 0; end >= 0; start = end + 1) {
    end = text.indexOf("\n", start);
    yield end < 0 ? text.slice(start) : text.slice(start, end);
  }
}

/** The names under which the two sections that are no nested field are kept. No header can be empty. */
export const [TOP, DEFAULT] = ["", "DEFAULT"];

/** The sections of a file. */
export function parseIni(origin: FileOrigin, dialect: DialectOptions, here: string): IniFile {
  const { inlineComments, allowNoValue } = dialect;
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
  return { sections, dialect, here };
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
