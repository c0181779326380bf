import { Int, List, MinLength, Nested, parse, Positive, RegexMatch, Str, Validated } from "validated-descriptors";
import { attempt } from "./support";

class Line extends Validated<typeof Line> {
  static product = RegexMatch(/^[A-Z]{3}\d{4}$/);
  static quantity = Int().and(Positive()).default(1);
}

class Order extends Validated<typeof Order> {
  static id = Str().readonly();
  static lines = List(Nested(Line)).and(MinLength(1));
  static remark = Str().optional();
}

const request = '{ "id": 17, "lines": [{ "product": "TON2210", "quantity": 0 }, {}], "remrak": "ring twice" }';
attempt("a request with four mistakes", () => parse(Order, JSON.parse(request)));

const order = new Order({ id: "A-17", lines: [{ product: "TON2210" }] });
attempt("lines[0].quantity = 3", () => (order.lines[0]!.quantity = 3));
attempt("lines[0].quantity = -3", () => (order.lines[0]!.quantity = -3));
attempt("a second line", () => (order.lines = [...order.lines, new Line({ product: "INK0042" })]));
attempt("lines = []", () => (order.lines = []));
attempt("another id", () => Object.assign(order, { id: "A-18" }));
console.log(`lines.push could get round the check: ${!Object.isFrozen(order.lines)}`);
console.log(JSON.stringify(order));
