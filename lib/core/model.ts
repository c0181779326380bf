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
  /** From a descriptor that converts: makes the setter of a field that has it. */
  compileSetter?: SetterCompiler;
  /** A string that matches this is sure to be accepted. */
  pattern?: RegExp | undefined;
  /** Writes code that accepts some values more quickly than `test` does, followed by "||". */
  shortcut?: (variable: string, refer: (value: unknown) => string) => string;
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

/** Something done to an instance or to the world outside. It returns the way to undo it. */
export type Effect = () => () => void;

/** An effect that has been performed. One that stores a value has the `change` that observers are told of. */
export interface Performed {
  readonly effect: Effect;
  readonly undo: () => void;
  readonly change: Change | undefined;
}

/** The innermost cause of a refusal, which a failed `.or()` quotes. */
export interface Reason {
  path: IssuePath;
  rule: string;
  shown: string | undefined;
}

/** What one attempt has found and done, so that it can be reported and undone as a whole. */
export interface Collector {
  readonly issues: Issue[];
  readonly effects: Performed[];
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
  /** Looks inside an instance, which otherwise is trusted to have kept itself valid. */
  readonly inspect?: ((instance: Instance, context: Context) => unknown) | undefined;
  readonly ignoreUnknown?: boolean | undefined;
  /** The other fields of the instance, for `EitherOr` and `.defaultFrom()`. */
  readonly siblings?: Data | undefined;
  /** Inside `.or()`: what each object gave when it was last read as a class. */
  readonly memos?: Map<object, Memo[]> | undefined;
  /** Stands in for each conversion, as when a generated setter has made it already. */
  readonly convert?: ((value: unknown, definition: FullDefinition) => unknown) | undefined;
  /** For each dict that a patch has merged: the keys that it kept, and the mode in which to check those. */
  readonly merged?: ReadonlyMap<object, { keptKeys: ReadonlySet<string>; mode: Mode }> | undefined;
  /** The collection that a write replaces, and the definition that accepted its items. */
  readonly replaced?: { readonly definition: FullDefinition; readonly value: unknown } | undefined;
}

export interface Memo {
  classInfo: ClassInfo;
  place: string;
  mode: string;
  result: unknown;
  found: Collector;
  effects: Performed[];
}

export interface Field {
  readonly name: string;
  /** Its key in the state. */
  readonly slot: `v${number}`;
  readonly descriptor: AnyDescriptor;
  /** Declared by a class decorator, which installs the accessor after the constructor has run. */
  readonly late: boolean;
  /** It has a `Nested` in it. */
  readonly nests: boolean;
  /** The step whose result the field stores, if the others only test. */
  readonly maker: FullDefinition | undefined;
  /** The rules that read it. */
  readonly rules: Rule[];
  /** Generated on demand: the setter for what the short one leaves. Null where there can be none. */
  fullSetter?: Setter | null | undefined;
  /** Generated on demand: whether the `rule`s that read the field hold. Null where there can be no such code. */
  rulesHold?: ((instance: Instance) => boolean) | null;
}

/** A rule across fields: a `rule`, an `EitherOr` or `invariant()`, which has neither `check` nor `run`. */
export interface Rule {
  /** It runs once the required ones among these are set. */
  readonly fields: readonly Field[];
  /** The function given to `rule`. It runs only when a field changes, at any depth. */
  readonly check?: (values: Data) => unknown;
  /** From `rule`: what lets it hear of writes inside its fields. */
  readonly watcher?: Watcher;
  /** A rule that reports its own issues. */
  readonly run?: (values: Data, context: Context) => void;
}

/** What the rules look at. */
export interface Subject {
  readonly classInfo: ClassInfo;
  /** Absent if a field was refused. `invariant()` does not run then, and the others do where their fields allow. */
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

/** One field of one parent, as its children know it. */
export interface Link {
  readonly parent: Instance;
  readonly field: Field;
  /** The children. In a list there may be gaps between them, such as null. */
  items: readonly unknown[];
  /** Present while something must hear of the writes to these children. */
  watcher: Watcher | undefined;
}

/** What a write did to the children of a field. */
export interface Moves {
  readonly gained: readonly Instance[];
  readonly lost: readonly Instance[];
  /** The lost ones that the field owned. */
  readonly disowned: readonly Instance[];
}

/** What a write does beyond the usual for an instance that a `rule` or an observer watches. See tree/watcher.ts. */
export interface Watcher {
  readonly compileSetter: SetterCompiler;
  /** After a write: keeps the children that it replaced from blocking those that it kept. */
  handOver(parent: Instance, moves: readonly Moves[], context: Context): void;
  /** Whether something must hear of the writes inside a field. */
  watches(parent: Instance, field: Field): boolean;
  /** Notes whether some children are now in a watched field. */
  track(link: Link, children: readonly Instance[], isThere: (child: Instance) => boolean): void;
  /** Runs the rules that some changes concern, those of parents too. */
  checkRules(changes: readonly Change[], collector: Collector): void;
  /** For a write with a refused value: runs the rules between the other fields, so that one error has everything. */
  checkUnrefused(instance: Instance, changes: readonly Change[], context: Context): void;
  /** Tells the observers. */
  announce(changes: readonly Change[]): void;
  /** For a generated setter: whether `completeQuickly` can serve the instance. */
  isQuick(guard: Guard): boolean;
  /** Whether the parents accept a change between primitives. If so, the observers are told. */
  completeQuickly(guard: Guard, field: Field, previous: unknown, value: unknown): boolean;
}

/** Whatever keeps an instance off the fastest path. */
export interface Guard {
  /** From `freeze`: why no field can be written. */
  frozen: string | false;
  /** The constructor of a copy is running; what it assigns is ignored in favour of the copied values. */
  copying: boolean;
  watcher: Watcher | undefined;
  /** What the watcher keeps for the instance. Only tree/ looks inside. */
  watch: { readonly snapshot: { expire(field: Field): void } | undefined } | undefined;
}

export type Setter = (this: Instance, value: unknown) => void;

/** Generates the setter for what the short one leaves. It gives null where there can be none. */
export type SetterCompiler = (classInfo: ClassInfo, field: Field) => Setter | null;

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
  /** The field that owns the instance. Or else the attempt that built or freed it, in which a field may claim it. */
  owner: Link | number | undefined;
  /** While the constructor of a decorated class runs: makes the defaults that wait for its end. */
  makeDefaults?: ((instance: Instance) => void) | undefined;
  /** The links of its own fields, by their slots. */
  links?: Record<string, Link> | undefined;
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
  /** The class and its base classes, without `Validated` itself. */
  readonly lineage: readonly Class[];
  readonly fields: readonly Field[];
  readonly byName: ReadonlyMap<string, Field>;
  readonly rules: readonly Rule[];
  /** Whether a check reads more than one value: there is a rule, a `GenericDescriptor` or a `.defaultFrom()`. */
  readonly needsInstance: boolean;
  /** The class as a descriptor, for asking whether it holds a secret. */
  readonly self: AnyDescriptor;
  /** Whether a field has a `Nested` in it. */
  readonly nests: boolean;
  /** From its `rule`s. */
  readonly watcher: Watcher | undefined;
  /** The field by which an item of a list is known. */
  readonly identifier: Field | undefined;
  /** It is certain that no code of the user's runs between `new` and the base constructor. */
  readonly defaultConstructor: boolean;
  /** The number of statics when it was scanned, and the `activity.edition` in which they were last counted. */
  statics?: number;
  countedIn?: number;
}
