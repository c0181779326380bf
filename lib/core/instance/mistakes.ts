// Mistakes in a class that show only on an instance, since its fields are defined after the base constructor.
import { isDescriptor } from "../check/structure";
import { nameOf } from "../class/lineage";
import { misuse } from "../errors";
import type { Class, ClassInfo } from "../model";
import type { Data } from "../values";

/** How many instances of a class get the trap, unless `parse` has inspected one before. */
export const TRAPS = 10_000;

/** As a property, `invariant` does not exist yet when it is first due. A bound copy of the method does no harm. */
function assertNoInvariantProperty(value: unknown, instance: object): void {
  if (value !== undefined && !(typeof value === "function" && value.name === "bound invariant")) {
    throw misuse(`${nameOf(instance.constructor as Class)}.invariant must be an ordinary method`);
  }
}

const ownInvariant = (instance: object): unknown => Object.getOwnPropertyDescriptor(instance, "invariant")?.value;

/** Cannot be assigned to, nor redefined, so `invariant = () => …` fails under every compiler. */
const TRAP: PropertyDescriptor = {
  get(this: object): unknown {
    return (Object.getPrototypeOf(this) as Data).invariant;
  },
  set(this: object, value: unknown) {
    assertNoInvariantProperty(value, this);
  },
};

/** For `new`, which returns to the user rather than to the library. Traps cost time, so in the end a sample decides. */
export function trapInvariantProperty(instance: object, classInfo: ClassInfo): void {
  if (classInfo.inspected || classInfo.trapsLeft < 0) return;
  if (classInfo.trapsLeft > 0) Object.defineProperty(instance, "invariant", TRAP);
  else if (classInfo.sample) assertNoInvariantProperty(ownInvariant(classInfo.sample), instance);
  else return void (classInfo.sample = instance);
  classInfo.sample = undefined;
  classInfo.trapsLeft--;
}

/** For a finished instance: throws if it has a property that would check nothing. */
export function inspectInstance(instance: object, classInfo: ClassInfo): void {
  assertNoInvariantProperty(ownInvariant(instance), instance);
  for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(instance))) {
    if (isDescriptor(value)) throw misuse(`${classInfo.name}.${key} lacks "static": write static ${key} = …`);
  }
  classInfo.inspected = true;
}
