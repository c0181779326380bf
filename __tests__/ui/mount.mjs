// Puts each component of docs/ui.md into an element. compile-recipes.mjs finds the relative imports in that page.
import { createElement, StrictMode } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import * as svelte from "svelte";
import { fromStore, writable } from "svelte/store";
import * as vue from "vue";
import { BudgetForm } from "./BudgetForm.tsx";
import SvelteForm from "./OrderForm.svelte";
import { OrderForm } from "./OrderForm.tsx";
import VueForm from "./OrderForm.vue";

export { Order } from "./order";
export * as stores from "svelte/store";

const inReact = (component) => (target, first) => {
  const root = createRoot(target);
  const show = (order) =>
    flushSync(() => root.render(createElement(StrictMode, {}, createElement(component, { order }))));
  show(first);
  return { show, unmount: () => root.unmount() };
};

/** Each shows an order. It returns `show`, which gives the component another order, and `unmount`. */
export const mount = {
  React: inReact(OrderForm),
  "react-hook-form": inReact(BudgetForm),
  Svelte(target, first) {
    const store = writable(first);
    const order = fromStore(store);
    const props = {
      get order() {
        return order.current;
      },
    };
    const component = svelte.mount(SvelteForm, { target, props });
    return { show: store.set, unmount: () => svelte.unmount(component) };
  },
  Vue(target, first) {
    const order = vue.shallowRef(first);
    const app = vue.createApp(() => vue.h(VueForm, { order: order.value }));
    app.mount(target);
    return { show: (next) => (order.value = next), unmount: () => app.unmount() };
  },
};
