// Collections. With item descriptors they store a copy that cannot be changed, so that no item escapes its check.
import { check } from "../../core/check/check";
import { within, withResults } from "../../core/check/context";
import { enter } from "../../core/check/data-limits";
import { issueCount, refuse, stopped } from "../../core/check/issues";
import { converts, isPure, partsOf } from "../../core/check/structure";
import { define } from "../../core/descriptor/define";
import { descriptorArgument, type Descriptor } from "../../core/descriptor/descriptor";
import { infoOfInstance, isInstance, valueOf } from "../../core/instance/state";
import type { AnyDescriptor, Context, FullDefinition } from "../../core/model";
import { REFUSED } from "../../core/shared";
import { SECRET } from "../../core/show";
import type { Infer, InferInput, Typed, With } from "../../core/types";
import { commonEnds, isDate, isSet, lock } from "../../core/values";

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
export function storing<Value>(
  base: Base,
  make: (value: Value, context: Context, self: AnyDescriptor) => unknown,
): FullDefinition {
  const { test, rule } = base;
  return {
    ...base,
    run: (value, context, self) =>
      test(value) ? make(value as Value, context, self) : refuse(context, "type", rule, value, base),
  };
}

/**
 * Whether what a descriptor has stored is sure to pass it again unchanged. A function of the user's may have changed
 * its mind, and an object that is stored as given may have changed.
 */
function staysValid(descriptor: AnyDescriptor): boolean {
  const { kind, name, code, parts } = descriptor.definition;
  if (parts) return !!kind && parts.every(staysValid);
  return kind === "class" || (!!name && isPure(descriptor) && !/predicate|date|list|set|dict/.test(`${code} ${kind}`));
}

/** The collection that a write replaces, if this descriptor made it and its items need no second check. */
export function replacedBy({ definition }: AnyDescriptor, { mode: { replaced } }: Context): unknown {
  return replaced?.definition === definition && staysValid(definition.parts![0]!) ? replaced.value : undefined;
}

/** How `checkItems` treats a collection that is not a plain list. */
interface Gathering {
  /** Makes the collection to store. */
  collect?: (items: unknown[]) => object;
  keys?: readonly string[];
  /** The items that were accepted before, at the same positions counted from either end. */
  known?: unknown;
}

/** Checks `values` and freezes the results. A single part serves for every item. */
export function checkItems(
  container: object,
  values: readonly unknown[],
  parts: readonly AnyDescriptor[],
  context: Context,
  { collect = (items) => items, keys, known }: Gathering = {},
): unknown {
  if (!enter(context, container, values.length)) return REFUSED;
  const before = issueCount(context);
  // The engine reads a frozen array slowly, and copies it quickly.
  const items = [...values];
  const [start, end] = commonEnds(items, Array.isArray(known) ? [...(known as unknown[])] : []);
  for (let index = start; index < items.length - end; index++) {
    if (stopped(context)) return REFUSED;
    const key = keys ? (context.secret ? SECRET : keys[index]!) : index;
    items[index] = check(parts[parts.length > 1 ? index : 0]!, items[index], within(context, key));
  }
  return issueCount(context) > before ? REFUSED : Object.freeze(collect(items));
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

/** Checks the items of a list, no two of which may have the same identifier. */
function checkList(list: unknown[], context: Context, self: AnyDescriptor): unknown {
  const parts = self.definition.parts!;
  // The class of the items may not exist yet while the list is empty.
  const isIdentified = list.length > 0 && partsOf(self).some(({ definition }) => definition.classInfo?.().identifier);
  const items = checkItems(list, list, parts, isIdentified ? withResults(context) : context, {
    known: replacedBy(self, context),
  });
  if (!isIdentified || items === REFUSED) return items;
  const seen = new Set<unknown>();
  const before = issueCount(context);
  [...(items as unknown[])].forEach((item, index) => {
    const field = isInstance(item) && infoOfInstance(item).identifier;
    const value = field ? valueOf(item, field) : undefined;
    if (
      !field ||
      (value ?? null) === null ||
      seen.size < seen.add(isDate(value) ? +value : value).size ||
      stopped(context)
    )
      return;
    refuse(
      within(within(context, index), field.name, field.descriptor),
      "duplicate",
      "must be unique in its list",
      value,
    );
  });
  return issueCount(context) > before ? REFUSED : items;
}

/** An array, stored as given. `List(item)` checks each item and stores a frozen copy. */
export const List: ListClass = /* @__PURE__ */ define(
  "List",
  (...items: unknown[]) => {
    const parts = itemArguments("List", items);
    if (!parts[0]) return array();
    return {
      ...storing(array(), checkList),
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
      checkItems(value, [...value], parts, context, { collect: (items) => lock(new Set(items)) }),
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
