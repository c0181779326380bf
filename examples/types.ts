import {
  Bool,
  Callable,
  Complex,
  Dict,
  Float,
  Frozenset,
  Int,
  List,
  SetOf,
  Str,
  Tuple,
  Validated,
} from "validated-descriptors";
import { attempt } from "./support";

class Sample extends Validated<typeof Sample> {
  static text = Str();
  static count = Int();
  static ratio = Float();
  static done = Bool();
  static phase = Complex();
  static items = List();
  static table = Dict();
  static seen = SetOf();
  static point = Tuple();
  static colours = Frozenset();
  static hook = Callable();
}

// The compiler would reject most of these values, so they are assigned without types, as untyped code would do.
const sample = new Sample();
const trials: [field: string, good: unknown, bad: unknown][] = [
  ["text", "seven", 7],
  ["count", 7, 7.5],
  ["ratio", Infinity, NaN],
  ["done", false, 0],
  ["phase", { re: 0, im: 1 }, 1],
  ["items", [1, "a"], "1,a"],
  ["table", { a: 1 }, [1]],
  ["seen", new Set([1]), [1]],
  ["point", [3, 4], 34],
  ["colours", new Set(["red"]), "red"],
  ["hook", Math.abs, "abs"],
];
for (const [field, good, bad] of trials) {
  attempt(`a good ${field}`, () => Reflect.set(sample, field, good));
  attempt(`a bad ${field}`, () => Reflect.set(sample, field, bad));
}
