// Mistakes in a class that show only on an instance, since its properties are defined after the base constructor.
import { isDescriptor } from "../check/structure";
import { misuse } from "../errors";
import type { Instance } from "../model";
import { infoOfInstance, isValidated } from "./state";

/** As a property, `invariant` does not exist yet when it is first due. A bound copy of the method does no harm. */
export function assertInvariantIsMethod(instance: Instance): void {
  const own = Object.hasOwn(instance, "invariant") && (instance.invariant as { name?: string } | undefined);
  if (own && own.name !== "bound invariant" && isValidated(instance)) {
    throw misuse(`${infoOfInstance(instance).name}.invariant must be an ordinary method`);
  }
}

/** For a finished instance: throws if it has a property that would check nothing. */
export function inspectInstance(instance: Instance): void {
  const { name, byName } = infoOfInstance(instance);
  const keys = Object.keys(instance);
  if (keys.length <= byName.size) return;
  assertInvariantIsMethod(instance);
  for (const key of keys) {
    if (!byName.has(key) && isDescriptor(Object.getOwnPropertyDescriptor(instance, key)!.value)) {
      throw misuse(`${name}.${key} lacks "static": write static ${key} = …`);
    }
  }
}
