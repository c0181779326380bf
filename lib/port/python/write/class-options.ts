// What the options of a class mean here: for its fields, and for `load`.
import { labelOf, literal, object, type Code } from "../../output/code";
import type { Note } from "../../output/comment-text";
import { camelCase } from "../../output/names";
import { SHAPES } from "../expressions/shapes";
import { shapeOfType } from "../expressions/terms";
import { isPydantic } from "../read/methods";
import { usesOmegaConf } from "../read/uses-omegaconf";
import { allFields, lineageOf, type Field, type Model, type Shape, type Type, type Value } from "../records";
import type { Scoped } from "../scope";
import { attempt, isFunction, lastName, Untranslatable } from "../syntax";
import { constrained } from "../types/constraints";
import { STRING } from "../types/known-types";
import { innerValues } from "../values/constants";
import { evaluate, optionOf, stringsOf } from "../values/evaluate";
import { generatedAlias } from "./alias-generators";
import { typesIn, type Graph } from "./graph";

/** These are about Python's own machinery or its JSON Schema, or ask for what is always so here. */
const WITHOUT_EFFECT = new Set(
  `arbitrary_types_allowed auto_attribs auto_detect auto_exc cache_hash cmp collect_by_mro
  copy_on_model_validation defer_build eq from_attributes getstate_setstate hash hide_input_in_errors ignored_types init
  keep_untouched kw_only match_args order orm_mode
  protected_namespaces repr revalidate_instances schema_extra slots smart_union str strict title total
  underscore_attrs_are_private unsafe_hash use_attribute_docstrings use_enum_values validate_assignment
  weakref_slot`.split(/\s+/),
);

const OWN_NAMES = ["populate_by_name", "validate_by_name", "allow_population_by_field_name"];

/** The constraints that an option puts on every string, in either version of pydantic. */
const ON_STRINGS = /^(?:(?:any)?str_(strip_whitespace|(?:to_)?lower|(?:to_)?upper|m.._length)|(m..)_anystr_length)$/;

function flagOf(option: Scoped): boolean {
  const value = optionOf(option);
  if (typeof value !== "boolean") throw new Untranslatable();
  return value;
}

const extraOf = (option: Scoped | undefined): string | undefined =>
  option && (option.node.nodeType === "Attribute" ? option.node.attr : String(optionOf(option)));

export class ClassOptions {
  readonly notes: Note[] = [];
  /** The reference to the options for `load`, if the class needs any. */
  readonly loadName: string | undefined;
  /** Whether a class of the module ignores unknown keys, which those inside it would then do too. */
  readonly mayIgnore: boolean;
  /** Whether its fields can be given by anything but variables. */
  readonly readsKeys: boolean;
  /** Whether it is settings, or is inside some. */
  readonly readsVariables: boolean;
  /** Whether another class has it as a field. */
  readonly isNested: boolean;
  frozen: boolean;
  /** Whether Python runs validators on defaults. */
  checksDefaults: boolean;
  takesOwnNames = false;
  prefix = "";
  unknownKeys: "ignore" | "reject" | undefined;
  readonly #load: Record<string, unknown> = {};
  readonly #settings: Record<string, unknown> = {};
  #generated = new Map<Field, string>();
  readonly #onStrings: [name: string, value: Value][] = [];

