// No report, warning, explanation or dump shows a secret, however it is quoted, escaped and nested.
import { inspect } from "node:util";
import fc from "fast-check";
import * as v from "validated-descriptors";
import { dump, explain, load } from "validated-descriptors/config";
import { classOf, seeded } from "../../support";
import { reportFor, source } from "../support";

/** Every password starts and ends with this, so that either half of one is found. */
const MARK = "zq7k";

const Db = classOf({
  password: v.Str().secret(),
  port: v.Int().and(v.Positive()).default(1),
  tags: v.List(v.Int()).and(v.MaxLength(2)).optional(),
  pool: v.Nested(classOf({ size: v.Int() })).optional(),
});
const Other = classOf({ file: v.Str() });

/** Ways to put a descriptor, and data for it, one level further down. */
const LEVELS = {
  class: [(inner: any) => v.Nested(classOf({ inner })), (inner: unknown) => ({ inner })],
  dict: [(inner: any) => v.Dict(inner), (main: unknown) => ({ main })],
  list: [(inner: any) => v.List(inner), (inner: unknown) => [inner]],
  union: [(inner: any) => v.Nested(Other).or(inner), (inner: unknown) => inner],
} as const;

const FAULTS = [
  {},
  { port: "x" },
  { port: 0 },
  { port: [1] },
  { prot: 1 },
  { Port: 2, PORT: 3 },
  { tags: [1, "x"] },
  { tags: [1, 2, 3] },
  { pool: {} },
  { pool: { size: "x" } },
];

const pythonText = (value: any): string => {
  if (typeof value === "string") return `'${value.replace(/[\\']/g, "\\$&").replaceAll("\n", "\\n")}'`;
  if (typeof value !== "object") return `${value}`;
  if (Array.isArray(value)) return `[${value.map(pythonText).join(", ")}]`;
  return `{${Object.entries(value)
    .map((pair) => pair.map(pythonText).join(": "))
    .join(",")}}`;
};

/** Ways to write data as one text. */
const AS_TEXT: ((value: unknown) => string)[] = [
  (value) => JSON.stringify(value),
  (value) => JSON.stringify(value, null, 1),
  (value) => JSON.stringify(value).replaceAll('"x"', '"\\u0078"'),
  pythonText,
];

const escapeAll = (text: string) => JSON.stringify(text).replace(/(?<=[: ]\\?"|')x/g, "\\u0078");
const indented = (text: string) => text.replaceAll("\n", "\n  ");
const singleQuoted = (text: string) => `'${text.replace(/[\\']/g, "\\$&")}'`;

/** Ways to write a text as the value of `db`, with a copy of it in `raw` where the format has references. */
const FILES: [format: string, write: (text: string) => string, options?: object][] = [
  ["yaml", (text) => `db: ${JSON.stringify(text)}`],
  ["yaml", (text) => `db: &a ${escapeAll(text)}\nraw: *a`],
  ["yaml", (text) => `db: '${indented(text).replaceAll("'", "''")}'`],
  ["yaml", (text) => `db: |\n  ${indented(text)}`],
  ["yaml", (text) => `db: ${indented(text)}`],
  ["yaml", (text) => `db: ${JSON.stringify(text)}\nraw: a\${db}`, { interpolation: true }],
  ["json", (text) => `{"db": ${JSON.stringify(text)}}`],
  ["json", (text) => `{"db": ${escapeAll(text)}}`],
  ["json", (text) => `{"db": ${text}}`],
  ["toml", (text) => `db = ${JSON.stringify(text)}`],
  ["toml", (text) => `db = '''${text}'''`],
  ["ini", (text) => `db = ${indented(text)}\nraw = a%(db)s`],
  ["ini", (text) => `db = ${indented(text)}`, { literals: true }],
  ["ini", (text) => `db = ${JSON.stringify(text)}`, { literals: true }],
  ["env", (text) => `DB=${JSON.stringify(text)}`],
  ["env", (text) => `DB=${singleQuoted(text)}\nRAW=a\${DB}`],
  ["env", (text) => `DB=${text}`],
];

const pick = <T>(options: readonly T[]) => fc.constantFrom(...options);

const cases = fc.record({
  middle: fc.array(pick([...`"'\\ ,:#%$={}[]é\n`, "x", "port", "%%"]), { maxLength: 4 }),
  passwordFirst: fc.boolean(),
  fault: pick(FAULTS),
  levels: fc.array(fc.tuple(pick(Object.values(LEVELS)), fc.option(pick(AS_TEXT), { freq: 2 })), { maxLength: 3 }),
  asText: pick(AS_TEXT),
  file: pick(FILES),
  rawType: pick<any>([v.Str(), v.Int()]),
  overridden: fc.boolean(),
});

test("generated files in all five formats", () => {
  const outcomes = { loaded: 0, refused: 0 };
  const property = fc.property(cases, ({ middle, passwordFirst, fault, levels, asText, file, rawType, overridden }) => {
    const password = MARK + middle.join("") + MARK;
    let data: unknown = passwordFirst ? { password, ...fault } : { ...fault, password };
    let db: any = v.Nested(Db);
    for (const [[wrapDescriptor, wrapData], innerAsText] of levels) {
      db = wrapDescriptor(db);
      data = wrapData(innerAsText && typeof data !== "string" ? innerAsText(data) : data);
    }
    const [format, write, options] = file;
    const files = [source(format, write(typeof data === "string" ? data : asText(data)), options)];
    const argv = overridden && levels.length === 0 ? ["--db.password=other"] : [];
    const shown: unknown[] = [];
    try {
      const X = classOf({ db, raw: rawType.optional() });
      const config = load(X, { files, argv, onWarning: (warning) => shown.push(warning) });
      shown.push(explain(config), dump(config, "json"));
      outcomes.loaded++;
    } catch (error) {
      if (!(error instanceof v.ValidationError)) throw error;
      shown.push(error.message, error.issues, error.cause);
      outcomes.refused++;
    }
    expect(inspect(shown, { depth: null })).not.toContain(MARK);
  });
  fc.assert(property, seeded(800));
  expect(Math.min(outcomes.loaded, outcomes.refused)).toBeGreaterThan(30);
});

test("a text that stands for a class with a secret has no excerpt, and a line of its own has one", () => {
  const fields = { db: v.Nested(Db) };
  const report = (format: string, text: string) => reportFor(fields, { files: [source(format, text)] });
  expect(report("env", String.raw`DB="{\"password\":\"hunter2\",\"port\":\"x\"}"`)).toBe(
    'a:1:4: X.db.port must be an integer, got "x"',
  );
  expect(report("yaml", "db:\n  password: hunter2\n  port: x")).toContain("3 |   port: x");
});
