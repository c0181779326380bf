// What a write and a construction do beyond the usual, once a program has rules over trees.
import { belongsTo, record, type OpenBatch } from "../../operations/open-batch";
import { perform } from "../check/attempt";
import { enableFullSetters } from "../codegen/full-setter";
import { extensions } from "../extensions";
import { checkRules, subjectOf } from "../instance/rules";
import { infoOfInstance } from "../instance/state";
import type { Instance, TreeSupport } from "../model";
import { STATE } from "../shared";
import { isObject } from "../values";
import { existingNode, relink } from "./links";
import { checkConcerned, checkUnrefused, settle, tellObservers } from "./parents";

const batchOf = (instance: Instance): OpenBatch | undefined => {
  const batch = extensions.trees!.batch as OpenBatch | undefined;
  return batch && belongsTo(batch, instance) ? batch : undefined;
};

const isInvolved = (instance: Instance): boolean =>
  existingNode(instance) !== undefined || infoOfInstance(instance).rules.some(({ check }) => check);

const SUPPORT: TreeSupport = {
  batch: undefined,
  settle: settle,

  adopt(instance, { collector }) {
    if (!isInvolved(instance)) return;
    const link = (): (() => void) => {
      relink(instance);
      // An instance that is refused in the end must not object to changes in children that it was given.
      return () => relink(instance, undefined, false);
    };
    perform(collector, link);
  },

  checkOthers(instance, changes, context) {
    if (isInvolved(instance) && !batchOf(instance)) checkUnrefused(instance, changes, context);
  },

  checkRules(instance, changes, context) {
    if (!isInvolved(instance)) checkRules(subjectOf(instance), context);
    else if (!batchOf(instance)) checkConcerned(changes, context.collector);
  },

  finish(instance, changes, context) {
    if (!isInvolved(instance)) return instance[STATE].guard?.observers?.tell(changes);
    const batch = batchOf(instance);
    if (batch) record(batch, instance, changes, context);
    const withObjects = changes.filter(({ previous, value }) => isObject(previous) || isObject(value));
    relink(
      instance,
      withObjects.map(({ field }) => field),
    );
    if (!batch) tellObservers(changes);
  },
};

/** For `rule`, `batch` and deep observers. */
export function enableTrees(): TreeSupport {
  enableFullSetters();
  return (extensions.trees ??= SUPPORT);
}
