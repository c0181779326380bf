// The tree of located values that every source yields.
import type { IssueCode } from "../core/errors";

/** A file, a variable, a flag, `values` or a default. */
export interface Origin {
  name: string;
  /** Its position among the sources. The variables share one, and so do the flags. */
  rank: number;
  /** A file's text, with "\n" for every line end. */
  text?: string;
  /** What a file's relative paths are resolved against. */
  directory?: string;
}

export type FileOrigin = Origin & { text: string };

/** A stretch of an origin's text. */
export interface Place {
  origin: Origin;
  start: number;
  end: number;
}

export interface Scalar {
  type: "scalar";
  place: Place;
  /** What was written, without quotes and escapes. The field's type reads this. */
  text: string;
  /** "quoted" is never null. "string" is not either, and stays a string where the field takes one. */
  style: "plain" | "quoted" | "string";
  /** What the format makes of it, for a field that names no type. */
  value: unknown;
  /** The whole text that this is, or is part of, if that took in another value, which may be a secret. */
  borrowed?: string | undefined;
  /** A likely cause, should the value be refused. */
  hint?: string | undefined;
  variable?: boolean;
  /** "bare" is `--flag`, "negated" is `--no-flag`, and "further" is a value after a flag's first. */
  flag?: "valued" | "bare" | "negated" | "further";
}

export interface ListNode {
  type: "list";
  place: Place;
  items: Node[];
}

export interface MapNode {
  type: "map";
  place: Place;
  entries: Entry[];
  /** Not written as such: it stands for the first part of a key like `db.host`. */
  implied?: boolean;
}

/** A JavaScript value, which is taken as it is. */
export interface ValueNode {
  type: "value";
  place: Place;
  value: unknown;
}

export type Node = Scalar | ListNode | MapNode | ValueNode;

export interface Entry {
  key: string;
  place: Place;
  node: Node;
  /** From a YAML merge key or INI's `[DEFAULT]`: it yields to the map's own entry. */
  inherited?: boolean;
  /** It is no mistake if no field has this name. "template" holds only while the name is like no field's. */
  lenient?: boolean | "template";
  /** What the key is, if not a key of a file. It decides where the key may be split, and how it is spelt in a hint. */
  form?: "variable" | "flag";
  /** The key is the remainder of a longer one. */
  remainder?: boolean;
}

/** Thrown by a reader that cannot go on. */
export class SourceError extends Error {
  constructor(
    readonly code: IssueCode,
    /** Says what is wrong without quoting the source, which may hold a secret. */
    message: string,
    readonly place: Place,
    /** The parser's own words, which may quote it. */
    readonly detail?: string,
  ) {
    super(message);
  }
}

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
export const interpolated = (scalar: Scalar, text: string): Scalar => ({
  ...scalar,
  text,
  value: text,
  borrowed: text === scalar.text ? undefined : text,
});
