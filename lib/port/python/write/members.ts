// The getters, methods and rules of the classes, and what code may read of an instance.
import { array, literal, reference, typed, variable } from "../../output/code";
import { docComment, type Todo } from "../../output/comment-text";
import { Names, type FieldNames } from "../../output/names";
import type { Translated } from "../expressions/functions";
import { bodyOf, bound, callOf, enter, invoked, mayThrowIn, parametersOf, purposeOf } from "../expressions/functions";
import { fits, loosened, SHAPES, shapeText } from "../expressions/shapes";
import { BodyWriter } from "../expressions/statements";
import { known, refuse, standIn, variableName, type Frame, type Host, type Term } from "../expressions/terms";
import { knownText } from "../expressions/texts";
import { frameOf, translate } from "../expressions/translate";
import { allFields, allMethods, lineageOf, type Callable, type Method, type Model, type Shape } from "../records";
import { attempt, docstringOf, lastName } from "../syntax";
import { splitCheck, storedIn } from "./assigning-checks";
import { privateOf, PrivateUses, uncheckedShape, type Private, type Uses } from "./privates";

/** A field as code sees it. One whose value is not sure to be Python's has no shape. */
export interface Readable {
  name: string;
  shape: Shape | undefined;
  /** Whether it stores every value of its shape as that is, as Python does on assignment. */
  isPlain: () => boolean;
}

interface Member extends Translated, Uses {
  parameters: Shape[];
  text: string;
}

/** Gives the fields of a rule's instance, by their Python names. */
export type FieldReader = (name: string) => Term;

const NOTHING = known({ kind: "none", value: null });

/** The fields as pydantic's dict of them, of which only `data["a"]` and `data.get("a")` are translated. */
export const dataOf = (read: FieldReader): Term =>
  standIn({
    attribute: (name) =>
      /^(?:get|__getitem__)$/.test(name)
        ? standIn({ call: ({ positional: [key] }) => (key?.value?.kind === "str" ? read(key.value.value) : refuse()) })
        : refuse(),
    keys: (name) => attempt(() => read(name)) !== undefined,
  });

/** Whether a function's first parameter is its class. */
export const takesClass = (callable: Callable): boolean =>
  parametersOf(callable)[0]?.name === "cls" ||
  ("decorator_list" in callable.node && callable.node.decorator_list.some((each) => lastName(each) === "classmethod"));

/** Translates the functions of classes whose fields have been written. */
export class Members implements Host {
  readonly translate = translate;
  /** Those that need no TODO. */
  readonly translated = new Set<Method>();
  /** The fields that code of each class has relied on. */
  readonly #relied: [model: Model, name: string][] = [];
  readonly #classes = new Map<
    Model,
    { fields: ReadonlyMap<string, Readable>; names: FieldNames; parent: Model | undefined }
  >();
  readonly #members = new Map<Method, Member | undefined>();
  /** The private attributes that are translated, by their TODOs. */
  readonly privates = new Map<Todo, Private>();
  readonly #classTerms = new Map<Model, Term>();

  constructor(readonly models: readonly Model[]) {}

  /** From now on, code may read instances of the class. */
  add(model: Model, parent: Model | undefined, fields: ReadonlyMap<string, Readable>, names: FieldNames): void {
    this.#classes.set(model, { fields, names, parent });
    for (const each of model.privates) {
      const made = attempt(() => privateOf(each, model, this.familyOf(model)));
      if (made) this.privates.set(each.todo, made);
    }
  }

  /** The class and its subclasses, with all their bases. */
  familyOf(model: Model): Model[] {
    return [...new Set(this.models.filter((each) => lineageOf(each).includes(model)).flatMap(lineageOf))];
  }

