// Building and checking objects.
import assert from "node:assert/strict";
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
  const lenient = ["lenientItem", [...data.items, ...data.wideItems], data.refusedItems];
  const verdicts = { is: (result) => result, parse: Boolean, issues: (count) => count === 0 };
  for (const [shape, good, bad] of [...Object.values(CASES).slice(0, 3), lenient]) {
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
  // The same items, kept as long, so that both pay alike for the collector.
  const lists = data.stocks(1000);
  const oneByOne = { expression: "x.items.map((item) => new Item(item))", scope: { Item }, inputs: lists };
  print(
    "1,000 items",
    await compare({ "new, one by one": oneByOne, "parse of the list": entries("stock", "parse", lists).ours }),
  );
}

export async function check() {
  for (const [title, [shape, inputs]] of Object.entries(CASES))
    print(`is: ${title}`, await compare(entries(shape, "is", inputs)));
  print("is: stock item, unknown keys ignored", await compare(entries("lenientItem", "is", data.items)));
  print("is: the same with an unknown key", await compare(entries("lenientItem", "is", data.wideItems)));
}

export async function refuse() {
  print("is: refused stock item", await compare(entries("item", "is", data.refusedItems)));
  print("safeParse: refused stock item", await compare(entries("item", "issues", data.refusedItems)));
}
