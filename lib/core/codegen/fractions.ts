// The engine overwrites a fraction in place, without allocating, while its slot has only ever held numbers. So a field
// that takes fractions, and never NaN, keeps NaN for "unset" in a slot of its own behind the usual one.
import { isPure, stepsOf } from "../check/structure";
import type { Field } from "../model";

/** What a field of fractions adds to its class's state, and to its getter. */
export function fractionCode({
  descriptor,
  slot,
}: Field): { members: string; getter(state: string): string } | undefined {
  const kinds = stepsOf(descriptor).map(({ definition }) => definition.name && definition.kind);
  if (!isPure(descriptor) || !kinds.includes("number") || kinds.includes("integer")) return undefined;
  const own = `number${slot}`;
  return {
    // `undefined` comes from a property that does not exist: beside the constant, the engine would box every fraction.
    members: `get ${slot}() { const value = this.${own}; if (value === value) return value; return this.unset }
      set ${slot}(value) { this.${own} = value === undefined ? NaN : value }`,
    getter: (state) => `const value = ${state}.${own}; if (value === value) return value;`,
  };
}
