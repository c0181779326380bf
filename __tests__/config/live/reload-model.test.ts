// Whatever the file has been before, a reload ends where a fresh load does.
import fc from "fast-check";
import * as v from "validated-descriptors";
import { explain, load, reload } from "validated-descriptors/config";
import { classOf, seeded, useFolder } from "../../support";

const { file } = useFolder();

const Pool = classOf({ size: v.Int().default(1), most: v.Int().defaultFrom(({ size }) => size * 2) });
const number = fc.integer({ min: 1, max: 3 });
const pool = fc.record({ size: number, most: number }, { requiredKeys: [] });
const [Sgd, Adam] = ["sgd", "adam"].map((kind) =>
  classOf({ kind: v.In([kind]), [kind]: v.Int().default(1), rate: v.Int().default(1) }),
);
const optimizer = fc
  .constantFrom("sgd", "adam")
  .chain((kind) => fc.record({ kind: fc.constant(kind), [kind]: number, rate: number }, { requiredKeys: ["kind"] }));
const Named = classOf({ id: v.Int().identifier(), size: v.Int().default(1) });
const reference = fc.oneof(number, fc.constant("${n}"));
const mapOf = (item) => fc.dictionary(fc.constantFrom("a", "b", "c"), item, { maxKeys: 2 });

/** A descriptor, the data for it, and its default as made from a number. */
const SHAPES: Record<string, [any, fc.Arbitrary<unknown>, (n: number) => unknown]> = {
  number: [v.Int(), number, (n) => n],
  instance: [v.Nested(Pool), pool, (size) => ({ size })],
  "instance whose default spells out a computed field": [v.Nested(Pool), pool, (size) => ({ size, most: 9 })],
  "instance whose default is one": [v.Nested(Pool), pool, (size) => new Pool({ size })],
  list: [v.List(v.Nested(Pool)), fc.array(pool, { maxLength: 3 }), (size) => [{ size, most: 9 }]],
  Dict: [v.Dict(v.Int()), mapOf(number), (a) => ({ a })],
  "Dict of lists": [
    v.Dict(v.List(v.Nested(Pool))),
    mapOf(fc.array(pool, { maxLength: 2 })),
    (size) => ({ a: [{ size }] }),
  ],
  "tagged union": [v.Tagged("kind", [Sgd, Adam]), optimizer, (rate) => ({ kind: "sgd", rate })],
  "union of classes and a number": [
    v.Nested(Pool).or(v.Nested(Named)).or(v.Int()),
    fc.oneof(number, pool, fc.record({ id: number })),
    (size) => ({ size }),
  ],
  "list with identifiers": [
    v.List(v.Nested(Named)),
    fc.uniqueArray(fc.record({ id: number, size: reference }, { requiredKeys: ["id"] }), {
      selector: ({ id }) => id,
      maxLength: 3,
    }),
    (id) => [{ id }],
  ],
  "instance with references": [
    v.Nested(Pool),
    fc.record({ size: reference, most: reference }, { requiredKeys: [] }),
    (size) => ({ size }),
  ],
  "value of no type": [
    v.Any(),
    fc.oneof(number, mapOf(number), fc.array(mapOf(number), { maxLength: 2 })),
    (a) => ({ a }),
  ],
};

test.each(Object.entries(SHAPES))("under each kind of default: %s", (_, [descriptor, data, make]) => {
  const X = classOf({
    n: v.Int().default(2),
    plain: descriptor.default(make(2)),
    made: descriptor.factory(() => make(2)),
    computed: descriptor.defaultFrom(({ n }) => make(n)),
    summary: v.Str().defaultFrom(({ plain, made, computed }) => JSON.stringify([plain, made, computed])),
  });
  const content = fc.record({ n: number, plain: data, made: data, computed: data }, { requiredKeys: [] });
  fc.assert(
    fc.property(content, fc.array(content, { minLength: 1, maxLength: 4 }), (first, later) => {
      const options = { files: [file("a.json", JSON.stringify(first))], interpolation: true, onWarning() {} };
      const config = load(X, options);
      for (const next of later) {
        file("a.json", JSON.stringify(next));
        const fresh = load(X, options);
        expect([reload(config), explain(config)]).toEqual([fresh, explain(fresh)]);
      }
    }),
    seeded(60),
  );
});

test("an item with an identifier keeps its instance through an edit and a move, and no other does", () => {
  const write = (items) => file("a.json", JSON.stringify({ items }));
  const files = [
    write([
      { id: 1, size: 7 },
      { id: 2, size: 8 },
    ]),
  ];
  const config: any = load(classOf({ items: v.List(v.Nested(Named)) }), { files });
  const [first, second] = config.items;
  write([
    { id: 3, size: 8 },
    { id: 1, size: 9 },
  ]);
  reload(config);
  expect([config.items[1] === first, first.size, config.items.includes(second)]).toEqual([true, 9, false]);
});

test("a computed default follows the fields that it read for this instance, not for another", () => {
  const X = classOf({ a: v.Bool(), b: v.Int(), d: v.Int().defaultFrom((above) => (above.a ? above.b : 0)) });
  new X({ a: true, b: 1 });
  const config: any = load(X, { files: [file("a.json", '{"a": false, "b": 1}')] });
  config.d = 7;
  file("a.json", '{"a": false, "b": 2}');
  expect(reload(config)).toEqual({ a: false, b: 2, d: 7 });
});
