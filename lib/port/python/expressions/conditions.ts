// Tests, and what each outcome shows of the values. They are written so that the compiler learns the same.
import { call, EFFECT, literal } from "../../output/code";
import { isScalar, translationOf, type Shape, type Variant } from "../records";
import { attempt, type Expression, type Node } from "../syntax";
import { anchored, usable } from "../types/constraints";
import { textOf } from "../values/library";
import { scalarCode } from "../values/scalar-code";
import { helperCall } from "./helpers";
import { present } from "./operations";
import { either, fits, isOnly, itemOf, mayBe, SHAPES, withoutNone } from "./shapes";
import { isVariable, known, learning, merged, refuse, type Frame, type Term } from "./terms";

/** A test. An outcome that cannot happen has no frame. */
export interface Condition {
  text: string;
  negated: string;
  /** For each of the two texts, whether it gives a boolean. Otherwise only its truth counts. */
  isBoolean: [boolean, boolean];
  ifTrue: Frame | undefined;
  ifFalse: Frame | undefined;
}

/** A test whose outcome is certain is left out, so it must have no other effect. */
function settled(test: Condition): Condition {
  if (test.ifTrue && test.ifFalse) return test;
  if (test.text.includes(EFFECT)) refuse();
  return { ...test, text: String(!!test.ifTrue), negated: String(!test.ifTrue), isBoolean: [true, true] };
}

const plain = (text: string, frame: Frame, negated = `!${text}`): Condition => ({
  text: `(${text})`,
  negated: `(${negated})`,
  isBoolean: [true, true],
  ifTrue: frame,
  ifFalse: frame,
});

const certain = (outcome: boolean, frame: Frame): Condition =>
  settled({ ...plain("", frame), ifTrue: outcome ? frame : undefined, ifFalse: outcome ? undefined : frame });

const not = ({ text, negated, isBoolean, ifTrue, ifFalse }: Condition): Condition => ({
  text: negated,
  negated: text,
  isBoolean: [isBoolean[1], isBoolean[0]],
  ifTrue: ifFalse,
  ifFalse: ifTrue,
});

/** `next` is tested only if `first` holds. */
function both(first: Condition, next: (frame: Frame) => Condition): Condition {
  if (!first.ifTrue) return first;
  const second = next(first.ifTrue);
  const ways = { ifTrue: second.ifTrue, ifFalse: merged(first.ifFalse, second.ifFalse) };
  if (!first.ifFalse || !second.ifFalse) return { ...(first.ifFalse ? first : second), ...ways };
  return settled({
    text: `(${first.text} && ${second.text})`,
    negated: `(${first.negated} || ${second.negated})`,
    isBoolean: [first.isBoolean[0] && second.isBoolean[0], first.isBoolean[1] && second.isBoolean[1]],
    ...ways,
  });
}

/** A variant's truth, if it has only one. */
function truthOf(variant: Variant): boolean | undefined {
  if (variant.kind === "opaque" || (variant.kind === "member" && !variant.literal)) refuse();
  if (variant.kind === "none") return false;
  if ("literal" in variant) return !!variant.literal;
  return /^(?:instance|object|path)$/.test(variant.kind) ? true : undefined;
}

/** What is left of a shape where the value is true, or false. */
export const whereTruthIs = (truth: boolean, shape: Shape): Shape => shape.filter((each) => truthOf(each) !== !truth);

/** Whether JavaScript finds the same values true as Python. */
export const hasPlainTruth = (shape: Shape): boolean => !mayBe(shape, "list", "tuple", "set", "dict", "any");

