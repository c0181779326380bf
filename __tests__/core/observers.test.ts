// Long chains of observers, and writes that are no change.
import { inspect, isDeepStrictEqual } from "node:util";
import * as v from "validated-descriptors";
import { classOf, expectMisuse, refusal } from "../support";

const Cell = classOf({ n: v.Int().default(0) });
const cells = (length: number) => Array.from({ length }, () => new Cell());

test("an equal Date is stored, and is no change", () => {
  const x = new (classOf({ at: v.DateTime(), all: v.List(v.DateTime()) }))({ at: new Date(5), all: [new Date(5)] });
  const [heard, equal] = [jest.fn(), new Date(5)];
  v.observe(x, heard);
  x.at = equal;
  x.all = [equal];
  expect([x.at === equal, heard.mock.calls]).toEqual([true, []]);
  x.at = new Date(6);
  expect(heard).toHaveBeenCalledTimes(1);
});

test.each(["all at once", "one after another"])("a deep observer may write to 12,000 children %s", (way) => {
  const x = new (classOf({ cells: v.List(v.Nested(Cell)), total: v.Int().default(0) }))({ cells: cells(12_000) });
  const listener = ({ path }: v.DeepChange) => {
    if (path[0] === "total") return;
    x.total++;
    if (way === "one after another") Object.assign(x.cells[(path[1] as number) + 1] ?? {}, { n: 1 });
    else if (path[1] === 0) for (const cell of x.cells) cell.n = 1;
  };
  v.observe(x, listener, { deep: true });
  x.cells[0].n = 1;
  expect([x.total, x.cells.at(-1).n]).toEqual([12_000, 1]);
});

test("a chain of 5,000 observers reaches its end, and passes on an error from there", () => {
  const chain = cells(5000);
  chain.forEach((cell, index) => v.observe(cell, ({ value }) => ((chain[index + 1] ?? JSON.parse("{")).n = value)));
  expect(() => (chain[0].n = 7)).toThrow(SyntaxError);
  expect(chain.at(-1).n).toBe(7);
});

test.each([1, 2, 300])("a ring of %i observers is a loop, after which all work again", (length) => {
  const ring = cells(length);
  const stops = ring.map((cell, index) => v.observe(cell, () => ring[(index + 1) % length].n++));
  expect(() => ring[0].n++).toThrow("Observers keep changing");
  stops.forEach((stop) => stop());
  const heard = jest.fn();
  v.observe(ring[0], heard);
  ring[0].n++;
  expect(heard).toHaveBeenCalledTimes(1);
});

test("a deep observer hears once of a write in a tree with references back", () => {
  const Node: any = classOf({
    n: v.Int().default(0),
    up: v.Nested(() => Node).optional(),
    kids: v.List(v.Nested(() => Node)).default([]),
  });
  const root = new Node({ kids: [{}, { kids: [{}] }] });
  for (const kid of root.kids) kid.up = root;
  const paths: string[] = [];
  for (const [name, node] of Object.entries({ root, first: root.kids[0] }))
    v.observe(node, ({ path }) => paths.push(`${name} ${path.join(".")}`), { deep: true });
  root.kids[1].kids[0].n++;
  expect(paths).toEqual(["root kids.1.kids.0.n", "first up.kids.1.kids.0.n"]);
});

test("update may give a read-only field the value that it has", () => {
  const X = classOf({
    n: v.Int(),
    id: v.Int().readonly(),
    cell: v.Nested(Cell).readonly(),
    at: v.List(v.DateTime()).readonly(),
    key: v.Secret(v.Str()).readonly(),
  });
  const x = new X({ n: 1, id: 1, cell: {}, at: [new Date(1)], key: "k" });
  const { cell } = x;
  v.update(x, { ...v.toObject(x), n: 2 });
  expect([x.n, x.cell === cell]).toEqual([2, true]);
  refusal(() => v.update(new X(), { id: undefined }));
  const others = { id: 2, cell: { n: 1 }, at: [new Date(2)], key: "other" };
  expect(refusal(() => v.update(x, others)).issues.map(({ code }) => code)).toEqual(Array(4).fill("readonly"));
});

test("instances that differ only in a Secret are unequal, and nothing shows it", () => {
  const X = classOf({ key: v.Secret(v.Str().or(v.Dict(v.List(v.Int())))) });
  const values = ["hunter2", "hunter3", { a: [1] }, { a: [2] }];
  for (const a of values) {
    for (const b of values) {
      const [ours, theirs] = [new X({ key: a }), new X({ key: b })];
      expect(isDeepStrictEqual(ours, theirs)).toBe(a === b);
      (a === b ? expect(ours) : expect(ours).not).toEqual(theirs);
    }
  }
  const { key } = new X({ key: "hunter2" });
  expect(inspect({ ...key }, { showHidden: true, getters: true })).not.toContain("hunter");
});

test.each<[() => unknown, string]>([
  [() => v.update(new Cell(), null as any), "got null"],
  [() => v.update(new Cell(), [] as any), "got an array"],
  [() => v.update(new Cell(), "hunter2" as any), /got a string$/ as any],
  [() => v.Str().describe(null as any), "got null"],
  [() => v.List(Cell), "takes a descriptor, such as List(Nested(X))"],
])("misuse %# names what was given", expectMisuse);
