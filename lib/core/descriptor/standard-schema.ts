// The interfaces of Standard Schema v1 (standardschema.dev), as far as this library uses them.
import { attempt } from "../check/context";
import { MAX_ISSUES } from "../errors";
import type { Run } from "../model";

/** One problem, as a Standard Schema reports it. */
export interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export type StandardResult<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };

/** The `~standard` property of a schema. `Result` is what `validate` returns. */
export interface StandardProps<Input, Output, Result = StandardResult<Output>> {
  readonly version: 1;
  readonly vendor: string;
  readonly validate: (value: unknown) => Result;
  readonly types?: { readonly input: Input; readonly output: Output } | undefined;
}

export function standardProps<Input, Output>(
  start: () => Run,
  work: (value: unknown, run: Run) => unknown,
): StandardProps<Input, Output> {
  return {
    version: 1,
    vendor: "validated-descriptors",
    validate(value) {
      const run = start();
      const result = attempt(run, () => work(value, run));
      if (run.issues.length === 0) return { value: result as Output };
      // Tools put the path before the message themselves, so the message is the rule alone.
      return { issues: run.issues.slice(0, MAX_ISSUES).map(({ path, code, rule }) => ({ message: rule, path, code })) };
    },
  };
}
