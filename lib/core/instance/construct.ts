// From data to an instance, for `new`, `parse` and `Nested` alike.
import { checkField } from "../check/check";
import { misuse, ValidationError } from "../errors";
import { judge } from "./rules";
import { enter, INSTANCE_WORK } from "../check/data-limits";
import type { Instance, Layout, Run, State } from "../model";
import { refuse, report, stopped } from "../check/context";
import { REFUSED, STATE } from "../shared";
import { install, store } from "./state";
import { isDescriptor } from "../descriptor/structure";
import { nearest } from "../text/spelling";
import { isData, type Data } from "../values";

/** Calls `new X(values)`, with `take` in place of what the base constructor would do. */
export function construct(layout: Layout, values: object, take: NonNullable<Layout["pending"]>): Instance {
  const { pending } = layout;
  layout.pending = take;
  try {
    return new layout.type(values) as Instance;
  } finally {
    layout.pending = pending;
  }
}

/** Hands the values of `GenericDescriptor` fields to their setters. */
export function storeElsewhere(instance: Instance, layout: Layout, run: Run): void {
  for (const field of layout.fields) {
    const value = instance[STATE][field.slot];
    if (field.descriptor.modifiers.storage && value !== undefined) store(instance, field, value, run);
  }
}

function complete(instance: Instance, layout: Layout, state: State, run: Run): void {
  install(instance, layout, state);
  if (!layout.needsInstance) return;
  const before = run.issues.length;
  storeElsewhere(instance, layout, run);
  if (run.issues.length === before) judge(instance, layout, run);
}

export function readDefaults(layout: Layout, run: Run): State {
  const state = layout.blank();
  for (const field of layout.fields) {
    if (field.descriptor.modifiers.initial) state[field.slot] = checkField(field, undefined, run);
  }
  return state;
}

function mayRead(layout: Layout, data: unknown, run: Run): data is Data {
  if (isData(data)) return enter(run, data, INSTANCE_WORK + layout.fields.length);
  refuse(run, "type", "must be an object", data);
  return false;
}

/** The work of the base constructor. Without values, the fields that have no default stay unset. */
export function initialise(instance: Instance, layout: Layout, values: unknown, run: Run): void {
  const before = run.issues.length;
  if (values !== undefined && !mayRead(layout, values, run)) return;
  const state = values === undefined ? readDefaults(layout, run) : layout.read(values, run);
  if (run.issues.length === before) complete(instance, layout, state, run);
}

/** Makes an instance from unknown data. A dry run calls no constructor, and its result is not to be used. */
export function build(layout: Layout, data: unknown, run: Run): unknown {
  const { dry, issues } = run;
  const before = issues.length;
  let instance: Instance | undefined;
  if (layout.hasConstructor && !dry && isData(data)) {
    instance = buildThroughConstructor(layout, data, run);
  } else if (mayRead(layout, data, run)) {
    // Checking before `new` spares refused input the cost of an exception.
    run.dry = dry && !layout.needsInstance;
    const state = layout.read(data, run);
    run.dry = dry;
    if (issues.length > before) return REFUSED;
    if (!dry) instance = construct(layout, data, (made) => complete(made, layout, state, run));
    else if (layout.needsInstance)
      complete(Object.create(layout.type.prototype as object) as Instance, layout, state, run);
  }
  if (issues.length > before) return REFUSED;
  if (instance && !layout.vetted) vet(instance, layout);
  return instance ?? data;
}

function buildThroughConstructor(layout: Layout, data: Data, run: Run): Instance | undefined {
  const before = run.issues.length;
  try {
    return construct(layout, data, (instance, values) => {
      if (values !== data && (values === undefined || ignoresArguments(layout.source))) {
        throw misuse(`The constructor of ${layout.name} must pass its argument on: super(values)`);
      }
      initialise(instance, layout, values, run);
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
function vet(instance: object, layout: Layout): void {
  for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(instance))) {
    if (isDescriptor(value)) throw misuse(`${layout.name}.${key} lacks "static": write static ${key} = …`);
  }
  layout.vetted = true;
}

/** A forgotten `static` shows first as an unknown key. If the class assigns that name, a trial instance tells. */
function vetOnSuspicion(layout: Layout, key: string): void {
  if (layout.vetted || !/^\w{1,60}$/.test(key) || !new RegExp(`\\b${key}\\s*=[^=>]`).test(layout.source)) return;
  let trial = {};
  try {
    trial = construct(layout, {}, (instance) => install(instance, layout, layout.blank()));
  } catch {
    // A constructor that needs its values cannot be tried; the unknown key is reported as such.
  }
  vet(trial, layout);
}

export function reportUnknownKeys(layout: Layout, data: Data, run: Run): void {
  if (run.ignoreUnknown) return;
  for (const key of Object.keys(data)) {
    if (layout.byName.has(key) || stopped(run)) continue;
    vetOnSuspicion(layout, key);
    const suggestion = nearest(key, layout.byName.keys());
    run.path.push(key);
    const issue = report(run, "unknown_key", `is not a field${suggestion ? `; did you mean ${suggestion}?` : ""}`);
    if (suggestion) issue.suggestion = suggestion;
    run.path.pop();
  }
}
