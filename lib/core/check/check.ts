// The one general routine that checks a value. Every way of writing ends here, except where generated code has
// already accepted the value with the same tests.
import { synchronous } from "../errors";
import type { AnyDescriptor, Field, FullDefinition, Run } from "../model";
import { REFUSED } from "../shared";
import { SECRET, show } from "../text/show";
import { attempt, caught, isHidden, refuse, report, startDryRun, stopped } from "./context";

/** Whether a modifier lets the value through unchecked. */
export const isExempt = ({ modifiers }: AnyDescriptor, value: unknown): boolean | undefined =>
  value === null ? modifiers.nullable : value === undefined && modifiers.optional;

/** Returns the value to store, or REFUSED after adding at least one issue to the run. */
export function check(descriptor: AnyDescriptor, value: unknown, run: Run): unknown {
  const { definition, modifiers } = descriptor;
  const { secret, message } = run;
  run.secret = secret || modifiers.secret === true;
  run.message = modifiers.message ?? message;
  if (value === undefined && modifiers.initial && !run.recheck) value = makeDefault(modifiers.initial, run);
  if (value !== REFUSED && !isExempt(descriptor, value)) {
    value = definition.run ? definition.run(value, run, descriptor) : testAndConvert(definition, value, run);
  }
  run.secret = secret;
  run.message = message;
  return value;
}

/** Whether a descriptor would accept a value. No effect remains. */
export function accepts(descriptor: AnyDescriptor, value: unknown): boolean {
  const run = startDryRun(descriptor);
  return attempt(run, () => check(descriptor, value, run)) !== REFUSED;
}

function makeDefault(initial: () => unknown, run: Run): unknown {
  try {
    return initial();
  } catch (error) {
    report(run, "threw", `has a default that threw (${caught(run, error)})`);
    return REFUSED;
  }
}

function testAndConvert(definition: FullDefinition, value: unknown, run: Run): unknown {
  const { test, convert, rule = "is not valid" } = definition;
  // A stored value is already converted, and the test speaks of the value before.
  if (convert && run.recheck) return value;
  let text: string;
  try {
    if (!test || synchronous(test(value))) return convert ? convert(value) : value;
    // A function of the user's could put the value into the rule.
    text = typeof rule === "string" ? rule : definition.name || !isHidden(run) ? rule(value) : "is not valid";
  } catch (error) {
    return refuse(run, "threw", `could not be checked (${caught(run, error)})`, value);
  }
  refuse(run, definition.code ?? "custom", (run.secret && definition.secretRule) || text, value);
  if (definition.sentence && run.message === undefined) {
    run.issues.at(-1)!.message = definition.sentence(`${run.path.at(-1)}`, isHidden(run) ? SECRET : show(value));
  }
  return REFUSED;
}

/** Checks one item of a collection. */
export function checkItem(key: string | number, descriptor: AnyDescriptor, value: unknown, run: Run): unknown {
  run.path.push(key);
  const result = check(descriptor, value, run);
  run.path.pop();
  return result;
}

/** Checks a field's value, where `undefined` stands for "not given". `descriptor` may be one step of the field's. */
export function checkField(field: Field, value: unknown, run: Run, descriptor = field.descriptor): unknown {
  if (stopped(run)) return REFUSED;
  const { scope, message } = run;
  const { optional, initial, storage } = field.descriptor.modifiers;
  run.scope = field.descriptor;
  run.message = field.descriptor.modifiers.message;
  run.path.push(field.name);
  if (value !== undefined || (initial && !run.recheck)) value = check(descriptor, value, run);
  if (value === undefined && !optional && !storage) {
    report(run, "required", "is required");
    value = REFUSED;
  }
  run.path.pop();
  run.scope = scope;
  run.message = message;
  return value;
}
