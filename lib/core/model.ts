// The records that the core passes around. They refer to each other, so they share a file.
import type { Issue, IssueCode } from "./errors";
import type { STATE } from "./shared";
import type { IssuePath } from "./show";
import type { Data } from "./values";

/** The kind of value that a descriptor takes. The configuration loader reads text by it. */
export type Kind =
  | "string"
  | "path"
  | "integer"
  | "number"
  | "bigint"
  | "boolean"
  | "date"
  | "complex"
  | "choice"
  | "sized"
  | "list"
  | "set"
  | "tuple"
  | "dict";

/** A JSON Schema, as plain data. */
export type JsonSchema = Record<string, unknown>;

/** What a descriptor of one's own says about itself. */
export interface Definition<Output = unknown, Input = Output> {
  /** Whether a value is acceptable. It may be called more than once for one write. */
  test?: (value: unknown) => unknown;
  /** What a refused value lacks, as it follows the field's name: "must be even". */
  rule?: string | ((value: unknown) => string);
  /** The issue's code; "custom" if left out. */
  code?: IssueCode;
  /** Turns an accepted value into the one to store. Called once per write. */
  convert?(this: void, value: Input): Output;
  kind?: Kind;
  /**
   * How `load` and `decode` read text for it, in place of the way of its `kind`. The result is checked. To refuse the
   * text, return `undefined` or `unreadable(rule)`, or throw.
   */
  fromText?: (text: string) => unknown;
  /** The rule in JSON Schema. It must accept all that `test` does. */
  jsonSchema?: JsonSchema;
  /** The rule's arguments as JSON data, for an issue's `params`. */
  params?: Readonly<Record<string, unknown>>;
  /** The arguments that `String(descriptor)` shows. */
  args?: readonly unknown[];
}

/** A definition with the parts that only the library's own descriptors use. */
export interface FullDefinition extends Omit<Definition, "kind" | "jsonSchema"> {
  /** "all" is `.and()`, "any" is `.or()` and "class" is `Nested`. */
  kind?: Kind | "all" | "any" | "class";
  name?: string;
  /** Replaces `test` and `convert` for a descriptor that has parts, effects or several ways to refuse. */
  run?: (value: unknown, context: Context, self: AnyDescriptor) => unknown;
  /** The steps, alternatives or item descriptors. */
  parts?: readonly AnyDescriptor[];
  /** The descriptor of a `Dict`'s keys. */
  keys?: AnyDescriptor | undefined;
  /** The field that tells the classes of a `Tagged` apart. Its kind is "any", and its parts are their `Nested`s. */
  tag?: string;
  /** The class of a `Nested`, looked up late so that classes can be recursive. */
  classInfo?: () => ClassInfo;
  /** A `Nested`'s own treatment of unknown keys. */
  ignoreUnknown?: boolean;
  /** Whether the stored value may be one that earlier steps would refuse. */
  converts?: boolean;
  /** Whether the verdict depends on the world outside, and so cannot be reached ahead of time. */
  volatile?: boolean;
  /** The other fields that the check reads. */
  watches?: readonly string[];
  /** The rules across fields that a field gets by holding this descriptor. */
  rulesFor?: (field: Field, fields: ReadonlyMap<string, Field>, className: string) => Rule[];
  storage?: Modifiers["storage"];
  /** A string that matches this is sure to be accepted. */
  pattern?: RegExp | undefined;
  /** The values of a "choice". */
  options?: readonly unknown[];
  /** The rule for a secret field, where the ordinary one would give the value away. */
  secretRule?: string;
  /** Replaces the usual form of the message. */
  sentence?(field: string, shown: string): string;
  jsonSchema?: JsonSchema | ((tools: SchemaTools) => JsonSchema);
}

