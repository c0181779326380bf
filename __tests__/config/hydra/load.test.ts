// A Hydra tree as a source of `load`: its rank, its reports, and what works through it.
import { renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import * as v from "validated-descriptors";
import { compose, explain, help, load, reload, sourceOf, watch } from "validated-descriptors/config";
import { classOf, refusal, useFolder } from "../../support";
import { loaded, source } from "../support";

const { at, file } = useFolder();

function tree(files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) file(`conf/${name}.yaml`, text);
  return { dir: at("conf"), name: "train" };
}

const short = (text: string) => text.replaceAll(`${at("conf")}/`, "");
const reportOf = (action: () => unknown) => short(refusal(action).message);

const Adam = classOf({ _target_: v.In(["Adam"]), lr: v.Float() });
const Sgd = classOf({ _target_: v.In(["Sgd"]), lr: v.Float(), momentum: v.Float() });
const fields = {
  optimizer: v.Tagged("_target_", [Adam, Sgd]),
  epochs: v.Int(),
  out: v.Path(),
  seed: v.Int().optional(),
};
const Training = classOf(fields);
const FILES = {
  train: "defaults:\n  - optimizer: adam\n  - optional local: mine\nepochs: 3\nout: runs/${optimizer.lr}",
  "optimizer/adam": "_target_: Adam\nlr: 1e-3",
  "optimizer/sgd": "_target_: Sgd\nlr: 0.1\nmomentum: 0.9",
};

describe("among the other sources", () => {
  test("a group chooses a class, and references see overrides and flags", () => {
    const hydra = tree(FILES);
    expect(loaded(fields, { hydra, argv: ["optimizer=sgd", "--epochs", "5", "optimizer.lr=0.5", "+seed=7"] })).toEqual({
      optimizer: { _target_: "Sgd", lr: 0.5, momentum: 0.9 },
      epochs: 5,
      out: "runs/0.5",
      seed: 7,
    });
    expect(loaded(fields, { hydra, argv: ["--optimizer.lr=2"] }).out).toBe("runs/2");
  });

  test("files and variables win over the tree, an override over these, and a flag over that", () => {
    const options = { hydra: tree(FILES), files: [source("yaml", "epochs: 4")] };
    const epochs = (more: object) => loaded(fields, { ...options, ...more }).epochs;
    expect(epochs({})).toBe(4);
    expect(epochs({ env: { EPOCHS: "5" }, argv: ["epochs=6"] })).toBe(6);
    expect(epochs({ argv: ["--epochs=7", "epochs=6"] })).toBe(7);
  });

  test("a relative path starts from the working directory, unless relativeTo says otherwise", () => {
    expect(loaded(fields, { hydra: tree(FILES), relativeTo: "file" }).out).toBe(at("conf/runs/0.001"));
  });

  test("a defaults list sees the variables of .env files", () => {
    const hydra = tree({ ...FILES, train: FILES.train.replace("adam", "${oc.env:KIND,adam}") });
    const options = { hydra, env: {}, envFiles: [file(".env", "KIND=sgd")] };
    expect(loaded(fields, options).optimizer._target_).toBe("Sgd");
  });

  test("positional arguments and a flag's own values stand beside overrides", () => {
    const own = { input: v.Str().positional(), label: v.Str(), tags: v.List(v.Str()), n: v.Int() };
    const argv = ["--label", "a=b", "--tags", "x", "y", "n=2", "http://h/?q=1"];
    expect(loaded(own, { hydra: tree({ train: "n: 1" }), argv })).toEqual({
      input: "http://h/?q=1",
      label: "a=b",
      tags: ["x", "y"],
      n: 2,
    });
  });
});

