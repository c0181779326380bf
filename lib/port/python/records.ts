// What is read from Python, before any class is written.
import type { Code } from "../output/code";
import type { Note, Todo } from "../output/comment-text";
import type { Binding, Scope, Scoped } from "./scope";
import type { Assignment, Expression, FunctionNode, Node } from "./syntax";

/** `text` is how to write it, where that says more than the value: a constant's name, a product, an enum's member. */
export type Scalar = { text?: string | undefined; member?: { of: Enumeration; name: string } | undefined } & (
  | { kind: "none"; value: null }
  | { kind: "bool"; value: boolean }
  | { kind: "int"; value: bigint }
  | { kind: "float"; value: number }
  | { kind: "seconds"; value: number }
  | { kind: "str"; value: string }
  | { kind: "path"; value: string }
  | { kind: "date"; value: Date }
);

export type Value =
  | Scalar
  | { kind: "now" }
  | { kind: "list" | "tuple" | "set"; items: Value[] }
  | { kind: "dict"; entries: [key: Value, value: Value][] }
  | { kind: "instance"; model: Model; positional: Value[]; named: [name: string, value: Value][] };

export const isScalar = (value: Value): value is Scalar => "value" in value;

/**
 * One thing that a value may be. "tuple" is any sequence but a list. "object" is always true and allows nothing else,
 * like a URL. "any" is data of unknown type. "opaque" has no counterpart here, and allows nothing at all.
 */
export type Variant =
  | { kind: "none" | "secret" | "path" | "any" | "opaque" }
  | { kind: "bool" | "int" | "float" | "str"; literal?: boolean | number | string }
  | { kind: "member"; of: Enumeration; literal: unknown }
  | { kind: "list" | "tuple" | "set" | "dict"; item: Shape }
  | { kind: "instance"; model: Model }
  | { kind: "object"; type: "string" | "Date" };

/** All that a value may be. */
export type Shape = readonly Variant[];

/** A `def` or a lambda, with the scope in which it stands. */
export interface Callable {
  node: FunctionNode | Node<"Lambda">;
  scope: Scope;
  /** The name for a lambda. */
  label?: string;
}

/** What a descriptor that holds no others takes. */
export type Family = "integer" | "number" | "boolean" | "date" | "text" | "path" | "formatted" | "function" | "unknown";

export type Limit = "gt" | "ge" | "lt" | "le" | "multiple_of";

/** A bound stays a value until it is known whether the field is a bigint. `order` places a conversion. */
export type Rule = { limit: Limit; bound: Scalar } | { step: Code; order?: -1 | 1 };

export type Type = { nullable?: boolean; secret?: boolean; rules?: Rule[] } &
  // Code cannot read one without a shape.
  (
    | { kind: "scalar"; family: Family; code: Code; big?: boolean; shape?: Shape | undefined }
    | { kind: "choice"; options: Scalar[]; text?: string }
    | { kind: "enum"; enumeration: Enumeration }
    // A sequence is anything but a `list` in Python, such as a tuple of any length.
    | { kind: "list" | "set"; item: Type; isSequence?: boolean }
    | { kind: "tuple"; items: Type[] }
    | { kind: "dict"; key: Type; item: Type }
    | { kind: "class"; model: Model }
    | { kind: "union"; options: Type[]; tag?: string; leftToRight?: boolean }
  );

/** The types that a type is made of. */
export function partsOf(type: Type): Type[] {
  if (type.kind === "union") return type.options;
  return type.kind === "tuple" ? type.items : "item" in type ? [type.item] : [];
}

/** A function that pydantic gives a field's value, before or after its own check. */
export interface Validator {
  mode: "before" | "after";
  callable: Callable;
}

/** A "check" runs for each instance. It is given that, pydantic's dict of its fields, or one field of attrs. */
export type MethodRole =
  | { kind: "getter" | "method" | "static" }
  // One that rewrites keys of the raw data has a function for each field, in `byField`.
  | {
      kind: "validator";
      fields: string[];
      mode: Validator["mode"];
      checksDefault: boolean;
      byField?: Map<string, Callable>;
    }
  | { kind: "check"; takes: "self"; returnsIt?: boolean }
  | { kind: "check"; takes: "values"; returnsIt: boolean }
  | { kind: "check"; takes: "field"; field: string; returnsIt?: undefined };

