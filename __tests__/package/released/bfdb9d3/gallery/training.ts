import { mkdirSync, writeFileSync } from "node:fs";
import {
  Bool,
  ExistingDir,
  Float,
  In,
  InRange,
  Int,
  List,
  Nested,
  Positive,
  Str,
  Validated,
} from "validated-descriptors";
import { explain, help, load } from "validated-descriptors/config";
import { attempt, inTemporaryFolder } from "./support";

class Optimizer extends Validated<typeof Optimizer> {
  static name = In(["adam", "sgd"]).default("adam");
  static learningRate = Float().and(Positive()).default(1e-3).describe("The size of the first step.");
}

class Training extends Validated<typeof Training> {
  static dataDir = ExistingDir().describe("Where the samples are.");
  static python = Str().default("3.12");
  static batchSize = Int().and(InRange(1, 512)).default(32);
  static shuffle = Bool().default(true);
  static layers = List(Int().and(Positive())).default([64]);
  static seed = Int().nullable().default(0);
  static optimizer = Nested(Optimizer);
}

const GOOD = `data_dir: samples
python: 3.10
shuffle: no
layers: [256, 128]
seed: None
optimizer:
  learning_rate: 1e-4
`;

const BROKEN = `batch_size: 1,000
shuffle: maybe
layers: [256, -128]
optimizer:
  lerning_rate: 1e-4
`;

inTemporaryFolder(() => {
  mkdirSync("samples");
  writeFileSync("train.yaml", GOOD);
  writeFileSync("broken.yaml", BROKEN);

  // A real program leaves `env` out and passes `process.argv.slice(2)`.
  const options = {
    files: ["train.yaml"],
    envPrefix: "TRAIN_",
    env: { TRAIN_BATCH_SIZE: "128" },
    argv: ["--optimizer.name", "sgd"],
  };
  console.log(`${explain(load(Training, options))}\n`);
  attempt("broken.yaml", () =>
    load(Training, { ...options, files: ["broken.yaml"], env: {}, argv: ["--seed", "0755"] }),
  );
  console.log(`\n${help(Training, options)}`);
});
