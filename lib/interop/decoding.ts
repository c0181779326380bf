// The `validate` of a Standard Schema that reads its input as `decode` does.
import type { StandardResult } from "../core/descriptor/standard-schema";
import { MAX_ISSUES, type Issue } from "../core/errors";
import type { AnyDescriptor, ClassInfo } from "../core/model";
import { decodeClass, issuesOf, readData, type DecodeOptions } from "../reading/decode/decode";

const failure = (issues: readonly Issue[]): StandardResult<never> => ({
  // Tools put the path before the message themselves, so the message is the rule alone.
  issues: issues
    .slice(0, MAX_ISSUES)
    .map(({ path, code, rule, params }) => ({ message: rule, path, code, ...(params && { params }) })),
});

/** Decodes data for a class. */
export function validateDecodedClass(
  classInfo: ClassInfo,
  data: unknown,
  options: DecodeOptions,
): StandardResult<unknown> {
  const { instance, issues } = decodeClass(classInfo, data, options);
  return instance ? { value: instance } : failure(issues);
}

/** Decodes data for a descriptor, and hands the result to the descriptor's ordinary `validate`. */
export function validateDecoded(
  descriptor: AnyDescriptor,
  data: unknown,
  options: DecodeOptions,
  validate: (value: unknown) => StandardResult<unknown>,
): StandardResult<unknown> {
  const { value, problems } = readData("", descriptor, data, options);
  return problems.length > 0 ? failure(issuesOf("", problems)) : validate(value);
}
