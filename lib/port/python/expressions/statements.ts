// The body of a function.
import { EFFECT, typed, variable } from "../../output/code";
import { comments } from "../../output/comment-text";
import { commentsAround } from "../read/comments";
import type { Shape } from "../records";
import type { Expression, Node, Statement } from "../syntax";
import {
  assignmentOf,
  calleeOf,
  docstringOf,
  everything,
  firstLine,
  isEllipsis,
  isFunction,
  lastLine,
} from "../syntax";
import { condition } from "./conditions";
import { iterated } from "./loops";
import { either, fits, isOnly, loosened, mayBe, SHAPES, shapeText } from "./shapes";
import { merged, refuse, variableName, type Frame, type Term } from "./terms";
import { knownText, printed } from "./texts";

/** What a function's result is for. A "check" returns nothing, and a "rule" returns its message instead of throwing. */
export type Purpose = "value" | "check" | "rule";

/** The names that some statements assign to, once for each assignment. */
export const assignedIn = (body: readonly Statement[]): string[] =>
  body.flatMap(everything).flatMap((node) => {
    const isStore = node.nodeType === "AugAssign" || node.nodeType === "For";
    return assignmentOf(node)?.name ?? (isStore && node.target.nodeType === "Name" ? node.target.id : []);
  });

/** Whether a statement does nothing when it runs. */
export const isIdle = (statement: Statement): boolean =>
  /^(?:Pass|Import|ImportFrom)$/.test(statement.nodeType) ||
  docstringOf(statement) !== undefined ||
  (statement.nodeType === "Expr" && isEllipsis(statement.value));

/** The message of a `raise` or an `assert`. A class of errors with methods of its own may word it in any way. */
export function messageOf(statement: Node<"Raise" | "Assert">, outer: Frame): Term {
  const frame = { ...outer, isMessage: true };
  const said = (node: Expression | undefined, fallback: string): Term => {
    const term = node ? printed(frame.translate(node, frame), "str", frame) : knownText(fallback);
    return term.value?.kind === "str" && term.value.value === "" ? knownText(fallback) : term;
  };
  if (statement.nodeType === "Assert")
    return said(statement.msg, `must satisfy ${frame.scope.source.textOf(statement.test)}`);
  const error = statement.exc ?? refuse();
  const binding = frame.scope.resolve(calleeOf(error));
  const name =
    binding.kind === "class" && !binding.node.body.some(isFunction)
      ? binding.node.name
      : frame.scope.pathOf(calleeOf(error));
  if (
    !/(?:Error|Exception)$/.test(name) ||
    (error.nodeType === "Call" && (error.args.length > 1 || error.keywords.length > 0))
  )
    refuse();
  return said(error.nodeType === "Call" ? error.args[0] : undefined, name);
}

interface Written {
  text: string;
  /** What is known after it, if it can end. */
  next: Frame | undefined;
  /** It is a single `if`, which may follow an `else`. */
  isBranch?: boolean | undefined;
}

/** A variable that is assigned more than once, or is used outside the block that assigns it. */
interface Variable {
  name: string;
  declared: Shape;
  isParameter: boolean;
}

/** Translates one body. */
export class BodyWriter {
  /** What it returns. */
  result: Shape = [];
  readonly #variables = new Map<string, Variable>();

  /** `returnsOnly` names the parameter that a check has to return, as pydantic's validators do. */
  constructor(
    readonly body: readonly Statement[],
    readonly purpose: Purpose,
    readonly returnsOnly?: string,
  ) {}

