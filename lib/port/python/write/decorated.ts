// Classes with `@ValidString` and `@ValidNumber`, which stay ordinary classes with a constructor.
import { array, call, literal, object, type Code } from "../../output/code";
import { comments, docComment, type Note, type Todo } from "../../output/comment-text";
import { camelCase, FieldNames, Names } from "../../output/names";
import { isFiller } from "../read/body";
import { shorthandOf } from "../read/classes";
import { commentsAround } from "../read/comments";
import { methodTodo } from "../read/methods";
import { isScalar, lineageOf, type Model, type Scalar } from "../records";
import type { Scope, Scoped } from "../scope";
import type { Expression, Node, Statement } from "../syntax";
import { argumentsOf, attempt, calleeOf, docstringOf, isFunction, lastName, Untranslatable } from "../syntax";
import { usable } from "../types/constraints";
import { evaluate, optionOf, patternOrValue } from "../values/evaluate";
import { itemsOf } from "../values/library";
import { scalarCode } from "../values/scalar-code";

const PARAMETERS = {
  ValidString: ["attr_name", "empty_allowed", "regex", "acceptable"],
  ValidNumber: ["attr_name", "minimum", "maximum"],
};

const TYPE_TEXTS = new Map(
  Object.entries({
    ValidString: "string",
    ValidNumber: "number",
    str: "string",
    int: "number",
    float: "number",
    bool: "boolean",
  }),
);

const propertyName = (name: string): string => new FieldNames().take(name);

function optionCode(option: Scoped): Code | undefined {
  const value = patternOrValue(option);
  if (isScalar(value)) return value.kind === "none" ? undefined : scalarCode(value, "number");
  const items = itemsOf(value);
  if (!items.every(isScalar)) throw new Untranslatable();
  return array(items.map((item) => scalarCode(item)));
}

/** The name of the attribute, and then the options. A decorator that the file defines has its own order and defaults. */
function argumentsFor(node: Expression, usual: string[], scope: Scope): Map<string, Expression> {
  const definition = scope.source.body.filter(isFunction).find(({ name }) => name === lastName(calleeOf(node)));
  const parameters = definition?.args.args.map(({ arg }) => arg) ?? usual;
  const defaults = definition?.args.defaults ?? [];
  const given = argumentsOf(node, parameters);
  const attribute = given.get(parameters[0]!);
  if (!attribute) throw new Untranslatable();
  const unstated = defaults
    .map((value, index) => [parameters[parameters.length - defaults.length + index]!, value] as const)
    .filter(([name, value]) => optionOf({ node: value, scope }) !== (name === "empty_allowed" || null));
  return new Map([[parameters[0]!, attribute], ...unstated, ...given]);
}

interface Decorator {
  attribute: string;
  type: string;
  text: string;
}

export function decoratorsOf(model: Model, notes: Note[]): Decorator[] {
  const scope = model.scope.outer!;
  return model.node.decorator_list.flatMap((node) => {
    const name = shorthandOf(node);
    if (!name) return [];
    const todo = (what: string, original: string): [] => {
      notes.push(scope.source.todo(node, `${model.node.name}: this ${what} is not translated`, original));
      return [];
    };
    const [[, first] = [], ...options] = attempt(() => argumentsFor(node, PARAMETERS[name], scope)) ?? [];
    const attribute = first && optionOf({ node: first, scope });
    if (typeof attribute !== "string") return todo("decorator", `@${scope.source.textOf(node)}`);
    const field = literal(propertyName(attribute));
    const entries = options.flatMap(([option, value]) => {
      const entry = attempt(() => {
        const code = optionCode({ node: value, scope });
        const found = code ? [[camelCase(option), code] as const] : [];
        usable(call(name, field, object(found)));
        return found;
      });
      return entry ?? todo(`option for ${attribute}`, `${option}=${scope.source.textOf(value)}`);
    });
    const code = attempt(() => usable(call(name, field, ...(entries.length > 0 ? [object(entries)] : []))));
    return code
      ? { attribute, type: TYPE_TEXTS.get(name)!, text: `@${code.text}` }
      : todo("decorator", `@${scope.source.textOf(node)}`);
  });
}

const initOf = (model: Model): Node<"FunctionDef" | "AsyncFunctionDef"> | undefined =>
  model.node.body.filter(isFunction).find(({ name }) => name === "__init__");

function scalarOf(node: Expression | undefined | null, { scope }: Model): Scalar | undefined {
  const value = node && attempt(() => evaluate(node, scope.module));
  return value && isScalar(value) ? value : undefined;
}

/** Writes `__init__`, as far as it only stores its parameters and constants, and hands them to its parent. */
class ConstructorWriter {
  /** The attributes that have to be declared, with their types. */
  readonly declared: Map<string, string>;
  readonly #assigned = new Set<string>();
  readonly #parameters = new Map<
    string,
    { name: string; type: string; initial: Code | undefined; isProperty?: boolean }
  >();

  constructor(
    readonly model: Model,
    readonly checked: ReadonlyMap<string, string>,
    readonly todos: Set<Todo>,
  ) {
    this.declared = new Map(checked);
  }

