import { activity, IN_BATCH } from "../core/activity";
import { changesOf, conclude, undo } from "../core/check/attempt";
import { instanceArgument } from "../core/class/class-info";
import { demand, synchronous, ValidationError } from "../core/errors";
import type { Collector, Instance } from "../core/model";
import { Batch } from "../tree/batch-members";
import { checkConcerned } from "../tree/parents";

/** Runs `work`, and takes back its writes and their effects if it throws. */
function allOrNone<Result>({ collector }: Batch, work: () => Result): Result {
  const before = collector.effects.length;
  try {
    return work();
  } catch (error) {
    undo(collector, before);
    throw error;
  }
}

function checkAtEnd(collector: Collector): void {
  checkConcerned(changesOf(collector), collector);
  if (collector.issues.length > 0) throw new ValidationError(collector.issues, collector.thrown);
}

/** Runs `work` as a batch on an instance, or as part of the batch that is open. `checkRules` throws if one is broken. */
export function runBatch<Result>(
  instance: Instance,
  work: (collector: Collector) => Result,
  checkRules = checkAtEnd,
): Result {
  const { batch: outer, scope } = activity;
  const open = (outer as Batch | undefined) ?? new Batch();
  const { collector } = open;
  open.add(instance);
  if (outer) return allOrNone(open, () => work(collector));
  const result = allOrNone(open, () => {
    let returned: Result;
    activity.batch = open;
    activity.scope = IN_BATCH;
    try {
      returned = work(collector);
    } finally {
      activity.batch = undefined;
      activity.scope = scope;
    }
    checkRules(collector);
    return returned;
  });
  conclude(collector, instance);
  return result;
}

/**
 * Makes the writes of `change`, to the instance and all inside it, as one: all or none. Each value is checked at once.
 * The rules across fields run at the end, and observers hear afterwards. Returns what `change` does.
 */
export function batch<T extends object, Result>(target: T, change: (target: T) => Result): Result {
  const [instance] = instanceArgument("batch", target);
  demand(typeof change === "function", "batch", "a function", change);
  return runBatch(instance, () => synchronous(change(target), "The function given to batch"));
}