  write(start: Frame): string {
    const variables = new Map(start.variables);
    for (const name of new Set(assignedIn(this.body))) {
      const parameter = variables.get(name);
      if (parameter?.isPlace && !parameter.isConstant)
        this.#variables.set(name, { name: parameter.text, declared: parameter.shape, isParameter: true });
      else if (parameter) refuse();
      else variables.set(name, undefined);
    }
    const { text, next } = this.#block(this.body, { ...start, variables });
    const ending = next ? this.#return(undefined, next).text : "";
    const declarations = [...this.#variables.values()]
      .filter(({ isParameter }) => !isParameter)
      .map(({ name, declared }) => `let ${variable(name)}${typed(`: ${shapeText(declared)}`)};\n`);
    return declarations.join("") + (text + ending).replace(/(?<=^|\n)return;\n$/, "");
  }

  #block(statements: readonly Statement[], start: Frame | undefined): Written {
    let [text, next, isBranch] = ["", start, false];
    for (const [index, statement] of statements.entries()) {
      if (!next) break;
      const { source } = next.scope;
      const sharesLine = index > 0 && firstLine(statements[index - 1]!) === firstLine(statement);
      const { above, beside } = sharesLine ? { above: [], beside: [] } : commentsAround(statement, source);
      const isSimple = firstLine(statement) === lastLine(statement);
      const written: Written = isIdle(statement)
        ? { text: "", next }
        : this.#statement(statement, statements.slice(index), next);
      if (written.text) text += comments([...above, ...(isSimple ? beside : [])], new Set()) + written.text;
      isBranch = !!written.isBranch && text === written.text;
      next = written.next;
    }
    return { text, next, isBranch };
  }

  /** `rest` is the statement with those after it in its block. */
  #statement(statement: Statement, rest: readonly Statement[], frame: Frame): Written {
    const assignment = statement.nodeType === "TypeAlias" ? undefined : assignmentOf(statement);
    if (assignment?.value) return this.#assign(assignment.name, frame.translate(assignment.value, frame), rest, frame);
    switch (statement.nodeType) {
      case "Assign":
        return this.#store(statement, frame);
      case "AugAssign": {
        const { target, op, value } = statement;
        const sum = frame.translate({ ...statement, nodeType: "BinOp", left: target, op, right: value }, frame);
        // `+=` would change a list in place.
        const isScalar = target.nodeType === "Name" && isOnly(sum.shape, "int", "float", "str");
        return isScalar ? this.#assign(target.id, sum, rest, frame) : refuse();
      }
      case "Return":
        return this.#return(statement.value ?? undefined, frame);
      case "Raise":
        return { text: this.#raise(statement, frame), next: undefined };
      case "Assert": {
        const { negated, ifTrue, ifFalse } = condition(statement.test, frame);
        const raising = ifFalse ? this.#raise(statement, ifFalse) : "";
        return { text: ifTrue && ifFalse ? `if (${negated}) ${raising}` : raising, next: ifTrue };
      }
      case "If":
        return this.#branch(statement, frame);
      case "For":
        return this.#loop(statement, frame);
      case "Expr": {
        const term = frame.translate(statement.value, frame);
        return { text: !term.value && term.text.includes(EFFECT) ? `${term.text};\n` : "", next: frame };
      }
      default:
        return refuse();
    }
  }

