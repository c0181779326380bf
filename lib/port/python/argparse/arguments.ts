// One call of `add_argument`, as the descriptor that reads the same values.
import {
  accepts,
  array,
  call,
  literal,
  method,
  set,
  untriedDefault,
  variable,
  written,
  type Code,
} from "../../output/code";
import { run } from "../../output/run";
import { callableOf, callOf } from "../expressions/functions";
import { operation } from "../expressions/operations";
import { isOnly, loosened, mayBe, SHAPES, withoutNone } from "../expressions/shapes";
import { refuse, type Term } from "../expressions/terms";
import { knownText } from "../expressions/texts";
import { frameOf, translate } from "../expressions/translate";
import { isScalar, type Shape, type Value } from "../records";
import type { Scoped } from "../scope";
import { attempt } from "../syntax";
import { innerValues, worked } from "../values/constants";
import { evaluate, optionOf } from "../values/evaluate";
import { itemsOf, textOf } from "../values/library";
import { isSafe } from "../values/operators";
import { scalarCode } from "../values/scalar-code";
import type { Addition } from "./parsers";

/** The arguments of one call. */
export interface Argument {
  addition: Addition;
  /** None for a positional argument. */
  flags: string[];
  /** The attribute that it fills. */
  destination: string;
  action: string;
  options: Map<string, Scoped>;
}

/** Throws `Untranslatable` unless the names are known. */
export function readArgument(addition: Addition): Argument {
  const { node, scope } = addition;
  const names = node.args.map((each) => textOf(evaluate(each, scope)));
  const options = new Map(node.keywords.map(({ arg, value }) => [arg ?? refuse(), { node: value, scope }]));
  const flags = names.filter((name) => name.startsWith("-"));
  const stated = options.get("dest");
  const longest = flags.find((flag) => flag.startsWith("--")) ?? flags[0];
  const destination = stated
    ? textOf(evaluate(stated.node, scope))
    : (longest?.replace(/^-+/, "").replaceAll("-", "_") ?? names[0] ?? refuse());
  const action = options.get("action");
  const named = action && (optionOf(action) ?? scope.pathOf(action.node).replace(/^argparse\./, ""));
  return { addition, flags, destination, action: String(named ?? "store"), options };
}

/** Known data as an expression. */
function dataCode(value: Value): Code {
  if (isScalar(value)) return scalarCode(value.member ? refuse() : value);
  if (!("items" in value)) return refuse();
  return (value.kind === "set" ? set : array)(value.items.map(dataCode));
}

/** How one word of the command line is read. */
interface Reading {
  code: Code;
  shape: Shape;
  /** It starts from the word as it is. */
  isText: boolean;
  /** It gives a string to a function of the program. */
  converts?: boolean;
}

const PLAIN: Record<string, Reading | undefined> = {
  str: { code: call("Str"), shape: SHAPES.str, isText: true },
  "pathlib.Path": { code: call("Path"), shape: SHAPES.path, isText: true },
  int: { code: call("Int"), shape: SHAPES.int, isText: false },
  float: { code: call("Float"), shape: SHAPES.float, isText: false },
};

/** A function of the program. A value that is no text, such as the default, is not given to it. */
function converting({ node, scope }: Scoped): Reading {
  const word: Term = { text: "value", shape: SHAPES.str };
  const path = scope.pathOf(node);
  const builtIn = {
    bool: ['value !== ""', SHAPES.bool],
    "str.lower": ["value.toLowerCase()", SHAPES.str],
    "str.upper": ["value.toUpperCase()", SHAPES.str],
  } as const;
  const [text, shape] = Object.hasOwn(builtIn, path)
    ? builtIn[path as "bool"]
    : ((term) => [term.text, loosened(term.shape)] as const)(
        callOf({ label: "convert", ...callableOf({ node, scope }) }, { positional: [word], named: [] }, frameOf(scope)),
      );
  const convert = (given: string): Code => {
    const outcome = run(`((value) => ${text})(argument)`, scope.output, given);
    return outcome.kind === "returns" ? literal(structuredClone(outcome.value)) : refuse();
  };
  const applying = (body: string): Code =>
    call(
      "Apply",
      written(`(${variable("value")}) => ${body}`, (value: unknown) =>
        typeof value === "string" ? convert(value).make() : value,
      ),
    );
  const rest = withoutNone(shape);
  const other = isOnly(rest, "bool")
    ? "Bool"
    : isOnly(rest, "int")
      ? "Int"
      : isOnly(rest, "int", "float")
        ? "Float"
        : undefined;
  if (mayBe(shape, "opaque", "any", "member")) refuse();
  if (!other) return { code: method(call("Str"), "and", applying(text)), shape, isText: true, converts: true };
  const code = method(
    method(call("Str"), "or", call(other)),
    "and",
    applying(`(typeof value === "string" ? ${text} : value)`),
  );
  return { code, shape, isText: true, converts: true };
}

