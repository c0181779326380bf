// From data to an instance, for `new`, `parse` and `Nested` alike.
import { checkField } from "../check/check";
import { refuse, report, stopped } from "../check/context";
import { enter, INSTANCE_WORK } from "../check/data-limits";
import { isDescriptor } from "../descriptor/structure";
import { misuse, ValidationError } from "../errors";
import type { ClassInfo, Instance, Run, State } from "../model";
import { REFUSED, STATE } from "../shared";
import { nearest } from "../text/spelling";
import { isData, type Data } from "../values";
import { checkRules } from "./rules";
import { install, store } from "./state";

/** Calls `new X(values)`, with `take` in place of what the base constructor would do. */
export function construct(classInfo: ClassInfo, values: object, take: NonNullable<ClassInfo["pending"]>): Instance {
  const { pending } = classInfo;
  classInfo.pending = take;
  try {
    return new classInfo.type(values) as Instance;
  } finally {
    classInfo.pending = pending;
  }
}

/** Hands the values of `GenericDescriptor` fields to their setters. */
export function storeElsewhere(instance: Instance, classInfo: ClassInfo, run: Run): void {
  for (const field of classInfo.fields) {
    const value = instance[STATE][field.slot];
    if (field.descriptor.modifiers.storage && value !== undefined) store(instance, field, value, run);
  }
}

function complete(instance: Instance, classInfo: ClassInfo, state: State, run: Run): void {
  install(instance, classInfo, state);
  if (!classInfo.needsInstance) return;
  const before = run.issues.length;
  storeElsewhere(instance, classInfo, run);
  if (run.issues.length === before) checkRules(instance, classInfo, run);
}

export function readDefaults(classInfo: ClassInfo, run: Run): State {
  const state = classInfo.blank();
  for (const field of classInfo.fields) {
    if (field.descriptor.modifiers.initial) state[field.slot] = checkField(field, undefined, run);
  }
  return state;
}

function mayRead(classInfo: ClassInfo, data: unknown, run: Run): data is Data {
  if (isData(data)) return enter(run, data, INSTANCE_WORK + classInfo.fields.length);
  refuse(run, "type", "must be an object", data);
  return false;
}

/** The work of the base constructor. Without values, the fields that have no default stay unset. */
export function initialise(instance: Instance, classInfo: ClassInfo, values: unknown, run: Run): void {
  const before = run.issues.length;
  if (values !== undefined && !mayRead(classInfo, values, run)) return;
  const state = values === undefined ? readDefaults(classInfo, run) : classInfo.read(values, run);
  if (run.issues.length === before) complete(instance, classInfo, state, run);
}

/** Makes an instance from unknown data. A dry run calls no constructor, and its result is not to be used. */
export function build(classInfo: ClassInfo, data: unknown, run: Run): unknown {
  const { dry, issues } = run;
  const before = issues.length;
  let instance: Instance | undefined;
  if (classInfo.hasConstructor && !dry && isData(data)) {
    instance = buildThroughConstructor(classInfo, data, run);
  } else if (mayRead(classInfo, data, run)) {
    // Checking before `new` spares refused input the cost of an exception.
    run.dry = dry && !classInfo.needsInstance;
    const state = classInfo.read(data, run);
    run.dry = dry;
    if (issues.length > before) return REFUSED;
    if (!dry) instance = construct(classInfo, data, (made) => complete(made, classInfo, state, run));
    else if (classInfo.needsInstance)
      complete(Object.create(classInfo.type.prototype as object) as Instance, classInfo, state, run);
  }
  if (issues.length > before) return REFUSED;
  if (instance && !classInfo.vetted) assertNoForgottenStatic(instance, classInfo);
  return instance ?? data;
}

function buildThroughConstructor(classInfo: ClassInfo, data: Data, run: Run): Instance | undefined {
  const before = run.issues.length;
  try {
    return construct(classInfo, data, (instance, values) => {
      if (values !== data && (values === undefined || ignoresArguments(classInfo.source))) {
        throw misuse(`The constructor of ${classInfo.name} must pass its argument on: super(values)`);
      }
      initialise(instance, classInfo, values, run);
      if (run.issues.length > before) throw new ValidationError(run.issues.slice(before), run.thrown);
    });
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    // The constructor's own assignments were refused.
    if (run.issues.length === before && run.secret) refuse(run, "threw", "was refused by its constructor", data);
    if (run.issues.length === before) {
      run.issues.push(...error.issues.map((issue) => ({ ...issue, path: [...run.path, ...issue.path] })));
      run.reason = { ...run.issues[before]!, shown: undefined };
    }
    return undefined;
  }
}

const ignoresArguments = (source: string): boolean =>
  /\bconstructor\s*\(\)/.test(source) && !/\barguments/.test(source);

/** Throws if a descriptor is an instance property, where it would check nothing. */
function assertNoForgottenStatic(instance: object, classInfo: ClassInfo): void {
  for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(instance))) {
    if (isDescriptor(value)) throw misuse(`${classInfo.name}.${key} lacks "static": write static ${key} = …`);
  }
  classInfo.vetted = true;
}

/** A forgotten `static` shows first as an unknown key. If the class assigns that name, a trial instance tells. */
function vetOnSuspicion(classInfo: ClassInfo, key: string): void {
  if (classInfo.vetted || !/^\w{1,60}$/.test(key) || !new RegExp(`\\b${key}\\s*=[^=>]`).test(classInfo.source)) return;
  let trial = {};
  try {
    trial = construct(classInfo, {}, (instance) => install(instance, classInfo, classInfo.blank()));
  } catch {
    // A constructor that needs its values cannot be tried; the unknown key is reported as such.
  }
  assertNoForgottenStatic(trial, classInfo);
}

export function reportUnknownKeys(classInfo: ClassInfo, data: Data, run: Run): void {
  if (run.ignoreUnknown) return;
  for (const key of Object.keys(data)) {
    if (classInfo.byName.has(key) || stopped(run)) continue;
    vetOnSuspicion(classInfo, key);
    const suggestion = nearest(key, classInfo.byName.keys());
    run.path.push(key);
    const issue = report(run, "unknown_key", `is not a field${suggestion ? `; did you mean ${suggestion}?` : ""}`);
    if (suggestion) issue.suggestion = suggestion;
    run.path.pop();
  }
}
