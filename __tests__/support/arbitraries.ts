// Random descriptors, each with a plain restatement of what it accepts. The restatement shares no code with the library.
import fc from "fast-check";
import * as v from "validated-descriptors";
import { classOf } from ".";

export const NO = Symbol("refused");

export interface Spec {
  descriptor: any;
  /** The plain form of what would be stored, or NO. */
  model: (value: any) => any;
  /** Values that are likely to be accepted. */
  likely: fc.Arbitrary<unknown>;
  /** Whether JSON Schema can say all of it. */
  expressible: boolean;
}

const scalars = fc.oneof(
  fc.constantFrom(null, true, false, 0, 1, -1, 2.5, 2 ** 53, "", "a", "ab", "3", "😀", "a😀b"),
  fc.integer({ min: -3, max: 12 }),
);
export const jsonNoise = fc.oneof(
  { weight: 4, arbitrary: scalars },
  fc.array(scalars, { maxLength: 3 }),
  fc.dictionary(fc.constantFrom("a", "b", "c"), scalars, { noNullPrototype: true }),
);
export const noise = fc.oneof({ weight: 6, arbitrary: jsonNoise }, fc.constantFrom(NaN, Infinity, 3n));

const isNumeric = (x) => typeof x === "number" || typeof x === "bigint";
const isRecord = (x) => typeof x === "object" && x !== null && !Array.isArray(x) && !(x instanceof Set);
const size = (x) =>
  typeof x === "string" || Array.isArray(x) || x instanceof Set
    ? [...x].length
    : isRecord(x)
      ? Object.keys(x).length
      : NaN;
const small = fc.integer({ min: 0, max: 9 });
const words = fc.constantFrom("a", "ab", "b😀", "");
const pure = (descriptor, test, likely, expressible = true): Spec => ({
  descriptor,
  model: (x) => (test(x) ? x : NO),
  likely,
  expressible,
});

const tests: fc.Arbitrary<Spec> = fc.oneof(
  fc.constantFrom(
    pure(v.Int(), (x) => typeof x === "number" && x % 1 === 0 && Math.abs(x) < 2 ** 53, small),
    pure(
      v.Float(),
      (x) => typeof x === "number" && x === x,
      small.map((n) => n / 2),
    ),
    pure(v.Str(), (x) => typeof x === "string", words),
    pure(v.Bool(), (x) => x === true || x === false, fc.boolean()),
    pure(v.NotNone(), (x) => x !== null, small),
    pure(v.NotZero(), (x) => isNumeric(x) && (x > 0 || x < 0), small),
    pure(v.In(["a", 1, null]), (x) => x === "a" || x === 1 || x === null, fc.constantFrom("a", 1)),
    pure(v.RegexMatch("^a.?$"), (x) => typeof x === "string" && x[0] === "a" && [...x].length <= 2, words),
    pure(v.NotRegexMatch(/b/), (x) => typeof x === "string" && !x.includes("b"), words),
    pure(
      v.Satisfies((x: any) => x.startsWith("a")),
      (x) => typeof x === "string" && x[0] === "a",
      words,
      false,
    ),
  ),
  small.map((n) => pure(v.InRange(n, n + 5), (x) => isNumeric(x) && x >= n && x <= n + 5, small)),
  small.map((n) => pure(v.LessThan(n), (x) => isNumeric(x) && x < n, small)),
  fc.nat(2).map((n) => pure(v.MinLength(n), (x) => size(x) >= n, words)),
  fc.nat(2).map((n) => pure(v.MaxLength(n), (x) => size(x) <= n, words)),
);

const incremented: Spec = {
  descriptor: v.Int().and(v.Apply((n) => n + 1)),
  model: (x) => (Number.isSafeInteger(x) ? x + 1 : NO),
  likely: small,
  expressible: true,
};

const unlessRefused = (items: unknown[], collect: (items: any[]) => unknown) =>
  items.includes(NO) ? NO : collect(items);
export const mostly = (spec: Spec, other: fc.Arbitrary<unknown>) =>
  fc.oneof({ weight: 5, arbitrary: spec.likely }, other);
const all = (...specs: Spec[]) => specs.every((spec) => spec.expressible);

export interface FieldSpec extends Spec {
  optional: boolean;
  /** What the default is stored as. */
  initial: unknown;
}

export function recordModel(fields: Record<string, FieldSpec>, x: any): any {
  if (!isRecord(x) || Object.keys(x).some((key) => !Object.hasOwn(fields, key))) return NO;
  const entries = Object.entries(fields).map(([name, { model, initial, optional }]) => [
    name,
    Object.hasOwn(x, name) ? model(x[name]) : initial !== undefined ? initial : optional ? undefined : NO,
  ]);
  return unlessRefused(
    entries.map(([, value]) => value),
    () => Object.fromEntries(entries.filter(([, value]) => value !== undefined)),
  );
}

export const descriptorsOf = (fields: Record<string, Spec>) =>
  Object.fromEntries(Object.entries(fields).map(([name, { descriptor }]) => [name, descriptor]));

