// The validators of one field, as steps of its descriptor.
import { isDeepStrictEqual } from "node:util";
import { accepts, array, call, chain, EFFECT, literal, method, variable, written, type Code } from "../../output/code";
import type { Output } from "../../output/output";
import { run, type Outcome } from "../../output/run";
import { condition } from "../expressions/conditions";
import { bodyOf, declareFunction, enter, parametersOf } from "../expressions/functions";
import { expanded } from "../expressions/helpers";
import { either, isOnly, itemOf, mayBe, SHAPES, shapeText, withoutNone } from "../expressions/shapes";
import { BodyWriter, isIdle, messageOf } from "../expressions/statements";
import { refuse, standIn, type Frame, type Term } from "../expressions/terms";
import { knownText } from "../expressions/texts";
import {
  allFields,
  allMethods,
  type Callable,
  type Field,
  type Method,
  type Model,
  type Shape,
  type Type,
  type Validator,
} from "../records";
import { attempt, calleeOf, everything, lastName } from "../syntax";
import { STRING } from "../types/known-types";
import { descriptorCode, type Context } from "./descriptors";
import { dataOf, takesClass, type Members } from "./members";

/** A validator as it applies to the field. One from an annotation has no method. */
export type Applied = Validator & { method?: Method; checksDefault?: boolean; byField?: unknown };

/** The validators in the order in which they wrap the field's own check. */
export function validatorsOf(field: Field, model: Model): Applied[] {
  const decorated = [...allMethods(model).values()].flatMap((each): Applied[] => {
    const { role, callable } = each;
    const applies = role?.kind === "validator" && (role.fields.includes(field.name) || role.fields.includes("*"));
    return applies && callable ? [{ ...role, callable: role.byField?.get(field.name) ?? callable, method: each }] : [];
  });
  return [...field.validators, ...decorated.toSorted((a, b) => Number(!!a.byField) - Number(!!b.byField))];
}

interface Step {
  /** The same as steps of `Satisfies`, if it can be and needs to be. */
  predicates: Code[] | undefined;
  result: Shape;
  /** The reference to its function. */
  text: string;
}

/** The step is not run while the class is tried here. `outcomeFor` runs it. */
const untried = (text: string): Code => written(text, (value: unknown) => value);
const passing = (text: string): Code => written(text, () => true);

/** One term for all, so that fields can share the translation of a validator. */
const UNUSED = standIn({});

/** pydantic's `info` for each field, which the classes that inherit the field share for the same reason. */
const infos = new WeakMap<Field, Term>();

/** What a field has become with its validators. */
export interface Checked {
  code: Code;
  /** What it holds. */
  shape: Shape;
  converts: boolean;
  /** Whether Python runs them on the default. */
  checksDefault: boolean;
  /** Why they do not leave the value as it is, if they do not. */
  objectionTo: (value: Code) => "refuses" | "changes" | undefined;
  translated: Applied[];
  /** Those that are no steps of the descriptor. */
  left: Applied[];
}

/** Adds the validators to the descriptor of one field of one class. */
export class FieldValidators {
  readonly #output: Output;

  constructor(
    readonly field: Field,
    readonly model: Model,
    readonly members: Members,
    readonly context: Context,
  ) {
    this.#output = model.scope.output;
  }

