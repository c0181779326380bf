// From an annotation to a type. What cannot be checked here accepts anything, and gets a TODO.
import { call, literal } from "../../output/code";
import type { Note, Todo } from "../../output/comment-text";
import { pascalCase } from "../../output/names";
import { callableOf } from "../expressions/functions";
import { isScalar, translationOf, type Field, type Type, type Value } from "../records";
import { parseQuoted, type Scope, type Scoped, type ValueBinding } from "../scope";
import type { Expression, Node } from "../syntax";
import { argumentsOf, attempt, calleeOf, isEllipsis, stringOf, Untranslatable } from "../syntax";
import { evaluate, optionOf, patternOrValue } from "../values/evaluate";
import { constrained, CONSTRAINTS } from "./constraints";
import { ANY, COLLECTIONS, FLOAT, INTEGER, NEAR_TYPES, NONE, STRING, TYPES } from "./known-types";
import { choiceOf, unionOf } from "./unions";

/** The markers for `Annotated`, with the constraints that their positional arguments are. */
const MARKERS = new Map<string, string[]>(
  Object.entries({
    Gt: ["gt"],
    Ge: ["ge"],
    Lt: ["lt"],
    Le: ["le"],
    MultipleOf: ["multiple_of"],
    MinLen: ["min_length"],
    MaxLen: ["max_length"],
    Len: ["min_length", "max_length"],
    AllowInfNan: ["allow_inf_nan"],
    Strict: ["strict"],
    Discriminator: ["discriminator"],
    Doc: ["description"],
    Field: ["default"],
    Interval: [],
    StringConstraints: [],
  }),
);

/** They say something of the field, and leave its type as it is. */
const QUALIFIERS = new Set(["Final", "Required", "NotRequired", "ReadOnly", "InitVar", "SerializeAsAny"]);

/** Aliases that double each other would otherwise take exponential time. */
const MAX_STEPS = 2000;

const argumentsIn = ({ slice }: Node<"Subscript">): Expression[] => (slice.nodeType === "Tuple" ? slice.elts : [slice]);

const namedChoices = new WeakMap<ValueBinding, string>();

/** Reads the annotation of one field. */
export class AnnotationReader {
  readonly qualifiers = new Set<string>();
  /** The arguments of a `Field(…)` in `Annotated` that are about the field rather than its type. */
  readonly options = new Map<string, Scoped>();
  /** The functions that `Annotated` gives the whole field. */
  readonly validators: Field["validators"] = [];
  #steps = 0;

  constructor(
    readonly name: string,
    readonly place: Pick<Todo, "file" | "line">,
    readonly notes: Note[],
  ) {}

  todo(reason: string, { node, scope }: Scoped, prefix = ""): void {
    this.notes.push({
      ...this.place,
      reason: `${this.name}: ${reason}`,
      original: prefix + scope.source.textOf(node),
    });
  }