/** A function of a class. One without a role is beyond the subset. */
export interface Method {
  name: string;
  owner: Model;
  callable: Callable | undefined;
  role: MethodRole | undefined;
  /** It stands among the closing notes of its class, and is dropped if the method is translated. */
  todo: Todo;
}

export interface Field {
  /** As Python spells it. */
  name: string;
  owner: Model;
  statement: Node<"Assign" | "AnnAssign">;
  type: Type;
  initial?: Value | undefined;
  /** A default that only the running program can work out, such as a variable's value. */
  computed?: { text: string; shape: Shape } | undefined;
  /** What `validate_default` says. */
  checksDefault?: boolean;
  /** Those of its annotation. */
  validators: (Validator & { todo: Todo })[];
  /** The default comes from a function. */
  factory?: boolean;
  /** It need not be given, and has no default here. */
  optional?: boolean;
  /** The constructor does not take it. */
  internal?: boolean;
  readonly?: boolean;
  description?: string | undefined;
  deprecated?: string | undefined;
  aliases: string[];
  variables: string[];
  notes: Note[];
  spaced?: boolean;
}

interface Declaration {
  /** The reference to it in the output. */
  name: string;
  /** Its file was given to the command. Any other class is written only if one of these needs it. */
  isInput: boolean;
  node: Node<"ClassDef">;
  scope: Scope;
  doc: string | undefined;
  notes: Note[];
  /** Methods and whatever else of its body is neither a field nor a member. */
  closing: Note[];
}

export interface Enumeration extends Declaration {
  kind: "enum";
  /** Its members are strings too, and equal their values. */
  isText: boolean;
  members: Map<string, { value: Scalar; notes: Note[] }>;
}

/** "decorated" is a class whose only checks are `@ValidString` and `@ValidNumber`. */
export type Flavour = "pydantic" | "dataclass" | "attrs" | "descriptors" | "typedDict" | "plain" | "decorated";

export interface Model extends Declaration {
  kind: "model";
  flavour: Flavour;
  /** It reads the environment. */
  settings: boolean;
  pydantic1: boolean;
  /** Its base or its decorator makes it so, whatever `config` says. */
  frozen?: boolean;
  bases: Model[];
  /** `model_config`, `class Config` and the arguments of its decorator, with those of its bases. */
  config: Map<string, Scoped>;
  configComments: string[];
  /** Its own. */
  fields: Field[];
  methods: Method[];
  /** pydantic's private attributes. Each TODO is dropped like that of a method. */
  privates: (Assignment & { todo: Todo })[];
  constants: { name: string; value: Value; statement: Node<"Assign" | "AnnAssign"> }[];
}

/** Where a class or an enum stands in the output. */
export const placeOf = ({
  name,
  isInput,
  scope,
}: Declaration): { name: string; home: string; isRequired: boolean } => ({
  name,
  home: scope.source.path,
  isRequired: isInput,
});

/** What each class that is ported has become. */
export const translations = new WeakMap<Binding, Model | Enumeration>();

/** What the class that a name stands for has become. One of an imported module is ported now. */
export function translationOf(node: Expression, scope: Scope): Model | Enumeration | undefined {
  const binding = scope.resolve(node, true);
  if (binding.kind === "class") scope.application.declare(binding);
  return translations.get(binding);
}

/** Without this, a ladder of diamonds would take exponential time. */
function remembered<T>(compute: (model: Model) => T): (model: Model) => T {
  const results = new WeakMap<Model, T>();
  return (model) => results.get(model) ?? results.set(model, compute(model)).get(model)!;
}

/** With those of its bases, of which the first wins. It is only for a class whose body has been read. */
export const allFields: (model: Model) => readonly Field[] = remembered((model) => {
  const fields = [...model.bases.toReversed().flatMap(allFields), ...model.fields];
  return [...new Map(fields.map((field) => [field.name, field])).values()];
});

export const lineageOf: (model: Model) => readonly Model[] = remembered((model) => [
  ...new Set([model, ...model.bases.flatMap(lineageOf)]),
]);

/** By name, with those of its bases, each where its name was first defined. */
export const allMethods: (model: Model) => ReadonlyMap<string, Method> = remembered(
  (model) =>
    new Map([
      ...model.bases.toReversed().flatMap((base) => [...allMethods(base)]),
      // A setter has the name of its getter.
      ...model.methods
        .filter(
          (method) =>
            method.role || !model.methods.some(({ name, role }) => name === method.name && role?.kind === "getter"),
        )
        .map((method) => [method.name, method] as const),
    ]),
);
