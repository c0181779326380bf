import { activity } from "../activity";
import { isCurrent } from "../check/structure";
import { compileRoutines } from "../codegen/routines";
import { demand, demandKind } from "../errors";
import { generalRoutines } from "../instance/accessors";
import { infoOfInstance, isInstance, isValidated } from "../instance/state";
import type { Class, ClassInfo, Instance } from "../model";
import { singleton, STATE } from "../shared";
import { scan } from "./scan";

/** The info of each class that has been used. */
export const classInfos = singleton("classInfos", new WeakMap<object, ClassInfo>());

function makeClassInfo(type: Class): ClassInfo {
  const classInfo = scan(type) as ClassInfo;
  const general = generalRoutines(classInfo);
  Object.assign(classInfo, compileRoutines(classInfo, general) ?? general);
  isCurrent(classInfo);
  classInfos.set(type, classInfo);
  return classInfo;
}

/** Has a class scanned again at its next use. */
export function forgetClass(type: Class): void {
  const classInfo = classInfos.get(type);
  if (classInfo) classInfo.statics = -1;
  activity.edition++;
}

/** The info of a class, which is scanned at its first use, and again if it was unfinished then. */
export function classInfoOf(type: Class): ClassInfo {
  if (activity.attempt === undefined) activity.edition++;
  const classInfo = classInfos.get(type);
  return classInfo && isCurrent(classInfo) ? classInfo : makeClassInfo(type);
}

export const isValidatedClass = (type: unknown): type is Class =>
  typeof type === "function" && isValidated(type.prototype);

/** The info of a class that the user passed to the function `who`. */
export function classArgument(who: string, type: unknown): ClassInfo {
  demand(isValidatedClass(type), who, "a class that extends Validated", type);
  return classInfoOf(type);
}

/** The info of an instance that the user passed to the function `who`. */
export function instanceArgument(who: string, value: unknown): [Instance, ClassInfo] {
  // An instance from another release of the library makes `isValidated` throw, which says more.
  if (!isInstance(value)) isValidated(value);
  demandKind(isInstance(value), who, "an instance of a Validated or decorated class", value);
  return [value, infoOfInstance(value)];
}

/** The same for a function that reads all fields, as it may do inside the constructor of a decorated class. */
export function wholeInstanceArgument(who: string, value: unknown): [Instance, ClassInfo] {
  const argument = instanceArgument(who, value);
  argument[0][STATE].makeDefaults?.(argument[0]);
  return argument;
}
