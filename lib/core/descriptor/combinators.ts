import { check, isExempt } from "../check/check";
import { refuse, undo } from "../check/context";
import type { AnyDescriptor, FullDefinition, Reason, Run } from "../model";
import { REFUSED } from "../shared";
import { showPath } from "../text/show";
import { converts, holdsSecret } from "./structure";

/** `a.or(b).or(c)` has three parts, unless an operand has a message of its own to keep. */
function combination(
  kind: "all" | "any",
  operands: readonly AnyDescriptor[],
): FullDefinition & { parts: AnyDescriptor[] } {
  const parts = operands.flatMap((operand) =>
    operand.definition.kind === kind && operand.modifiers.message === undefined ? operand.definition.parts! : operand,
  );
  return { kind, parts, args: operands, converts: parts.some(converts) };
}

/** The definition of `first.and(second)`. */
export function all(first: AnyDescriptor, second: AnyDescriptor): FullDefinition {
  const base = combination("all", [first, second]);
  const steps = base.parts;
  // The steps before the last conversion saw a value that was not kept, so they cannot be asked again.
  const recheckFrom = Math.max(0, steps.findLastIndex(converts));
  return {
    ...base,
    run(value, run, self) {
      const { dry } = run;
      for (let index = run.recheck ? recheckFrom : 0; index < steps.length; index++) {
        // Every step but the last feeds another, so its result is needed.
        run.dry = dry && index === steps.length - 1;
        value = check(steps[index]!, value, run);
        if (value === REFUSED || isExempt(self, value)) break;
      }
      run.dry = dry;
      return value;
    },
  };
}

/** The definition of `first.or(second)`. */
export function any(first: AnyDescriptor, second: AnyDescriptor): FullDefinition {
  const base = combination("any", [first, second]);
  return {
    ...base,
    run(value, run, self) {
      const { stopAt, secret, memo } = run;
      // What one alternative keeps secret, another one's refusal must not show.
      run.secret ||= holdsSecret(self);
      run.memo ??= new Map();
      run.stopAt = run.issues.length + 1;
      const result = firstAccepted(base.parts, value, run);
      run.stopAt = stopAt;
      run.secret = secret;
      run.memo = memo;
      return result;
    },
  };
}

function firstAccepted(alternatives: readonly AnyDescriptor[], value: unknown, run: Run): unknown {
  const { thrown, message } = run;
  const issues = run.issues.length;
  const effects = run.effects.length;
  const reasons: Reason[] = [];
  for (const alternative of alternatives) {
    run.message = undefined;
    const result = check(alternative, value, run);
    run.message = message;
    if (result !== REFUSED) run.thrown = thrown;
    if (result !== REFUSED || run.aborted) return result;
    reasons.push(run.reason!);
    run.issues.length = issues;
    undo(run, effects);
  }
  const wanted = reasons.map((reason) => describe(reason, run.path.length));
  refuse(run, "alternatives", joinRules([...new Set(wanted)]), value);
  run.issues.at(-1)!.alternatives = wanted;
  // An enclosing `.or()` quotes the deepest cause alone. Quoting all would double the text at every level.
  for (const reason of reasons) if (reason.path.length > run.reason!.path.length) run.reason = reason;
  return REFUSED;
}

function describe({ path, rule, shown }: Reason, depth: number): string {
  if (path.length === depth) return rule;
  return `must be valid inside (${showPath("", path.slice(depth))} ${rule}${shown ? `, got ${shown}` : ""})`;
}

/** "must be a" and "must be b" read "must be a or b". */
export function joinRules(rules: readonly string[], word = "or"): string {
  const shared = "must be ";
  const shorten = (rule: string, index: number): string =>
    rule.startsWith(shared) && rules[index - 1]?.startsWith(shared) ? rule.slice(shared.length) : rule;
  return rules.map(shorten).join(` ${word} `);
}
