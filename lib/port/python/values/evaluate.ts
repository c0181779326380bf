// The value of an expression, where it can be known without running anything.
import { isScalar, translationOf, type Enumeration, type Scalar, type Value } from "../records";
import { commentsAround } from "../read/comments";
import { follow, type Scope, type Scoped, type ValueBinding } from "../scope";
import { attempt, stringOf, Untranslatable, type Expression, type Node } from "../syntax";
import { CONSTANTS, CONSTRUCTORS, integer, itemsOf, printed, textOf } from "./library";
import { binary, isSafe, MAX_SIZE, unary } from "./operators";
import { scalarCode } from "./scalar-code";

/** The numbers that both languages spell alike. */
const SHARED_NUMBER = /^(?:0[xob][\da-f]+|(?:0|[1-9]\d*(?:_\d+)*)(?:\.\d+)?(?:e[+-]?\d+)?)$/i;

function constant(node: Node<"Constant">, scope: Scope): Value {
  const value: unknown = node.value;
  if (value === null) return { kind: "none", value };
  if (typeof value === "boolean") return { kind: "bool", value };
  if (typeof value === "bigint") return integer(value);
  if (typeof value === "number") {
    const source = scope.source.textOf(node);
    const text = SHARED_NUMBER.test(source) ? source : undefined;
    // The parser gives 1.0 and 1 alike.
    return /^0[xob]|^[\d_]+$/i.test(source) ? { ...integer(value), text } : { kind: "float", value, text };
  }
  const text = stringOf(node);
  // It also leaves \N{BULLET} as it is.
  if (text === undefined || (text.includes("\\N{") && !/r/i.test(node.quote_style!))) throw new Untranslatable();
  return { kind: "str", value: text };
}

const known = new WeakMap<ValueBinding, Value>();

/** A number, string or boolean of the module stays a constant with its name. */
function asConstant(value: Value, { name, scope, statement }: ValueBinding): Value {
  const plain = isScalar(value) && !value.member && value.kind !== "none" && value.kind !== "date";
  if (scope.outer || !plain || (value.kind === "int" && !isSafe(value.value))) return value;
  const { above, beside } = commentsAround(statement, scope.source);
  return {
    ...value,
    text: scope.output.constant(scope.source.path, name, scalarCode(value).text, [...above, ...beside]),
  };
}

function named(binding: ValueBinding): Value {
  if (binding.open) throw new Untranslatable();
  binding.open = true;
  try {
    if (!known.has(binding)) known.set(binding, asConstant(evaluate(binding.node, binding.scope), binding));
    return known.get(binding)!;
  } finally {
    binding.open = false;
  }
}

export function memberOf(enumeration: Enumeration, name: string): Scalar {
  const member = enumeration.members.get(name);
  if (!member) throw new Untranslatable();
  return { ...member.value, text: `${enumeration.name}.${name}`, member: { of: enumeration, name } };
}

function lookUp(node: Node<"Name" | "Attribute">, scope: Scope): Value {
  if (node.nodeType === "Attribute") {
    const owner = translationOf(node.value, scope);
    if (owner?.kind === "enum") return memberOf(owner, node.attr);
    const inner =
      node.attr === "value" || node.attr === "name" ? attempt(() => evaluate(node.value, scope)) : undefined;
    if (inner && isScalar(inner) && inner.member) {
      if (node.attr === "name") return { kind: "str", value: inner.member.name };
      return { ...inner, text: undefined, member: undefined };
    }
  }
  const binding = scope.resolve(node);
  const value = binding.kind === "value" ? named(binding) : CONSTANTS.get(scope.pathOf(node));
  if (!value) throw new Untranslatable();
  return value;
}

const spread = (nodes: readonly Expression[], scope: Scope): Value[] =>
  nodes.flatMap((node) => (node.nodeType === "Starred" ? itemsOf(evaluate(node.value, scope)) : evaluate(node, scope)));

function entriesOf(node: Expression, scope: Scope): [Value, Value][] {
  const value = evaluate(node, scope);
  if (value.kind !== "dict") throw new Untranslatable();
  return value.entries;
}

