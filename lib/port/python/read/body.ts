// The body of a class: which statements are fields, and what becomes of the others.
import { isFreeForStatic } from "../../output/names";
import type { Field, Method, Model } from "../records";
import { assignmentOf, attempt, calleeOf, docstringOf, firstLine, inScope, isEllipsis, isFunction } from "../syntax";
import { lastLine, lastName, stringOf, type Assignment, type Statement } from "../syntax";
import { evaluate, optionOf } from "../values/evaluate";
import { closingComments, commentsAround, type Comments } from "./comments";
import { descriptorOf, mayBeDescriptor } from "./descriptor-chains";
import { inheritedField, isSpecifier, newField, readerOf, readField } from "./fields";
import { assignedValidator, readMethod } from "./methods";
import { isConfigOf } from "./model-config";

type Role = "field" | "constant" | "private" | "nothing";

/** attrs reads annotations only in the newer style, and only if no `field()` lacks one. */
function readsAnnotations(model: Model): boolean {
  if (model.flavour !== "attrs") return true;
  const stated = optionOf(model.config.get("auto_attribs"));
  if (typeof stated === "boolean") return stated;
  const classic = model.node.decorator_list.some((node) =>
    /^(?:s|attrs|attributes)$/.test(model.scope.nameOf(calleeOf(node))),
  );
  const assignments = model.node.body.flatMap((statement) => assignmentOf(statement) ?? []);
  return !classic && !assignments.some(({ annotation, value }) => !annotation && isSpecifier(value, model));
}

function roleOf({ name, annotation, value }: Assignment, model: Model): Role {
  const { flavour, scope } = model;
  const head = annotation?.nodeType === "Subscript" ? annotation.value : annotation;
  const marker = head && (/^(?:\w+\.)?(\w+)/.exec(stringOf(head) ?? "")?.[1] ?? scope.nameOf(head, true));
  if (marker === "KW_ONLY" || /^__(?:slots|match_args|hash)__$/.test(name)) return "nothing";
  if (marker === "ClassVar" || (/^__\w+__$/.test(name) && name !== "__root__")) return "constant";
  // To pydantic, unlike to dataclasses, a Final with a value is a constant of the class.
  if (marker === "Final" && flavour === "pydantic" && value && !isSpecifier(value, model)) return "constant";
  if (flavour === "descriptors") return value && mayBeDescriptor({ node: value, scope }) ? "field" : "constant";
  if (flavour === "pydantic" || flavour === "plain") {
    if (name.startsWith("_") && name !== "__root__") return "private";
    return annotation || value?.nodeType !== "Lambda" ? "field" : "constant";
  }
  if (flavour === "attrs" && isSpecifier(value, model)) return "field";
  return annotation && readsAnnotations(model) ? "field" : "constant";
}

/** The most deliberate of a field's descriptions is the one for `--help`. The others stay comments. */
function describe(field: Field, docstring: string | undefined, { earlier, above, beside }: Comments): void {
  const candidates = [field.description, docstring, beside.join("\n"), above.join("\n")].filter((text) => !!text);
  const [description, ...others] = [...new Set(candidates as string[])];
  field.description = description;
  field.notes.unshift(...earlier, ...others.reverse());
}

function fieldOf(assignment: Assignment, statement: Field["statement"], model: Model): Field {
  if (model.flavour !== "descriptors") return readField(assignment, statement, model);
  const field = newField(assignment.name, model, statement);
  const code = descriptorOf({ node: assignment.value!, scope: model.scope }, readerOf(field));
  return { ...field, type: { kind: "scalar", family: "unknown", code } };
}

function readConstant({ name, value }: Assignment, statement: Field["statement"], model: Model): void {
  const { scope, closing } = model;
  const known = value && attempt(() => evaluate(value, scope));
  if (known && isFreeForStatic(name) && !inheritedField(model, name))
    model.constants.push({ name, value: known, statement });
  else if (value)
    closing.push(scope.source.todo(statement, `${model.node.name}.${name} is no field, and is not translated`));
  else closing.push(`No field: ${scope.source.textOf(statement)}`);
}

/** Any other statement may define fields. They take anything, so that files which have them still load. */
function readOther(statement: Statement, model: Model): void {
  const { scope, closing, fields, node } = model;
  if (
    statement.nodeType === "If" &&
    scope.nameOf(statement.test) === "TYPE_CHECKING" &&
    statement.orelse.length === 0
  ) {
    closing.push(`Only for Python's type checkers:\n${scope.source.textOf(statement)}`);
    return;
  }
  closing.push(scope.source.todo(statement, `${node.name}: this statement is not translated`));
  for (const inner of inScope(statement)) {
    const assignment = assignmentOf(inner);
    if (!assignment || isConfigOf(inner, model) || roleOf(assignment, model) !== "field") continue;
    const field = { ...newField(assignment.name, model, inner as Field["statement"]), optional: true };
    const reason = `${node.name}.${field.name}: it is defined under a condition, so anything is accepted`;
    field.notes.push(scope.source.todoAt(inner.lineno!, reason));
    if (!fields.some(({ name }) => name === field.name)) fields.push(field);
  }
}

export const isFiller = (statement: Statement): boolean =>
  /^(?:Pass|Import|ImportFrom)$/.test(statement.nodeType) ||
  (statement.nodeType === "Expr" && isEllipsis(statement.value));

export function readBody(model: Model): void {
  const { node, scope, fields, closing } = model;
  const { source } = scope;
  for (const [index, statement] of node.body.entries()) {
    const previous = node.body[index - 1];
    const comments = commentsAround(statement, source, previous ? lastLine(previous) : node.lineno);
    const assignment = isConfigOf(statement, model) ? undefined : assignmentOf(statement);
    const method = isFunction(statement)
      ? readMethod(statement, model)
      : assignment && assignedValidator(assignment, statement, model);
    const role = assignment && !method && roleOf(assignment, model);
    const assigning = statement as Field["statement"];
    if (role === "field") {
      const field = fieldOf(assignment!, assigning, model);
      describe(field, docstringOf(node.body[index + 1]), comments);
      field.spaced = source.isBlank(firstLine(statement) - comments.above.length - 1);
      fields.push(field);
      continue;
    }
    const whole = !assignment && !isConfigOf(statement, model);
    const remarks = [...comments.earlier, ...comments.above, ...(whole ? [] : comments.beside)];
    if (remarks.length > 0) (isConfigOf(statement, model) ? model.configComments : closing).push(remarks.join("\n"));
    const text = docstringOf(statement);
    if (text !== undefined) {
      if (previous && fields.at(-1)?.statement !== previous) closing.push(text);
    } else if (role === "constant") readConstant(assignment!, assigning, model);
    else if (role === "private") {
      const todo = source.todo(statement, `${node.name}.${assignment!.name} is private, and is not translated`);
      closing.push(todo);
      model.privates.push({ ...assignment!, todo });
    } else if (method) addMethod(method, statement, model);
    else if (whole && statement.nodeType !== "ClassDef" && !isFiller(statement)) readOther(statement, model);
  }
  const last = closingComments(node.body, source);
  if (last.length > 0) closing.push(last.join("\n"));
}

function addMethod(method: Method, statement: Statement, model: Model): void {
  model.methods.push(method);
  model.closing.push(method.todo);
  for (const decorator of isFunction(statement) ? statement.decorator_list : []) {
    if (decorator.nodeType !== "Attribute" || decorator.attr !== "default") continue;
    const field = model.fields.find(({ name }) => name === lastName(decorator.value));
    if (field) field.optional = true;
  }
}
