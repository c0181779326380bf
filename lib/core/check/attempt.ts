// All or nothing: the effects of an attempt stay only if nothing was refused.
import { activity, IN_RULE } from "../activity";
import { ValidationError } from "../errors";
import type { Change, Collector, Context, Effect } from "../model";
import { STATE, type REFUSED } from "../shared";
import { newCollector } from "./context";

export function perform({ effects }: Collector, effect: Effect, change?: Change): void {
  effects.push({ effect, undo: effect(), change });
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

/** Does some work as part of the outermost attempt. What is built meanwhile belongs to the first field that takes it. */
export function building<T>(work: () => T): T {
  if (activity.attempt !== undefined) return work();
  activity.attempt = ++activity.edition;
  try {
    return work();
  } finally {
    activity.attempt = undefined;
  }
}

/** The writes among the effects, in order. */
export function changesOf({ effects }: Collector): Change[] {
  const changes: Change[] = [];
  for (const { change } of effects) if (change) changes.push(change);
  return changes;
}

/** Ends an attempt on `subject` that has succeeded: its writes become final, and the observers are told. */
export function conclude(collector: Collector, subject: unknown): void {
  const changes = changesOf(collector);
  // What a rule writes stands or falls with the write that it judges.
  if (changes.length > 0 && activity.scope === IN_RULE) {
    return absorb((activity.sideWrites ??= newCollector(1)), collector);
  }
  activity.construction?.note(subject, collector);
  for (const { instance } of changes) {
    const watcher = instance[STATE].guard?.watcher;
    if (watcher) return watcher.announce(changes);
  }
}

/** Does the work of a new context. Its effects stay only if it is real and nothing was refused or thrown. */
export function attempt<T>(context: Context, work: (context: Context) => T): T {
  const { collector, mode } = context;
  let keep = false;
  let result: T;
  try {
    result = building(() => work(context));
    keep = !mode.dry && collector.issues.length === 0;
  } finally {
    if (!keep) undo(collector);
  }
  if (collector.effects.length > 0) conclude(collector, result);
  return result;
}

/** Like `attempt`, but a refusal throws. */
export function commit<T>(context: Context, work: (context: Context) => T | typeof REFUSED): T {
  const result = attempt(context, work);
  const { issues, thrown } = context.collector;
  if (issues.length > 0) throw new ValidationError(issues, thrown);
  return result as T;
}
