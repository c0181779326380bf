// Whatever the file has been before, a reload ends where a fresh load does.
import fc from "fast-check";
import * as v from "validated-descriptors";
import { explain, load, reload } from "validated-descriptors/config";
import { classOf, seeded, useFolder } from "../../support";

const { file } = useFolder();

const Pool = classOf({ size: v.Int().default(1), most: v.Int().defaultFrom(({ size }) => size * 2) });
const number = fc.integer({ min: 1, max: 3 });
const pool = fc.record({ size: number, most: number }, { requiredKeys: [] });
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
      const files = [file("a.json", JSON.stringify(first))];
      const config = load(X, { files });
      for (const next of later) {
        file("a.json", JSON.stringify(next));
        const fresh = load(X, { files });
        expect([reload(config), explain(config)]).toEqual([fresh, explain(fresh)]);
      }
    }),
    seeded(60),
  );
});
