import fc from "fast-check";
import * as v from "validated-descriptors";
import { classOf, refusal, seeded } from "../support";
import { descriptorsOf, noise, specs } from "../support/arbitraries";

/** A class whose wiring and `is` are made under the given setting. */
function classWith(compile: boolean, descriptors: object) {
  v.configure({ compile });
  const X = classOf(descriptors);
  v.is(X, {});
  v.is(X, {}, { unknownKeys: "ignore" });
  return X;
}

function outcome(action: () => unknown) {
  try {
    return action();
  } catch (error) {
    return (error as v.ValidationError).issues;
  }
}

test("generated code and the general routine give the same values and the same issues", () => {
  const { fields, data } = specs(noise, ["default", "computed"]);
  const cases = fields.chain((each) =>
    fc.tuple(fc.constant(each), fc.array(data(each), { minLength: 3, maxLength: 3 })),
  );
  fc.assert(
    fc.property(cases, ([each, inputs]) => {
      const [generated, general] = [true, false].map((compile) => {
        const X = classWith(compile, descriptorsOf(each));
        return inputs
          .flatMap((input: any) => [input, { ...input, extra: 1 }])
          .map((input) => [
            v.is(X, input),
            v.is(X, input, { unknownKeys: "ignore" }),
            outcome(() => ({ ...new X(input) })),
            outcome(() => v.toObject(v.parse(X, input, { unknownKeys: "ignore" }))),
            outcome(() => v.toObject(Object.assign(new X(), { a: input?.a, c: input?.c }))),
          ]);
      });
      expect(generated).toEqual(general);
    }),
    seeded(300),
  );
});

test("with generation off, nothing is generated, not even as a probe", () => {
  const spy = jest.spyOn(globalThis, "Function");
  const made = (compile: boolean) => {
    spy.mockClear();
    spy.mockImplementation(() => () => undefined);
    classWith(compile, { a: v.Int() });
    return spy.mock.calls.length;
  };
  // The scan reads class sources through it.
  Object.defineProperty(spy, "prototype", { value: Object.getPrototypeOf(() => 0) });
  try {
    expect([made(false), made(true)]).toEqual([0, 3]);
  } finally {
    spy.mockRestore();
  }
});

test.each([
  '"',
  "'",
  "`${globalThis.hit = 1}`",
  "a\nb",
  '"+(globalThis.hit=1)+"',
  "*/",
  "\\",
  "\u2028",
  "",
  "0",
  "guard",
  "v0",
  "c0",
  "d",
])("the name and option %j stay data", (name) => {
  const X = classWith(true, { [name]: v.In([name]), other: v.Int().default(1) });
  const x = new X({ [name]: name });
  x[name] = name;
  expect([{ ...x }, v.is(X, { [name]: name }), v.is(X, { [name]: 0 })]).toEqual([
    { [name]: name, other: 1 },
    true,
    false,
  ]);
  expect(refusal(() => (x[name] = 0)).issues[0]!.path).toEqual([name]);
  expect("hit" in globalThis).toBe(false);
});

test("a class too wide to generate for works all the same", () => {
  const names = Array.from({ length: 500 }, (_, n) => `f${n}`);
  const X = classWith(true, Object.fromEntries(names.map((name) => [name, v.Int()])));
  const data = Object.fromEntries(names.map((name, n) => [name, n]));
  expect([new X(data), v.is(X, data), v.is(X, { ...data, f499: "" })]).toEqual([data, true, false]);
});

test("a step after a copy is asked about the copy, not about the input", () => {
  const Item = classOf({ n: v.Int() });
  const isBuilt = v.Satisfies((value: any) => value[0] instanceof Item);
  const ownSize = new v.Descriptor({ kind: "sized", test: Object.isFrozen });
  const cases: [object, unknown, boolean][] = [
    [v.List(v.Nested(Item)).and(isBuilt), [{ n: 1 }], true],
    [v.List(v.Int()).and(ownSize), [1], true],
    [v.Nested(Item).and(v.MinLength(1)), { n: 1 }, false],
  ];
  for (const [a, value, verdict] of cases) expect(v.is(classWith(true, { a }), { a: value })).toBe(verdict);
});