  /** `whole` says that the node is the field's type, and not that of its items. */
  read(node: Expression, scope: Scope, whole = true): Type {
    const type = attempt(() => (++this.#steps > MAX_STEPS ? undefined : this.#translate(node, scope, whole)));
    if (type) return type;
    const head = node.nodeType === "Subscript" ? node.value : node;
    const imported = scope.resolve(head, true).kind === "external" && !scope.pathOf(head, true);
    this.todo(`this type ${imported ? "comes from another module" : "is not translated"}, so anything is accepted`, {
      node,
      scope,
    });
    return ANY;
  }

  /** Applies the option if it is about the type, and says whether it was. */
  constrain(type: Type, name: string, option: Scoped): Type | undefined {
    if (name !== "discriminator" && !CONSTRAINTS.has(name)) return undefined;
    const result = attempt(() =>
      name === "discriminator" ? tagged(type, option) : constrained(type, name, patternOrValue(option)),
    );
    if (!result) this.todo("this constraint is not checked", option, `${name}=`);
    return result ?? type;
  }

  #translate(node: Expression, scope: Scope, whole: boolean): Type | undefined {
    const quoted = stringOf(node);
    if (quoted !== undefined) {
      const inner = parseQuoted(quoted, scope);
      return this.read(inner.node, inner.scope, whole);
    }
    if (node.nodeType === "Constant") return node.value === null ? NONE : undefined;
    if (node.nodeType === "BinOp" && node.op.nodeType === "BitOr") {
      return unionOf([node.left, node.right].map((side) => this.read(side, scope, false)));
    }
    if (node.nodeType === "Subscript") return this.#generic(node, scope, whole);
    if (node.nodeType === "Call") return this.#called(node, scope, whole);
    const binding = scope.resolve(node, true);
    if (binding.kind === "value") return this.#alias(binding, whole);
    const target = translationOf(node, scope);
    if (target?.kind === "enum") return { kind: "enum", enumeration: target };
    if (target) return target.flavour === "decorated" ? undefined : { kind: "class", model: target };
    return this.#named(node, scope, node, []);
  }

  #alias(binding: ValueBinding, whole: boolean): Type | undefined {
    if (binding.open) return undefined;
    binding.open = true;
    try {
      const type = this.read(binding.node, binding.scope, whole);
      if (type.kind !== "choice" || type.text || type.options.length < 2 || binding.scope.outer) return type;
      if (type.options.some(({ member, kind, text }) => member || (kind !== "str" && !text))) return type;
      if (!namedChoices.has(binding)) {
        const options = type.options.map(({ kind, value }) => (kind === "int" ? Number(value) : value));
        const { output, source } = binding.scope;
        namedChoices.set(binding, output.constant(source.path, binding.name, call("In", literal(options)).text, []));
      }
      return { ...type, text: namedChoices.get(binding)! };
    } finally {
      binding.open = false;
    }
  }

  #named(head: Expression, scope: Scope, node: Expression, args: Expression[]): Type | undefined {
    const name = scope.nameOf(head, true);
    const [near, difference] = NEAR_TYPES.get(name) ?? [];
    if (difference) this.todo(difference, { node, scope });
    const kind = COLLECTIONS.get(name);
    if (!kind) return near ?? TYPES.get(name);
    const part = (index: number): Type => (args[index] ? this.read(args[index], scope, false) : ANY);
    if (kind === "dict") return { kind, key: this.#key(part(0), { node, scope }), item: part(1) };
    if (kind !== "tuple") return { kind, item: part(0), isSequence: !/list$/i.test(name) };
    if (args.length === 0 || isEllipsis(args[1])) return { kind: "list", item: part(0), isSequence: true };
    return { kind, items: args.map((_, index) => part(index)) };
  }

