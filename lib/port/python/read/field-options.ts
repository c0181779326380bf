// The arguments of pydantic's `Field`, of `dataclasses.field` and of `attrs.field`, other than constraints.
import { isStandIn, type Term } from "../expressions/terms";
import { frameOf, translate } from "../expressions/translate";
import type { Field } from "../records";
import { follow, type Scoped } from "../scope";
import { argumentsOf, attempt, calleeOf, dedent, isEllipsis, stringOf, Untranslatable } from "../syntax";
import type { AnnotationReader } from "../types/annotations";
import { validated } from "../types/attrs-validators";
import { choiceOf } from "../types/unions";
import { evaluate, optionOf, resultOf, stringsOf } from "../values/evaluate";
import { itemsOf, textOf } from "../values/library";

/** Throws `Untranslatable` if the option has to be a TODO. */
type Option = (field: Field, option: Scoped, reader: AnnotationReader, name: string) => void;

function flagOf(option: Scoped): boolean {
  const value = optionOf(option);
  if (typeof value !== "boolean" && value !== null) throw new Untranslatable();
  return value === true;
}

/** `make` works the default out. Where it cannot, the field may still be left out, as in Python. */
function setDefault(field: Field, option: Scoped, reader: AnnotationReader, make: () => Term): void {
  const made = attempt(make);
  const term = made && !isStandIn(made) ? made : undefined;
  field.initial = term?.value;
  field.computed = term?.value ? undefined : term;
  field.optional = !term;
  if (!term) reader.todo("this default is not translated, so the field starts unset", option);
}

const factory: Option = (field, option, reader) => {
  if (optionOf(option) === null) return;
  field.factory = true;
  setDefault(field, option, reader, () => resultOf(option));
};

const NO_DEFAULT = new Set(["MISSING", "NOTHING", "Required", "Undefined", "PydanticUndefined"]);

const initial: Option = (field, { node, scope }, reader, name) => {
  if (isEllipsis(node) || NO_DEFAULT.has(scope.nameOf(node))) return;
  const made = node.nodeType === "Call" && scope.nameOf(node.func) === "Factory" && node.keywords.length === 0;
  if (made && node.args.length === 1) factory(field, { node: node.args[0]!, scope }, reader, name);
  else setDefault(field, { node, scope }, reader, () => translate(node, frameOf(scope)));
};

/** The text inside calls that only tidy its margins, as every description's are here. */
function untidied({ node, scope }: Scoped): Scoped {
  if (node.nodeType !== "Call" || node.keywords.length > 0) return { node, scope };
  const { func, args } = node;
  if (args.length === 1 && /^(?:cleandoc|dedent)$/.test(scope.nameOf(func))) return untidied({ node: args[0]!, scope });
  const strips = args.length === 0 && func.nodeType === "Attribute" && /^[lr]?strip$/.test(func.attr);
  return strips ? untidied({ node: func.value, scope }) : { node, scope };
}

const description: Option = (field, option) => {
  const { node, scope } = untidied(option);
  const value = evaluate(node, scope);
  if (value.kind !== "none") field.description = dedent(textOf(value));
};

/** A path of one step is a name. A longer one reaches into the data, which no alias does. */
function aliasesOf(option: Scoped): string[] {
  const { node, scope } = follow(option);
  const name = node.nodeType === "Call" ? scope.nameOf(node.func) : "";
  if (node.nodeType !== "Call" || !name.startsWith("Alias")) return stringsOf({ node, scope });
  if (node.keywords.length > 0 || (name === "AliasPath" && node.args.length > 1)) throw new Untranslatable();
  return node.args.flatMap((each) => aliasesOf({ node: each, scope }));
}

/** For what only documents the field. */
const remark: Option = (field, { node, scope }, _, name) => {
  field.notes.push(`In Python: ${name}=${scope.source.textOf(node)}`);
};

const choices: Option = (field, { node, scope }) => {
  const choice = choiceOf(itemsOf(evaluate(node, scope)));
  const { type } = field;
  if (type.rules) throw new Untranslatable();
  field.type =
    type.kind === "list" ? { ...type, item: choice } : { ...choice, nullable: !!(type.nullable || choice.nullable) };
};

