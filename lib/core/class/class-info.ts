import { compileWiring } from "../codegen/compile";
import { demand, misuse } from "../errors";
import type { Checker, Class, Instance, Layout } from "../model";
import { scan } from "./scan";
import { isCurrent, isInstance, isValidated, layouts } from "../instance/state";
import { generalWiring } from "./accessors";

function makeLayout(type: Class): Layout {
  const self: Checker = { definition: { kind: "class", layout: () => layout }, modifiers: {} };
  // The wiring refers to its layout, so it is added last. A spread would give each layout a hidden class of its own.
  const layout = Object.assign({ self, pending: undefined, vetted: false }, scan(type)) as Layout;
  const general = generalWiring(layout);
  layouts.set(type, Object.assign(layout, compileWiring(layout, general) ?? general));
  return layout;
}

/** The layout of a class, which is scanned at its first use, and again if it was unfinished then. */
export function layoutOf(type: Class): Layout {
  const layout = layouts.get(type);
  return layout && isCurrent(layout) ? layout : makeLayout(type);
}

export const isValidatedClass = (type: unknown): type is Class =>
  typeof type === "function" && isValidated(type.prototype);

/** The layout of a class that the user passed to the function `who`. */
export function classArgument(who: string, type: unknown): Layout {
  const layout = layouts.get(type as object);
  if (layout?.validated && layout.staticsSoFar === undefined) return layout;
  demand(isValidatedClass(type), who, "a class that extends Validated", type);
  return layoutOf(type);
}

/** The layout of an instance that the user passed to the function `who`. */
export function instanceArgument(who: string, value: unknown): [Instance, Layout] {
  // The value is not shown: it may be plain data with a secret in it.
  if (!isInstance(value)) throw misuse(`${who} takes an instance of a Validated or decorated class`);
  return [value, layoutOf(value.constructor as Class)];
}
