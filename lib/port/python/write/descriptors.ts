// From a type to its descriptor.
import {
  array,
  call,
  chain,
  literal,
  method,
  objectionTo,
  written,
  type Code,
  type LibraryName,
} from "../../output/code";
import { expanded } from "../expressions/helpers";
import { allFields, partsOf, type Limit, type Model, type Rule, type Scalar, type Type, type Value } from "../records";
import { STRING } from "../types/known-types";
import { inOrderOfTrial } from "../types/unions";
import { isSafe } from "../values/operators";
import { scalarCode } from "../values/scalar-code";
import type { ClassOptions } from "./class-options";

/** What a field needs to know of the classes around it. */
export interface Context {
  todo: (reason: string) => void;
  /** Those of the class that is being written. */
  options: ClassOptions;
  optionsOf: (model: Model) => ClassOptions;
  /** Whether the class leads back to the field's own, and so may not exist yet. */
  isRecursive: (model: Model) => boolean;
  classOf: (model: Model) => Code;
  /** Whether each field of the ancestor has the same type in the class. */
  keepsTypes: (model: Model, ancestor: Model) => boolean;
  fieldName: (model: Model, pythonName: string) => string;
}

const isHuge = (value: Value): boolean => value.kind === "int" && !isSafe(value.value);

/** An `int` is a bigint if a bound or a default shows that it holds what a number cannot. */
export function widened(type: Type, values: readonly Value[]): Type {
  const inner = values.flatMap((value) =>
    value.kind === "dict" ? value.entries.map(([, item]) => item) : "items" in value ? value.items : [],
  );
  if (type.kind === "union") return { ...type, options: type.options.map((option) => widened(option, values)) };
  if (type.kind === "tuple")
    return { ...type, items: type.items.map((item, index) => widened(item, inner.slice(index, index + 1))) };
  if ("item" in type) return { ...type, item: widened(type.item, inner) };
  if (type.kind !== "scalar" || type.family !== "integer") return type;
  const bounds = (type.rules ?? []).flatMap((rule) => ("bound" in rule ? rule.bound : []));
  return [...values, ...bounds].some(isHuge) ? { ...type, big: true, code: call("BigInteger") } : type;
}

/** How a field of this type holds an integer. */
export function integersOf(type: Type | undefined): "bigint" | "number" | undefined {
  if (type?.kind !== "scalar") return undefined;
  return type.big ? "bigint" : type.family === "number" ? "number" : undefined;
}

const COMPARISONS: Record<Exclude<Limit, "multiple_of">, [general: LibraryName, withZero: LibraryName]> = {
  gt: ["GreaterThan", "Positive"],
  ge: ["GreaterThanOrEqual", "SemiPositive"],
  lt: ["LessThan", "Negative"],
  le: ["LessThanOrEqual", "SemiNegative"],
};

function multipleOf(factor: number | bigint): Code {
  const [type, zero] = typeof factor === "bigint" ? ["bigint", "0n"] : ["number", "0"];
  const test = (value: number | bigint): boolean => BigInt(value) % BigInt(factor) === 0n;
  const predicate = written(`(value: ${type}) => value % ${literal(factor).text} === ${zero}`, test);
  // A `.message()` would also be that of the field's other steps.
  return call("Satisfies", predicate);
}

function stepsOf(rules: readonly Rule[], type: Type): Code[] {
  const code = (bound: Scalar): Code => scalarCode(bound, integersOf(type));
  const find = (limit: Limit): Rule | undefined => rules.find((rule) => "limit" in rule && rule.limit === limit);
  const [low, high] = [find("ge"), find("le")];
  const orderOf = (rule: Rule): number => ("step" in rule && rule.order) || 0;
  return rules
    .toSorted((a, b) => orderOf(a) - orderOf(b))
    .flatMap((rule) => {
      if ("step" in rule) return rule.step;
      if (rule === high && low) return [];
      if (rule === low && high && "bound" in high) return call("InRange", code(rule.bound), code(high.bound));
      if (rule.limit === "multiple_of") return multipleOf(code(rule.bound).make() as number | bigint);
      const [general, withZero] = COMPARISONS[rule.limit];
      return rule.bound.value === 0n || rule.bound.value === 0 ? call(withZero) : call(general, code(rule.bound));
    });
}

function classArgument(model: Model, context: Context): Code {
  const code = context.classOf(model);
  return context.isRecursive(model) ? written(`() => ${code.text}`, code.make) : code;
}

/** A class inside takes the choice of the one around it, so it states its own only where that differs. */
function unknownKeysOf(model: Model, context: Context): Code[] {
  const { unknownKeys } = context.optionsOf(model);
  const differs = unknownKeys === "ignore" || (unknownKeys === "reject" && context.options.mayIgnore);
  return differs ? [literal({ unknownKeys })] : [];
}

function taggedCode(options: readonly Type[], tag: string, context: Context): Code | undefined {
  const models = options.flatMap((option) => (option.kind === "class" ? option.model : []));
  const name = literal(context.fieldName(models[0]!, tag));
  const ignoring = models.every((model) => context.optionsOf(model).unknownKeys === "ignore");
  const classes = array(models.map((model) => classArgument(model, context)));
  const code = call("Tagged", name, classes, ...(ignoring ? unknownKeysOf(models[0]!, context) : []));
  const objection = objectionTo(code);
  if (objection !== undefined) context.todo(`the classes are tried in turn, since ${objection}`);
  return objection === undefined ? code : undefined;
}

/** Whether the classes all have a `Literal` field of one name, by which `.or()` may tell them apart. */
function shareAChoice(models: readonly Model[]): boolean {
  const choicesOf = (model: Model): string[] =>
    allFields(model).flatMap(({ name, type }) => (type.kind === "choice" ? name : []));
  return choicesOf(models[0]!).some((name) => models.every((model) => choicesOf(model).includes(name)));
}

