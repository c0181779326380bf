// The work of the base constructor: from values to the state of an instance.
import { checkField } from "../check/check";
import { inMode, within, withResults } from "../check/context";
import { issueCount, refuse, report, stopped } from "../check/issues";
import { holdsSecret } from "../check/structure";
import { extensions } from "../extensions";
import type { ClassInfo, Context, Field, Instance, State, Subject } from "../model";
import { REFUSED } from "../shared";
import { nearest } from "../spelling";
import { isData, type Data } from "../values";
import { checkRules, completeValues, subjectOf } from "./rules";
import { addNote } from "./state";

/** The context for a `.defaultFrom()`, or `undefined` if a field above it is refused or missing. */
export function withFieldsAbove(
  field: Field,
  { fields }: ClassInfo,
  read: Subject["read"],
  context: Context,
  state: State,
): Context | undefined {
  const above = fields.slice(0, fields.indexOf(field));
  const siblings = completeValues(above, read);
  if (!siblings) return undefined;
  const reads = new Set<Field>();
  addNote(state, field, { reads });
  let { secret } = context;
  for (const each of above) {
    // What is computed from a secret may quote it.
    secret ||= holdsSecret(each.descriptor);
    Object.defineProperty(siblings, each.name, {
      get: () => reads.add(each) && (field.reads ??= new Set()).add(each) && read(each),
    });
  }
  return inMode({ ...context, secret }, { siblings });
}

/** Checks one field of a state that is being filled in order. */
export function readField(field: Field, value: unknown, state: State, context: Context): unknown {
  if (value !== undefined || !field.descriptor.modifiers.derived) return checkField(field, value, context);
  context.mode.computed?.(state, field);
  const informed = withFieldsAbove(field, state.classInfo(), ({ slot }) => state[slot], context, state);
  if (informed) return checkField(field, value, informed);
  return issueCount(context) > 0 ? REFUSED : undefined;
}

export function reportUnknownKeys(classInfo: ClassInfo, data: Data, context: Context): void {
  if (context.mode.ignoreUnknown) return;
  for (const key of Object.keys(data)) {
    if (classInfo.byName.has(key) || stopped(context)) continue;
    const suggestion = nearest(key, classInfo.byName.keys());
    const hint = classInfo.fields.length > 0 ? "" : '; does it lack "static"?';
    const rule = `is not a field${suggestion ? `; did you mean ${suggestion}?` : hint}`;
    const issue = report(within(context, key), "unknown_key", rule);
    if (suggestion) issue.suggestion = suggestion;
  }
}

/** The checked values of `data`, or `undefined` after adding at least one issue. */
export function readState(classInfo: ClassInfo, data: unknown, context: Context): State | undefined {
  if (!isData(data)) return void refuse(context, "type", "must be an object", data);
  const before = issueCount(context);
  const state = classInfo.read(data, classInfo.needsInstance ? withResults(context) : context);
  if (issueCount(context) === before) return state;
  if (classInfo.needsInstance) checkRules({ classInfo, read: ({ slot }) => state[slot] }, context);
  return undefined;
}

/** A state with the defaults alone, for `new X()`. */
function readDefaults(classInfo: ClassInfo, context: Context): State | undefined {
  const state = classInfo.emptyState();
  for (const field of classInfo.fields) {
    if (field.descriptor.modifiers.initial) state[field.slot] = readField(field, undefined, state, context);
  }
  return issueCount(context) > 0 ? undefined : state;
}

/** Puts a checked state in place, and asks the rules across fields. */
export function complete(instance: Instance, classInfo: ClassInfo, state: State, context: Context): void {
  classInfo.install(instance, state);
  if (!classInfo.needsInstance) return;
  const before = issueCount(context);
  extensions.objects?.connect(instance, classInfo, context);
  if (issueCount(context) === before) checkRules(subjectOf(instance), context);
}

/** For `new X(values)`. Without values, the fields that have no default stay unset. */
export function initialise(instance: Instance, classInfo: ClassInfo, values: unknown, context: Context): Instance {
  const state = values === undefined ? readDefaults(classInfo, context) : readState(classInfo, values, context);
  if (state) complete(instance, classInfo, state, context);
  return instance;
}
