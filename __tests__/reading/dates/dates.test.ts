import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "validated-descriptors";
import { accepts, classOf } from "../../support";

const answers: Record<string, string | null> = JSON.parse(readFileSync(join(__dirname, "fromisoformat.json"), "utf8"));
const read = (a, text: string) => v.decode(classOf({ a }), new URLSearchParams({ a: text })).a;
const dateOf = (text: string) => (accepts(() => read(v.DateTime(), text)) ? read(v.DateTime(), text).toJSON() : null);

test("a date is read as by Python's fromisoformat", () => {
  expect(Object.fromEntries(Object.keys(answers).map((text) => [text, dateOf(text)]))).toEqual(answers);
});

test("a timestamp is no date, and neither is a day with only an offset, although Python reads both", () => {
  expect(["1701011212345", "2024-01-05+02:00"].map(dateOf)).toEqual([null, null]);
});

test("in a union a compact date is one only where it is nothing else", () => {
  expect(read(v.DateTime().or(v.Int()), "20240105")).toBe(20240105);
  expect(read(v.DateTime().or(v.Str()), "2024-W01")).toBe("2024-W01");
  expect(read(v.DateTime().or(v.Int()), "20240105T09")).toEqual(new Date("2024-01-05T09:00Z"));
});

test("the JSON Schema for decode takes every date that is read", () => {
  const [{ pattern }] = v.toJSONSchema(v.DateTime(), { decode: true }).anyOf as [{ pattern: string }];
  expect(Object.keys(answers).filter((text) => answers[text] && !new RegExp(pattern).test(text))).toEqual([]);
});
