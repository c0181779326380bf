/// <reference lib="dom" />
import { Int, List, Nested, parse, Positive, rule, Validated } from "validated-descriptors";

export class Line extends Validated<typeof Line> {
  static id = Int().identifier();
  static quantity = Int().and(Positive());
}

export class Order extends Validated<typeof Order> {
  static limit = Int();
  static lines = List(Nested(Line));
  static {
    rule(this, ["lines", "limit"], ({ lines, limit }) => {
      return lines.reduce((sum, line) => sum + line.quantity, 0) > limit && "are too many";
    });
  }
}

/** An order with a limit of 10 and three lines, whose quantities are 1, 2 and 3. */
export const newOrder = () => parse(Order, { limit: 10, lines: [1, 2, 3].map((id) => ({ id, quantity: id })) });

/** Types into an input. React ignores a value that is assigned through the element's own setter. */
export function type(input: HTMLInputElement, text: string) {
  Reflect.set(HTMLInputElement.prototype, "value", text, input);
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Fails each test of the file in which a framework prints a warning or an error. */
export function forbidWarnings() {
  let printed: unknown[][] = [];
  beforeEach(() => {
    printed = [];
    for (const level of ["warn", "error"] as const)
      jest.spyOn(console, level).mockImplementation((...values) => printed.push(values));
  });
  afterEach(() => {
    jest.restoreAllMocks();
    expect(printed).toEqual([]);
  });
}
