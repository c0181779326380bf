import { secretHolders } from "../check/structure";
import { compileRoutines } from "../codegen/routines";
import { demand, misuse } from "../errors";
import { extensions } from "../extensions";
import { generalRoutines } from "../instance/accessors";
import { infoOfInstance, isInstance, isValidated } from "../instance/state";
import type { Class, ClassInfo, Instance } from "../model";
import { singleton } from "../shared";
import { countStatics } from "./lineage";
import { scan } from "./scan";

/** The info of each class that has been used. */
export const classInfos = singleton("classInfos", new WeakMap<object, ClassInfo>());

function makeClassInfo(type: Class): ClassInfo {
  const classInfo = scan(type) as ClassInfo;
  const general = generalRoutines(classInfo);
  Object.assign(classInfo, compileRoutines(classInfo, general) ?? general);
  // A class body runs in one go, so by then one more count settles it.
  void Promise.resolve().then(() => (classInfo.recounts = 1));
  if (classInfos.has(type)) secretHolders.known = new WeakMap();
  classInfos.set(type, classInfo);
  return classInfo;
}

/**
 * Whether a class has gained no statics since its scan. It may have been used in the middle of its own body, as by
 * `static ZERO = new X()`. Nothing tells when a body has ended, so the statics are counted again for a while.
 */
export function isCurrent(classInfo: ClassInfo): boolean {
  if (classInfo.recounts === 0) return true;
  if (countStatics(classInfo.type) !== classInfo.statics) return false;
  classInfo.recounts = Math.max(0, classInfo.recounts - classInfo.statics - 1);
  return true;
}

/** The info of a class, which is scanned at its first use, and again if it was unfinished then. */
export function classInfoOf(type: Class): ClassInfo {
  const classInfo = classInfos.get(type);
  return classInfo && isCurrent(classInfo) ? classInfo : makeClassInfo(type);
}

export const isValidatedClass = (type: unknown): type is Class =>
  typeof type === "function" && isValidated(type.prototype);

/** The info of a class that the user passed to the function `who`. */
export function classArgument(who: string, type: unknown): ClassInfo {
  const classInfo = classInfos.get(type as object);
  if (classInfo?.validated && classInfo.recounts === 0) return classInfo;
  demand(isValidatedClass(type), who, "a class that extends Validated", type);
  return classInfoOf(type);
}

/** The info of an instance that the user passed to the function `who`. */
export function instanceArgument(who: string, value: unknown): [Instance, ClassInfo] {
  // The value is not shown: it may be plain data with a secret in it.
  if (!isInstance(value)) throw misuse(`${who} takes an instance of a Validated or decorated class`);
  return [value, infoOfInstance(value)];
}

/** The same for a function that reads all fields, as it may do inside the constructor of a decorated class. */
export function wholeInstanceArgument(who: string, value: unknown): [Instance, ClassInfo] {
  const argument = instanceArgument(who, value);
  extensions.makeDefaults?.(argument[0]);
  return argument;
}
