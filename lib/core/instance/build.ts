// From data to an instance, for `parse`, `Nested` and `load` alike.
import { undo } from "../check/attempt";
import { pathOf } from "../check/context";
import { enter, INSTANCE_WORK } from "../check/data-limits";
import { issueCount, refuse } from "../check/issues";
import { misuse, ValidationError, type Issue } from "../errors";
import type { ClassInfo, Context, Instance, State } from "../model";
import { REFUSED, STATE } from "../shared";
import { isData, isPlain, type Data } from "../values";
import { construct } from "./construct";
import { duplicator, inheritNotes, orElse } from "./copy";
import { complete, initialise, readState, reportUnknownKeys } from "./initialise";
import { inspectInstance } from "./mistakes";
import { identityOf, isInstance } from "./state";

/** Makes an instance from unknown data. A dry run calls no constructor, and its result is not to be used. */
export function build(classInfo: ClassInfo, data: unknown, context: Context): unknown {
  const { dry } = context.mode;
  if (!dry && isInstance(data)) return buildFromInstance(data, (values) => build(classInfo, values, context));
  if (isData(data) && !enter(context, data, INSTANCE_WORK + classInfo.fields.length)) return REFUSED;
  // A constructor may change the values on their way to `super`, so they are checked there.
  if (!classInfo.defaultConstructor && !dry && isData(data)) return buildInstance(classInfo, data, undefined, context);
  // Checking before `new` gives the same result, and spares refused input the cost of an exception.
  const state = readState(classInfo, data, context);
  if (!state) return REFUSED;
  if (!dry) return buildInstance(classInfo, data as Data, state, context);
  const before = issueCount(context);
  if (classInfo.needsInstance) {
    complete(Object.create(classInfo.type.prototype as object) as Instance, classInfo, state, context);
  }
  return issueCount(context) > before ? REFUSED : data;
}

/** Builds from the properties of an instance. The result shares no child with it, and knows what it knows of secrets. */
export function buildFromInstance(original: Instance, make: (values: Data) => unknown): unknown {
  const values = { ...original };
  const made = make(orElse(() => duplicator()(values) as Data, values));
  if (isInstance(made)) inheritNotes(made[STATE], original[STATE]);
  return made;
}

function buildInstance(classInfo: ClassInfo, data: Data, state: State | undefined, context: Context): unknown {
  const { collector } = context;
  const before = issueCount(context);
  const [given, wasRead] = state ? [data] : watchReads(data, classInfo);
  let isPassedOn: boolean | undefined;
  let refusal: ValidationError | undefined;
  let found: Issue[] = [];
  let made: unknown = REFUSED;
  const candidates: [Instance, unknown][] = [];
  try {
    made = construct(classInfo.type, given, context, (instance, values) => {
      isPassedOn ||= values === given || (values !== undefined && wasRead?.() !== false);
      candidates.push([instance, values]);
      const [issues, effects] = [issueCount(context), collector.effects.length];
      if (state) complete(instance, classInfo, state, context);
      else initialise(instance, classInfo, values, context);
      if (issueCount(context) === issues) return true;
      // The rest of the constructor must not run. It may catch this, if the candidate is not the result.
      undo(collector, effects);
      found = collector.issues.splice(issues);
      throw (refusal = new ValidationError(found, collector.thrown));
    });
    for (const [instance, values] of candidates) {
      if (!candidates[1] || identityOf(instance) === identityOf(made as Instance)) inspectInstance(instance);
      // The constructor built this one with `new`, which ignores no key.
      else reportUnknownKeys(classInfo, (values ?? {}) as Data, { ...context, mode: {} });
    }
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    if (error === refusal) collector.issues.push(...found);
    else reportFromConstructor(error, data, context);
  }
  if (isPassedOn === false)
    throw misuse(`The constructor of ${classInfo.name} must pass its argument on: super(values)`);
  return issueCount(context) > before ? REFUSED : made;
}

/** The constructor's own assignments were refused. */
function reportFromConstructor(error: ValidationError, data: Data, context: Context): void {
  if (context.secret) return void refuse(context, "threw", "was refused by its constructor", data);
  const issues = error.issues.map((issue) => ({ ...issue, path: [...pathOf(context), ...issue.path] }));
  context.collector.issues.push(...issues);
  context.collector.reason = { ...issues[0]!, shown: undefined };
}

/** A constructor that declares no parameter may drop the data unread. It gets a copy that tells whether it was read. */
function watchReads(data: Data, { type, byName }: ClassInfo): [given: Data, wasRead?: () => boolean] {
  const names = type.length === 0 && isPlain(data) ? Object.keys(data).filter((key) => byName.has(key)) : [];
  if (names.length === 0) return [data];
  const copy = { ...data };
  let wasRead = false;
  for (const name of names) {
    let value = data[name];
    Object.defineProperty(copy, name, { get: () => ((wasRead = true), value), set: (next: unknown) => (value = next) });
  }
  return [copy, () => wasRead];
}