describe("???", () => {
  const own = { n: v.Int().default(1), db: v.Nested(classOf({ host: v.Str() })).optional() };

  test("is an error where it is read, even if the field has a default", () => {
    const hydra = tree({ train: "n: ???\nunread: ???" });
    expect(reportOf(() => load(classOf(own), { hydra, unknownKeys: "ignore", env: { N: "" } }))).toContain(
      "train.yaml:1:4: X.n is ???, and nothing gives it a value",
    );
    expect(reportOf(() => compose({ hydra }))).toMatch(/train.yaml:1:4: n is \?\?\?[^]*train.yaml:2:9: unread is/);
  });

  test("is filled by any stronger source, also key by key", () => {
    const hydra = tree({ train: "n: ???\ndb: ???" });
    expect(loaded(own, { hydra, env: { N: "2" }, argv: ["--db.host", "h"] })).toEqual({ n: 2, db: { host: "h" } });
  });
});

test.each<[string[], string]>([
  [
    ["optimizer=sdg"],
    "override optimizer: the group optimizer has no option sdg (it has adam, sgd); did you mean sgd?",
  ],
  [
    ["optimiser=sgd"],
    "override optimiser: the tree does not have the key optimiser (a + in front adds it); did you mean optimizer?",
  ],
  [["optimizer.lrr=1"], "the tree does not have the key optimizer.lrr (a + in front adds it); did you mean lr?"],
  [["optimizer@other=sgd"], "no defaults list has the group optimizer@other, only optimizer"],
  [["+optimizer=sgd"], "the group optimizer is chosen twice"],
  [["+epochs=1"], "override epochs: this key exists already"],
  [["+sead=1"], "override sead: X.sead is not a field; did you mean seed?"],
  [["epochs=1,2"], "override epochs: this is a sweep"],
  [["epochs=1,"], "override epochs: this is a sweep"],
  [["epochs=[1"], "override epochs: the value lacks a comma or ]"],
  [["epochs"], "argument 1: expected a flag, such as --name value, or an override"],
  [["epochs=many"], 'override epochs: X.epochs must be an integer, got "many"'],
  [["out=${epoch}"], "override out: X.out refers to epoch, which does not exist; did you mean epochs?"],
  [["out=${eval:1}"], "uses the resolver eval, which is unknown; add it to { resolvers }"],
  [["optimizer=../../outside"], "override optimizer: this option is outside the directory of the Hydra tree"],
  [["hydra/output=../../../outside"], "this option is outside the directory of the Hydra tree"],
  [["optimizer=link/../outside"], "this option is outside the directory of the Hydra tree"],
  [["+optimizer@o=[../../outside]"], "this option is outside the directory of the Hydra tree"],
])("%j is refused", (argv, message) => {
  file("outside.yaml", "lr: 1");
  const hydra = tree(FILES);
  symlinkSync(at("conf"), at("conf/optimizer/link"));
  const { issues } = refusal(() => load(Training, { hydra, argv }));
  expect(issues.map(({ source, message }) => `${source}: ${message}`)).toEqual([expect.stringContaining(message)]);
});

test.each<[Record<string, string>, string]>([
  [
    { "optimizer/adam": "_target_: Adam\nlr: fast" },
    'optimizer/adam.yaml:2:5: X.optimizer.lr must be a number, got "fast"\n  2 | lr: fast',
  ],
  [
    { train: "defaults:\n  - optimiser: adam" },
    "train.yaml:2:5: the tree has no group optimiser; did you mean optimizer?",
  ],
  [
    { train: "defaults:\n  - optimizer: ???" },
    "train.yaml:2:5: an option must be chosen: give optimizer=<option>, one of adam, sgd",
  ],
  [
    { train: "defaults: [a]", a: "defaults: [b]", b: "defaults: [a]" },
    "the defaults lists form a cycle: a.yaml, b.yaml, a.yaml",
  ],
  [{ "optimizer/adam": "lr: [" }, "optimizer/adam.yaml:1:6: invalid YAML"],
  [
    { "optimizer/adam": "lr: !!python/object/apply:os.system [ls]" },
    "has a YAML tag, !!python/object/apply:os.system, that is not",
  ],
])("the files %j are refused", (files, message) => {
  expect(reportOf(() => load(Training, { hydra: tree({ ...FILES, ...files }) }))).toContain(message);
});

