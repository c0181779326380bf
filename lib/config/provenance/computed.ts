// Which defaults a load has computed itself. A field's note cannot tell, since a copy of a default instance inherits it.
import type { Field, Instance, State } from "../../core/model";
import { STATE } from "../../core/shared";

const computedFields = /* @__PURE__ */ new WeakMap<State, Set<Field>>();

/** Notes that a load has called the `.defaultFrom()` of a field. */
export function noteComputed(state: State, field: Field): void {
  computedFields.set(state, (computedFields.get(state) ?? new Set<Field>()).add(field));
}

/** Whether a load has called the `.defaultFrom()` of a field for this very instance. */
export const wasComputed = (instance: Instance, field: Field): boolean =>
  computedFields.get(instance[STATE])?.has(field) === true;
