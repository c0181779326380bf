// The records that the core passes around. They refer to each other, so they share a file.
import type { Issue, IssueCode } from "./errors";
import type { STATE } from "./shared";
import type { IssuePath } from "./text/show";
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
  /** The arguments that `String(descriptor)` shows. */
  args?: readonly unknown[];
}

/** A definition with the parts that only the library's own descriptors use. */
export interface FullDefinition extends Omit<Definition, "kind" | "jsonSchema"> {
  /** "all" is `.and()`, "any" is `.or()` and "class" is `Nested`. */
  kind?: Kind | "all" | "any" | "class";
  name?: string;
  /** Replaces `test` and `convert` for a descriptor that has parts, effects or several ways to refuse. */
  run?(value: unknown, run: Run, self: AnyDescriptor): unknown;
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
  storage?: Modifiers["storage"];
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
  reference(classInfo: ClassInfo, ignoreUnknown: boolean | undefined): JsonSchema;
}

/** What the modifier methods have set. A combination holds those of its operands. */
export interface Modifiers {
  /** Makes the default. A closure, so that printing a descriptor cannot show a secret one. */
  initial?: () => unknown;
  /** Whether `initial` is the user's own function, which only a write may call. */
  factory?: boolean;
  optional?: boolean;
  nullable?: boolean;
  readonly?: boolean;
  secret?: boolean;
  description?: string;
  message?: string;
  separator?: string;
  /** Further names: for keys in general, for whole variables, and for flags with their dashes. */
  aliases?: readonly string[];
  variables?: readonly string[];
  flags?: readonly string[];
  deprecated?: string;
  /** Whether `initial` reads the fields above, so that only the check of a whole instance can call it. */
  derived?: boolean;
  /** Where a `GenericDescriptor` keeps the value. */
  storage?: { get(instance: object): unknown; set(instance: object, value: unknown): void };
}

/** A descriptor, as the core sees it. */
export interface AnyDescriptor {
  readonly definition: FullDefinition;
  readonly modifiers: Modifiers;
}

/** Something done to the world outside. It returns the way to undo it. */
export type Effect = () => () => void;

/** The innermost cause of a refusal, which a failed `.or()` quotes. */
export interface Reason {
  path: IssuePath;
  rule: string;
  shown: string | undefined;
}

/** One attempt to check something, from its first value to its commit or undoing. */
export interface Run {
  /** The name that messages start with. */
  readonly root: string;
  readonly path: (string | number)[];
  readonly issues: Issue[];
  readonly effects: { effect: Effect; undo: () => void }[];
  /** The number of issues at which checking stops. */
  stopAt: number;
  /** Set when a limit is passed: no other alternative is tried. */
  aborted: boolean;
  /** The first thing thrown by a user's function. */
  thrown: { cause: unknown } | undefined;
  reason: Reason | undefined;
  /** Only the verdict is wanted, so instances need not be built. */
  dry: boolean;
  /** The values are stored ones: nothing is converted or created. */
  recheck: boolean;
  ignoreUnknown: boolean;
  /** The descriptor of the field at hand. If it holds a secret anywhere, values are not shown. */
  scope: AnyDescriptor | undefined;
  /** The value at hand is inside a secret. */
  secret: boolean;
  message: string | undefined;
  /** The instance whose other fields may be read, once they are all in place. */
  holder: Instance | undefined;
  /** Inside `.or()`: what each object gave when it was last read as a class. */
  memo: Map<object, Memo[]> | undefined;
  /** Items visited, items in containers seen for the first time, and those containers. */
  work: number;
  fresh: number;
  seen: Set<object> | undefined;
}

export interface Memo {
  classInfo: ClassInfo;
  path: IssuePath;
  mode: string;
  result: unknown;
  issues: Issue[];
  reason: Reason | undefined;
  thrown: Run["thrown"];
  effects: Effect[];
}

export interface Field {
  readonly name: string;
  /** Its key in the state. */
  readonly slot: `v${number}`;
  readonly descriptor: AnyDescriptor;
  /** Declared by a class decorator, which installs the accessor after the constructor has run. */
  readonly late: boolean;
}

/** One committed change to a field. */
export interface Change {
  field: string;
  previous: unknown;
  value: unknown;
}

/** Whatever keeps an instance off the fast path. */
export interface Guard {
  frozen?: boolean;
  /** `invariant()` is running. */
  askingRules?: boolean;
  /** The constructor of a copy is running; what it assigns is ignored in favour of the copied values. */
  copying?: boolean;
  notify?: (changes: Change[]) => void;
}

/** The values of one instance. */
export interface State {
  guard: Guard | undefined;
  [slot: `v${number}`]: unknown;
}

export type Instance = Data & { [STATE]: State };

export type Class = new (values?: object) => object;

/** What the scan found in a class. */
export interface Shape {
  readonly type: Class;
  readonly name: string;
  /** Whether it extends `Validated`, rather than only being decorated. */
  readonly validated: boolean;
  readonly fields: readonly Field[];
  readonly byName: ReadonlyMap<string, Field>;
  /** The steps that read another field. */
  readonly watchers: readonly { field: Field; step: AnyDescriptor }[];
  readonly hasInvariant: boolean;
  /** Whether any check needs the instance itself: an invariant, a watcher or a `GenericDescriptor`. */
  readonly needsInstance: boolean;
  /** The source text of the class and its parents. */
  readonly source: string;
  /** Set if the class was used in the middle of its own body, as by `static EMPTY = new X()`: its statics at the time. */
  readonly staticsSoFar: number | undefined;
  /** Whether a constructor of the user's may change the values on their way to `super`. */
  readonly hasConstructor: boolean;
}

/** The routines that serve all instances of a class, general or generated. */
export interface Wiring {
  /** One for each field, in order. */
  readonly accessors: readonly PropertyDescriptor[];
  /** A state with every field unset. */
  blank(): State;
  /** Checks every field of `data`. Its result is to be used only if no issue was added to the run. */
  read(data: Data, run: Run): State;
  /** Installs data that passes tests alone, which needs no run. Returns false to leave it to `read`. */
  accept(instance: object, data: unknown): boolean;
}

/** A quick verdict on plain data, or `undefined` to leave it to the general routine. */
export type Verdict = (data: unknown) => boolean | undefined;

/** Everything known about a class. There is one for each, made at its first use. */
export interface ClassInfo extends Shape, Wiring {
  /** The class as a descriptor, for asking whether it holds a secret. */
  readonly self: AnyDescriptor;
  /** What the next construction does in place of its usual work. This is how `parse` reaches through `new`. */
  pending: ((instance: Instance, values: unknown) => void) | undefined;
  /** An instance has been searched for descriptors that lack `static`. */
  vetted: boolean;
}
