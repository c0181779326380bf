import * as v from "validated-descriptors";
import { dump, load } from "validated-descriptors/config";
import { classOf, expectMisuse } from "../../support";
import { source } from "../support";

describe("a whole Float is written with a point", () => {
  const X = classOf({
    rate: v.Float().and(v.InRange(0, 1)).default(1),
    scales: v.List(v.Float()).default([2, 0.5]),
    count: v.Int().default(1),
    either: v.Int().or(v.Float()).default(1),
  });

  test.each([
    ["yaml", "rate: 1.0\nscales:\n  - 2.0\n  - 0.5\ncount: 1\neither: 1\n"],
    ["toml", "rate = 1.0\nscales = [2.0, 0.5]\ncount = 1\neither = 1\n"],
    ["json", '{\n  "rate": 1.0,\n  "scales": [\n    2.0,\n    0.5\n  ],\n  "count": 1,\n  "either": 1\n}\n'],
    ["env", "RATE=1.0\nSCALES='[2.0, 0.5]'\nCOUNT=1\nEITHER=1\n"],
  ] as const)("in %s", (format, text) => {
    expect(dump(new X(), format)).toBe(text);
    expect(dump(X, format).replace(/^#.*\n/gm, "")).toBe(text);
  });
});

test("an external name is the key", () => {
  const X = classOf({ tMax: v.Int().externalName("T_max").default(5), target: v.Str().externalName("_target_") });
  expect(dump(new X({ target: "a.b" }), "yaml")).toBe("T_max: 5\n_target_: a.b\n");
  expect(dump(X, "toml")).toContain("T_max = 5");
});

describe('keys: "source"', () => {
  const Row = classOf({ maxSize: v.Int() });
  const X = classOf({
    batchSize: v.Int(),
    dataDir: v.Str().alias("dir"),
    mainDb: v.Nested(classOf({ poolSize: v.Int(), readOnly: v.Bool().default(false) })),
    rows: v.List(v.Nested(Row)).default([]),
  });

  test("spells each key as its file did, also where a flag has overridden it", () => {
    const text = "batch-size: 1\ndir: d\nmainDb.POOL_SIZE: 2\nrows: [{MaxSize: 3}]";
    const config: any = load(X, { files: [source("yaml", text)], argv: ["--batch_size=7"] });
    config.rows = [...config.rows, { maxSize: 4 }];
    expect(JSON.parse(dump(config, "json", { keys: "source" }))).toEqual({
      "batch-size": 7,
      dir: "d",
      mainDb: { POOL_SIZE: 2, read_only: false },
      rows: [{ MaxSize: 3 }, { MaxSize: 4 }],
    });
    expect(dump(config, "yaml")).toMatch(/^batch_size: 7\ndata_dir: d\n/);
  });

  test("keeps the names of a .env file's variables, in .env alone", () => {
    const config = load(X, { files: [source("env", "batch_size=1\nDIR=d\nMAIN_DB__POOL_SIZE=2")] });
    expect(dump(config, "env", { keys: "source" })).toBe(
      "batch_size=1\nDIR=d\nMAIN_DB__POOL_SIZE=2\nMAIN_DB_READ_ONLY=false\nROWS='[]'\n",
    );
    expect(dump(config, "yaml", { keys: "source" })).toBe(dump(config, "yaml"));
  });

  test("needs a loaded configuration", () => {
    expectMisuse(() => dump(new Row({ maxSize: 1 }), "yaml", { keys: "source" }), "an instance that load");
    expectMisuse(() => dump(X, "yaml", { keys: "camel" as never }), 'keys takes "source"');
  });
});

test("in YAML an integer key has no quotes, and a string of digits has", () => {
  const X = classOf({ names: v.Dict(v.Int(), v.Str()), codes: v.Dict(v.Str()) });
  expect(dump(new X({ names: { 0: "a" }, codes: { 0: "a" } }), "yaml")).toBe('names:\n  0: a\ncodes:\n  "0": a\n');
});
