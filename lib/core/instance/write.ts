// A write in four steps: check the values, put them in place, ask the rules across fields, and tell the observers.
import { commit } from "../check/attempt";
import { checkField } from "../check/check";
import { startOnClass, within } from "../check/context";
import { issueCount, report } from "../check/issues";
import { partsOf } from "../descriptor/structure";
import { misuse, type IssueCode } from "../errors";
import type { Change, Context, Field, Instance, Rule } from "../model";
import { REFUSED, STATE } from "../shared";
import { entriesOf, isObject, isPlain, isSet } from "../values";
import { withFieldsAbove } from "./initialise";
import { checkRules, subjectOf } from "./rules";
import { infoOfInstance, isInstance, store, trees, valueOf } from "./state";

/** In place of a value: Python's `del`. */
export const UNSET: unique symbol = Symbol("unset");

export type Write = readonly [field: Field, value: unknown];

function refuseField(field: Field, code: IssueCode, rule: string, context: Context): typeof REFUSED {
  report(within(context, field.name), code, rule);
  return REFUSED;
}

/** Checks a value for a field that already exists. Here `undefined` does not ask for the default; UNSET does. */
export function checkWrite(instance: Instance, [field, value]: Write, context: Context): unknown {
  const { initial, optional, derived } = field.descriptor.modifiers;
  if (value === UNSET) {
    const { classInfo, read } = subjectOf(instance);
    const informed = derived ? withFieldsAbove(field, classInfo, read, context) : context;
    return initial && informed && checkField(field, undefined, informed);
  }
  if (value !== undefined) return checkField(field, value, context);
  return optional ? undefined : refuseField(field, "required", "is required, got undefined", context);
}

/** Whether two values are the same, or are collections that cannot be changed and have the same contents. */
export function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  const fixed = (value: unknown): value is object => isObject(value) && Object.isFrozen(value) && !isInstance(value);
  if (!fixed(a) || !fixed(b) || a.constructor !== b.constructor) return false;
  const [ours, theirs] = [[...entriesOf(a)].flat(), [...entriesOf(b)].flat()];
  const isCollection = ours.length > 0 || Array.isArray(a) || isSet(a) || isPlain(a);
  return isCollection && ours.length === theirs.length && ours.every((item, index) => isSame(item, theirs[index]));
}

function stage(instance: Instance, [field, given]: Write, context: Context): Change {
  const { descriptor } = field;
  const previous = valueOf(instance, field);
  const value = instance[STATE].guard?.frozen
    ? refuseField(field, "frozen", "cannot be changed: the object is frozen", context)
    : descriptor.modifiers.readonly && previous !== undefined
      ? refuseField(field, "readonly", "is read-only and already set", context)
      : checkWrite(instance, [field, given], context);
  // A checked collection is a new copy each time. An equal one is no change.
  const copies = partsOf(descriptor).some(({ definition }) => definition.run && definition.name);
  return { instance, field, previous, value: copies && value !== given && isSame(previous, value) ? previous : value };
}

export const isRealChange = ({ previous, value }: Change): boolean => !Object.is(previous, value);

/** Picks the rules to ask: a `rule` if one of its fields has changed, and the others after every write. */
export const concerning =
  (changed: readonly Field[]) =>
  ({ check, fields }: Rule): boolean =>
    !check || fields.some((field) => changed.includes(field));

/** A value that can change in place may have done so, even if it is the same one. */
export const mayDiffer = (change: Change): boolean =>
  isRealChange(change) || (isObject(change.value) && !Object.isFrozen(change.value) && !isInstance(change.value));

/** Puts the changes in place and asks the rules. If anything is refused, the previous values come back. */
function apply(instance: Instance, changes: readonly Change[], context: Context): void {
  const applies = concerning(changes.filter(mayDiffer).map(({ field }) => field));
  const { classInfo, read } = subjectOf(instance);
  if (issueCount(context) > 0) {
    // The rules between the other fields are asked all the same, so that one error has everything.
    const staged = (field: Field): unknown =>
      (changes.find((each) => each.field === field) ?? { value: read(field) }).value;
    if (!trees.batch) checkRules({ classInfo, read: staged }, context, applies);
    return;
  }
  let stored = 0;
  let kept = false;
  try {
    for (const { field, value } of changes) {
      store(instance, field, value, context);
      if (issueCount(context) > 0) return;
      stored++;
    }
    if (trees.support) trees.support.checkRules(changes, context);
    else checkRules({ classInfo, read, instance }, context, applies);
    kept = issueCount(context) === 0;
  } finally {
    while (!kept && stored-- > 0)
      store(instance, changes[stored]!.field, changes[stored]!.previous, context, "restored");
  }
}

export function assertNotAsking(instance: Instance): void {
  if (instance[STATE].asking)
    throw misuse(`A rule of ${infoOfInstance(instance).name} may read fields but not write them`);
}

/** Makes all of the writes or none, and then tells the observers. */
export function write(
  instance: Instance,
  writes: readonly Write[],
  context = startOnClass(infoOfInstance(instance)),
): void {
  if (instance[STATE].guard?.copying) return;
  assertNotAsking(instance);
  let changes: Change[] = [];
  commit(context, () => {
    changes = writes.map((each) => stage(instance, each, context));
    apply(instance, changes, context);
    return instance;
  });
  if (trees.support) trees.support.finish(changes, context);
  else instance[STATE].guard?.observers?.tell(changes.filter(isRealChange));
}