  #raise(statement: Node<"Raise" | "Assert">, frame: Frame): string {
    const message = messageOf(statement, frame);
    // To a rule, an empty message means that all is well.
    const isNeverEmpty = !!message.value || message.isNeverEmpty;
    return this.purpose === "rule" && isNeverEmpty
      ? `return ${message.text};\n`
      : `throw new Error(${message.text});\n`;
  }

  #return(node: Expression | undefined, frame: Frame): Written {
    if (this.purpose !== "value") {
      const isNone = !node || (node.nodeType === "Constant" && node.value === null);
      const isWanted = this.returnsOnly ? node?.nodeType === "Name" && node.id === this.returnsOnly : isNone;
      return isWanted ? { text: "return;\n", next: undefined } : refuse();
    }
    const { text, shape } = node ? frame.translate(node, frame) : { text: "null", shape: SHAPES.none };
    this.result = either(this.result, shape);
    return { text: `return ${text};\n`, next: undefined };
  }

  #assign(id: string, term: Term, rest: readonly Statement[], frame: Frame): Written {
    const uses = (statements: readonly Statement[]): number =>
      statements.flatMap(everything).filter((node) => node.nodeType === "Name" && node.id === id).length;
    const isOnce = !this.#variables.has(id) && assignedIn(this.body).filter((name) => name === id).length === 1;
    if (isOnce && term.pattern !== undefined)
      return { text: "", next: { ...frame, variables: new Map(frame.variables).set(id, term) } };
    const { text, shape } = term;
    const type = shapeText(shape);
    if (isOnce && uses(rest) === uses(this.body)) {
      const name = variableName(id, frame);
      const variables = new Map(frame.variables).set(id, { text: name, shape, isPlace: true, isConstant: true });
      const annotation = type.includes("never") ? typed(`: ${type}`) : "";
      return { text: `const ${variable(name)}${annotation} = ${text};\n`, next: { ...frame, variables } };
    }
    const wide = loosened(shape);
    const target = this.#variables.get(id) ?? { name: variableName(id, frame), declared: wide, isParameter: false };
    this.#variables.set(id, target);
    if (!fits(wide, target.declared)) {
      // A parameter takes only what its type allows. An int and a float are the same type.
      const isSameType = shapeText(either(target.declared, wide)) === shapeText(target.declared);
      if ((target.isParameter && !isSameType) || mayBe(wide, "any")) refuse();
      target.declared = either(target.declared, wide);
    }
    const facts = new Map([...frame.facts].filter(([place]) => !place.startsWith(`${target.name}.`)));
    facts.set(target.name, mayBe(target.declared, "any") ? SHAPES.any : isOnly(shape, "bool") ? shape : wide);
    // Where nothing is known of it, as in a callback, nothing can be done with it.
    const variables = new Map(frame.variables).set(id, { text: target.name, shape: SHAPES.opaque, isPlace: true });
    return { text: `${target.name} = ${text};\n`, next: { ...frame, variables, facts } };
  }

  /** `self.a = b`. What was known of other attributes is dropped, since a getter may depend on this one. */
  #store({ targets: [target, ...more], value }: Node<"Assign">, frame: Frame): Written {
    if (target?.nodeType !== "Attribute" || more.length > 0) return refuse();
    if (frame.translate(target.value, frame).text !== "this") refuse();
    const place = (frame.targetOf ?? refuse)(target.attr);
    const { text, shape } = frame.translate(value, frame);
    if (!fits(shape, place.shape) || mayBe(shape, "opaque")) refuse();
    if (text === `(${place.text})`) return { text: "", next: frame };
    const facts = new Map([...frame.facts].filter(([each]) => !each.includes(".")));
    const isWidened = !isOnly(shape, "bool") && fits(loosened(shape), place.shape);
    if (!mayBe(place.shape, "any")) facts.set(place.text, isWidened ? loosened(shape) : shape);
    return { text: `${place.text} = ${text};\n`, next: { ...frame, facts } };
  }

  #branch({ test, body, orelse }: Node<"If">, frame: Frame): Written {
    const { text, negated, ifTrue, ifFalse } = condition(test, frame);
    const [first, second] = [this.#block(body, ifTrue), this.#block(orelse, ifFalse)];
    const next = merged(first.next, second.next);
    const braced = (code: string): string => (/^(?:return|throw)\b.*\n$/.test(code) ? code : `{\n${code}}\n`);
    if (!ifTrue || !ifFalse) return { ...(ifTrue ? first : second), next };
    if (!first.text && !second.text && !text.includes(EFFECT)) return { text: "", next };
    if (!first.text) return { text: `if (${negated}) ${braced(second.text)}`, next, isBranch: true };
    if (!second.text || !first.next)
      return { text: `if (${text}) ${braced(first.text)}${second.text}`, next, isBranch: !second.text };
    const otherwise = second.isBranch ? second.text : `{\n${second.text}}\n`;
    return { text: `if (${text}) {\n${first.text}} else ${otherwise}`, next, isBranch: true };
  }

  #loop({ target, iter, body, orelse }: Node<"For">, frame: Frame): Written {
    const changed = assignedIn(body);
    // What a round assigns must not reach the next round or the code after the loop.
    const isContained =
      target.nodeType === "Name" && [target.id, ...changed].every((name) => !frame.variables.get(name));
    if (!isContained || orelse.length > 0 || changed.includes(target.id)) return refuse();
    const { text, item } = iterated(iter, frame);
    const name = variableName(target.id, frame);
    const variables = new Map(frame.variables).set(target.id, {
      text: name,
      shape: item,
      isPlace: true,
      isConstant: true,
    });
    return {
      text: `for (const ${variable(name)} of ${text}) {\n${this.#block(body, { ...frame, variables, targetOf: undefined }).text}}\n`,
      next: frame,
    };
  }
}
