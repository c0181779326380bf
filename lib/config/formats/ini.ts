// The values of INI files. As in configparser, files that are read together share their sections and their [DEFAULT].
import { oneLine } from "../../core/show";
import { guardValues, MAX_VALUES } from "../../reading/limits";
import { literalOf } from "../../reading/text/literals";
import { replaceEach } from "../../reading/text/replace";
import { interpolated, SourceError, type Entry, type MapNode, type Scalar, type Settled } from "../../reading/tree";
import { interpolationBudget, type TextAllowance } from "../source-limits";
import { DEFAULT, optionIn, TOP, type IniFile } from "./ini-syntax";

/** configparser's MAX_INTERPOLATION_DEPTH. */
const MAX_REFERENCE_DEPTH = 10;

/** The attributes of Python's log records. A format has them for the logger to fill in. */
const LOG_ATTRIBUTES = new Set(
  `args asctime created exc_info exc_text filename funcName levelname levelno lineno message module msecs msg name
  pathname process processName relativeCreated stack_info taskName thread threadName`.split(/\s+/),
);

/** These have a warning of their own. */
export const SUPERVISOR_PLACEHOLDER = /%\((?:ENV_\w+|(?:program|group|host_node)_name)\)s/;

/** A value, with the file that has it. */
type Found = [value: Scalar, file: IniFile];

/** A text after interpolation, and the first reference in it that names no key. */
interface Expanded {
  text: string;
  missing?: string | undefined;
}

/** The value that the last of some files has for a key of a section. */
function lastValue(files: readonly IniFile[], section: string, key: string): Found | undefined {
  const file = files.findLast(({ sections }) => optionIn(sections.get(section), key));
  return file && [optionIn(file.sections.get(section), key)!.node, file];
}

/** Returns the function that expands a value as seen from one section. */
function interpolator(find: (key: string) => Found | undefined, spend: TextAllowance): (found: Found) => Expanded {
  const known = new Map<Scalar, Expanded>();
  return function expand([scalar, { dialect, here }]: Found, depth = 1): Expanded {
    if (!scalar.text.includes("%") || (dialect.interpolation ?? true) !== true) return { text: scalar.text };
    if (depth > MAX_REFERENCE_DEPTH) {
      throw new SourceError("limit", "interpolation loops, or goes more than 10 references deep", scalar.place);
    }
    if (known.has(scalar)) return known.get(scalar)!;
    let missing: string | undefined;
    const text = replaceEach(scalar.text, /%%|%\(([^()]+)\)s/g, ([written, key]) => {
      if (key === undefined) return "%";
      const found = find(key);
      const isMeant = LOG_ATTRIBUTES.has(key) || SUPERVISOR_PLACEHOLDER.test(written);
      const kept = key === "here" ? { text: here } : { text: written, missing: isMeant ? undefined : written };
      const inserted = found ? expand(found, depth + 1) : kept;
      missing ??= inserted.missing;
      return spend(inserted.text, scalar.place);
    });
    known.set(scalar, { text, missing });
    return { text, missing };
  };
}

/** A value as the literal that it spells, if it does. */
function asLiteral(scalar: Scalar): Settled {
  const literal = scalar.repeated ? undefined : literalOf(scalar);
  const { place, doubt } = scalar;
  return literal?.type === "scalar" ? { ...literal, place, doubt, part: false } : (literal ?? scalar);
}

const doubtAbout = (missing: string): string =>
  `has ${oneLine(missing)}, which names no key and is kept as text; write %% for a % that is text, or accept this with { interpolation: true }`;

/**
 * What a file gives. `together` has all the files that are read with it, itself too, weakest first. Its [DEFAULT] fills
 * the keys that a section lacks in all of them, and its references see their last values.
 */
export function iniTree(file: IniFile, together: readonly IniFile[] = [file]): MapNode {
  const { sections, dialect } = file;
  const defaults = sections.get(DEFAULT);
  const names = new Set([file, ...(defaults ? together : [])].flatMap((each) => [...each.sections.keys()]));
  const limit = defaults?.place.origin.maxValues ?? MAX_VALUES;
  if (defaults && defaults.options.length * names.size > limit) {
    const problem = `[DEFAULT] expands to more than ${limit.toLocaleString("en")} values`;
    throw new SourceError("limit", `${problem}; the option maxValues raises this limit`, defaults.place);
  }
  const spend = interpolationBudget();
  let inLiterals = 0;
  const inheritable = defaults?.options.map((option) => ({ ...option, inherited: true, lenient: true })) ?? [];

  function entriesOf(name: string): Entry[] {
    // configparser has no keys before the first section, so each file keeps its own.
    const files = name === TOP ? [file] : together;
    const expand = interpolator((key) => lastValue(files, name, key) ?? lastValue(together, DEFAULT, key), spend);
    const inherited = inheritable.filter(({ key }) => !lastValue(files, name, key));
    return [...(sections.get(name)?.options ?? []), ...inherited].map((option) => {
      const { text, missing } = expand([option.node, file]);
      let scalar = interpolated(option.node, text);
      if (missing && dialect.interpolation === undefined) scalar = { ...scalar, doubt: doubtAbout(missing) };
      const node = dialect.literals ? asLiteral(scalar) : scalar;
      // A literal has about as many values as commas.
      if (node.type !== "scalar") guardValues((inLiterals += scalar.text.split(",").length), node.place);
      return node === option.node ? option : { ...option, node };
    });
  }

  const entries = entriesOf(TOP);
  for (const key of names) {
    if (key === TOP || key === DEFAULT) continue;
    const { place } = sections.get(key) ?? defaults!;
    const node: MapNode = { type: "map", place, entries: entriesOf(key) };
    // Whether another file's section is unknown is said of that file.
    if (sections.has(key)) entries.push({ key, place, form: "header", node });
    else if (node.entries.length > 0) entries.push({ key, place, form: "header", node, lenient: true });
  }
  return { type: "map", place: sections.get(TOP)!.place, entries };
}
