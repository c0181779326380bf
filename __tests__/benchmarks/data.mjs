// The inputs. They vary, and they come from JSON, as real input does.
export const CATEGORIES = ["Consumables", "Hardware", "Software", "Media"];
export const PRODUCT_ID = /^[A-Z]{3}\d{4}$/;

const many = (count, make) => JSON.parse(JSON.stringify(Array.from({ length: count }, (_, n) => make(n))));

const item = (n) => ({
  name: `Item number ${n}`,
  productId: `ABC${1000 + (n % 9000)}`,
  category: CATEGORIES[n % 4],
  price: (n % 977) + 0.25,
  quantity: 1 + (n % 1000),
});

const FAULTS = [
  { name: "" },
  { productId: "abc1" },
  { category: "Food" },
  { price: -1 },
  { quantity: 1001 },
  { quantity: "7" },
];

export const items = many(240, item);
export const refusedItems = many(240, (n) => ({ ...item(n), ...FAULTS[n % FAULTS.length] }));
export const wideItems = many(240, (n) => ({ ...item(n), colour: "red" }));
export const oddItems = many(1, item).flatMap((one) => [
  { ...one, colour: "red" },
  { ...one, price: undefined },
  { ...one, quantity: 1.5 },
]);
export const orders = many(240, (n) => ({ id: n + 1, note: `Order ${n}`, item: item(n) }));
export const refusedOrders = many(6, (n) => ({ id: n + 1, note: "", item: refusedItems[n] }));
export const stocks = (length) => many(3, (start) => ({ items: Array.from({ length }, (_, n) => item(start + n)) }));
export const refusedStocks = many(6, (n) => ({ items: [item(n), refusedItems[n]] }));
