import * as v from "validated-descriptors";
import { classOf, expectMisuse, messageOf, refusal } from "../support";

class Span extends v.Validated {
  static from = v.Int();
  static to = v.Int();
  invariant() {
    return this.from > this.to && `${this.from} is after ${this.to}`;
  }
}
interface Span extends v.Fields<typeof Span> {}

const withInvariant = (invariant: (this: any) => unknown) => {
  const X = classOf({ a: v.Int() });
  X.prototype.invariant = invariant;
  return X;
};

describe("invariant", () => {
  test("waits for the required fields, then undoes a write that breaks it", () => {
    const span = new Span();
    span.from = 5;
    expect(refusal(() => (span.to = 1)).issues).toEqual([
      { path: [], code: "invariant", rule: "5 is after 1", message: "Span: 5 is after 1" },
    ]);
    expect(span.to).toBeUndefined();
  });

  test("holds for every way in, and for subclasses", () => {
    const bad = { from: 2, to: 1 };
    refusal(() => new (class extends Span {})(bad));
    refusal(() => v.clone(new Span({ from: 0, to: 0 }), bad));
    expect([v.is(Span, bad), v.safeParse(Span, bad).success, v.is(Span, { from: 1, to: 2 })]).toEqual([
      false,
      false,
      true,
    ]);
    expect(messageOf(() => new (classOf({ span: v.Nested(Span) }))({ span: bad }))).toBe("X.span: 2 is after 1");
  });

  test("sees only the end of an update", () => {
    expect(v.update(new Span({ from: 0, to: 1 }), { from: 5, to: 6 })).toEqual({ from: 5, to: 6 });
  });

  test("a throw undoes the write and is the cause", () => {
    const x = new (withInvariant(function () {
      if (this.a < 0) throw new RangeError("negative");
    }))({ a: 1 });
    expect(refusal(() => (x.a = -1))).toMatchObject({ message: "X: negative", cause: expect.any(RangeError) });
    x.a += 1;
    expect(x.a).toBe(2);
  });

  test("may not write, nor return anything but a message", () => {
    const x = new (withInvariant(function () {
      this.a = 0;
    }))();
    expectMisuse(() => (x.a = 1), "may read fields but not write them");
    expect(x.a).toBeUndefined();
    expectMisuse(() => new (withInvariant(() => true))({ a: 1 }), "must return a message or nothing");
    expectMisuse(() => new (withInvariant(() => Promise.resolve()))({ a: 1 }), "must be synchronous");
  });

  test("must be a method, since nothing else would run", () => {
    class Arrow extends v.Validated {
      invariant = () => "never";
    }
    class Static extends v.Validated {
      static invariant() {}
    }
    expectMisuse(() => v.update(new Arrow(), {}), "invariant must be an ordinary method");
    for (const type of [Arrow, Static]) expectMisuse(() => v.parse(type, {}), "invariant must be an ordinary method");
    expectMisuse(() => new Static(), "invariant must be an ordinary method");
  });

  test("a write to a nested instance runs its own rules, and validate the holder's", () => {
    class Short extends v.Validated {
      static span = v.Nested(Span);
      declare span: Span;
      invariant() {
        return this.span.to > 9 && "too long";
      }
    }
    const short = new Short({ span: { from: 0, to: 1 } });
    short.span.to = 10;
    expect(v.validate(short)).toMatchObject([{ message: "Short: too long" }]);
    expect(v.is(Short, { span: { from: 0, to: 10 } })).toBe(false);
  });
});

describe("EitherOr", () => {
  const X = classOf({ file: v.Str().and(v.EitherOr("url")).nullable(), url: v.Str().nullable() });

  test.each([
    ["f", "", true],
    ["", "u", true],
    ["f", null, true],
    [null, "u", true],
    ["f", "u", false],
    ["", "", false],
  ])("%j beside %j: %p", (file, url, accepted) => {
    expect([v.is(X, { file, url }), v.safeParse(X, { url, file }).success]).toEqual([accepted, accepted]);
  });

  test("is asked when either field is written, and not while one is unset", () => {
    const x = new X();
    x.file = "f";
    expect(messageOf(() => (x.url = "u"))).toBe('X.file must be falsy while url is truthy, got "f"');
    x.url = "";
    expect(messageOf(() => (x.file = ""))).toBe('X.file must be truthy while url is falsy, got ""');
    expect(v.update(x, { file: "", url: "u" })).toEqual({ file: "", url: "u" });
  });

  test("cannot be an alternative to a conversion, which would accept any stored value", () => {
    expectMisuse(
      () => new (classOf({ a: v.EitherOr("b").or(v.ForceNumeric()), b: v.Bool() }))(),
      "an .or() that converts",
    );
  });

  test("works as an alternative", () => {
    const Y = classOf({ a: v.EitherOr("b").or(v.Str()), b: v.Bool() });
    expect([1, "text", 0].map((a) => v.is(Y, { a, b: true }))).toEqual([false, true, true]);
  });
});
