// What a wrong option of `load` is told.
import { load } from "validated-descriptors/config";
import { classOf } from "../support";

test.each<[object, string]>([
  [{ secretsDir: [] }, "secretsDir takes a path or an array of at least one, got an empty array"],
  [{ secretsDir: ["a", ""] }, "got an array with a string and an empty string"],
  [{ argv: ["--n", 1] }, "argv takes an array of strings, got an array with a string and a number"],
  [{ env: null }, "env takes an object, got null"],
  [{ values: "hunter2" }, "values takes an object, got a string"],
  [{ maxValues: 0.5 }, "maxValues takes a positive integer, got 0.5"],
])("%j is refused in words that name what was given", (options, message) => {
  expect(() => load(classOf({}), options)).toThrow(message);
});
