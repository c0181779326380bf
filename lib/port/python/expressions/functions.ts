// Functions. Python's have no types that can be relied on, so each is translated for the arguments that it is given.
import { EFFECT, typed, variable } from "../../output/code";
import { docComment } from "../../output/comment-text";
import { camelCase, Names } from "../../output/names";
import type { Callable, Shape } from "../records";
import { follow, parseQuoted, Scope, type Scoped } from "../scope";
import { docstringOf, everything, replaced, type Expression, type Node, type Statement } from "../syntax";
import { fits, loosened, SHAPES, shapeText } from "./shapes";
import { assignedIn, BodyWriter, type Purpose } from "./statements";
import { frameIn, isStandIn, refuse, variableName, type Arguments, type Frame, type Host, type Term } from "./terms";

/** The lambda or the function of a module that an expression names. */
export function callableOf(given: Scoped): Callable {
  const { node, scope } = follow(given);
  if (node.nodeType === "Lambda") return { node, scope };
  const label = /^str\.(\w+)$/.exec(scope.pathOf(node))?.[1];
  if (label) return { ...callableOf(parseQuoted(`lambda text: text.${label}()`, scope)), label };
  const binding = scope.resolve(node);
  return binding.kind === "function" && binding.node.decorator_list.length === 0 ? binding : refuse();
}

/** The `:=` that a test starts with, and the test with the variable in its place. */
function splitAtAssignment(test: Expression): [Node<"NamedExpr">, Expression] | undefined {
  if (test.nodeType === "NamedExpr") return [test, test.target];
  const first = test.nodeType === "Compare" ? test.left : test.nodeType === "UnaryOp" ? test.operand : undefined;
  const found = first && splitAtAssignment(first);
  return found && [found[0], replaced(test, (node) => (node === first ? found[1] : undefined))];
}

/** `if a := b:` as an assignment and an `if`. */
const withPlainTests = (body: readonly Statement[]): Statement[] =>
  body.flatMap((given): Statement[] => {
    if (given.nodeType !== "If") return [given];
    const statement = { ...given, body: withPlainTests(given.body), orelse: withPlainTests(given.orelse) };
    const [named, test] = splitAtAssignment(given.test) ?? [];
    if (!named || !test) return [statement];
    return [
      { ...named, nodeType: "Assign", targets: [named.target], value: named.value },
      { ...statement, test },
    ];
  });

/** The statements of a function. */
export const bodyOf = ({ node }: Callable): readonly Statement[] =>
  node.nodeType === "Lambda" ? [{ ...node.body, nodeType: "Return", value: node.body }] : withPlainTests(node.body);

/** The parameters of a function. Any that collects arguments is beyond the subset. */
export function parametersOf({
  node,
}: Callable): { name: string; annotation?: Expression | undefined; initial?: Expression | undefined }[] {
  const { posonlyargs, args, kwonlyargs, defaults, kw_defaults, vararg, kwarg } = node.args;
  if (vararg || kwarg || node.nodeType === "AsyncFunctionDef") refuse();
  const positional = [...posonlyargs, ...args];
  const initials = [...Array<undefined>(positional.length - defaults.length), ...defaults, ...kw_defaults];
  return [...positional, ...kwonlyargs].map(({ arg, annotation }, index) => ({
    name: arg,
    annotation: annotation ?? undefined,
    initial: initials[index] ?? undefined,
  }));
}

/** One argument for each parameter, in order. */
export function bound(callable: Callable, { positional, named }: Arguments, host: Host): Term[] {
  const parameters = parametersOf(callable);
  const byName = new Map(named);
  const later = parameters.slice(positional.length);
  const isValid =
    positional.length <= parameters.length - callable.node.args.kwonlyargs.length &&
    named.every(([name]) => later.some((each) => each.name === name));
  if (!isValid) refuse();
  return [
    ...positional,
    ...later.map(
      ({ name, initial }) => byName.get(name) ?? host.translate(initial ?? refuse(), frameIn(callable.scope, host)),
    ),
  ];
}

/** The frame at the start of a function. A shape becomes a parameter; a term stands for the parameter as it is. */
export function enter(callable: Callable, given: readonly (Shape | Term)[], host: Host, names = new Names()): Frame {
  const body = bodyOf(callable);
  const { source, application, module } = callable.scope;
  if (body.flatMap(everything).some(({ nodeType }) => /^(?:Yield|YieldFrom|Global|Nonlocal|NamedExpr)$/.test(nodeType)))
    refuse();
  const imports = body
    .flatMap(everything)
    .filter((node) => node.nodeType === "Import" || node.nodeType === "ImportFrom");
  const parameters = parametersOf(callable);
  if (parameters.length !== given.length) refuse();
  const changed = assignedIn(body);
  const variables = new Map<string, Term>();
  const facts = new Map<string, Shape>();
  for (const [index, { name }] of parameters.entries()) {
    const each = given[index]!;
    const isConstant = !changed.includes(name);
    const term =
      "shape" in each
        ? each
        : { text: variableName(name, { names }), shape: isConstant ? each : loosened(each), isPlace: true, isConstant };
    if (!isConstant) facts.set(term.text, "shape" in each ? refuse() : term.shape);
    variables.set(name, term);
  }
  return {
    scope: new Scope(source, application, imports, module),
    names,
    variables,
    facts,
    translate: host.translate,
    attributeOf: host.attributeOf,
    isInFunction: true,
  };
}

