// All or nothing: the effects of an attempt stay only if nothing was refused.
import { ValidationError } from "../errors";
import { extensions } from "../extensions";
import type { Collector, Context, Effect } from "../model";
import type { REFUSED } from "../shared";

export function perform({ effects }: Collector, effect: Effect): void {
  effects.push({ effect, undo: effect() });
}

/** Undoes the effects after the first `keep`, last one first. */
export function undo({ effects }: Collector, keep = 0): void {
  while (effects.length > keep) effects.pop()!.undo();
}

/** Makes what a part of an attempt has found and done the whole attempt's. */
export function absorb(whole: Collector, part: Collector): void {
  whole.issues.push(...part.issues);
  for (const effect of part.effects.splice(0)) whole.effects.push(effect);
  whole.thrown ??= part.thrown;
  whole.reason = part.reason ?? whole.reason;
}

/** Does the work of a new context. Its effects stay only if it is real and nothing was refused or thrown. */
export function attempt<T>({ collector, mode }: Context, work: () => T): T {
  let keep = false;
  try {
    const result = work();
    keep = !mode.dry && collector.issues.length === 0;
    if (keep) extensions.construction?.note(result, collector);
    return result;
  } finally {
    if (!keep) undo(collector);
  }
}

/** Like `attempt`, but a refusal throws. */
export function commit<T>(context: Context, work: () => T | typeof REFUSED): T {
  const result = attempt(context, work);
  const { issues, thrown } = context.collector;
  if (issues.length > 0) throw new ValidationError(issues, thrown);
  return result as T;
}
