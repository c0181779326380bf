import { batch, Int, List, Nested, observe, Positive, rule, Str, Validated } from "validated-descriptors";
import { attempt } from "./support";

class Line extends Validated<typeof Line> {
  static product = Str();
  static price = Int().and(Positive());
  static quantity = Int().and(Positive()).default(1);
}

const total = (lines: readonly Line[]): number => lines.reduce((sum, line) => sum + line.price * line.quantity, 0);

class Order extends Validated<typeof Order> {
  static budget = Int();
  static lines = List(Nested(Line));
  static {
    rule(
      this,
      ["lines", "budget"],
      ({ lines, budget }) => total(lines) > budget && `cost ${total(lines)} of ${budget}`,
    );
  }
}

const toner = new Line({ product: "Toner", price: 40 });
const paper = new Line({ product: "Paper", price: 5, quantity: 10 });
const order = new Order({ budget: 100, lines: [toner, paper] });
observe(order, ({ path, value }) => console.log(`observed  ${path.join(".")} is ${JSON.stringify(value)}`), {
  deep: true,
});

attempt("toner.quantity = 2", () => (toner.quantity = 2));
attempt("the same in a batch, with less paper", () =>
  batch(order, () => {
    toner.quantity = 2;
    paper.quantity = 4;
  }),
);
attempt("budget = 50", () => (order.budget = 50));
attempt("an order without the toner", () => (order.lines = [paper]));
attempt("toner.quantity = 99, now that no order has it", () => (toner.quantity = 99));
