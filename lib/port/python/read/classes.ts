// Which classes of a module are ported, and as what.
import { basename } from "node:path";
import type { Note, Todo } from "../../output/comment-text";
import { pascalCase } from "../../output/names";
import { translationOf, translations, type Enumeration, type Flavour, type Model } from "../records";
import type { Application, Binding, ClassBinding, Scope, Scoped } from "../scope";
import { assignmentOf, attempt, calleeOf, docstringOf, isFunction, lastName } from "../syntax";
import type { Expression } from "../syntax";
import { readBody } from "./body";
import { commentsAround } from "./comments";
import { readEnum } from "./enums";
import { configInBody, entriesOf, isConfig } from "./model-config";
import { signOfModule, signOfPath, surestOf, writtenPathOf, type VersionSign } from "./pydantic-version";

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

/** Whether a base or an attribute of the class is from that library. */
function usesTraitlets({ node, scope }: ClassBinding): boolean {
  const values = node.body.flatMap((statement) => assignmentOf(statement)?.value ?? []);
  return [...node.bases, ...values].some((each) => writtenPathOf(rootOf(each), scope.module).startsWith("traitlets"));
}

/** The start of a chain such as `Int(1).tag(config=True)`. */
const rootOf = (node: Expression): Expression =>
  node.nodeType === "Call" ? rootOf(node.func) : node.nodeType === "Attribute" ? rootOf(node.value) : node;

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

/** Reads the classes of the input files, and those of other modules as it meets them. */
export class ClassReader {
  /** Each after its bases, and a class inside another before that. */
  readonly models: Model[] = [];
  readonly enumerations: Enumeration[] = [];
  /** One for each class of the input that is not ported. */
  readonly leftOut: Todo[];
  readonly #inputs: ReadonlySet<Scope>;
  readonly #enumBases = new Map<Binding, Set<string>>();
  readonly #signs = new Map<Model, VersionSign>();
  /** For each class that has been looked at, whether that was as the base of one with fields. */
  readonly #tried = new Map<ClassBinding, boolean>();
  /** An unknown decorator is one thing to do, so the classes of a file that have it share a TODO. */
  readonly #decorators = new Map<string, Todo>();
  #takesModels = true;

  constructor(application: Application, inputs: readonly Scope[]) {
    this.#inputs = new Set(inputs);
    application.declare = (binding) => this.#declare(binding, false);
    const all = inputs.flatMap(classesIn);
    for (const binding of all) this.#declare(binding, false);
    // The list grows as annotations name the classes of other modules.
    for (const model of this.models) if (model.flavour !== "decorated") readBody(model);
    this.#takesModels = false;
    this.leftOut = all
      .filter((binding) => !translations.has(binding))
      .map((binding) => {
        const { node, scope } = binding;
        const problem = usesTraitlets(binding) ? "uses traitlets, which is not translated," : "has no fields to port,";
        return scope.source.todo(node, `${node.name} ${problem} and is left out`);
      });
  }

