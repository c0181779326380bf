// Takes a change up through the parents: their rules run, and their deep observers are told.
import { activity } from "../core/activity";
import { startOnClass } from "../core/check/context";
import { MAX_DEPTH } from "../core/check/data-limits";
import { compileRules } from "../core/codegen/full-setter";
import { childrenOf, linksOf, placeCountOf } from "../core/instance/links";
import { checkRules, subjectOf } from "../core/instance/rules";
import { identityOf, infoOfInstance, isInstance } from "../core/instance/state";
import { assertNotRuling, checkIdentifier } from "../core/instance/write";
import type { Change, Collector, Context, Field, Guard, Instance, Rule, State } from "../core/model";
import { STATE } from "../core/shared";
import type { IssuePath } from "../core/show";
import { isObject, isSameValue } from "../core/values";
import {
  ascend,
  groupOf,
  onlyPlaceOf,
  pathTo,
  placesOf,
  watchOf,
  type Ascent,
  type Notice,
  type Observers,
  type Watch,
} from "./watch";

/** A value that can change in place may have done so, even if it is the same one. */
const mayDiffer = ({ previous, value }: Change): boolean =>
  !Object.is(previous, value) || (isObject(value) && !Object.isFrozen(value) && !isInstance(value));

/** What the changes mean to one instance. */
interface Concern {
  readonly instance: Instance;
  readonly changed: Set<Field>;
  /** One of its own fields was written, so that `invariant()` and `EitherOr` are due as well. */
  written: boolean;
  /** The way by which a child's change reached it. */
  ascent: Ascent | undefined;
}

/** Calls `visit` for each field under a `rule` that has the instance somewhere inside. */
export function visitRuled(watch: Watch, visit: (ascent: Ascent) => void): void {
  let left = watch.owner || watch.sharers ? groupOf(watch).rules : 0;
  if (left > 0) ascend(watch, (ascent) => ascent.place.isRuled && (visit(ascent), --left === 0));
}

/** Whether a child on the way up has another parent as well. */
function passesSharedChild(top: Ascent | undefined): boolean {
  for (let step = top; step; step = step.below) {
    const { instance } = step.child;
    const own = linksOf(step.place.parent.instance)
      .flatMap(childrenOf)
      .filter((each) => watchOf(each) === step.child);
    if (placeCountOf(instance) > own.length) return true;
  }
  return false;
}

/** Where an instance stands in an edit of a tree, and those of its fields in which something was refused. */
export interface Standing {
  readonly context: Context;
  readonly refused: Set<Field>;
}

/** Has each list that is known to have an item check its identifiers again, if that of the item was written. */
function checkIdentifiers(changes: readonly Change[], collector: Collector): void {
  const renamed = changes.filter(({ field }) => field.descriptor.modifiers.identifier);
  if (renamed.length === 0) return;
  const lists = renamed.flatMap(({ instance }) => {
    const watch = watchOf(instance);
    return [instance[STATE].owner, ...(watch ? placesOf(watch) : []).map(({ link }) => link)];
  });
  for (const list of new Set(lists)) checkIdentifier(renamed, list, collector);
}

/** Whether a write concerns no rule, and no list's identifiers. */
const isUnconcerned = (instance: Instance, { descriptor }: Field): boolean =>
  infoOfInstance(instance).rules.length === 0 && !watchOf(instance)?.isWhole && !descriptor.modifiers.identifier;

/** Runs every rule that the changes concern, once. A rule with a refused field waits. */
export function checkConcerned(
  changes: readonly Change[],
  collector: Collector,
  standings?: ReadonlyMap<State, Standing>,
): void {
  if (changes.every(({ instance, field }) => isUnconcerned(instance, field))) return;
  const concerns = new Map<object, Concern>();
  const concernOf = (instance: Instance): Concern => {
    const key = watchOf(instance) ?? identityOf(instance);
    if (!concerns.has(key)) concerns.set(key, { instance, changed: new Set(), written: false, ascent: undefined });
    return concerns.get(key)!;
  };
  const changed = new Set<Watch | undefined>();
  for (const change of changes) {
    const concern = concernOf(change.instance);
    concern.written = true;
    if (!mayDiffer(change)) continue;
    concern.changed.add(change.field);
    changed.add(watchOf(change.instance));
  }
  const reachParent = (ascent: Ascent): void => {
    const concern = concernOf(ascent.place.parent.instance);
    concern.changed.add(ascent.place.link.field);
    concern.ascent ??= ascent;
  };
  for (const watch of changed) if (watch) visitRuled(watch, reachParent);
  checkIdentifiers(changes, collector);
  for (const concern of concerns.values())
    checkConcern(concern, collector, standings?.get(identityOf(concern.instance)));
}

