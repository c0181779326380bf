// The rules across fields: `EitherOr` and `invariant()`. They are asked once the new values are in place.
import { checkField } from "../check/check";
import { caught, report, stopped } from "../check/context";
import { isRequired } from "../descriptor/structure";
import { misuse, synchronous } from "../errors";
import type { ClassInfo, Instance, Run } from "../model";
import { STATE } from "../shared";
import { redact, secretTexts } from "../text/redact";
import { oneLine } from "../text/show";
import { setGuard, valueOf } from "./state";

/** Adds an issue to the run for each broken rule. */
export function checkRules(instance: Instance, classInfo: ClassInfo, run: Run): void {
  const { recheck, holder, secret, scope, issues } = run;
  const before = issues.length;
  run.recheck = true;
  run.holder = instance;
  for (const { field, step } of classInfo.watchers) {
    const value = valueOf(instance, field);
    if (value !== undefined && value !== null) checkField(field, value, run, step);
  }
  run.recheck = recheck;
  run.holder = holder;
  if (!classInfo.hasInvariant || issues.length > before || stopped(run) || instance[STATE].guard?.askingRules) return;
  if (classInfo.fields.some((field) => isRequired(field.descriptor) && valueOf(instance, field) === undefined)) return;
  setGuard(instance, { askingRules: true });
  let broken: string | undefined;
  try {
    broken = askInvariant(instance, classInfo);
  } catch (error) {
    // The instance may hold secrets that its class does not declare, as in an `InstanceOf` field.
    run.secret ||= secretTexts(instance, false).length > 0;
    run.scope = classInfo.self;
    broken = caught(run, error) || "invariant() threw";
    run.secret = secret;
    run.scope = scope;
  } finally {
    setGuard(instance, { askingRules: false });
  }
  if (!broken) return;
  const rule = oneLine(redact(broken, secretTexts(instance, secret)), 1000);
  report(run, "invariant", rule, `: ${rule}`);
}

function askInvariant(instance: Instance, classInfo: ClassInfo): string | undefined {
  const answer = synchronous((instance.invariant as () => unknown)());
  if (!answer || typeof answer === "string") return answer as string | undefined;
  throw misuse(`${classInfo.name}.invariant() must return a message or nothing, got a value of type ${typeof answer}`);
}
