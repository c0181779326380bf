// The validators that come with attrs, as changes to a field's type.
import { translationOf, type Type } from "../records";
import { follow, type Scoped } from "../scope";
import { argumentsOf, attempt, calleeOf, Untranslatable, type Expression } from "../syntax";
import { evaluate, patternOrValue } from "../values/evaluate";
import { itemsOf } from "../values/library";
import type { AnnotationReader } from "./annotations";
import { constrained } from "./constraints";
import { ANY, NONE } from "./known-types";
import { choiceOf, unionOf } from "./unions";

const CONSTRAINT_OF = new Map(
  Object.entries({
    gt: "gt",
    ge: "ge",
    lt: "lt",
    le: "le",
    min_len: "min_length",
    max_len: "max_length",
    matches_re: "fullmatch",
  }),
);

const elementsOf = (node: Expression): Expression[] => ("elts" in node ? node.elts : [node]);

function translate(type: Type, { node, scope }: Scoped, reader: AnnotationReader): Type {
  const all = (start: Type, nodes: Expression[]): Type =>
    nodes.reduce((each, inner) => validated(each, { node: inner, scope }, reader), start);
  if ("elts" in node) return all(type, node.elts);
  const name = scope.nameOf(calleeOf(node));
  if (name === "and_" && node.nodeType === "Call") return all(type, node.args);
  const [first, second, ...more] = argumentsOf(node, ["first", "second"]).values();
  if (!first || more.length > 0) throw new Untranslatable();
  if (name === "deep_iterable" && (type === ANY || type.kind === "list" || type.kind === "set")) {
    const list = "item" in type ? type : ({ kind: "list", item: ANY } as const);
    return all({ ...list, item: all(list.item, [first]) }, second ? [second] : []);
  }
  if (second) throw new Untranslatable();
  if (name === "optional") return unionOf([all(type, [first]), NONE]);
  if (name === "instance_of") {
    // An annotation says the same or more.
    return type === ANY ? unionOf(elementsOf(first).map((each) => reader.read(each, scope, false))) : type;
  }
  if (name === "in_" && !type.rules) {
    const target = translationOf(first, scope);
    return target?.kind === "enum" ? { kind: "enum", enumeration: target } : choiceOf(itemsOf(evaluate(first, scope)));
  }
  return constrained(type, CONSTRAINT_OF.get(name) ?? "", patternOrValue({ node: first, scope }));
}

export function validated(type: Type, validator: Scoped, reader: AnnotationReader): Type {
  const result = attempt(() => translate(type, follow(validator), reader));
  if (!result) reader.todo("this validator is not translated", validator);
  return result ?? type;
}
