// Collections. With item descriptors they store a copy that cannot be changed, so that no item escapes its check.
import { checkItem } from "../core/check/check";
import { refuse, stopped } from "../core/check/context";
import { enter } from "../core/check/data-limits";
import { define } from "../core/descriptor/define";
import { descriptorArgument, type Descriptor } from "../core/descriptor/descriptor";
import { converts } from "../core/descriptor/structure";
import type { AnyDescriptor, FullDefinition, Run } from "../core/model";
import { REFUSED } from "../core/shared";
import { SECRET } from "../core/text/show";
import type { Infer, InferInput, Typed, With } from "../core/types";
import { isMap, isPlain, isSet, lock } from "../core/values";

type Checked<Output, Input> = Descriptor<Output, Input, With<"converts">>;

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

type DictOf<Item> = Checked<
  Readonly<Record<string, Infer<Item>>>,
  Readonly<Record<string, InferInput<Item>>> | ReadonlyMap<string, InferInput<Item>>
>;

interface DictClass {
  (): Descriptor<Record<string, unknown> | Map<unknown, unknown>>;
  <Item extends Typed>(value: Item): DictOf<Item>;
  new (): Descriptor<Record<string, unknown> | Map<unknown, unknown>>;
  new <Item extends Typed>(value: Item): DictOf<Item>;
}

type Base = FullDefinition & { rule: string; test: (value: unknown) => boolean };

/** Adds to a type test a step that makes the value to store. */
function storing<Value>(base: Base, make: (value: Value, run: Run) => unknown): FullDefinition {
  const { test, rule } = base;
  return { ...base, run: (value, run) => (test(value) ? make(value as Value, run) : refuse(run, "type", rule, value)) };
}

/** Checks `values` and locks what `collect` makes of the results. A single part serves for every item. */
function checkItems(
  container: object,
  values: readonly unknown[],
  parts: readonly AnyDescriptor[],
  run: Run,
  collect: (items: unknown[]) => object = (items) => items,
  keys?: readonly string[],
): unknown {
  if (!enter(run, container, values.length)) return REFUSED;
  const before = run.issues.length;
  const items: unknown[] = [];
  for (let index = 0; index < values.length && !stopped(run); index++) {
    const key = keys ? (run.secret ? SECRET : keys[index]!) : index;
    items.push(checkItem(key, parts[parts.length > 1 ? index : 0]!, values[index], run));
  }
  return run.issues.length > before ? REFUSED : lock(collect(items));
}

const partsOf = (who: string, items: unknown[]): AnyDescriptor[] => items.map((item) => descriptorArgument(who, item));

const array = (): Base => ({
  kind: "list",
  code: "type",
  rule: "must be an array",
  test: Array.isArray,
  jsonSchema: { type: "array" },
});

/** An array, stored as given. `List(item)` checks each item and stores a frozen copy. */
export const List: ListClass = /* @__PURE__ */ define(
  "List",
  (...items: unknown[]) => {
    const parts = partsOf("List", items);
    if (!parts[0]) return array();
    return {
      ...storing(array(), (value: unknown[], run) => checkItems(value, value, parts, run)),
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
    const parts = partsOf("Tuple", items);
    const { length } = parts;
    if (length === 0) return { ...storing(array(), (value: unknown[]) => lock([...value])), kind: "tuple" };
    return {
      ...storing(array(), (value: unknown[], run) =>
        value.length === length
          ? checkItems(value, value, parts, run)
          : refuse(run, "length", `must have a length of ${length}`, value),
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

const bareSet = (): Base => ({ kind: "set", code: "type", rule: "must be a Set", test: isSet });

function checkedSet(parts: AnyDescriptor[]): FullDefinition {
  const base: Base = {
    kind: "set",
    rule: "must be a Set or an array",
    test: (value) => isSet(value) || Array.isArray(value),
  };
  return {
    ...storing(base, (value: Iterable<unknown> & object, run) =>
      checkItems(value, [...value], parts, run, (items) => new Set(items)),
    ),
    parts,
    converts: true,
    jsonSchema: (tools) => ({ type: "array", items: tools.of(parts[0]!) }),
  };
}

/** A Set, stored as given. With an item descriptor it takes an array too, and stores a Set that cannot be changed. */
export const SetOf: SetClass<Set<unknown>> = /* @__PURE__ */ define(
  "Set",
  (...items: unknown[]) => (items.length > 0 ? checkedSet(partsOf("Set", items)) : bareSet()),
  1,
);

/** A Set, stored as a copy that cannot be changed. With an item descriptor it takes an array too. */
export const Frozenset: SetClass<ReadonlySet<unknown>> = /* @__PURE__ */ define(
  "Frozenset",
  (...items: unknown[]) =>
    items.length > 0
      ? checkedSet(partsOf("Frozenset", items))
      : storing(bareSet(), (value: Set<unknown>) => lock(new Set(value))),
  1,
);

function checkEntries(value: object, parts: AnyDescriptor[], run: Run): unknown {
  const keys = isMap(value) ? [...value.keys()] : Object.keys(value);
  if (!keys.every((key) => typeof key === "string")) return refuse(run, "type", "must have strings for keys", value);
  const values = isMap(value) ? [...value.values()] : Object.values(value);
  // fromEntries defines each key, so "__proto__" is a key like any other.
  return checkItems(
    value,
    values,
    parts,
    run,
    (items) => Object.fromEntries(keys.map((key, n) => [key, items[n]])),
    keys,
  );
}

/** A plain object or Map, stored as given. `Dict(value)` checks each value and stores a frozen plain object. */
export const Dict: DictClass = /* @__PURE__ */ define(
  "Dict",
  (...items: unknown[]) => {
    const parts = partsOf("Dict", items);
    const base: Base = {
      kind: "dict",
      code: "type",
      rule: "must be a plain object or a Map",
      test: (value) => isPlain(value) || isMap(value),
      jsonSchema: { type: "object" },
    };
    if (!parts[0]) return base;
    return {
      ...storing(base, (value: object, run) => checkEntries(value, parts, run)),
      parts,
      converts: true,
      jsonSchema: (tools) => ({ type: "object", additionalProperties: tools.of(parts[0]!) }),
    };
  },
  1,
);
