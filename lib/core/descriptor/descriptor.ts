import { activity } from "../activity";
import { commit } from "../check/attempt";
import { accepts, check } from "../check/check";
import { startCheck } from "../check/context";
import { isDescriptor } from "../check/structure";
import { nameOf } from "../class/lineage";
import { demand, demandKind, misuse } from "../errors";
import { duplicator } from "../instance/copy";
import { isValidated } from "../instance/state";
import type { AnyDescriptor, Class, Definition, FullDefinition, Modifiers } from "../model";
import { brand, INSPECT } from "../shared";
import type { ChainInput, ChainOutput, Infer, InferInput, NoInference, Takes, Traits, Typed, With } from "../types";
import { isObject, type Data } from "../values";
import { asWritten, type Call } from "./as-written";
import { all, any } from "./combinators";
import { standardProps, type StandardProps } from "./standard-schema";

const copyOf = (value: unknown): unknown => (isObject(value) ? duplicator()(value) : value);

/** What every descriptor has. Users know this class as `Descriptor`. */
export class BaseDescriptor<Output = unknown, Input = Output, T = Traits> {
  static {
    brand(this, "Descriptor");
  }

  /** Carries the types. It does not exist at run time. */
  declare readonly "~types": { output: Output; input: Input; traits: T };
  /** @internal */
  readonly definition: FullDefinition;
  /** @internal */
  readonly modifiers: Modifiers;
  /** @internal */
  readonly calls: readonly Call[] = [];
  /** @internal */
  readonly serial: number = ++activity.edition;

  constructor(definition: Definition<Output, Input>) {
    const full = definition as FullDefinition;
    const usable = isObject(full) && typeof (full.run ?? full.test ?? full.convert) === "function";
    demand(usable, "Descriptor", "a definition with test or convert", full);
    this.definition = Object.freeze({ ...full });
    this.modifiers = Object.freeze(inheritModifiers(full));
  }

  /** Accepts what both accept. `next` is given this one's result. */
  and<O, I, A, NextO, NextI, B>(
    this: Typed<O, I, A>,
    next: Typed<NextO, NextI, B> & Takes<O>,
  ): Descriptor<ChainOutput<O, A, NextO, B>, ChainInput<I, A, NextI>, A & B> {
    return make(all(descriptorArgument(".and()", this), descriptorArgument(".and()", next)));
  }

  /** Accepts what either accepts, trying this one first. Each is given the original value. */
  or<O, I, A, OtherO, OtherI, B>(
    this: Typed<O, I, A>,
    other: Typed<OtherO, OtherI, B>,
  ): Descriptor<O | OtherO, I | OtherI, A & B> {
    return make(any(descriptorArgument(".or()", this), descriptorArgument(".or()", other)));
  }

  /** The value to use when none is given. It is checked, and each instance gets a deep copy. */
  default<O, I, A>(
    this: Typed<O, I, A>,
    value: NoInference<Exclude<InferInput<Typed<O, I, A>>, undefined>>,
  ): Descriptor<O, I, With<"defaulted", A>> {
    demand(value !== undefined, ".default()", "a value (for none, use .optional())", value);
    const kept = copyOf(value);
    const initial = isObject(kept) ? () => copyOf(kept) : () => kept;
    return modify(this, "default", { initial, factory: false, derived: false }, [kept]);
  }

  /** Calls `make` for the value whenever none is given. The result is checked. */
  factory<O, I, A>(
    this: Typed<O, I, A>,
    make: () => NoInference<InferInput<Typed<O, I, A>>>,
  ): Descriptor<O, I, With<"defaulted", A>> {
    return modify(this, "factory", { initial: () => make(), factory: true, derived: false }, [make], "function");
  }

  /** Computes the value from the fields declared above whenever none is given. The result is checked. */
  defaultFrom<O, I, A, Above = AnyFields>(
    this: Typed<O, I, A>,
    compute: (above: Above) => NoInference<InferInput<Typed<O, I, A>>>,
  ): Descriptor<O, I, With<"defaulted", A>> {
    const initial = (above?: Data): unknown => {
      if (!above) throw misuse(".defaultFrom() is only for a field");
      return compute(above as Above);
    };
    return modify(this, "defaultFrom", { initial, factory: true, derived: true }, [compute], "function");
  }

  /** The value may be left out, or be `undefined`. */
  optional(): Descriptor<Output, Input, With<"optional", T>> {
    return modify(this, "optional", { optional: true });
  }

  /** The value may be `null`. */
  nullable(): Descriptor<Output, Input, With<"nullable", T>> {
    return modify(this, "nullable", { nullable: true });
  }

  /** The field can be set once. A default counts as that once. */
  readonly(): Descriptor<Output, Input, With<"readonly", T>> {
    return modify(this, "readonly", { readonly: true });
  }

  /** The value is kept out of errors, logs, JSON, help and reports. */
  secret(): this {
    return modify(this, "secret", { secret: true });
  }

  /** What the field is for, as shown by `--help` and in JSON Schema. */
  describe(text: string): this {
    return modify(this, "describe", { description: text }, [text], "string");
  }

  /** What to say in place of the rule when a value is refused. */
  message(text: string): this {
    return modify(this, "message", { message: text }, [text], "string");
  }

  /** Further names of the field in files, variables, flags and `decode`. */
  alias(...names: string[]): this {
    return modifyNames(this, "alias", "aliases", names);
  }

  /** Whole names of variables that give the field, whatever the prefix. */
  env(...names: string[]): this {
    return modifyNames(this, "env", "variables", names);
  }

