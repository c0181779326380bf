import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { Float, In, InRange, Int, Positive, Str, Tagged, Validated } from "validated-descriptors";
import { compose, explain, load } from "validated-descriptors/config";
import { attempt, inTemporaryFolder } from "./support";

class Mlp extends Validated<typeof Mlp> {
  static _target_ = In(["models.Mlp"]);
  static width = Int().and(Positive());
}

class ResNet extends Validated<typeof ResNet> {
  static _target_ = In(["models.ResNet"]);
  static depth = In([18, 34, 50]);
}

class Adam extends Validated<typeof Adam> {
  static _target_ = In(["torch.optim.Adam"]);
  static lr = Float().and(Positive());
}

class Sgd extends Validated<typeof Sgd> {
  static _target_ = In(["torch.optim.SGD"]);
  static lr = Float().and(Positive());
  static momentum = Float().and(InRange(0, 1));
}

class Training extends Validated<typeof Training> {
  static model = Tagged("_target_", [Mlp, ResNet]);
  static optimizer = Tagged("_target_", [Adam, Sgd]);
  static runName = Str();
  static seed = Int().optional();
}

const TREE = {
  "conf/train.yaml": `defaults:
  - model: mlp
  - optimizer: adam
  - _self_
run_name: \${hydra:runtime.choices.model}-\${optimizer.lr}
`,
  "conf/model/mlp.yaml": "_target_: models.Mlp\nwidth: 256\n",
  "conf/model/resnet.yaml": "_target_: models.ResNet\ndepth: 50\n",
  "conf/optimizer/adam.yaml": "_target_: torch.optim.Adam\nlr: 1e-3\n",
  "conf/optimizer/sgd.yaml": "_target_: torch.optim.SGD\nlr: 0.1\nmomentum: 0.9\n",
};

inTemporaryFolder(() => {
  for (const [path, text] of Object.entries(TREE)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  const hydra = { dir: "conf", name: "train" };

  // A real program passes `process.argv.slice(2)`.
  const config = load(Training, { hydra, argv: ["model=resnet", "optimizer=sgd", "optimizer.lr=0.05", "+seed=7"] });
  console.log(`${explain(config)}\n`);
  // Testing the tag narrows the type.
  if (config.model._target_ === "models.ResNet") console.log(`The network has ${config.model.depth} layers`);

  for (const override of ["model=resent", "optimizer.momentum=0.5", "optimizer.lr=-1"]) {
    attempt(override, () => load(Training, { hydra, argv: [override] }));
  }
  console.log("\nWithout a class:", compose({ hydra }));
});