/** Generators of descriptors, of fields and of data, with `other` as the source of bad values. */
export function specs(other: fc.Arbitrary<unknown>, defaults = ["default"]) {
  const recordOf = (fields: Record<string, FieldSpec>) =>
    fc.record(Object.fromEntries(Object.entries(fields).map(([name, spec]) => [name, mostly(spec, other)])), {
      noNullPrototype: true,
      requiredKeys: Object.keys(fields).filter(
        (name) => !fields[name]!.optional && fields[name]!.initial === undefined,
      ),
    });

  // `null` passes a combination if it passes either side by a modifier, so only whole fields and items are nullable.
  const nullable = (spec: Spec): Spec => ({
    ...spec,
    descriptor: spec.descriptor.nullable(),
    model: (x) => (x === null ? x : spec.model(x)),
  });
  const whole = (spec: fc.Arbitrary<Spec>) => fc.oneof({ weight: 4, arbitrary: spec }, spec.map(nullable));

  const field = (spec: fc.Arbitrary<Spec>): fc.Arbitrary<FieldSpec> =>
    whole(spec).chain((base) =>
      fc.tuple(fc.constantFrom("required", "optional", ...defaults), base.likely).map(([mode, value]) => {
        const plain = { ...base, optional: false, initial: undefined };
        if (mode === "optional") return { ...plain, descriptor: base.descriptor.optional(), optional: true };
        if (mode === "required" || base.model(value) === NO) return plain;
        const descriptor =
          mode === "default" ? base.descriptor.default(value) : base.descriptor.defaultFrom(() => value);
        return { ...plain, descriptor, initial: base.model(value) };
      }),
    );

  // A default on a part would spread to the whole, so parts have none.
  const { spec } = fc.letrec<{ spec: Spec }>((tie) => ({
    spec: fc.oneof(
      { maxDepth: 3, depthSize: "medium" },
      { weight: 4, arbitrary: tests },
      fc.constant(incremented),
      fc.tuple(fc.oneof(tests, fc.constant(incremented)), tests).map(([a, b]) => ({
        descriptor: a.descriptor.and(b.descriptor),
        model: (x) => (a.model(x) === NO ? NO : b.model(a.model(x))),
        likely: a.likely,
        expressible: all(a, b) && a !== incremented,
      })),
      fc.tuple(tie("spec"), tie("spec")).map(([a, b]) => ({
        descriptor: a.descriptor.or(b.descriptor),
        model: (x) => (a.model(x) === NO ? b.model(x) : a.model(x)),
        likely: fc.oneof(a.likely, b.likely),
        expressible: all(a, b),
      })),
      fc.tuple(whole(tie("spec")), fc.nat(3)).map(([item, most]) => ({
        descriptor: most === 3 ? v.List(item.descriptor) : v.List(item.descriptor).and(v.MaxLength(most)),
        model: (x) =>
          Array.isArray(x) && (most === 3 || x.length <= most)
            ? unlessRefused(x.map(item.model), (items) => items)
            : NO,
        likely: fc.array(mostly(item, other), { maxLength: 2 }),
        expressible: item.expressible,
      })),
      tests.map((item) => ({
        descriptor: v.Set(item.descriptor),
        model: (x) => (Array.isArray(x) ? unlessRefused(x.map(item.model), (items) => new Set(items)) : NO),
        likely: fc.array(item.likely, { maxLength: 2 }),
        expressible: item.expressible,
      })),
      fc.tuple(tie("spec"), tests).map(([a, b]) => ({
        descriptor: v.Tuple(a.descriptor, b.descriptor),
        model: (x) =>
          Array.isArray(x) && x.length === 2 ? unlessRefused([a.model(x[0]), b.model(x[1])], (items) => items) : NO,
        likely: fc.tuple(a.likely, b.likely),
        expressible: all(a, b),
      })),
      whole(tie("spec")).map((item) => ({
        descriptor: v.Dict(item.descriptor),
        model: (x) =>
          isRecord(x)
            ? unlessRefused(Object.values(x).map(item.model), (items) =>
                Object.fromEntries(Object.keys(x).map((key, n) => [key, items[n]])),
              )
            : NO,
        likely: fc.dictionary(words, mostly(item, other), { maxKeys: 2, noNullPrototype: true }),
        expressible: item.expressible,
      })),
      fc.record({ a: field(tie("spec")), b: field(tests) }).map((fields) => ({
        descriptor: v.Nested(classOf(descriptorsOf(fields))),
        model: (x) => recordModel(fields, x),
        likely: recordOf(fields),
        expressible: all(fields.a, fields.b),
      })),
    ),
  }));

  const fields = fc.record({ a: field(spec), b: field(spec), c: field(tests) }, { noNullPrototype: true });
  const data = (each: Record<string, FieldSpec>) => fc.oneof({ weight: 9, arbitrary: recordOf(each) }, other);
  return { fields, data };
}
