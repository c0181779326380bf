// Data that is written in each format, in varied spellings, loads back equal.
import fc from "fast-check";
import * as v from "validated-descriptors";
import { classOf, seeded } from "../../support";
import { loaded, source } from "../support";

const oneOf = (...options: string[]) => fc.constantFrom(...options);

/** A value with one of the ways to write it in a format. */
type Written = fc.Arbitrary<[value: unknown, text: string]>;
const written = <T>(values: fc.Arbitrary<T>, spell: (value: T) => string[]): Written =>
  values.chain((value) => oneOf(...spell(value)).map((text): [T, string] => [value, text]));

const integers = fc.oneof(fc.constantFrom(0, 1, -1, 1000), fc.maxSafeInteger());
const floats = fc.oneof(
  fc.constantFrom(0, 0.5, 1e-7),
  fc.double({ min: -1e15, max: 1e15, noNaN: true }).map((value) => value + 0),
);
const PIECES = [
  "no",
  "3.10",
  "007",
  "None",
  "0",
  " ",
  "#",
  ";",
  ",",
  ":",
  "=",
  "%",
  "'",
  '"',
  "\\",
  "[",
  "{",
  "é",
  "😀",
  "\n",
  "x",
];
const strings = fc.array(oneOf(...PIECES), { maxLength: 4 }).map((pieces) => pieces.join(""));
const isWord = (text: string) => /^[\w.é]+$/.test(text);

const radixes = (value: number) =>
  value >= 0 ? [`0x${value.toString(16)}`, `0o${value.toString(8)}`, `+${value}`] : [];
const pythonIntegers = (value: number) => [
  `${value}`,
  value.toLocaleString("en").replaceAll(",", "_"),
  ...radixes(value),
];
const pythonFloats = (value: number) => [`${value}`, value.toExponential(), value.toExponential().toUpperCase()];
const words = (value: boolean) => (value ? ["true", "True", "yes", "ON", "1"] : ["false", "FALSE", "no", "off", "0"]);
const bracketed = (items: number[]) => [JSON.stringify(items), `[ ${items.map((item) => `${item}, `).join("")}]`];
const listed = (items: number[]) => [
  ...bracketed(items),
  ...(items.length > 0 ? [items.join(", "), `(${items.join()},)`] : []),
];

interface Format {
  integer: (value: number) => string[];
  boolean: (value: boolean) => string[];
  string: (value: string) => string[];
  list: (items: number[]) => string[];
  /** The ways to write a file of these keys and values, at the top and inside `part`. */
  files: (top: string[][], part: string[][]) => string[];
}

const lines = (pairs: string[][], separator: string, before = "") =>
  pairs.map(([key, text]) => before + key + separator + text).join("\n");
const braces = (pairs: string[][], separator: string) =>
  `{${pairs.map(([key, text]) => `"${key}"${separator}${text}`).join(", ")}}`;

