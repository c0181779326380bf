// The tree of located values that every source yields.
import type { IssueCode } from "../core/errors";
import type { AnyDescriptor, ClassInfo, Field } from "../core/model";

/** A file, a variable, a flag, `values`, a default or the data of `decode`. */
export interface Origin {
  name: string;
  /** Its position among the sources. The variables share one, and so do the flags. */
  rank: number;
  /** A file's text, with "\n" for every line end. */
  text?: string;
  /** What a file's relative paths are resolved against. Without it they stay as written. */
  directory?: string | undefined;
  /** What it is, unless it is a file. */
  kind?: "variable" | "secret" | undefined;
  /** It is the data of `decode`, which is in memory already and has no places to point at. */
  isData?: boolean;
  /** The values that it may have, where the option `maxValues` can raise that. */
  maxValues?: number | undefined;
}

/** An origin that has a text. */
export type FileOrigin = Origin & { text: string };

/** A stretch of an origin's text. */
export interface Place {
  origin: Origin;
  start: number;
  end: number;
}

interface Located {
  place: Place;
  /** Where the values stand that references have brought here. */
  via?: readonly Place[] | undefined;
  /** The whole text that this is, or is part of, if that took in another value, which may be a secret. */
  borrowed?: string | undefined;
  /** It came from a secret, whatever field it ends up in. */
  secret?: boolean | undefined;
  /** The object that it was made from stands in several places of the data. */
  isShared?: boolean;
}

/** A single value, as it was written. */
export interface Scalar extends Located {
  type: "scalar";
  /** What was written, without quotes and escapes. The field's type reads this. */
  text: string;
  /** "quoted" is never null. "string" is not either, and stays a string where the field takes one. */
  style: "plain" | "quoted" | "string";
  /** What the format makes of it, for a field that names no type. */
  value: unknown;
  /** `value` has the type that the format states, or one that it guesses, as YAML does for `no`. Mere text has neither. */
  typed?: "stated" | "guessed" | undefined;
  /** The origin that a relative path is resolved against, if a reference has brought it from another. */
  base?: Origin | undefined;
  /** The unit of the `Duration` from which a reference has brought this number. */
  unit?: string | undefined;
  /** A likely cause, should the value be refused. */
  hint?: string | undefined;
  /** A warning to give if the value is used. */
  doubt?: string | undefined;
  /** It was cut out of a longer text. */
  part?: boolean;
  variable?: boolean;
  /** It is in the data of `decode`. */
  submitted?: boolean;
  /** "bare" is `--flag`, "negated" is `--no-flag`, and "further" is a value after a flag's first. */
  flag?: "valued" | "bare" | "negated" | "further" | undefined;
  /** Its key stands alone, without even a separator. A "switch" is INI's bare key, which turns a `Bool` on. */
  valueless?: "null" | "switch";
  /** Its INI key is given again, so it adds to a list. */
  repeated?: boolean;
  /** It is from a flag such as `--tags+`, so it adds to the list of the weaker sources. */
  appends?: boolean | undefined;
}

/** Values in order. */
export interface ListNode extends Located {
  type: "list";
  items: Node[];
  /** A form has sent its key several times. */
  isRepeatedKey?: boolean;
  /** The array that it was made from, which a field of no type is given as it is. */
  original?: unknown;
}

/** Values under keys. */
export interface MapNode extends Located {
  type: "map";
  entries: Entry[];
  /** Not written as such: it stands for the first part of a key like `db.host`. */
  implied?: boolean;
  /** The object that it was made from, which a field of no type is given as it is. */
  original?: unknown;
}

/** A JavaScript value, which is taken as it is. */
export interface ValueNode extends Located {
  type: "value";
  value: unknown;
  /** To a list it is the one item, as the only file of a form's input is. */
  isItem?: boolean;
  /** The descriptor whose default it is part of, or the instance that it is a value of. */
  owner?: object;
}

/** A value that is worked out only if a field reads it: a reference, a YAML tag, or the inside of an object. */
export interface Deferred extends Located {
  type: "deferred";
  /** The same node at every call, or `undefined` for "not given". It may throw a SourceError. */
  resolve(): Settled | undefined;
  /** What `resolve` gave, once it has been called. */
  made?: { node: Settled | undefined };
}

