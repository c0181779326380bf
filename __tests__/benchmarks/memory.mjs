// What instances and their links to holders take.
import { setTimeout } from "node:timers/promises";
import { Item } from "./contenders.mjs";
import * as data from "./data.mjs";
import { Line, Order } from "./writes.mjs";

/** Weak references let go only after the present job, and their clean-up runs in a later one. */
async function heap() {
  for (let round = 0; round < 4; round++) {
    await setTimeout(10);
    globalThis.gc();
  }
  return process.memoryUsage().heapUsed;
}

async function bytesEach(make) {
  const kept = new Array(100_000).fill(null);
  const before = await heap();
  for (let n = 0; n < kept.length; n++) kept[n] = make(data.items[n % data.items.length]);
  return Math.round(((await heap()) - before) / kept.length);
}

export async function memory() {
  const sizes = {
    "stock item, without its strings": await bytesEach((item) => new Item(item)),
    "the same as a plain object": await bytesEach((item) => ({ ...item })),
    "line alone": await bytesEach(() => new Line()),
    "order of one line, under a rule": await bytesEach(() => new Order({ lines: [{}] })),
  };
  console.log("\nMemory");
  for (const [name, bytes] of Object.entries(sizes)) console.log(`  ${name}: ${bytes} bytes`);

  const line = new Line();
  const outlive = async () => {
    for (let n = 0; n < 100_000; n++) new Order({ lines: [line] });
    return heap();
  };
  // The engine's own tables grow and shrink by a megabyte or so, which many rounds even out.
  const sizesAfter = [];
  for (let round = 0; round < 11; round++) sizesAfter.push(await outlive());
  const growth = (sizesAfter[10] - sizesAfter[0]) / 1e6;
  console.log(`  growth of a line that outlives a million more orders: ${growth.toFixed(2)} bytes an order`);
  line.quantity++;
}
