// A translated expression, and what is known at the place where it stands.
import { key } from "../../output/code";
import { camelCase, Names } from "../../output/names";
import { isScalar, type Model, type Scalar, type Shape, type Type, type Value } from "../records";
import type { Scope } from "../scope";
import { Untranslatable, type Expression } from "../syntax";
import { isSafe } from "../values/operators";
import { scalarCode } from "../values/scalar-code";
import { either, loosened, SHAPES } from "./shapes";

/** An expression of the output. */
export interface Term {
  /** It can stand as an operand as it is. Prettier drops the spare parentheses. */
  readonly text: string;
  readonly shape: Shape;
  /** What it is, if that is known now. */
  readonly value?: Value | undefined;
  /** It is a variable or a path of properties, about which the compiler too learns from a test. */
  readonly isPlace?: boolean | undefined;
  /** It is a variable that never changes. */
  readonly isConstant?: boolean;
  /** It is a string with some fixed text in it. */
  readonly isNeverEmpty?: boolean | undefined;
  /** For what exists only by its attributes, such as `cls`. */
  readonly attribute?: (name: string) => Term;
  /** For pydantic's dict of fields: whether it surely has the key. */
  readonly keys?: (name: string) => boolean;
  /** For what `re.compile` gives. */
  readonly pattern?: string;
  /** For a method. */
  readonly call?: (args: Arguments) => Term;
}

/** The arguments of a call. */
export interface Arguments {
  positional: Term[];
  named: [name: string, term: Term][];
}

/** What code at any place needs from its surroundings. */
export interface Host {
  /** The translator itself, for the parts of it that meet expressions inside others. */
  readonly translate: (node: Expression, frame: Frame) => Term;
  /** A field, property or method of an instance. */
  readonly attributeOf?: ((model: Model, owner: string, name: string) => Term) | undefined;
}

/** What is known at one place of a function. */
export interface Frame extends Host {
  readonly scope: Scope;
  readonly names: Names;
  /** By Python's names. One that may not be assigned yet is `undefined`. */
  readonly variables: ReadonlyMap<string, Term | undefined>;
  /** What tests and assignments have shown of places, by their texts. */
  readonly facts: ReadonlyMap<string, Shape>;
  /** An attribute of `self` that the function may assign to, with all that it can hold. */
  readonly targetOf?: ((name: string) => Term) | undefined;
  readonly isInFunction?: boolean;
  /** The text is for an error's message, where `1` for `1.0` does no harm. */
  readonly isMessage?: boolean;
}

/** The frame of a module or a class, outside any function. */
export const frameIn = (scope: Scope, { translate }: Host): Frame => ({
  translate,
  scope,
  names: new Names(),
  variables: new Map(),
  facts: new Map(),
});

/** Whether a name, or the start of a dotted one, is a variable of the function. */
export const isVariable = (node: Expression, frame: Frame): boolean =>
  node.nodeType === "Attribute"
    ? isVariable(node.value, frame)
    : node.nodeType === "Name" && frame.variables.has(node.id);

/** A free name for a variable, from Python's. */
export const variableName = (wanted: string, { names }: Pick<Frame, "names">): string =>
  names.take(
    camelCase(wanted).replace(/^(?=\p{Nd}|$)/u, "_"),
    `${camelCase(wanted).replace(/^(?=\p{Nd})/u, "_")}Value`,
  );

/** Whether the name is looked up in the module, as `math.pi` and `Colour.RED` are. */
export const isDotted = (node: Expression, frame: Frame): boolean =>
  node.nodeType === "Attribute"
    ? isDotted(node.value, frame)
    : node.nodeType === "Name" && !frame.variables.has(node.id);

/** Throws `Untranslatable`, in the place of an expression. */
export function refuse(): never {
  throw new Untranslatable();
}

const STAND_IN: Shape = [{ kind: "opaque" }];

/** A term that is no value of the output, and only has attributes or can be called. */
export const standIn = (parts: Pick<Term, "attribute" | "call" | "keys" | "pattern">): Term => ({
  get text(): string {
    return refuse();
  },
  shape: STAND_IN,
  ...parts,
});

/** Whether it is such a term. */
export const isStandIn = (term: Term): boolean => term.shape === STAND_IN;

/** The frame in which a place is known to have the shape. There is none if nothing has that shape. */
export function learning(frame: Frame, term: Term, shape: Shape): Frame | undefined {
  if (shape.length === 0) return undefined;
  return term.isPlace ? { ...frame, facts: new Map(frame.facts).set(term.text, shape) } : frame;
}

