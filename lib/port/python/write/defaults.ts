// Defaults. Python mostly leaves them unchecked, so each is tried on its descriptor before it is written.
import type { FieldCode } from "../../output/class";
import {
  accepts,
  array,
  call,
  method,
  object,
  objectionTo,
  reference,
  set,
  untriedDefault,
  written,
  type Code,
} from "../../output/code";
import { either, fits, mayBe, SHAPES } from "../expressions/shapes";
import { shapeOfType, shapeOfValue } from "../expressions/terms";
import { usesOmegaConf } from "../read/uses-omegaconf";
import { allFields, isScalar, partsOf, type Field, type Model, type Shape, type Type, type Value } from "../records";
import { attempt, Untranslatable } from "../syntax";
import { innerValues } from "../values/constants";
import { optionOf } from "../values/evaluate";
import { scalarCode } from "../values/scalar-code";
import { descriptorCode, integersOf, widened, type Context } from "./descriptors";
import { classesIn, typesIn } from "./graph";
import { hasMarks, referringDefault } from "./omegaconf";
import type { Checked } from "./validators";

type Instance = Extract<Value, { kind: "instance" }>;

function keyOf(key: Value): string {
  if (key.kind !== "str" && key.kind !== "int" && key.kind !== "path") throw new Untranslatable();
  return String(key.value);
}

/** The arguments of a constructor, under the names that the fields have here. */
function argumentsCode({ model, positional, named }: Omit<Instance, "kind">, context: Context): Code {
  const fields = allFields(model).filter(({ internal }) => !internal);
  const ordered = model.flavour !== "pydantic" && model.bases.length <= 1;
  const entry = (field: Field | undefined, value: Value): [string, Code] => {
    if (!field) throw new Untranslatable();
    const type = widened(field.type, field.initial ? [field.initial] : []);
    return [context.fieldName(model, field.name), valueCode(value, type, context)];
  };
  // pydantic takes a field that has an alias by that alone, unless it is told otherwise. attrs drops an underscore.
  const byName = (field: Field, name: string): boolean =>
    context.optionsOf(model).aliasesOf(field).includes(name) ||
    ((context.optionsOf(model).aliasesOf(field).length === 0 || context.optionsOf(model).takesOwnNames) &&
      name === (model.flavour === "attrs" ? field.name.replace(/^_+/, "") : field.name));
  return object([
    ...positional.map((value, index) => entry(ordered ? fields[index] : undefined, value)),
    ...named.map(([name, value]) =>
      entry(
        fields.find((field) => byName(field, name)),
        value,
      ),
    ),
  ]);
}

function instanceCode(value: Instance, type: Type | undefined, context: Context): Code {
  if (context.isRecursive(value.model)) throw new Untranslatable();
  const values = argumentsCode(value, context);
  const isData = value.model.flavour === "typedDict" || (type?.kind === "class" && type.model === value.model);
  if (isData) return values;
  const { text, make } = context.classOf(value.model);
  // To the compiler, a subclass that changes a field's type is not of its parent's type.
  const cast =
    type?.kind === "class" && !context.keepsTypes(value.model, type.model) ? ` as unknown as ${type.model.name}` : "";
  return {
    text: `new ${text}(${values.text})${cast}`,
    make: () => new (make() as new (values: unknown) => object)(values.make()),
  };
}

