// From the models of a module to its classes.
import { classReference, printClass, type ClassCode, type FieldCode } from "../../output/class";
import { call, method, objectionTo, prose, written, type Code } from "../../output/code";
import type { Note } from "../../output/comment-text";
import { camelCase, FieldNames } from "../../output/names";
import type { Output } from "../../output/output";
import { translatedFunctions } from "../expressions/functions";
import { either, mayBe, SHAPES, shapeText } from "../expressions/shapes";
import { usesOmegaConf } from "../read/uses-omegaconf";
import {
  allFields,
  allMethods,
  isScalar,
  lineageOf,
  placeOf,
  type Field,
  type Method,
  type Model,
  type Shape,
  type Type,
} from "../records";
import { attempt } from "../syntax";
import { ClassOptions } from "./class-options";
import { decoratorsOf, printDecorated } from "./decorated";
import { valueCode, withDefault } from "./defaults";
import { typeText, widened, type Context } from "./descriptors";
import { withNames } from "./field-names";
import { classesIn, Graph, typesIn } from "./graph";
import { Members, type Readable } from "./members";
import { FieldValidators, validatorsOf, type Checked } from "./validators";

export class ClassWriter {
  readonly graph: Graph;
  readonly #classes = new Map<Model, ClassCode>();
  /** Each field of a class by its Python name, with those that it inherits. */
  readonly #fields = new Map<Model, Map<string, FieldCode>>();
  readonly #options = new Map<Model, ClassOptions>();
  readonly #members: Members;
  /** For each validator, whether it is translated for every field that it names in its own class. */
  readonly #validators = new Map<Method, boolean>();
  /** The validators that have become rules, which a subclass inherits. */
  readonly #ruling = new Set<Method>();

  constructor(
    models: readonly Model[],
    readonly output: Output,
  ) {
    this.graph = new Graph(models);
    this.#members = new Members(models);
    for (const model of models) this.#options.set(model, new ClassOptions(model, this.graph));
  }

  writeAll(): void {
    for (const model of this.graph.ordered()) this.#write(model);
  }

