import { runInThisContext } from "node:vm";
import * as v from "validated-descriptors";
import { compile, COMPILERS } from "./compilers";
import { SHAPES } from "./shapes";

function outcome(action: () => unknown) {
  try {
    return action();
  } catch (error) {
    if (error instanceof v.ValidationError) return "refused";
    if ((error as Error).name === "TypeError") return "TypeError";
    throw error;
  }
}

function run(code: string) {
  const found = jest.fn();
  const program = runInThisContext(`(v, found, outcome) => { "use strict"; ${code}\n}`);
  // Through JSON, since the program's arrays and objects are of another realm.
  return outcome(() => (program(v, found, outcome), JSON.parse(JSON.stringify(found.mock.calls[0][0]))));
}

test.each(Object.entries(SHAPES))("%s", (_, { source, expected, impossible }) => {
  const wanted = COMPILERS.map((compiler) => [compiler, impossible?.(compiler) ? "TypeError" : expected]);
  expect(COMPILERS.map((compiler) => [compiler, run(compile(source, compiler))])).toEqual(wanted);
});

test("without their source text, classes give the same results", () => {
  const programs = Object.entries(SHAPES)
    // Only the source tells that a constructor would notice the library's stand-in for `new.target`.
    .filter(([name]) => !name.includes("new.target"))
    .map(([, { source, expected }]) => ({
      code: compile(source, { tool: "tsc", target: "es2022", define: true, legacy: false }),
      expected,
    }));
  const spy = jest.spyOn(Function.prototype, "toString").mockReturnValue("function () { [native code] }");
  let results;
  try {
    results = programs.map(({ code }) => run(code));
  } finally {
    spy.mockRestore();
  }
  expect(results).toEqual(programs.map(({ expected }) => expected));
});