function readingOf({ options }: Argument, todo: (reason: string) => void): Reading {
  const type = options.get("type");
  const path = type && optionOf(type) !== null ? type.scope.pathOf(type.node) : "str";
  const reading = (Object.hasOwn(PLAIN, path) && PLAIN[path]) || attempt(() => converting(type!));
  if (!reading) todo("its type is not translated, so it stays text");
  const { code, shape } = reading ?? PLAIN.str!;
  const choices = options.get("choices");
  if (!choices || optionOf(choices) === null || !reading) return reading ?? PLAIN.str!;
  // A choice of another type can never be given.
  const kinds = shape.flatMap(({ kind }) => (kind === "int" || kind === "float" ? ["int", "float"] : kind));
  const items = attempt(() =>
    itemsOf(evaluate(choices.node, choices.scope))
      .filter(({ kind }) => kinds.includes(kind))
      .map(dataCode),
  );
  if (!items?.length) {
    todo("its choices are not checked");
    return reading;
  }
  const first = Number(items[0]!.make());
  const isRange = path === "int" && items.length > 10 && items.every((item, index) => item.make() === first + index);
  const step = isRange ? call("InRange", items[0]!, items.at(-1)!) : call("In", array(items));
  return { ...reading, code: path === "str" ? step : method(code, "and", step) };
}

/** How many words an argument takes: a number, "?", "*" or "+". Without `nargs` it is "". */
function countOf({ options }: Argument): string {
  const nargs = options.get("nargs");
  const symbols: Record<string, string | undefined> = { OPTIONAL: "?", ZERO_OR_MORE: "*", ONE_OR_MORE: "+" };
  const given = nargs && optionOf(nargs);
  return !nargs || given === null ? "" : String(given ?? symbols[nargs.scope.nameOf(nargs.node)] ?? "REMAINDER");
}

/** What is known of the parser around an argument. */
export interface Surroundings {
  /** The argument's own default, or that of `set_defaults`. */
  initial: Scoped | undefined;
  todo: (reason: string) => void;
  /** Notes what the flags of an argument do, for `flagActions`. */
  act: (argument: Argument, action: Record<string, Code>) => void;
}

const NULL = literal(null);

/** `.nullable()` would read the words None, null and ~ as null. */
const orNull = (code: Code, isText: boolean): Code =>
  isText ? method(code, "or", call("In", array([NULL]))) : method(code, "nullable");

function withDefault(code: Code, reading: Reading, isList: boolean, { initial, todo }: Surroundings): Code {
  if (initial?.scope.nameOf(initial.node) === "SUPPRESS") return method(code, "optional");
  const term = initial && attempt(() => translate(initial.node, frameOf(initial.scope)));
  if (!initial || term?.value?.kind === "none") return method(orNull(code, reading.isText), "default", NULL);
  if (
    term &&
    !term.value &&
    !isList &&
    code === reading.code &&
    code.text === PLAIN[withoutNone(term.shape)[0]?.kind ?? ""]?.code.text &&
    withoutNone(loosened(term.shape)).length === 1
  ) {
    const taking = mayBe(term.shape, "none") ? orNull(code, reading.isText) : code;
    return untriedDefault(taking, "factory", `() => ${term.text}`);
  }
  const value = attempt(() => {
    const given = term?.value ?? refuse();
    if (given.kind !== "str" || given.member) return dataCode(given);
    // argparse reads a default that is a string like a word.
    const kind = reading.isText ? undefined : reading.shape[0]!.kind;
    return dataCode(
      kind ? (worked(operation(kind, [knownText(given.value)], String), initial.scope).value ?? refuse()) : given,
    );
  });
  // It leaves the strings inside a list as they are.
  const isChanged =
    isList && reading.converts && !!term?.value && innerValues(term.value).some(({ kind }) => kind === "str");
  if (value && accepts(code, value) && !isChanged) return method(code, "default", value);
  const isSingle = !!value && typeof value.make() !== "object";
  if (isSingle) {
    // A string takes every word first, so no word can give such a default.
    if (code.text !== PLAIN.str!.code.text) todo("its default is no value that it could be given, but here it can be");
    return method(method(code, "or", call("In", array([value]))), "default", value);
  }
  todo(
    value
      ? "its default is no value that it could be given, so it starts unset"
      : "its default is not translated, so it starts unset",
  );
  return method(code, "optional");
}

/** The `const` of an argument, if that is known data. */
function constantOf({ options }: Argument): Code | undefined {
  const given = options.get("const");
  return given ? attempt(() => dataCode(evaluate(given.node, given.scope))) : NULL;
}

