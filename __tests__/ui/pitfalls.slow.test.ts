/** @jest-environment jsdom */
// What docs/ui.md warns of. If one of these fails, the other library has changed and the warning can go.
import { createFormControl } from "react-hook-form";
import { patch, restore, snapshot, toObject, toStore } from "validated-descriptors";
import { reactive, watchSyncEffect } from "vue";
import { newOrder } from "./support";

test("Vue's reactive misses a change inside a checked list, which a store sees, also through the proxy", () => {
  const order = reactive(newOrder());
  const [seenByVue, seenByStore]: [string[], string[]] = [[], []];
  watchSyncEffect(() => seenByVue.push(`${order.limit} ${order.lines[0]!.quantity}`));
  toStore(order).subscribe(({ limit, lines }) => seenByStore.push(`${limit} ${lines[0]!.quantity}`));
  order.limit = 20;
  order.lines[0]!.quantity = 4;
  expect(seenByVue.at(-1)).toBe("20 1");
  expect(seenByStore).toEqual(["10 1", "20 1", "20 4"]);
});

test("patch and restore take Vue's proxy of an instance", () => {
  const order = newOrder();
  const before = snapshot(order);
  patch(reactive(order), { limit: 6 });
  expect(order.limit).toBe(6);
  restore(reactive(order), before);
  expect(snapshot(order)).toBe(before);
});

test("react-hook-form writes into an instance that is its defaultValues, and not into one given by toObject", () => {
  const order = newOrder();
  createFormControl({ defaultValues: toObject(order) }).setValue("limit", 20);
  expect(order.limit).toBe(10);
  const { setValue } = createFormControl({ defaultValues: order });
  setValue("limit", 20);
  expect(order.limit).toBe(20);
  expect(() => setValue("limit", 1)).toThrow("are too many");
});
