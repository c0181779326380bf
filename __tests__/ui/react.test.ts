/** @jest-environment jsdom */
import { act, createElement, Fragment, memo, StrictMode, useSyncExternalStore, type ReactNode } from "react";
import { createRoot } from "react-dom/client";
import { batch, patch, restore, safePatch, snapshot, toStore, type Snapshot, type Store } from "validated-descriptors";
import { forbidWarnings, newOrder, type Line, type Order } from "./support";

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true });
forbidWarnings();

/** Shows an order's lines, each by a memoised component that is given the line's snapshot. */
function show(store: Store<Order>, wrapper: (props: { children?: ReactNode }) => ReactNode) {
  const rendered = new Set<number | "list">();
  const Row = memo(({ line }: { line: Snapshot<Line> }) => {
    rendered.add(line.id);
    return `${line.id}:${line.quantity} `;
  });
  function Lines() {
    const { lines } = useSyncExternalStore(store.subscribe, store.getSnapshot);
    rendered.add("list");
    return lines.map((line) => createElement(Row, { key: line.id, line }));
  }
  const element = document.createElement("div");
  const root = createRoot(element);
  act(() => root.render(createElement(wrapper, {}, createElement(Lines))));
  /** The text after an action, and the components that it made render. */
  return {
    root,
    after(action: () => unknown) {
      rendered.clear();
      act(() => void action());
      return [element.textContent.trim(), ...rendered];
    },
  };
}

describe.each([
  ["outside StrictMode", Fragment],
  ["in StrictMode", StrictMode],
])("useSyncExternalStore %s", (_, wrapper) => {
  test("a write renders the list and its own row", () => {
    const order = newOrder();
    const { after } = show(toStore(order), wrapper);
    expect(after(() => (order.lines[1]!.quantity = 5))).toEqual(["1:1 2:5 3:3", "list", 2]);
    expect(after(() => (order.limit = 20))).toEqual(["1:1 2:5 3:3", "list"]);
  });

  test("a refused write, an equal value and a batch that comes back render nothing", () => {
    const order = newOrder();
    const { after } = show(toStore(order), wrapper);
    const unchanged = ["1:1 2:2 3:3"];
    expect(after(() => safePatch(order.lines[0]!, { quantity: 9 }))).toEqual(unchanged);
    expect(after(() => safePatch(order, { limit: 1, lines: [{ id: 3, quantity: 2 }] }))).toEqual(unchanged);
    expect(after(() => patch(order, snapshot(order)))).toEqual(unchanged);
    expect(after(() => batch(order, () => [(order.limit = 0), (order.limit = 10)]))).toEqual(unchanged);
  });

  test("reordering by identifier renders no row, and undo only the row that differs", () => {
    const order = newOrder();
    const { after } = show(toStore(order), wrapper);
    const before = snapshot(order);
    expect(after(() => patch(order, { lines: before.lines.toReversed() }))).toEqual(["3:3 2:2 1:1", "list"]);
    expect(after(() => (order.lines[0]!.quantity = 4))).toEqual(["3:4 2:2 1:1", "list", 3]);
    expect(after(() => restore(order, before))).toEqual(["1:1 2:2 3:3", "list", 3]);
  });

  test("nothing listens after unmounting", () => {
    const order = newOrder();
    const { subscribe, getSnapshot } = toStore(order);
    const heard = jest.fn();
    const { after, root } = show(
      { getSnapshot, subscribe: (tell) => subscribe((now) => [heard(), tell(now)]) },
      wrapper,
    );
    heard.mockClear();
    after(() => (order.limit = 11));
    expect(heard).toHaveBeenCalledTimes(1);
    after(() => root.unmount());
    after(() => (order.limit = 12));
    expect(heard).toHaveBeenCalledTimes(1);
  });
});
