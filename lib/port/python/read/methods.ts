// What each function of a class is for, by its name and its decorators.
import type { Method, MethodRole, Model } from "../records";
import type { Scope } from "../scope";
import { attempt, calleeOf, isFunction, lastName, type Expression, type FunctionNode, type Statement } from "../syntax";
import type { Assignment, Node } from "../syntax";
import type { Todo } from "../../output/comment-text";
import { callableOf } from "../expressions/functions";
import { refuse } from "../expressions/terms";
import { optionOf, stringsOf } from "../values/evaluate";
import { keyRewrites } from "./key-rewrites";

/** What to tell of a method that is not translated, by its name or that of a decorator. */
const ADVICE: [names: RegExp, what: string][] = [
  [/^(?:field_validator|validator|validates)$/, "validator is not translated; use Satisfies or Apply"],
  [/^(?:model_validator|root_validator)$/, "validator is not translated; use rule or defaultFrom"],
  [
    /^(?:__(?:attrs_)?post_init__|model_post_init)$/,
    "method, which runs for each instance, is not translated; use rule or defaultFrom",
  ],
  [/^default$/, "default is not translated, so the field starts unset; use defaultFrom"],
  [/^(?:property|cached_property|computed_field)$/, "property is not translated; write a getter"],
];

function todoFor(
  statement: Statement,
  name: string,
  decorators: Expression[],
  owner: Pick<Model, "node" | "scope">,
): Todo {
  const names = [name, ...decorators.map((decorator) => lastName(calleeOf(decorator)) ?? "")];
  const [, what = "method is not translated"] =
    ADVICE.find(([pattern]) => names.some((each) => pattern.test(each))) ?? [];
  return owner.scope.source.todo(statement, `${owner.node.name}.${name}: this ${what}`);
}

/** The TODO for a method that is not translated. */
export const methodTodo = (node: FunctionNode, owner: Pick<Model, "node" | "scope">): Todo =>
  todoFor(node, node.name, node.decorator_list, owner);

const AFTER_INIT: Record<string, string | undefined> = {
  dataclass: "__post_init__",
  attrs: "__attrs_post_init__",
  pydantic: "model_post_init",
};

function validatorRole(decorator: Expression, scope: Scope): MethodRole {
  const call: Pick<Node<"Call">, "args" | "keywords"> = decorator.nodeType === "Call"
    ? decorator
    : { args: [], keywords: [] };
  const { args, keywords } = call;
  const options = new Map(keywords.map(({ arg, value }) => [arg, optionOf({ node: value, scope }) ?? refuse()]));
  if (
    [...options.keys()].some(
      (name) => !/^(?:mode|pre|always|allow_reuse|check_fields|skip_on_failure)$/.test(name ?? ""),
    )
  )
    refuse();
  const mode = options.get("mode") ?? (options.get("pre") ? "before" : "after");
  const name = scope.nameOf(calleeOf(decorator));
  if (name === "model_validator" || name === "root_validator") {
    return mode === "after"
      ? { kind: "check", takes: name === "root_validator" ? "values" : "self", returnsIt: true }
      : refuse();
  }
  if (mode !== "before" && mode !== "after") return refuse();
  const fields = args.flatMap((each) => stringsOf({ node: each.nodeType === "Starred" ? each.value : each, scope }));
  return { kind: "validator", fields, mode, checksDefault: options.get("always") === true };
}

const isValidator = (decorator: Expression, scope: Scope): boolean =>
  /^(?:pydantic\..*)?\b(?:field_|model_|root_)?validator$/.test(scope.pathOf(calleeOf(decorator)));

/** Only pydantic runs its validators. */
export const isPydantic = ({ flavour, node, scope }: Model): boolean =>
  flavour === "pydantic" || node.decorator_list.some((each) => scope.pathOf(calleeOf(each)).startsWith("pydantic."));

function roleOf(name: string, decorators: Expression[], model: Model): MethodRole {
  const { scope, flavour } = model;
  const names = decorators.map((decorator) => scope.nameOf(calleeOf(decorator)));
  const [first] = decorators;
  const isStatic = /^(?:class|static)method$/.test(names.at(-1) ?? "");
  // Python and pydantic call these themselves.
  const isHook =
    /^(?:__|model_|settings_)/.test(name) || (flavour === "pydantic" && /^(?:dict|json|copy|validate)$/.test(name));
  if (!first) {
    if (name === AFTER_INIT[flavour]) return { kind: "check", takes: "self" };
    return isHook ? refuse() : { kind: "method" };
  }
  if (names.every((each) => /^(?:property|cached_property|computed_field)$/.test(each))) return { kind: "getter" };
  if (decorators.length > (isStatic ? 2 : 1)) return refuse();
  if (isValidator(first, scope) && isPydantic(model)) return validatorRole(first, scope);
  if (isStatic && decorators.length === 1) return isHook ? refuse() : { kind: "static" };
  const field = first.nodeType === "Attribute" && first.attr === "validator" ? lastName(first.value) : undefined;
  return flavour === "attrs" && field && !isStatic ? { kind: "check", takes: "field", field } : refuse();
}

/** Whether pydantic gives the function the data before any field has it. */
function takesRawData({ name, decorator_list: decorators }: FunctionNode, { flavour, scope }: Model): boolean {
  const [first, ...others] = decorators;
  if (flavour !== "pydantic" || !first) return flavour === "pydantic" && name === "__init__";
  const isOfModel = isValidator(first, scope) && /^(?:model|root)_validator$/.test(scope.nameOf(calleeOf(first)));
  const isBefore =
    first.nodeType === "Call" &&
    first.keywords.some(({ arg, value }) => optionOf({ node: value, scope }) === (arg === "pre" || "before"));
  return isOfModel && isBefore && others.every((each) => scope.nameOf(each) === "classmethod");
}

/** A `def` in the body of a class. */
export function readMethod(node: FunctionNode, model: Model): Method {
  const { name, decorator_list: decorators } = node;
  const role =
    attempt(() => roleOf(name, decorators, model)) ??
    (takesRawData(node, model)
      ? attempt(() => keyRewrites(node, model, (other) => takesRawData(other, model)))
      : undefined);
  return { name, owner: model, callable: { node, scope: model.scope }, role, todo: methodTodo(node, model) };
}

/** `_check = field_validator("n")(positive)`, which is a decorator written as a call. */
export function assignedValidator({ name, value }: Assignment, statement: Statement, model: Model): Method | undefined {
  const { scope } = model;
  if (value?.nodeType !== "Call" || !isValidator(value.func, scope)) return undefined;
  const callable = value.args.length === 1 ? attempt(() => callableOf({ node: value.args[0]!, scope })) : undefined;
  const isPlain = callable && !(isFunction(callable.node) && callable.node.decorator_list.length > 0);
  const role = isPlain ? attempt(() => roleOf(name, [value.func], model)) : undefined;
  return { name, owner: model, callable, role, todo: todoFor(statement, name, [value.func], model) };
}