  constructor(
    readonly model: Model,
    readonly graph: Graph,
  ) {
    this.frozen = model.frozen ?? false;
    this.checksDefaults = model.settings;
    for (const [name, option] of model.config) {
      if (WITHOUT_EFFECT.has(name) || name.startsWith("json_schema_") || attempt(() => this.#read(name, option)))
        continue;
      this.#todo(name, option, "this option has no effect here");
    }
    this.mayIgnore = graph.models.some(
      (each) => isPydantic(each) || /^(?:ignore|allow)$/.test(extraOf(each.config.get("extra")) ?? ""),
    );
    this.isNested = graph.isNested(model);
    this.readsKeys = graph.isNested(model) || "files" in this.#load;
    this.readsVariables = model.settings || graph.models.some((each) => each.settings && graph.leads(each, model));
    // pydantic 1 never looks at the other names of a .env file.
    if (model.settings) this.unknownKeys = model.pydantic1 ? "ignore" : (this.unknownKeys ?? "reject");
    else if (isPydantic(model)) this.unknownKeys ??= "ignore";
    if (this.unknownKeys === "ignore") this.#load.unknownKeys = "ignore";
    const fields = [...graph.reachedFrom(model)].flatMap((each) => each.fields);
    const hasPaths = fields
      .flatMap(({ type }) => typesIn(type))
      .some((type) => type.kind === "scalar" && type.family === "path");
    if (hasPaths) this.#load.relativeTo = "cwd";
    if (usesOmegaConf(model)) this.#load.interpolation = true;
    const isLoaded = model.settings || (!this.isNested && fields.length > 0 && Object.keys(this.#load).length > 0);
    if (isLoaded) this.loadName = model.scope.output.name(`${camelCase(labelOf(model.name))}Options`);
  }

  /** The options for `load`. `nested` has those of the settings inside, by their fields. */
  loadCode(nested: readonly (readonly [string, Code])[]): Code {
    const entriesOf = (values: object): [string, Code][] =>
      Object.entries(values).map(([name, value]) => [name, literal(value)]);
    const settings = object([
      ...entriesOf(this.#settings),
      ...(nested.length > 0 ? [["nested", object(nested)] as const] : []),
    ]);
    return object([
      ...entriesOf(this.#load),
      ...(this.model.settings ? [["pydanticSettings", settings] as const] : []),
    ]);
  }

  /** The class of a field, if that is settings whose own variables `load` reads along with those of this class. */
  nestedSettingsOf({ type, initial, owner }: Field): Model | undefined {
    if (!this.model.settings || type.kind !== "class" || !type.model.settings || this.graph.leads(type.model, owner))
      return undefined;
    const isPlain = initial?.kind === "instance" && initial.model === type.model && innerValues(initial).length === 0;
    return !initial || initial.kind === "none" || isPlain ? type.model : undefined;
  }

  /** What a field of the type holds in Python. An enum may have given way to its values. */
  shapeOf(type: Type): Shape {
    const losesMembers = optionOf(this.model.config.get("use_enum_values")) === true;
    return losesMembers && typesIn(type).some(({ kind }) => kind === "enum") ? SHAPES.opaque : shapeOfType(type);
  }

  /** The names under which Python takes the field, if they are not its own. */
  aliasesOf(field: Field): string[] {
    return field.aliases.length > 0 ? field.aliases : [this.#generated.get(field) ?? []].flat();
  }

  /** The type, with what the class asks of every string. */
  constrain(type: Type): Type {
    if (type.kind !== "scalar" || type.family !== "text") return type;
    return this.#onStrings.reduce<Type>((each, [name, value]) => constrained(each, name, value), type);
  }

  /** One that the class has from a base was told of there. */
  #todo(name: string, option: Scoped, reason: string): void {
    if (this.model.bases.some(({ config }) => config.get(name) === option)) return;
    const { node, scope } = option;
    const original = `${name}=${scope.source.textOf(node)}`;
    this.notes.push(scope.source.todo(node, `${this.model.node.name}: ${reason}`, original));
  }

  /** Says whether the option is carried over. */
  #read(name: string, option: Scoped): boolean {
    const [, constraint, end] = ON_STRINGS.exec(name) ?? [];
    if (constraint ?? end) {
      const entry: [string, Value] = [
        end ? `${end}_length` : constraint!.replace(/^(?=lower|upper)/, "to_"),
        evaluate(option.node, option.scope),
      ];
      constrained(STRING, ...entry);
      this.#onStrings.push(entry);
    } else if (OWN_NAMES.includes(name)) this.takesOwnNames = flagOf(option);
    else if (name === "validate_default" || name === "validate_all") this.checksDefaults = flagOf(option);
    else if (name === "validate_by_alias") return flagOf(option);
    else if (name === "case_sensitive" && !this.model.settings) return true;
    else if (name === "frozen") this.frozen = flagOf(option);
    else if (name === "allow_mutation") this.frozen = !flagOf(option);
    else if (name === "metaclass") return lastName(option.node) === "ABCMeta";
    else if (name === "alias_generator") {
      const fields = optionOf(option) === null ? [] : allFields(this.model);
      this.#generated = new Map(
        fields.map((field) => [field, generatedAlias(option, field.name, this.model.pydantic1)]),
      );
    } else if (name === "extra") return this.#readExtra(option);
    else return this.model.settings && this.#readSetting(name, option);
    return true;
  }

  #readExtra(option: Scoped): boolean {
    const choice = extraOf(option);
    if (choice === "allow") this.#todo("extra", option, "unknown keys are ignored here, and not kept");
    this.unknownKeys =
      choice === "forbid" ? "reject" : choice === "ignore" || choice === "allow" ? "ignore" : undefined;
    return this.unknownKeys !== undefined;
  }

  #readSetting(name: string, option: Scoped): boolean {
    const load = this.#load;
    const optionalFiles = (): object[] => stringsOf(option).map((path) => ({ path, optional: true }));
    const value = optionOf(option);
    if (value === null) return true;
    switch (name) {
      case "env_prefix":
        this.prefix = stringsOf(option).join("");
        if (this.prefix) load.envPrefix = this.prefix;
        return true;
      case "env_file":
        load.envFiles = optionalFiles();
        return true;
      case "env_ignore_empty":
        if (flagOf(option)) load.ignoreEmptyEnv = true;
        return true;
      case "secrets_dir":
        load.secretsDir = typeof value === "string" ? value : stringsOf(option);
        return true;
      case "json_file":
      case "toml_file":
      case "yaml_file": {
        // Python reads them only if this method says so.
        const methods = lineageOf(this.model).flatMap(({ node }) => node.body.filter(isFunction));
        if (!methods.some((each) => each.name === "settings_customise_sources")) return false;
        const files = optionalFiles().map((file) => ({ ...file, format: name.slice(0, -"_file".length) }));
        load.files = [...((load.files as object[] | undefined) ?? []), ...files];
        return true;
      }
      case "env_parse_none_str":
      case "env_nested_delimiter":
        if (value !== "" || name === "env_parse_none_str")
          this.#settings[camelCase(name.slice("env_".length))] = stringsOf(option).join("");
        return true;
      case "env_nested_max_split":
        if (typeof value === "bigint" && value > 0) this.#settings.nestedMaxSplit = Number(value);
        return typeof value === "bigint";
      case "case_sensitive":
      case "nested_model_default_partial_update":
        if (flagOf(option)) this.#settings[name === "case_sensitive" ? "caseSensitive" : "partialUpdate"] = true;
        return true;
      default:
        return name.endsWith("_encoding") && /^utf-?8(?:-sig)?$/i.test(String(value));
    }
  }
}
