// The members of an enum.
import { isScalar, type Enumeration, type Scalar } from "../records";
import { assignmentOf, attempt, docstringOf, isFunction, lastLine, type Expression } from "../syntax";
import { evaluate } from "../values/evaluate";
import { integer } from "../values/library";
import { isFiller } from "./body";
import { commentsAround } from "./comments";
import { methodTodo } from "./methods";

/** `bases` has the names of the library's classes that it derives from. */
export function readEnum(enumeration: Enumeration, bases: ReadonlySet<string>): void {
  const { node, scope, members, closing } = enumeration;
  const { source } = scope;
  const custom = node.body.some((each) => isFunction(each) && /^(?:_generate_next_value_|__new__)$/.test(each.name));
  const isFlag = bases.has("Flag") || bases.has("IntFlag");
  if (isFlag) enumeration.notes.push(source.todoAt(node.lineno, `${node.name}: flags cannot be combined here`));
  let highest = 0n;

  function valueOf(name: string, given: Expression): Scalar | undefined {
    if (given.nodeType === "Call" && scope.nameOf(given.func) === "auto") {
      if (custom) return undefined;
      if (bases.has("StrEnum")) return { kind: "str", value: name.toLowerCase() };
      return integer(isFlag && highest > 0 ? 1n << BigInt(highest.toString(2).length) : highest + 1n);
    }
    const value = (given.nodeType === "Name" && members.get(given.id)?.value) || attempt(() => evaluate(given, scope));
    return value && isScalar(value) && value.kind !== "date" && !value.member ? value : undefined;
  }

  for (const [index, statement] of node.body.entries()) {
    const { name, value: given } = assignmentOf(statement) ?? {};
    if (isFunction(statement)) closing.push(methodTodo(statement, enumeration));
    else if (name && given && !/^_\w*_$|^__/.test(name)) {
      const { earlier, above, beside } = commentsAround(
        statement,
        source,
        index > 0 ? lastLine(node.body[index - 1]!) : node.lineno,
      );
      const docstring = docstringOf(node.body[index + 1]);
      const known = valueOf(name, given);
      if (known?.kind === "int" && known.value > highest) highest = known.value;
      // With `str` among its bases, a member is the text of what it was given.
      const value: Scalar =
        known?.kind === "int" && bases.has("str")
          ? { kind: "str", value: String(known.value) }
          : (known ?? { kind: "str", value: name });
      const todos = known ? [] : [source.todo(statement, `${node.name}.${name}: its name stands in for its value`)];
      members.set(name, {
        value,
        notes: [...earlier, ...above, ...beside, ...(docstring ? [docstring] : []), ...todos],
      });
    } else if (docstringOf(statement) === undefined && !isFiller(statement)) {
      closing.push(source.todo(statement, `${node.name}: this statement is not translated`));
    }
  }
}