function checkConcern(
  { instance, changed, written, ascent }: Concern,
  collector: Collector,
  standing: Standing | undefined,
): void {
  assertNotRuling(instance);
  const subject = subjectOf(instance);
  const before = collector.issues.length;
  const applies = ({ check, fields }: Rule): boolean =>
    (check ? fields.some((field) => changed.has(field)) : written) &&
    !fields.some((field) => standing?.refused.has(field));
  checkRules(subject, { ...(standing?.context ?? startOnClass(subject.classInfo)), collector }, applies);
  if (collector.issues.length === before || written || !passesSharedChild(ascent)) return;
  for (const issue of collector.issues.slice(before)) {
    issue.message += " (the child has several parents; detach gives a parent copies of its own)";
  }
}

/** For a write with a refused value: runs the `rule`s that can do without it, on the values as they would be. */
export function checkUnrefused(instance: Instance, changes: readonly Change[], context: Context): void {
  if (activity.batch?.includes(instance)) return;
  const { classInfo, read } = subjectOf(instance);
  const staged = new Map(changes.map(({ field, value }) => [field, value]));
  checkRules(
    { classInfo, read: (field) => (staged.has(field) ? staged.get(field) : read(field)) },
    context,
    ({ check, fields }) => !!check && changes.some((change) => mayDiffer(change) && fields.includes(change.field)),
  );
}

/** One change for each watched field that was written, from its first value to its last, unless those are the same. */
function netChanges(changes: readonly Change[]): Change[] {
  const net: Change[] = [];
  const positions = new Map<Watch, Map<Field, number>>();
  for (const change of changes) {
    const watch = watchOf(change.instance);
    if (!watch) continue;
    const own = positions.get(watch) ?? new Map<Field, number>();
    const position = own.get(change.field) ?? net.length;
    net[position] = { ...change, previous: (net[position] ?? change).previous };
    positions.set(watch, own.set(change.field, position));
  }
  return net.filter(({ previous, value }) => !isSameValue(previous, value));
}

function pathDown(top: Ascent): IssuePath {
  const path: (string | number)[] = [];
  for (let step: Ascent | undefined = top; step; step = step.below) {
    path.push(step.place.link.field.name, ...pathTo(step.place, step.child));
  }
  return path;
}

/** Tells every observer of the changes. One that throws keeps no other from hearing. */
export function announce(changes: readonly Change[]): void {
  const { instance, field, previous, value } = changes[0]!;
  const only = changes.length === 1 ? watchOf(instance) : undefined;
  // Most writes are to one field, and no parent hears of them.
  if (only && !only.owner && !only.sharers)
    return isSameValue(previous, value) ? undefined : only.observers?.tellOne(field, previous, value);
  const notices = new Map<Observers, Notice[]>();
  const add = (observers: Observers, notice: Notice): void => {
    if (!notices.get(observers)?.push(notice)) notices.set(observers, [notice]);
  };
  for (const change of netChanges(changes)) {
    const watch = watchOf(change.instance)!;
    if (watch.observers) add(watch.observers, change);
    const told = new Set(watch.observers?.deep ? [watch.observers] : []);
    const deep = groupOf(watch).observers;
    if (told.size === deep) continue;
    ascend(watch, (ascent) => {
      const { observers } = ascent.place.parent;
      if (!observers?.deep || told.has(observers)) return false;
      add(observers, { ...change, parentPath: pathDown(ascent) });
      return told.add(observers).size === deep;
    });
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

/** Whether each instance on the way up has one parent, and generated code can run the rules of all. */
export function isQuick(guard: Guard): boolean {
  const watch = guard.watch as Watch;
  return !guard.frozen && !guard.copying && (!watch.isWhole || hasQuickParents(watch));
}

function hasQuickParents(watch: Watch): boolean {
  let place = onlyPlaceOf(watch);
  for (let depth = 0; place; depth++) {
    const { field, parent } = place.link;
    if (place.isRuled && field.rulesHold === undefined)
      field.rulesHold = compileRules(infoOfInstance(parent), field) ?? null;
    if (field.rulesHold === null || depth > MAX_DEPTH) return false;
    place = onlyPlaceOf(place.parent);
  }
  return place === undefined;
}

/** Whether the parents accept a change between primitives. If so, the observers are told. */
export function completeQuickly(guard: Guard, field: Field, previous: unknown, value: unknown): boolean {
  const watch = guard.watch as Watch;
  let isHeardAbove = false;
  for (let place = watch.isWhole && onlyPlaceOf(watch); place; place = onlyPlaceOf(place.parent)) {
    if (place.isRuled && !place.link.field.rulesHold!(place.link.parent)) return false;
    if (place.parent.observers?.deep) isHeardAbove = true;
  }
  if (isHeardAbove) announce([{ instance: watch.instance, field, previous, value }]);
  else watch.observers?.tellOne(field, previous, value);
  return true;
}
