// Which classes of a module are ported, and as what.
import type { Note, Todo } from "../../output/comment-text";
import { translationOf, translations, type Enumeration, type Flavour, type Model } from "../records";
import type { ClassBinding, Scope, Scoped } from "../scope";
import { assignmentOf, attempt, calleeOf, docstringOf, everything, lastName } from "../syntax";
import type { Expression, Node } from "../syntax";
import { readBody } from "./body";
import { commentsAround } from "./comments";
import { readEnum } from "./enums";
import { configInBody, entriesOf, isConfig } from "./model-config";

const BY_BASE = new Map<string, Flavour>([
  ["BaseModel", "pydantic"],
  ["BaseSettings", "pydantic"],
  ["GenericModel", "pydantic"],
  ["Validated", "descriptors"],
  ["TypedDict", "typedDict"],
  ["NamedTuple", "dataclass"],
]);

const ENUM_BASE = /^(?:Enum|IntEnum|StrEnum|Flag|IntFlag)$/;
const HARMLESS_BASE = /^(?:object|ABC|Generic)$/;
const HARMLESS_DECORATOR = /^(?:final|unique)$/;
const ATTRS_DECORATOR = /^attrs?\.(?:s|attrs|attributes|define|mutable|frozen|dataclass)$/;

/** These are often defined in the very file that uses them, so the name alone decides. */
export const shorthandOf = (decorator: Expression): "ValidString" | "ValidNumber" | undefined => {
  const kind = /^valid_?(string|number)$/i.exec(lastName(calleeOf(decorator)) ?? "")?.[1]!.toLowerCase();
  return kind === undefined ? undefined : kind === "string" ? "ValidString" : "ValidNumber";
};

function flavourOfDecorator(decorator: Expression, scope: Scope): Flavour | undefined {
  const path = scope.pathOf(calleeOf(decorator));
  if (ATTRS_DECORATOR.test(path) || /^(?:define|frozen)$/.test(path)) return "attrs";
  return /\bdataclass$/.test(path) ? "dataclass" : undefined;
}

const headOf = (base: Expression): Expression => (base.nodeType === "Subscript" ? base.value : base);

/** Options, arguments of `Field` and methods that the first version lacks. */
const WORD_OF_PYDANTIC_2 =
  /^(?:from_attributes|populate_by_name|json_schema_extra=?|pattern=|(?:validation|serialization)_alias=|model_(?:dump|validate)(?:_json)?)$/;

/** The two versions differ on `Optional` without a default. A file that shows no sign of the first is of the second. */
function usesPydantic1(module: Scope): boolean {
  const nodes = module.source.body.flatMap(everything);
  const paths = nodes.map((node) =>
    node.nodeType === "Name" || node.nodeType === "Attribute" ? module.pathOf(node) : "",
  );
  const uses = (pattern: RegExp): boolean => paths.some((path) => pattern.test(path));
  if (uses(/^pydantic\.(?:v1\.|BaseSettings$)/)) return true;
  const configs = nodes.filter(isConfig);
  const wordsOf = (node: Node): string[] => {
    if (node.nodeType === "Attribute") return [node.attr];
    if (node.nodeType === "Call" && module.nameOf(node.func) === "Field")
      return node.keywords.map(({ arg }) => `${arg}=`);
    return [assignmentOf(node)?.name ?? ""];
  };
  if (
    uses(/^pydantic_settings|(?:(?:field|model)_(?:validator|serializer)|ConfigDict|computed_field)$/) ||
    nodes.flatMap(wordsOf).some((word) => WORD_OF_PYDANTIC_2.test(word)) ||
    configs.some(({ nodeType }) => nodeType !== "ClassDef")
  )
    return false;
  const inner = module.classes.flatMap(({ node }) => node.body);
  return uses(/^pydantic\.(?:root_)?validator$/) || inner.some(isConfig);
}

