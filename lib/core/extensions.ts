// Parts of the core that only some programs need. The function or descriptor that needs one puts it here, so that a
// bundler can drop the others.
import type { ClassInfo, Construction, Field, FractionCode, Instance, ObjectSupport, TreeSupport } from "./model";
import { singleton } from "./shared";

export interface Extensions {
  /** From every descriptor that may hold an object. */
  objects?: ObjectSupport;
  /** From `rule`, `batch` and deep observers. */
  trees?: TreeSupport;
  /** From the same, and from `observe`: gives a field a setter that converts and asks rules without the general routine. */
  addFullSetter?: (classInfo: ClassInfo, field: Field) => void;
  /** From the decorators: makes the defaults that wait for the end of an object's constructor. */
  makeDefaults?: (instance: Instance) => void;
  /** From `Float`. */
  fractionCode?: (field: Field) => FractionCode | undefined;
  /** The innermost constructor that the library has called and that has not returned. */
  construction?: Construction | undefined;
}

export const extensions: Extensions = singleton("extensions", {});
