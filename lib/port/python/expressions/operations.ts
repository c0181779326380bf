// Python's operators, functions and methods, as a table. Whatever has no row is a TODO.
import type { Shape } from "../records";
import { expanded, helperCall } from "./helpers";
import { either, isOnly, itemOf, loosened, mayBe, SHAPES, withoutNone, type Kind } from "./shapes";
import { refuse, type Term } from "./terms";

const only =
  (...kinds: Kind[]) =>
  ({ shape }: Term): boolean =>
    isOnly(shape, ...kinds);

const holding =
  (containers: Kind[], ...items: Kind[]) =>
  ({ shape }: Term): boolean =>
    isOnly(shape, ...containers) && isOnly(itemOf(shape), ...items);

const numberIn = ({ value }: Term): number =>
  (value?.kind === "int" || value?.kind === "float") && !value.member ? Number(value.value) : NaN;

/** What a parameter of a row takes. */
const PARAMETERS = {
  int: only("int"),
  number: only("int", "float"),
  str: only("str"),
  secret: only("secret"),
  path: only("path"),
  pathlike: only("path", "str"),
  data: only("str", "int", "float", "bool", "none", "any"),
  list: only("list"),
  sequence: only("list", "tuple"),
  sized: only("list", "tuple", "set", "str"),
  set: only("set"),
  dict: only("dict"),
  strings: holding(["list", "tuple"], "str"),
  tupleOfStrings: holding(["tuple"], "str"),
  setOfStrings: holding(["set"], "str"),
  ints: holding(["list", "tuple"], "int"),
  bools: holding(["list", "tuple"], "bool"),
  hashables: holding(["list", "tuple", "set"], "str", "int", "float", "none", "member"),
  any: ({ shape }: Term) => !mayBe(shape, "opaque"),
  nonzero: (term: Term) => Math.abs(numberIn(term)) > 0,
  positive: (term: Term) => numberIn(term) > 0 && only("int")(term),
  one: (term: Term) => numberIn(term) === 1,
  word: ({ value }: Term) => value?.kind === "str" && !value.member && value.value !== "",
  /** JavaScript's `replace` gives `$` a meaning. */
  plain: ({ value }: Term) => value?.kind === "str" && !value.member && !value.value.includes("$"),
};

/** The shape of a row's result, from those of its operands. */
const RESULTS = {
  promoted: (shapes) => (shapes.some((shape) => isOnly(shape, "float")) ? SHAPES.float : loosened(either(...shapes))),
  either: (shapes) => loosened(either(...shapes)),
  first: ([shape]) => loosened(shape!),
  item: ([shape]) => itemOf(shape!),
  itemOrNone: ([shape]) => either(itemOf(shape!), SHAPES.none),
  itemOrLast: (shapes) => either(itemOf(shapes[0]!), loosened(shapes.at(-1)!)),
  strOrNone: () => either(SHAPES.str, SHAPES.none),
  strOrLast: (shapes) => either(SHAPES.str, loosened(shapes.at(-1)!)),
  listOfItems: (shapes) => [{ kind: "list", item: itemOf(shapes.flat()) }],
  setOfItems: (shapes) => [{ kind: "set", item: itemOf(shapes.flat()) }],
  keys: () => [{ kind: "tuple", item: SHAPES.str }],
  values: ([shape]) => [{ kind: "tuple", item: itemOf(shape!) }],
} satisfies Record<string, (shapes: Shape[]) => Shape>;

type Result = keyof typeof SHAPES | keyof typeof RESULTS;

