// A form for a list of lists, with undo. `window.renders` gets the name of each section and row that renders.
import { memo, useMemo, useState, useSyncExternalStore } from "react";
import { createRoot } from "react-dom/client";
import {
  Int,
  List,
  Nested,
  parse,
  Positive,
  restore,
  rule,
  safePatch,
  snapshot,
  Str,
  toStore,
  Validated,
} from "validated-descriptors";

class Line extends Validated {
  static product = Str().identifier();
  static quantity = Int().and(Positive());
}

class Parcel extends Validated {
  static label = Str().identifier();
  static lines = List(Nested(Line));
}

class Order extends Validated {
  static limit = Int();
  static parcels = List(Nested(Parcel));
  static {
    rule(this, ["parcels", "limit"], ({ parcels, limit }) => {
      const count = parcels.flatMap(({ lines }) => lines).reduce((sum, line) => sum + line.quantity, 0);
      return count > limit && `would have ${count} items of ${limit}`;
    });
  }
}

const linesOf = (...products) => products.map((product) => ({ product, quantity: 1 }));
const order = parse(Order, {
  limit: 20,
  parcels: [
    { label: "Office", lines: linesOf("Toner", "Paper", "Pens") },
    { label: "Kitchen", lines: linesOf("Tea", "Cups") },
  ],
});
const renders = [];
Object.assign(window, { order, renders });

const earlier = [];

/** Patches a part of the order as a step that can be undone. Returns the reason if it is refused. */
function edit(target, data) {
  const before = snapshot(order);
  const result = safePatch(target, data, { form: true });
  if (snapshot(order) !== before) earlier.push(before);
  return result.success ? undefined : result.issues[0].rule;
}

function useSnapshot(target) {
  const { subscribe, getSnapshot } = useMemo(() => toStore(target), [target]);
  return useSyncExternalStore(subscribe, getSnapshot);
}

const Row = memo(function Row({ line, parcel }) {
  const { product, quantity } = useSnapshot(line);
  const [refused, setRefused] = useState();
  renders.push(product);

  function change({ target: { value: text } }) {
    const reason = edit(line, { quantity: text });
    setRefused(reason && { text, reason });
  }

  return (
    <li>
      <input
        aria-label={product}
        value={refused?.text ?? quantity}
        onChange={change}
        onBlur={() => refused && setRefused(undefined)}
      />
      {refused && <span role="alert">{refused.reason}</span>}
      <button
        onClick={() => edit(parcel, { lines: snapshot(parcel).lines.filter((each) => each.product !== product) })}
      >
        Remove {product}
      </button>
    </li>
  );
});

const Section = memo(function Section({ parcel }) {
  const { label, lines } = useSnapshot(parcel);
  renders.push(label);
  return (
    <ul>
      {lines.map(({ product }, index) => (
        <Row key={product} line={parcel.lines[index]} parcel={parcel} />
      ))}
    </ul>
  );
});

function Form() {
  const { parcels } = useSnapshot(order);
  return (
    <>
      {parcels.map(({ label }, index) => (
        <Section key={label} parcel={order.parcels[index]} />
      ))}
      <button onClick={() => restore(order, earlier.pop())}>Undo</button>
    </>
  );
}

createRoot(document.querySelector("main")).render(<Form />);
