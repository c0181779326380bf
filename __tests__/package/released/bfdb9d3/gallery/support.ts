import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ValidationError } from "validated-descriptors";

/** Runs a piece of code and prints whether the library accepted it. */
export function attempt(label: string, action: () => unknown): void {
  try {
    action();
    console.log(`accepted  ${label}`);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    console.log(`refused   ${label}\n${error.message.replace(/^/gm, "            ")}`);
  }
}

/** Runs a program inside a new temporary folder, and removes the folder afterwards. */
export function inTemporaryFolder(program: () => void): void {
  const home = process.cwd();
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "gallery-")));
  process.chdir(folder);
  try {
    program();
  } finally {
    process.chdir(home);
    rmSync(folder, { recursive: true });
  }
}
