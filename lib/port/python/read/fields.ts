// One field of a dataclass, an attrs class, a pydantic model or a class with annotations.
import { allFields, type Field, type Model } from "../records";
import type { Scoped } from "../scope";
import { argumentsOf, attempt, isEllipsis, type Assignment, type Expression } from "../syntax";
import { AnnotationReader, typeOfValue } from "../types/annotations";
import { ANY } from "../types/known-types";
import { optionOf } from "../values/evaluate";
import { applyOptions } from "./field-options";

const SPECIFIERS = new Set(["Field", "field", "ib", "attrib"]);

/** Whether the value is `Field(…)` or one of its kin. */
export const isSpecifier = (value: Expression | undefined, { scope }: Model): boolean =>
  value?.nodeType === "Call" && SPECIFIERS.has(scope.nameOf(value.func));

export const newField = (name: string, owner: Model, statement: Field["statement"]): Field => ({
  name,
  owner,
  statement,
  type: ANY,
  aliases: [],
  variables: [],
  validators: [],
  notes: [],
});

/** The reader of a field's annotation and options, whose TODOs go to that field. */
export const readerOf = ({ name, owner, statement, notes }: Field): AnnotationReader =>
  new AnnotationReader(`${owner.node.name}.${name}`, { file: owner.scope.source.path, line: statement.lineno }, notes);

export const inheritedField = (model: Model, name: string): Field | undefined =>
  model.bases.flatMap(allFields).find((field) => field.name === name);

function optionsOf(value: Expression | undefined, model: Model): Map<string, Scoped> {
  const { scope } = model;
  if (!value) return new Map();
  const args = isSpecifier(value, model) ? attempt(() => argumentsOf(value, ["default"])) : undefined;
  return new Map([...(args ?? [["default", value] as const])].map(([name, node]) => [name, { node, scope }]));
}

export function readField({ name, annotation, value }: Assignment, statement: Field["statement"], model: Model): Field {
  const field = newField(name, model, statement);
  const inherited = inheritedField(model, name);
  const reader = readerOf(field);
  const given = optionsOf(value, model);
  const declared = annotation ?? (model.flavour === "attrs" ? given.get("type")?.node : undefined);
  if (model.flavour === "attrs") given.delete("type");
  const bare = declared && model.scope.nameOf(declared, true) === "Final";
  if (declared && !bare) field.type = reader.read(declared, model.scope);
  else if (inherited && model.flavour !== "attrs") field.type = inherited.type;
  field.validators = declared ? reader.validators : (inherited?.validators ?? []);
  const options = new Map([...reader.options, ...given]);
  applyOptions(field, options, reader);

  const infers = bare || (!declared && !inherited && model.flavour !== "attrs");
  if (infers && field.initial && field.type === ANY) field.type = typeOfValue(field.initial);
  if (bare || reader.qualifiers.has("Final") || reader.qualifiers.has("ReadOnly")) field.readonly = true;
  if (reader.qualifiers.has("InitVar")) {
    reader.todo("Python only passes this to __post_init__; here it is a field", {
      node: declared!,
      scope: model.scope,
    });
  }
  if (!field.initial && !field.optional && !field.computed) settleAbsence(field, options, reader, inherited);
  // `int = None` is how much Python says that a value may be missing.
  if (field.initial?.kind === "none") field.type = { ...field.type, nullable: true };
  return field;
}

/** A field without a default is not always required. */
function settleAbsence(field: Field, options: Map<string, Scoped>, reader: AnnotationReader, inherited?: Field): void {
  const { owner, type } = field;
  const partial = optionOf(owner.config.get("total")) === false && !reader.qualifiers.has("Required");
  if (field.internal || partial || reader.qualifiers.has("NotRequired")) field.optional = true;
  else if (owner.pydantic1) {
    const demanded = isEllipsis(options.get("default")?.node);
    if (!demanded && (type.nullable || (type === ANY && field.notes.length === 0))) {
      field.initial = { kind: "none", value: null };
    }
  } else if (inherited && !inherited.factory && options.size === 0 && /^(?:dataclass|plain)$/.test(owner.flavour)) {
    // The default is the class's attribute, which is inherited.
    field.initial = inherited.initial;
    field.computed = inherited.computed;
    field.optional = !!inherited.optional;
  }
}