/** A class that derives from no library's has to be known by its body. */
function flavourOfBody({ node, scope }: ClassBinding, hasForeignBase: boolean): Flavour | undefined {
  const assignments = node.body.flatMap((statement) => assignmentOf(statement) ?? []);
  const calls = assignments.map(({ value }) => (value ? scope.pathOf(calleeOf(value)) : ""));
  if (calls.some((path) => path.startsWith("descriptors."))) return "descriptors";
  const hasConfig =
    assignments.some(({ name }) => name === "model_config") || (hasForeignBase && node.body.some(isConfig));
  if (hasConfig || calls.some((path) => path.startsWith("pydantic."))) return "pydantic";
  const fields = assignments.filter(({ name, annotation }) => !name.startsWith("_") && (annotation || !hasForeignBase));
  return fields.length > 0 ? "plain" : undefined;
}

/** A class of methods alone is ported if one with fields derives from it. */
const isBaseOfFields = (binding: ClassBinding, outer: Scope): boolean =>
  outer.classes.some(
    ({ node }) =>
      node.bases.some((base) => outer.resolve(headOf(base)) === binding) &&
      node.body.some(({ nodeType }) => nodeType === "AnnAssign"),
  );

export class ClassReader {
  /** In the order of the file, with a class inside another before that. */
  readonly declarations: (Model | Enumeration)[] = [];
  /** One for each class that is not ported. */
  readonly leftOut: Todo[] = [];
  readonly #enumBases = new Map<ClassBinding, Set<string>>();
  readonly #pydantic1: boolean;

  constructor(module: Scope) {
    this.#pydantic1 = usesPydantic1(module);
    this.#declareAll(module, "");
    // A default may be a member of any enum, and an annotation may name any class.
    for (const [binding, bases] of this.#enumBases) {
      const enumeration = translations.get(binding);
      if (enumeration?.kind === "enum") readEnum(enumeration, bases);
    }
    for (const declaration of this.declarations)
      if (declaration.kind === "model" && declaration.flavour !== "decorated") readBody(declaration);
  }