/** The value as a field of the type takes it. */
export function valueCode(value: Value, type: Type | undefined, context: Context): Code {
  if (value.kind === "instance") return instanceCode(value, type, context);
  if (type?.kind === "union") {
    const quiet = { ...context, todo: () => undefined };
    for (const option of type.options) {
      const code = attempt(() => valueCode(value, option, context));
      if (code && accepts(descriptorCode(option, quiet), code)) return code;
    }
  }
  if (value.kind === "now") return { text: "new Date()", make: () => new Date() };
  if (isScalar(value)) {
    if (type?.kind === "scalar" && type.big && value.kind === "float" && Number.isInteger(value.value)) {
      return scalarCode({ kind: "int", value: BigInt(value.value) }, "bigint");
    }
    // A constant that is a sum has the type `number`, which is none of a choice's options.
    const isChoice = (type?.kind === "choice" || type?.kind === "enum") && !value.member;
    return scalarCode(isChoice ? { ...value, text: undefined } : value, integersOf(type));
  }
  const parts = type && type.kind !== "union" ? partsOf(type) : [];
  if (value.kind === "dict") {
    if (type?.kind === "class") {
      const named = value.entries.map(([key, item]): [string, Value] => [keyOf(key), item]);
      return argumentsCode({ model: type.model, positional: [], named }, context);
    }
    const entries = new Map(value.entries.map(([key, item]) => [keyOf(key), valueCode(item, parts[0], context)]));
    return object([...entries]);
  }
  const items = value.items.map((item, index) => valueCode(item, parts[type?.kind === "tuple" ? index : 0], context));
  if (value.kind !== "set") return array(items);
  const distinct = [...new Map(items.map((item) => [item.make(), item])).values()];
  return parts.length > 0 ? array(distinct) : set(distinct);
}

const valuesIn = (value: Value): Value[] => [value, ...innerValues(value).flatMap(valuesIn)];

/** Whether the default is the field's own class, made without arguments. */
const isPlainInstance = ({ type, initial }: Field): boolean =>
  type.kind === "class" &&
  initial?.kind === "instance" &&
  initial.model === type.model &&
  innerValues(initial).length === 0;

/** Settings read their own variables whenever they are made. `load` does so for those that are a field of others. */
function withSettings(descriptor: Code, field: Field, context: Context): Defaulted | undefined {
  const { type } = field;
  if (context.options.nestedSettingsOf(field)) {
    // Its variables give what its fields require.
    return isPlainInstance(field)
      ? { code: untriedDefault(descriptor, "default", "{}"), trait: "defaulted" }
      : undefined;
  }
  if (!typesIn(type).some((each) => each.kind === "class" && each.model.settings)) return undefined;
  if (type.kind !== "class" || !isPlainInstance(field) || context.isRecursive(type.model)) {
    context.todo("in Python the settings inside also read variables under their own prefix");
    return undefined;
  }
  context.todo("the settings inside read their own variables only if no source gives them anything");
  const loading = `() => ${reference("load")}(${type.model.name}, ${context.optionsOf(type.model).loadName})`;
  return { code: untriedDefault(descriptor, "factory", loading), trait: "defaulted" };
}

/** BaseSettings checks its defaults, and so reads `"8080"` as a number. */
function coerced(value: Value, type: Type, model: Model): Value {
  if (!model.settings || value.kind !== "str" || type.kind !== "scalar") return value;
  const text = value.value;
  if (type.family === "boolean" && /^(?:true|false)$/i.test(text)) return { kind: "bool", value: /^t/i.test(text) };
  if (/^(?:integer|number)$/.test(type.family) && /^-?\d+$/.test(text)) return { kind: "int", value: BigInt(text) };
  return value;
}

/** `load` merges what a source gives into a default, where Python replaces the default whole. */
function isReplacedWhole(value: Value, { options }: Context): boolean {
  if (innerValues(value).length === 0) return false;
  const { flavour, config } = options.model;
  const updates = flavour !== "pydantic" || optionOf(config.get("nested_model_default_partial_update")) === true;
  return value.kind === "dict" || (value.kind === "instance" && !updates);
}

interface Defaulted {
  code: Code;
  /** With "optional", it is still to be made so. */
  trait?: FieldCode["trait"];
  remark?: string;
  /** What the field may hold as its default, beyond what its descriptor gives. */
  extra?: Shape;
}

function withValid(descriptor: Code, initial: Value, value: Code, context: Context): Omit<Defaulted, "trait"> {
  const asFunction = written(`() => (${value.text})`, value.make);
  if (isReplacedWhole(initial, context)) {
    const remark = "Not .default(), so that a given value replaces this one and is not merged into it.";
    return { code: method(descriptor, "defaultFrom", asFunction), remark };
  }
  const isFresh = valuesIn(initial).some(({ kind }) => kind === "now");
  return { code: isFresh ? method(descriptor, "factory", asFunction) : method(descriptor, "default", value) };
}

