// What `encode` is typed to give.
import * as v from "validated-descriptors";

class Line extends v.Validated<typeof Line> {
  static kind = v.In(["a", "b"]);
}
interface Line extends v.Fields<typeof Line> {}

class Order extends v.Validated<typeof Order> {
  static due = v.DateTime();
  static total = v.Float();
  static lines = v.SetOf(v.Nested(Line));
  static pair = v.Tuple(v.BigInteger(), v.Bool());
  static token = v.Secret(v.Str());
  ship(): void {}
}

const data = v.encode(v.parse(Order, {}));
export const due: string | undefined = data.due;
export const total: number | "Infinity" | "-Infinity" | undefined = data.total;
export const kind: "a" | "b" | undefined = data.lines?.[0]?.kind;
export const pair: [string, boolean] | undefined = data.pair;
export const token: string | undefined = data.token;
export const external: v.JsonValue | undefined = data.T_max;
export const json: v.JsonValue = data;

// @ts-expect-error A Date becomes a string.
export const date: Date | undefined = data.due;
// @ts-expect-error A secret may be left out.
export const sure: string = data.token;
