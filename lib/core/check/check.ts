// The one general routine that checks a value. Every way of writing ends here, except where a shortcut has already
// accepted the value with the same tests.
import { synchronous } from "../errors";
import type { AnyDescriptor, Context, Field, FullDefinition, Modifiers } from "../model";
import { REFUSED } from "../shared";
import { SECRET } from "../show";
import { attempt } from "./attempt";
import { startCheck, within } from "./context";
import { caught, isHidden, refuse, report, stopped } from "./issues";

/** Whether a modifier lets the value through unchecked. */
export const isExempt = ({ modifiers }: AnyDescriptor, value: unknown): boolean | undefined =>
  value === null ? modifiers.nullable : value === undefined && modifiers.optional;

/** Returns the value to store, or REFUSED after adding at least one issue. */
export function check(descriptor: AnyDescriptor, value: unknown, outer: Context): unknown {
  const { definition, modifiers } = descriptor;
  const { secret, message = outer.message, initial } = modifiers;
  const context =
    (secret && !outer.secret) || message !== outer.message
      ? { ...outer, secret: outer.secret || secret === true, message }
      : outer;
  if (value === undefined && initial && !context.mode.recheck) value = makeDefault(initial, context);
  if (value === REFUSED || isExempt(descriptor, value)) return value;
  if (secret && value === SECRET) {
    report(context, "type", `must be the secret itself, not the mask ${SECRET}`);
    return REFUSED;
  }
  return definition.run ? definition.run(value, context, descriptor) : testAndConvert(definition, value, context);
}

/** Whether a descriptor would accept a value. No effect remains. */
export function accepts(descriptor: AnyDescriptor, value: unknown): boolean {
  return (
    attempt(startCheck("", descriptor, { dry: true }, 1), (context) => check(descriptor, value, context)) !== REFUSED
  );
}

function makeDefault(initial: NonNullable<Modifiers["initial"]>, context: Context): unknown {
  try {
    return initial(context.mode.siblings);
  } catch (error) {
    report(context, "threw", `has a default that threw (${caught(context, error)})`);
    return REFUSED;
  }
}

function testAndConvert(definition: FullDefinition, value: unknown, context: Context): unknown {
  const { test, convert, rule = "is not valid" } = definition;
  // A stored value is already converted, and the test speaks of the value before.
  if (convert && context.mode.recheck) return value;
  let text: string;
  try {
    if (!test || synchronous(test(value))) {
      return !convert ? value : context.mode.convert ? context.mode.convert(value, definition) : convert(value);
    }
    // A function of the user's could put the value into the rule.
    text = typeof rule === "string" ? rule : definition.name || !isHidden(context) ? rule(value) : "is not valid";
  } catch (error) {
    return refuse(context, "threw", `could not be checked (${caught(context, error)})`, value);
  }
  return refuse(
    context,
    definition.code ?? "custom",
    (context.secret && definition.secretRule) || text,
    value,
    definition,
  );
}

/** Checks a field's value, where `undefined` stands for "not given". `descriptor` may be one step of the field's. */
export function checkField(field: Field, value: unknown, parent: Context, descriptor = field.descriptor): unknown {
  if (stopped(parent)) return REFUSED;
  const { optional, initial, storage } = field.descriptor.modifiers;
  const context = within(parent, field.name, field.descriptor);
  if (value !== undefined || (initial && !context.mode.recheck)) value = check(descriptor, value, context);
  if (value !== undefined || optional || storage) return value;
  report(context, "required", "is required");
  return REFUSED;
}
