// The value of an expression, where it can be known without running Python.
import { refuse, type Term } from "../expressions/terms";
import { calledWith, frameOf, translate } from "../expressions/translate";
import { isScalar, type Scalar, type Value } from "../records";
import { follow, type Scope, type Scoped } from "../scope";
import { attempt, Untranslatable, type Expression } from "../syntax";
import { worked } from "./constants";
import { itemsOf, textOf } from "./library";

/** Throws `Untranslatable` for what only the running program could work out. */
export const evaluate = (node: Expression, scope: Scope): Value => translate(node, frameOf(scope)).value ?? refuse();

/** What a function without parameters returns: a class, a lambda or a method such as `DEFAULTS.copy`. */
export function resultOf(factory: Scoped): Term {
  const { node, scope } = follow(factory);
  if (node.nodeType !== "Lambda") {
    const term = calledWith(node, { positional: [], named: [] }, frameOf(scope));
    return term.value ? term : worked(term, scope);
  }
  const { args, posonlyargs, kwonlyargs, vararg, kwarg } = node.args;
  if (args.length + posonlyargs.length + kwonlyargs.length > 0 || vararg || kwarg) throw new Untranslatable();
  return translate(node.body, frameOf(scope.module));
}

/** The JavaScript value of an option that is a scalar. */
export function optionOf(option: Scoped | undefined): Scalar["value"] | undefined {
  const value = option && attempt(() => evaluate(option.node, option.scope));
  return value && isScalar(value) ? value.value : undefined;
}

/** The strings of an option that is one string or a collection of them. */
export function stringsOf({ node, scope }: Scoped): string[] {
  const value = evaluate(node, scope);
  return value.kind === "none" ? [] : (isScalar(value) ? [value] : itemsOf(value)).map(textOf);
}

/** A value, where `re.compile(…)` is its pattern with the flags in front. */
export function patternOrValue({ node, scope }: Scoped): Value {
  const { pattern, value } = translate(node, frameOf(scope));
  return pattern === undefined ? (value ?? refuse()) : { kind: "str", value: pattern };
}
