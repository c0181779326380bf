// Collections. With item descriptors they store a copy that cannot be changed, so that no item escapes its check.
import { check } from "../../core/check/check";
import { within } from "../../core/check/context";
import { enter } from "../../core/check/data-limits";
import { issueCount, refuse, stopped } from "../../core/check/issues";
import { converts } from "../../core/check/structure";
import { define } from "../../core/descriptor/define";
import { descriptorArgument, type Descriptor } from "../../core/descriptor/descriptor";
import type { AnyDescriptor, Context, FullDefinition } from "../../core/model";
import { REFUSED } from "../../core/shared";
import { SECRET } from "../../core/show";
import type { Infer, InferInput, Typed, With } from "../../core/types";
import { isSet, lock } from "../../core/values";

export type Checked<Output, Input> = Descriptor<Output, Input, With<"converts">>;

interface ListClass {
  (): Descriptor<unknown[]>;
  <Item extends Typed>(item: Item): Checked<readonly Infer<Item>[], readonly InferInput<Item>[]>;
  new (): Descriptor<unknown[]>;
  new <Item extends Typed>(item: Item): Checked<readonly Infer<Item>[], readonly InferInput<Item>[]>;
}

type TupleOf<Items extends Typed[]> = Items extends []
  ? Descriptor<readonly unknown[]>
  : Checked<{ readonly [K in keyof Items]: Infer<Items[K]> }, { readonly [K in keyof Items]: InferInput<Items[K]> }>;

type SetOf<Item> = Checked<ReadonlySet<Infer<Item>>, ReadonlySet<InferInput<Item>> | readonly InferInput<Item>[]>;

interface SetClass<Bare> {
  (): Descriptor<Bare>;
  <Item extends Typed>(item: Item): SetOf<Item>;
  new (): Descriptor<Bare>;
  new <Item extends Typed>(item: Item): SetOf<Item>;
}

export type Base = FullDefinition & { rule: string; test: (value: unknown) => boolean };

/** Adds to a type test a step that makes the value to store. */
export function storing<Value>(base: Base, make: (value: Value, context: Context) => unknown): FullDefinition {
  const { test, rule } = base;
  return {
    ...base,
    run: (value, context) => (test(value) ? make(value as Value, context) : refuse(context, "type", rule, value, base)),
  };
}

/** Checks `values` and locks what `collect` makes of the results. A single part serves for every item. */
export function checkItems(
  container: object,
  values: readonly unknown[],
  parts: readonly AnyDescriptor[],
  context: Context,
  collect: (items: unknown[]) => object = (items) => items,
  keys?: readonly string[],
): unknown {
  if (!enter(context, container, values.length)) return REFUSED;
  const before = issueCount(context);
  const items: unknown[] = [];
  for (let index = 0; index < values.length && !stopped(context); index++) {
    const key = keys ? (context.secret ? SECRET : keys[index]!) : index;
    items.push(check(parts[parts.length > 1 ? index : 0]!, values[index], within(context, key)));
  }
  return issueCount(context) > before || items.length < values.length ? REFUSED : lock(collect(items));
}

export const itemArguments = (who: string, items: unknown[]): AnyDescriptor[] =>
  items.map((item) => descriptorArgument(who, item));

const array = (): Base => ({
  kind: "list",
  code: "type",
  params: { expected: "list" },
  rule: "must be an array",
  test: Array.isArray,
  jsonSchema: { type: "array" },
});

/** An array, stored as given. `List(item)` checks each item and stores a frozen copy. */
export const List: ListClass = /* @__PURE__ */ define(
  "List",
  (...items: unknown[]) => {
    const parts = itemArguments("List", items);
    if (!parts[0]) return array();
    return {
      ...storing(array(), (value: unknown[], context) => checkItems(value, value, parts, context)),
      parts,
      converts: converts(parts[0]),
      jsonSchema: (tools) => ({ type: "array", items: tools.of(parts[0]!) }),
    };
  },
  1,
);

/** An array, stored as a frozen copy. `Tuple(a, b, …)` wants one item for each descriptor. */
export const Tuple: {
  <Items extends Typed[]>(...items: Items): TupleOf<Items>;
  new <Items extends Typed[]>(...items: Items): TupleOf<Items>;
} = /* @__PURE__ */ define(
  "Tuple",
  (...items: unknown[]) => {
    const parts = itemArguments("Tuple", items);
    const { length } = parts;
    if (length === 0) return { ...storing(array(), (value: unknown[]) => lock([...value])), kind: "tuple" };
    return {
      ...storing(array(), (value: unknown[], context) =>
        value.length === length
          ? checkItems(value, value, parts, context)
          : refuse(context, "length", `must have a length of ${length}`, value, {
              params: { minimum: length, maximum: length },
            }),
      ),
      kind: "tuple",
      parts,
      converts: parts.some(converts),
      jsonSchema: (tools) => ({
        type: "array",
        [tools.draft07 ? "items" : "prefixItems"]: parts.map((part) => tools.of(part)),
        minItems: length,
        maxItems: length,
      }),
    };
  },
  Infinity,
);

const bareSet = (): Base => ({
  kind: "set",
  code: "type",
  params: { expected: "set" },
  rule: "must be a Set",
  test: isSet,
});

function checkedSet(parts: AnyDescriptor[]): FullDefinition {
  const base: Base = {
    kind: "set",
    params: { expected: "set" },
    rule: "must be a Set or an array",
    test: (value) => isSet(value) || Array.isArray(value),
  };
  return {
    ...storing(base, (value: Iterable<unknown> & object, context) =>
      checkItems(value, [...value], parts, context, (items) => new Set(items)),
    ),
    parts,
    converts: true,
    jsonSchema: (tools) => ({ type: "array", items: tools.of(parts[0]!) }),
  };
}

/** A Set, stored as given. With an item descriptor it takes an array too, and stores a Set that cannot be changed. */
export const SetOf: SetClass<Set<unknown>> = /* @__PURE__ */ define(
  "Set",
  (...items: unknown[]) => (items.length > 0 ? checkedSet(itemArguments("Set", items)) : bareSet()),
  1,
);

/** A Set, stored as a copy that cannot be changed. With an item descriptor it takes an array too. */
export const Frozenset: SetClass<ReadonlySet<unknown>> = /* @__PURE__ */ define(
  "Frozenset",
  (...items: unknown[]) =>
    items.length > 0
      ? checkedSet(itemArguments("Frozenset", items))
      : storing(bareSet(), (value: Set<unknown>) => lock(new Set(value))),
  1,
);
