import { refuse } from "../core/check/context";
import { define, type DescriptorClass } from "../core/descriptor/define";
import { demand } from "../core/errors";

const isAbsent = (value: unknown): boolean => value === null || value === undefined;

/** A value whose truthiness differs from the other field's. While either is null or unset, anything. */
export const EitherOr: DescriptorClass<[other: string], unknown> = /* @__PURE__ */ define(
  "EitherOr",
  (other: string) => {
    demand(typeof other === "string" && other !== "", "EitherOr", "the name of another field", other);
    return {
      watches: [other],
      // There is a holder only once all of a write's values are in place. That is when this is asked again.
      run(value, run) {
        const theirs = run.holder?.[other];
        if (isAbsent(value) || isAbsent(theirs) || !value !== !theirs) return value;
        return refuse(
          run,
          "invariant",
          `must be ${theirs ? "falsy" : "truthy"} while ${other} is ${theirs ? "truthy" : "falsy"}`,
          value,
        );
      },
    };
  },
);
