// Writing, building and checking objects.
import assert from "node:assert/strict";
import { observe } from "../../dist/index.mjs";
import { contenders, Item } from "./contenders.mjs";
import * as data from "./data.mjs";
import { compare, loop, print } from "./harness.mjs";

const CASES = {
  "stock item": ["item", data.items, [...data.refusedItems, ...data.oddItems]],
  "nested object": ["order", data.orders, data.refusedOrders],
  "list of 1,000": ["stock", data.stocks(1000), data.refusedStocks],
  "list of 10,000": ["stock", data.stocks(10_000), data.refusedStocks],
};

function entries(shape, call, inputs) {
  const able = Object.entries(contenders(shape)).filter(([, calls]) => calls[call]);
  return Object.fromEntries(
    able.map(([name, calls]) => [name, { expression: calls[call], scope: calls.scope, inputs }]),
  );
}

/** Throws unless every call of every contender accepts and refuses the same data. */
export function checkAgreement() {
  const verdicts = { is: (result) => result, parse: Boolean, issues: (count) => count === 0 };
  for (const [shape, good, bad] of Object.values(CASES).slice(0, 3)) {
    for (const [call, verdict] of Object.entries(verdicts)) {
      for (const [inputs, expected] of [
        [good, true],
        [bad, false],
      ]) {
        for (const [name, entry] of Object.entries(entries(shape, call, inputs))) {
          const expression = `(() => { try { return ${entry.expression} } catch (error) { if (${expected}) throw error } })()`;
          assert(
            loop({ ...entry, expression })().every((result) => !!verdict(result) === expected),
            `${name} ${call} ${shape}`,
          );
        }
      }
    }
  }
}

class Handwritten {
  #quantity = 1;
  #price = 0.5;
  get quantity() {
    return this.#quantity;
  }
  set quantity(value) {
    if (!Number.isSafeInteger(value) || value < 1 || value > 1000) throw new RangeError("quantity");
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

class Ruled extends Item {
  invariant() {
    return this.price * this.quantity > 1e9 && "is worth too much";
  }
}

function observed(values) {
  const item = new Item(values);
  observe(item, () => {});
  return item;
}

/** Heap growth for one input, over a stretch too short for a collection to hide any. */
function allocation(entry) {
  const run = loop(entry);
  for (let n = 0; n < 20_000; n++) run();
  globalThis.gc();
  const before = process.memoryUsage().heapUsed;
  for (let n = 0; n < 100; n++) run();
  return (process.memoryUsage().heapUsed - before) / (100 * entry.inputs.length);
}

export async function write() {
  const writes = { quantity: "1 + i", price: "i + 0.5" };
  for (const [field, value] of Object.entries(writes)) {
    const expression = `(x.${field} = ${value}, x.${field} > 100)`;
    const pair = {
      "hand-written setter": { expression, inputs: data.items.map(() => new Handwritten()) },
      ours: { expression, inputs: data.items.map((item) => new Item(item)) },
    };
    print(`Write and read of ${field}`, await compare(pair));
    console.log(`  allocated by ours: ${allocation(pair.ours).toFixed(1)} bytes a write`);
  }
  // The value changes every time, since an observer hears of nothing else.
  const changing = (make) => ({ expression: "x.quantity = (x.quantity % 1000) + 1", inputs: data.items.map(make) });
  const general = {
    "hand-written setter": changing(() => new Handwritten()),
    "ours, with an invariant": changing((item) => new Ruled(item)),
    "ours, with an observer": changing(observed),
  };
  print("Read and write through the general routine", await compare(general));
}

/** The least that the fixed design allows: five accessors defined on a new object, with nothing checked or stored. */
function floor() {
  const names = Object.keys(data.items[0]);
  const accessors = names.map(() => ({
    get() {},
    set(value) {
      return value;
    },
    enumerable: true,
    configurable: false,
  }));
  const calls = names.map((name, index) => `Object.defineProperty(x, "${name}", accessors[${index}])`);
  return { expression: `(x = new Bare(), ${calls.join()})`, scope: { accessors, Bare: class {} }, inputs: data.items };
}

export async function build() {
  for (const [title, [shape, inputs]] of Object.entries(CASES)) {
    const first = shape === "item" && {
      "bare defineProperty": floor(),
      "ours, new": { expression: "new Item(x)", scope: { Item }, inputs },
    };
    print(`parse: ${title}`, await compare({ ...first, ...entries(shape, "parse", inputs) }));
  }
}

export async function check() {
  for (const [title, [shape, inputs]] of Object.entries(CASES))
    print(`is: ${title}`, await compare(entries(shape, "is", inputs)));
}

export async function refuse() {
  print("is: refused stock item", await compare(entries("item", "is", data.refusedItems)));
  print("safeParse: refused stock item", await compare(entries("item", "issues", data.refusedItems)));
}

export function memory() {
  const bytes = (make) => {
    const kept = new Array(200_000).fill(null);
    globalThis.gc();
    const before = process.memoryUsage().heapUsed;
    for (let n = 0; n < kept.length; n++) kept[n] = make(data.items[n % data.items.length]);
    globalThis.gc();
    return Math.round((process.memoryUsage().heapUsed - before) / kept.length);
  };
  console.log(`\nMemory for one stock item, without its strings\n  ours: ${bytes((item) => new Item(item))} bytes`);
  console.log(`  plain object: ${bytes((item) => ({ ...item }))} bytes`);
}
