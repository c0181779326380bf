// A write in four steps: check the values, put them in place, ask the rules across fields, and tell the observers.
import { commit } from "../check/attempt";
import { checkField } from "../check/check";
import { startOnClass, within } from "../check/context";
import { issueCount, report } from "../check/issues";
import { misuse, type IssueCode } from "../errors";
import { extensions } from "../extensions";
import type { Change, Context, Field, Instance, Notice } from "../model";
import { REFUSED, STATE } from "../shared";
import { checkRules, subjectOf } from "./rules";
import { infoOfInstance, store, valueOf } from "./state";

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

function stage(instance: Instance, each: Write, context: Context): Change {
  const [field, given] = each;
  const { descriptor } = field;
  const previous = valueOf(instance, field);
  const value = instance[STATE].guard?.frozen
    ? refuseField(field, "frozen", "cannot be changed: the object is frozen", context)
    : descriptor.modifiers.readonly && previous !== undefined
      ? refuseField(field, "readonly", "is read-only and already set", context)
      : checkWrite(each, context);
  const unchanged = value !== given && extensions.objects?.isEqualCopy(field, previous, value);
  return { instance, field, previous, value: unchanged ? previous : value };
}

export const isRealChange = ({ previous, value }: Notice): boolean => !Object.is(previous, value);

/** Puts the changes in place and asks the rules. If anything is refused, the previous values come back. */
function apply(instance: Instance, changes: readonly Change[], context: Context): void {
  const { trees } = extensions;
  if (issueCount(context) > 0) return trees?.checkOthers(instance, changes, context);
  let stored = 0;
  let kept = false;
  try {
    for (const { field, value } of changes) {
      store(instance, field, value, context);
      if (issueCount(context) > 0) return;
      stored++;
    }
    if (trees) trees.checkRules(instance, changes, context);
    else checkRules(subjectOf(instance), context);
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
  if (extensions.trees) extensions.trees.finish(instance, changes, context);
  else instance[STATE].guard?.observers?.tell(changes);
}
