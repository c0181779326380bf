import { writeFileSync } from "node:fs";
import { Float, Int, Nested, Path, Positive, Str, Validated } from "validated-descriptors";
import { explain, load } from "validated-descriptors/config";
import { attempt, inTemporaryFolder } from "./support";

class Model extends Validated<typeof Model> {
  static size = Str();
  static width = Int();
  static headWidth = Int();
}

class Optimizer extends Validated<typeof Optimizer> {
  static lr = Float().and(Positive());
}

class Experiment extends Validated<typeof Experiment> {
  static model = Nested(Model);
  static optimizer = Nested(Optimizer);
  static outDir = Path();
}

const BASE = `model:
  size: small
  width: 256
  head_width: \${.width}
optimizer:
  lr: 1e-3
out_dir: runs/\${model.size}-\${optimizer.lr}
`;

const LARGE = `_BASE_: base.yaml
model:
  size: large
  width: 1024
`;

inTemporaryFolder(() => {
  writeFileSync("base.yaml", BASE);
  writeFileSync("large.yaml", LARGE);

  // References in base.yaml use the values from large.yaml and from the flag.
  const experiment = load(Experiment, {
    files: ["large.yaml"],
    extends: "_BASE_",
    interpolation: true,
    relativeTo: "cwd",
    argv: ["--optimizer.lr", "0.01"],
  });
  console.log(`${explain(experiment)}\n`);

  // Without the option, a reference stays text, and `load` warns about it.
  attempt("base.yaml without interpolation", () =>
    load(Experiment, {
      files: ["base.yaml"],
      onWarning: ({ source, message }) => console.log(`warning   ${source}: ${message}`),
    }),
  );
});
