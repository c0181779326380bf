// How types follow descriptors. Nothing here exists at run time.

/**
 * What a descriptor's type records beside its value. A trait is present when its key is. The keys are optional so that
 * traits never affect assignability: a subclass may replace a field with one that has other modifiers.
 */
export interface Traits {
  descriptor?: true;
}

/** The traits with `Name` added. */
export type With<Name extends Trait, T = Traits> = T & { [K in Name]?: true };

/** "converts" stores something other than its input; "numeric" is typed number but takes a bigint too. */
type Trait = "optional" | "defaulted" | "nullable" | "readonly" | "converts" | "numeric";

/** Anything that carries a descriptor's types. */
export interface Typed<Output = unknown, Input = unknown, T = unknown> {
  readonly "~types": { output: Output; input: Input; traits: T };
}

/** A descriptor whose function is given the previous step's value, and so learns its parameter's type from it. */
export interface Takes<Value> {
  readonly "~takes"?: (value: Value) => void;
}

type If<T, Name, Then, Else = never> = Name extends keyof T ? Then : Else;
type Has<D, Name, Then, Else = never> = D extends Typed<unknown, unknown, infer T> ? If<T, Name, Then, Else> : never;

/** What is both an `A` and a `B`. Where nothing is, `Neither`. */
type Narrow<A, B, Neither> = unknown extends A
  ? B
  : [A] extends [B]
    ? A
    : [B] extends [A]
      ? B
      : [A, B] extends [object, object]
        ? A & B
        : [A & B] extends [never]
          ? Neither
          : A & B;

type Both<A, TA, B> = Narrow<A, B, If<TA, "numeric", B, A>>;

/** What `a.and(b)` stores. */
export type ChainOutput<A, TA, B, TB> = If<TB, "converts", B, Both<A, TA, B>>;

/** What `a.and(b)` takes. */
export type ChainInput<A, TA, B> = If<TA, "converts", A, Both<A, TA, B>>;

/** The type of the value that a descriptor stores. */
export type Infer<D> =
  D extends Typed<infer Output>
    ? Output | Has<D, "nullable", null> | Has<D, "defaulted", never, Has<D, "optional", undefined>>
    : never;

/** The type of the value that a descriptor takes. */
export type InferInput<D> =
  D extends Typed<unknown, infer Value>
    ? Value | Has<D, "nullable", null> | Has<D, "optional" | "defaulted", undefined>
    : never;

type Presence = "required" | "defaulted" | "optional";

/** What a static is: a kind of field, or nothing. The compiler works it out once for each descriptor's type. */
type SortOf<D> = unknown extends D
  ? never
  : D extends { readonly "~types": { traits: infer T } }
    ? `${If<T, "readonly", "readonly ", "">}${If<T, "defaulted", "defaulted", If<T, "optional", "optional", "required">>}`
    : never;

/** The names of the fields of each sort, from one pass. Leaving out `prototype` lets the class itself use this. */
type NamesBySort<C> = { [K in keyof C as K extends "prototype" ? never : SortOf<C[K]>]-?: K };

type Names<C, Sort> = NamesBySort<C>[Sort & keyof NamesBySort<C>] & keyof C;

/** The names of a class's fields. */
export type FieldName<C> = Names<C, Presence | `readonly ${Presence}`>;

// Mapping over keys of the class itself is what lets an editor go from a property to its static.
type Stored<C, Keys extends keyof C> = { -readonly [K in Keys]: Infer<C[K]> };
type Given<C, Keys extends keyof C> = { -readonly [K in Keys]: InferInput<C[K]> };

/** The instance properties of a class's fields. */
export type Fields<C> = Stored<C, Names<C, "required" | "defaulted">> &
  Partial<Stored<C, Names<C, "optional">>> &
  Readonly<Stored<C, Names<C, "readonly required" | "readonly defaulted">>> &
  Readonly<Partial<Stored<C, Names<C, "readonly optional">>>>;

/** Lets a type tell an instance's fields from its getters. It rides on a method, so that it adds no key. */
export interface KnowsFields<Names> {
  toJSON?(key?: string, fields?: Names): unknown;
}

type InputKey<C, K extends keyof C, Optional> = K extends "prototype"
  ? never
  : unknown extends C[K]
    ? never
    : C[K] extends Typed
      ? (true extends Has<C[K], "optional" | "defaulted", true> ? true : false) extends Optional
        ? K
        : never
      : never;

/** What may be passed to `create`: fields with a default and optional ones may be left out. */
export type Input<C> = Given<C, Names<C, "required" | "readonly required">> &
  Partial<Given<C, Names<C, "defaulted" | "optional" | "readonly defaulted" | "readonly optional">>>;

/**
 * `Input` with every field optional. Being a single mapped type, the compiler works it out on demand, which lets a
 * class refer to itself.
 */
export type LazyInput<C> = { -readonly [K in keyof C as InputKey<C, K, boolean>]?: InferInput<C[K]> };

/** A class that extends `Validated`, whatever its constructor takes. */
export type ValidatedClass = abstract new (values: never) => object;

/** An instance of a class with its fields, whether or not the class has the interface line. */
export type Parsed<C extends ValidatedClass> = unknown extends C
  ? C
  : C extends abstract new (values: never) => infer Self
    ? [FieldName<C>] extends [keyof Self]
      ? Self
      : Self & Fields<C> & KnowsFields<FieldName<C>>
    : never;

/** Keeps an argument from taking part in inference. The built-in `NoInfer` needs TypeScript 5.4. */
export type NoInference<T> = [T][T extends unknown ? 0 : never];
