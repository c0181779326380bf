// Descriptors that compare a value with a bound.
import { define, type DescriptorClass } from "../../core/descriptor/define";
import type { Descriptor } from "../../core/descriptor/descriptor";
import { asParam, demand, misuse } from "../../core/errors";
import type { FullDefinition } from "../../core/model";
import { show } from "../../core/show";
import type { With } from "../../core/types";
import { isDate } from "../../core/values";
import { isFloat, isValidDate } from "./basic-types";

type Bound = number | bigint | string | Date;

/** Typed `number`, which is what nearly every field wants. Beside `BigInteger()` it is typed `bigint`. */
type Numeric = With<"numeric">;

type Bounded<B> = [B] extends [number]
  ? Descriptor<number, number, Numeric>
  : Descriptor<B extends bigint ? bigint : B extends string ? string : B extends Date ? Date : number>;

interface Comparison {
  <B extends Bound>(bound: B): Bounded<B>;
  new <B extends Bound>(bound: B): Bounded<B>;
}

const isNumeric = (value: unknown): value is Bound => typeof value === "number" || typeof value === "bigint";
const isString = (value: unknown): value is Bound => typeof value === "string";

/** The values that can be compared with a bound. No comparison holds for NaN or an invalid Date. */
function familyOf(name: string, bound: Bound): { is: (value: unknown) => value is Bound; noun: string } {
  if (isString(bound)) return { is: isString, noun: "a string" };
  if (isValidDate(bound)) return { is: isDate, noun: "a Date" };
  demand(isFloat(bound) || typeof bound === "bigint", name, "a number, a bigint, a string or a Date", bound);
  return { is: isNumeric, noun: "a number" };
}

/** The ends of an interval, named as in JSON Schema. An exclusive one stands alone. */
type Limits = Partial<Record<"minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum", Bound>>;

function testAgainstBound(limits: Limits, is: (value: unknown) => value is Bound): (value: unknown) => boolean {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum } = limits;
  // A Date is kept as its time, since the caller could change it later.
  const [low, high] = [minimum ?? exclusiveMinimum, maximum ?? exclusiveMaximum].map((bound) => bound?.valueOf());
  const open = (minimum ?? maximum) === undefined;
  const general = (v: unknown): boolean =>
    is(v) &&
    (low === undefined || (open ? v > low : v >= low)) &&
    (high === undefined || (open ? v < high : v <= high));
  if (!Object.values(limits).every(isFloat)) return general;
  // The engine tunes a comparison to every type it has seen there, so plain numbers get ones of their own.
  const [least = -Infinity, most = Infinity] = [low, high] as (number | undefined)[];
  if (!open) return (v) => (typeof v === "number" ? v >= least && v <= most : general(v));
  return (v) => (typeof v === "number" ? (low === undefined ? v < most : v > least) : general(v));
}

function comparison(name: string, words: string, limits: Limits): FullDefinition {
  const bounds = Object.values(limits);
  const { is, noun } = familyOf(name, bounds[0]!);
  const ends = bounds.map((bound) => show(bound)).join(" and ");
  const [first, last] = [bounds[0]!, bounds.at(-1)!];
  if (is !== familyOf(name, last).is || first > last) {
    throw misuse(`${name} takes two bounds of one kind, the lower first, got ${ends}`);
  }
  const [rule, typeRule] = [`must be ${words} ${ends}`, `must be ${noun} ${words.replace(/^at/, "of at")} ${ends}`];
  const kind = is === isDate ? "date" : (typeof bounds[0] as "number" | "bigint" | "string");
  return {
    kind,
    code: "range",
    params: Object.fromEntries(Object.entries(limits).map(([name, limit]) => [name, asParam(limit)])),
    rule: (value) => (is(value) ? rule : typeRule),
    test: testAgainstBound(limits, is),
    jsonSchema: (tools) => tools.bounds(kind, limits),
  };
}

/** A value above the bound, and of its kind: a number or bigint, a string, or a Date. */
export const GreaterThan: Comparison = /* @__PURE__ */ define("GreaterThan", (bound: Bound) =>
  comparison("GreaterThan", "greater than", { exclusiveMinimum: bound }),
);

/** A value at or above the bound, and of its kind. */
export const GreaterThanOrEqual: Comparison = /* @__PURE__ */ define("GreaterThanOrEqual", (bound: Bound) =>
  comparison("GreaterThanOrEqual", "at least", { minimum: bound }),
);

/** A value below the bound, and of its kind. */
export const LessThan: Comparison = /* @__PURE__ */ define("LessThan", (bound: Bound) =>
  comparison("LessThan", "less than", { exclusiveMaximum: bound }),
);

/** A value at or below the bound, and of its kind. */
export const LessThanOrEqual: Comparison = /* @__PURE__ */ define("LessThanOrEqual", (bound: Bound) =>
  comparison("LessThanOrEqual", "at most", { maximum: bound }),
);

/** A value from `low` to `high`, both included, and of their kind. */
export const InRange: {
  <Low extends Bound, High extends Bound>(low: Low, high: High): Bounded<Low | High>;
  new <Low extends Bound, High extends Bound>(low: Low, high: High): Bounded<Low | High>;
} = /* @__PURE__ */ define("InRange", (low: Bound, high: Bound) =>
  comparison("InRange", "between", { minimum: low, maximum: high }),
);

type Sign = DescriptorClass<[], number, number, Numeric>;

/** A number or bigint above 0. */
export const Positive: Sign = /* @__PURE__ */ define("Positive", () =>
  comparison("Positive", "greater than", { exclusiveMinimum: 0 }),
);

/** A number or bigint of at least 0. */
export const SemiPositive: Sign = /* @__PURE__ */ define("SemiPositive", () =>
  comparison("SemiPositive", "at least", { minimum: 0 }),
);

/** A number or bigint below 0. */
export const Negative: Sign = /* @__PURE__ */ define("Negative", () =>
  comparison("Negative", "less than", { exclusiveMaximum: 0 }),
);

/** A number or bigint of at most 0. */
export const SemiNegative: Sign = /* @__PURE__ */ define("SemiNegative", () =>
  comparison("SemiNegative", "at most", { maximum: 0 }),
);

/** A number or bigint other than 0 and NaN. */
export const NotZero: Sign = /* @__PURE__ */ define("NotZero", () => ({
  kind: "number",
  code: "range",
  rule: "must be a number other than 0",
  test: (value) => (typeof value === "number" || typeof value === "bigint") && !!value,
  jsonSchema: { type: "number", not: { const: 0 } },
}));
