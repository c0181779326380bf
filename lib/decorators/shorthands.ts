// `ValidString` and `ValidNumber`, with the messages of the Python originals.
import { Descriptor } from "../core/descriptor/descriptor";
import { demand, misuse } from "../core/errors";
import type { Definition, FullDefinition } from "../core/model";
import { isPlain, isSet } from "../core/values";
import { Float, Str } from "../descriptors/values/basic-types";
import { In } from "../descriptors/values/choices";
import { GreaterThanOrEqual, LessThanOrEqual } from "../descriptors/values/comparisons";
import { MinLength } from "../descriptors/values/sizes";
import { RegexMatch, regExpOf, showPattern } from "../descriptors/values/strings";
import { Valid, type ValidDecorator } from "./valid";

/** The rules of `ValidString`. */
export interface StringOptions {
  /** Whether "" is accepted. It is by default. */
  emptyAllowed?: boolean | undefined;
  /** Must match at the start of the string, like Python's `re.match`. */
  regex?: RegExp | string | undefined;
  acceptable?: readonly string[] | ReadonlySet<string> | undefined;
}

/** The bounds of `ValidNumber`. Both are included. */
export interface NumberOptions {
  minimum?: number | undefined;
  maximum?: number | undefined;
}

type Step = [descriptor: Descriptor<unknown, unknown>, say: (shown: string) => string, changes?: FullDefinition];

/** Chains the steps, each with its own sentence. */
function decorator(field: string, steps: (Step | false)[]): ValidDecorator {
  const descriptors = steps
    .filter((step) => step !== false)
    .map(([{ definition }, say, changes]) => {
      const reworded: FullDefinition = {
        ...definition,
        ...changes,
        sentence: (name, shown) => `${name} ${say(shown)}`,
      };
      return new Descriptor(reworded as Definition);
    });
  return Valid(
    field,
    descriptors.reduce((chain, next) => chain.and(next)),
  );
}

/** A misspelt option, such as Python's `empty_allowed`, would otherwise switch its rule off. */
function assertKnownOptions(who: string, options: object, known: string[]): void {
  demand(isPlain(options), who, "an object of options", options);
  for (const key of Object.keys(options)) demand(known.includes(key), who, `the options ${known.join(", ")}`, key);
}

const cannotBeSet = (shown: string): string => `cannot be set to ${shown}`;

function matchAtStart(pattern: RegExp | string): Step {
  const { source, flags } = regExpOf("ValidString", pattern);
  const anchored = new RegExp(`${flags.includes("m") ? "(?<![^])" : "^"}(?:${source})`, flags);
  return [RegexMatch(anchored), cannotBeSet, { rule: `must match ${showPattern(pattern)} at its start` }];
}

/** A class decorator that makes `field` a checked string. */
export function ValidString(field: string, options: StringOptions = {}): ValidDecorator {
  assertKnownOptions("ValidString", options, ["emptyAllowed", "regex", "acceptable"]);
  const { emptyAllowed = true, regex, acceptable } = options;
  demand(typeof emptyAllowed === "boolean", "emptyAllowed", "a boolean", emptyAllowed);
  const listed = acceptable === undefined || Array.isArray(acceptable) || isSet(acceptable);
  demand(listed, "acceptable", "an array or a Set", acceptable);
  return decorator(field, [
    [Str(), () => "must be a string"],
    !emptyAllowed && [MinLength(1), () => "may not be empty", { rule: "may not be empty" }],
    acceptable !== undefined && [In(acceptable), cannotBeSet],
    regex !== undefined && matchAtStart(regex),
  ]);
}

/** A class decorator that makes `field` a checked number. */
export function ValidNumber(field: string, options: NumberOptions = {}): ValidDecorator {
  assertKnownOptions("ValidNumber", options, ["minimum", "maximum"]);
  const { minimum, maximum } = options;
  for (const bound of [minimum, maximum]) {
    demand(bound === undefined || Float().is(bound), "ValidNumber", "numbers for bounds", bound);
  }
  if (minimum! > maximum!) throw misuse(`ValidNumber has a minimum of ${minimum} above its maximum of ${maximum}`);
  return decorator(field, [
    [Float(), () => "must be a number"],
    minimum !== undefined && [GreaterThanOrEqual(minimum), (shown) => `${shown} is too small`],
    maximum !== undefined && [LessThanOrEqual(maximum), (shown) => `${shown} is too big`],
  ]);
}