  /** The arguments around the value. pydantic 2 passes `info`, and pydantic 1 `values` by that name. */
  #argumentsFor(callable: Callable, value: Shape | Term, data?: Term): (Shape | Term)[] {
    const first = takesClass(callable) ? [this.members.classTerm(this.model)] : [];
    if (!infos.has(this.field))
      infos.set(
        this.field,
        standIn({ attribute: (name) => (name === "field_name" ? knownText(this.field.name) : refuse()) }),
      );
    const plain = infos.get(this.field)!;
    const info = data ? standIn({ attribute: (name) => (name === "data" ? data : plain.attribute!(name)) }) : plain;
    const isOld =
      "decorator_list" in callable.node &&
      callable.node.decorator_list.some((each) => lastName(calleeOf(each)) === "validator");
    const isUsed = (name: string): boolean =>
      bodyOf(callable)
        .flatMap(everything)
        .some((node) => node.nodeType === "Name" && node.id === name);
    const later = parametersOf(callable).slice(first.length + 1);
    return [
      ...first,
      value,
      ...later.map(({ name }) => (!isUsed(name) ? UNUSED : name === "values" && data && isOld ? data : info)),
    ];
  }

  #valueName(callable: Callable): string {
    return (parametersOf(callable)[takesClass(callable) ? 1 : 0] ?? refuse()).name;
  }

  /** A validator that only refuses, each time with a fixed message, as steps of `Satisfies`. */
  #asPredicates(callable: Callable, shape: Shape): Code[] {
    const statements = bodyOf(callable).filter((statement) => !isIdle(statement));
    const last = statements.pop();
    const name = this.#valueName(callable);
    if (last?.nodeType !== "Return" || last.value?.nodeType !== "Name" || last.value.id !== name) return refuse();
    const frame: Frame = enter(callable, this.#argumentsFor(callable, shape), this.members);
    return statements.flatMap((statement) => {
      const isGuard = statement.nodeType === "If" && statement.orelse.length === 0 && statement.body.length === 1;
      const raising = isGuard ? statement.body[0]! : statement;
      if (!("test" in statement) || raising.nodeType !== (isGuard ? "Raise" : "Assert")) return refuse();
      const test = condition(statement.test, frame);
      const [text, fails] = isGuard ? [test.negated, test.ifTrue] : [test.text, test.ifFalse];
      if (!fails) return [];
      const message = messageOf(raising, fails).value;
      if (message?.kind !== "str" || text.includes(EFFECT) || !test.ifTrue || !test.ifFalse) return refuse();
      const predicate = passing(`(${variable(frame.variables.get(name)!.text)}: ${shapeText(shape)}) => ${text}`);
      return method(call("Satisfies", predicate), "message", literal(message.value));
    });
  }

  #step({ callable, mode }: Applied, shape: Shape): Step {
    const { name, result } = declareFunction(callable, this.#argumentsFor(callable, shape), this.members, "value");
    // For a secret, what a function throws is withheld, and a fixed message is not.
    const needsMessage = mode === "after" && this.field.type.secret;
    const predicates = needsMessage ? attempt(() => this.#asPredicates(callable, shape)) : undefined;
    return mayBe(result, "opaque") ? refuse() : { predicates, result, text: name };
  }

  #outcomeFor(steps: readonly Step[], value: unknown): Outcome {
    return run(
      steps.reduce((inner, { text }) => `${text}(${inner})`, "argument"),
      this.#output,
      value,
    );
  }

  /** Whether None comes through the validator as it is, so that `.nullable()` may skip that. */
  #keepsNone(validator: Applied): boolean {
    const step = attempt(() => this.#step(validator, validator.mode === "before" ? SHAPES.any : SHAPES.none));
    return !!step && isDeepStrictEqual(this.#outcomeFor([step], null), { kind: "returns", value: null });
  }

  /** After a validator that takes the raw value, pydantic still reads a text as the field's type. */
  #readingOf(shape: Shape): Code[] {
    const rest = withoutNone(shape);
    const isText = (some: Shape): boolean =>
      some.every(
        (each) =>
          /^(?:str|path|secret)$/.test(each.kind) ||
          (each.kind === "member" && each.of.isText) ||
          (each.kind === "object" && each.type === "string"),
      );
    if (isText(rest)) return [];
    if (isOnly(rest, "int", "float")) return [call("ForceNumeric")];
    if (isOnly(rest, "bool")) return [call("Apply", untried(expanded("@asBoolean")))];
    // Settings would read a list's variable as JSON first.
    return isOnly(rest, "list", "set") && isText(itemOf(rest)) && !this.context.options.readsVariables ? [] : refuse();
  }

  /** A validator that also reads the fields above, and changes nothing. It is written once all fields are. */
  asRule({ callable }: Applied): string {
    const { field, model, members } = this;
    const fields = allFields(model).map(({ name }) => name);
    const isAbove = (name: string): boolean => fields.slice(0, fields.indexOf(field.name)).includes(name);
    return members.rule(model, (read, names) => {
      const given = this.#argumentsFor(
        callable,
        read(field.name),
        dataOf((name) => (isAbove(name) ? read(name) : refuse())),
      );
      return new BodyWriter(bodyOf(callable), "rule", this.#valueName(callable)).write(
        enter(callable, given, members, names),
      );
    });
  }

  /** The steps, up to the first validator that is not translated. Those after it would be given another value. */
  #steps(validators: readonly Applied[], start: Shape): Step[] {
    const steps: Step[] = [];
    for (const validator of validators) {
      const step = attempt(() =>
        this.#step(validator, validator.mode === "before" ? SHAPES.any : (steps.at(-1)?.result ?? start)),
      );
      if (!step) break;
      steps.push(step);
    }
    return steps;
  }

  apply(type: Type): Checked {
    const { field, model, context } = this;
    const all = validatorsOf(field, model);
    const given = context.options.shapeOf(type);
    const checksDefault =
      field.checksDefault ?? (context.options.checksDefaults || all.some((each) => each.checksDefault));
    // A rewritten key is never the default, nor a variable or an alias.
    const isByKey = !checksDefault && !model.settings && context.options.aliasesOf(field).length === 0;
    const reading = isByKey || !all.some(({ byField }) => byField) ? attempt(() => this.#readingOf(given)) : undefined;
    const [befores, afters] = [
      all.filter(({ mode }) => mode === "before").reverse(),
      all.filter(({ mode }) => mode === "after"),
    ];
    const firsts = reading ? this.#steps(befores, SHAPES.any) : [];
    const whole = this.#steps(afters, given);
    const translated = [...befores.slice(0, firsts.length), ...afters.slice(0, whole.length)];
    const skipsNone = !!type.nullable && translated.every((each) => this.#keepsNone(each));
    const narrow = skipsNone ? this.#steps(afters, withoutNone(given)) : [];
    const lasts = narrow.length >= whole.length ? narrow : whole;
    const steps = [...firsts, ...lasts.slice(0, whole.length)];

    const own = descriptorCode({ ...type, nullable: false, secret: false }, context);
    // A step's message is also that of the steps that have none, so the type gets one of its own.
    const isBare = own.text === STRING.code.text && steps.every(({ predicates }) => predicates);
    const codesOf = ({ predicates, text }: Step): Code[] => (isBare ? predicates! : [call("Apply", untried(text))]);
    const reads = [
      ...(firsts.length > 0 ? reading! : []),
      isBare ? method(own, "message", literal("must be a string")) : own,
    ];
    const raw = firsts.length > 0 ? [method(call("Str"), "or", call("Any")), ...firsts.flatMap(codesOf)] : [];
    const core =
      type.nullable && !skipsNone ? [method(chain("and", reads), "or", call("In", array([literal(null)])))] : reads;
    let code = chain("and", [...raw, ...core, ...steps.slice(firsts.length).flatMap(codesOf)]);
    if (skipsNone) code = method(code, "nullable");
    if (type.secret) code = method(code, "secret");

    const result = whole.length > 0 ? either(steps.at(-1)!.result, skipsNone ? SHAPES.none : []) : given;
    const objectionTo = (initial: Code): ReturnType<Checked["objectionTo"]> => {
      // A set and an instance are written as plain data.
      const value = (
        accepts(own, initial) && typeof initial.make() === "object" ? method(own, "parse", initial) : initial
      ).make();
      const outcome = this.#outcomeFor([...firsts, ...whole], value);
      if (outcome.kind === "throws") return "refuses";
      return outcome.kind === "returns" && isSameData(outcome.value, value) ? undefined : "changes";
    };
    const left = all.filter((each) => !translated.includes(each));
    return {
      code: steps.length > 0 ? code : descriptorCode(type, context),
      shape: result,
      converts: !isBare && steps.length > 0,
      checksDefault,
      objectionTo: steps.length > 0 ? objectionTo : () => undefined,
      translated,
      left,
    };
  }
}

/** The result of a function that was run here comes from another realm, whose arrays are not ours. */
const isSameData = (result: unknown, value: unknown): boolean =>
  Object.is(result, value) || isDeepStrictEqual(structuredClone(result), structuredClone(value));