/** The descriptor of an argument that takes words, without its names. */
export function valuedCode(argument: Argument, surroundings: Surroundings): Code {
  const { flags, action, options } = argument;
  const { todo, initial, act } = surroundings;
  const reading = readingOf(argument, todo);
  const count = countOf(argument);
  const isFlag = flags.length > 0;
  const adds = action === "append" || action === "extend";
  const isList = adds || !/^\??$/.test(count);
  let code = reading.code;
  if (/^[1-9]\d?$/.test(count) && !adds) code = call("Tuple", ...Array<Code>(Number(count)).fill(code));
  else if (isList) code = call("List", code);
  if (isList && isFlag) code = method(code, "separator", NULL);

  const isKnownCount =
    action === "append"
      ? count === ""
      : action === "extend"
        ? /^[*+]$/.test(count)
        : /^(?:[1-9]\d?|[?*+]|)$/.test(count);
  if (!isKnownCount) todo("its nargs is not translated");
  const nargs = /^[*+]$/.test(count) && { nargs: literal(count) };
  if (isFlag && isKnownCount && (adds || nargs))
    act(argument, { ...(adds && { action: literal("append") }), ...nargs });
  if (count === "?" && isFlag) {
    // argparse reads a string like a word.
    const constant = constantOf(argument);
    const value = constant?.make();
    const isKept = typeof value !== "string" || reading.isText;
    const hasNone = !initial || optionOf(initial) === null;
    const isValid =
      constant && (value === null ? hasNone && !options.has("required") : isKept && accepts(code, constant));
    if (isValid && !adds) act(argument, { nargs: literal("?"), const: constant });
    else todo("here the flag needs a value");
  }
  const first = initial && attempt(() => evaluate(initial.node, initial.scope));
  if (adds && first && "items" in first && first.items.length > 0)
    todo("here the given values replace the default, and are not added to it");

  const required = options.get("required");
  if (required && typeof optionOf(required) !== "boolean") todo("it is never required here");
  if (isFlag ? optionOf(required) === true : !/^[?*]$|^REMAINDER$/.test(count)) return code;
  if (!isFlag && isList && (!initial || first?.kind === "none")) return method(code, "default", array([]));
  return withDefault(code, reading, isList, surroundings);
}

/** The descriptor of a flag that takes no word. `otherwise` is the default that its action implies. */
export function switchCode({ options }: Argument, otherwise: boolean | null, surroundings: Surroundings): Code {
  const code = call("Bool");
  if (optionOf(options.get("required")) === true) return code;
  if (!surroundings.initial && otherwise !== null) return method(code, "default", literal(otherwise));
  return withDefault(code, { code, shape: SHAPES.bool, isText: false }, false, surroundings);
}

/** The descriptor of a field whose flags all count. Throws `Untranslatable` unless it starts as an int or None. */
export function countingCode(args: readonly Argument[], surroundings: Surroundings): Code {
  const { initial, act } = surroundings;
  const start = initial ? optionOf(initial) : null;
  if (start !== null && !(typeof start === "bigint" && isSafe(start))) refuse();
  for (const each of args) act(each, { action: literal("count"), ...(!!start && { start: literal(Number(start)) }) });
  const code = PLAIN.int!.code;
  return isRequired(args) ? code : withDefault(code, PLAIN.int!, false, surroundings);
}

/** The same for flags that each store a constant, which `stored` gives for a switch. It takes only those values. */
export function constantsCode(
  args: readonly Argument[],
  stored: (argument: Argument) => [stores: boolean, otherwise: boolean | null] | undefined,
  { initial, act }: Surroundings,
): Code {
  const constants = args.map((each) => (stored(each) ? literal(stored(each)![0]) : (constantOf(each) ?? refuse())));
  const fallback = initial ? dataCode(evaluate(initial.node, initial.scope)) : literal(stored(args[0]!)?.[1] ?? null);
  const options = [...new Map([...constants, fallback].map((each) => [each.make(), each])).values()];
  // `In` compares lists by identity, and a constant of None would not show that its flag was given.
  if (options.some(({ make }) => make() instanceof Object) || constants.some(({ make }) => make() === null)) refuse();
  const code = call("In", array(options));
  const result = isRequired(args) ? code : method(code, "default", fallback);
  args.forEach((each, index) => act(each, { const: constants[index]! }));
  return result;
}

/** Throws `Untranslatable` if one of several flags is required, which a required field cannot say. */
function isRequired(args: readonly Argument[]): boolean {
  const stated = args.map(({ options }) => (options.has("required") ? optionOf(options.get("required")) : false));
  return stated.some((each) => each !== false) && ((args.length === 1 && stated[0] === true) || refuse());
}
