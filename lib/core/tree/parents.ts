// Takes a change up through its holders: their rules are asked, and their deep observers told.
import { newCollector, startOnClass } from "../check/context";
import { MAX_DEPTH } from "../check/data-limits";
import { compileRules } from "../codegen/full-setter";
import { checkRules, subjectOf } from "../instance/rules";
import { infoOfInstance, isInstance } from "../instance/state";
import { assertNotAsking, isRealChange } from "../instance/write";
import type { Change, Collector, Context, Field, Instance, Notice, Observers, Rule } from "../model";
import { STATE } from "../shared";
import type { IssuePath } from "../show";
import { isObject } from "../values";
import { existingNode, holderOf, type Link, type TreeNode } from "./links";

/** A holder that a change reaches, and the way by which it does. */
interface Ascent {
  readonly holder: TreeNode;
  readonly link: Link;
  readonly below: Ascent | undefined;
}

/** Every link above an instance, nearest first. Holders may share children and form cycles. */
export function ascentsFrom(instance: Instance): Ascent[] {
  const start = existingNode(instance);
  const ascents: Ascent[] = [];
  const reached = new Map<TreeNode, Ascent | undefined>(start && [[start, undefined]]);
  for (const [node, below] of reached) {
    for (const link of node.holders) {
      const holder = holderOf(link);
      if (!holder) continue;
      const ascent = { holder, link, below };
      ascents.push(ascent);
      if (!reached.has(holder)) reached.set(holder, ascent);
    }
  }
  return ascents;
}

function pathDown(top: Ascent): IssuePath {
  const path: (string | number)[] = [];
  for (let step: Ascent | undefined = top; step; step = step.below) path.push(step.link.field.name, ...step.link.keys);
  return path;
}

/** A value that can change in place may have done so, even if it is the same one. */
const mayDiffer = (change: Change): boolean =>
  isRealChange(change) || (isObject(change.value) && !Object.isFrozen(change.value) && !isInstance(change.value));

/** What the changes mean to one instance. */
interface Concern {
  readonly instance: Instance;
  readonly changed: Set<Field>;
  /** One of its own fields was written, so that `invariant()` and `EitherOr` are due as well. */
  written: boolean;
}

/** Asks every rule that the changes concern, once. Without `own`, only those of holders. */
export function checkConcerned(changes: readonly Change[], collector: Collector, own = true): void {
  const concerns = new Map<object, Concern>();
  const concernOf = (instance: Instance): Concern => {
    const key = existingNode(instance) ?? instance;
    if (!concerns.has(key)) concerns.set(key, { instance, changed: new Set(), written: false });
    return concerns.get(key)!;
  };
  for (const change of own ? changes : []) {
    const concern = concernOf(change.instance);
    concern.written = true;
    if (mayDiffer(change)) concern.changed.add(change.field);
  }
  for (const instance of new Set(changes.filter(mayDiffer).map((change) => change.instance))) {
    for (const { holder, link } of ascentsFrom(instance)) concernOf(holder.instance).changed.add(link.field);
  }
  for (const { instance, changed, written } of concerns.values()) {
    assertNotAsking(instance);
    const subject = subjectOf(instance);
    const applies = ({ check, fields }: Rule): boolean =>
      check ? fields.some((field) => changed.has(field)) : written;
    checkRules(subject, { ...startOnClass(subject.classInfo), collector }, applies);
  }
}

/** For a write with a refused value: asks the `rule`s that can do without it, about the values as they would be. */
export function checkUnrefused(instance: Instance, changes: readonly Change[], context: Context): void {
  const { classInfo, read } = subjectOf(instance);
  const staged = new Map(changes.map(({ field, value }) => [field, value]));
  checkRules(
    { classInfo, read: (field) => (staged.has(field) ? staged.get(field) : read(field)) },
    context,
    ({ check, fields }) => !!check && changes.some((change) => mayDiffer(change) && fields.includes(change.field)),
  );
}

/** Tells every observer of the changes. One that throws keeps no other from hearing. */
export function tellObservers(changes: readonly Change[]): void {
  const notices = new Map<Observers, Notice[]>();
  const add = (observers: Observers, notice: Notice): void => {
    if (!notices.get(observers)?.push(notice)) notices.set(observers, [notice]);
  };
  for (const change of changes.filter(isRealChange)) {
    const own = change.instance[STATE].guard?.observers;
    if (own) add(own, change);
    const told = new Set([own]);
    for (const ascent of ascentsFrom(change.instance)) {
      const { observers } = ascent.holder.guard;
      if (!observers?.deep || told.has(observers)) continue;
      told.add(observers);
      add(observers, { ...change, holderPath: pathDown(ascent) });
    }
  }
  const errors: unknown[] = [];
  for (const [observers, each] of notices) {
    try {
      observers.tell(each);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

/** Whether generated code can ask all holders: each instance on the way has one, and nobody listens deeply. */
function isPlainChain(start: TreeNode): boolean {
  let node = start;
  for (let depth = 0; node.holders.length === 1; depth++) {
    const link = node.holders[0]!;
    const holder = holderOf(link);
    if (holder === undefined || depth > MAX_DEPTH || holder.guard.observers?.deep) return false;
    if (link.field.rulesHold === undefined)
      link.field.rulesHold = compileRules(infoOfInstance(holder.instance), link.field) ?? null;
    if (link.field.rulesHold === null) return false;
    node = holder;
  }
  return node.holders.length === 0;
}

function settleGenerally(change: Change): boolean {
  const collector = newCollector(1);
  try {
    checkConcerned([change], collector, false);
  } catch {
    // The general routine will meet the same mistake, and throw it with the previous value back in place.
    return false;
  }
  if (collector.issues.length === 0) tellObservers([change]);
  return collector.issues.length === 0;
}

/** For a generated setter: whether the holders accept a change between primitives. If so, the observers are told. */
export function settle(node: TreeNode, field: Field, previous: unknown, value: unknown): boolean {
  if (!isPlainChain(node)) return settleGenerally({ instance: node.instance, field, previous, value });
  for (let { holders } = node; holders.length > 0;) {
    const link = holders[0]!;
    const holder = link.handle.strong!;
    if (!link.field.rulesHold!(holder.instance)) return false;
    holders = holder.holders;
  }
  node.guard.observers?.tellOne(field, previous, value);
  return true;
}
