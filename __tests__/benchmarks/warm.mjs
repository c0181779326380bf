import {
  Bool,
  Float,
  GreaterThan,
  In,
  InRange,
  Int,
  is,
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
    const good = Object.fromEntries(fields.map(([name, , value]) => [name, value]));
    const bad = Object.fromEntries(fields.map(([name, , , value]) => [name, value]));
    for (let round = 0; round < 2000; round++) {
      const instance = round % 2 ? new Other(good) : parse(Holder, { inner: good }).inner;
      for (const [name, , value] of fields) instance[name] = value;
      if (!is(Other, good) || is(Other, bad) || safeParse(Other, bad).success) throw new Error("A wrong verdict");
    }
  }
}