/** A default that the program works out for each instance. */
function withComputed(
  checked: Checked,
  { text, shape }: NonNullable<Field["computed"]>,
  type: Type,
  context: Context,
): Defaulted {
  const own = shapeOfType(type);
  const taken = either(
    own,
    mayBe(own, "float") ? SHAPES.int : [],
    mayBe(own, "path", "secret", "object") ? SHAPES.str : [],
  );
  // Python does not check it, so `os.getenv("NAME")` may leave None in any field.
  const addsNone = !checked.checksDefault && mayBe(shape, "none") && !mayBe(own, "none", "any");
  const isChecked = typesIn(type).some(({ rules }) => rules) || checked.translated.length > 0;
  if (!fits(shape, either(taken, addsNone ? SHAPES.none : [])) || (isChecked && !checked.checksDefault)) {
    context.todo("the default may not be a valid value, so the field starts unset");
    return { code: checked.code, trait: "optional" };
  }
  const descriptor = addsNone ? method(checked.code, "nullable") : checked.code;
  const code = untriedDefault(descriptor, "factory", `() => ${text}`);
  return { code, trait: "defaulted", extra: addsNone ? SHAPES.none : [] };
}

/** To OmegaConf, "???" is no value and "${name}" is another field's. */
function withMarked(descriptor: Code, field: Field, context: Context): Defaulted {
  const { initial } = field;
  if (initial?.kind === "str" && initial.value === "???") return { code: descriptor };
  const text = initial?.kind === "str" ? attempt(() => referringDefault(initial.value, field, context)) : undefined;
  if (text) return { code: untriedDefault(descriptor, "defaultFrom", text), trait: "defaulted" };
  context.todo("OmegaConf gives this default a meaning that is not translated, so the field starts unset");
  return { code: descriptor, trait: "optional" };
}

/** Adds the field's default to its descriptor. */
export function withDefault(checked: Checked, field: Field, context: Context): Defaulted {
  const { type, owner } = field;
  const descriptor = checked.code;
  if (field.computed) return withComputed(checked, field.computed, type, context);
  const settings = withSettings(descriptor, field, context);
  if (settings) return settings;
  if (!field.initial) return { code: descriptor, trait: field.optional ? "optional" : undefined };
  if (usesOmegaConf(context.options.model) && hasMarks(field.initial)) return withMarked(descriptor, field, context);
  const initial = coerced(field.initial, type, owner);
  const value = attempt(() => valueCode(initial, type, context));
  const isScalarValue = isScalar(initial) && initial.kind !== "date" && !classesIn(field).some(context.isRecursive);
  const objection = value && objectionTo(value) === undefined ? checked.objectionTo(value) : undefined;
  // Python then refuses every instance that leaves the field out.
  if (objection === "refuses" && checked.checksDefault) return { code: descriptor };
  if (objection && !checked.checksDefault) {
    const outcome = isScalarValue ? "here it skips them too when it is given" : "here the field starts unset";
    context.todo(`Python does not run the validators on the default, which they would not leave as it is; ${outcome}`);
    if (!isScalarValue) return { code: descriptor, trait: "optional" };
    const exception = scalarCode(initial.member ? initial : { ...initial, text: undefined });
    const code = method(method(call("In", array([exception])), "or", descriptor), "default", exception);
    return { code, trait: "defaulted", extra: shapeOfValue(initial) };
  }
  if (value && (accepts(descriptor, value) || (objection && checked.converts))) {
    if (initial.kind === "str" && !owner.settings && method(descriptor, "parse", value).make() !== initial.value) {
      context.todo("the default is converted here like any value, but not in Python");
    }
    return { ...withValid(descriptor, initial, value, context), trait: "defaulted" };
  }
  // OmegaConf leaves the `???` of a nested class to be given later, and so does `load` for a required class.
  if (isPlainInstance(field) && usesOmegaConf(context.options.model)) return { code: descriptor };
  if (value && isScalarValue) {
    context.todo("the default is not a valid value, so it is accepted as an exception");
    const exception = scalarCode({ ...initial, text: undefined });
    const code = method(method(descriptor, "or", call("In", array([exception]))), "default", exception);
    return { code, trait: "defaulted", extra: shapeOfValue(initial) };
  }
  context.todo("the default is not a valid value here, so the field starts unset");
  return { code: descriptor, trait: "optional" };
}
