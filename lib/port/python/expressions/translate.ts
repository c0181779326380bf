// From an expression to a term. This serves defaults and options, whose values are known now, and the code of functions.
import { EFFECT, variable } from "../../output/code";
import { isScalar, type Value } from "../records";
import type { Scope } from "../scope";
import { attempt, type Expression, type Node } from "../syntax";
import { checkSize, constant, constructed, fileNameOf, lookUp, optionsOfLiteral, worked } from "../values/constants";
import { itemsOf, textOf } from "../values/library";
import { binary, unary } from "../values/operators";
import { condition, hasPlainTruth, isInstanceCall, truth, whereTruthIs, type Condition } from "./conditions";
import { callOf } from "./functions";
import { comprehension, iterated, listOf } from "./loops";
import { operation, present } from "./operations";
import { compiled } from "./patterns";
import { either, isOnly, loosened, SHAPES } from "./shapes";
import {
  frameIn,
  isDotted,
  known,
  refuse,
  shapeOfValue,
  variableName,
  type Arguments,
  type Frame,
  type Term,
} from "./terms";
import { formatted, joined, knownText, printed } from "./texts";

const operate = (name: string, terms: readonly Term[], frame: Frame): Term =>
  operation(name, terms, (wanted) => variable(variableName(wanted, frame)));

function valuesOf(terms: readonly Term[]): Value[] | undefined {
  return terms.every(({ value }) => value) ? terms.map(({ value }) => value!) : undefined;
}

const narrowed = (term: Term, { facts }: Frame): Term =>
  term.isPlace && facts.has(term.text) ? { ...term, shape: facts.get(term.text)! } : term;

const spread = (nodes: readonly Expression[], frame: Frame): Term[] =>
  nodes.flatMap((node) =>
    node.nodeType === "Starred"
      ? itemsOf(translate(node.value, frame).value ?? refuse()).map(known)
      : translate(node, frame),
  );

function entriesOf(node: Expression, frame: Frame): [Value, Value][] {
  const { value } = translate(node, frame);
  return value?.kind === "dict" ? value.entries : refuse();
}

function booleanOf({ text, isBoolean, ifTrue, ifFalse }: Condition): Term {
  if (!ifTrue || !ifFalse) return known({ kind: "bool", value: !!ifTrue });
  return { text: isBoolean[0] ? text : `Boolean(${text})`, shape: SHAPES.bool };
}

function attributeOf(given: Term, name: string, frame: Frame): Term {
  if (given.attribute) return narrowed(given.attribute(name), frame);
  const { value } = given;
  if (value && isScalar(value) && value.member && /^(?:name|value)$/.test(name)) {
    return name === "name" ? knownText(value.member.name) : known({ ...value, text: undefined, member: undefined });
  }
  const owner = present(given);
  const [first] = owner.shape;
  if (first?.kind === "instance" && owner.shape.length === 1 && frame.attributeOf) {
    const term = frame.attributeOf(first.model, owner.text, name);
    return term.isPlace && !owner.isPlace ? { ...term, isPlace: false } : narrowed(term, frame);
  }
  if (first?.kind === "path") return operate(`:${name}`, [owner], frame);
  if (first?.kind !== "member" || !isOnly(owner.shape, "member") || name !== "value") return refuse();
  const values = [...first.of.members.values()].map((member) => loosened(shapeOfValue(member.value)));
  return { text: `(${owner.text})`, shape: either(...values) };
}

/** The built-in functions that are more than a row of the table. Each takes one argument. */
function builtIn(name: string, node: Expression, frame: Frame): Term | undefined {
  if (name === "bool") return booleanOf(condition(node, frame));
  if (name === "str" || name === "repr") return printed(translate(node, frame), name, frame);
  if (name !== "any" && name !== "all") return undefined;
  const method = name === "any" ? "some" : "every";
  if (node.nodeType === "GeneratorExp") {
    return comprehension(node, frame, (items, arrow, inner) => {
      // A filter would run for all items, where Python stops at the first that decides.
      if (items.includes(EFFECT) && node.generators[0]!.ifs.length > 0) refuse();
      return { text: `${items}.${method}(${arrow} ${condition(node.elt, inner).text})`, shape: SHAPES.bool };
    });
  }
  const { text, item } = iterated(node, frame);
  return hasPlainTruth(whereTruthIs(true, item))
    ? { text: `${text}.${method}(Boolean)`, shape: SHAPES.bool }
    : refuse();
}

