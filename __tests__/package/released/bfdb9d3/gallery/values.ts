import { writeFileSync } from "node:fs";
import * as path from "node:path";
import {
  Apply,
  ExistingPath,
  Int,
  Length,
  NotNone,
  RegexMatch,
  Satisfies,
  Str,
  Validated,
} from "validated-descriptors";
import { attempt, inTemporaryFolder } from "./support";

const isLeapYear = (year: number): boolean => new Date(year, 1, 29).getMonth() === 1;

class Note extends Validated<typeof Note> {
  static file = ExistingPath().and(Apply(path.resolve));
  static currency = Length(3);
  static owner = NotNone();
  static scream = RegexMatch("^a+$");
  static tag = Str().and(Apply((text) => text.toLowerCase()));
  static year = Int().and(Satisfies(isLeapYear));
}

inTemporaryFolder(() => {
  writeFileSync("note.txt", "");
  const note = new Note();
  attempt('file = "note.txt"', () => (note.file = "note.txt"));
  console.log(`The stored path is absolute: ${path.isAbsolute(note.file)}`);
  attempt('file = "gone.txt"', () => (note.file = "gone.txt"));
  attempt('currency = "EUR"', () => (note.currency = "EUR"));
  attempt('currency = "EURO"', () => (note.currency = "EURO"));
  attempt("owner = 0", () => (note.owner = 0));
  attempt("owner = null", () => Object.assign(note, { owner: null }));
  attempt('scream = "aaaa"', () => (note.scream = "aaaa"));
  attempt('scream = "aaah"', () => (note.scream = "aaah"));
  attempt('tag = "URGENT"', () => (note.tag = "URGENT"));
  console.log(`The stored tag is ${note.tag}`);
  attempt("year = 2028", () => (note.year = 2028));
  attempt("year = 2100", () => (note.year = 2100));
});
