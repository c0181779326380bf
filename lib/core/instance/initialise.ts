// The work of the base constructor: from values to the state of an instance.
import { perform } from "../check/attempt";
import { checkField } from "../check/check";
import { inMode, within, withResults } from "../check/context";
import { issueCount, refuse, report, stopped } from "../check/issues";
import { holdsSecret } from "../check/structure";
import type { ClassInfo, Context, Field, Instance, State, Subject } from "../model";
import { REFUSED, STATE } from "../shared";
import { nearest } from "../spelling";
import { isData, type Data } from "../values";
import { relink, unlink } from "./links";
import { checkRules, completeValues, subjectOf } from "./rules";
import { addNote, store, valueOf } from "./state";

/** Checks a field's default. A `.defaultFrom()` gives `undefined` while a field above it is refused or missing. */
export function checkDefault(field: Field, state: State, read: Subject["read"], context: Context): unknown {
  if (!field.descriptor.modifiers.derived) return checkField(field, undefined, context);
  const { fields } = state.classInfo();
  const above = fields.slice(0, fields.indexOf(field));
  const siblings = completeValues(above, read);
  if (!siblings) return undefined;
  const reads = new Set<Field>();
  let { secret } = context;
  for (const each of above) {
    // What is computed from a secret may quote it.
    secret ||= holdsSecret(each.descriptor);
    Object.defineProperty(siblings, each.name, { get: () => reads.add(each) && read(each) });
  }
  addNote(state, field, { reads });
  return checkField(field, undefined, inMode({ ...context, secret }, { siblings }));
}

/** Checks one field of a state that is being filled in order. */
export function readField(field: Field, value: unknown, state: State, context: Context): unknown {
  if (value !== undefined || !field.descriptor.modifiers.derived) return checkField(field, value, context);
  const computed = checkDefault(field, state, ({ slot }) => state[slot], context);
  return computed === undefined && issueCount(context) > 0 ? REFUSED : computed;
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

/** Hands the values of `GenericDescriptor` fields to their setters, and links the children. */
export function connect(instance: Instance, { fields, watcher, nests }: ClassInfo, context: Context): void {
  const state = instance[STATE];
  for (const field of fields) {
    const value = field.descriptor.modifiers.storage && state[field.slot];
    if (value !== undefined) store(instance, field, value, context);
  }
  if (!watcher && !nests) return;
  perform(context.collector, () => {
    for (const field of fields) if (field.nests || field.rules[0]) relink(instance, field, valueOf(instance, field));
    // An instance that is refused in the end must not object to changes in children that it was given.
    return () => unlink(instance);
  });
}

/** Puts a checked state in place, and runs the rules across fields. */
export function complete(instance: Instance, classInfo: ClassInfo, state: State, context: Context): void {
  classInfo.install(instance, state);
  if (!classInfo.needsInstance && !classInfo.nests) return;
  const before = issueCount(context);
  connect(instance, classInfo, context);
  if (issueCount(context) === before && classInfo.rules[0]) checkRules(subjectOf(instance), context);
}

/** For `new X(values)`. Without values, the fields that have no default stay unset. */
export function initialise(instance: Instance, classInfo: ClassInfo, values: unknown, context: Context): Instance {
  const state = values === undefined ? readDefaults(classInfo, context) : readState(classInfo, values, context);
  if (state) complete(instance, classInfo, state, context);
  return instance;
}