  /** The keys of an object are strings, which a number finds as well. */
  #key(type: Type, dict: Scoped): Type {
    if (type === ANY) return STRING;
    if (type === INTEGER) return constrained(STRING, "pattern", { kind: "str", value: "^-?\\d+$" });
    if (holdsStrings(type)) return type;
    this.todo("the keys are unchecked strings here", dict);
    return STRING;
  }

  #generic(node: Node<"Subscript">, scope: Scope, whole: boolean): Type | undefined {
    const name = scope.nameOf(node.value, true);
    const args = argumentsIn(node);
    if (args.length === 0) return undefined;
    if (name === "Union" || name === "Optional") {
      return unionOf([...args.map((arg) => this.read(arg, scope, false)), ...(name === "Optional" ? [NONE] : [])]);
    }
    if (name === "Literal") return unionOf(args.map((arg) => this.#literal(arg, scope)));
    if (name === "Secret") return { ...this.read(args[0]!, scope, false), secret: true };
    if (name === "Annotated") {
      const [first, ...markers] = args;
      return markers.reduce((type, marker) => this.#mark(type, marker, scope, whole), this.read(first!, scope, whole));
    }
    if (!QUALIFIERS.has(name)) return this.#named(node.value, scope, node, args);
    this.qualifiers.add(name);
    return this.read(args[0]!, scope, whole);
  }

  #literal(node: Expression, scope: Scope): Type {
    const value = attempt(() => evaluate(node, scope));
    if (value) return choiceOf("items" in value ? value.items : [value]);
    // It may be another `Literal`.
    const type = this.#translate(node, scope, false);
    if (type?.kind !== "choice") throw new Untranslatable();
    return type;
  }

  /** `conint(ge=1)` and its kin, and `NewType("Port", int)`. */
  #called(node: Node<"Call">, scope: Scope, whole: boolean): Type | undefined {
    const name = scope.nameOf(node.func);
    if (name === "NewType" && node.args[1]) return this.read(node.args[1], scope, whole);
    if (!name.startsWith("con")) return undefined;
    const args = argumentsOf(node, ["item_type"]);
    const item = args.get("item_type");
    args.delete("item_type");
    const type = this.#named(node.func, scope, node, item ? [item] : []);
    return type && this.#constrainAll(type, args, scope, false);
  }

  #mark(type: Type, written: Expression, scope: Scope, whole: boolean): Type {
    const binding = scope.resolve(written);
    const marker = binding.kind === "value" ? binding : { node: written, scope };
    if (stringOf(marker.node) !== undefined) {
      return this.#constrainAll(type, new Map([["description", marker.node]]), marker.scope, whole);
    }
    const name = marker.scope.nameOf(calleeOf(marker.node));
    const parameters = MARKERS.get(name);
    const args = parameters && attempt(() => argumentsOf(marker.node, parameters));
    // A constraint after a validator checks what that returns.
    const isLate =
      this.validators.some(({ mode }) => mode === "after") &&
      [...(args?.keys() ?? [])].some((each) => CONSTRAINTS.has(each));
    if (args && !isLate) return this.#constrainAll(type, args, marker.scope, whole);
    const given =
      whole &&
      /^(?:After|Before)Validator$/.test(name) &&
      attempt(() => argumentsOf(marker.node, ["func"]).get("func"));
    const label = `check${pascalCase(this.name.split(".").at(-1)!)}`;
    const callable = given && attempt(() => ({ label, ...callableOf({ node: given, scope: marker.scope }) }));
    if (callable) {
      const todo = {
        ...this.place,
        reason: `${this.name}: this validator is not translated; use Satisfies or Apply`,
        original: marker.scope.source.textOf(marker.node),
      };
      this.validators.push({ mode: name === "AfterValidator" ? "after" : "before", callable, todo });
      return type;
    }
    this.todo("this part of the annotation has no effect here", marker);
    return type;
  }

  #constrainAll(start: Type, args: Map<string, Expression>, scope: Scope, whole: boolean): Type {
    return [...args].reduce((type, [name, node]) => {
      const result = this.constrain(type, name, { node, scope });
      if (result) return result;
      if (whole) this.options.set(name, { node, scope });
      else if (name === "description") this.notes.push(stringOf(node) ?? scope.source.textOf(node));
      else if (!isEllipsis(node)) this.todo("this option has no effect here", { node, scope }, `${name}=`);
      return type;
    }, start);
  }
}

function holdsStrings(type: Type): boolean {
  if (type.nullable || type.secret) return false;
  if (type.kind === "choice") return type.options.every(({ kind }) => kind === "str");
  if (type.kind === "enum") return [...type.enumeration.members.values()].every(({ value }) => value.kind === "str");
  return type.kind === "scalar" && ["text", "formatted", "path"].includes(type.family);
}

function tagged(type: Type, option: Scoped): Type {
  const tag = optionOf(option);
  if (typeof tag === "string" && type.kind === "class") return type;
  const ofClasses = type.kind === "union" && type.options.every(({ kind }) => kind === "class");
  if (typeof tag !== "string" || !ofClasses) throw new Untranslatable();
  return { ...type, tag };
}

const TYPE_NAMES = { bool: "bool", str: "str", path: "Path", seconds: "timedelta", date: "datetime", now: "datetime" };

/** The type of a field that has a default and no annotation. */
export function typeOfValue(value: Value): Type {
  if (isScalar(value) && value.member) return { kind: "enum", enumeration: value.member.of };
  switch (value.kind) {
    case "none":
      return ANY;
    case "int":
      return INTEGER;
    case "float":
      return FLOAT;
    case "instance":
      return { kind: "class", model: value.model };
    case "dict":
      return { kind: "dict", key: STRING, item: ANY };
    case "list":
    case "tuple":
    case "set":
      return { kind: value.kind === "set" ? "set" : "list", item: ANY, isSequence: value.kind === "tuple" };
    default:
      return TYPES.get(TYPE_NAMES[value.kind])!;
  }
}
