// The record of a batch while its function runs.
import { absorb } from "../core/check/attempt";
import { startOnClass } from "../core/check/context";
import { reach } from "../core/instance/contents";
import { infoOfInstance, isInstance, store, valueOf } from "../core/instance/state";
import type { Change, Collector, Context, Field, Instance } from "../core/model";
import { existingNode, nodeOf, relink, type TreeNode } from "../core/tree/links";
import { ascentsFrom } from "../core/tree/parents";

export interface OpenBatch {
  /** The instances whose writes wait for the end. One that is taken out of the tree stays, since it may come back. */
  readonly members: TreeNode[];
  readonly journal: Change[];
  readonly written: Set<TreeNode | undefined>;
  /** Holds the effects of the writes, and in the end the issues of the rules. */
  readonly collector: Collector;
}

/** Makes members of all instances in the values. */
export function enrol({ members }: OpenBatch, values: unknown[]): void {
  for (const value of reach(values)) {
    const node = isInstance(value) ? nodeOf(value) : undefined;
    if (!node || node.inBatch) continue;
    node.inBatch = true;
    members.push(node);
  }
}

/**
 * Whether a write that is in place belongs to the batch. So does one from outside whose rules read what the batch has
 * changed: it might be valid only until the batch is undone.
 */
export function belongsTo({ written }: OpenBatch, instance: Instance): boolean {
  if (existingNode(instance)?.inBatch) return true;
  const readByRules = [instance, ...ascentsFrom(instance).map(({ holder }) => holder.instance)].flatMap((each) =>
    infoOfInstance(each).rules.flatMap(({ check, fields }) =>
      check ? fields.map((field) => valueOf(each, field)) : [],
    ),
  );
  return [...reach(readByRules)].some((value) => isInstance(value) && written.has(existingNode(value)));
}

export function record(batch: OpenBatch, instance: Instance, changes: readonly Change[], { collector }: Context): void {
  const values = changes.flatMap(({ previous, value }) => [previous, value]);
  enrol(batch, existingNode(instance)?.inBatch ? values : [instance, ...values]);
  batch.written.add(existingNode(instance));
  batch.journal.push(...changes);
  absorb(batch.collector, collector);
}

/** Takes back all but the first `keep` writes, last one first. */
export function rollBack({ journal }: OpenBatch, keep: number): void {
  for (const { instance, field, previous } of journal.splice(keep).reverse()) {
    store(instance, field, previous, startOnClass(infoOfInstance(instance)), "restored");
    relink(instance, [field]);
  }
}

/** One change for each field that was written, from its first value to its last. */
export function netChanges({ journal }: OpenBatch): Change[] {
  const net: Change[] = [];
  const positions = new Map<TreeNode | undefined, Map<Field, number>>();
  for (const change of journal) {
    const node = existingNode(change.instance);
    const own = positions.get(node) ?? new Map<Field, number>();
    const position = own.get(change.field) ?? net.length;
    net[position] = { ...change, previous: (net[position] ?? change).previous };
    positions.set(node, own.set(change.field, position));
  }
  return net;
}
