import type { Run } from "../model";
import { report } from "./context";

export const MAX_DEPTH = 100;
export const TOO_DEEP = `is nested more than ${MAX_DEPTH} levels deep, or is cyclic`;

/** The items that any input may expand to. Beyond that it may be 100 times its real size. */
export const FREE_WORK = 1e7;

/** Building an instance costs about as much as checking this many items. */
export const INSTANCE_WORK = 20;

/**
 * Asks leave to look inside a container of `size` items. Depth alone is not enough of a limit: forty objects that each
 * hold the next one twice are shallow, yet expand to a trillion.
 */
export function enter(run: Run, container: object, size: number): boolean {
  run.work += size;
  // Ordinary input never pays for the bookkeeping.
  if (run.work > FREE_WORK / 20 && !(run.seen ??= new Set()).has(container)) {
    run.seen.add(container);
    run.fresh += size;
  }
  if (run.path.length >= MAX_DEPTH) report(run, "limit", TOO_DEEP);
  else if (run.work > FREE_WORK + 100 * run.fresh) report(run, "limit", "repeats the same objects too many times");
  else return true;
  run.aborted = true;
  return false;
}
