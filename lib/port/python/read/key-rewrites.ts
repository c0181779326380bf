// An `__init__` or a model validator that only rewrites keys of the raw data, as validators of single fields.
import { camelCase } from "../../output/names";
import { bodyOf } from "../expressions/functions";
import { refuse } from "../expressions/terms";
import { allMethods, type Callable, type MethodRole, type Model } from "../records";
import { parseQuoted } from "../scope";
import {
  docstringOf,
  everything,
  isFunction,
  replaced,
  stringOf,
  type FunctionNode,
  type Node,
  type Statement,
} from "../syntax";

/** For `if "a" in data: data["a"] = …`, the key and the function that gives its new value. */
function rewriteOf(statement: Statement, data: string, hidden: string[], { scope }: Model): [string, Callable] {
  const isData = (node: Node | undefined): boolean => node?.nodeType === "Name" && node.id === data;
  if (statement.nodeType !== "If" || statement.orelse.length > 0 || statement.body.length !== 1) return refuse();
  const { test } = statement;
  const [assignment] = statement.body;
  const isGuard = test.nodeType === "Compare" && test.ops.length === 1 && test.ops[0]!.nodeType === "In";
  const key = (isGuard && isData(test.comparators[0]) && stringOf(test.left)) || refuse();
  const isItem = (node: Node): boolean =>
    node.nodeType === "Subscript" && isData(node.value) && stringOf(node.slice) === key;
  if (assignment?.nodeType !== "Assign" || !assignment.targets.every(isItem)) return refuse();
  const { node } = parseQuoted("lambda value: value", scope) as { node: Node<"Lambda"> };
  const body = replaced(assignment.value, (each) => (isItem(each) ? node.body : undefined));
  const isFree = (each: Node): boolean =>
    each === node.body || each.nodeType !== "Name" || ![...hidden, "value"].includes(each.id);
  return everything(body).every(isFree)
    ? [key, { node: { ...node, body }, scope, label: camelCase(`read_${key}`) }]
    : refuse();
}

/** Throws `Untranslatable` unless the function does nothing else, and then hands the data on. */
export function keyRewrites(
  node: FunctionNode,
  model: Model,
  takesRawData: (other: FunctionNode) => boolean,
): MethodRole {
  const { args, posonlyargs, kwonlyargs, vararg, kwarg } = node.args;
  const isInit = node.name === "__init__";
  const names = [...posonlyargs, ...args, ...(kwarg ? [kwarg] : [])].map(({ arg }) => arg);
  if (names.length !== 2 || !!kwarg !== isInit || vararg || kwonlyargs.length > 0) refuse();
  const data = names[1]!;
  const statements = bodyOf({ node, scope: model.scope }).filter((each) => docstringOf(each) === undefined);
  const ending = model.scope.source.textOf(statements.pop() ?? refuse());
  if (ending !== (isInit ? `super().__init__(**${data})` : `return ${data}`)) refuse();
  const byField = new Map(statements.map((each) => rewriteOf(each, data, names, model)));
  // The order among several of these, and of one that overrides another, is not kept.
  const isRaw = (each: Statement): boolean => each !== node && isFunction(each) && takesRawData(each);
  const inherits = model.bases.some((base) =>
    [...allMethods(base).values()].some(({ role }) => !role || "byField" in role),
  );
  if (byField.size === 0 || byField.size < statements.length || inherits || model.node.body.some(isRaw)) refuse();
  return { kind: "validator", fields: [...byField.keys()], mode: "before", checksDefault: false, byField };
}
