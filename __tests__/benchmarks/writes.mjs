// Assignments, each beside a hand-written setter that does the same.
import assert from "node:assert/strict";
import { types } from "mobx-state-tree";
import { Apply, InRange, Int, List, Nested, observe, rule, Str, Validated } from "../../dist/index.mjs";
import { Item } from "./contenders.mjs";
import * as data from "./data.mjs";
import { allocation, compare, print } from "./harness.mjs";

const isQuantity = (value) => Number.isSafeInteger(value) && value >= 1 && value <= 1000;

class Handwritten {
  #quantity = 1;
  #price = 0.5;
  get quantity() {
    return this.#quantity;
  }
  set quantity(value) {
    if (!isQuantity(value)) throw new RangeError("quantity");
    this.#quantity = value;
  }
  get price() {
    return this.#price;
  }
  set price(value) {
    if (typeof value !== "number" || !(value >= 0 && value <= 1e6)) throw new RangeError("price");
    this.#price = value;
  }
}

const HAND = "hand-written setter";

/** The value changes every time, since rules and observers hear of nothing else. */
const changing = (make) => ({ expression: "x.quantity = (x.quantity % 1000) + 1", inputs: data.items.map(make) });

async function show(title, entries) {
  print(title, await compare(entries));
  for (const [name, entry] of Object.entries(entries)) {
    if (name.startsWith("ours")) console.log(`  allocated by ${name}: ${allocation(entry).toFixed(1)} bytes a write`);
  }
}

export async function write() {
  for (const [field, value] of Object.entries({ quantity: "1 + i", price: "i + 0.5" })) {
    const expression = `(x.${field} = ${value}, x.${field} > 100)`;
    await show(`Write and read of ${field}`, {
      [HAND]: { expression, inputs: data.items.map(() => new Handwritten()) },
      ours: { expression, inputs: data.items.map((item) => new Item(item)) },
    });
  }
}

class RuledByHand {
  #quantity = 1;
  #price = 0.5;
  get quantity() {
    return this.#quantity;
  }
  set quantity(value) {
    if (!isQuantity(value)) throw new RangeError("quantity");
    if (this.#price * value > 1e9) throw new RangeError("is worth too much");
    this.#quantity = value;
  }
}

class WithInvariant extends Item {
  invariant() {
    return this.price * this.quantity > 1e9 && "is worth too much";
  }
}

class WithRule extends Item {
  static {
    rule(this, ["price", "quantity"], ({ price, quantity }) => price * quantity > 1e9 && "is worth too much");
  }
}

/** Both listeners keep the record, so that neither can be optimised away. */
const heard = [undefined, undefined];

class ObservedByHand {
  #quantity = 1;
  listener = (change) => (heard[0] = change);
  get quantity() {
    return this.#quantity;
  }
  set quantity(value) {
    if (!isQuantity(value)) throw new RangeError("quantity");
    const previous = this.#quantity;
    this.#quantity = value;
    if (value !== previous) this.listener({ field: "quantity", previous, value });
  }
}

function observed(values) {
  const item = new Item(values);
  observe(item, (change) => (heard[1] = change));
  return item;
}

class TrimmedByHand {
  #name = "";
  get name() {
    return this.#name;
  }
  set name(value) {
    if (typeof value !== "string") throw new TypeError("name");
    this.#name = value.trim();
  }
}

class Trimmed extends Validated {
  static name = Str().and(Apply((text) => text.trim()));
}

export async function rules() {
  await show("Write under a rule across fields", {
    [HAND]: changing(() => new RuledByHand()),
    "ours, invariant()": changing((item) => new WithInvariant(item)),
    "ours, rule": changing((item) => new WithRule(item)),
  });
  await show("Write with one observer", { [HAND]: changing(() => new ObservedByHand()), ours: changing(observed) });
  const trimming = (make) => ({
    expression: "x.name = items[i].name",
    scope: { items: data.items },
    inputs: data.items.map(make),
  });
  await show("Write to an Apply field", {
    [HAND]: trimming(() => new TrimmedByHand()),
    ours: trimming(() => new Trimmed()),
  });
}

const BUDGET = 1e6;

class LineByHand {
  #quantity = 1;
  constructor(order) {
    this.order = order;
  }
  get quantity() {
    return this.#quantity;
  }
  set quantity(value) {
    if (!isQuantity(value)) throw new RangeError("quantity");
    const previous = this.#quantity;
    this.#quantity = value;
    if (!this.order.isOverBudget()) return;
    this.#quantity = previous;
    throw new RangeError("are over the budget");
  }
}

class OrderByHand {
  budget = BUDGET;
  lines = [1, 2, 3].map(() => new LineByHand(this));
  isOverBudget() {
    let total = 0;
    for (let index = 0; index < this.lines.length; index++) total += this.lines[index].quantity;
    return total > this.budget;
  }
}

export class Line extends Validated {
  static quantity = Int().and(InRange(1, 1000)).default(1);
}

export class Order extends Validated {
  static budget = Int().default(BUDGET);
  static lines = List(Nested(Line));
  static {
    rule(this, ["lines", "budget"], ({ lines, budget }) => {
      let total = 0;
      for (let index = 0; index < lines.length; index++) total += lines[index].quantity;
      return total > budget && "are over the budget";
    });
  }
}

/** Its rule reads one item, so that what remains is the library's own work. */
class Shelf extends Validated {
  static lines = List(Nested(Line));
  static {
    rule(this, ["lines"], ({ lines }) => lines[0].quantity > 1000 && "start too high");
  }
}

// It has no rule across a tree that runs on a nested write, so the action asks, as the hand-written setter does.
const TreeLine = types.model({ quantity: types.refinement(types.integer, isQuantity) });
const TreeOrder = types.model({ budget: BUDGET, lines: types.array(TreeLine) }).actions((self) => ({
  setQuantity(line, value) {
    const previous = line.quantity;
    line.quantity = value;
    if (self.lines.reduce((total, { quantity }) => total + quantity, 0) <= self.budget) return;
    line.quantity = previous;
    throw new RangeError("are over the budget");
  },
}));

export async function trees() {
  const lines = (count) => Array.from({ length: count }, () => ({ quantity: 1 }));
  const orders = data.items.map(() => new Order({ lines: lines(3) }));
  assert.throws(() => (new Order({ budget: 3, lines: lines(3) }).lines[0].quantity = 2));
  await show("Nested write under a parent's rule", {
    [HAND]: changing(() => new OrderByHand().lines[0]),
    ours: changing((_, index) => orders[index].lines[0]),
    "mobx-state-tree": {
      expression: "x.setQuantity(x.lines[0], (x.lines[0].quantity % 1000) + 1)",
      inputs: data.items.map(() => TreeOrder.create({ lines: lines(3) })),
    },
  });
  const shelves = [240, 10_000].map((count) => new Shelf({ lines: lines(count) }));
  const ends = shelves.map((shelf) => changing((_, index) => shelf.lines.at(-1 - index)));
  print("Nested write, by the length of the list", await compare({ "240 items": ends[0], "10,000 items": ends[1] }));
}
