// Which writes belong to a batch. The search starts at the written instance and goes up, so that the size of the
// batch's tree does not count.
import type { OpenBatch } from "../core/activity";
import { absorb } from "../core/check/attempt";
import { newCollector } from "../core/check/context";
import { MAX_ISSUES } from "../core/errors";
import { instancesIn } from "../core/instance/contents";
import { identityOf, infoOfInstance, valueOf } from "../core/instance/state";
import type { Collector, Instance, State } from "../core/model";
import { STATE } from "../core/shared";
import { isObject } from "../core/values";
import { visitRuled } from "./parents";
import { ascend, watching, watchOf, type Watch } from "./watch";

/** The record of a batch while its function runs. */
export class Batch implements OpenBatch {
  /** Holds the effects of the writes, and in the end the issues of the rules. */
  readonly collector = newCollector(MAX_ISSUES + 1);
  /** Instances that are known to be in the batch, with all inside them. */
  private readonly members = new Set<State>();
  /** Values whose instances are members too. One that is taken out of the tree stays, since it may come back. */
  private readonly unsearched: unknown[] = [];
  private readonly written: Instance[] = [];
  /** The instances with a `rule` that reads a written one, for the first `count` of those and a `watching.version`. */
  private readers = { found: new Set<Watch | undefined>(), count: 0, version: -1 };

  add(target: Instance): void {
    this.members.add(identityOf(target));
    this.unsearched.push(target);
  }

  adopt(collector: Collector): void {
    for (const { change } of collector.effects) {
      if (!change) continue;
      if (!this.members.has(identityOf(change.instance))) this.add(change.instance);
      this.written.push(change.instance);
      if (isObject(change.previous) || isObject(change.value)) this.unsearched.push(change.previous, change.value);
    }
    absorb(this.collector, collector);
  }

  includes(instance: Instance): boolean {
    if (this.isOwnedByMember(instance) || this.isWatchedByMember(instance)) return true;
    if (this.unsearched.length > 0) {
      this.search();
      if (this.isOwnedByMember(instance) || this.isWatchedByMember(instance)) return true;
    }
    return this.readsChanges(instance);
  }

  private isOwnedByMember(instance: Instance): boolean {
    let state = identityOf(instance);
    while (!this.members.has(state)) {
      if (!isObject(state.owner)) return false;
      state = identityOf(state.owner.parent);
    }
    return true;
  }

  private isWatchedByMember(instance: Instance): boolean {
    const watch = watchOf(instance);
    let isFound = false;
    if (watch) ascend(watch, ({ place }) => (isFound = this.members.has(identityOf(place.link.parent))));
    return isFound;
  }

  /** Finds the members that no link leads up from: those in fields that are not watched. */
  private search(): void {
    const found = new Set(this.unsearched.splice(0).flatMap(instancesIn));
    for (const instance of found) {
      this.members.add(identityOf(instance));
      for (const field of infoOfInstance(instance).fields) {
        if (instance[STATE].links?.[field.slot]?.watcher) continue;
        for (const child of instancesIn(valueOf(instance, field)))
          if (!this.members.has(identityOf(child))) found.add(child);
      }
    }
  }

  /** A write from outside whose rules read what the batch has changed might be valid only until that is undone. */
  private readsChanges(instance: Instance): boolean {
    const watch = watchOf(instance);
    if (!watch) return false;
    if (this.readers.version !== watching.version)
      this.readers = { found: new Set(), count: 0, version: watching.version };
    const { found } = this.readers;
    for (; this.readers.count < this.written.length; this.readers.count++) {
      const changed = watchOf(this.written[this.readers.count]!);
      if (changed) visitRuled(changed, ({ place }) => found.add(place.parent));
    }
    let reads = found.has(watch);
    visitRuled(watch, ({ place }) => (reads ||= found.has(place.parent)));
    return reads;
  }
}
