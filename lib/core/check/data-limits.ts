import { ValidationError } from "../errors";
import type { Context } from "../model";
import { depthOf } from "./context";
import { report } from "./issues";

export const MAX_DEPTH = 100;
export const TOO_DEEP = `is nested more than ${MAX_DEPTH} levels deep, or is cyclic`;

/** For a walk over stored values, which has no context to report to. */
export function assertDepth(depth: number): void {
  if (depth > MAX_DEPTH)
    throw new ValidationError([{ path: [], code: "limit", message: `Value ${TOO_DEEP}`, rule: TOO_DEEP }]);
}

/** The items that any input may expand to. Beyond that it may be 100 times its real size. */
export const FREE_WORK = 1e7;

/** Building an instance costs about as much as checking this many items. */
export const INSTANCE_WORK = 20;

/**
 * Asks leave to look inside a container of `size` items. Depth alone is not enough of a limit: forty objects that each
 * hold the next one twice are shallow, yet expand to a trillion.
 */
export function enter(context: Context, container: object, size: number): boolean {
  const { budget } = context.collector;
  budget.work += size;
  // Ordinary input never pays for the bookkeeping.
  if (budget.work > FREE_WORK / 20 && !(budget.seen ??= new Set()).has(container)) {
    budget.seen.add(container);
    budget.fresh = (budget.fresh ?? 0) + size;
  }
  const tooDeep = depthOf(context) >= MAX_DEPTH;
  if (!tooDeep && budget.work <= FREE_WORK + 100 * (budget.fresh ?? 0)) return true;
  report(context, "limit", tooDeep ? TOO_DEEP : "repeats the same objects too many times");
  budget.exceeded = true;
  return false;
}