test("a wrong name's issue has the nearest one, and a missing tree says so", () => {
  const hydra = tree(FILES);
  expect(refusal(() => load(Training, { hydra, argv: ["optimizer=sdg"] })).issues[0]!.suggestion).toBe("sgd");
  expect(refusal(() => compose({ hydra: { ...hydra, name: "trian" } })).issues[0]!.suggestion).toBe("train");
  expect(reportOf(() => compose({ hydra: { dir: at("none"), name: "a" } }))).toContain("does not exist");
  expect(() => compose({ hydra, files: [] } as never)).toThrow(/compose takes the options hydra, argv/);
});

describe("a limit stops", () => {
  const chain = (length: number, text: (next: string) => string) =>
    tree({
      ...Object.fromEntries(Array.from({ length }, (_, n) => [n ? `f${n}` : "train", text(`f${n + 1}`)])),
      [`f${length}`]: "a: [1, 1]",
    });
  const limitOf = (options: Parameters<typeof compose>[0]) =>
    refusal(() => compose(options)).issues.find(({ code }) => code === "limit")?.rule;

  test("files that double at each level", () => {
    expect(limitOf({ hydra: chain(30, (next) => `defaults: [${next}, ${next}]`) })).toContain("more than 10,000 files");
  });

  test("a long chain of files", () => {
    expect(limitOf({ hydra: chain(60, (next) => `defaults: [${next}]`) })).toContain("nested more than 50 deep");
  });

  test("too many values in all", () => {
    expect(limitOf({ hydra: chain(5, (next) => `defaults: [${next}, ${next}]`), maxValues: 20 })).toContain(
      "maxValues",
    );
  });

  test.each(["[".repeat(5000), "int(".repeat(5000), `'${"${oc.decode:".repeat(5000)}'`])("a deep override", (value) => {
    expect(limitOf({ hydra: tree({ train: "a: 1" }), argv: [`a=${value}`] })).toContain("levels deep");
  });
});

test("a key called __proto__ is a key like any other", () => {
  const data = compose({ hydra: tree({ train: "a: 1" }), argv: ["+__proto__.bad=1"] });
  expect([Object.keys(data), data.bad]).toEqual([["a", "__proto__"], undefined]);
});

test("explain, sourceOf and help know the tree", () => {
  const hydra = tree(FILES);
  const config = load(Training, { hydra, argv: ["epochs=9"] });
  expect(short(explain(config))).toMatch(/out +"runs\/0.001" +train.yaml:5:6, from optimizer\/adam.yaml:2:5/);
  expect(sourceOf(config, ["optimizer", "lr"])).toEqual({
    kind: "file",
    name: at("conf/optimizer/adam.yaml"),
    line: 2,
    column: 5,
  });
  expect(sourceOf(config, ["epochs"])).toEqual({ kind: "flag", name: "override epochs" });
  expect(help(Training, { hydra })).toMatch(
    /^Usage: \S+ \[options\] \[<key>=<value>\.\.\.\][^]*\n {2}optimizer: adam, sgd\n/,
  );
});

test("reload keeps the overrides and the time, and watch sees an optional file appear", async () => {
  const hydra = tree(FILES);
  const config: any = load(Training, { hydra, argv: ["epochs=9", "out=${now:%s.%f}"] });
  const { out } = config;
  await setTimeout(2);
  tree({ "optimizer/adam": "_target_: Adam\nlr: 5" });
  reload(config);
  expect([config.optimizer.lr, config.epochs, config.out]).toEqual([5, 9, out]);
  const stop = watch(config, { interval: 2 });
  try {
    file("local/mine.yaml", "# @package _global_\nseed: 4");
    renameSync(at("local"), at("conf/local"));
    while (config.seed !== 4) await setTimeout(2, undefined, { ref: false });
  } finally {
    stop();
  }
});

