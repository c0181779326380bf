// A Dict whose keys stand for numbers, booleans or the members of an enum.
import * as v from "validated-descriptors";
import { dump } from "validated-descriptors/config";
import { loaded, reportFor, source } from "../config/support";
import { classOf, messageOf } from "../support";

const names = v.Dict(v.Int().and(v.SemiPositive()), v.Str());
const yaml = (text: string) => ({ files: [source("yaml", text)] });

test("keys are read by their descriptor, and merge by what they mean", () => {
  const options = { ...yaml("names: {0: person, 0x10: dog}"), argv: ["--names.16=cat"] };
  expect(loaded({ names }, options).names).toEqual({ 0: "person", 16: "cat" });
  expect(loaded({ a: v.Dict(v.Bool(), v.Int()) }, yaml("a: {yes: 1}")).a).toEqual({ true: 1 });
  expect(loaded({ a: v.Dict(v.Enum({ Low: 1, High: 2 }), v.Int()) }, yaml("a: {high: 5}")).a).toEqual({ 2: 5 });
  expect(loaded({ a: v.Dict(v.Int().or(v.Str()), v.Int()) }, yaml("a: {0x10: 1}")).a).toEqual({ "0x10": 1 });
});

test("a key that its descriptor refuses is named", () => {
  expect(reportFor({ names }, yaml("names: {car: a}"))).toMatch("X.names.car is a key that must be an integer");
  expect(reportFor({ names }, yaml("names: {1: a, 0x1: b}"))).toMatch("is given twice");
  expect(messageOf(() => names.parse({ "-1": "a" }))).toMatch("is a key that must be");
  expect(names.is({ "01": "a" })).toBe(false);
});

test("what is stored can be parsed, dumped and described", () => {
  const X = classOf({ names });
  const x = v.parse(X, v.toObject(new X({ names: { 0: "person" } })));
  expect(loaded({ names }, yaml(dump(x, "yaml"))).names).toEqual({ 0: "person" });
  expect(v.toJSONSchema(names)).not.toHaveProperty("propertyNames");
});
