// The rules across fields: `rule`, `EitherOr` and `invariant()`.
import { activity, IN_RULE, NO_SCOPE } from "../activity";
import { undo } from "../check/attempt";
import { within } from "../check/context";
import { caught, report, stopped } from "../check/issues";
import { redact } from "../check/redact";
import { isRequired } from "../check/structure";
import { misuse, synchronous } from "../errors";
import type { ClassInfo, Context, Field, Instance, Rule, Subject } from "../model";
import { REFUSED } from "../shared";
import { oneLine } from "../show";
import { entriesOf, isMap, isPlain, isSecretBox, isSet, type Data } from "../values";
import { reach } from "./contents";
import { identityOf, infoOfInstance, isInstance, valueOf } from "./state";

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
    else if (rule.check || subject.instance) runRule(rule, values, subject, context);
  }
}

/** Whether one of an instance's rules is running. */
export const isRuling = (instance: Instance): boolean =>
  activity.ruled.some((each) => identityOf(each) === identityOf(instance));

function runRule({ check, fields }: Rule, values: Data, subject: Subject, context: Context): void {
  const { instance, classInfo } = subject;
  // A rule may call `validate` on its own instance.
  if (instance && isRuling(instance)) return;
  const { scope, sideWrites, ruled } = activity;
  let answer: unknown;
  if (instance) ruled.push(instance);
  activity.scope = IN_RULE;
  activity.sideWrites = context.collector;
  try {
    answer = synchronous(check ? check(values) : (instance!.invariant as () => unknown)());
  } catch (error) {
    const secret = secretsOf(subject, context.secret).length > 0;
    answer = caught({ ...context, scope: classInfo.self, secret }, error) || "a rule threw";
  } finally {
    if (instance) ruled.pop();
    activity.scope = scope;
    activity.sideWrites = sideWrites;
  }
  if (!answer) return;
  if (typeof answer !== "string") {
    throw misuse(`A rule of ${classInfo.name} must return a message or nothing, got ${typeof answer}`);
  }
  const text = oneLine(redact(answer, secretsOf(subject, context.secret)), 1000);
  report(check ? within(context, fields[0]!.name) : context, "invariant", text, `: ${text}`);
}

/**
 * A setter's shortcut runs a rule with `activity.scope` set to IN_RULE, and then calls this. It returns false if the
 * rule wrote anything: that is taken back, for the general routine to do again as part of the write.
 */
export function endQuickRule(): boolean {
  const { sideWrites } = activity;
  activity.scope = NO_SCOPE;
  if (sideWrites === undefined) return true;
  activity.sideWrites = undefined;
  undo(sideWrites);
  return false;
}

/** Whether a shortcut can run a class's rules: none reports for itself, or reads a value that is kept elsewhere. */
export const hasQuickRules = ({ rules }: ClassInfo): boolean =>
  rules.every((rule) => !rule.run && !rule.fields.some(({ descriptor }) => descriptor.modifiers.storage));

const ownSecrets = ({ classInfo, read }: Subject, allSecret?: boolean): unknown[] =>
  classInfo.fields.filter(({ descriptor }) => allSecret || descriptor.modifiers.secret).map(read);

/** The keys and values inside all secrets, also where the class does not declare them, as under `InstanceOf`. */
export function secretsOf(subject: Subject, allSecret: boolean): unknown[] {
  const inside = [...reach(subject.classInfo.fields.map(subject.read))].filter(isInstance);
  const secrets = [...ownSecrets(subject, allSecret), ...inside.flatMap((each) => ownSecrets(subjectOf(each)))];
  return [...reach(secrets)].flatMap((value) => {
    if (isPlain(value) || isMap(value)) return Array.from(entriesOf(value), ([key]) => key);
    return Array.isArray(value) || isSet(value) || isInstance(value) || isSecretBox(value) ? [] : [value];
  });
}
