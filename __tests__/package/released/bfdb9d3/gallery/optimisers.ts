import { ByteSize, decode, Duration, Enum, Float, In, InRange, Tagged, Validated } from "validated-descriptors";
import { attempt } from "./support";

class Adam extends Validated<typeof Adam> {
  static kind = In(["adam"]).default("adam");
  static beta = Float().and(InRange(0, 1)).default(0.9);
}

class Sgd extends Validated<typeof Sgd> {
  static kind = In(["sgd"]).default("sgd");
  static momentum = Float().default(0);
}

enum Precision {
  Half = 16,
  Full = 32,
}

class Run extends Validated<typeof Run> {
  static optimiser = Tagged("kind", [Adam, Sgd]);
  static precision = Enum(Precision).default(Precision.Full);
  static timeLimit = Duration("seconds").default(3600);
  static memory = ByteSize().optional();
}

const run = decode(Run, new URLSearchParams("optimiser.kind=sgd&precision=Half&time_limit=1h30m&memory=1.5GiB"));
console.log(run);
// Testing the tag narrows the type.
if (run.optimiser.kind === "sgd") console.log(`The momentum is ${run.optimiser.momentum}`);

attempt("an Adam", () => (run.optimiser = new Adam({ beta: 0.99 })));
attempt("a bad beta", () => decode(Run, { optimiser: { kind: "adam", beta: 2 } }));
attempt("an unknown kind", () => decode(Run, { optimiser: { kind: "rmsprop" } }));