function called(callee: Expression, scope: Scope, call?: Node<"Call">): Value {
  const positional = spread(call?.args ?? [], scope);
  const given = (call?.keywords ?? []).flatMap(({ arg, value }): [string, Value][] =>
    arg ? [[arg, evaluate(value, scope)]] : entriesOf(value, scope).map(([key, item]) => [textOf(key), item]),
  );
  const target = translationOf(callee, scope);
  if (target?.kind === "model" && target.flavour !== "decorated") {
    return { kind: "instance", model: target, positional, named: given };
  }
  if (target?.kind === "enum") {
    const [wanted] = positional.filter(isScalar);
    const [name = ""] = [...target.members].find(([, { value }]) => value.value === wanted?.value) ?? [];
    return memberOf(target, name);
  }
  if (callee.nodeType === "Attribute" && callee.attr === "copy" && positional.length + given.length === 0) {
    return evaluate(callee.value, scope);
  }
  const make = CONSTRUCTORS.get(scope.nameOf(callee));
  if (!make) throw new Untranslatable();
  return make(positional, given);
}

function formatted(part: Expression, scope: Scope): string {
  if (part.nodeType === "Constant" && !String(part.value).includes("\\N{")) return String(part.value);
  if (part.nodeType !== "FormattedValue" || part.format_spec || part.conversion > 0) throw new Untranslatable();
  return printed(evaluate(part.value, scope));
}

function compute(node: Expression, scope: Scope): Value {
  switch (node.nodeType) {
    case "Constant":
      return constant(node, scope);
    case "Name":
    case "Attribute":
      return lookUp(node, scope);
    case "JoinedStr":
      return { kind: "str", value: node.values.map((part) => formatted(part, scope)).join("") };
    case "UnaryOp":
      return unary(node.op.nodeType, evaluate(node.operand, scope));
    case "BinOp":
      return binary(node.op.nodeType, evaluate(node.left, scope), evaluate(node.right, scope));
    case "List":
    case "Tuple":
    case "Set":
      return { kind: node.nodeType.toLowerCase() as "list" | "tuple" | "set", items: spread(node.elts, scope) };
    case "Dict": {
      const entries = node.values.flatMap((value, index): [Value, Value][] => {
        const key = node.keys[index];
        return key ? [[evaluate(key, scope), evaluate(value, scope)]] : entriesOf(value, scope);
      });
      return { kind: "dict", entries };
    }
    case "Call":
      if (scope.nameOf(node.func) === "cast" && node.args[1]) return evaluate(node.args[1], scope);
      return called(node.func, scope, node);
    default:
      throw new Untranslatable();
  }
}

/** The values directly inside a value. */
export function innerValues(value: Value): Value[] {
  if (value.kind === "instance") return [...value.positional, ...value.named.map(([, item]) => item)];
  return value.kind === "dict" ? value.entries.flat() : "items" in value ? value.items : [];
}

const sizes = new WeakMap<Value, number>();

function sizeOf(value: Value): number {
  const own = value.kind === "str" || value.kind === "path" ? value.value.length : 1;
  if (!sizes.has(value)) sizes.set(value, own + innerValues(value).reduce((sum, item) => sum + sizeOf(item), 0));
  return sizes.get(value)!;
}

/** Throws `Untranslatable` for what only Python could work out. */
export function evaluate(node: Expression, scope: Scope): Value {
  const value = compute(node, scope);
  if (sizeOf(value) > MAX_SIZE) throw new Untranslatable();
  return value;
}

/** What a function without parameters returns: a class, a lambda or a method such as `DEFAULTS.copy`. */
export function resultOf(factory: Scoped): Value {
  const { node, scope } = follow(factory);
  if (node.nodeType !== "Lambda") return called(node, scope);
  const { args, posonlyargs, kwonlyargs, vararg, kwarg } = node.args;
  if (args.length + posonlyargs.length + kwonlyargs.length > 0 || vararg || kwarg) throw new Untranslatable();
  return evaluate(node.body, scope.module);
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
