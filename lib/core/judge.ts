// The rules across fields: `EitherOr` and `invariant()`. They are asked once the new values are in place.
import { checkField } from "./check";
import { misuse, synchronous } from "./errors";
import type { Instance, Layout, Run } from "./model";
import { caught, isHidden, report, stopped } from "./run";
import { STATE } from "./shared";
import { oneLine, SECRET, show } from "./show";
import { isInstance, knownLayout, setGuard, valueOf } from "./state";
import { isRequired } from "./structure";
import { isDate, isMap, isObject, isSet } from "./values";

/** Adds an issue to the run for each broken rule. */
export function judge(instance: Instance, layout: Layout, run: Run): void {
  const { recheck, holder, secret, scope, issues } = run;
  const before = issues.length;
  run.recheck = true;
  run.holder = instance;
  for (const { field, step } of layout.watchers) {
    const value = valueOf(instance, field);
    if (value !== undefined && value !== null) checkField(field, value, run, step);
  }
  run.recheck = recheck;
  run.holder = holder;
  if (!layout.hasInvariant || issues.length > before || stopped(run) || instance[STATE].guard?.judging) return;
  if (layout.fields.some((field) => isRequired(field.descriptor) && valueOf(instance, field) === undefined)) return;
  run.scope = layout.self;
  const broken = askInvariant(instance, layout, run);
  if (broken) {
    const rule = oneLine(isHidden(run) ? scrub(broken, instance, secret) : broken, 1000);
    report(run, "invariant", rule, `: ${rule}`);
  }
  run.scope = scope;
}

function askInvariant(instance: Instance, layout: Layout, run: Run): string | undefined {
  setGuard(instance, { judging: true });
  try {
    const answer = synchronous((instance.invariant as () => unknown)());
    if (!answer || typeof answer === "string") return answer as string | undefined;
    throw misuse(`${layout.name}.invariant() must return a message or nothing, got a value of type ${typeof answer}`);
  } catch (error) {
    return caught(run, error) || "invariant() threw";
  } finally {
    setGuard(instance, { judging: false });
  }
}

/** Removes from a message every secret value that can be reached from an instance. */
function scrub(message: string, instance: Instance, allSecret: boolean): string {
  const texts: string[] = [];
  const reached = new Map<unknown, boolean>([[instance, allSecret]]);
  const reach = (value: unknown, secret: boolean): void => {
    // Something first reached in the open is visited again once it turns out to be a secret.
    if (secret && reached.get(value) === false) reached.delete(value);
    if (!reached.has(value)) reached.set(value, secret);
  };
  for (const [value, secret] of reached) {
    if (isInstance(value)) {
      for (const field of knownLayout(value).fields) {
        reach(valueOf(value, field), secret || field.descriptor.modifiers.secret === true);
      }
    } else if (isObject(value) && !isDate(value)) {
      for (const item of isSet(value) || isMap(value) ? value.values() : Object.values(value)) reach(item, secret);
    } else if (secret && value !== undefined && value !== null && value !== "" && typeof value !== "symbol") {
      const text = `${value as string}`;
      texts.push(text, show(value), JSON.stringify(text).slice(1, -1));
    }
  }
  return texts.sort((a, b) => b.length - a.length).reduce((text, secret) => text.replaceAll(secret, SECRET), message);
}
