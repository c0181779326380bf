import { GreaterThan, HasAttr, Int, LessThan, Satisfies, Validated } from "validated-descriptors";
import { attempt } from "./support";

class Puzzle extends Validated<typeof Puzzle> {
  static even = Int().and(Satisfies((n) => n % 2 === 0));
  static setLike = HasAttr("has").and(HasAttr("size"));
  static manyDigits = Int().and(GreaterThan(9).or(LessThan(-9)));
}

const puzzle = new Puzzle();
attempt("even = 8", () => (puzzle.even = 8));
attempt("even = 7", () => (puzzle.even = 7));
attempt("setLike = new Map()", () => (puzzle.setLike = new Map()));
attempt("setLike = new WeakSet()", () => Object.assign(puzzle, { setLike: new WeakSet() }));
attempt("manyDigits = -10", () => (puzzle.manyDigits = -10));
attempt("manyDigits = 9", () => (puzzle.manyDigits = 9));
console.log(`manyDigits is ${String(Puzzle.manyDigits)}`);