/** What is known where several ways meet. A way that cannot be taken is `undefined`. */
export function merged(...ways: (Frame | undefined)[]): Frame | undefined {
  const [first, ...others] = ways.filter((way) => way !== undefined);
  if (!first || others.length === 0) return first;
  const variables = [...first.variables].map(
    ([name, term]) => [name, others.every((way) => way.variables.get(name)) ? term : undefined] as const,
  );
  const facts = [...first.facts]
    .filter(([place]) => others.every((way) => way.facts.has(place)))
    .map(([place, shape]) => [place, either(shape, ...others.map((way) => way.facts.get(place)!))] as const);
  return { ...first, variables: new Map(variables), facts: new Map(facts) };
}

function shapeOfScalar(value: Scalar): Shape {
  if (value.member) return [{ kind: "member", of: value.member.of, literal: scalarCode(value).make() }];
  if (value.kind === "none" || value.kind === "path") return SHAPES[value.kind];
  if (value.kind === "date" || value.kind === "seconds" || (value.kind === "int" && !isSafe(value.value))) {
    return SHAPES.opaque;
  }
  const plain = value.kind === "int" ? Number(value.value) : value.value;
  // To the compiler, a sum or Infinity is just a number.
  const isLiteral =
    typeof plain !== "number" ||
    (Number(value.text?.replace(/^-\((.*)\)$/, "-$1") ?? plain) === plain && Number.isFinite(plain));
  return [isLiteral ? { kind: value.kind, literal: plain } : { kind: value.kind }];
}

/** The shape of a known value. */
export function shapeOfValue(value: Value): Shape {
  if (isScalar(value)) return shapeOfScalar(value);
  if (value.kind === "now" || value.kind === "instance") return SHAPES.opaque;
  if (value.kind === "dict" && value.entries.some(([name]) => name.kind !== "str")) return SHAPES.opaque;
  const items = value.kind === "dict" ? value.entries.map(([, item]) => item) : value.items;
  return [{ kind: value.kind, item: either(...items.map((item) => loosened(shapeOfValue(item)))) }];
}

function textOfValue(value: Value): string {
  if (shapeOfValue(value)[0]!.kind === "opaque") return refuse();
  if (isScalar(value)) return `(${scalarCode(value).text})`;
  if (value.kind === "dict") {
    const entries = value.entries.map(([name, item]) => [String((name as Scalar).value), textOfValue(item)] as const);
    return `({ ${[...new Map(entries)].map(([name, text]) => `${key(name)}: ${text}`).join(", ")} })`;
  }
  const items = `[${"items" in value ? value.items.map(textOfValue).join(", ") : ""}]`;
  return value.kind === "set" ? `new Set(${items})` : items;
}

/** The term for a known value. Most are defaults, of which neither text nor shape is ever wanted. */
export const known = (value: Value): Term => ({
  value,
  get text(): string {
    return textOfValue(value);
  },
  get shape(): Shape {
    return shapeOfValue(value);
  },
});

/** What a field of the type holds. */
export function shapeOfType(type: Type): Shape {
  const inner = (...parts: Type[]): Shape => either(...parts.map(shapeOfType));
  const bare = (): Shape => {
    switch (type.kind) {
      case "scalar":
        return type.big ? SHAPES.opaque : (type.shape ?? SHAPES.opaque);
      case "choice":
        return either(...type.options.map((each) => shapeOfScalar({ ...each, text: undefined })));
      case "enum":
        return [...type.enumeration.members].flatMap(([name, { value }]) =>
          shapeOfScalar({ ...value, member: { of: type.enumeration, name } }),
        );
      case "list":
        return [{ kind: type.isSequence ? "tuple" : "list", item: inner(type.item) }];
      case "set":
        return [{ kind: "set", item: inner(type.item) }];
      case "tuple":
        return [{ kind: "tuple", item: inner(...type.items) }];
      case "dict": {
        const hasTexts = type.key.kind === "scalar" && type.key.shape === SHAPES.str && !type.key.rules;
        return hasTexts ? [{ kind: "dict", item: inner(type.item) }] : SHAPES.opaque;
      }
      case "class":
        return type.model.flavour === "typedDict" ? SHAPES.opaque : [{ kind: "instance", model: type.model }];
      case "union":
        return inner(...type.options);
    }
  };
  return either(bare(), type.nullable ? SHAPES.none : []);
}
