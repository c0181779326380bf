// The fields of the `descriptors` package, such as `Int() & InRange(1, 16)`.
import { array, call, chain, literal, type Code, type LibraryName } from "../../output/code";
import { camelCase } from "../../output/names";
import { isScalar, type Value } from "../records";
import { follow, type Scope, type Scoped } from "../scope";
import { argumentsOf, attempt, calleeOf, Untranslatable, type Expression } from "../syntax";
import type { AnnotationReader } from "../types/annotations";
import { usable } from "../types/constraints";
import { STRING_METHODS, stringMethod } from "../types/known-types";
import { patternOrValue } from "../values/evaluate";
import { itemsOf, textOf } from "../values/library";
import { scalarCode } from "../values/scalar-code";

const ROWS: [names: string, parameters: string[]][] = [
  ["Bool Int Float Complex Str List Dict Set Frozenset Tuple Callable NotNone ForceNumeric", []],
  ["Positive SemiPositive Negative SemiNegative NotZero ExistingPath MadePath", []],
  ["GreaterThan GreaterThanOrEqual LessThan LessThanOrEqual", ["threshold"]],
  ["InRange", ["lower_bound", "upper_bound"]],
  ["Length", ["length"]],
  ["MinLength", ["min_length"]],
  ["MaxLength", ["max_length"]],
  ["RegexMatch NotRegexMatch", ["regex"]],
  ["Satisfies NotSatisfies", ["function"]],
  ["Apply", ["func"]],
  ["In", ["valid_values"]],
  ["HasAttr", ["attribute"]],
  ["EitherOr", ["other_attr"]],
];

const PARAMETERS = new Map(ROWS.flatMap(([names, parameters]) => names.split(" ").map((name) => [name, parameters])));

const isCombination = (node: Expression): node is Extract<Expression, { nodeType: "BinOp" }> =>
  node.nodeType === "BinOp" && (node.op.nodeType === "BitAnd" || node.op.nodeType === "BitOr");

/** Whether the value may be a descriptor, which any call may. */
export function mayBeDescriptor(given: Scoped): boolean {
  const { node, scope } = follow(given);
  if (isCombination(node)) return mayBeDescriptor({ node: node.left, scope });
  return node.nodeType === "Call" || scope.resolve(node).kind === "external";
}

function argumentCode(name: string, value: Value): Code {
  if (name === "EitherOr") return literal(camelCase(textOf(value)));
  // No value here has `__len__` or its kin.
  if (name === "HasAttr" && textOf(value).startsWith("__")) throw new Untranslatable();
  if (isScalar(value)) return scalarCode(value);
  const items = itemsOf(value);
  // Python compares by content and `In` by identity.
  if (name !== "In" || !items.every(isScalar)) throw new Untranslatable();
  return array(items.map((item) => scalarCode(item)));
}

/** `str.lower`, or `lambda s: s.lower()`. */
function stringFunction({ node, scope }: Scoped): Code {
  const [parameter] = node.nodeType === "Lambda" ? node.args.args : [];
  const called = node.nodeType === "Lambda" ? scope.source.textOf(node.body) : `${scope.pathOf(node)}()`;
  const [, owner, name = ""] = /^(\w+)\.(\w+)\(\)$/.exec(called) ?? [];
  if (owner !== (parameter?.arg ?? "str") || !Object.hasOwn(STRING_METHODS, name)) throw new Untranslatable();
  return stringMethod(name as keyof typeof STRING_METHODS);
}

interface Step {
  /** Absent where it is not translated. */
  code?: Code | undefined;
  /** It is not translated and may convert, so that the steps after it would be given another value. */
  opaque?: boolean;
  /** Its function takes a string, which the step before has to promise. */
  needsString?: boolean;
}

function single(node: Expression, scope: Scope): Step {
  const name = scope.nameOf(calleeOf(node));
  const parameters = PARAMETERS.get(name);
  const given = argumentsOf(node, parameters);
  if (node.nodeType !== "Call" || !parameters?.every((each) => given.has(each))) throw new Untranslatable();
  const args = parameters.map((each) => ({ node: given.get(each)!, scope }));
  if (name === "Apply") return { code: call(name, stringFunction(follow(args[0]!))), needsString: true };
  const codes = args.map((arg) => argumentCode(name, patternOrValue(arg)));
  return { code: usable(call(name === "Set" ? "SetOf" : (name as LibraryName), ...codes)) };
}

function operandsOf(given: Scoped, operator: string): Scoped[] {
  const { node, scope } = follow(given);
  if (!isCombination(node) || node.op.nodeType !== operator) return [{ node, scope }];
  return [node.left, node.right].flatMap((side) => operandsOf({ node: side, scope }, operator));
}

function stepOf(given: Scoped, reader: AnnotationReader): Step {
  const { node, scope } = follow(given);
  if (!isCombination(node)) {
    const step = attempt(() => single(node, scope));
    if (step) return step;
    const name = scope.nameOf(calleeOf(node));
    reader.todo("this descriptor is not translated", { node, scope });
    return { opaque: name === "Apply" || !PARAMETERS.has(name) };
  }
  const operands = operandsOf({ node, scope }, node.op.nodeType);
  if (node.op.nodeType === "BitAnd") return sequence(operands, reader);
  const steps = operands.map((operand) => sequence([operand], reader));
  const codes = steps.flatMap(({ code }) => code ?? []);
  return {
    code: codes.length === steps.length ? chain("or", codes) : undefined,
    opaque: steps.some(({ opaque }) => opaque),
  };
}

function sequence(operands: Scoped[], reader: AnnotationReader): Step {
  const codes: Code[] = [];
  const string = call("Str");
  let [opaque, isString] = [false, false];
  for (const operand of operands) {
    if (opaque) {
      reader.todo("this descriptor is left out, since it checks the result of one that is not translated", operand);
      continue;
    }
    const step = stepOf(operand, reader);
    if (step.needsString && !isString) codes.push(string);
    if (step.code) codes.push(step.code);
    isString ||= !!step.needsString || step.code?.text === string.text;
    opaque = !!step.opaque;
  }
  return { code: codes.length > 0 ? chain("and", codes) : undefined, opaque };
}

export const descriptorOf = (given: Scoped, reader: AnnotationReader): Code =>
  sequence([given], reader).code ?? call("Any");