function called(node: Node<"Call">, frame: Frame): Term {
  const { func } = node;
  const { scope } = frame;
  const isGlobal = isDotted(func, frame);
  const name = isGlobal ? scope.pathOf(func) : "";
  if (isInstanceCall(node, frame)) return booleanOf(condition(node, frame));
  if (name === "os.path.basename" && scope.source.textOf(node).endsWith("(__file__)")) return fileNameOf(scope);
  if (/\bget_args$/.test(name) && node.args.length === 1) return optionsOfLiteral(node.args[0]!, frame);
  if (name === "re.compile") return compiled(node, frame);
  if (name === "warnings.warn" && node.args[0]) {
    const { text } = printed(translate(node.args[0], { ...frame, isMessage: true }), "str", frame);
    return frame.isInFunction ? { text: `${EFFECT}console.warn(${text})`, shape: SHAPES.opaque } : refuse();
  }
  if (/\bcast$/.test(name) && node.args[1]) return translate(node.args[1], frame);
  const special = node.args.length === 1 && node.keywords.length === 0 && builtIn(name, node.args[0]!, frame);
  if (special) return special;
  const args: Arguments = {
    // A generator is used up at once by all that is translated.
    positional: node.args.flatMap((each) =>
      each.nodeType === "GeneratorExp" && (name || !isGlobal) ? listOf(each, frame) : spread([each], frame),
    ),
    named: node.keywords.flatMap(({ arg, value }): Arguments["named"] =>
      arg ? [[arg, translate(value, frame)]] : entriesOf(value, frame).map(([key, item]) => [textOf(key), known(item)]),
    ),
  };
  return calledWith(func, args, frame);
}

/** The result of calling what `callee` names. */
export function calledWith(callee: Expression, args: Arguments, frame: Frame): Term {
  const { scope } = frame;
  const { positional, named } = args;
  if (isDotted(callee, frame)) {
    const binding = scope.resolve(callee);
    if (binding.kind === "function" && !binding.scope.outer) return callOf(binding, args, frame);
    const [values, namedValues] = [valuesOf(positional), valuesOf(named.map(([, term]) => term))];
    const entries = named.map(([name, { value }]): [string, Value] => [name, value!]);
    const made = values && namedValues && attempt(() => constructed(callee, scope, values, entries));
    if (made) return known(made);
    if (scope.pathOf(callee)) return named.length > 0 ? refuse() : operate(scope.pathOf(callee), positional, frame);
  }
  if (callee.nodeType !== "Attribute") return (translate(callee, frame).call ?? refuse)(args);
  const owner = translate(callee.value, frame);
  if (owner.attribute || isOnly(present(owner).shape, "instance")) {
    return narrowed((attributeOf(owner, callee.attr, frame).call ?? refuse)(args), frame);
  }
  if (named.length > 0) return refuse();
  if (owner.value && callee.attr === "copy" && positional.length === 0) return owner;
  if (owner.value?.kind === "str" && callee.attr === "format")
    return formatted("format", owner.value.value, positional, frame);
  return operate(`.${callee.attr}`, [owner, ...positional], frame);
}

function arithmetic({ op, left, right }: Node<"BinOp">, frame: Frame): Term {
  const first = translate(left, frame);
  if (op.nodeType === "Mod" && first.value?.kind === "str") {
    const args = spread(right.nodeType === "Tuple" ? right.elts : [right], frame);
    const isAmbiguous =
      right.nodeType !== "Tuple" && !isOnly(args[0]!.shape, "str", "int", "float", "bool", "none", "list");
    return isAmbiguous ? refuse() : formatted("%", first.value.value, args, frame);
  }
  const terms = [first, translate(right, frame)];
  const [a, b] = valuesOf(terms) ?? [];
  const exact = a && b && (op.nodeType === "Pow" ? binary("Pow", a, b) : attempt(() => binary(op.nodeType, a, b)));
  return exact ? known(exact) : operate(op.nodeType, terms, frame);
}

/** `a or b` and `a and b` give one of their operands. */
function chosen(isOr: boolean, [first, ...others]: Expression[], frame: Frame): Term {
  const left = translate(first!, frame);
  if (others.length === 0) return left;
  const test = truth(left, frame);
  const [stops, goesOn] = isOr ? [test.ifTrue, test.ifFalse] : [test.ifFalse, test.ifTrue];
  if (!goesOn) return left;
  const right = chosen(
    isOr,
    others,
    isOnly(left.shape, "bool") ? condition(first!, frame)[isOr ? "ifFalse" : "ifTrue"]! : goesOn,
  );
  if (!stops) return right;
  if (hasPlainTruth(left.shape)) {
    const shape = either(whereTruthIs(isOr, left.shape), right.shape);
    return { text: `(${left.text} ${isOr ? "||" : "&&"} ${right.text})`, shape };
  }
  const shape = either(narrowed(left, stops).shape, right.shape);
  return { text: `(${isOr ? test.text : test.negated} ? ${left.text} : ${right.text})`, shape };
}