/** `if term:` */
export function truth(term: Term, frame: Frame): Condition {
  const { value } = term;
  if (value && "items" in value) return certain(value.items.length > 0, frame);
  const { text, shape } = term;
  const [ifTrue, ifFalse] = [true, false].map((outcome) => learning(frame, term, whereTruthIs(outcome, shape)));
  if (hasPlainTruth(shape))
    return settled({ ...plain(text, frame), isBoolean: [isOnly(shape, "bool"), true], ifTrue, ifFalse });
  const rest = withoutNone(shape);
  const size = isOnly(rest, "list", "tuple", "str") ? "length" : isOnly(rest, "set") ? "size" : undefined;
  if (size && rest.length === shape.length) return plain(`${text}.${size} > 0`, frame, `${text}.${size} === 0`);
  // The compiler learns only that it is not null.
  const learnt = { ifTrue: learning(frame, term, rest) };
  if (size) return { ...plain(`${text}?.${size}`, frame), isBoolean: [false, true], ...learnt };
  const test = helperCall("isTruthy", text);
  if (rest.length === shape.length || !term.isPlace) return plain(test, frame);
  return { ...plain(`${text} !== null && ${test}`, frame, `${text} === null || !${test}`), ...learnt };
}

const isNumber = ({ kind }: Variant): boolean => kind === "int" || kind === "float";

/** Whether two values may be equal. It throws where `===` would not say what `==` does, as for `True == 1`. */
function mayEqual(a: Variant, b: Variant): boolean {
  const [first, second] = [a, b].sort((left, right) => (left.kind < right.kind ? -1 : 1)) as [Variant, Variant];
  if (first.kind === "none" || second.kind === "none") return mayBe([first], "any") || first.kind === second.kind;
  if (first.kind === "any") return second.kind === "str" || refuse();
  const mayBeSame = !("literal" in a && "literal" in b) || a.literal === b.literal;
  if (isNumber(a) && isNumber(b)) return mayBeSame;
  if (first.kind === "member") {
    const isAlike = second.kind === "member" ? first.of === second.of : second.kind === "str" && first.of.isText;
    return isAlike ? mayBeSame : refuse();
  }
  if (a.kind === b.kind) return a.kind === "str" || a.kind === "bool" ? mayBeSame : refuse();
  const isText = mayBe([a, b], "str") && isOnly([a, b], "str", "int", "float", "bool", "list", "tuple", "set", "dict");
  return isText || (mayBe([a, b], "list", "dict") && mayBe([a, b], "int", "float", "bool")) ? false : refuse();
}

const isSingle = ([first, ...others]: Shape): boolean =>
  others.length === 0 && (first!.kind === "none" || "literal" in first!);

function equality(left: Term, right: Term, frame: Frame, matches = mayEqual): Condition {
  const test = plain(`${left.text} === ${right.text}`, frame, `${left.text} !== ${right.text}`);
  const [subject, other] = isSingle(right.shape) ? [left, right] : [right, left];
  const alike = subject.shape.filter((each) => other.shape.filter((one) => matches(each, one)).length > 0);
  const [a, b] = [left.value, right.value];
  if (a && b && isScalar(a) && isScalar(b) && alike.length > 0) {
    return certain(scalarCode(a).make() === scalarCode(b).make(), frame);
  }
  if (!isSingle(other.shape)) return settled({ ...test, ifTrue: alike.length > 0 ? frame : undefined });
  const [one] = other.shape as [Variant];
  // A number that equals 1 is still an int or a float, as it was.
  const pinned = alike.map((each): Variant =>
    each.kind === "any" ? one : isNumber(each) || each.kind === "str" ? ({ ...one, kind: each.kind } as Variant) : each,
  );
  const unlike = subject.shape.filter((each) => !alike.includes(each) || !isSingle([each]));
  return settled({
    ...test,
    ifTrue: learning(frame, subject, either(pinned)),
    ifFalse: learning(frame, subject, unlike),
  });
}

function identity(left: Term, right: Term, frame: Frame): Condition {
  if (!isSingle(right.shape) || !isOnly(right.shape, "none", "bool", "member")) refuse();
  const matches = (a: Variant, b: Variant): boolean => mayBe([a, b], "any") || (a.kind === b.kind && mayEqual(a, b));
  return mayBe(left.shape, "opaque") ? refuse() : equality(left, right, frame, matches);
}