/** A function that returns nothing anywhere is called only for what it raises. */
export const purposeOf = (callable: Callable): Purpose =>
  bodyOf(callable)
    .flatMap(everything)
    .some(
      (node) =>
        node.nodeType === "Return" && node.value && !(node.value.nodeType === "Constant" && node.value.value === null),
    )
    ? "value"
    : "check";

/** A function of the output. */
export interface Translated {
  name: string;
  result: Shape;
  mayThrow: boolean;
}

/** The term for a call of it. */
export const invoked = ({ name, result, mayThrow }: Translated, args: readonly string[]): Term => ({
  text: `${mayThrow ? EFFECT : ""}${name}(${args.join(", ")})`,
  shape: result,
});

/** Whether running the text may throw. */
export const mayThrowIn = (text: string): boolean => text.includes(EFFECT) || text.includes("throw ");

/** The translations of each function so far, with the arguments that they are for. */
const translations = new WeakMap<
  object,
  { given: readonly (Shape | Term)[]; purpose: Purpose; translated: Translated | undefined }[]
>();

/** More than real code needs. Without it, functions that each call the next in two ways would take exponential time. */
const MAX_TRANSLATIONS = 50;

/** Declares the function for such arguments, unless that has been done. */
export function declareFunction(
  callable: Callable,
  given: readonly (Shape | Term)[],
  host: Host,
  purpose = purposeOf(callable),
): Translated {
  const { node, scope } = callable;
  const earlier = translations.get(node) ?? translations.set(node, []).get(node)!;
  const isSame = (a: Shape | Term, b: Shape | Term): boolean =>
    "shape" in a || "shape" in b ? a === b : fits(a, b) && fits(b, a);
  const found = earlier.find(
    (each) => each.purpose === purpose && each.given.every((one, index) => isSame(one, given[index]!)),
  );
  // One that is still being written calls itself.
  if (found || earlier.length >= MAX_TRANSLATIONS) return found?.translated ?? refuse();
  const entry: (typeof earlier)[number] = { given, purpose, translated: undefined };
  earlier.push(entry);

  const frame = enter(callable, given, host);
  const parameters = parametersOf(callable).flatMap(({ name }, index) => {
    const { text, shape } = "shape" in given[index]! ? { text: "", shape: [] } : frame.variables.get(name)!;
    return text ? `${variable(text)}${typed(`: ${shapeText(shape)}`)}` : [];
  });
  const writer = new BodyWriter(bodyOf(callable), purpose);
  const body = writer.write(frame);
  // Only a function that is given a choice has reason to promise one.
  const isChoice = given.some((each) => !("shape" in each) && !fits(loosened(each), each));
  const result = isChoice ? writer.result : loosened(writer.result);
  const { output, source } = scope;
  const wanted =
    (node.nodeType !== "Lambda" && camelCase(node.name).replace(/^\P{L}+/u, "")) || (callable.label ?? "check");
  const name = output.name(wanted);
  const text = `function ${name}(${parameters.join(", ")})${typed(`: ${purpose === "value" ? shapeText(result) : "void"}`)} {\n${body}}`;
  output.definitions.set(name, text);
  const print = (): string => `${docComment(docstringOf(bodyOf(callable)[0]))}export ${text}`;
  output.add({ home: source.path, section: "function", name, print });
  translatedFunctions.add(node);
  return (entry.translated = {
    name,
    result: purpose === "value" && result.length > 0 ? result : SHAPES.opaque,
    mayThrow: mayThrowIn(body),
  });
}

/** The functions that have a translation. */
export const translatedFunctions = new WeakSet<object>();

/** A call of a function of the project. Any decorator may change what it does, but for the `allowed` number that the caller knows. */
export function callOf(callable: Callable, args: Arguments, host: Host, allowed = 0): Term {
  if ("decorator_list" in callable.node && callable.node.decorator_list.length > allowed) refuse();
  const terms = bound(callable, args, host);
  const given = terms.map((term) => (isStandIn(term) ? term : loosened(term.shape)));
  return invoked(
    declareFunction(callable, given, host),
    terms.flatMap((term) => (isStandIn(term) ? [] : term.text)),
  );
}
