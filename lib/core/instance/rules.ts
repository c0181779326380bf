// The rules across fields: `rule`, `EitherOr` and `invariant()`.
import { within } from "../check/context";
import { caught, report, stopped } from "../check/issues";
import { redact } from "../check/redact";
import { isRequired } from "../check/structure";
import { misuse, synchronous } from "../errors";
import { extensions } from "../extensions";
import type { Context, Field, Instance, Rule, State, Subject } from "../model";
import { REFUSED, STATE } from "../shared";
import { oneLine } from "../show";
import type { Data } from "../values";
import { infoOfInstance, valueOf } from "./state";

export const subjectOf = (instance: Instance): Subject => ({
  classInfo: infoOfInstance(instance),
  instance,
  read: (field) => valueOf(instance, field),
});

/** Some of the fields as a plain object, or `undefined` if one is refused, or is required and unset. */
export function completeValues(fields: readonly Field[], read: Subject["read"]): Data | undefined {
  const values: Data = {};
  for (const field of fields) {
    const value = (values[field.name] = read(field));
    if (value === REFUSED || (value === undefined && isRequired(field.descriptor))) return undefined;
  }
  return values;
}

/** Adds an issue for each broken rule. `applies` picks the rules that a change concerns. */
export function checkRules(subject: Subject, context: Context, applies?: (rule: Rule) => boolean): void {
  for (const rule of subject.classInfo.rules) {
    const values = !stopped(context) && (!applies || applies(rule)) && completeValues(rule.fields, subject.read);
    if (!values) continue;
    if (rule.run) rule.run(values, context);
    else if (rule.check || subject.instance) ask(rule, values, subject, context);
  }
}

function ask({ check, fields }: Rule, values: Data, subject: Subject, context: Context): void {
  const { instance, classInfo } = subject;
  const state: Pick<State, "asking"> = instance?.[STATE] ?? {};
  // A rule may call `validate` on its own instance.
  if (state.asking) return;
  let answer: unknown;
  state.asking = true;
  try {
    answer = synchronous(check ? check(values) : (instance!.invariant as () => unknown)());
  } catch (error) {
    const secret = secretsOf(subject, context.secret).length > 0;
    answer = caught({ ...context, scope: classInfo.self, secret }, error) || "a rule threw";
  } finally {
    state.asking = false;
  }
  if (!answer) return;
  if (typeof answer !== "string") {
    throw misuse(`A rule of ${classInfo.name} must return a message or nothing, got ${typeof answer}`);
  }
  const text = oneLine(redact(answer, secretsOf(subject, context.secret)), 1000);
  report(check ? within(context, fields[0]!.name) : context, "invariant", text, `: ${text}`);
}

/** The values of secret fields, at any depth. */
export const secretsOf = (subject: Subject, allSecret: boolean): unknown[] =>
  (extensions.objects?.secretsOf ?? ownSecrets)(subject, allSecret);

export const ownSecrets = ({ classInfo, read }: Subject, allSecret?: boolean): unknown[] =>
  classInfo.fields.filter(({ descriptor }) => allSecret || descriptor.modifiers.secret).map(read);