function membership(item: Term, given: Term, frame: Frame): Condition {
  if (given.keys) return item.value?.kind === "str" && given.keys(item.value.value) ? certain(true, frame) : refuse();
  const { value } = given;
  const container = value && "items" in value ? known({ kind: "list", items: value.items }) : present(given);
  const { text, shape } = container;
  if (isOnly(shape, "str"))
    return isOnly(present(item).shape, "str") ? plain(`${text}.includes(${present(item).text})`, frame) : refuse();
  if (isOnly(shape, "dict") && isOnly(item.shape, "str")) return plain(`Object.hasOwn(${text}, ${item.text})`, frame);
  if (!isOnly(shape, "list", "tuple", "set")) refuse();
  const items = itemOf(shape);
  for (const each of item.shape) for (const one of items) mayEqual(each, one);
  const isTyped = shape.length === 1 && fits(item.shape, items) && isOnly(items, "str", "int", "float");
  if (!isTyped) return plain(helperCall("isIn", item.text, text), frame);
  return plain(`${text}.${isOnly(shape, "set") ? "has" : "includes"}(${item.text})`, frame);
}

const ordering =
  (sign: string, opposite: string) =>
  (left: Term, right: Term, frame: Frame): Condition => {
    const [a, b] = [present(left), present(right)];
    if (![...a.shape, ...b.shape].every(isNumber)) refuse();
    // `0 < n` reads better as `n > 0`.
    const write = (operator: string): string =>
      a.value
        ? `${b.text} ${operator.replace(/[<>]/, (found) => (found === "<" ? ">" : "<"))} ${a.text}`
        : `${a.text} ${operator} ${b.text}`;
    return plain(write(sign), frame, write(opposite));
  };

const COMPARISONS: Record<string, (left: Term, right: Term, frame: Frame) => Condition> = {
  Eq: equality,
  NotEq: (...args) => not(equality(...args)),
  Is: identity,
  IsNot: (...args) => not(identity(...args)),
  In: membership,
  NotIn: (...args) => not(membership(...args)),
  Lt: ordering("<", ">="),
  LtE: ordering("<=", ">"),
  Gt: ordering(">", "<="),
  GtE: ordering(">=", "<"),
};

/** `a < b < c` is `a < b and b < c`. */
function comparison({ left, ops, comparators }: Node<"Compare">, start: Frame): Condition {
  const operands = [left, ...comparators];
  const link = (index: number, frame: Frame): Condition =>
    COMPARISONS[ops[index]!.nodeType]!(
      frame.translate(operands[index]!, frame),
      frame.translate(operands[index + 1]!, frame),
      frame,
    );
  return ops.reduce((test, _, index) => both(test, (frame) => link(index, frame)), certain(true, start));
}

/** For each class that `isinstance` may name: its instances, and the test for them. */
const CLASSES: Record<string, [Shape, (text: string) => string] | undefined> = {
  str: [SHAPES.str, (text) => `typeof ${text} === "string"`],
  bool: [SHAPES.bool, (text) => `typeof ${text} === "boolean"`],
  int: [either(SHAPES.int, SHAPES.bool), (text) => helperCall("isInteger", text)],
  list: [[{ kind: "list", item: SHAPES.any }], (text) => helperCall("isList", text)],
  dict: [[{ kind: "dict", item: SHAPES.any }], (text) => helperCall("isDict", text)],
};

function instanceTest(term: Term, type: Expression, frame: Frame): Condition {
  const { text, shape } = term;
  const target = translationOf(type, frame.scope);
  if (target?.kind === "model") {
    // Only None and the class itself are told apart here.
    const isOwn = withoutNone(shape).every((each) => each.kind === "instance" && each.model === target);
    return isOwn ? not(identity(term, known({ kind: "none", value: null }), frame)) : refuse();
  }
  const name = frame.scope.pathOf(type);
  if (name === "float" && !mayBe(shape, "int", "any", "member", "opaque")) {
    const [floats, others] = [true, false].map((is) =>
      learning(
        frame,
        term,
        shape.filter((each) => isNumber(each) === is),
      ),
    );
    return settled({
      ...plain(`typeof ${text} === "number"`, frame, `typeof ${text} !== "number"`),
      ifTrue: floats,
      ifFalse: others,
    });
  }
  const [instances, write] = (Object.hasOwn(CLASSES, name) && CLASSES[name]) || refuse();
  const kinds = instances.map(({ kind }) => kind);
  // These are the same to JavaScript as instances of the class, and not to Python.
  const lookalikes = { str: "path secret object", int: "float", list: "tuple", dict: "instance" }[name] ?? "";
  const isAmbiguous = shape.some(({ kind }) => `${lookalikes} member opaque`.split(" ").includes(kind));
  const inside = shape.flatMap((each) => (each.kind === "any" ? instances : kinds.includes(each.kind) ? each : []));
  if (isAmbiguous && (inside.length > 0 || mayBe(shape, "member", "opaque", "tuple"))) refuse();
  const outside = shape.filter(({ kind }) => !kinds.includes(kind));
  const negated = write(text).includes("typeof") ? write(text).replace(/=== (?="\w+"$)/, "!== ") : undefined;
  return settled({
    ...plain(write(text), frame, negated),
    ifTrue: learning(frame, term, inside),
    ifFalse: learning(frame, term, outside),
  });
}

