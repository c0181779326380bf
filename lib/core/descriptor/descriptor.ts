import { commit } from "../check/attempt";
import { accepts, check } from "../check/check";
import { startCheck } from "../check/context";
import { demand } from "../errors";
import { duplicate } from "../instance/copy";
import type { AnyDescriptor, Definition, FullDefinition, Modifiers } from "../model";
import { brand, INSPECT, singleton } from "../shared";
import type { ChainInput, ChainOutput, Infer, InferInput, Takes, Traits, Typed, With } from "../types";
import { isObject } from "../values";
import { asWritten, type Call } from "./as-written";
import { all, any } from "./combinators";
import { standardProps, type StandardProps } from "./standard-schema";
import { isDescriptor } from "./structure";

const made = singleton("descriptors", { count: 0 });

/**
 * A rule for one value. Extend it to write a descriptor of your own:
 * `super({ rule: "must be even", test: (value) => … })`.
 */
export class Descriptor<Output = unknown, Input = Output, T = Traits> {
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
  readonly serial: number = made.count++;

  constructor(definition: Definition<Output, Input>) {
    const full = definition as FullDefinition;
    const usable = isObject(full) && typeof (full.run ?? full.test ?? full.convert) === "function";
    demand(usable, "Descriptor", "a definition with a test or convert function", full);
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
    const kept = duplicate(value);
    const initial = isObject(kept) ? () => duplicate(kept) : () => kept;
    return modify(this, { initial, factory: false, derived: false }, ["default", initial]);
  }

  /** Calls `make` for the value whenever none is given. The result is checked. */
  factory<O, I, A>(
    this: Typed<O, I, A>,
    make: () => NoInference<InferInput<Typed<O, I, A>>>,
  ): Descriptor<O, I, With<"defaulted", A>> {
    demand(typeof make === "function", ".factory()", "a function", typeof make);
    return modify(this, { initial: () => make(), factory: true, derived: false }, ["factory", () => make]);
  }

  /** The value may be left out, or be `undefined`. */
  optional(): Descriptor<Output, Input, With<"optional", T>> {
    return modify(this, { optional: true }, ["optional"]);
  }

  /** The value may be `null`. */
  nullable(): Descriptor<Output, Input, With<"nullable", T>> {
    return modify(this, { nullable: true }, ["nullable"]);
  }

  /** The field can be set once. A default counts as that once. */
  readonly(): Descriptor<Output, Input, With<"readonly", T>> {
    return modify(this, { readonly: true }, ["readonly"]);
  }

  /** The value is kept out of errors, logs, JSON, help and reports. */
  secret(): this {
    return modify(this, { secret: true }, ["secret"]);
  }

  /** What the field is for, as shown by `--help` and in JSON Schema. */
  describe(text: string): this {
    demand(typeof text === "string", ".describe()", "a string", text);
    return modify(this, { description: text }, ["describe", () => text]);
  }

  /** What to say in place of the rule when a value is refused. */
  message(text: string): this {
    demand(typeof text === "string", ".message()", "a string", text);
    return modify(this, { message: text }, ["message", () => text]);
  }

  /** Where `load` and `decode` split a list's text, besides at line ends. With "\n", commas belong to the items. */
  separator(text: string): this {
    demand(typeof text === "string" && text !== "", ".separator()", "a string that is not empty", text);
    return modify(this, { separator: text }, ["separator", () => text]);
  }

  /** Returns the value as a field would store it, or throws a ValidationError. */
  parse<Self extends Typed>(this: Self, value: unknown): Infer<Self> {
    const self = descriptorArgument(".parse()", this);
    const context = startCheck("", self);
    return commit(context, () => check(self, value, context)) as Infer<Self>;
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

/** Keeps an argument from taking part in inference. The built-in `NoInfer` needs TypeScript 5.4. */
type NoInference<T> = [T][T extends unknown ? 0 : never];

function inheritModifiers({ kind, name, args, parts = [], storage }: FullDefinition): Modifiers {
  const combined = kind === "all" || kind === "any";
  const each = (combined && !name ? (args as AnyDescriptor[]) : parts).map(({ modifiers }) => modifiers);
  const secret = each.some((modifiers) => modifiers.secret);
  // A collection is printed whole, so one with a secret item is a secret.
  if (!combined) return storage ? { secret, storage } : { secret };
  const merged = Object.assign({}, ...each, { secret }) as Modifiers;
  // An alternative's message speaks for that alternative alone.
  if (kind === "any") delete merged.message;
  return merged;
}

// Types are worked out by the callers' signatures; at run time every descriptor is the same.
const make = (definition: FullDefinition): never => Object.freeze(new Descriptor(definition as Definition)) as never;

function modify(original: Typed, changes: Modifiers, call: Call): never {
  const { modifiers, calls } = original as Descriptor;
  const copy = Object.create(Object.getPrototypeOf(original) as object) as object;
  const changed = {
    modifiers: Object.freeze({ ...modifiers, ...changes }),
    calls: [...calls, call],
    serial: made.count++,
  };
  return Object.freeze(Object.assign(copy, original, changed)) as never;
}

/** Returns an argument that must be a descriptor. */
export function descriptorArgument(who: string, value: unknown): AnyDescriptor {
  const uncalled = typeof value === "function" && isDescriptor(value.prototype);
  demand(isDescriptor(value), who, uncalled ? `a descriptor, such as ${value.name}()` : "a descriptor", value);
  return value;
}
