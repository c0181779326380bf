import { Descriptor, LessThanOrEqual, Validated } from "validated-descriptors";
import { attempt } from "./support";

class MultipleOf extends Descriptor<number> {
  constructor(step: number) {
    super({
      kind: "integer",
      rule: `must be a multiple of ${step}`,
      test: (value) => typeof value === "number" && value % step === 0,
      jsonSchema: { type: "integer", multipleOf: step },
      args: [step],
    });
  }
}

class Model extends Validated<typeof Model> {
  static width = new MultipleOf(64).and(LessThanOrEqual(4096)).default(512);
}

const model = new Model();
console.log(`width is ${String(Model.width)}`);
attempt("width = 768", () => (model.width = 768));
attempt("width = 1000", () => (model.width = 1000));
attempt("width = 8192", () => (model.width = 8192));
