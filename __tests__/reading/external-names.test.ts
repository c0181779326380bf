// The name that a field has outside the program.
import * as v from "validated-descriptors";
import { loaded, source } from "../config/support";
import { classOf, expectMisuse } from "../support";

const int = v.Int().optional();
const decoded = (fields: object, data: unknown): unknown => v.toObject(v.decode(classOf(fields), data));

test("every source reads an external name", () => {
  const fields = { steps: int.externalName("T_max") };
  for (const options of [
    { files: [source("yaml", "T_max: 1")] },
    { files: [source("ini", "t_max = 1")] },
    { env: { A_T_MAX: "1" }, envPrefix: "A_" },
    { argv: ["--t-max=1"] },
    { values: { steps: 1 } },
  ])
    expect(loaded(fields, options)).toEqual({ steps: 1 });
  expect(decoded({ a: v.Nested(classOf(fields)) }, new URLSearchParams("a[T_max]=1"))).toEqual({ a: { steps: 1 } });
  expect(decoded({ ids: int.externalName("ids[all]") }, { "ids[all]": 1 })).toEqual({ ids: 1 });
});

test("within one source it wins over the other names, in any order", () => {
  const fields = { tMax: int.externalName("T_max").alias("old") };
  expect(decoded(fields, { tMax: 1, T_max: 2, old: 3 })).toEqual({ tMax: 2 });
  expect(decoded(fields, { T_max: 2, tMax: 1 })).toEqual({ tMax: 2 });
  expect(loaded(fields, { files: [source("yaml", "T_max: 2")], argv: ["--old=3"] })).toEqual({ tMax: 3 });
});

test("it may differ from another field's name in case alone", () => {
  expect(decoded({ t: int, period: int.externalName("T") }, { t: 1, T: 2 })).toEqual({ t: 1, period: 2 });
});

test("it names a tag and the target of a reference", () => {
  const member = (tag: string) => classOf({ kind: v.In([tag]).externalName("_target_"), n: int.externalName("N_0") });
  const fields = { model: v.Tagged("kind", [member("a"), member("b")]), copy: int };
  const files = [source("yaml", "model: {kind: a, _target_: b, n: 4}\ncopy: ${model.N_0}")];
  expect(loaded(fields, { files, interpolation: true })).toEqual({ model: { kind: "b", n: 4 }, copy: 4 });
});

test.each([
  { a: int.externalName("b"), b: int },
  { a: int, b: int.externalName("a") },
  { a: int.externalName("c"), b: int.externalName("c") },
  { a: int.externalName("C"), b: int.alias("c") },
  { a: int.alias("c"), b: int.externalName("C") },
])("a clash is a mistake in the class: %#", (fields) => {
  expectMisuse(() => decoded(fields, {}), "X.a and b both answer to the name");
});