function isInstance([subject, types, ...more]: Expression[], start: Frame): Condition {
  if (!subject || !types || more.length > 0) return refuse();
  const listed = (node: Expression): Expression[] =>
    node.nodeType === "Tuple"
      ? node.elts
      : node.nodeType === "BinOp"
        ? [node.left, node.right].flatMap(listed)
        : [node];
  const isNone = (test: Condition, type: Expression): Condition =>
    both(test, (frame) => not(instanceTest(frame.translate(subject, frame), type, frame)));
  return not(listed(types).reduce(isNone, certain(true, start)));
}

const ANCHORS: Record<string, (pattern: string) => string> = {
  search: (pattern) => pattern,
  match: (pattern) => anchored(pattern, "^"),
  fullmatch: (pattern) => anchored(pattern, "^", "$"),
};

/** `re.match(pattern, text)` or `PATTERN.match(text)`, of which only the truth is translated. */
function patternTest({ func, args, keywords }: Node<"Call">, frame: Frame): Condition | undefined {
  if (func.nodeType !== "Attribute" || !Object.hasOwn(ANCHORS, func.attr) || keywords.length > 0) return undefined;
  const [given, subject, ...more] = frame.scope.pathOf(func.value) === "re" ? args : [func.value, ...args];
  if (!given || !subject || more.length > 0) return undefined;
  const term = frame.translate(given, frame);
  const written = term.pattern ?? textOf(term.value ?? refuse());
  const pattern = usable(call("RegexMatch", literal(ANCHORS[func.attr]!(written))));
  const { text, shape } = present(frame.translate(subject, frame));
  return isOnly(shape, "str") ? plain(`${pattern.text}.is(${text})`, frame) : refuse();
}

/** Whether the node is a call of `isinstance`. */
export const isInstanceCall = (node: Expression, frame: Frame): boolean =>
  node.nodeType === "Call" && !isVariable(node.func, frame) && frame.scope.pathOf(node.func) === "isinstance";

/** Translates an expression of which only the truth counts. */
export function condition(node: Expression, frame: Frame): Condition {
  if (node.nodeType === "UnaryOp" && node.op.nodeType === "Not") return not(condition(node.operand, frame));
  if (node.nodeType === "BoolOp") {
    const turned = node.op.nodeType === "Or" ? not : (test: Condition): Condition => test;
    const all = (test: Condition, next: Expression): Condition => both(test, (inner) => turned(condition(next, inner)));
    return turned(node.values.reduce(all, certain(true, frame)));
  }
  if (node.nodeType === "Compare") {
    const { left, ops, comparators } = node;
    const isNoneTest =
      ops.length === 1 &&
      /^Is/.test(ops[0]!.nodeType) &&
      attempt(() => frame.translate(comparators[0]!, frame))?.value?.kind === "none";
    const found = isNoneTest && left.nodeType === "Call" ? patternTest(left, frame) : undefined;
    return found ? (ops[0]!.nodeType === "Is" ? not(found) : found) : comparison(node, frame);
  }
  if (node.nodeType !== "Call") return truth(frame.translate(node, frame), frame);
  if (isInstanceCall(node, frame)) return isInstance(node.args, frame);
  return patternTest(node, frame) ?? truth(frame.translate(node, frame), frame);
}