describe("a secret", () => {
  const own = {
    token: v.Str().secret(),
    keys: v.Dict(v.Int()).secret().optional(),
    other: v.Any(),
    n: v.Int().optional(),
  };
  const resolvers = {
    reversed: (text: string) => ({ text: [...text].reverse().join("") }),
    angry(text: string) {
      throw new Error(text);
    },
  };
  const shownFor = (train: string, argv: string[], more: Record<string, string> = {}): string => {
    try {
      return explain(load(classOf(own), { hydra: tree({ train, ...more }), argv, resolvers, env: { T: "hunter2" } }));
    } catch (error) {
      return `${(error as Error).message} ${JSON.stringify((error as v.ValidationError).issues)}`;
    }
  };

  test.each([
    "other=${token}",
    "n=${token}",
    "other='${reversed:${token}}'",
    "n='${reversed:${token}}'",
    "other='${reversed:${oc.env:T}}'",
    "other='${angry:${token}}'",
    "other='${angry:${oc.env:T}}'",
    "other='${oc.decode:${token}}'",
    "other='${oc.env:${token}}'",
    "other='${oc.env:NONE,[${token}]}'",
    "other='${oc.dict.keys:${token}}'",
    "other='${hydra:${token}}'",
    "other='${${token}}'",
    "other=${oc.dict.keys:keys}",
    "other=${keys.hunter}",
    "token=hunter2,x",
    "token=(hunter2",
    "token='${hunter2'",
    "token=${hunter2}",
    "token=hunter2(1)",
    "keys.hunter3=1",
    "keys.hunter2=x",
    "keys={hunter3:1}",
    "token hunter2=",
  ])("is not shown after %s", (argument) => {
    const shown = shownFor("{ token: hunter2, keys: { hunter2: 1 }, other: 1, n: 1 }", [argument]);
    expect(shown).toMatch(/\[secret\]|"code"/);
    expect(shown).not.toMatch(/hunter[23]|2retnuh/);
  });

  test("is not shown in a copy that a merge has made", () => {
    const base = "{ token: t, keys: { a: 271828 }, other: '${keys}' }";
    expect(shownFor("{ defaults: [base], other: { b: 1 } }", [], { base })).toMatch(/other.a +\[secret\]/);
  });
});

describe("resolvers", () => {
  const valueOf = (text: string, options: object = {}) =>
    compose({ hydra: tree({ train: `{ n: 2, a: "${text}" }` }), ...options }).a;

  test("now writes the time as Python does", () => {
    jest.useFakeTimers({ now: new Date(2024, 1, 5, 15, 4, 9, 7) });
    try {
      expect(valueOf("${now:%F_%T.%f %y %j %a %b %-d %I%p}")).toBe("2024-02-05_15:04:09.007000 24 036 Mon Feb 5 03PM");
      expect(valueOf("${hydra:runtime.output_dir}")).toBe(join(process.cwd(), "outputs/2024-02-05/15-04-09"));
    } finally {
      jest.useRealTimers();
    }
    expect(() => valueOf("${now:%Q}")).toThrow("gives now the code %Q, which is not supported");
  });

  test("hydra knows the working directory, and says what it does not know", () => {
    expect(valueOf("${hydra:runtime.cwd}")).toBe(process.cwd());
    expect(valueOf("${hydra:runtime.output_dir}", { argv: ["hydra.run.dir=/o/${n}"] })).toBe("/o/2");
    expect(() => valueOf("${hydra:job.num}")).toThrow("refers to job.num of the hydra node");
  });

  test("the application's own get typed arguments, and may replace a built-in one", () => {
    const resolvers = {
      times: (a: number, b: number) => a * b,
      now: () => "then",
      "oc.env": (name: string) => `<${name}>`,
    };
    const text = "${times:${n},1.5} ${now:%Y} ${oc.env:A}";
    expect(valueOf(text, { resolvers })).toBe("3 then <A>");
    const files = [source("yaml", `{ n: 2, a: "${text} \${oc.select:m,4}" }`)];
    expect(loaded({ n: v.Int(), a: v.Str() }, { files, interpolation: true, resolvers }).a).toBe("3 then <A> 4");
  });

  test("one that fails is named", () => {
    const resolvers = { bad: () => JSON.parse("{"), none: () => {}, late: () => Promise.resolve(1) };
    expect(() => valueOf("${bad:}", { resolvers })).toThrow(/a calls the resolver bad, which threw \(.*JSON/);
    expect(() => valueOf("${none:}", { resolvers })).toThrow("calls the resolver none, which returned nothing");
    expect(() => valueOf("${late:}", { resolvers })).toThrow("The resolver late returned a Promise");
  });
});
