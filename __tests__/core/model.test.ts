// Random classes and random sequences of operations, against a model made of plain objects.
import { readdirSync } from "node:fs";
import fc from "fast-check";
import * as v from "validated-descriptors";
import { accepts, classOf, seeded, useFolder } from "../support";
import { descriptorsOf, mostly, NO, noise, recordModel, specs } from "../support/arbitraries";

const { at } = useFolder();
const { fields: anyFields, data: anyData } = specs(noise);

/** Every object that the test has handed to the library. What was stored as given is the caller's to change. */
const given = new WeakSet<object>();

function give<T>(value: T): T {
  if (typeof value === "object" && value !== null) Object.values((given.add(value), value)).forEach(give);
  return value;
}

/** A copy of what was stored as given is as open to change as that is. */
function giveCopies(original: any, copy: any) {
  if (typeof original !== "object" || original === null) return;
  const items = (value) => (value instanceof Set ? [...value] : Object.values(value));
  if (given.has(original)) give(copy);
  else items(original).forEach((item, index) => giveCopies(item, items(copy)[index]));
}

/** Tries every in-place change on whatever a descriptor has copied. */
function meddle(value: any) {
  if (typeof value !== "object" || value === null || given.has(value)) return;
  for (const item of value instanceof Set ? value : Object.values(value)) meddle(item);
  if (value instanceof v.Validated) return;
  for (const change of [() => value.push(0), () => value.add(0), () => value.clear(), () => (value.extra = 0)])
    expect(change).toThrow();
}

test("is, safeParse, the constructor, assignment and the model agree", () => {
  const verdicts = { true: 0, false: 0 };
  const cases = anyFields.chain((fields) =>
    fc.tuple(fc.constant(fields), fc.array(anyData(fields), { minLength: 4, maxLength: 4 })),
  );
  fc.assert(
    fc.property(cases, ([fields, inputs]) => {
      const X = classOf(descriptorsOf(fields));
      for (const data of inputs as any[]) {
        const expected = recordModel(fields, data);
        const result = v.safeParse(X, data);
        const ok = expected !== NO;
        verdicts[`${ok}`]++;
        expect([v.is(X, data), result.success, accepts(() => new X(data)), accepts(() => v.parse(X, data))]).toEqual([
          ok,
          ok,
          ok,
          ok,
        ]);
        if (result.success) expect(v.toObject(result.data)).toEqual(expected);
        for (const [name, { model, descriptor }] of Object.entries(fields)) {
          const value = data?.[name];
          if (value === undefined) continue;
          expect([accepts(() => (new X()[name] = value)), descriptor.is(value)]).toEqual(
            Array(2).fill(model(value) !== NO),
          );
        }
      }
    }),
    seeded(400),
  );
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(150);
});

test("every step leaves accepted values, and a refused one leaves no trace", () => {
  const names = fc.constantFrom("a", "b", "c");
  const cases = anyFields.chain((fields) => {
    const patch = fc.record(
      {
        a: mostly(fields.a, noise),
        b: mostly(fields.b, noise),
        c: mostly(fields.c, noise),
        out: fc.constant(""),
        n: fc.nat(3),
      },
      { requiredKeys: [], noNullPrototype: true },
    );
    const step = fc.oneof(
      fc.record({ kind: fc.constantFrom("assign", "update", "clone"), patch }),
      fc.record({ kind: fc.constantFrom("unset", "meddle"), name: names }),
    );
    return fc.tuple(fc.constant(fields), fc.boolean(), fc.array(step, { minLength: 5, maxLength: 12 }));
  });
  let serial = 0;
  const outcomes = { true: 0, false: 0 };

  fc.assert(
    fc.property(cases, ([fields, guarded, steps]) => {
      const X = classOf({ out: v.MadePath().optional(), ...descriptorsOf(fields), n: v.Int().default(0) });
      // Observers and invariants both leave the fast path, so half of the runs have neither.
      if (guarded)
        X.prototype.invariant = function (this: any) {
          return this.n === 3 && "three";
        };
      const listener = jest.fn();
      const watch = (instance) => (guarded && v.observe(instance, listener), instance);
      const root = at(`${serial++}`);
      v.MadePath().parse(root);
      // Which parts of a default are stored as given is not known here, so defaults are left alone.
      let x = watch(give(new X()));
      let model: any = { n: 0, a: fields.a.initial, b: fields.b.initial, c: fields.c.initial };
      const complete = (state) =>
        Object.entries(fields).every(
          ([name, { optional, initial }]) => optional || initial !== undefined || state[name] !== undefined,
        );

      for (const step of steps as any[]) {
        let entries: [string, unknown][] = Object.entries(step.patch ?? {}).map(([name, value]) => [
          name,
          name === "out" ? `${root}/${serial++}/deep` : value,
        ]);
        if (step.kind === "assign") entries = entries.slice(0, 1);
        const patch = give(Object.fromEntries(entries));
        const next = {
          ...model,
          ...Object.fromEntries(
            entries.map(([name, value]) => [name, fields[name] ? fields[name].model(value) : value]),
          ),
        };
        if (step.kind === "unset") next[step.name] = fields[step.name].initial;
        const expected = !Object.values(next).includes(NO) && !(guarded && complete(next) && next.n === 3);

        const folders = readdirSync(root).length;
        const before = { ...x };
        listener.mockClear();
        const actions = {
          assign: () => Object.assign(x, patch),
          update: () => v.update(x, patch),
          clone: () => {
            const copy = v.clone(x, patch);
            for (const name of Object.keys(copy)) if (!(name in patch)) giveCopies(x[name], copy[name]);
            x = watch(copy);
          },
          unset: () => (v.unset(x, step.name), give(x[step.name])),
          meddle: () => meddle(x[step.name]),
        };
        expect(accepts(actions[step.kind])).toBe(expected);
        outcomes[`${expected}`]++;
        if (expected) model = next;
        else for (const name of Object.keys(before)) expect(x[name]).toBe(before[name]);

        expect(v.toObject(x)).toEqual(model);
        expect(readdirSync(root).length).toBe(folders + (expected && "out" in patch ? 1 : 0));
        const changed = Object.keys(before).filter((name) => !Object.is(before[name], x[name]));
        expect(listener.mock.calls.map(([{ field }]) => field)).toEqual(
          guarded && step.kind !== "clone" ? changed : [],
        );
        expect(v.validate(x).filter(({ code }) => code !== "required")).toEqual([]);
      }
    }),
    seeded(200),
  );
  expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(200);
});
