// Random operations on a pool of instances that hold and share each other. The model is a table of plain rows.
import fc from "fast-check";
import * as v from "validated-descriptors";
import { classOf, seeded } from "../support";

interface Row {
  size: number;
  limit: number;
  items: number[];
  named: Record<string, number>;
  frozen: boolean;
}

const POOL = 5;
const UNLUCKY = 13;

const total = (box: any): number =>
  [...box.items, ...Object.values(box.named)].reduce((sum, each) => sum + each.size + total(each), 0);

const Box: any = classOf({
  size: v.Int().and(v.SemiPositive()).default(1),
  limit: v.Int().default(14),
  items: v.List(v.Nested(() => Box)).default([]),
  named: v.Dict(v.Nested(() => Box)).default({}),
});
v.rule(Box, ["items", "named", "limit"], (box: any) => {
  if (total(box) === UNLUCKY) throw new RangeError("unlucky");
  return total(box) > box.limit && "are too large";
});
Box.prototype.invariant = function (this: any) {
  return this.size > this.limit && "is larger than its limit";
};

const childrenOf = (row: Row) => [...row.items, ...Object.values(row.named)];
const inside = (rows: Row[], at: number): number[] => [
  at,
  ...childrenOf(rows[at]!).flatMap((each) => inside(rows, each)),
];
const isValid = (rows: Row[]) =>
  rows.every((row, at) => {
    const sum = inside(rows, at)
      .slice(1)
      .reduce((all, each) => all + rows[each]!.size, 0);
    return sum <= row.limit && sum !== UNLUCKY && row.size <= row.limit;
  });

const index = fc.nat(POOL - 1);
// A box holds only later ones, so that sizes are finite.
const writes = index.chain((at) => {
  const later =
    at < POOL - 1 ? fc.array(fc.integer({ min: at + 1, max: POOL - 1 }), { maxLength: 2 }) : fc.constant([]);
  const parts = {
    size: fc.integer({ min: -1, max: 9 }),
    limit: fc.nat(20),
    items: later,
    named: later.map((each) => Object.fromEntries(each.map((child, position) => [`k${position}`, child]))),
  };
  const single = fc.oneof(
    ...Object.entries(parts).map(([name, value]) => fc.record({ [name]: value as fc.Arbitrary<unknown> })),
  );
  return fc.record({
    at: fc.constant(at),
    patch: fc.oneof({ weight: 3, arbitrary: single }, fc.record(parts, { requiredKeys: [] })),
  });
});
const steps = fc.oneof(
  { weight: 12, arbitrary: fc.record({ kind: fc.constant("write"), write: writes }) },
  {
    weight: 5,
    arbitrary: fc.record({
      kind: fc.constant("batch"),
      at: fc.nat(1),
      writes: fc.array(writes, { maxLength: 8 }),
      throws: fc.nat(4),
    }),
  },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant("clone"), at: index }) },
  fc.record({ kind: fc.constant("freeze"), at: fc.constant(POOL - 1) }),
);

test("after every step every rule of every holder holds, and a refused step has changed nothing and told nobody", () => {
  const outcomes = { accepted: 0, refused: 0, batches: 0, nested: 0 };
  fc.assert(
    fc.property(fc.array(steps, { minLength: 20, maxLength: 40 }), fc.boolean(), (sequence: any[], observed) => {
      const boxes = Array.from({ length: POOL }, () => new Box());
      let rows: Row[] = boxes.map(() => ({ size: 1, limit: 14, items: [], named: {}, frozen: false }));
      const heard: v.DeepChange[] = [];
      // A deep observer takes writes off the generated path, so half of the runs have none.
      if (observed) v.observe(boxes[0], (change) => heard.push(change), { deep: true });

      const perform = ({ at, patch }) => {
        const values = { ...patch };
        if (patch.items) values.items = patch.items.map((child) => boxes[child]);
        if (patch.named)
          values.named = Object.fromEntries(
            Object.entries<number>(patch.named).map(([key, child]) => [key, boxes[child]]),
          );
        return Object.keys(values).length === 1 ? Object.assign(boxes[at], values) : v.update(boxes[at], values);
      };
      const isAllowed = (state: Row[], { at, patch }) =>
        Object.keys(patch).length === 0 || (!state[at]!.frozen && !(patch.size < 0));
      const applied = (state: Row[], { at, patch }) => state.with(at, { ...state[at]!, ...patch });

      for (const step of sequence) {
        let [next, allowed] = [rows, true];
        let action: () => unknown;
        if (step.kind === "write") {
          [next, allowed] = [applied(rows, step.write), isAllowed(rows, step.write)];
          action = () => perform(step.write);
        } else if (step.kind === "batch") {
          const members = new Set(inside(rows, step.at));
          const own = step.writes.filter((write) => {
            if (!members.has(write.at)) return false;
            allowed &&= isAllowed(next, write);
            next = applied(next, write);
            for (const each of inside(next, write.at)) members.add(each);
            return true;
          });
          allowed &&= step.throws > 0;
          action = () => v.batch(boxes[step.at], () => [own.forEach(perform), step.throws > 0 || JSON.parse("{")]);
          if (allowed && own.length > 1 && isValid(next)) outcomes.batches++;
        } else if (step.kind === "freeze") {
          next = rows.map((row, at) => (inside(rows, step.at).includes(at) ? { ...row, frozen: true } : row));
          action = () => v.freeze(boxes[step.at]);
        } else {
          action = () => {
            const copy = v.clone(boxes[step.at]);
            expect(v.toObject(copy)).toEqual(v.toObject(boxes[step.at]));
            for (const child of copy.items)
              expect(() => v.update(child, { size: 99, limit: 99 })).toThrow("are too large");
          };
        }

        const expected = allowed && isValid(next);
        heard.length = 0;
        if (expected) action();
        else expect(action).toThrow(/X[.:]|JSON/);
        outcomes[expected ? "accepted" : "refused"]++;
        const resized = rows.flatMap((row, at) => (expected && row.size !== next[at]!.size ? [at] : []));
        if (expected) rows = next;
        else expect(heard).toEqual([]);

        const position = (box) => boxes.indexOf(box);
        const actual = boxes.map(({ size, limit, items, named }) => [
          size,
          limit,
          items.map(position),
          Object.values(named).map(position),
        ]);
        expect(actual).toEqual(rows.map(({ size, limit, items, named }) => [size, limit, items, Object.values(named)]));
        const sizes = heard
          .filter(({ field }) => field === "size")
          .map(({ path }) => path.slice(0, -1).reduce((held, key) => held[key], boxes[0]));
        expect(sizes.map(position).sort()).toEqual(
          observed ? resized.filter((at) => inside(rows, 0).includes(at)) : [],
        );
        outcomes.nested += sizes.filter((box) => box !== boxes[0]).length;
      }
      expect(boxes.flatMap((box) => v.validate(box))).toEqual([]);
    }),
    seeded(200),
  );
  expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(50);
});
