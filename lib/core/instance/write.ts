// A write in four steps: check the values, put them in place, run the rules across fields, and tell the observers.
import { activity } from "../activity";
import { commit, perform } from "../check/attempt";
import { checkField } from "../check/check";
import { inMode, startOnClass, within } from "../check/context";
import { issueCount, report } from "../check/issues";
import { partsOf, surveyOf } from "../check/structure";
import { misuse, type IssueCode } from "../errors";
import type { Change, Collector, Context, Effect, Field, Instance, Moves, State } from "../model";
import { REFUSED, STATE } from "../shared";
import { isObject, isSameContent } from "../values";
import { checkDefault } from "./initialise";
import { relink } from "./links";
import { assertInvariantIsMethod } from "./mistakes";
import { checkRules, isRuling, subjectOf } from "./rules";
import { addNote, infoOfInstance, noteOf, store, valueOf, watcherOf } from "./state";

/** A field and its new value. `supply` takes the place of checking that value, as for a default. */
export type Write = readonly [field: Field, value: unknown, supply?: (context: Context) => unknown];

function refuseField(field: Field, code: IssueCode, rule: string, context: Context): typeof REFUSED {
  report(within(context, field.name), code, rule);
  return REFUSED;
}

/** Checks a value for a field that already exists. Here `undefined` does not ask for the default. */
export function checkWrite([field, value, supply]: Write, context: Context): unknown {
  if (supply) return supply(context);
  const { optional } = field.descriptor.modifiers;
  if (value !== undefined) return checkField(field, value, context);
  return optional ? undefined : refuseField(field, "required", "is required, got undefined", context);
}

/** The write that takes a field back to its default, or unsets it if it has none. */
export function reset(instance: Instance, field: Field): Write {
  const supply = (context: Context): unknown => {
    const reads = noteOf(instance, field)?.reads;
    if (field.descriptor.modifiers.derived)
      perform(context.collector, () => () => addNote(instance[STATE], field, { reads }));
    return (
      field.descriptor.modifiers.initial && checkDefault(field, instance[STATE], subjectOf(instance).read, context)
    );
  };
  return [field, undefined, supply];
}

function stage(instance: Instance, each: Write, context: Context): Change {
  const [field, given] = each;
  const { descriptor, maker } = field;
  const previous = valueOf(instance, field);
  const frozen = instance[STATE].guard?.frozen;
  const value = frozen
    ? refuseField(field, "frozen", frozen, context)
    : descriptor.modifiers.readonly && previous !== undefined
      ? refuseField(field, "readonly", "is read-only and already set", context)
      : checkWrite(each, maker ? inMode(context, { replaced: { definition: maker, value: previous } }) : context);
  // A checked collection is a new copy at each write, and one that equals the previous is no change. What is stored as
  // given must be the very object, and what a conversion returns is its own affair.
  const isCopy =
    value !== given &&
    isSameContent(previous, value) &&
    partsOf(descriptor).some(({ definition }) => definition.run && definition.name);
  return { instance, field, previous, value: isCopy ? previous : value };
}

/** Stores a checked value and links its children, as an effect. */
export function put(change: Change, context: Context): Moves | undefined {
  const { instance, field, previous, value } = change;
  let moves: Moves | undefined;
  const set = (next: unknown, verb: string, undone?: Moves): boolean => {
    const before = issueCount(context);
    store(instance, field, next, context, verb);
    if (issueCount(context) > before) return false;
    instance[STATE].guard?.watch?.snapshot?.expire(field);
    if (isObject(value) || isObject(previous)) moves = relink(instance, field, next, undone);
    return true;
  };
  const effect: Effect = () => {
    const isStored = set(value, "stored");
    return () => isStored && set(previous, "restored", moves);
  };
  perform(context.collector, effect, change);
  return moves;
}

export function assertNotRuling(instance: Instance): void {
  if (isRuling(instance)) throw misuse(`A rule of ${infoOfInstance(instance).name} may read fields but not write them`);
}

/** A list that has an item checks its identifiers again when one of the changes is to that of the item. */
export function checkIdentifier(changes: readonly Change[], list: State["owner"], collector: Collector): void {
  if (!isObject(list) || !changes.some(({ field }) => field.descriptor.modifiers.identifier)) return;
  const { parent, field } = list;
  checkField(field, valueOf(parent, field), { ...startOnClass(infoOfInstance(parent), { recheck: true }), collector });
}

function apply(instance: Instance, changes: readonly Change[], context: Context): void {
  const { batch } = activity;
  const watcher = watcherOf(instance);
  if (issueCount(context) > 0) return watcher?.checkUnrefused(instance, changes, context);
  const moves: Moves[] = [];
  for (const change of changes) {
    const moved = put(change, context);
    if (issueCount(context) > 0) return;
    if (moved) moves.push(moved);
  }
  if (moves.some(({ disowned }) => disowned[0])) {
    // Only a rule can block a write, so without one there is nothing to hand over.
    const classes = changes.flatMap(({ field }) => surveyOf(field.descriptor).classes);
    (watcher ?? classes.find((each) => each.watcher)?.watcher)?.handOver(instance, moves, context);
  }
  if (batch?.includes(instance)) batch.adopt(context.collector);
  else if (watcher) watcher.checkRules(changes, context.collector);
  else {
    checkRules(subjectOf(instance), context);
    checkIdentifier(changes, instance[STATE].owner, context.collector);
  }
}

/** Makes all of the writes or none, and then tells the observers. */
export function write(
  instance: Instance,
  writes: readonly Write[],
  context = startOnClass(infoOfInstance(instance)),
): void {
  if (instance[STATE].guard?.copying) return;
  assertNotRuling(instance);
  assertInvariantIsMethod(instance);
  commit(context, () => {
    const changes = writes.map((each) => stage(instance, each, context));
    apply(instance, changes, context);
    return instance;
  });
}