/** Argument parsers read `help` and `choices` here. Other data is kept as a comment; code may do anything. */
const metadata: Option = (field, option, reader) => {
  const { node, scope } = follow(option);
  const isCall = node.nodeType === "Call" && scope.nameOf(node.func) === "dict";
  if (node.nodeType !== "Dict" && !isCall) throw new Untranslatable();
  const entries =
    node.nodeType === "Dict"
      ? node.values.map((value, index) => [stringOf(node.keys[index] ?? undefined) ?? "**", value] as const)
      : argumentsOf(node);
  for (const [name, value] of entries) {
    const isData = attempt(() => evaluate(value, scope)) !== undefined;
    const read = /^(?:help|description|doc)$/.test(name) ? description : name === "choices" ? choices : undefined;
    apply(read ?? (isData ? remark : undefined), field, { node: value, scope }, reader, name);
  }
};

/** `load` reads text by the field's type, which is all that a converter to that type does. */
const converter: Option = (field, { node, scope }, reader) => {
  const families: Record<string, string> = { int: "integer", float: "number", str: "text", Path: "path" };
  const { type, initial: given } = field;
  const name = scope.nameOf(calleeOf(node));
  const converted =
    type.kind === "scalar" && type.family === "unknown" && Object.hasOwn(families, name)
      ? reader.read(node, scope)
      : type;
  const kinds: Record<string, string[]> = {
    int: ["int"],
    float: ["int", "float"],
    str: ["str"],
    Path: ["str", "path"],
  };
  const keepsDefault = (!given && !field.computed) || (!!given && !!kinds[name]?.includes(given.kind));
  if (converted.kind !== "scalar" || families[name] !== converted.family || !keepsDefault) throw new Untranslatable();
  field.type = converted;
};

const init: Option = (field, option, reader, name) => {
  field.internal = !flagOf(option);
  if (field.internal)
    reader.todo("Python takes no value for this field, but here a source can give one", option, `${name}=`);
};

const unionMode: Option = (field, option) => {
  if (field.type.kind === "union") field.type = { ...field.type, leftToRight: optionOf(option) === "left_to_right" };
};

const ignored: Option = () => undefined;

const ROWS: [names: string, option: Option][] = [
  ["default", initial],
  ["default_factory factory", factory],
  ["description", description],
  ["metadata", metadata],
  ["converter", converter],
  ["title examples example json_schema_extra", remark],
  ["validator", (field, option, reader) => void (field.type = validated(field.type, option, reader))],
  ["alias validation_alias", (field, option) => void field.aliases.push(...aliasesOf(option))],
  ["env", (field, option) => void field.variables.push(...stringsOf(option))],
  ["frozen", (field, option) => void (field.readonly = flagOf(option))],
  ["allow_mutation", (field, option) => void (field.readonly = !flagOf(option))],
  ["init", init],
  ["validate_default", (field, option) => void (field.checksDefault = flagOf(option))],
  ["union_mode", unionMode],
  ["repr", (field, option) => void (field.type = flagOf(option) ? field.type : { ...field.type, secret: true })],
  [
    "deprecated",
    (field, option) => {
      const text = optionOf(option);
      field.deprecated = typeof text === "string" ? text : flagOf(option) ? "It may be removed." : undefined;
    },
  ],
  // These are about comparing, hashing and calling the constructor, or ask for what is always so here.
  ["compare hash eq order cmp kw_only alias_priority fail_fast", ignored],
];

const OPTIONS = new Map(ROWS.flatMap(([names, option]) => names.split(" ").map((name) => [name, option] as const)));

function apply(read: Option | undefined, field: Field, option: Scoped, reader: AnnotationReader, name: string): void {
  const done = read && attempt(() => (read(field, option, reader, name), true));
  if (!done) reader.todo(`this option ${read ? "is not translated" : "has no effect here"}`, option, `${name}=`);
}

/** In the order of the table, whatever the order of the arguments: a converter has to know the default. */
export function applyOptions(field: Field, options: ReadonlyMap<string, Scoped>, reader: AnnotationReader): void {
  const order = [...OPTIONS.keys()];
  for (const [name, option] of [...options].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b))) {
    const type = reader.constrain(field.type, name, option);
    if (type) field.type = type;
    else if (name !== "alias" || !options.has("validation_alias"))
      apply(OPTIONS.get(name), field, option, reader, name);
  }
}
