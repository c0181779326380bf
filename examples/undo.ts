import {
  Int,
  List,
  Nested,
  Positive,
  restore,
  rule,
  snapshot,
  Str,
  toStore,
  Validated,
  type Snapshot,
} from "validated-descriptors";
import { attempt } from "./support";

class Line extends Validated<typeof Line> {
  static product = Str().identifier();
  static price = Int().and(Positive());
  static quantity = Int().and(Positive()).default(1);
}

class Order extends Validated<typeof Order> {
  static budget = Int();
  static lines = List(Nested(Line));
  static {
    rule(this, ["lines", "budget"], ({ lines, budget }) => {
      const cost = lines.reduce((sum, line) => sum + line.price * line.quantity, 0);
      return cost > budget && `cost ${cost} of ${budget}`;
    });
  }
}

/** Records each accepted write or batch as one step. */
class History<T extends object> {
  private readonly steps: Snapshot<T>[] = [];
  private position = -1;
  private isMoving = false;

  constructor(private readonly target: T) {
    toStore(target).subscribe((current) => {
      // A new edit drops the steps that were undone.
      if (!this.isMoving) this.steps.splice(++this.position, Infinity, current);
    });
  }

  /** Goes back (-1) or forward (1), if there is a step in that direction. */
  move(by: -1 | 1): void {
    const step = this.steps[this.position + by];
    if (!step) return;
    this.isMoving = true;
    try {
      restore(this.target, step);
      this.position += by;
    } finally {
      this.isMoving = false;
    }
  }
}

const order = new Order({
  budget: 100,
  lines: [
    { product: "Toner", price: 40 },
    { product: "Paper", price: 5, quantity: 2 },
  ],
});
const [first, paper] = [snapshot(order), order.lines[1]!];
const history = new History(order);
toStore(order).subscribe(({ lines }) =>
  console.log(`shows     ${lines.map(({ quantity, product }) => `${quantity} ${product}`).join(", ")}`),
);

attempt("more paper", () => (paper.quantity = 6));
console.log(`Two snapshots share the line that did not change: ${snapshot(order).lines[0] === first.lines[0]}`);
attempt("far more paper, which leaves nothing to undo", () => (paper.quantity = 22));
attempt("no toner", () => (order.lines = [paper]));
attempt("undo", () => history.move(-1));
attempt("undo", () => history.move(-1));
attempt("redo", () => history.move(1));
console.log(`The paper is still the same instance: ${order.lines[1] === paper}`);