test.each(["list", "dict", "tuple"] as const)("a converting descriptor of one's own may have the kind %s", (kind) => {
  const X = classWith(true, { a: new v.Descriptor({ kind, test: Array.isArray, convert: String }) });
  expect([v.is(X, { a: [1] }), v.is(X, { a: 1 }), new X({ a: [1] }).a]).toEqual([true, false, "1"]);
});

test("conversions, rules and observers give the same outcomes and are called once for an accepted write", () => {
  const writes = fc.array(
    fc.tuple(fc.constantFrom("a", "b", "c"), fc.oneof(fc.integer({ min: -2, max: 9 }), noise, fc.constant(undefined))),
    { minLength: 10 },
  );
  fc.assert(
    fc.property(writes, fc.boolean(), fc.boolean(), fc.boolean(), (sequence, ruled, invariant, observed) => {
      const [generated, general] = [true, false].map((compile) => {
        v.configure({ compile });
        const log: unknown[] = [];
        const convert = (n: number) => (
          log.push("convert"),
          n === 7 ? JSON.parse("{") : n === 8 ? null : n === 9 ? undefined : n * 2
        );
        const X = classOf({
          a: v.Int().and(v.Apply(convert)).and(v.LessThan(11)).nullable().default(0),
          b: v.Float().default(0),
          c: v.Int().optional(),
        });
        if (ruled)
          v.rule(X, ["a", "b"], ({ a, b }: any) => (log.push("rule"), b === 3 ? JSON.parse("{") : a + b > 12 && "sum"));
        if (invariant)
          X.prototype.invariant = function (this: any) {
            return log.push("invariant") && this.c === this.b && "equal";
          };
        const x = new X();
        if (observed) v.observe(x, (change) => log.push(change));
        return sequence.map(([name, value]) => {
          log.length = 0;
          const issues = outcome(() => void (x[name] = value));
          // A refused write may ask a rule again, for its report.
          return [issues, { ...x }, log.filter((entry) => !issues || (entry !== "rule" && entry !== "invariant"))];
        });
      });
      expect(generated).toEqual(general);
    }),
    seeded(200),
  );
});

test("the shortcut for simple patterns agrees with the pattern", () => {
  const atoms = fc.constantFrom(
    "a",
    "-",
    "\\d",
    "\\w",
    "\\.",
    ".",
    "[a-c]",
    "[^a]",
    "[\\]k]",
    "(?:a|b)",
    "\\s",
    "k|",
    "\\",
  );
  const counts = fc.constantFrom("", "", "", "{2}", "{0}", "{1,2}", "{2,}", "+", "*", "?", "+?");
  const sources = fc
    .array(fc.tuple(atoms, counts), { minLength: 1, maxLength: 3 })
    .map((parts) => `^${parts.flat().join("")}$`);
  const texts = fc.array(fc.string({ unit: fc.constantFrom(..."aabAk1-.]$\n\u212aé"), maxLength: 4 }), {
    minLength: 60,
    maxLength: 60,
  });
  let matched = 0;
  fc.assert(
    fc.property(sources, fc.constantFrom("", "i", "m", "iu"), texts, (source, flags, inputs) => {
      const pattern = outcome(() => new RegExp(source, flags)) as RegExp | undefined;
      if (!pattern) return;
      const check = v.checker(classWith(true, { a: v.RegexMatch(pattern) }));
      const expected = inputs.filter((text) => pattern.test(text));
      expect([...inputs, 1, ["a"]].filter((a) => check({ a }))).toEqual(expected);
      matched += expected.length;
    }),
    seeded(400),
  );
  expect(matched).toBeGreaterThan(500);
});

test("a fraction is kept in a class that computes a default", () => {
  const X = classWith(true, { rate: v.Float().default(0.5), half: v.Float().defaultFrom(({ rate }) => rate / 2) });
  expect([{ ...new X({}) }, { ...v.parse(X, { rate: 1.5 }) }]).toEqual([
    { rate: 0.5, half: 0.25 },
    { rate: 1.5, half: 0.75 },
  ]);
});