  #write(model: Model): void {
    const { output } = this;
    const place = placeOf(model);
    if (model.flavour === "decorated") {
      return output.add({ ...place, section: "class", print: (todos) => printDecorated(model, todos) });
    }
    const options = this.#options.get(model)!;
    const parent = model.bases.find((base) => allFields(base).length > 0) ?? model.bases[0];
    const inherited = (parent && this.#fields.get(parent)) ?? new Map<string, FieldCode>();
    const fields = allFields(model);
    const names = new FieldNames(fields.map(({ name }) => name));
    for (const { name } of inherited.values()) names.reserve(name);
    const methodNames = parent ? this.#members.namesIn(parent) : [];
    for (const name of methodNames) names.reserve(name);
    const named = fields.map((field) => [field, inherited.get(field.name)?.name ?? names.take(field.name)] as const);

    const all = new Map<string, FieldCode>();
    const own: FieldCode[] = [];
    const readable = new Map<string, Readable>();
    const settlers: (() => string[])[] = [];
    for (const [field, name] of named) {
      const { code, shape, settle } = this.#field(field, name, model, names);
      readable.set(field.name, { name, shape, isPlain: () => this.#isPlain(field, model) });
      settlers.push(settle);
      code.retypes = inherited.has(field.name) && inherited.get(field.name)!.type !== code.type;
      all.set(field.name, code);
      // The fields of a second base, and those that this class's options change, are written out again.
      if (field.owner === model || inherited.get(field.name)?.descriptor.text !== code.descriptor.text) own.push(code);
    }
    this.#fields.set(model, all);
    this.#members.add(model, parent, readable, names);
    const members = this.#members.write(
      model,
      settlers.flatMap((settle) => settle()),
    );

    const notes = [...model.notes, ...options.notes, ...diamondsOf(model), ...this.#conflictsOf(model, readable)];
    const done = model.methods.filter((each) => this.#isTranslated(each)).map(({ todo }): Note => todo);
    done.push(...model.privates.map(({ todo }) => todo).filter((todo) => this.#members.privates.has(todo)));
    const closing = summarised(
      model,
      model.closing.filter((note) => !done.includes(note)),
    );
    if (!options.loadName) notes.push(...model.configComments);
    for (const base of model.bases.filter((each) => each !== parent && lineageOf(each).some(hasMore))) {
      const reason = `${model.node.name}: of ${base.node.name}, a second base, it has only the fields`;
      notes.push(model.scope.source.todoAt(model.node.lineno, reason));
    }
    const type: ClassCode = {
      name: model.name,
      doc: model.doc,
      notes,
      decorators: decoratorsOf(model, notes).map(({ text }) => text),
      parent: parent && this.#classes.get(parent),
      fields: own,
      statics: this.#statics(model, closing),
      members,
      closing,
    };
    this.#classes.set(model, type);
    output.add({ ...place, section: "class", print: (todos) => printClass(type, todos) });
    if (!options.loadName) return;
    const nested = fields.flatMap((field) => {
      const inner = options.nestedSettingsOf(field);
      return inner ? [[all.get(field.name)!.name, written(this.#options.get(inner)!.loadName!, {})] as const] : [];
    });
    output.loadOptions(
      { ...place, name: options.loadName },
      model.name,
      options.loadCode(nested),
      model.configComments,
    );
  }

  /** Whether nothing but its type checks what is assigned to a field, in the class and in its subclasses. */
  #isPlain(field: Field, model: Model): boolean {
    const heirs = this.graph.models.filter((each) => lineageOf(each).includes(model));
    return heirs.every((each) => {
      const options = this.#options.get(each)!;
      const types = typesIn(field.type).map((type) => options.constrain(type));
      return !options.frozen && !field.readonly && validatorsOf(field, each).length === 0 && types.every(isBare);
    });
  }

  /** A static method becomes a function of the module, if translated code calls it. */
  #isTranslated(method: Method): boolean {
    if (method.role?.kind === "static") return translatedFunctions.has(method.callable!.node);
    const { role, owner } = method;
    if (role?.kind !== "validator") return this.#members.translated.has(method);
    // One that is only for the fields of subclasses is translated with each of those, or is a TODO there.
    const applies = ({ name }: Field): boolean => role.fields.includes(name) || role.fields.includes("*");
    const isInherited = (): boolean =>
      this.graph.models.some((each) => lineageOf(each).includes(owner) && allFields(each).some(applies));
    // A key that is no field's may still be refused by its rewriting.
    if (role.byField && !role.fields.every((name) => allFields(owner).some((field) => field.name === name)))
      return false;
    return this.#validators.get(method) ?? (allMethods(owner).get(method.name) === method && isInherited());
  }

  /** Where a class redefines what the translated code of its bases counts on. */
  #conflictsOf(model: Model, fields: ReadonlyMap<string, Readable>): Note[] {
    const retyped = [...fields].flatMap(([name, { shape }]) =>
      this.#members.isBrokenBy(model, name, shape) ? name : [],
    );
    const replaced = model.bases
      .flatMap((base) => [...allMethods(base).values()])
      .filter((each) => this.#isTranslated(each) && model.scope.bindings.has(each.name))
      .filter(
        ({ name, role }) =>
          model.methods.find((own) => own.name === name)?.role?.kind !== role?.kind ||
          this.#ruling.has(allMethods(model.bases[0]!).get(name)!),
      )
      .map(({ name }) => name);
    return [...retyped, ...replaced].map((name) =>
      model.scope.source.todoAt(
        model.node.lineno,
        `${model.node.name}.${name}: the code that it inherits counts on its parent's ${name}`,
      ),
    );
  }

  /** Settles what becomes of the validators that are no steps of the field, and returns the rules among them. */
  #settle(validators: FieldValidators, checked: Checked, notes: Note[]): string[] {
    const { field, model } = validators;
    const record = (method: Method, isDone: boolean): void => {
      if (method.owner === model) this.#validators.set(method, isDone && this.#validators.get(method) !== false);
      else if (!isDone && this.#isTranslated(method)) notes.push(method.todo);
    };
    for (const { method } of checked.translated) if (method) record(method, true);
    // A rule sees the value that is stored, be that given or the default.
    const hasDefault = !!(field.initial ?? field.computed ?? field.optional);
    const mayRule = checked.left.length === 1 && (checked.checksDefault || !hasDefault);
    return checked.left.flatMap((validator) => {
      const { method, mode } = validator;
      if (!method) notes.push(field.validators.find((each) => each === validator)!.todo);
      if (!method || (mayRule && this.#ruling.has(method) && method.owner !== model && field.owner !== model))
        return [];
      const rule =
        mayRule && mode === "after" && method.owner === model ? attempt(() => validators.asRule(validator)) : undefined;
      record(method, rule !== undefined);
      if (rule) this.#ruling.add(method);
      return rule || [];
    });
  }

  #context(model: Model, owner: Model, todo: Context["todo"]): Context {
    return {
      todo,
      options: this.#options.get(model)!,
      optionsOf: (target) => this.#options.get(target)!,
      isRecursive: (target) => this.graph.leads(target, owner),
      classOf: (target) => classReference(this.#classes.get(target) ?? { name: target.name, fields: [], notes: [] }),
      keepsTypes: (target, ancestor) =>
        [...(this.#fields.get(ancestor) ?? [])].every(
          ([name, { type }]) => this.#fields.get(target)?.get(name)?.type === type,
        ),
      fieldName: (target, name) => this.#fields.get(target)?.get(name)?.name ?? camelCase(name),
    };
  }

  #field(
    field: Field,
    name: string,
    model: Model,
    names: FieldNames,
  ): { code: FieldCode; shape: Shape | undefined; settle: () => string[] } {
    const { owner, statement } = field;
    const notes = [...field.notes];
    const todo = (reason: string): void =>
      void notes.push(owner.scope.source.todo(statement, `${owner.node.name}.${field.name}: ${reason}`));
    const context = this.#context(model, owner, todo);
    const { options } = context;
    const type = widened(field.type, field.initial ? [field.initial] : []);
    const validators = new FieldValidators(field, model, this.#members, context);
    const checked = validators.apply(type);
    const defaulted = withDefault(checked, { ...field, type }, context);
    let { code } = defaulted;
    if (defaulted.remark) notes.push(defaulted.remark);
    const add = (modifier: Parameters<typeof method>[1], ...args: Code[]): void =>
      void (code = method(code, modifier, ...args));
    if (defaulted.trait === "optional") add("optional");
    if (field.readonly || options.frozen) add("readonly");

    code = withNames(code, field, name, names, context);
    if (field.variables.length > 0 && !model.pydantic1) notes.push("pydantic 2 ignores its env=, and so does load.");
    if (field.name === "defaults" && usesOmegaConf(model))
      todo("Hydra takes this for a defaults list; here it is a plain field");
    if (field.name === "__root__") todo("in Python the data is this field's value, with no key");
    if (field.deprecated !== undefined) add("deprecated", prose(field.deprecated));
    if (field.description) add("describe", prose(field.description));

    const objection = objectionTo(code);
    if (objection !== undefined) {
      todo(`anything is accepted, since ${objection}`);
      code = method(call("Any"), "optional");
    }
    const recursive = classesIn(field).some(context.isRecursive);
    const { trait } = defaulted;
    const held = either(checked.shape, defaulted.extra ?? [], isLoose(field, model, checked.shape) ? SHAPES.int : []);
    const stated =
      (checked.converts || defaulted.extra?.length ? attempt(() => `(${shapeText(held)})`) : undefined) ??
      typeText(type);
    const text = objection === undefined ? `${stated}${trait === "optional" ? " | undefined" : ""}` : "unknown";
    return {
      code: { name, descriptor: code, notes, recursive, trait, spaced: !!field.spaced, type: text },
      shape: objection === undefined && trait !== "optional" ? held : undefined,
      settle: () => this.#settle(validators, checked, notes),
    };
  }

  /** A subclass's static must have its parent's type, which only values of one simple kind are sure to have. */
  #statics(model: Model, closing: Note[]): string[] {
    const [, ...ancestors] = lineageOf(model);
    const family =
      model.constants.length > 0 ? this.graph.models.filter((other) => lineageOf(other).includes(model)) : [];
    return model.constants.flatMap(({ name, value, statement }) => {
      const overridden = ancestors.flatMap(({ constants }) => constants).filter((each) => each.name === name);
      const fits = overridden.every((each) => isScalar(value) && !value.member && each.value.kind === value.kind);
      const clashes = family.some((other) => allFields(other).some((field) => camelCase(field.name) === name));
      const context = { ...this.#context(model, model, () => undefined), isRecursive: () => true };
      const code = fits && !clashes ? attempt(() => valueCode(value, undefined, context)) : undefined;
      if (code) return `static ${name} = ${code.text};`;
      closing.unshift(
        model.scope.source.todo(statement, `${model.node.name}.${name} is no field, and is not translated`),
      );
      return [];
    });
  }
}

const BARE = new Set((["Any", "Bool", "Float", "Int", "Path", "Str"] as const).map((name) => call(name).text));

/** Whether the type takes all that its shape allows, leaving aside its parts. */
const isBare = (type: Type): boolean =>
  !type.rules?.length &&
  (type.kind === "scalar" ? BARE.has(type.code.text) : type.kind !== "tuple" && type.kind !== "class");

/** A float's default stays an int in Python, unless pydantic checks it. */
const isLoose = ({ initial }: Field, { settings }: Model, shape: Shape): boolean =>
  initial?.kind === "int" && !settings && mayBe(shape, "float");

/** Of a class that is only imported, the methods that run only when they are called share one TODO, which quotes none. */
function summarised({ isInput, methods, node, scope }: Model, closing: Note[]): Note[] {
  const isPlain = ({ role, todo }: Method): boolean =>
    closing.includes(todo) && (role?.kind === "method" || role?.kind === "static");
  const plain = isInput ? [] : methods.filter(isPlain);
  if (plain.length < 2) return closing;
  const reason = `${node.name}: these methods are not translated: ${plain.map(({ name }) => name).join(", ")}`;
  return [
    ...closing.filter((note) => !plain.some(({ todo }) => todo === note)),
    scope.source.todoAt(plain[0]!.todo.line, reason),
  ];
}

const hasMore = ({ constants, closing }: Model): boolean =>
  constants.length > 0 || closing.some((note) => typeof note !== "string");

/** The libraries disagree on a field that a later base overrides while the first only inherits it. */
function diamondsOf(model: Model): Note[] {
  const winners = allFields(model);
  return model.bases.flatMap(allFields).flatMap((field) => {
    const winner = winners.find(({ name }) => name === field.name)!;
    if (winner.owner === field.owner || !lineageOf(field.owner).includes(winner.owner)) return [];
    const reason = `${model.node.name}.${field.name} is that of ${winner.owner.node.name}, although ${field.owner.node.name} overrides it`;
    return model.scope.source.todoAt(model.node.lineno, reason);
  });
}