  #declareAll(scope: Scope, outerName: string): void {
    for (const binding of scope.classes) {
      const { node } = binding;
      if (scope.outer && isConfig(node)) continue;
      this.#declareAll(binding.scope, node.name);
      const declaration = this.#declare(binding, scope, outerName);
      if (declaration) {
        translations.set(binding, declaration);
        this.declarations.push(declaration);
      } else this.leftOut.push(scope.source.todo(node, `${node.name} has no fields to port, and is left out`));
    }
  }

  #declare(binding: ClassBinding, outer: Scope, outerName: string): Model | Enumeration | undefined {
    const { node, scope } = binding;
    const heads = node.bases.map(headOf);
    const inherited = heads
      .map((head) => outer.resolve(head))
      .flatMap((base) => [...(this.#enumBases.get(base as ClassBinding) ?? [])]);
    const libraryBases = new Set([...heads.map((head) => outer.nameOf(head)), ...inherited]);
    const common = (): Omit<Enumeration, "kind" | "members"> => {
      const { above } = commentsAround(node, scope.source);
      const notes: Note[] = [...above];
      if (binding.conditional)
        notes.push({ line: node.lineno, reason: `${node.name} is defined only under a condition` });
      for (const decorator of node.decorator_list) {
        const known = flavourOfDecorator(decorator, outer) ?? shorthandOf(decorator);
        if (known || HARMLESS_DECORATOR.test(outer.nameOf(decorator))) continue;
        notes.push({
          line: decorator.lineno,
          reason: `${node.name}: this decorator is not translated`,
          original: `@${scope.source.textOf(decorator)}`,
        });
      }
      // A class at the top of the file has the first claim to its name.
      const isTaken = outerName !== "" && outer.module.bindings.has(node.name);
      const name = scope.output.names.take(
        isTaken ? outerName + node.name : node.name,
        `${outerName}${node.name}`,
        `${node.name}Model`,
      );
      return { name, node, scope, doc: docstringOf(node.body[0]), notes, closing: [] };
    };
    if ([...libraryBases].some((name) => ENUM_BASE.test(name))) {
      this.#enumBases.set(binding, libraryBases);
      const hasMembers = node.body.some((statement) => /^[^_]/.test(assignmentOf(statement)?.name ?? "_"));
      return hasMembers ? { ...common(), kind: "enum", members: new Map() } : undefined;
    }

    const bases = heads.map((head) => translationOf(head, outer)).filter((base) => base?.kind === "model");
    const isKnown = (head: Expression): boolean =>
      !!translationOf(head, outer) || BY_BASE.has(outer.nameOf(head)) || HARMLESS_BASE.test(outer.nameOf(head));
    const foreign = node.bases.filter((base) => !isKnown(headOf(base)));
    const flavours = [...[...libraryBases].map((name) => BY_BASE.get(name)), ...bases.map((base) => base.flavour)];
    const stated = node.decorator_list.map((decorator) => flavourOfDecorator(decorator, outer)).find(Boolean);
    const derived = flavours.find((each) => each && each !== "plain") ?? flavours.find(Boolean);
    const decorated = node.decorator_list.some(shorthandOf) ? "decorated" : undefined;
    const flavour =
      stated ??
      (derived === "plain" ? undefined : derived) ??
      decorated ??
      flavourOfBody(binding, foreign.length > 0) ??
      derived ??
      (foreign.length === 0 && isBaseOfFields(binding, outer) ? "plain" : undefined);
    if (!flavour || libraryBases.has("RootModel") || libraryBases.has("Descriptor")) return undefined;

    const model: Model = {
      ...common(),
      kind: "model",
      flavour,
      settings: libraryBases.has("BaseSettings") || bases.some((base) => base.settings),
      pydantic1: flavour === "pydantic" && this.#pydantic1,
      bases: bases.filter((base) => (base.flavour === "decorated") === (flavour === "decorated")),
      config: new Map(),
      configComments: [],
      fields: [],
      constants: [],
    };
    const lost = node.bases.filter(
      (base) =>
        foreign.includes(base) ||
        bases.some((each) => each === translationOf(headOf(base), outer) && !model.bases.includes(each)),
    );
    for (const base of lost)
      model.notes.push(outer.source.todo(base, `${node.name}: what it inherits from this base is missing`));
    const addsFields = node.body.some((statement) => statement.nodeType === "AnnAssign");
    if (!stated && addsFields && bases.some((base) => /^(?:dataclass|attrs)$/.test(base.flavour))) {
      model.notes.push({
        line: node.lineno,
        reason: `${node.name} lacks its parent's decorator, so in Python its annotations are no fields`,
      });
    }
    readConfig(model, outer, libraryBases.has("NamedTuple"));
    // A base from another module may be `BaseSettings`, as such options show.
    model.settings ||=
      foreign.length > 0 && [...model.config.keys()].some((name) => /^(?:env_|secrets_dir)/.test(name));
    return model;
  }
}

function readConfig(model: Model, outer: Scope, isTuple: boolean): void {
  const { node, config, notes } = model;
  const add = (entries: Iterable<readonly [string, Scoped]>): void => {
    for (const [name, option] of entries) config.set(name, option);
  };
  // Unlike fields, pydantic takes these from the last base that has them.
  for (const base of model.bases) add([...base.config].filter(([name]) => name !== "total" && name !== "auto_attribs"));
  const decorators = node.decorator_list.filter((decorator) => flavourOfDecorator(decorator, outer));
  model.frozen =
    isTuple ||
    decorators.some((decorator) => outer.nameOf(calleeOf(decorator)) === "frozen") ||
    model.bases.some((base) => base.frozen);
  add(configInBody(model));
  for (const { arg = "**", value } of [
    ...decorators.flatMap((each) => ("keywords" in each ? each.keywords : [])),
    ...node.keywords,
  ]) {
    const option = { node: value, scope: outer };
    const entries = arg === "config" ? attempt(() => entriesOf(option)) : [[arg, option] as const];
    if (entries) add(entries);
    else notes.push(outer.source.todo(value, `${node.name}: its config is not translated`));
  }
}
