// Descriptors that compare a value with a bound.
import { define, type DescriptorClass } from "../core/define";
import type { Descriptor } from "../core/descriptor";
import { demand, misuse } from "../core/errors";
import type { FullDefinition, JsonSchema } from "../core/model";
import { show } from "../core/show";
import type { With } from "../core/types";
import { isDate } from "../core/values";
import { isFloat, isValidDate } from "./types";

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

/** The caller's Date could change later. */
const keep = (bound: Bound): Bound => (isDate(bound) ? new Date(bound) : bound);

function comparison(
  name: string,
  phrase: string,
  limits: Record<string, Bound>,
  test: FullDefinition["test"],
): FullDefinition {
  const bound = Object.values(limits)[0]!;
  const { is, noun } = familyOf(name, bound);
  const [rule, typeRule] = [`must be ${phrase}`, `must be ${noun} ${phrase.replace(/^at /, "of at ")}`];
  const jsonSchema: JsonSchema = isDate(bound) ? {} : { type: isString(bound) ? "string" : "number" };
  for (const [keyword, limit] of Object.entries(limits)) {
    const exact = typeof limit === "bigint" ? Number.isSafeInteger(Number(limit)) : Number.isFinite(limit);
    if (exact) jsonSchema[keyword] = Number(limit);
  }
  return {
    kind: isDate(bound) ? "date" : (typeof bound as "number" | "bigint" | "string"),
    code: "range",
    rule: (value) => (is(value) ? rule : typeRule),
    test,
    jsonSchema,
  };
}

function greater(name: string, given: Bound): FullDefinition {
  const [{ is }, bound] = [familyOf(name, given), keep(given)];
  return comparison(name, `greater than ${show(bound)}`, { exclusiveMinimum: bound }, (v) => is(v) && v > bound);
}

function atLeast(name: string, given: Bound): FullDefinition {
  const [{ is }, bound] = [familyOf(name, given), keep(given)];
  return comparison(name, `at least ${show(bound)}`, { minimum: bound }, (v) => is(v) && v >= bound);
}

function less(name: string, given: Bound): FullDefinition {
  const [{ is }, bound] = [familyOf(name, given), keep(given)];
  return comparison(name, `less than ${show(bound)}`, { exclusiveMaximum: bound }, (v) => is(v) && v < bound);
}

function atMost(name: string, given: Bound): FullDefinition {
  const [{ is }, bound] = [familyOf(name, given), keep(given)];
  return comparison(name, `at most ${show(bound)}`, { maximum: bound }, (v) => is(v) && v <= bound);
}

/** A value above the bound, and of its kind: a number or bigint, a string, or a Date. */
export const GreaterThan: Comparison = /* @__PURE__ */ define("GreaterThan", (bound: Bound) =>
  greater("GreaterThan", bound),
);

/** A value at or above the bound, and of its kind. */
export const GreaterThanOrEqual: Comparison = /* @__PURE__ */ define("GreaterThanOrEqual", (bound: Bound) =>
  atLeast("GreaterThanOrEqual", bound),
);

/** A value below the bound, and of its kind. */
export const LessThan: Comparison = /* @__PURE__ */ define("LessThan", (bound: Bound) => less("LessThan", bound));

/** A value at or below the bound, and of its kind. */
export const LessThanOrEqual: Comparison = /* @__PURE__ */ define("LessThanOrEqual", (bound: Bound) =>
  atMost("LessThanOrEqual", bound),
);

/** A value from `low` to `high`, both included, and of their kind. */
export const InRange: {
  <Low extends Bound, High extends Bound>(low: Low, high: High): Bounded<Low | High>;
  new <Low extends Bound, High extends Bound>(low: Low, high: High): Bounded<Low | High>;
} = /* @__PURE__ */ define("InRange", (first: Bound, last: Bound) => {
  const [{ is }, low, high] = [familyOf("InRange", first), keep(first), keep(last)];
  const ends = `${show(low)} and ${show(high)}`;
  if (is !== familyOf("InRange", high).is || low > high) {
    throw misuse(`InRange takes two bounds of one kind, the lower first, got ${ends}`);
  }
  return comparison(
    "InRange",
    `between ${ends}`,
    { minimum: low, maximum: high },
    (v) => is(v) && v >= low && v <= high,
  );
});

type Sign = DescriptorClass<[], number, number, Numeric>;

/** A number or bigint above 0. */
export const Positive: Sign = /* @__PURE__ */ define("Positive", () => greater("Positive", 0));

/** A number or bigint of at least 0. */
export const SemiPositive: Sign = /* @__PURE__ */ define("SemiPositive", () => atLeast("SemiPositive", 0));

/** A number or bigint below 0. */
export const Negative: Sign = /* @__PURE__ */ define("Negative", () => less("Negative", 0));

/** A number or bigint of at most 0. */
export const SemiNegative: Sign = /* @__PURE__ */ define("SemiNegative", () => atMost("SemiNegative", 0));

/** A number or bigint other than 0 and NaN. */
export const NotZero: Sign = /* @__PURE__ */ define("NotZero", () => ({
  kind: "number",
  code: "range",
  rule: "must be a number other than 0",
  test: (value) => (typeof value === "number" || typeof value === "bigint") && !!value,
  jsonSchema: { type: "number", not: { const: 0 } },
}));
