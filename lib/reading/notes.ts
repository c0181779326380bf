// What a reading notes down as it goes, in such a way that a trial can be taken back.
import { holdsSecret } from "../core/check/structure";
import type { Field } from "../core/model";
import type { IssuePath } from "../core/show";
import type { Findings, Location, Problem } from "./findings";
import { guardTotal } from "./limits";
import { SourceError, type Entry, type Node, type Place } from "./tree";

/** Where in the class the reading has got to. */
export interface ReadingPosition {
  path: IssuePath;
  key: Place;
  /** Inside a secret. */
  secret: boolean;
  /** The innermost field holds a secret somewhere. */
  hidden: boolean;
  ignoreUnknown: boolean;
  /** Trying one alternative of an `.or()`. */
  trial: boolean;
  /** The `.message()` of the innermost field. */
  message: string | undefined;
}

/** The position of a field of the class at `at`, whose strongest entry is the last of `entries`. */
export function positionOfField(
  { name, descriptor }: Field,
  entries: readonly Entry[],
  at: ReadingPosition,
): ReadingPosition {
  const secret = at.secret || descriptor.modifiers.secret === true;
  return {
    path: [...at.path, name],
    key: entries.at(-1)?.place ?? DEFAULT_PLACE,
    secret,
    hidden: secret || holdsSecret(descriptor),
    ignoreUnknown: at.ignoreUnknown,
    trial: at.trial,
    message: descriptor.modifiers.message,
  };
}

/** What one try at a value gave. */
export interface ReadingOutcome extends Findings {
  value: unknown;
  /** How many values were read as a type other than their own. */
  retyped: number;
  /** How many values were read at all. */
  valuesRead: number;
  /** How many values were read from text. */
  counted: number;
}

/** The place of a default. */
export const DEFAULT_PLACE: Place = { origin: { name: "default", rank: -1 }, start: -1, end: -1 };

/** The position at which a reading starts. */
export const START_POSITION = {
  path: [],
  key: DEFAULT_PLACE,
  secret: false,
  hidden: false,
  trial: false,
  message: undefined,
};

/** The findings of one reading so far. */
export class Notes implements Findings {
  readonly problems: Problem[] = [];
  readonly warnings: Problem[] = [];
  readonly locations: Location[] = [];
  /** How many values were read as a type other than their own. */
  retyped = 0;
  valuesRead = 0;
  private counted = 0;

  constructor(private readonly maxValues: number | undefined) {}

  /** Accounts for a value that was read from text. Lists in a text, aliases and further files all add to these. */
  count(weight: number, place: Place): void {
    guardTotal((this.counted += weight), this.maxValues, place);
  }

  /** Takes over what a trial has found. What only told its alternatives apart matters to an outer trial alone. */
  adopt(
    { problems, warnings, locations, retyped, valuesRead, counted }: ReadingOutcome,
    { trial }: ReadingPosition,
  ): void {
    for (const problem of problems) if (trial || !problem.tentative) this.problems.push(problem);
    for (const warning of warnings) this.warnings.push(warning);
    for (const location of locations) this.locations.push(location);
    this.retyped += retyped;
    this.valuesRead += valuesRead;
    this.counted += counted;
  }

  /** Takes back what `read` finds, and returns it. */
  apart(read: () => unknown): ReadingOutcome {
    const { problems, warnings, locations, retyped, valuesRead, counted } = this;
    const before = [problems.length, warnings.length, locations.length] as const;
    const outcome = {
      value: read(),
      problems: problems.splice(before[0]),
      warnings: warnings.splice(before[1]),
      locations: locations.splice(before[2]),
      retyped: this.retyped - retyped,
      valuesRead: this.valuesRead - valuesRead,
      counted: this.counted - counted,
    };
    this.retyped = retyped;
    this.valuesRead = valuesRead;
    this.counted = counted;
    return outcome;
  }

  /** Notes that a node cannot be read. */
  refuse({ path, key, hidden, message }: ReadingPosition, node: Node, rule: string, tentative: boolean): Problem {
    const got = node.type === "scalar" && (node.flag ?? "valued") === "valued" ? node.text : undefined;
    const location = { path, node, key, hidden };
    const problem: Problem = { path, code: "type", rule, message, place: node.place, location, tentative, got };
    this.problems.push(problem);
    return problem;
  }

  /** Notes that an input was left blank where a value is needed. */
  refuseBlank(at: ReadingPosition, node: Node): void {
    Object.assign(this.refuse(at, node, "must not be blank", false), { code: "required", got: undefined });
  }

  /** A reference or a tag is at fault. The other fields are still read. */
  refuseDeferred(error: unknown, nodes: Node[], { path, key, hidden }: ReadingPosition): undefined {
    if (!(error instanceof SourceError) || error.code === "limit") throw error;
    const { code, place, message, detail = message } = error;
    const node: Node = { type: "value", place, value: undefined };
    // The fault may be in a value that this one refers to, whose line is not known to be safe to show.
    const isOwn = nodes.some((each) => each.place === place);
    const location = { path, node, key, hidden: hidden || !isOwn };
    this.problems.push({ path, code, rule: hidden ? message : detail, place, location });
    return undefined;
  }
}
