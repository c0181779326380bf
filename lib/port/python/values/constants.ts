// Literals, and the names and constructors whose values are known without running Python.
import { basename } from "node:path";
import { object } from "../../output/code";
import { run } from "../../output/run";
import { isOnly, itemOf, mayBe } from "../expressions/shapes";
import { frameIn, isStandIn, known, refuse, type Frame, type Host, type Term } from "../expressions/terms";
import { commentsAround } from "../read/comments";
import { isScalar, translationOf, type Enumeration, type Scalar, type Shape, type Value } from "../records";
import { follow, type Scope, type ValueBinding } from "../scope";
import { stringOf, Untranslatable, type Expression, type Node } from "../syntax";
import { CONSTANTS, CONSTRUCTORS, integer } from "./library";
import { isSafe, MAX_SIZE } from "./operators";
import { scalarCode } from "./scalar-code";

/** The numbers that both languages spell alike. */
const SHARED_NUMBER = /^(?:0[xob][\da-f]+|(?:0|[1-9]\d*(?:_\d+)*)(?:\.\d+)?(?:e[+-]?\d+)?)$/i;

/** The value of a literal. */
export function constant(node: Node<"Constant">, scope: Scope): Value {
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

const terms = new WeakMap<ValueBinding, Term>();

function named(binding: ValueBinding, host: Host): Term {
  if (binding.open) throw new Untranslatable();
  binding.open = true;
  try {
    if (!terms.has(binding)) {
      const term = host.translate(binding.node, frameIn(binding.scope, host));
      terms.set(binding, term.value ? known(asConstant(term.value, binding)) : term);
    }
    return terms.get(binding)!;
  } finally {
    binding.open = false;
  }
}

function memberOf(enumeration: Enumeration, name: string): Scalar {
  const { members, scope } = enumeration;
  const member = members.get(name) ?? refuse();
  const entries = [...members].map(([each, { value }]) => [each, scalarCode(value)] as const);
  scope.output.definitions.set(enumeration.name, object(entries).text);
  return { ...member.value, text: `${enumeration.name}.${name}`, member: { of: enumeration, name } };
}

/** What a name of a module or a class stands for. */
export function lookUp(node: Node<"Name" | "Attribute">, frame: Frame): Term {
  const { scope } = frame;
  if (node.nodeType === "Attribute") {
    const owner = translationOf(node.value, scope);
    if (owner?.kind === "enum") return known(memberOf(owner, node.attr));
  }
  const binding = scope.resolve(node);
  return binding.kind === "value" ? named(binding, frame) : known(CONSTANTS.get(scope.pathOf(node)) ?? refuse());
}

/** The members of the enum that the node names, if it names one. A second name for a value is no member. */
export function membersOf(node: Expression, scope: Scope): Term | undefined {
  const target = translationOf(node, scope);
  if (target?.kind !== "enum") return undefined;
  const members = [...target.members.keys()].map((name) => memberOf(target, name));
  return known({
    kind: "tuple",
    items: members.filter((each, index) => members.findIndex(({ value }) => value === each.value) === index),
  });
}

/** `get_args` of a `Literal`, or of a name for one. */
export function optionsOfLiteral(given: Expression, frame: Frame): Term {
  const { node, scope } = follow({ node: given, scope: frame.scope });
  if (node.nodeType !== "Subscript" || scope.nameOf(node.value) !== "Literal") return refuse();
  const value = frame.translate(node.slice, frameIn(scope, frame)).value ?? refuse();
  return known(value.kind === "tuple" ? value : { kind: "tuple", items: [value] });
}

/** `os.path.basename(__file__)`, the only part of a module's path that is the same on every machine. */
export const fileNameOf = ({ source }: Scope): Term => known({ kind: "str", value: basename(source.path) });

/** What a class of the project or of a library makes of known arguments. */
export function constructed(callee: Expression, scope: Scope, positional: Value[], given: [string, Value][]): Value {
  const target = translationOf(callee, scope);
  if (target?.kind === "model" && target.flavour !== "decorated") {
    return { kind: "instance", model: target, positional, named: given };
  }
  if (target?.kind === "enum") {
    const [wanted] = positional.filter(isScalar);
    const [name = ""] = [...target.members].find(([, { value }]) => value.value === wanted?.value) ?? [];
    return memberOf(target, name);
  }
  return (CONSTRUCTORS.get(scope.nameOf(callee)) ?? refuse)(positional, given);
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

/** Refuses a term that has grown too large, as one that doubles with each line does. */
export function checkSize(term: Term): Term {
  const size = term.value ? sizeOf(term.value) : isStandIn(term) ? 0 : term.text.length;
  return size > MAX_SIZE ? refuse() : term;
}

function valueOf(result: unknown, shape: Shape): Value {
  if (mayBe(shape, "member", "any", "opaque")) return refuse();
  if (result === null) return { kind: "none", value: null };
  if (typeof result === "boolean") return { kind: "bool", value: result };
  if (typeof result === "string" && mayBe(shape, "str") !== mayBe(shape, "path")) {
    return { kind: mayBe(shape, "str") ? "str" : "path", value: result };
  }
  if (typeof result === "number" && mayBe(shape, "int") !== mayBe(shape, "float") && !Number.isNaN(result)) {
    return mayBe(shape, "float")
      ? { kind: "float", value: result }
      : Number.isSafeInteger(result)
        ? integer(result)
        : refuse();
  }
  const kind = (["list", "tuple", "set"] as const).find((each) => isOnly(shape, each)) ?? refuse();
  return { kind, items: Array.from(result as Iterable<unknown>, (item) => valueOf(item, itemOf(shape))) };
}

/** The term with its value, unless that depends on where the program runs. */
export function worked(term: Term, { output }: Scope): Term {
  if (isStandIn(term)) return term;
  const outcome = run(term.text, output);
  if (outcome.kind === "throws") return refuse();
  return outcome.kind === "unknown" ? term : checkSize(known(valueOf(outcome.value, term.shape)));
}