/** What a definition may use to write its JSON Schema. */
export interface SchemaTools {
  /** Whether the schema describes stored values rather than input. */
  output: boolean;
  draft07: boolean;
  secret: boolean;
  of(part: AnyDescriptor): JsonSchema;
  /** `{ pattern }`, unless JSON Schema would read the expression differently. */
  pattern(regExp: RegExp): JsonSchema | undefined;
  /** The bounds that JSON can hold, by their keywords, for a value of the given type. */
  bounds(type: string, limits: Data): JsonSchema;
  /** A whole schema of another library as a part of this one, with its references adjusted. */
  embed(schema: JsonSchema): JsonSchema;
  reference(classInfo: ClassInfo, ignoreUnknown: boolean | undefined): JsonSchema;
}

/** What the modifier methods have set. A combination holds those of its operands. */
export interface Modifiers {
  /** Makes the default. A closure, so that printing a descriptor cannot show a secret one. */
  initial?: (above?: Data) => unknown;
  /** Whether `initial` is the user's own function, which only a write may call. */
  factory?: boolean;
  optional?: boolean;
  nullable?: boolean;
  readonly?: boolean;
  secret?: boolean;
  description?: string;
  message?: string;
  /** Null says that a text is always one item. */
  separator?: string | null;
  identifier?: boolean;
  externalName?: string;
  positional?: boolean;
  /** Further names: for keys in general, for whole variables, and for flags with their dashes. */
  aliases?: readonly string[];
  variables?: readonly string[];
  flags?: readonly string[];
  deprecated?: string;
  /** Whether `initial` reads the fields above, so that only the check of a whole instance can call it. */
  derived?: boolean;
  /** Where a `GenericDescriptor` keeps the value. */
  storage?: {
    get(instance: object): unknown;
    set(instance: Instance, field: Field, value: unknown, context: Context, verb: string): void;
  };
}

/** A descriptor, as the core sees it. */
export interface AnyDescriptor {
  readonly definition: FullDefinition;
  readonly modifiers: Modifiers;
  /** Counts up as descriptors are made. */
  readonly serial?: number;
}

/** Something done to the world outside. It returns the way to undo it. */
export type Effect = () => () => void;

/** The innermost cause of a refusal, which a failed `.or()` quotes. */
export interface Reason {
  path: IssuePath;
  rule: string;
  shown: string | undefined;
}

/** What one attempt has found and done, so that it can be reported and undone as a whole. */
export interface Collector {
  readonly issues: Issue[];
  readonly effects: { effect: Effect; undo: () => void }[];
  /** The number of issues at which checking stops. */
  readonly limit: number;
  readonly budget: Budget;
  /** The first thing thrown by a user's function. */
  thrown: { cause: unknown } | undefined;
  reason: Reason | undefined;
}

/** The work that one input has caused, in all alternatives together. */
export interface Budget {
  /** Items visited, items in containers seen for the first time, and those containers. */
  work: number;
  fresh?: number;
  seen?: Set<object>;
  /** A limit has been passed: no other alternative is tried. */
  exceeded?: boolean;
}

/** Where a check has got to, and how it works there. It is never changed: a step inward makes a new one. */
export interface Context {
  readonly collector: Collector;
  /** The name that messages start with. */
  readonly root: string;
  readonly path: PathLink | undefined;
  /** The descriptor of the field at hand. If it holds a secret anywhere, values are not shown. */
  readonly scope: AnyDescriptor;
  /** The value at hand is inside a secret. */
  readonly secret: boolean;
  readonly message: string | undefined;
  readonly mode: Mode;
}

/** The last key of a path, and the way to it. */
export interface PathLink {
  readonly before: PathLink | undefined;
  readonly key: string | number;
  readonly depth: number;
}

/** The part of a context that seldom changes. */
export interface Mode {
  /** Only the verdict is wanted, so instances need not be built. */
  readonly dry?: boolean | undefined;
  /** The values are stored ones: nothing is converted or created. */
  readonly recheck?: boolean | undefined;
  readonly ignoreUnknown?: boolean | undefined;
  /** The other fields of the instance, for `EitherOr` and `.defaultFrom()`. */
  readonly siblings?: Data | undefined;
  /** Inside `.or()`: what each object gave when it was last read as a class. */
  readonly memos?: Map<object, Memo[]> | undefined;
  /** Repeats the outcome of a conversion that a generated setter has made already. */
  readonly replay?: ((value: unknown) => unknown) | undefined;
  /** Is told of each field whose `.defaultFrom()` is called while an instance is built. */
  readonly computed?: ((state: State, field: Field) => void) | undefined;
}

