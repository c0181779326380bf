// Edits of a list of 1,000 nested items, beside mobx-state-tree and immer.
import { produce } from "immer";
import { getSnapshot, types, unprotect } from "mobx-state-tree";
import { batch, Dict, Int, List, Nested, observe, patch, restore, snapshot, Validated } from "../../dist/index.mjs";
import { compare, print } from "./harness.mjs";
import { Line, Order } from "./writes.mjs";

const SIZE = 1000;
const lines = (length) => Array.from({ length }, () => ({ quantity: 1 }));
const next = (quantity) => (quantity % 1000) + 1;

const TreeOrder = types.model({ budget: 1e6, lines: types.array(types.model({ quantity: types.integer })) });

function treeOrder(length) {
  const order = TreeOrder.create({ lines: lines(length) });
  unprotect(order);
  return order;
}

/** Each contender is a function of its own, which is given a position in the list. */
async function show(title, contenders, inputs = Array.from({ length: 50 }, (_, index) => index * 19)) {
  const entries = Object.entries(contenders).map(([name, run]) => [
    name,
    { expression: "run(x)", scope: { run }, inputs },
  ]);
  print(title, await compare(Object.fromEntries(entries)));
}

async function appending() {
  const fill = (make) => () => {
    const order = new Order({ lines: [] });
    for (let count = 0; count < SIZE; count++) order.lines = [...order.lines, make()];
    return order;
  };
  const contenders = {
    // It has no rule to run, so this is its least cost.
    "mobx-state-tree, push": () => {
      const order = treeOrder(0);
      for (let count = 0; count < SIZE; count++) order.lines.push({ quantity: 1 });
      return order;
    },
    "mobx-state-tree, with the sum": () => {
      const order = treeOrder(0);
      for (let count = 0; count < SIZE; count++) {
        order.lines.push({ quantity: 1 });
        if (order.lines.reduce((total, { quantity }) => total + quantity, 0) > order.budget) order.lines.pop();
      }
      return order;
    },
    "ours, plain data": fill(() => ({ quantity: 1 })),
    "ours, instances": fill(() => new Line()),
  };
  await show("1,000 appends under a rule that sums the list", contenders, [0]);
}

async function batching() {
  const order = new Order({ lines: lines(SIZE) });
  let state = produce({ budget: 1e6, lines: lines(SIZE) }, () => {});
  const change = (draft, at) => {
    draft.lines[at].quantity = next(draft.lines[at].quantity);
    draft.budget++;
  };
  await show("Two writes as one, under that rule", {
    immer: (at) => {
      state = produce(state, (draft) => change(draft, at));
      let total = 0;
      for (let index = 0; index < state.lines.length; index++) total += state.lines[index].quantity;
      return total > state.budget;
    },
    "ours, batch": (at) =>
      batch(order, () => {
        order.lines[at].quantity = next(order.lines[at].quantity);
        order.budget++;
      }),
  });
}

class Sheet extends Validated {
  static lines = List(Nested(Line)).default([]);
  static numbers = List(Int()).default([]);
  static byName = Dict(Nested(Line)).default({});
}

async function snapshots() {
  const [tree, sheet, order, undone] = [
    treeOrder(SIZE),
    ...[Sheet, Order, Sheet].map((type) => new type({ lines: lines(SIZE) })),
  ];
  const ours = (target) => (at) => ((target.lines[at].quantity = next(target.lines[at].quantity)), snapshot(target));
  const start = snapshot(undone);
  await show("One write and a snapshot", {
    "mobx-state-tree": (at) => ((tree.lines[at].quantity = next(tree.lines[at].quantity)), getSnapshot(tree)),
    ours: ours(sheet),
    "ours, with the rule": ours(order),
    "ours, and restore": (at) => (ours(undone)(at), restore(undone, start)),
  });
}

class Node extends Validated {
  static quantity = Int().default(1);
  static parent = Nested(() => Node).optional();
  static children = List(Nested(() => Node)).default([]);
}

/** Each makes a tree of some size, and returns one edit of it. */
const EDITS = {
  "A batch that also writes to a second tree": (size) => {
    const [first, second] = [size, size].map((length) => {
      const sheet = new Sheet({ lines: lines(length) });
      observe(sheet, () => {}, { deep: true });
      return sheet;
    });
    return (at) =>
      batch(first, () => [first, second].map(({ lines }) => (lines[at].quantity = next(lines[at].quantity))));
  },
  "A deep observer of a tree with references back": (size) => {
    const root = new Node({ children: lines(size) });
    for (const child of root.children) child.parent = root;
    observe(root, () => {}, { deep: true });
    return (at) => root.children[at].quantity++;
  },
  "Appending to a list of numbers, and taking it back": (size) => {
    const sheet = new Sheet({ numbers: Array(size).fill(1) });
    const { numbers } = sheet;
    return (at) => [(sheet.numbers = [...numbers, at]), (sheet.numbers = numbers)];
  },
  "A patch of one item of a dict": (size) => {
    const sheet = new Sheet({ byName: Object.fromEntries(lines(size).map((line, index) => [`k${index}`, line])) });
    return (at) => patch(sheet, { byName: { [`k${at}`]: { quantity: next(sheet.byName[`k${at}`].quantity) } } });
  },
};

export async function editing() {
  await appending();
  await batching();
  await snapshots();
  for (const [title, make] of Object.entries(EDITS))
    await show(title, { "1,000 items": make(SIZE), "10,000 items": make(10 * SIZE) });
}