/** A node whose value is known. */
export type Settled = Scalar | ListNode | MapNode | ValueNode;

/** Any part of the tree. */
export type Node = Settled | Deferred;

/** A key with its value. */
export interface Entry {
  key: string;
  place: Place;
  node: Node;
  /** From a YAML merge key or INI's `[DEFAULT]`: it yields to the map's own entry. */
  inherited?: boolean;
  /** It is no mistake if no field has this name. "unlike" holds only while the name is like no field's. */
  lenient?: boolean | "unlike";
  /** What the key is, if not an ordinary key of a file. It decides where the key may be split. */
  form?: "variable" | "flag" | "header";
  /** The key is the remainder of a longer one. */
  remainder?: boolean;
  /** Within one source it yields to entries with a lower number, as an alias does to the field's own name. */
  deference?: number;
  /** It was given by a name from `.env()` or `.flag()`, which is for the fields with these descriptors alone. */
  namedBy?: readonly AnyDescriptor[] | undefined;
  /** If the key fits both a field and a nested one, the first is taken, with a warning in place of an error. */
  prefersFlat?: boolean;
  /** The text whose literal it is part of. */
  within?: Scalar;
  /** Where each remainder of the key has been found to lead, in each class that was searched. */
  routes?: Map<string, Map<ClassInfo, Route | undefined>>;
}

/** Where a key leads. */
export interface Route {
  field: Field;
  /** The name that the key matches. */
  name: string;
  /** -1 for the external name, 0 for the field's own name, 1 for its first alias, and so on. */
  alias: number;
  /** What is left of the key for the field's own class, Dict or list. */
  rest?: string;
  /** The rest is a Dict's key as it stands, as in `[program:web]`. */
  restIsKey?: boolean;
  /** The key leads into a nested class, which has no such field. */
  deadEnd?: boolean;
  /** Another field that the key fits just as well. */
  rival?: Route;
}

/** Thrown where a source cannot be read any further. */
export class SourceError extends Error {
  constructor(
    readonly code: IssueCode,
    /** Says what is wrong without quoting the source, which may hold a secret. */
    message: string,
    readonly place: Place,
    /** Fuller words, which may quote it. */
    readonly detail?: string,
  ) {
    super(message);
  }
}

/** A stretch of an origin, or without offsets the origin as a whole. */
export const placeIn = (origin: Origin, start = -1, end = start): Place => ({ origin, start, end });

/** A scalar from a source that has only text. */
export const textScalar = (text: string, place: Place, style: Scalar["style"] = "plain"): Scalar => ({
  type: "scalar",
  place,
  text,
  style,
  value: text,
});

/** A scalar with its text after interpolation. */
export const interpolated = (scalar: Scalar, text: string): Scalar =>
  text === scalar.text ? scalar : { ...scalar, text, value: text, borrowed: text };

/** A node that `make` works out at its first use. */
export function deferred(place: Place, make: () => Settled | undefined): Deferred {
  const self: Deferred = { type: "deferred", place, resolve: () => (self.made ??= { node: make() }).node };
  return self;
}

/** The node itself, or what it stands for. */
export const workOut = (node: Node): Settled | undefined => (node.type === "deferred" ? node.resolve() : node);

/** Like `workOut`, for a look ahead: a node that is at fault is returned, to be reported when its field reads it. */
export function peek(node: Node): Node | undefined {
  try {
    return workOut(node);
  } catch (error) {
    if (error instanceof SourceError && error.code !== "limit") return node;
    throw error;
  }
}

/** Whether a node is the map that a dotted key stands for. */
export const isImplied = (node: Node): boolean => node.type === "map" && node.implied === true;

/** The scalars and the JavaScript values in a node. Of what is deferred, only what has been worked out counts. */
export function leavesIn(root: Node): (Scalar | ValueNode)[] {
  if (root.type === "scalar") return [root];
  const nodes = new Set<Node>([root]);
  for (const node of nodes) {
    if (node.type === "deferred" && node.made?.node) nodes.add(node.made.node);
    if (node.type === "list") for (const item of node.items) nodes.add(item);
    if (node.type === "map") for (const entry of node.entries) nodes.add(entry.node);
  }
  return [...nodes].filter((node) => node.type === "scalar" || node.type === "value");
}