/** A variable stays a string where a field takes one. So a member that Python tries earlier has to take a string too. */
function fromVariable(type: Type, code: Code, { todo, options }: Context): Code[] {
  if (type.kind !== "scalar") return [];
  const whole = `^\\s*[+-]?\\d+(?:_\\d+)*${options.model.pydantic1 ? "" : "(?:\\.0+)?"}\\s*$`;
  const steps = {
    int: [call("RegexMatch", literal(whole)), call("ForceNumeric")],
    float: [call("ForceNumeric")],
    bool: [
      call(
        "Apply",
        written(expanded("@asBoolean"), (value: unknown) => value),
      ),
    ],
  }[(type.big ? "" : type.shape?.at(-1)?.kind) as string];
  if (!steps && !/^(?:formatted|path)$/.test(type.family))
    todo("a variable stays a string here, although Python tries another type first");
  return steps ? [chain("and", [call("Str"), ...steps, code])] : [];
}

function unionCode({ options, leftToRight }: Type & { kind: "union" }, context: Context): Code {
  const { model, readsVariables, mayIgnore } = context.options;
  const inOrder = leftToRight || (model.pydantic1 && !model.config.has("smart_union"));
  const models = options.flatMap((option) => (option.kind === "class" ? option.model : []));
  // Python takes the class that knows the most keys. One that ignored the others' would take the data, and drop it.
  const byKeys = !inOrder && mayIgnore && models.length > 1 && !shareAChoice(models);
  const ordered = inOrderOfTrial(options, inOrder ? "leftToRight" : readsVariables ? "variable" : "parsed");
  const textAt = ordered.findIndex((option) => option.kind === "scalar" && option.family === "text");
  const codes = ordered.flatMap((option, index) => {
    if (byKeys && option.kind === "class")
      return call("Nested", classArgument(option.model, context), literal({ unknownKeys: "reject" }));
    const code = descriptorCode(option, context);
    return inOrder && readsVariables && index < textAt ? [code, ...fromVariable(option, code, context)] : code;
  });
  return chain("or", [...new Map(codes.map((code) => [code.text, code])).values()]);
}

function baseOf(type: Type, context: Context): Code {
  const parts = (): Code[] => partsOf(type).map((part) => descriptorCode(part, context));
  switch (type.kind) {
    case "scalar":
      return type.code;
    case "choice": {
      // A constant that is a sum has the type `number`, which would widen the field's.
      const options = type.options.map((each) => scalarCode(each.member ? each : { ...each, text: undefined }));
      const code = call("In", array(options.length > 0 ? options : [literal(null)]));
      return { ...code, text: type.text ?? code.text };
    }
    case "enum": {
      const { name, members } = type.enumeration;
      const entries = [...members].map(([member, { value }]) => [member, scalarCode(value).make()] as const);
      return call("Enum", written(name, Object.fromEntries(entries)));
    }
    case "list":
      return call("List", ...parts());
    case "set":
      return call("SetOf", ...parts());
    case "tuple":
      return call("Tuple", ...parts());
    case "dict":
      return call("Dict", ...(type.key === STRING ? [] : [descriptorCode(type.key, context)]), ...parts());
    case "class":
      return call("Nested", classArgument(type.model, context), ...unknownKeysOf(type.model, context));
    case "union": {
      const tagged = type.tag === undefined ? undefined : taggedCode(type.options, type.tag, context);
      return tagged ?? unionCode(type, context);
    }
  }
}

export function descriptorCode(given: Type, context: Context): Code {
  const type = context.options.constrain(given);
  const code = chain("and", [baseOf(type, context), ...stepsOf(type.rules ?? [], type)]);
  const isAny = type.kind === "scalar" && type.code.text === call("Any").text;
  const onlyNull = type.kind === "choice" && type.options.length === 0;
  const nullable = type.nullable && !isAny && !onlyNull ? method(code, "nullable") : code;
  return type.secret ? method(nullable, "secret") : nullable;
}

const TYPE_TEXTS = {
  integer: "number",
  number: "number",
  boolean: "boolean",
  date: "Date",
  text: "string",
  path: "string",
  formatted: "string",
  function: "(...args: never[]) => unknown",
  unknown: "unknown",
};

function bareTypeText(type: Type): string {
  const parts = partsOf(type).map(typeText);
  switch (type.kind) {
    case "scalar":
      return type.big ? "bigint" : TYPE_TEXTS[type.family];
    case "choice":
      return (
        type.options
          .map((each) =>
            Math.abs(Number(each.value)) === Infinity && each.kind === "float"
              ? "number"
              : scalarCode({ ...each, text: undefined }).text,
          )
          .join(" | ") || "never"
      );
    case "enum":
      return type.enumeration.name;
    case "class":
      return type.model.name;
    case "list":
      return `readonly ${parts[0]}[]`;
    case "set":
      return `ReadonlySet<${parts[0]}>`;
    case "tuple":
      return `readonly [${parts.join(", ")}]`;
    case "dict":
      return type.key.kind === "scalar"
        ? `Readonly<Record<string, ${parts[0]}>>`
        : `Readonly<Partial<Record<${typeText(type.key)}, ${parts[0]}>>>`;
    case "union":
      return parts.join(" | ");
  }
}

/** The type of what the field holds, for a class that has to `declare` it. Prettier drops the spare parentheses. */
export const typeText = (type: Type): string =>
  type.nullable ? `((${bareTypeText(type)}) | null)` : `(${bareTypeText(type)})`;