/** A method's name starts with a dot and an attribute's with a colon; the owner is `$0`. The first row that fits is taken. */
const ROWS: [names: string, parameters: string, result: Result, template: string][] = [
  ["USub", "number", "first", "-$0"],
  ["UAdd", "number", "first", "$0"],
  ["Add", "number number", "promoted", "$0 + $1"],
  ["Add", "str str", "str", "$0 + $1"],
  ["Add", "list list", "listOfItems", "[...$0, ...$1]"],
  ["Sub", "number number", "promoted", "$0 - $1"],
  ["Sub", "setOfStrings setOfStrings", "setOfItems", "new Set([...$0].filter(($item) => !@isIn($item, $1)))"],
  ["BitAnd", "setOfStrings setOfStrings", "setOfItems", "new Set([...$0].filter(($item) => @isIn($item, $1)))"],
  ["Mult", "number number", "promoted", "$0 * $1"],
  ["Div", "number nonzero", "float", "$0 / $1"],
  ["Div", "number number", "float", "@divide($0, $1)"],
  ["Div .joinpath", "path pathlike", "path", "@joinPath($0, $1)"],
  ["Div", "str path", "path", "@joinPath($0, $1)"],
  ["FloorDiv", "int positive", "int", "Math.floor($0 / $1)"],
  ["FloorDiv", "number number", "promoted", "@floorDivide($0, $1)"],
  ["Mod", "number number", "promoted", "@modulo($0, $1)"],
  ["Pow", "int positive", "int", "$0 ** $1"],

  ["Index", "sequence int", "item", "@itemAt($0, $1)"],
  ["Index", "str int", "str", "@itemAt([...$0], $1)"],
  ["Index", "dict str", "item", "@valueAt($0, $1)"],
  ["Slice", "sequence int", "first", "$0.slice($1)"],
  ["Slice", "sequence int int", "first", "$0.slice($1, $2)"],
  ["Slice", "str int", "str", '[...$0].slice($1).join("")'],
  ["Slice", "str int int", "str", '[...$0].slice($1, $2).join("")'],

  ["len", "sequence", "int", "$0.length"],
  ["len", "set", "int", "$0.size"],
  ["len", "sized", "int", "[...$0].length"],
  ["len", "secret", "int", "[...$0].length"],
  ["len", "dict", "int", "Object.keys($0).length"],
  ["abs", "number", "first", "Math.abs($0)"],
  ["min", "number number", "either", "Math.min($0, $1)"],
  ["max", "number number", "either", "Math.max($0, $1)"],
  ["int round", "int", "int", "$0"],
  ["int", "data", "int", "@toInteger($0)"],
  ["round", "number", "int", "@round($0)"],
  ["math.isfinite", "number", "bool", "Number.isFinite($0)"],
  ["math.isnan", "number", "bool", "Number.isNaN($0)"],
  ["math.isinf", "number", "bool", "Math.abs($0) === Infinity"],
  ["Fixed", "number int", "str", "@fixed($0, $1)"],
  ["math.floor", "number", "int", "@toInteger(Math.floor($0))"],
  ["math.ceil", "number", "int", "@toInteger(Math.ceil($0))"],
  ["float", "number", "float", "$0"],
  ["float", "data", "float", "@toFloat($0)"],
  ["sum", "ints", "int", "$0.reduce«<number>»(($sum, $item) => $sum + $item, 0)"],
  ["sum", "bools", "int", "$0.filter(Boolean).length"],
  ["list", "sequence", "listOfItems", "[...$0]"],
  ["list", "setOfStrings", "listOfItems", "[...$0]"],
  ["set frozenset", "hashables", "setOfItems", "new Set($0)"],
  ["pathlib.Path", "pathlike", "path", "@joinPath($0)"],
  ["pathlib.Path", "pathlike pathlike", "path", "@joinPath($0, $1)"],
  ["pathlib.Path.cwd", "", "path", "process.cwd()"],
  ["pathlib.Path.home", "", "path", '@expandUser("~")'],
  ["os.getcwd", "", "str", "process.cwd()"],
  ["os.path.join", "str str", "str", "@joinText($0, $1)"],
  ["os.path.join", "str str str", "str", "@joinText($0, $1, $2)"],
  ["os.path.isabs", "pathlike", "bool", '$0.startsWith("/")'],
  ["json.loads", "str", "any", "@parseJson($0)"],
  ["os.environ", "str", "str", "@environmentValue($0)"],
  ["os.getenv os.environ.get", "str", "strOrNone", "process.env[$0] ?? null"],
  ["os.getenv os.environ.get", "str any", "strOrLast", "process.env[$0] ?? $1"],
  ["distutils.util.strtobool", "str", "int", "@truthValue($0)"],
  ["os.path.basename", "str", "str", '$0.replace(/^[^]*\\//, "")'],
  ["os.path.exists", "pathlike", "bool", "@ExistingPath().is($0)"],
  ["os.path.isfile", "pathlike", "bool", "@ExistingFile().is($0)"],
  ["os.path.isdir", "pathlike", "bool", "@ExistingDir().is($0)"],

  [".lower", "str", "str", "$0.toLowerCase()"],
  [".upper", "str", "str", "$0.toUpperCase()"],
  [".capitalize", "str", "str", "@capitalize($0)"],
  [".title", "str", "str", "@title($0)"],
  [".strip", "str", "str", "@strip($0)"],
  [".strip", "str str", "str", "@strip($0, $1)"],
  [".lstrip", "str", "str", "@stripStart($0)"],
  [".lstrip", "str str", "str", "@stripStart($0, $1)"],
  [".rstrip", "str", "str", "@stripEnd($0)"],
  [".rstrip", "str str", "str", "@stripEnd($0, $1)"],
  [".removeprefix", "str str", "str", "@removePrefix($0, $1)"],
  [".removesuffix", "str str", "str", "@removeSuffix($0, $1)"],
  [".startswith", "str str", "bool", "$0.startsWith($1)"],
  [".startswith", "str tupleOfStrings", "bool", "$1.some(($item) => $0.startsWith($item))"],
  [".endswith", "str str", "bool", "$0.endsWith($1)"],
  [".endswith", "str tupleOfStrings", "bool", "$1.some(($item) => $0.endsWith($item))"],
  [".replace", "str word plain", "str", "$0.replaceAll($1, $2)"],
  [".replace", "str word str", "str", "$0.split($1).join($2)"],
  [".replace", "str str plain one", "str", "$0.replace($1, $2)"],
  [".split", "str", "strings", "@words($0)"],
  [".split", "str word", "strings", "$0.split($1)"],
  [".split", "str word positive", "strings", "@splitUpTo($0, $1, $2)"],
  [".count", "str word", "int", "$0.split($1).length - 1"],
  [".join", "str strings", "str", "$1.join($0)"],
  [".join", "str setOfStrings", "str", "[...$1].join($0)"],
  [".isdigit", "str", "bool", "@isDigit($0)"],
  [".isspace", "str", "bool", "@isSpace($0)"],
  [".isdecimal", "str", "bool", "/^\\p{Nd}+$/u.test($0)"],
  [".isalpha", "str", "bool", "/^\\p{L}+$/u.test($0)"],
  [".isalnum", "str", "bool", "/^[\\p{L}\\p{N}]+$/u.test($0)"],
  [".isascii", "str", "bool", "/^\\p{ASCII}*$/u.test($0)"],
  [".islower", "str", "bool", "/^(?=[^]*\\p{Lowercase})[^\\p{Uppercase}\\p{Lt}]*$/u.test($0)"],
  [".isupper", "str", "bool", "/^(?=[^]*\\p{Uppercase})[^\\p{Lowercase}\\p{Lt}]*$/u.test($0)"],
  [".get_secret_value", "secret", "str", "$0"],
  [".get", "dict str", "itemOrNone", "@valueOr($0, $1, null)"],
  [".get", "dict str any", "itemOrLast", "@valueOr($0, $1, $2)"],
  [".keys", "dict", "keys", "Object.keys($0)"],
  [".values", "dict", "values", "Object.values($0)"],
  [".absolute", "path", "path", "@joinPath(process.cwd(), $0)"],
  [".resolve", "path", "path", "@resolvePath($0)"],
  [".expanduser", "path", "path", "@expandUser($0)"],
  [".as_posix", "path", "str", "@joinPath($0)"],
  [".is_absolute", "path", "bool", '$0.startsWith("/")'],
  [":parent", "path", "path", '@joinPath(@joinPath($0).replace(/[^/]*$/, ""))'],
  [":name", "path", "str", "@pathName($0)"],
  [":suffix", "path", "str", '/(?<!^)\\.[^.]+$/.exec(@pathName($0))?.[0] ?? ""'],
  [":stem", "path", "str", '@pathName($0).replace(/(?<!^)\\.[^.]+$/, "")'],
  [".exists", "path", "bool", "@ExistingPath().is($0)"],
  [".is_file", "path", "bool", "@ExistingFile().is($0)"],
  [".is_dir", "path", "bool", "@ExistingDir().is($0)"],
];

