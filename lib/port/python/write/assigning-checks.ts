// Checks that assign to fields. What assigns runs once, in the constructor; what refuses stays a rule.
import { bodyOf } from "../expressions/functions";
import { assignedIn } from "../expressions/statements";
import { refuse } from "../expressions/terms";
import { allMethods, type Method, type Model } from "../records";
import { everything, isFunction, stringOf, type Node, type Statement } from "../syntax";
import { optionOf } from "../values/evaluate";

/** The attributes that some statements assign to. */
export const storedIn = (body: readonly Statement[]): string[] =>
  body
    .flatMap(everything)
    .flatMap((node) => (node.nodeType === "Assign" ? node.targets : []))
    .flatMap((target) => (target.nodeType === "Attribute" ? target.attr : []));

/** Every attribute or key that the statements may read, also through methods. Throws if they hand `self` on. */
function namesRead(body: readonly Statement[], methods: readonly Method[], found = new Set<string>()): Set<string> {
  const nodes = body.flatMap(everything);
  const isSelf = (node: Node | undefined): boolean => node?.nodeType === "Name" && /^(?:self|values)$/.test(node.id);
  const plainUses = nodes.filter(
    (node) =>
      /^(?:Attribute|Return|Subscript)$/.test(node.nodeType) &&
      "value" in node &&
      isSelf((node as Node<"Return">).value),
  );
  if (nodes.filter(isSelf).length > plainUses.length) refuse();
  for (const node of nodes) {
    const name = node.nodeType === "Attribute" ? node.attr : node.nodeType === "Constant" ? stringOf(node) : undefined;
    if (name === undefined || found.has(name)) continue;
    found.add(name);
    for (const each of methods)
      if (each.name === name && each.callable) namesRead(bodyOf(each.callable), methods, found);
  }
  return found;
}

/**
 * A check as the part that assigns and the part that does not. Throws `Untranslatable` unless the order of the two, and
 * of the `family`'s other checks, makes no difference.
 */
export function splitCheck(method: Method, family: readonly Model[]): { assigning: Method; checking: Method } {
  const { node, scope } = method.callable ?? refuse();
  if (
    !isFunction(node) ||
    family.some(
      ({ config }) => config.has("validate_assignment") && optionOf(config.get("validate_assignment")) !== false,
    )
  )
    return refuse();
  const methods = [...new Set(family.flatMap((each) => [...allMethods(each).values()]))];
  const others = methods.filter((each) => each !== method);
  const names = methods.flatMap(({ role, callable }) =>
    callable && /^(?:check|getter|method)$/.test(role?.kind ?? "") ? callable.node.args.args[0]?.arg : "self",
  );
  if (others.some(({ name }) => name === method.name) || names.some((name) => !/^(?:self|cls)$/.test(name ?? "")))
    refuse();

  const whole = bodyOf({ node, scope });
  const ending = whole.slice(whole.at(-1)!.nodeType === "Return" ? -1 : whole.length);
  const statements = whole.filter((each) => !ending.includes(each));
  const isWhole =
    assignedIn(statements).length > 0 ||
    statements.flatMap(everything).some(({ nodeType }) => /^(?:Return|Import|ImportFrom)$/.test(nodeType));
  const checking = isWhole ? [] : statements.filter((each) => storedIn([each]).length === 0);
  const elsewhere = others.flatMap(({ role, callable }) =>
    callable && (role?.kind === "check" || role?.kind === "validator") ? bodyOf(callable) : [],
  );
  const read = namesRead([...checking, ...elsewhere], others);
  if (storedIn(statements).some((name) => read.has(name))) refuse();
  const part = (body: Statement[]): Method => ({
    ...method,
    callable: { node: { ...node, body: [...body, ...ending] }, scope },
  });
  return { assigning: part(statements.filter((each) => !checking.includes(each))), checking: part(checking) };
}
