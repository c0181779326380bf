// `a.b=1` without Hydra, and the flags that edit a list.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "validated-descriptors";
import { help } from "validated-descriptors/config";
import { classOf } from "../../support";
import { loaded, reportFor, source } from "../support";

const recorded: [string[], object | null][] = readFileSync(join(__dirname, "from-cli.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

test.each(recorded)("%j gives what OmegaConf's from_cli gives", (argv, answer) => {
  const [fields, options] = [{ a: v.Any() }, { argv, overrides: true }];
  if (answer) expect(loaded(fields, options)).toEqual(answer);
  else expect(reportFor(fields, options)).toMatch(/^override a: invalid YAML/);
});

describe("an override", () => {
  const fields = { batchSize: v.Int().default(1), version: v.Str().default(""), loud: v.Bool().default(false) };
  const read = (...argv: string[]) =>
    loaded(fields, { argv, overrides: true, files: [source("yaml", "batch_size: 2")] });

  test("is read by its field's type, and the last of it and a flag wins", () => {
    expect(read("--loud", "version=3.10", "--batch-size", "3", "+batch_size=4")).toEqual({
      batchSize: 4,
      version: "3.10",
      loud: true,
    });
    expect(read("batch_size=4", "--batch-size", "3").batchSize).toBe(3);
  });

  test("is refused if it names no field, or deletes", () => {
    expect(reportFor(fields, { argv: ["batch_sise=1"], overrides: true })).toMatch(
      /^override batch_sise: .*did you mean/,
    );
    expect(reportFor(fields, { argv: ["~loud"], overrides: true })).toBe(
      "argument 1: ~ deletes a key only from a Hydra tree",
    );
  });

  test("keeps ${…} as text with interpolation: false", () => {
    expect(loaded(fields, { argv: ["version=${x}"], overrides: true, interpolation: false }).version).toBe("${x}");
  });
});

test("the default of oc.env is read as written by a field that has a type", () => {
  const files = [source("yaml", "a: ${oc.env:U,3.10}\nb: ${oc.env:U,true}\nc: ${oc.env:U,1e-3}")];
  const fields = { a: v.Str(), b: v.Bool(), c: v.Any() };
  expect(loaded(fields, { files, interpolation: true, env: {} })).toEqual({ a: "3.10", b: true, c: "0.001" });
});

test("a flag appends to a list, or edits an item", () => {
  const fields = { tags: v.List(v.Str()), rows: v.List(v.Nested(classOf({ on: v.Bool() }))), marks: v.Dict(v.Int()) };
  const files = [source("yaml", "{ tags: [a], rows: [{ on: no }] }")];
  const argv = ["--tags+", "b", "c", "--tags+=d", "--rows.0.on", "--marks.a+", "1"];
  expect(loaded(fields, { files, argv })).toEqual({
    tags: ["a", "b", "c", "d"],
    rows: [{ on: true }],
    marks: { "a+": 1 },
  });
});

test("an external name is the flag and the variable that help shows", () => {
  const fields = { plan: v.Nested(classOf({ period: v.Int().externalName("T_max") })) };
  expect(help(classOf(fields), { envPrefix: "A" })).toContain("  --plan.T_max <integer>  [A_PLAN_T_MAX]");
  expect(loaded(fields, { argv: ["--plan.T_max", "3"] })).toEqual({ plan: { period: 3 } });
  expect(loaded(fields, { envPrefix: "A", env: { A_PLAN_T_MAX: "4" } })).toEqual({ plan: { period: 4 } });
});
