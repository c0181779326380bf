import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Validated, ValidationError } from "validated-descriptors";

export const ROOT = join(__dirname, "../..");

/** The settings of every property test. */
export const seeded = (numRuns: number) => ({ seed: 20261221, numRuns });

/** A class called X with the given fields, and no types in the way. */
export const classOf = (fields: object): any => Object.assign(class X extends Validated {}, fields);

/** The ValidationError that an action throws. */
export function refusal(action: () => unknown): ValidationError {
  try {
    action();
  } catch (error) {
    if (error instanceof ValidationError) return error;
    throw error;
  }
  throw new Error("Nothing was refused");
}

export const messageOf = (action: () => unknown) => refusal(action).message;

export function accepts(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof ValidationError) return false;
    throw error;
  }
}

/** Asserts a TypeError whose message has the given text. */
export function expectMisuse(action: () => unknown, text: string | RegExp) {
  expect(action).toThrow(text);
  expect(action).toThrow(expect.objectContaining({ name: "TypeError" }));
}

/** Gives each test of the file an empty folder. `at` makes a path in it, and `file` writes one. */
export function useFolder() {
  let folder = "";
  beforeEach(() => {
    folder = realpathSync(mkdtempSync(join(tmpdir(), "validated-")));
  });
  afterEach(() => rmSync(folder, { recursive: true, force: true }));
  const at = (...names: string[]) => join(folder, ...names);
  const file = (name: string, content: string | Uint8Array) => {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content);
    return at(name);
  };
  return { at, file };
}

/** Lets the present job end, so that weak references can be cleared, and then collects all garbage. */
export async function collectGarbage() {
  setFlagsFromString("--expose-gc");
  await new Promise((resolve) => setTimeout(resolve));
  runInNewContext("gc")();
}
