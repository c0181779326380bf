import { absorb, undo } from "../check/attempt";
import { check, isExempt } from "../check/check";
import { depthOf, inMode, newCollector, withResults } from "../check/context";
import { refuse } from "../check/issues";
import { converts, holdsSecret, isCombination, stepsOf } from "../check/structure";
import type { AnyDescriptor, Collector, Context, FullDefinition, Reason } from "../model";
import { REFUSED } from "../shared";
import { showPath } from "../show";

/** `a.or(b).or(c)` has three parts, unless an operand has a message of its own to keep. */
function combination(
  kind: "all" | "any",
  operands: readonly AnyDescriptor[],
): FullDefinition & { parts: AnyDescriptor[] } {
  const opens = (operand: AnyDescriptor): boolean =>
    isCombination(operand) && operand.definition.kind === kind && operand.modifiers.message === undefined;
  const parts = operands.flatMap((operand) => (opens(operand) ? operand.definition.parts! : operand));
  return { kind, parts, args: operands, converts: parts.some(converts) };
}

/** The definition of `first.and(second)`. */
export function all(first: AnyDescriptor, second: AnyDescriptor): FullDefinition {
  const base = combination("all", [first, second]);
  const steps = base.parts;
  // The steps before the last conversion saw a value that was not kept, so they cannot run again.
  const recheckFrom = Math.max(0, steps.findLastIndex(converts));
  return {
    ...base,
    run(value, context, self) {
      // Every step but the last feeds another, so its result is needed.
      const feeding = withResults(context);
      for (let index = context.mode.recheck ? recheckFrom : 0; index < steps.length; index++) {
        value = check(steps[index]!, value, index < steps.length - 1 ? feeding : context);
        if (value === REFUSED || isExempt(self, value)) break;
      }
      return value;
    },
  };
}

/** The definition of `first.or(second)`. */
export function any(first: AnyDescriptor, second: AnyDescriptor): FullDefinition {
  const base = combination("any", [first, second]);
  return {
    ...base,
    run(value, outer, self) {
      // What one alternative keeps secret, another one's refusal must not show.
      const context = { ...outer, secret: outer.secret || holdsSecret(self) };
      return firstAccepted(base.parts, value, outer.mode.memos ? context : inMode(context, { memos: new Map() }));
    },
  };
}

/** What a failed `.or()` says of an alternative that refused something inside the value, at `depth` and beyond. */
function describeInside(alternative: AnyDescriptor, { path, rule, shown }: Reason, depth: number): string {
  const name = stepsOf(alternative)[0]!.definition.classInfo?.().name;
  const cause = `${showPath("", path.slice(depth))} ${rule}${shown ? `, got ${shown}` : ""}`;
  return `must be ${name ? `a valid ${name}` : "valid inside"} (${cause})`;
}

function firstAccepted(alternatives: readonly AnyDescriptor[], value: unknown, context: Context): unknown {
  const { collector } = context;
  const depth = depthOf(context);
  const wanted: string[] = [];
  let deepest: Reason | undefined;
  let thrown: Collector["thrown"];
  for (const alternative of alternatives) {
    const trial = newCollector(1, collector.budget);
    let result: unknown = REFUSED;
    try {
      result = check(alternative, value, { ...context, collector: trial, message: undefined });
    } finally {
      if (result === REFUSED) undo(trial);
    }
    if (result !== REFUSED || collector.budget.exceeded) {
      absorb(collector, trial);
      return result;
    }
    const reason = trial.reason!;
    wanted.push(reason.path.length > depth ? describeInside(alternative, reason, depth) : reason.rule);
    if (reason.path.length > (deepest?.path.length ?? depth)) deepest = reason;
    thrown ??= trial.thrown;
  }
  refuse(context, "alternatives", joinRules([...new Set(wanted)]), value, { alternatives: wanted });
  collector.thrown ??= thrown;
  // An enclosing `.or()` quotes the deepest cause alone. Quoting all would double the text at every level.
  if (deepest) collector.reason = deepest;
  return REFUSED;
}

/** "must be a" and "must be b" read "must be a or b". */
export function joinRules(rules: readonly string[], word = "or"): string {
  const shared = "must be ";
  const shorten = (rule: string, index: number): string =>
    rule.startsWith(shared) && rules[index - 1]?.startsWith(shared) ? rule.slice(shared.length) : rule;
  return rules.map(shorten).join(` ${word} `);
}