function subscript({ value, slice }: Node<"Subscript">, frame: Frame): Term {
  if (isDotted(value, frame) && frame.scope.pathOf(value) === "os.environ")
    return operate("os.environ", [translate(slice, frame)], frame);
  const owner = translate(value, frame);
  if (slice.nodeType === "Slice") {
    const start = slice.lower ? translate(slice.lower, frame) : known({ kind: "int", value: 0n });
    return slice.step
      ? refuse()
      : operate("Slice", [owner, start, ...spread(slice.upper ? [slice.upper] : [], frame)], frame);
  }
  const index = translate(slice, frame);
  if (owner.attribute)
    return narrowed((owner.attribute("__getitem__").call ?? refuse)({ positional: [index], named: [] }), frame);
  return operate("Index", [owner, index], frame);
}

function collection({ nodeType, elts }: Node<"List" | "Tuple" | "Set">, frame: Frame): Term {
  const kind = nodeType.toLowerCase() as "list" | "tuple" | "set";
  const terms = spread(elts, frame);
  const items = valuesOf(terms);
  if (items) return known({ kind, items });
  const item = loosened(either(...terms.map(({ shape }) => shape)));
  const list: Term = {
    text: `[${terms.map(({ text }) => text).join(", ")}]`,
    shape: [{ kind: kind === "set" ? "list" : kind, item }],
  };
  return kind === "set" ? operate("set", [list], frame) : list;
}

function interpolated(part: Expression, frame: Frame): Term {
  if (part.nodeType === "Constant" && !String(part.value).includes("\\N{")) return knownText(String(part.value));
  if (part.nodeType !== "FormattedValue") return refuse();
  if (part.format_spec) {
    const format = translate(part.format_spec, frame).value ?? refuse();
    const digits = (part.conversion <= 0 && /^\.(1?\d)f$/.exec(textOf(format))?.[1]) || refuse();
    return operate("Fixed", [translate(part.value, frame), known({ kind: "int", value: BigInt(digits) })], frame);
  }
  const how = part.conversion <= 0 ? "s" : String.fromCharCode(part.conversion);
  return how === "a" ? refuse() : printed(translate(part.value, frame), how === "r" ? "repr" : "str", frame);
}

type Translators = { [Type in Expression["nodeType"]]?: (node: Node<Type>, frame: Frame) => Term };

const TRANSLATORS: Translators = {
  Constant: (node, { scope }) => known(constant(node, scope)),
  Name: (node, frame) =>
    frame.variables.has(node.id) ? narrowed(frame.variables.get(node.id) ?? refuse(), frame) : lookUp(node, frame),
  Attribute: (node, frame) =>
    (isDotted(node, frame) && node.attr === "__args__" && optionsOfLiteral(node.value, frame)) ||
    (isDotted(node, frame) && attempt(() => lookUp(node, frame))) ||
    attributeOf(translate(node.value, frame), node.attr, frame),
  JoinedStr: ({ values }, frame) => joined(values.map((part) => interpolated(part, frame))),
  UnaryOp: (node, frame) => {
    if (node.op.nodeType === "Not") return booleanOf(condition(node, frame));
    const operand = translate(node.operand, frame);
    return operand.value ? known(unary(node.op.nodeType, operand.value)) : operate(node.op.nodeType, [operand], frame);
  },
  BinOp: arithmetic,
  BoolOp: ({ op, values }, frame) => chosen(op.nodeType === "Or", values, frame),
  Compare: (node, frame) => booleanOf(condition(node, frame)),
  IfExp: ({ test, body, orelse }, frame) => {
    const { text, ifTrue, ifFalse } = condition(test, frame);
    const [first, second] = [ifTrue && translate(body, ifTrue), ifFalse && translate(orelse, ifFalse)];
    if (!first || !second) return (first ?? second)!;
    return { text: `(${text} ? ${first.text} : ${second.text})`, shape: either(first.shape, second.shape) };
  },
  List: collection,
  Tuple: collection,
  Set: collection,
  Dict: ({ keys, values }, frame) => {
    const valueOf = (node: Expression): Value => translate(node, frame).value ?? refuse();
    const entries = values.flatMap((value, index): [Value, Value][] =>
      keys[index] ? [[valueOf(keys[index]), valueOf(value)]] : entriesOf(value, frame),
    );
    return known({ kind: "dict", entries });
  },
  ListComp: listOf,
  Subscript: subscript,
  Call: called,
};

/** Throws `Untranslatable` for anything beyond the subset. Outside functions, what can be worked out now is. */
export function translate(node: Expression, frame: Frame): Term {
  // The table pairs each type of node with its own function.
  const translator = TRANSLATORS[node.nodeType] as ((node: Expression, frame: Frame) => Term) | undefined;
  const term = checkSize((translator ?? refuse)(node, frame));
  return term.value || frame.isInFunction ? term : worked(term, frame.scope);
}

/** The frame in which a default or an option is translated. */
export const frameOf = (scope: Scope): Frame => frameIn(scope, { translate });
