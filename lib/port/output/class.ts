// A class of the module being written.
import type { ValidatedClass } from "../../core/types";
import { Validated, withFields, type Descriptor } from "../../index";
import { call, key, labelOf, reference, type Code } from "./code";
import { comments, docComment, type Note, type Todo } from "./comment-text";
import { FUNCTION_PROPERTIES } from "./names";

export interface FieldCode {
  name: string;
  descriptor: Code;
  notes: Note[];
  /** Its TypeScript type, for a class that has to `declare` it. */
  type?: string;
  /** It leads back to its own class. */
  recursive?: boolean;
  /** Whether it may be left out, and why. A recursive field's type has to say so. */
  trait?: "defaulted" | "optional" | undefined;
  /** It takes the place of a parent's field of another type. */
  retypes?: boolean;
  /** A blank line sets it off from the field above. */
  spaced?: boolean;
}

export interface ClassCode {
  /** The reference to it. */
  name: string;
  doc?: string | undefined;
  notes: Note[];
  decorators?: string[];
  parent?: ClassCode | undefined;
  fields: FieldCode[];
  /** Statics that are no fields. */
  statics?: string[];
  /** Its rules, getters and methods. */
  members?: string[];
  /** The comments at the end of its body. */
  closing?: Note[];
}

const madeClasses = new WeakMap<ClassCode, ValidatedClass>();

/** The class as an expression. */
export function classReference(type: ClassCode): Code {
  const make = (): ValidatedClass => {
    if (!madeClasses.has(type)) {
      const parent = type.parent ? (classReference(type.parent).make() as ValidatedClass) : Validated;
      const fields = type.fields.map(({ name, descriptor }) => [name, descriptor.make() as Descriptor] as const);
      const base = withFields(parent, Object.fromEntries(fields)) as unknown as typeof Validated;
      const label = labelOf(type.name);
      madeClasses.set(type, { [label]: class extends base {} }[label]!);
    }
    return madeClasses.get(type)!;
  };
  return { text: type.name, make };
}

/** The compiler cannot infer a type that depends on itself. */
function annotationOf({ recursive, type, trait }: FieldCode): string {
  const traits = trait ? `, ${reference("With")}<"${trait}">` : "";
  return recursive ? `: ${reference("Descriptor")}<${type}, unknown${traits}>` : "";
}

/**
 * `Validated<typeof X>` is the plain form. `withFields` takes over where that cannot type the class, and a field that
 * leads back to its class can be in neither: it is a static with a `declare`.
 */
export function printClass(type: ClassCode, todos: Set<Todo>): string {
  const { name, parent, fields, decorators = [], statics = [], members = [], closing = [] } = type;
  const recursive = fields.some((field) => field.recursive);
  const asArgument = parent || fields.some((field) => FUNCTION_PROPERTIES.has(field.name));
  const passed = asArgument ? fields.filter((field) => !field.recursive) : [];
  const own = fields.filter((field) => !passed.includes(field));
  for (const { name } of own.filter((field) => field.retypes)) {
    passed.push({ name, descriptor: call("Any"), notes: ["Takes away the parent's type, for the static below."] });
  }
  const lines = (some: FieldCode[], write: (field: FieldCode) => string): string =>
    some.map((field) => `${field.spaced ? "\n" : ""}${comments(field.notes, todos)}${write(field)}\n`).join("");

  const entries = `{\n${lines(passed, (field) => `${key(field.name)}: ${field.descriptor.text},`)}}`;
  const base =
    passed.length > 0
      ? `${reference("withFields")}(${parent ? `${parent.name}, ` : ""}${entries})`
      : (parent?.name ?? `${reference("Validated")}${recursive ? "" : `<typeof ${name}>`}`);
  const body = [
    statics.join("\n"),
    lines(own, (field) => `static ${key(field.name)}${annotationOf(field)} = ${field.descriptor.text};`),
    recursive ? own.map((field) => `declare ${key(field.name)}: ${field.type};\n`).join("") : "",
    ...members,
    ...closing.map((note) => comments([note], todos)),
  ];
  const heading = comments(type.notes, todos) + docComment(type.doc) + decorators.map((text) => `${text}\n`).join("");
  return `${heading}export class ${name} extends ${base} {\n${body.join("\n\n")}}`;
}