  /** Further flags, with their dashes: `.flag("-v")`. */
  flag(...names: string[]): this {
    return modifyNames(this, "flag", "flags", names, /^--?[^-\s=][^\s=]*$/);
  }

  /** Warns when a source gives the field, and marks it in help and JSON Schema. */
  deprecated(text: string): this {
    return modify(this, "deprecated", { deprecated: text }, [text], "string");
  }

  /**
   * Where `load` and `decode` split a list's text, besides at line ends. With "\n", commas belong to the items. With
   * `null`, a text is always one item.
   */
  separator(text: string | null): this {
    demand(text !== "", ".separator()", "some text", text);
    return modify(this, "separator", { separator: text }, [text], text === null ? undefined : "string");
  }

  /** The field by which `patch`, `restore` and `reload` recognise an item of a list. A list refuses two that are equal. */
  identifier(): this {
    return modify(this, "identifier", { identifier: true });
  }

  /** The field's name outside the program. `load` and `decode` read it first; `dump`, `encode` and `help` write it. */
  externalName(name: string): this {
    demand(name !== "", ".externalName()", "some text", name);
    return modify(this, "externalName", { externalName: name }, [name], "string");
  }

  /** On the command line the field is a positional argument, in the order of the fields. */
  positional(): this {
    return modify(this, "positional", { positional: true });
  }

  /** Returns the value as a field would store it, or throws a ValidationError. */
  parse<Self extends Typed>(this: Self, value: unknown): Infer<Self> {
    const self = descriptorArgument(".parse()", this);
    return commit(startCheck("", self), (context) => check(self, value, context)) as Infer<Self>;
  }

  /** Whether `parse` would succeed. It leaves no directory behind. */
  is(value: unknown): boolean {
    return accepts(this, value);
  }

  /** The descriptor as a Standard Schema. */
  get "~standard"(): StandardProps<InferInput<this>, Infer<this>> {
    return standardProps(
      () => startCheck("", this),
      (value, context) => check(this, value, context),
    );
  }

  /** The descriptor as it was written. */
  toString(): string {
    return asWritten(this);
  }

  /** @internal */
  toJSON(): string {
    return asWritten(this);
  }

  /** @internal */
  [INSPECT](): string {
    return asWritten(this);
  }
}

/** A rule for one value. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- this is the name that inferred types show
export interface Descriptor<Output = unknown, Input = Output, T = Traits> extends BaseDescriptor<Output, Input, T> {}

/** Extend it to write a descriptor of your own: `super({ rule: "must be even", test: (value) => … })`. */
export const Descriptor: {
  new <Output = unknown, Input = Output, T = Traits>(
    definition: Definition<Output, Input>,
  ): Descriptor<Output, Input, T>;
  readonly prototype: Descriptor;
} = BaseDescriptor;

/** A static's type cannot depend on its class's other statics. Annotate the parameter to have it checked. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- see above
type AnyFields = Readonly<Record<string, any>>;

function inheritModifiers({ kind, name, args, parts = [], storage }: FullDefinition): Modifiers {
  const combined = kind === "all" || kind === "any";
  const each = (combined && !name ? (args as AnyDescriptor[]) : parts).map(({ modifiers }) => modifiers);
  const secret = each.some((modifiers) => modifiers.secret);
  // A collection is printed whole, so one with a secret item is a secret.
  if (!combined) return { secret, ...(storage && { storage }) };
  const merged = Object.assign({}, ...each, { secret }) as Modifiers;
  // An alternative's message speaks for that alternative alone.
  if (kind === "any") delete merged.message;
  return merged;
}

// Types are worked out by the callers' signatures; at run time every descriptor is the same.
const make = (definition: FullDefinition): never =>
  Object.freeze(new BaseDescriptor(definition as Definition)) as never;

/** A copy with the changes that `method` makes. Its arguments must be of `type`, if that is given. */
function modify(original: Typed, method: string, changes: Modifiers, args: unknown[] = [], type?: string): never {
  for (const each of args) demandKind(!type || typeof each === type, `.${method}()`, `a ${type}`, each);
  const { modifiers, calls } = original as Descriptor;
  const copy = Object.create(Object.getPrototypeOf(original) as object) as object;
  const call: Call = [method, () => args];
  const changed = {
    modifiers: Object.freeze({ ...modifiers, ...changes }),
    calls: [...calls, call],
    serial: ++activity.edition,
  };
  return Object.freeze(Object.assign(copy, original, changed)) as never;
}

function modifyNames(
  original: Typed & AnyDescriptor,
  method: string,
  key: "aliases" | "variables" | "flags",
  names: string[],
  pattern = /./,
): never {
  demand(
    names.length > 0 && names.every((name) => pattern.test(name)),
    `.${method}()`,
    method === "flag" ? 'flags like "-v"' : "names",
    names,
  );
  return modify(original, method, { [key]: [...(original.modifiers[key] ?? []), ...names] }, names, "string");
}

/** Returns an argument that must be a descriptor. */
export function descriptorArgument(who: string, value: unknown): AnyDescriptor {
  const prototype: unknown = typeof value === "function" && value.prototype;
  const nested = isValidated(prototype) && `Nested(${nameOf(value as Class)})`;
  // Only the name of a descriptor class can be written around it.
  const example = isDescriptor(prototype)
    ? `${(value as Class).name}()`
    : nested && /^\w+$/.test(who)
      ? `${who}(${nested})`
      : nested;
  demand(isDescriptor(value), who, example ? `a descriptor, such as ${example}` : "a descriptor", value);
  return value;
}
