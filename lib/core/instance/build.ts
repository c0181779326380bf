// From data to an instance, for `parse`, `Nested` and `load` alike.
import { pathOf } from "../check/context";
import { enter, INSTANCE_WORK } from "../check/data-limits";
import { issueCount, refuse } from "../check/issues";
import { misuse, ValidationError } from "../errors";
import type { ClassInfo, Context, Instance, State } from "../model";
import { REFUSED } from "../shared";
import { isData, isPlain, type Data } from "../values";
import { construct } from "./construct";
import { complete, initialise, readState } from "./initialise";
import { inspectInstance } from "./mistakes";

/** Makes an instance from unknown data. A dry run calls no constructor, and its result is not to be used. */
export function build(classInfo: ClassInfo, data: unknown, context: Context): unknown {
  const { dry } = context.mode;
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

function buildInstance(classInfo: ClassInfo, data: Data, state: State | undefined, context: Context): unknown {
  const { issues } = context.collector;
  const before = issues.length;
  const given = state ? data : watchReads(data, classInfo);
  try {
    const made = construct(classInfo, given, context, (instance, values) => {
      if (state) complete(instance, classInfo, state, context);
      else {
        assertPassedOn(classInfo, data, given, values);
        initialise(instance, classInfo, values, context);
      }
      // The rest of the constructor must not run on values that were refused.
      if (issues.length > before) throw new ValidationError(issues.slice(before), context.collector.thrown);
    });
    if (!classInfo.inspected) inspectInstance(made, classInfo);
    return issues.length > before ? REFUSED : made;
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    if (issues.length === before) reportFromConstructor(error, data, context);
    return REFUSED;
  }
}

/** The constructor's own assignments were refused. */
function reportFromConstructor(error: ValidationError, data: Data, context: Context): void {
  if (context.secret) return void refuse(context, "threw", "was refused by its constructor", data);
  const issues = error.issues.map((issue) => ({ ...issue, path: [...pathOf(context), ...issue.path] }));
  context.collector.issues.push(...issues);
  context.collector.reason = { ...issues[0]!, shown: undefined };
}

/**
 * A constructor that declares no parameter may drop the data unread. Until it has been seen not to, it is given a copy
 * whose fields tell when they are read.
 */
function watchReads(data: Data, classInfo: ClassInfo): Data {
  if (classInfo.readsValues || classInfo.type.length > 0 || !isPlain(data)) return data;
  const names = Object.keys(data).filter((key) => classInfo.byName.has(key));
  const copy = names.length > 0 ? { ...data } : data;
  for (const name of names) {
    let value = data[name];
    const get = (): unknown => {
      classInfo.readsValues = true;
      return value;
    };
    Object.defineProperty(copy, name, { get, set: (next: unknown) => (value = next) });
  }
  return copy;
}

function assertPassedOn({ name, readsValues }: ClassInfo, data: Data, given: Data, values: unknown): void {
  const dropped = given !== data && values !== given && !readsValues;
  if (dropped || values === undefined)
    throw misuse(`The constructor of ${name} must pass its argument on: super(values)`);
}
