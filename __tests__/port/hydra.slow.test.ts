// A Hydra directory's primary file.
import { toObject } from "validated-descriptors";
import { compose, dump, load } from "validated-descriptors/config";
import { run } from "../../lib/port/command";
import { useFolder } from "../support";
import { loadedOrNull, ported, withPlainKeys } from "./support";

const { at, file } = useFolder();

const TREE = {
  train:
    "defaults:\n  - model: small\n  - data: ???\n  - size: gone\n  - optional logger: null\n  - opt@first: sgd\n  - _self_\nname: ???\nout: runs/${name}\nT_max: 5",
  "model/small": "_target_: nets.Small\nwidth: 8\nshape: (1, 2)\ncode: '007'",
  "model/large": "defaults:\n  - head: linear\n_target_: nets.Large\nwidth: 0.5\ndepth: ${..T_max}",
  "model/head/linear": "bias: true",
  "model/head/mlp": "layers: [1, 2]",
  "data/a": "path: a",
  "data/b": "path: null\nsplits: { train: 1 }",
  "size/big": "n: 1",
  "logger/csv": "file: log.csv",
  "opt/sgd": "lr: 0.1",
  "opt/adam": "betas: [0.9, 0.99]",
  "experiment/long": "# @package _global_\nT_max: 50\nnotes: long",
};

const write = (files: Record<string, string>) =>
  Object.entries(files).map(([name, text]) => file(`conf/${name}.yaml`, text));

test("the classes load the tree with every option of its groups, to what compose gives", async () => {
  write(TREE);
  const { module, todos } = await ported(at("conf/train.yaml"));
  const { TrainConfig, trainConfigOptions: options } = module;
  expect([todos, options.hydra]).toEqual([[], { dir: at("conf"), name: "train" }]);
  for (const line of [
    "data=a",
    "data=b model=large",
    "data=a model=large model/head=mlp logger=csv",
    "data=b opt@first=adam +experiment=long",
  ]) {
    const argv = [...line.split(" "), "name=run", "size=big"];
    expect([line, withPlainKeys(toObject(load(TrainConfig, { ...options, argv })))]).toEqual([
      line,
      withPlainKeys(compose({ hydra: options.hydra, argv })),
    ]);
  }
  const refused = ["data=a", "name=run", "data=a name=run T_max=x"].map((line) =>
    loadedOrNull(TrainConfig, { ...options, argv: [...line.split(" "), "size=big"] }),
  );
  expect(refused).toEqual([null, null, null]);
  expect(dump(load(TrainConfig, { ...options, argv: ["data=a", "name=run", "size=big"] }), "yaml")).toMatch(
    /_target_: nets.Small[^]*T_max: 5/,
  );
});

test("an option that does not compose and a resolver of the application each get a TODO", async () => {
  write({ ...TREE, "data/c": "defaults:\n  - gone", "data/d": "a: 1\nb: ${eval:1}\nc: ${eval:2}" });
  const { todos } = await ported(at("conf/train.yaml"));
  expect(
    todos.map(({ file: name, line, reason }) => `${name!.split("conf/").at(-1)}:${line}: ${reason}`).sort(),
  ).toEqual([
    expect.stringMatching(/^data\/c.yaml:2: data=c does not compose/),
    "data/d.yaml:2: the resolver eval is the application's own; add it to resolvers",
  ]);
});

test("a primary file that does not compose is ported as a plain file, and says why", async () => {
  write({ train: "defaults:\n  - _self_\n  - gone: a" });
  const { status, stderr } = await run(["port", at("conf/train.yaml")]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("train.yaml:3: as the primary file of a Hydra")]);
});