export interface Memo {
  classInfo: ClassInfo;
  place: string;
  mode: string;
  result: unknown;
  found: Collector;
  effects: Effect[];
}

export interface Field {
  readonly name: string;
  /** Its key in the state. */
  readonly slot: `v${number}`;
  readonly descriptor: AnyDescriptor;
  /** Declared by a class decorator, which installs the accessor after the constructor has run. */
  readonly late: boolean;
  /** The fields that its `.defaultFrom()` has been seen to read, and that its value may therefore quote. */
  reads?: Set<Field>;
  /** Generated on demand: the setter for what the short one leaves. Null where there can be none. */
  fullSetter: Setter | null | undefined;
  /** Generated on demand: whether the `rule`s that read the field hold. Null where there can be no such code. */
  rulesHold?: ((instance: Instance) => boolean) | null;
}

/** A rule across fields: a `rule`, an `EitherOr` or `invariant()`, which has neither `check` nor `run`. */
export interface Rule {
  /** It is asked once the required ones among these are set. */
  readonly fields: readonly Field[];
  /** The function given to `rule`. It is asked only when a field changes, be it at any depth. */
  readonly check?: (values: Data) => unknown;
  /** The generated way to ask it. */
  holds?: ((instance: Instance, state: State) => boolean) | undefined;
  /** A rule that reports its own issues. */
  readonly run?: (values: Data, context: Context) => void;
}

/** What the rules are asked about. */
export interface Subject {
  readonly classInfo: ClassInfo;
  /** Absent if a field was refused. `invariant()` is not asked then, and the others are where their fields allow. */
  readonly instance?: Instance | undefined;
  /** A field's value, or REFUSED. */
  readonly read: (field: Field) => unknown;
}

/** What `rule` and the class decorators have said about a class. The scan applies it. */
export interface Declarations {
  rules: ((fields: ReadonlyMap<string, Field>, className: string) => Rule)[];
  addFields?: (found: Map<string, Pick<Field, "descriptor" | "late">>, scanned: Class) => void;
  /** The class or a subclass has been scanned. */
  used?: boolean;
}

/** One write to a field. */
export interface Change {
  readonly instance: Instance;
  readonly field: Field;
  readonly previous: unknown;
  readonly value: unknown;
}

/** A change as observers are told of it. `holderPath` leads to its instance, if that is a nested one. */
export interface Notice {
  readonly field: Field;
  readonly previous: unknown;
  readonly value: unknown;
  readonly holderPath?: IssuePath | undefined;
}

export interface Observers {
  /** Whether any of them hears of nested writes. */
  readonly deep: boolean;
  /** Passes over those that changed nothing. */
  tell(notices: readonly Notice[]): void;
  /** `tell` for one change to the instance's own field, without a list. */
  tellOne(field: Field, previous: unknown, value: unknown): void;
}

/** Whatever keeps an instance off the fastest path. */
export interface Guard {
  frozen: boolean;
  /** The constructor of a copy is running; what it assigns is ignored in favour of the copied values. */
  copying: boolean;
  observers: Observers | undefined;
  /** Its place among holders and children. Only tree/ looks inside. */
  node: object | undefined;
}

export type Setter = (instance: Instance, value: unknown) => void;

/** What a field of fractions adds to its class's state, and to its getter. */
export interface FractionCode {
  members: string;
  getter(state: string): string;
}

/** What instance/objects.ts adds to the core. */
export interface ObjectSupport {
  /** A deep copy, for a default. */
  duplicate(value: unknown): unknown;
  /** Ties a new instance to its storage and its children. */
  connect(instance: Instance, classInfo: ClassInfo, context: Context): void;
  /** The keys and values inside all secrets, also where the class does not declare them, as under `InstanceOf`. */
  readonly secretsOf: (subject: Subject, allSecret: boolean) => unknown[];
  /** What a failed `.or()` says of an alternative that refused something inside the value, at `depth` and beyond. */
  describeInside(alternative: AnyDescriptor, reason: Reason, depth: number): string;
  /** A checked collection is a new copy at each write. One that equals the previous is no change. */
  isEqualCopy(field: Field, previous: unknown, value: unknown): boolean;
}

