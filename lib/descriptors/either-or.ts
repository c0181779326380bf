import { checkField } from "../core/check/check";
import { inMode } from "../core/check/context";
import { refuse } from "../core/check/issues";
import { converts, partsOf, stepsOf } from "../core/check/structure";
import { define, type DescriptorClass } from "../core/descriptor/define";
import { demand, misuse } from "../core/errors";
import type { AnyDescriptor, Context, Field, Rule } from "../core/model";
import type { Data } from "../core/values";

const isAbsent = (value: unknown): boolean => value === null || value === undefined;

const watchesOf = (descriptor: AnyDescriptor): string[] =>
  partsOf(descriptor).flatMap(({ definition }) => definition.watches ?? []);

/** One rule for each step of the field that has an `EitherOr` in it. The rule checks that step again. */
function rulesFor(field: Field, fields: ReadonlyMap<string, Field>, className: string): Rule[] {
  const where = `${className}.${field.name}`;
  return stepsOf(field.descriptor).flatMap((step): Rule[] => {
    const others = watchesOf(step).map((name) => {
      if (name === field.name || !fields.has(name)) throw misuse(`${where}: "${name}" is not another field`);
      return fields.get(name)!;
    });
    if (others.length === 0) return [];
    if (step.definition.kind === "any" && converts(step)) {
      throw misuse(`${where}: EitherOr cannot be in an .or() that converts, since it sees only stored values`);
    }
    const run = (siblings: Data, context: Context): void => {
      const value = siblings[field.name];
      if (!isAbsent(value)) checkField(field, value, inMode(context, { recheck: true, siblings }), step);
    };
    return [{ fields: [field, ...others], run }];
  });
}

/** A value whose truthiness differs from the other field's. While either is null or unset, anything. */
export const EitherOr: DescriptorClass<[other: string], unknown> = /* @__PURE__ */ define(
  "EitherOr",
  (other: string) => {
    demand(typeof other === "string" && other !== "", "EitherOr", "the name of another field", other);
    return {
      watches: [other],
      rulesFor,
      // Only its rule knows the other fields. The check of the value alone accepts anything.
      run(value, context) {
        const theirs = context.mode.recheck ? context.mode.siblings?.[other] : undefined;
        if (isAbsent(value) || isAbsent(theirs) || !value !== !theirs) return value;
        const rule = `must be ${theirs ? "falsy" : "truthy"} while ${other} is ${theirs ? "truthy" : "falsy"}`;
        return refuse(context, "invariant", rule, value, { params: { other } });
      },
    };
  },
);
