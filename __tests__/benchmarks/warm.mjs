import {
  Apply,
  Bool,
  checker,
  Float,
  GreaterThan,
  In,
  InRange,
  Int,
  is,
  observe,
  rule,
  MaxLength,
  Nested,
  parse,
  RegexMatch,
  safeParse,
  Str,
  Validated,
} from "../../dist/index.mjs";

const KINDS = [
  (n) => [Int().and(InRange(0, 100 + n)), 7, -1],
  (n) => [Str().and(MaxLength(20 + n)), "text", 7],
  () => [Float().and(GreaterThan(0.5)), 1.5, 0],
  () => [Bool(), true, "yes"],
  () => [In(["a", "b", 3]), "b", "c"],
  () => [RegexMatch(/^\w+$/), "word", "two words"],
  () => [InRange("a", "m"), "f", "z"],
];

/** Uses thirty other classes, so that the library's shared code has seen many shapes, as in a real program. */
export function warm() {
  for (let n = 0; n < 30; n++) {
    const fields = Array.from({ length: 2 + (n % 6) }, (_, index) => [
      `field${n}_${index}`,
      ...KINDS[(n + index) % KINDS.length](n),
    ]);
    const Other = Object.assign(
      class extends Validated {},
      Object.fromEntries(fields.map(([name, descriptor]) => [name, descriptor])),
    );
    const Holder = Object.assign(class extends Validated {}, { inner: Nested(Other) });
    const [[first]] = fields;
    const Ruled = Object.assign(class extends Other {}, {
      label: Str()
        .and(Apply((text) => text + n))
        .optional(),
    });
    if (n % 2)
      Ruled.prototype.invariant = function () {
        return this[first] === null && "never";
      };
    else rule(Ruled, [first], (values) => values[first] === null && "never");
    const RuledHolder = class extends Holder {};
    rule(RuledHolder, ["inner"], ({ inner }) => inner[first] === null && "never");
    const good = Object.fromEntries(fields.map(([name, , value]) => [name, value]));
    const bad = Object.fromEntries(fields.map(([name, , , value]) => [name, value]));
    const [watched, holder, changes] = [new Ruled(good), new RuledHolder({ inner: new Ruled(good) }), []];
    observe(watched, (change) => (changes[0] = change));
    for (let round = 0; round < 2000; round++) {
      for (const each of [watched, holder.inner]) Object.assign(each, good, { label: `${round}` });
      const instance = round % 2 ? new Other(good) : parse(Holder, { inner: good }).inner;
      for (const [name, , value] of fields) instance[name] = value;
      if (!checker(Other)(good) || !is(Other, good) || is(Other, bad) || safeParse(Other, bad).success)
        throw new Error("A wrong verdict");
    }
  }
}