  #private(model: Model | undefined, name: string): Term | undefined {
    if (!model) return undefined;
    const todo = model.privates.find((each) => each.name === name)?.todo;
    const found = todo && this.privates.get(todo);
    return found
      ? { text: `this.${found.name}`, shape: found.shape, isPlace: true }
      : this.#private(this.#classes.get(model)?.parent, name);
  }

  /** The host for one method, which may use the private attributes of `self`. */
  #hostFor(uses: PrivateUses): Host {
    return {
      translate,
      attributeOf: (model, text, name) => {
        const found = text === "this" && this.#private(model, name);
        return found ? uses.read(name, found) : this.attributeOf(model, text, name, text === "this" ? uses : undefined);
      },
    };
  }

  /** The names that a class's getters and methods have taken. */
  namesIn(model: Model): string[] {
    return [...allMethods(model).values()].flatMap((method) => this.#members.get(method)?.name ?? []);
  }

  /** Whether inherited code counts on a field holding less than the shape. */
  isBrokenBy(model: Model, name: string, shape: Shape | undefined): boolean {
    return lineageOf(model).some((each) => {
      const relied =
        each !== model &&
        this.#relied.some(([owner, field]) => owner === each && field === name) &&
        this.#classes.get(each)!.fields.get(name)!.shape;
      return relied && !(shape && fits(shape, relied));
    });
  }

  /** Whether a subclass gives the name another meaning. */
  isOverridden(model: Model, name: string): boolean {
    const defines = ({ scope }: Model): boolean => scope.bindings.has(name);
    return this.models.some(
      (each) =>
        each !== model &&
        lineageOf(each).includes(model) &&
        lineageOf(each).some((one) => defines(one) && !lineageOf(model).includes(one)),
    );
  }

  #field(model: Model, name: string): { name: string; shape: Shape } | undefined {
    const field = (this.#classes.get(model) ?? refuse()).fields.get(name);
    if (!field) return undefined;
    this.#relied.push([model, name]);
    return /^[\p{L}_$][\p{L}\p{Nd}_$]*$/u.test(field.name)
      ? { name: field.name, shape: field.shape ?? refuse() }
      : refuse();
  }

  /** `cls`, which has the constants and the static methods. */
  classTerm(model: Model): Term {
    const attribute = (name: string): Term => {
      if (name === "__name__" || this.isOverridden(model, name)) return refuse();
      const method = allMethods(model).get(name);
      if (!method)
        return known(
          lineageOf(model)
            .flatMap(({ constants }) => constants)
            .find((each) => each.name === name)?.value ?? refuse(),
        );
      const callable = (method.role?.kind === "static" && method.callable) || refuse();
      const first = takesClass(callable) ? [this.classTerm(model)] : [];
      return standIn({
        call: ({ positional, named }) => callOf(callable, { positional: [...first, ...positional], named }, this, 1),
      });
    };
    return this.#classTerms.get(model) ?? this.#classTerms.set(model, standIn({ attribute })).get(model)!;
  }

  /** `uses` are those of the calling method. Without them, a getter or a method that assigns is refused. */
  readonly attributeOf = (model: Model, owner: string, name: string, uses?: PrivateUses): Term => {
    const field = this.#field(model, name);
    if (field) return { text: `${owner}.${field.name}`, shape: field.shape, isPlace: true };
    const method = this.#inherited(model, name);
    if (!method || method.role?.kind === "static") return this.classTerm(model).attribute!(name);
    const member = this.#member(method) ?? refuse();
    if (uses) uses.call(member);
    else if (member.writes.size > 0) refuse();
    const path = `${owner}.${member.name}`;
    if (method.role?.kind === "getter") {
      const { text, shape } = invoked({ ...member, name: path }, []);
      return { text: text.slice(0, -2), shape, isPlace: member.writes.size === 0 };
    }
    return standIn({
      call: ({ positional, named }) => {
        const isCheck = method.role?.kind === "check";
        const args = isCheck
          ? []
          : bound(method.callable!, { positional: [NOTHING, ...positional], named }, this).slice(1);
        const fit = args.every(({ shape }, index) => fits(shape, member.parameters[index]!));
        return fit
          ? invoked(
              { ...member, name: path },
              args.map(({ text }) => text),
            )
          : refuse();
      },
    });
  };

  /** The method, if the class here has it too. It inherits only from one of its bases. */
  #inherited(model: Model, name: string): Method | undefined {
    const method = allMethods(model).get(name);
    let owner: Model | undefined = model;
    while (method && owner !== method.owner) owner = this.#classes.get(owner ?? refuse())?.parent;
    return method;
  }

  /** `super()`. pydantic's own `model_post_init` does nothing. */
  #superOf(model: Model): Term {
    const { parent } = this.#classes.get(model)!;
    const attribute = (name: string): Term => {
      const kind = model.bases.map((base) => allMethods(base).get(name)).find(Boolean)?.role?.kind;
      if (name === "model_post_init" && !model.bases.some((base) => allMethods(base).has(name)))
        return standIn({ call: () => NOTHING });
      return parent && model.bases.length === 1 && (kind === "method" || kind === "check")
        ? this.attributeOf(parent, "super", name)
        : refuse();
    };
    return standIn({ call: ({ positional }) => (positional.length === 0 ? standIn({ attribute }) : refuse()) });
  }

  /** The arguments that Python gives a check. */
  #checkArguments({ role, callable, owner }: Method, self: Term, read: FieldReader): Term[] {
    if (role?.kind !== "check") return refuse();
    if (role.takes === "values") return [this.classTerm(owner), dataOf(read)];
    if (role.takes === "self")
      return [
        self,
        ...(owner.flavour === "pydantic"
          ? parametersOf(callable!)
              .slice(1)
              .map(() => standIn({}))
          : []),
      ];
    return [
      self,
      standIn({ attribute: (name) => (name === "name" ? knownText(role.field) : refuse()) }),
      read(role.field),
    ];
  }

  #body(
    method: Method,
    given: (Shape | Term)[],
    purpose: BodyWriter["purpose"],
    names = new Names(),
    targetOf?: Frame["targetOf"],
  ): { frame: Frame; writer: BodyWriter; body: string; uses: Uses } {
    const { role, owner } = method;
    const callable = method.callable ?? refuse();
    const uses = new PrivateUses();
    const start = enter(callable, given, this.#hostFor(uses), names);
    const variables = new Map(start.variables).set("super", this.#superOf(owner));
    const ownTarget = (name: string): Term => uses.write(name, this.#private(owner, name) ?? refuse());
    const frame = { ...start, variables, targetOf: targetOf ?? ownTarget };
    const returned =
      role?.kind === "check" && role.returnsIt
        ? parametersOf(callable)[role.takes === "values" ? 1 : 0]!.name
        : undefined;
    const writer = new BodyWriter(bodyOf(callable), purpose, returned);
    const body = writer.write(frame);
    return { frame, writer, body, uses: uses.settle(body) };
  }

  #write(method: Method): Member {
    const { role, owner } = method;
    const callable = method.callable ?? refuse();
    if (!role || role.kind === "validator" || role.kind === "static") return refuse();
    const self: Term = { text: "this", shape: [{ kind: "instance", model: owner }], isPlace: true };
    const listed = role.kind === "check" ? [] : parametersOf(callable).slice(1);
    const parameters = listed.map(({ annotation }) => uncheckedShape(annotation, owner));
    const given =
      role.kind === "check"
        ? this.#checkArguments(method, self, (name) => this.attributeOf(owner, "this", name))
        : [self, ...parameters];
    const purpose = role.kind === "check" ? "check" : role.kind === "getter" ? "value" : purposeOf(callable);
    const { frame, writer, body, uses } = this.#body(method, given, purpose);
    // Its callers would count on what another version uses.
    const hasVersions =
      this.isOverridden(owner, method.name) || owner.bases.some((base) => allMethods(base).has(method.name));
    if (hasVersions && uses.reads.size + uses.writes.size > 0) refuse();
    const heading = listed.map(({ name, initial }, index) => {
      const { text, shape } = frame.variables.get(name)!;
      const fallback = initial && translate(initial, frameOf(callable.scope));
      if (fallback && !(fallback.value && fits(fallback.shape, parameters[index]!))) refuse();
      return `${variable(text)}${typed(`: ${shapeText(shape)}`)}${fallback ? ` = ${fallback.text}` : ""}`;
    });
    const result = purpose === "value" && writer.result.length > 0 ? loosened(writer.result) : SHAPES.opaque;
    const type = purpose === "value" ? shapeText(result) : "void";
    const name = this.#nameFor(method, result, parameters);
    const doc = docComment(docstringOf(bodyOf(callable)[0]));
    const text = `${doc}${role.kind === "getter" ? "get " : ""}${name}(${heading.join(", ")}): ${type} {\n${body}}`;
    // An override may throw where this does not.
    return {
      ...uses,
      name,
      result,
      parameters,
      text,
      mayThrow: mayThrowIn(body) || uses.writes.size > 0 || this.isOverridden(owner, method.name),
    };
  }

  /** An override has the name of what it overrides, and has to keep to its types. */
  #nameFor(method: Method, result: Shape, parameters: Shape[]): string {
    const { names, parent } = this.#classes.get(method.owner)!;
    const earlier = parent && allMethods(parent).get(method.name);
    const overridden = earlier && this.#members.get(earlier);
    if (!overridden) return names.take(method.name);
    const isAlike = earlier.role?.kind === method.role?.kind && parameters.length === overridden.parameters.length;
    const keeps =
      isAlike &&
      fits(result, overridden.result) &&
      overridden.parameters.every((each, index) => fits(each, parameters[index]!));
    return keeps ? overridden.name : refuse();
  }

  /** Code that is not translated relies on nothing, unless a function or a method that it calls has been written. */
  #attempt<T>({ scope }: Model, write: () => T): T | undefined {
    const written = (): number => scope.output.definitions.size + [...this.#members.values()].filter(Boolean).length;
    const [relied, before] = [this.#relied.length, written()];
    const result = attempt(write);
    if (result === undefined && written() === before) this.#relied.length = relied;
    return result;
  }

  #member(method: Method): Member | undefined {
    if (!this.#members.has(method)) {
      // One that is still being written calls itself.
      this.#members.set(method, undefined);
      this.#members.set(
        method,
        this.#attempt(method.owner, () => this.#write(method)),
      );
    }
    return this.#members.get(method);
  }

  /** A call of `rule`. `write` gives the body from the reader of the fields, and the names that are taken. */
  rule(model: Model, write: (read: FieldReader, names: Names) => string): string {
    const names = new Names();
    const variables = new Map<string, string>();
    const read: FieldReader = (wanted) => {
      const { name, shape } = this.#field(model, wanted) ?? refuse();
      if (!variables.has(name)) variables.set(name, variableName(name, { names }));
      return { text: variables.get(name)!, shape, isPlace: true, isConstant: true };
    };
    const body = write(read, names);
    if (body === "") return "";
    const used = [...variables].filter(([, local]) => body.includes(local));
    if (used.length === 0) refuse();
    const pattern = used.map(([name, local]) => (name === local ? variable(local) : `${name}: ${variable(local)}`));
    return `${reference("rule")}(this, ${array(used.map(([name]) => literal(name))).text}, ({ ${pattern.join(", ")} }) => {\n${body}});`;
  }

  /** A check that reads only fields is a rule, unless a subclass replaces it, which a rule does not allow. */
  #asRule(method: Method): string {
    const { owner, name } = method;
    if (this.isOverridden(owner, name) || owner.bases.some((base) => allMethods(base).has(name))) return refuse();
    return this.rule(owner, (read, names) => {
      const isField = (wanted: string): boolean => allFields(owner).some((field) => field.name === wanted);
      const self = standIn({
        attribute: (wanted) => (isField(wanted) ? read(wanted) : this.classTerm(owner).attribute!(wanted)),
      });
      return this.#body(method, this.#checkArguments(method, self, read), "rule", names).body;
    });
  }

  /** A check that assigns to fields, as a rule and as statements of the constructor, where nothing may throw. */
  #asAssigning(method: Method, names: Names): { rule: string; statements: string } {
    const { owner, role } = method;
    if (role?.kind !== "check" || role.takes !== "self") return refuse();
    const { assigning, checking } = splitCheck(method, this.familyOf(owner));
    const self: Term = { text: "this", shape: [{ kind: "instance", model: owner }], isPlace: true };
    const targetOf = (name: string): Term =>
      this.#classes.get(owner)!.fields.get(name)?.isPlain() && !this.isOverridden(owner, name)
        ? this.attributeOf(owner, "this", name)
        : refuse();
    const { body } = this.#body(assigning, this.#checkArguments(method, self, refuse), "check", names, targetOf);
    // A `return` would skip the checks below.
    if (mayThrowIn(body) || /\breturn;/.test(body)) refuse();
    return { rule: this.#asRule(checking), statements: body };
  }

  /** The parts of the class's body that are code. `rules` come from the validators of its fields. */
  write(model: Model, given: readonly string[]): string[] {
    const rules = [...given];
    const members: string[] = [];
    let statements = "";
    const inConstructor = new Names();
    const values = inConstructor.take("values");
    const isCheck = (method: Method): boolean => method.role?.kind === "check";
    for (const method of model.methods) {
      // A property's setter has its name, and attrs runs each of several validators that share one.
      if (allMethods(model).get(method.name) !== method && method.role?.kind !== "getter" && !isCheck(method)) continue;
      if (isCheck(method) && storedIn(bodyOf(method.callable!)).length > 0) {
        const parts = this.#attempt(model, () => this.#asAssigning(method, inConstructor));
        if (parts) this.translated.add(method);
        if (parts?.rule) rules.push(parts.rule);
        statements += parts?.statements ?? "";
        continue;
      }
      const rule = isCheck(method) ? this.#attempt(model, () => this.#asRule(method)) : undefined;
      const member =
        rule === undefined && (!isCheck(method) || allMethods(model).get(method.name) === method)
          ? this.#member(method)
          : undefined;
      if (rule) rules.push(rule);
      if (member) members.push(member.text);
      if (member ?? rule !== undefined) this.translated.add(method);
    }
    const checks = [...allMethods(model).values()].filter(
      (method) => isCheck(method) && this.#members.get(method) && attempt(() => this.#inherited(model, method.name)),
    );
    const calls = checks.map((method) => `this.${this.#members.get(method)!.name}();\n`);
    const invariant = checks.some(({ owner }) => owner === model) ? [`invariant(): void {\n${calls.join("")}}`] : [];
    return [
      ...model.privates.flatMap(({ todo }) => this.privates.get(todo)?.text ?? []),
      ...(rules.length > 0 ? [`static {\n${rules.join("\n")}\n}`] : []),
      ...(statements && [
        `constructor(${variable(values)}?: ${reference("Input")}<typeof ${model.name}>) {\nsuper(${values});\n${statements}}`,
      ]),
      ...members,
      ...invariant,
    ];
  }
}
