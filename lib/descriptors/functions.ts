// Descriptors made from a function of the user's.
import { compileSetter } from "../core/codegen/full-setter";
import { define } from "../core/descriptor/define";
import type { Descriptor } from "../core/descriptor/descriptor";
import { demand, synchronous } from "../core/errors";
import { oneLine } from "../core/show";
import type { Takes, With } from "../core/types";

type Callback = (value: unknown) => unknown;

/** A predicate adds nothing to the type: `Value` is only what the step before gives it. */
type Predicate<Value> = Descriptor<Value> & Takes<Value>;

function label(who: string, callback: Callback): string {
  demand(typeof callback === "function", who, "a function", callback);
  return callback.name || oneLine(String(callback).replace(/\s+/g, " "), 60);
}

/** A value for which the function is truthy. A type guard narrows the field's type. */
export const Satisfies: {
  <Value, Narrowed extends Value>(guard: (value: Value) => value is Narrowed): Descriptor<Narrowed> & Takes<Value>;
  <Value>(predicate: (value: Value) => unknown): Predicate<Value>;
  new <Value, Narrowed extends Value>(guard: (value: Value) => value is Narrowed): Descriptor<Narrowed> & Takes<Value>;
  new <Value>(predicate: (value: Value) => unknown): Predicate<Value>;
} = /* @__PURE__ */ define("Satisfies", (predicate: Callback) => ({
  code: "predicate",
  rule: `must satisfy ${label("Satisfies", predicate)}`,
  secretRule: "must satisfy its predicate",
  test: predicate,
}));

/** A value for which the function is falsy. */
export const NotSatisfies: {
  <Value>(predicate: (value: Value) => unknown): Predicate<Value>;
  new <Value>(predicate: (value: Value) => unknown): Predicate<Value>;
} = /* @__PURE__ */ define("NotSatisfies", (predicate: Callback) => ({
  code: "predicate",
  rule: `must not satisfy ${label("NotSatisfies", predicate)}`,
  secretRule: "must not satisfy its predicate",
  test: (value) => !synchronous(predicate(value)),
}));

/** Takes anything and stores what the function returns. It runs once per write, never on a copy or a re-check. */
export const Apply: {
  <Value, Result>(convert: (value: Value) => Result): Descriptor<Result, Value, With<"converts">> & Takes<Value>;
  new <Value, Result>(convert: (value: Value) => Result): Descriptor<Result, Value, With<"converts">> & Takes<Value>;
} = /* @__PURE__ */ define("Apply", (convert: Callback) => {
  demand(typeof convert === "function", "Apply", "a function", convert);
  return { convert, compileSetter };
});
