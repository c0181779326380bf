/** @jest-environment jsdom */
// The components of docs/ui.md, compiled by their frameworks' compilers and used as a person would.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { batch, parse, patch, restore, snapshot, toStore } from "validated-descriptors";
import { forbidWarnings, newOrder, type } from "./support";

const code = execFileSync(process.execPath, [join(__dirname, "compile-recipes.mjs")], {
  encoding: "utf8",
  maxBuffer: 1e8,
});
const recipes: any = {};
window.eval(`(module, require) => { ${code} \n}`)(recipes, jest.requireActual);
const { mount, Order, stores } = recipes.exports;

forbidWarnings();

const TONER = { id: 1, product: "Toner", price: 40, quantity: 1 };
const PAPER = { id: 2, product: "Paper", price: 5, quantity: 2 };
const officeOrder = (): any => parse(Order, { budget: 100, lines: [TONER, PAPER] });
const rendered = () => new Promise((resolve) => setTimeout(resolve, 5));

let page: HTMLElement;
let order: any;
let view: { show(order: unknown): void; unmount(): unknown };
const inputs = () => [...page.querySelectorAll("input")];

async function open(framework: string) {
  page = document.body.appendChild(document.createElement("div"));
  order = officeOrder();
  view = mount[framework](page, order);
  await rendered();
}

/** For each row, its product, the text of its input, and its alert if it has one. */
async function rows() {
  await rendered();
  return Array.from(page.querySelectorAll("label"), (row) =>
    [
      row.firstChild!.textContent!.trim(),
      row.querySelector("input")!.value,
      row.querySelector("[role=alert]")?.textContent,
    ]
      .filter((text) => text !== undefined)
      .join("|"),
  );
}

afterEach(async () => {
  await view?.unmount();
  view = undefined!;
  document.body.replaceChildren();
});

describe.each(["React", "Svelte", "Vue"])("the recipe for %s", (framework) => {
  beforeEach(() => open(framework));

  test("writes what is typed, as a number", async () => {
    expect(await rows()).toEqual(["Toner|1", "Paper|2"]);
    type(inputs()[1]!, "7");
    expect([await rows(), order.lines[1].quantity]).toEqual([["Toner|1", "Paper|7"], 7]);
  });

  test.each([
    ["0", "must be greater than 0"],
    ["x", "must be an integer"],
    ["", "must not be blank"],
    ["3", "would cost 130 of 100"],
  ])("shows why %j is refused beside its input, until the text is corrected", async (text, reason) => {
    type(inputs()[0]!, text);
    expect([await rows(), order.lines[0].quantity]).toEqual([[`Toner|${text}|${reason}`, "Paper|2"], 1]);
    type(inputs()[0]!, "2");
    expect([await rows(), order.lines[0].quantity]).toEqual([["Toner|2", "Paper|2"], 2]);
  });

  test("shows the stored value again when a refused input loses the focus", async () => {
    inputs()[0]!.focus();
    type(inputs()[0]!, "0");
    await rendered();
    inputs()[0]!.blur();
    expect(await rows()).toEqual(["Toner|1", "Paper|2"]);
  });

  test("follows the program's writes, and keeps each row's element through reordering", async () => {
    const [toner, paper] = inputs();
    order.lines[1].quantity = 4;
    expect(await rows()).toEqual(["Toner|1", "Paper|4"]);
    patch(order, { lines: [PAPER, TONER] });
    expect(await rows()).toEqual(["Paper|2", "Toner|1"]);
    expect([inputs()[0] === paper, inputs()[1] === toner]).toEqual([true, true]);
    type(paper!, "9");
    expect(order.lines[0]).toMatchObject({ product: "Paper", quantity: 9 });
  });

  test("edits a row that was removed and then restored", async () => {
    const before = snapshot(order);
    order.lines = [order.lines[1]];
    expect(await rows()).toEqual(["Paper|2"]);
    restore(order, before);
    expect(await rows()).toEqual(["Toner|1", "Paper|2"]);
    type(inputs()[0]!, "2");
    expect([await rows(), order.lines[0].quantity]).toEqual([["Toner|2", "Paper|2"], 2]);
  });

  test("follows another order when it is given one", async () => {
    const other = officeOrder();
    view.show(other);
    await rendered();
    other.lines[1].quantity = 8;
    order.lines[1].quantity = 3;
    expect(await rows()).toEqual(["Toner|1", "Paper|8"]);
  });
});

test("the recipe for react-hook-form leaves the order alone until the form is sent and accepted", async () => {
  await open("react-hook-form");
  const [before, toner] = [snapshot(order), order.lines[0]];
  const send = async () => {
    page.querySelector("form")!.requestSubmit();
    await rendered();
    await rendered();
    return page.querySelector("[role=alert]")?.textContent;
  };
  expect(inputs()[0]!.value).toBe("100");
  type(inputs()[0]!, "20");
  expect(await send()).toBe("Order.lines: would cost 50 of 20");
  type(inputs()[0]!, "70");
  await rendered();
  expect(snapshot(order)).toBe(before);
  expect([await send(), order.budget, order.lines[0] === toner]).toEqual([undefined, 70, true]);
});

describe("Svelte's store functions", () => {
  test("get gives the snapshot", () => {
    const order = newOrder();
    const store = toStore(order);
    order.lines[0]!.quantity = 4;
    expect(stores.get(store)).toBe(snapshot(order));
  });

  test("derived runs at once, then once for each accepted write or batch, until nobody listens", () => {
    const order = newOrder();
    const sum = jest.fn(({ lines }) => lines.reduce((total, line) => total + line.quantity, 0));
    const totals: number[] = [];
    const stop = stores.derived(toStore(order), (shown) => sum(shown)).subscribe((total) => totals.push(total));
    order.lines[0]!.quantity = 2;
    expect(() => (order.lines[0]!.quantity = 9)).toThrow("are too many");
    batch(order, () => {
      order.lines[0]!.quantity = 20;
      order.limit = 30;
    });
    stop();
    order.lines[0]!.quantity = 1;
    expect([totals, sum.mock.calls.length]).toEqual([[6, 7, 25], 3]);
  });
});