/** What tree/ adds to the core. */
export interface TreeSupport {
  /** The batch that is open. Only tree/ looks inside. */
  batch: object | undefined;
  /** Links a new instance to the children that its rules read. */
  adopt(instance: Instance, context: Context): void;
  /** For a write with a refused value: asks the rules between the other fields, so that one error has everything. */
  checkOthers(instance: Instance, changes: readonly Change[], context: Context): void;
  /** Asks the rules of the changed instance and of its holders, unless a batch puts that off. */
  checkRules(instance: Instance, changes: readonly Change[], context: Context): void;
  /** Links what was stored and tells the observers, unless a batch puts that off. */
  finish(instance: Instance, changes: readonly Change[], context: Context): void;
  /** For a generated setter: whether the holders accept a change between primitives. If so, the observers are told. */
  settle(node: object, field: Field, previous: unknown, value: unknown): boolean;
}

/** A call of a constructor by the library. See instance/hand-off.ts. */
export interface Construction {
  /** For the base constructor: if this is the instance that the library is making, initialises it and says so. */
  claim(instance: Instance, target: unknown, values: unknown): boolean;
  /** Notes an attempt with effects that has succeeded meanwhile, and the instance that it made or changed. */
  note(subject: unknown, collector: Collector): void;
}

/** What is known of how a field got its value. Copies of the instance know it too. */
export interface FieldNote {
  /** The fields that its `.defaultFrom()` read when it last ran, and that its value may therefore quote. */
  readonly reads?: ReadonlySet<Field> | undefined;
  /** Digests of the loaded values that took in a secret. */
  readonly withheld?: ReadonlySet<string> | undefined;
}

/** The values of one instance. */
export interface State {
  guard: Guard | undefined;
  notes?: Map<string, FieldNote>;
  /** One of its rules is running. */
  asking?: boolean;
  /** A method, since a Proxy such as Vue's would wrap a property's value. */
  classInfo(): ClassInfo;
  [slot: `v${number}`]: unknown;
}

export type Instance = Data & { [STATE]: State };

export type Class = new (values?: object) => object;

/** The routines that serve all instances of a class, general or generated. */
export interface Routines {
  /** One for each field, in order. */
  readonly accessors: readonly PropertyDescriptor[];
  /** A state with every field unset. */
  emptyState(): State;
  /** Checks every field of `data`. A refused one holds REFUSED. */
  readonly read: (data: Data, context: Context) => State;
  /** `read` for a class of tests alone, which needs no context. Returns nothing if a test fails. */
  readonly readQuickly: ((data: Data) => State | undefined) | undefined;
  /** Gives an instance its state and its accessors. */
  install(instance: object, state: State): void;
}

/** Everything known about a class. There is one for each, made at its first use. */
export interface ClassInfo extends Routines {
  readonly type: Class;
  readonly name: string;
  /** Whether it extends `Validated`, rather than only being decorated. */
  readonly validated: boolean;
  readonly fields: readonly Field[];
  readonly byName: ReadonlyMap<string, Field>;
  readonly rules: readonly Rule[];
  /** Whether a check reads more than one value: there is a rule, a `GenericDescriptor` or a `.defaultFrom()`. */
  readonly needsInstance: boolean;
  /** The class as a descriptor, for asking whether it holds a secret. */
  readonly self: AnyDescriptor;
  /** It is certain that no code of the user's runs between `new` and the base constructor. */
  readonly defaultConstructor: boolean;
  /** What the library calls `new` on; see hand-off.ts. */
  target: Class | undefined;
  /** The number of statics when it was scanned, and how many more may be counted in looking for later ones. */
  readonly statics: number;
  recounts: number;
  /** A finished instance has been searched for mistakes. Until then `new` sets traps; see mistakes.ts. */
  inspected: boolean;
  trapsLeft: number;
  sample: object | undefined;
  /** Its constructor has been seen to use its argument. */
  readsValues: boolean;
}
