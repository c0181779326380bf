// The functions that an override may call: the casts, and `sort` of a list. The others make sweeps.
import { exactNumber } from "../../reading/text/scalars";
import { SourceError, textScalar, type Place } from "../../reading/tree";
import { plainTextOf, type ValueTerm } from "../formats/placeholder";
import { constantOf } from "../formats/terms";
import { pythonText } from "../references/python-text";

/** Why `a=1,2` is refused. */
export const SWEEP = `this is a sweep, and one load is one run; write [a,b] for a list, or '"a,b"' for text`;

const SWEEPS = ["choice", "range", "interval", "glob", "tag", "shuffle"];

type ScalarTerm = ValueTerm & { type: "constant" | "text" };

function numberOfTerm(term: ScalarTerm): number | bigint | undefined {
  if (term.type === "constant") return typeof term.value === "boolean" ? Number(term.value) : (term.value ?? undefined);
  // Python lets a number in a string have leading zeros.
  const value = constantOf(
    plainTextOf(term.template)!
      .trim()
      .replace(/^([+-]?)0+(?=\d)/, "$1"),
  );
  return typeof value === "number" || typeof value === "bigint" ? value : undefined;
}

/** Each gives `undefined` where Python raises an error. */
const CASTS: Record<string, (term: ScalarTerm, place: Place) => ValueTerm | undefined> = {
  int(term) {
    const number = numberOfTerm(term);
    const isFraction = term.type === "text" && /[.e]/i.test(plainTextOf(term.template)!);
    if (isFraction || !Number.isFinite(Number(number))) return undefined;
    const text = `${typeof number === "number" ? BigInt(Math.trunc(number)) : number}`;
    return { type: "constant", text, value: exactNumber(text) };
  },
  float(term) {
    const number = numberOfTerm(term);
    if (number === undefined) return undefined;
    const text = `${Number(number)}`.replace(/^-?\d+$/, "$&.0");
    return { type: "constant", text, value: Number(number) };
  },
  bool(term) {
    const value = term.type === "text" ? constantOf(plainTextOf(term.template)!) : term.value !== 0;
    return typeof value === "boolean" && (term.type === "text" || term.value !== null)
      ? { type: "constant", text: `${value}`, value }
      : undefined;
  },
  str(term, place) {
    if (term.type === "text") return term;
    if (term.value === null) return undefined;
    const text = pythonText({ ...textScalar(term.text, place), value: term.value, typed: "stated" });
    return { type: "text", template: [text.toLowerCase()], quoted: true };
  },
};

function cast(name: string, term: ValueTerm, place: Place): ValueTerm {
  if (term.type === "list") return { ...term, items: term.items.map((item) => cast(name, item, place)) };
  if (term.type === "map")
    return { ...term, entries: term.entries.map(([key, item]) => [key, cast(name, item, place)]) };
  const result = CASTS[name]!(term, place);
  if (result) return result;
  throw new SourceError("syntax", `${name}() cannot convert this value`, place);
}

function sortedTerms(items: readonly ValueTerm[], isReversed: boolean, place: Place): ValueTerm {
  const isText = items[0]?.type === "text";
  const keyed = items.map((term) => {
    const key =
      term.type === "text" && isText
        ? plainTextOf(term.template)
        : term.type === "constant" && !isText
          ? numberOfTerm(term)
          : undefined;
    if (key === undefined) throw new SourceError("syntax", "sort() takes a list of numbers, or of strings", place);
    return { term, key };
  });
  keyed.sort((a, b) => (Number(a.key > b.key) - Number(a.key < b.key)) * (isReversed ? -1 : 1));
  return { type: "list", items: keyed.map(({ term }) => term) };
}

/** The value of `name(given…, named…)`. */
export function callFunction(
  name: string,
  given: ValueTerm[],
  named: ReadonlyMap<string, ValueTerm>,
  place: Place,
): ValueTerm {
  const isCast = Object.hasOwn(CASTS, name);
  if (!isCast && name !== "sort") {
    const unknown = `the value calls a function that Hydra does not have; to give it as text, put it in quotes: key='"f(x)"'`;
    throw new SourceError("syntax", SWEEPS.includes(name) ? SWEEP : unknown, place);
  }
  const reverse = isCast ? undefined : named.get("reverse");
  const keyword = named.get(isCast ? "value" : "list");
  const [only, second] = keyword ? [...given, keyword] : given;
  if (second) throw new SourceError("syntax", SWEEP, place);
  if (!only || named.size > Number(!!reverse) + Number(!!keyword)) {
    throw new SourceError("syntax", `${name}() takes one value`, place);
  }
  if (isCast) return cast(name, only, place);
  return only.type === "list"
    ? sortedTerms(only.items, reverse?.type === "constant" && reverse.value === true, place)
    : only;
}
