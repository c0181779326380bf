// Random edits of a live tree, beside the same edits of plain data.
import fc from "fast-check";
import * as v from "validated-descriptors";
import { accepts, classOf, seeded } from "../support";

const Line = classOf({
  id: v.Int().identifier(),
  size: v.Int().and(v.SemiPositive()).default(1),
  note: v.Str().optional(),
});
const Part = classOf({ size: v.Int().and(v.SemiPositive()).default(1), label: v.Str().nullable().optional() });
const Doc = classOf({
  limit: v.Int().default(12),
  lines: v.List(v.Nested(Line)).default([]),
  parts: v.List(v.Nested(Part)).default([]),
  named: v.Dict(v.Nested(Part)).default({}),
  main: v.Nested(Part).optional(),
  counts: v.Dict(v.Int()).default({}),
});
const total = ({ lines, parts, named }: any) =>
  [...lines, ...parts, ...Object.values(named)].reduce((sum, each) => sum + each.size, 0);
v.rule(Doc, ["lines", "parts", "named", "limit"], (doc: any) => total(doc) > doc.limit && "are too large");

/** RFC 7386, but for the one field that stores null. */
function merged(target: any, patch: any): any {
  if (typeof patch !== "object" || patch === null || Array.isArray(patch)) return patch;
  const result = { ...target };
  for (const [key, value] of Object.entries(patch)) {
    if (value === null && key !== "label") delete result[key];
    else result[key] = merged(result[key], value);
  }
  return result;
}

const size = fc.integer({ min: -1, max: 5 });
const orNull = (each) => fc.oneof({ weight: 4, arbitrary: each }, fc.constant(null));
const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const mapOf = (each) =>
  fc.dictionary(fc.constantFrom("a", "b", "c"), orNull(each), { maxKeys: 2, noNullPrototype: true });
const part = some({ size: orNull(size), label: orNull(fc.constantFrom("x", "y")) });
const line = fc.record({ id: fc.nat(5), size, note: fc.constant("n") }, { requiredKeys: ["id"] });
const patches = some({
  limit: orNull(fc.nat(30)),
  lines: fc.array(line, { maxLength: 3 }),
  parts: fc.array(some({ size }), { maxLength: 3 }),
  named: mapOf(part),
  main: orNull(part),
  counts: orNull(mapOf(size)),
});
const steps = fc.oneof(
  { weight: 5, arbitrary: fc.record({ patch: patches }) },
  { weight: 2, arbitrary: fc.record({ restore: fc.nat(), asCopy: fc.boolean() }) },
  { weight: 2, arbitrary: fc.record({ child: fc.nat(), size }) },
  fc.record({ reverse: fc.constantFrom("lines", "parts") }),
);

test("every step ends where the plain model does, and a refused one has changed nothing and told nobody", () => {
  const counts = { accepted: 0, refused: 0, restored: 0, kept: 0 };
  fc.assert(
    fc.property(fc.array(steps, { minLength: 15, maxLength: 25 }), (sequence: any[]) => {
      const doc = new Doc();
      const history: any[] = [];
      v.toStore(doc).subscribe((each) => history.push(each));
      const childrenOf = ({ lines, parts, named }: any) => [...lines, ...parts, ...Object.values(named)];
      for (const step of sequence) {
        const [before, children, lines, told] = [v.snapshot<any>(doc), childrenOf(doc), doc.lines, history.length];
        let model: any = v.toObject(doc);
        let action: () => unknown;
        if (step.patch) [model, action] = [merged(model, step.patch), () => v.patch(doc, step.patch)];
        else if (step.reverse)
          action = () => [model[step.reverse].reverse(), (doc[step.reverse] = doc[step.reverse].toReversed())];
        else if ("child" in step) {
          if (children.length === 0) continue;
          childrenOf(model)[step.child % children.length].size = step.size;
          action = () => (children[step.child % children.length].size = step.size);
        } else {
          model = history[step.restore % told];
          action = () => v.restore(doc, step.asCopy ? JSON.parse(JSON.stringify(model)) : model);
          counts.restored++;
        }
        const isAccepted = accepts(action);
        const expected = v.safeParse(Doc, model);
        expect(isAccepted).toBe(expected.success);
        counts[isAccepted ? "accepted" : "refused"]++;
        const after = v.snapshot<any>(doc);
        expect(after).toStrictEqual(v.toObject(expected.success ? expected.data : doc));
        expect([after, history.length]).toEqual([v.toObject(doc), after === before ? told : told + 1]);
        if (!isAccepted)
          expect([after === before, childrenOf(doc).every((each, at) => each === children[at])]).toEqual([true, true]);
        for (const each of doc.lines) {
          const old = lines.find(({ id }) => id === each.id);
          if (old) expect(each).toBe(old);
          if (old) counts.kept++;
        }
        // Whatever is in the tree obeys its rule, and whatever has left it does not.
        for (const each of new Set([...children, ...childrenOf(doc)])) {
          expect(accepts(() => (each.size = 99))).toBe(!childrenOf(doc).includes(each));
        }
      }
    }),
    seeded(60),
  );
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(100);
});
