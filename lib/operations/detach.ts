import { activity } from "../core/activity";
import { commit } from "../core/check/attempt";
import { startOnClass } from "../core/check/context";
import { wholeInstanceArgument } from "../core/class/class-info";
import { identitiesIn, instancesIn, reach } from "../core/instance/contents";
import { recordOf } from "../core/instance/copy";
import { identityOf, isInstance } from "../core/instance/state";
import { assertNotRuling, put } from "../core/instance/write";
import type { Instance } from "../core/model";
import { STATE } from "../core/shared";
import { isObject } from "../core/values";
import { copiesFor, ownedTree } from "../tree/hand-over";
import { runBatch } from "./batch";

/**
 * Gives a parent copies of the children that it shares, at any depth: those that the program passed in, and those that
 * stand in another place too. Its rules then no longer apply to the originals.
 */
export function detach<T extends object>(parent: T): T {
  const [root, classInfo] = wholeInstanceArgument("detach", parent);
  assertNotRuling(root);
  const tree = ownedTree([root]);
  const own = new Set([...tree].map(identityOf));
  const isOwn = (value: unknown): boolean => isInstance(value) && own.has(identityOf(value));
  // A copy of a parent of the root would be one more parent, so a reference back to one stays as it is.
  const isAbove = (child: Instance): boolean => {
    const { owner } = child[STATE];
    return !(isObject(owner) && isOwn(owner.parent)) && [...reach([child])].some(isOwn);
  };
  const children = [...tree]
    .flatMap((each) => instancesIn(recordOf(each, (value) => value)))
    .filter((child) => !isOwn(child));
  const kept = new Set<unknown>(children.filter(isAbove));
  const copied = identitiesIn(
    children.filter((child) => !kept.has(child)),
    (value) => isOwn(value) || kept.has(value),
  );
  runBatch(root, () =>
    commit(startOnClass(classInfo), (context) => {
      for (const change of copiesFor(tree, copied)) put(change, context);
      activity.batch!.adopt(context.collector);
    }),
  );
  return parent;
}