/** For a place where Python raises on None. */
export function present(term: Term): Term {
  const shape = withoutNone(term.shape);
  return shape.length % term.shape.length === 0 ? term : { text: helperCall("notNone", term.text), shape };
}

/** None means something to these in the place of a string. */
const TAKES_NONE = /^\.[lr]?strip$|^Slice$/;

/** An operand as the parameter takes it. Where Python would raise for some of its values, so does the result. */
function operandFor(parameter: string, term: Term, name: string, index: number): Term | undefined {
  const takes = PARAMETERS[parameter as keyof typeof PARAMETERS];
  if (takes(term)) return term;
  if (!(index > 0 && TAKES_NONE.test(name)) && takes(present(term))) return present(term);
  // No other data has the methods of a string, but for a list's `count`.
  const needsString = index === 0 && parameter === "str" && name.startsWith(".") && name !== ".count";
  const isData =
    mayBe(term.shape, "str", "any") && !mayBe(term.shape, "member", "path", "instance", "object", "opaque");
  return needsString && isData ? { text: helperCall("asString", term.text), shape: SHAPES.str } : undefined;
}

/** The term for an operator, a function or a method. `fresh` gives the name for a variable of the template. */
export function operation(name: string, terms: readonly Term[], fresh: (wanted: string) => string): Term {
  for (const [names, listed, result, template] of ROWS) {
    const parameters = listed.split(" ").filter(Boolean);
    if (!names.split(" ").includes(name) || parameters.length !== terms.length) continue;
    const operands = terms.flatMap((term, index) => operandFor(parameters[index]!, term, name, index) ?? []);
    if (operands.length < terms.length) continue;
    const variables = new Map<string, string>();
    const text = expanded(template).replace(/\$(\d|[a-z]+)/g, (_, part: string) => {
      if (/\d/.test(part)) return operands[Number(part)]!.text;
      return variables.get(part) ?? variables.set(part, fresh(part)).get(part)!;
    });
    const shape =
      result in RESULTS
        ? RESULTS[result as keyof typeof RESULTS](operands.map((operand) => operand.shape))
        : SHAPES[result as keyof typeof SHAPES];
    return { text: `(${text})`, shape };
  }
  return refuse();
}
