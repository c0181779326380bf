import { undo } from "../core/check/attempt";
import { newCollector } from "../core/check/context";
import { instanceArgument } from "../core/class/class-info";
import { demand, MAX_ISSUES, synchronous, ValidationError } from "../core/errors";
import { extensions } from "../core/extensions";
import type { Change } from "../core/model";
import { release } from "../core/tree/links";
import { checkConcerned, tellObservers } from "../core/tree/parents";
import { enableTrees } from "../core/tree/watcher";
import { enrol, netChanges, rollBack, type OpenBatch } from "./open-batch";

/** Runs `work`, and takes back its writes and their effects if it throws. */
function allOrNone<Result>(open: OpenBatch, work: () => Result): Result {
  const [writes, effects] = [open.journal.length, open.collector.effects.length];
  try {
    return work();
  } catch (error) {
    rollBack(open, writes);
    undo(open.collector, effects);
    throw error;
  }
}

/**
 * Makes the writes of `change`, to the instance and all inside it, as one: all or none. Each value is checked at once.
 * The rules across fields are asked at the end, and observers hear afterwards. Returns what `change` does.
 */
export function batch<T extends object, Result>(target: T, change: (target: T) => Result): Result {
  const [instance] = instanceArgument("batch", target);
  demand(typeof change === "function", "batch", "a function", change);
  const trees = enableTrees();
  const outer = trees.batch as OpenBatch | undefined;
  const open = outer ?? { members: [], journal: [], written: new Set(), collector: newCollector(MAX_ISSUES + 1) };
  const run = (): Result => {
    enrol(open, [instance]);
    return synchronous(change(target), "The function given to batch");
  };
  if (outer) return allOrNone(open, run);

  let changes: Change[];
  let result: Result;
  trees.batch = open;
  try {
    result = allOrNone(open, () => {
      const returned = run();
      checkConcerned(open.journal, open.collector);
      const { issues, thrown } = open.collector;
      if (issues.length > 0) throw new ValidationError(issues, thrown);
      return returned;
    });
    changes = netChanges(open);
  } finally {
    trees.batch = undefined;
    for (const node of open.members) {
      node.inBatch = false;
      release(node);
    }
  }
  extensions.construction?.note(instance, open.collector);
  tellObservers(changes);
  return result;
}
