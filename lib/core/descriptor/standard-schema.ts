// The interfaces of Standard Schema v1 (standardschema.dev), as far as this library uses them.
import { attempt } from "../check/attempt";
import { MAX_ISSUES } from "../errors";
import type { Context } from "../model";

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
  start: () => Context,
  work: (value: unknown, context: Context) => unknown,
): StandardProps<Input, Output> {
  return {
    version: 1,
    vendor: "validated-descriptors",
    validate(value) {
      const context = start();
      const result = attempt(context, () => work(value, context));
      const issues = context.collector.issues
        .slice(0, MAX_ISSUES)
        // Tools put the path before the message themselves, so the message is the rule alone.
        .map(({ path, code, rule, params }) => ({ message: rule, path, code, ...(params && { params }) }));
      return issues.length > 0 ? { issues } : { value: result as Output };
    },
  };
}