const FORMATS: Record<string, Format> = {
  yaml: {
    integer: pythonIntegers,
    boolean: words,
    string: (value) => [
      JSON.stringify(value),
      ...(value.includes("\n") ? [] : [`'${value.replaceAll("'", "''")}'`]),
      ...(isWord(value) ? [value] : []),
    ],
    list: bracketed,
    files: (top, part) => [
      `${lines(top, ": ")}\npart:\n${lines(part, ":   ", "    ")}`,
      `---\n# note\npart: ${braces(part, ": ")} # note\n${lines(top, " : ")}`,
    ],
  },
  json: {
    integer: (value) => [`${value}`, `${value}.0`, `"${value}"`],
    boolean: (value) => [`${value}`],
    string: (value) => [JSON.stringify(value), JSON.stringify(value).replace("é", "\\u00e9")],
    list: bracketed,
    files: (top, part) => [
      braces([...top, ["part", braces(part, ":")]], ":"),
      `// note\n${braces([["part", braces(part, " :\n")], ...top], ": ")}`,
    ],
  },
  toml: {
    integer: pythonIntegers,
    boolean: (value) => [`${value}`],
    string: (value) => [
      JSON.stringify(value),
      `""${JSON.stringify(value)}""`,
      ...(/['\n]/.test(value) ? [] : [`'${value}'`, `'''\n${value}'''`]),
    ],
    list: bracketed,
    files: (top, part) => [
      `${lines(top, " = ")}\n[ part ] # note\n${lines(part, "=", "  ")}`,
      `${lines(part, " = ", "part.")}\n${lines(top, "\t=\t")}`,
      `part = ${braces(part, " = ")}\n${lines(top, " = ")}`,
    ],
  },
  ini: {
    integer: pythonIntegers,
    boolean: words,
    string: (value) => [
      JSON.stringify(value).replaceAll("%", "%%"),
      ...(isWord(value) && value !== "None" ? [value] : []),
    ],
    list: (items) => [...listed(items), items.map((item) => `\n    ${item}`).join("")],
    files: (top, part) => [
      `${lines(top, " = ")}\n\n; note\n[part]\n${lines(part, ": ")}`,
      `${lines(part, "=", "part.")}\n${lines(top, " : ")}`,
    ],
  },
  env: {
    integer: (value) => [...pythonIntegers(value), `"${value}"`],
    boolean: words,
    string: (value) => [
      JSON.stringify(value),
      `'${value.replace(/['\\]/g, "\\$&")}'`,
      ...(isWord(value) ? [value] : []),
    ],
    list: listed,
    files: (top, part) => [
      `${lines(top, "=")}\n# note\n${lines(part, "=", "PART_")}`,
      `${lines(part, " = ", "export part__")}\n${lines(top, "=")}`,
    ],
  },
};

// No default is a value that the data has often, so a value that gets lost shows.
const FIELDS = {
  retryCount: v.Int().default(3),
  learningRate: v.Float().default(3),
  isOn: v.Bool(),
  theLabel: v.Str().default("default"),
  layerSizes: v.List(v.Int()),
};
const keyOf = (name: string) => {
  const snake = name.replace(/[A-Z]/, "_$&").toLowerCase();
  return oneOf(name, snake, snake.toUpperCase(), snake.replace("_", "-"));
};

/** The fields' data, and their keys and texts in any order. */
function section({ integer, boolean, string, list }: Format) {
  const values: Record<string, Written> = {
    retryCount: written(integers, integer),
    learningRate: written(floats, pythonFloats),
    isOn: written(fc.boolean(), boolean),
    theLabel: written(strings, string),
    layerSizes: written(fc.array(integers, { maxLength: 3 }), list),
  };
  return fc
    .tuple(...Object.entries(values).map(([name, value]) => fc.tuple(fc.constant(name), keyOf(name), value)))
    .chain((fields) => fc.shuffledSubarray(fields, { minLength: fields.length }))
    .map((fields) => ({
      data: Object.fromEntries(fields.map(([name, , [value]]) => [name, value])),
      pairs: fields.map(([, key, [, text]]) => [key, text]),
    }));
}

test.each(Object.entries(FORMATS))("in %s", (name, format) => {
  const fields = { ...FIELDS, part: v.Nested(classOf(FIELDS)) };
  let endedInZero = false;
  const check = fc.property(section(format), section(format), oneOf("\n", "\r\n"), (top, part, lineEnd) => {
    for (const text of format.files(top.pairs, part.pairs)) {
      endedInZero ||= /(?:count|rate)\W+0}*$/i.test(text);
      for (const ending of ["", "\n"]) {
        const files = [source(name, (text + ending).replaceAll("\n", lineEnd))];
        expect(loaded(fields, { files, literals: true, inlineComments: false })).toEqual({
          ...top.data,
          part: part.data,
        });
      }
    }
  });
  fc.assert(check, seeded(100));
  expect(endedInZero).toBe(true);
});

test("in ini, a field of no type is given the text that a string field is", () => {
  const line = strings.map((text) => `x${text.replaceAll("\n", "")}`);
  const check = fc.property(fc.array(line, { minLength: 1, maxLength: 3 }), oneOf(" ", "\n  "), (texts, start) => {
    const files = [source("ini", `a =${start}${texts.join("\n  ")}`, { inlineComments: false })];
    expect(loaded({ a: v.Any() }, { files })).toEqual(loaded({ a: v.Str() }, { files }));
  });
  fc.assert(check, seeded(100));
});
