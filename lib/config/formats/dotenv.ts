// .env by the rules of python-dotenv. A line that it would skip with a warning is an error here.
import { MAX_ISSUES } from "../../core/errors";
import { oneLine } from "../../core/show";
import type { Problem } from "../../reading/findings";
import { guardValues } from "../../reading/limits";
import { replaceEach } from "../../reading/text/replace";
import { CONTROL_ESCAPES } from "../../reading/text/scalars";
import {
  interpolated,
  placeIn,
  SourceError,
  textScalar,
  type Entry,
  type FileOrigin,
  type Scalar,
} from "../../reading/tree";
import type { DialectOptions, Environment } from "../load-options";
import { interpolationBudget } from "../source-limits";
import { expandVariables, type Expansion } from "./dotenv-references";

const unescapeQuoted = (text: string, quote: string): string =>
  replaceEach(
    text,
    quote === "'" ? /\\([\\'])/g : /\\([\\'"abfnrtv])/g,
    ([, letter = ""]) => CONTROL_ESCAPES[letter] ?? letter,
  );

type Line = Entry & { node: Scalar };

/** With `onSkipped`, a line that cannot be parsed is passed over as python-dotenv does, and a bare name is kept. */
function parseDotenv(origin: FileOrigin, onSkipped?: (error: SourceError) => void): Line[] {
  const { text } = origin;
  const entries: Line[] = [];
  let offset = 0;

  /** Moves past what a sticky pattern matches here. */
  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = offset;
    const found = pattern.exec(text)?.[0];
    offset += found?.length ?? 0;
    return found;
  }
  function fail(problem: string, at = offset): never {
    throw new SourceError("syntax", `invalid .env: ${problem}`, placeIn(origin, at));
  }
  function value(): Scalar {
    const start = offset;
    const quote = take(/['"]/y);
    if (!quote) {
      const line = take(/[^\n]*/y)!;
      // The character before is included so that `KEY= # note` is empty while `KEY=#fff` is not.
      const comment = (text[start - 1]! + line).search(/\s#/);
      const plain = (comment < 0 ? line : line.slice(0, comment)).trimEnd();
      return textScalar(plain, placeIn(origin, start, start + plain.length));
    }
    while (offset < text.length && text[offset] !== quote) offset += text[offset] === "\\" ? 2 : 1;
    // With no other quote to close it, an escaped one does, as in "C:\data\".
    if (offset >= text.length) offset = onSkipped ? start : text.lastIndexOf(quote);
    if (offset++ === start) fail("this quote is never closed", start);
    return textScalar(
      unescapeQuoted(text.slice(start + 1, offset - 1), quote),
      placeIn(origin, start, offset),
      "quoted",
    );
  }

  function line(): Line | undefined {
    take(/export[^\S\n]+/y);
    if (take(/#[^\n]*/y)) return undefined;
    const start = offset;
    const key = take(/'[^']+'|[^=#\s'][^=#\s]*/y) ?? fail("expected NAME=value");
    const place = placeIn(origin, start, offset);
    guardValues(entries.length + 1, place);
    const node: Scalar = take(/[^\S\n]*=[^\S\n]*/y) ? value() : { ...textScalar("", place), valueless: "null" };
    take(/[^\S\n]*(?:#[^\n]*)?/y);
    if (offset < text.length && text[offset] !== "\n") fail("expected NAME=value, and nothing after a closing quote");
    return node.valueless && !onSkipped ? undefined : { key: key.replace(/^'([^]*)'$/, "$1"), place, node };
  }

  for (take(/\s*/y); offset < text.length; take(/\s*/y)) {
    try {
      const entry = line();
      if (entry) entries.push(entry);
    } catch (error) {
      if (!onSkipped || !(error instanceof SourceError) || error.code !== "syntax") throw error;
      onSkipped(error);
      take(/[^\n]*/y);
    }
  }
  return entries;
}

const SETTLE_GAP = "{ interpolation: false } keeps such text as written, and true accepts this";

/**
 * The variables of a file. `earlier` holds those of the files before it, and gains this one's. A reference prefers the
 * environment to those only if it `isSource`, and so wins for the fields too.
 */
export function readDotenv(
  origin: FileOrigin,
  environment: Environment,
  earlier: Map<string, Expansion>,
  { interpolation }: DialectOptions = {},
  isSource = true,
): Entry[] {
  const spend = interpolationBudget();
  const find = (name: string): Expansion | undefined => {
    const text = Object.hasOwn(environment, name) ? environment[name] : undefined;
    return text === undefined || (!isSource && earlier.has(name)) ? earlier.get(name) : { text, hasGap: false };
  };
  return parseDotenv(origin).map(({ key, place, node: written }) => {
    const expansion = interpolation === false ? undefined : expandVariables(written, find, spend);
    const text = expansion?.text ?? written.text;
    const hasGap = interpolation === undefined && expansion!.hasGap;
    earlier.set(key, { text, hasGap });
    const node = interpolated(written, text);
    node.variable = true;
    if (hasGap) {
      const gap = expansion!.unset ? `has ${oneLine(expansion!.unset)}` : "takes in a ${…}";
      node.doubt = `${gap}, which is not set and is read as empty; ${SETTLE_GAP}`;
    }
    return { key, place, form: "variable", node };
  });
}

/**
 * The variables of a file just as `dotenv_values` gives them: the last of a name counts, a reference prefers the file to
 * the environment, and a line that cannot be parsed is only a warning. A name without "=" is `valueless`.
 */
export function dotenvValues(origin: FileOrigin, environment: Environment, warnings: Problem[]): Line[] {
  const spend = interpolationBudget();
  const lines = new Map<string, Line>();
  let skipped = 0;
  const onSkipped = ({ message, place }: SourceError): void => {
    if (skipped++ < MAX_ISSUES) warnings.push({ path: [], code: "syntax", rule: `${message}; it is skipped`, place });
  };
  for (const { key, place, node } of parseDotenv(origin, onSkipped)) {
    // What follows the last brace holds no reference, however many it opens.
    const end = node.text.lastIndexOf("}") + 1;
    const expanded = replaceEach(
      node.text.slice(0, end),
      /\$\{([^}:]{0,1000})(?::-([^}]*))?\}/g,
      ([, name = "", fallback = ""]) => {
        const outside = Object.hasOwn(environment, name) ? environment[name] : undefined;
        return spend(lines.get(name)?.node.text ?? outside ?? fallback, node.place);
      },
    );
    lines.set(key, { key, place, node: interpolated(node, expanded + node.text.slice(end)) });
  }
  return [...lines.values()];
}