  #declare(binding: ClassBinding, asBase: boolean): void {
    const tried = this.#tried.get(binding);
    if (translations.has(binding) || tried || (tried === false && !asBase)) return;
    // While it is being read, a class that derives from itself by way of others finds no base.
    this.#tried.set(binding, true);
    const outer = binding.scope.outer!;
    const heads = binding.node.bases.map(headOf);
    for (const head of heads) translationOf(head, outer);
    const inherited = heads.flatMap((head) => [...(this.#enumBases.get(outer.resolve(head)) ?? [])]);
    const libraryBases = new Set([...heads.map((head) => outer.nameOf(head)), ...inherited]);
    if ([...libraryBases].some((name) => ENUM_BASE.test(name))) this.#declareEnum(binding, libraryBases);
    else if (this.#takesModels && !usesTraitlets(binding)) this.#declareModel(binding, libraryBases, asBase);
    this.#tried.set(binding, asBase);
  }

  #common({ node, scope, conditional }: ClassBinding): Omit<Enumeration, "kind" | "members" | "isText"> {
    const { source, output, module } = scope;
    const outer = scope.outer!;
    const notes: Note[] = [...commentsAround(node, source).above];
    if (conditional) notes.push(source.todoAt(node.lineno, `${node.name} is defined only under a condition`));
    for (const decorator of node.decorator_list) {
      const known = flavourOfDecorator(decorator, outer) ?? shorthandOf(decorator);
      if (known || HARMLESS_DECORATOR.test(outer.nameOf(decorator))) continue;
      const text = `@${source.textOf(decorator)}`;
      const first = this.#inputs.has(module) ? this.#decorators.get(source.path + text) : undefined;
      const todo = first ?? source.todo(decorator, `${node.name}: this decorator is not translated`, text);
      if (first) first.reason = first.reason.replace(/(?=: this decorator)/, `, ${node.name}`);
      notes.push(first ? `A TODO names ${text} for this class too.` : todo);
      this.#decorators.set(source.path + text, todo);
    }
    const isInput = this.#inputs.has(module);
    const around = outer.outer?.classes.find((each) => each.scope === outer)?.node.name;
    const fileName = pascalCase(basename(source.path).replace(/\.\w+$/, "")).replace(/^\P{L}+/u, "");
    const qualified = `${around ?? (isInput && this.#inputs.size === 1 ? "" : fileName)}${node.name}`;
    // A class at the top of the file has the first claim to its name.
    const isTaken = around !== undefined && module.bindings.has(node.name);
    const name = output.name(isTaken ? qualified : node.name, qualified, `${node.name}Model`);
    return { name, isInput, node, scope, doc: docstringOf(node.body[0]), notes, closing: [] };
  }

  #declareEnum(binding: ClassBinding, libraryBases: Set<string>): void {
    this.#enumBases.set(binding, libraryBases);
    if (!binding.node.body.some((statement) => /^[^_]/.test(assignmentOf(statement)?.name ?? "_"))) return;
    const enumeration: Enumeration = {
      ...this.#common(binding),
      kind: "enum",
      isText: libraryBases.has("str") || libraryBases.has("StrEnum"),
      members: new Map(),
    };
    translations.set(binding, enumeration);
    this.enumerations.push(enumeration);
    readEnum(enumeration, libraryBases);
  }

  #declareModel(binding: ClassBinding, libraryBases: Set<string>, asBase: boolean): void {
    const { node, scope } = binding;
    const outer = scope.outer!;
    const heads = node.bases.map(headOf);
    const modelsAmong = (some: Expression[]): Model[] =>
      some.map((head) => translationOf(head, outer)).filter((base) => base?.kind === "model");
    const stated = node.decorator_list.map((decorator) => flavourOfDecorator(decorator, outer)).find(Boolean);
    const addsFields = node.body.some((statement) => statement.nodeType === "AnnAssign");
    const strongest = [
      ...[...libraryBases].map((name) => BY_BASE.get(name)),
      ...modelsAmong(heads).map((base) => base.flavour),
    ].find((each) => each && each !== "plain");
    // A class of methods alone is ported if one with fields derives from it.
    for (const base of asBase || addsFields || stated || strongest
      ? heads.map((head) => outer.resolve(head, true))
      : []) {
      if (base.kind === "class") this.#declare(base, true);
    }
    const bases = modelsAmong(heads);
    const isKnown = (head: Expression): boolean =>
      !!translationOf(head, outer) || BY_BASE.has(outer.nameOf(head)) || HARMLESS_BASE.test(outer.nameOf(head));
    const foreign = node.bases.filter((base) => !isKnown(headOf(base)));
    const flavour =
      stated ??
      strongest ??
      (node.decorator_list.some(shorthandOf) ? "decorated" : undefined) ??
      flavourOfBody(binding, foreign.length > 0) ??
      (bases.length > 0 || (asBase && foreign.length === 0) ? "plain" : undefined);
    if (!flavour || libraryBases.has("RootModel") || libraryBases.has("Descriptor")) return;
    // An imported class with methods and a few attributes is more likely a part of the program than its data.
    if (flavour === "plain" && !asBase && !this.#inputs.has(scope.module) && node.body.some(isFunction)) return;

    const sign = surestOf([
      signOfModule(scope.module),
      ...heads.map((head) => signOfPath(outer.pathOf(head))),
      ...bases.map((base) => this.#signs.get(base)!),
    ]);
    const model: Model = {
      ...this.#common(binding),
      kind: "model",
      flavour,
      settings: libraryBases.has("BaseSettings") || bases.some((base) => base.settings),
      pydantic1: flavour === "pydantic" && (sign === "first" || sign === "likelyFirst"),
      bases: bases.filter((base) => (base.flavour === "decorated") === (flavour === "decorated")),
      config: new Map(),
      configComments: [],
      fields: [],
      methods: [],
      privates: [],
      constants: [],
    };
    this.#signs.set(model, sign);
    translations.set(binding, model);
    this.models.push(model);
    const isLost = (base: Expression): boolean =>
      foreign.includes(base) || modelsAmong([headOf(base)]).some((each) => !model.bases.includes(each));
    for (const base of node.bases.filter(isLost))
      model.notes.push(outer.source.todo(base, `${node.name}: what it inherits from this base is missing`));
    if (!stated && addsFields && bases.some((base) => /^(?:dataclass|attrs)$/.test(base.flavour))) {
      const reason = `${node.name} lacks its parent's decorator, so in Python its annotations are no fields`;
      model.notes.push(scope.source.todoAt(node.lineno, reason));
    }
    readConfig(model, outer, libraryBases.has("NamedTuple"));
    // A base from another module may be `BaseSettings`, as such options show.
    model.settings ||=
      foreign.length > 0 && [...model.config.keys()].some((name) => /^(?:env_|secrets_dir)/.test(name));
  }
}

/** The classes of a scope at any depth, each after those inside it. */
const classesIn = (scope: Scope): ClassBinding[] =>
  scope.classes.flatMap((binding) =>
    scope.outer && isConfig(binding.node) ? [] : [...classesIn(binding.scope), binding],
  );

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