  #todo(node: Statement | Expression, what: string): string {
    const { scope, node: owner } = this.model;
    return comments([scope.source.todo(node, `${owner.name}.__init__: this ${what} is not translated`)], this.todos);
  }

  write(init: Node<"FunctionDef" | "AsyncFunctionDef">): string {
    const { model } = this;
    const { posonlyargs, args, kwonlyargs, defaults, kw_defaults, vararg, kwarg } = init.args;
    const [self, ...positional] = [...posonlyargs, ...args];
    if (!self || vararg || kwarg || model.bases.length > 0) return comments([methodTodo(init, model)], this.todos);
    const given = [...Array<undefined>(Math.max(0, positional.length - defaults.length)), ...defaults, ...kw_defaults];
    const names = new Names();
    let heading = "";
    for (const [index, { arg, annotation }] of [...positional, ...kwonlyargs].entries()) {
      const node = given[index];
      const value = scalarOf(node, model);
      if (node && !value) heading += this.#todo(node, `default of ${arg}`);
      const stated = this.checked.get(arg) ?? TYPE_TEXTS.get(annotation ? model.scope.nameOf(annotation, true) : "");
      const type = !value || stated === typeof scalarCode(value).make() ? (stated ?? "unknown") : "unknown";
      const initial = value && scalarCode(value);
      this.#parameters.set(arg, { name: names.take(propertyName(arg), `${propertyName(arg)}Value`), type, initial });
    }
    const body = init.body.map((statement) => this.#statement(statement, self.arg)).join("");
    const list = [...this.#parameters.values()].map(
      ({ name, type, initial, isProperty }) =>
        `${isProperty ? "public " : ""}${name}: ${type}${initial ? ` = ${initial.text}` : ""}`,
    );
    return `${heading}${docComment(docstringOf(init.body[0]))}constructor(${list.join(", ")}) {\n${body}}`;
  }

  #statement(statement: Statement, self: string): string {
    if (docstringOf(statement) !== undefined || isFiller(statement)) return "";
    const [target, ...more] =
      statement.nodeType === "Assign"
        ? statement.targets
        : statement.nodeType === "AnnAssign"
          ? [statement.target]
          : [];
    const isOwn = target?.nodeType === "Attribute" && target.value.nodeType === "Name" && target.value.id === self;
    const { value } = statement as Node<"AnnAssign">;
    if (!isOwn || more.length > 0 || !value) return this.#todo(statement, "statement");
    const { attr } = target;
    const parameter = value.nodeType === "Name" ? this.#parameters.get(value.id) : undefined;
    const constant = parameter ? undefined : scalarOf(value, this.model);
    const isFirst = !this.#assigned.has(attr);
    this.#assigned.add(attr);
    if (!isFirst || !(parameter ?? constant)) return this.#todo(statement, "statement");
    if (parameter?.name === propertyName(attr)) {
      parameter.isProperty = true;
      this.declared.delete(attr);
      return "";
    }
    const code = parameter ? parameter.name : scalarCode(constant!).text;
    const type =
      parameter?.type ??
      (constant!.value === null || constant!.kind === "date" ? "unknown" : typeof scalarCode(constant!).make());
    const wanted = this.declared.get(attr) ?? type;
    if (parameter?.type === "unknown" && (!parameter.initial || typeof parameter.initial.make() === wanted))
      parameter.type = wanted;
    this.declared.set(attr, (parameter?.type ?? type) === wanted ? wanted : "unknown");
    return `this.${propertyName(attr)} = ${code};\n`;
  }
}

export function printDecorated(model: Model, todos: Set<Todo>): string {
  const { name, node, scope, bases } = model;
  const notes = [...model.notes];
  const decorators = decoratorsOf(model, notes);
  const inherited = lineageOf(model)
    .slice(1)
    .flatMap((base) => decoratorsOf(base, []).map(({ attribute }) => attribute));
  const own = decorators.filter(({ attribute }) => !inherited.includes(attribute));
  const writer = new ConstructorWriter(model, new Map(own.map(({ attribute, type }) => [attribute, type])), todos);
  for (const base of bases.slice(1))
    notes.push(scope.source.todoAt(node.lineno, `${node.name}: what it inherits from ${base.node.name} is missing`));
  const members = node.body.flatMap((statement) => {
    if (docstringOf(statement) !== undefined || isFiller(statement) || statement.nodeType === "ClassDef") return [];
    const above = comments(commentsAround(statement, scope.source).above, todos);
    if (isFunction(statement))
      return (
        above +
        (statement === initOf(model) ? writer.write(statement) : comments([methodTodo(statement, model)], todos))
      );
    return above + comments([scope.source.todo(statement, `${node.name}: this statement is not translated`)], todos);
  });
  const declarations = [...writer.declared].map(
    ([attribute, type]) => `declare ${propertyName(attribute)}: ${type};\n`,
  );
  const heading = comments(notes, todos) + docComment(model.doc) + decorators.map(({ text }) => `${text}\n`).join("");
  return `${heading}export class ${name}${bases[0] ? ` extends ${bases[0].name}` : ""} {\n${[declarations.join(""), ...members].join("\n\n")}}`;
}
