import * as v from "validated-descriptors";

class Line extends v.Validated<typeof Line> {
  static id = v.Int().readonly().identifier();
  static title = v.Str();
  static due = v.DateTime().optional();

  get label(): string {
    return `${this.id} ${this.title}`;
  }
}

class Order extends v.Validated<typeof Order> {
  static first = v.Nested(Line);
  static lines = v.List(v.Nested(Line));
  static counts = v.Dict(v.Int());
  static token = v.Secret(v.Str());
}

declare const order: Order;

export const patched: Order = v.patch(order, {
  first: { title: "t", due: null },
  counts: { a: null, b: 1 },
  token: "t",
});
v.patch(order, { lines: [{ id: 1, title: "t" }] });
v.patch(order, new URLSearchParams(), { form: true });
// @ts-expect-error a wrong type, at any depth
v.patch(order, { first: { title: 1 } });
// @ts-expect-error an unknown key
v.patch(order, { first: { label: "t" } });

const taken = v.snapshot(order);
export const title: string = taken.lines[0]!.title;
export const token: string = taken.token.reveal();
export const restored: Order = v.restore(order, taken);
v.restore(order, v.toObject(order));
// @ts-expect-error it is frozen
taken.first.title = "t";
// @ts-expect-error a getter is no data
export const label: unknown = taken.first.label;
// @ts-expect-error nor is it for toObject
export const plainLabel: unknown = v.toObject(order).first.label;
export const id: number = v.toObject(order).first.id;
export const stop: () => void = v.toStore(order).subscribe(({ counts }) => counts.a?.toFixed());

class Draft extends v.omit(Line, ["id"]) {}
export const draft: string = new Draft({ title: "t" }).title;
// @ts-expect-error it has no id
new Draft({ title: "t", id: 1 });
export const picked: number = v.parse(v.pick(Line, ["id"]), {}).id;
// @ts-expect-error no such field
v.pick(Line, ["label"]);

class Dated extends v.withFields(Line, { created: v.DateTime().readonly() }) {}
export const created: Date = v.toObject(new Dated()).created;
