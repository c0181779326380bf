import { compileWiring } from "../codegen/compile";
import { demand, misuse } from "../errors";
import { classInfos, isCurrent, isInstance, isValidated } from "../instance/state";
import type { AnyDescriptor, Class, ClassInfo, Instance } from "../model";
import { generalWiring } from "./accessors";
import { scan } from "./scan";

function makeClassInfo(type: Class): ClassInfo {
  const self: AnyDescriptor = { definition: { kind: "class", classInfo: () => classInfo }, modifiers: {} };
  // The wiring refers to its layout, so it is added last. A spread would give each layout a hidden class of its own.
  const classInfo = Object.assign({ self, pending: undefined, vetted: false }, scan(type)) as ClassInfo;
  const general = generalWiring(classInfo);
  classInfos.set(type, Object.assign(classInfo, compileWiring(classInfo, general) ?? general));
  return classInfo;
}

/** The layout of a class, which is scanned at its first use, and again if it was unfinished then. */
export function classInfoOf(type: Class): ClassInfo {
  const classInfo = classInfos.get(type);
  return classInfo && isCurrent(classInfo) ? classInfo : makeClassInfo(type);
}

export const isValidatedClass = (type: unknown): type is Class =>
  typeof type === "function" && isValidated(type.prototype);

/** The layout of a class that the user passed to the function `who`. */
export function classArgument(who: string, type: unknown): ClassInfo {
  const classInfo = classInfos.get(type as object);
  if (classInfo?.validated && classInfo.staticsSoFar === undefined) return classInfo;
  demand(isValidatedClass(type), who, "a class that extends Validated", type);
  return classInfoOf(type);
}

/** The layout of an instance that the user passed to the function `who`. */
export function instanceArgument(who: string, value: unknown): [Instance, ClassInfo] {
  // The value is not shown: it may be plain data with a secret in it.
  if (!isInstance(value)) throw misuse(`${who} takes an instance of a Validated or decorated class`);
  return [value, classInfoOf(value.constructor as Class)];
}
