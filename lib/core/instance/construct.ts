// How `parse` and `clone` reach through `new` to the base constructor of the instance that they are making.
//
// A constructor may build other instances of its class before it calls `super`, and may change the values on their way
// there. So every instance of the class is a candidate, until one arrives with the very values that were given.
import { activity } from "../activity";
import { absorb } from "../check/attempt";
import type { Class, Collector, Context, Instance } from "../model";
import { reach } from "./contents";

/** Takes the place of the base constructor's work for a candidate. */
type Initialise = (instance: Instance, values: unknown) => void;

/** Calls `new` on a class, and `initialise` for each candidate. */
export function construct(type: Class, given: object, context: Context, initialise: Initialise): Instance {
  const candidates: unknown[] = [];
  const finished: [subject: unknown, collector: Collector][] = [];
  let isFound = false;
  const outer = activity.construction;
  activity.construction = {
    claim(instance, target, values) {
      if (target !== type || isFound) return false;
      isFound = values === given;
      candidates.push(instance);
      initialise(instance, values);
      return true;
    },
    note: (subject, collector) => finished.push([subject, collector]),
  };
  try {
    return new type(given) as Instance;
  } finally {
    activity.construction = outer;
    // What the constructor did for its instance and those inside it stands or falls with the attempt that called it.
    const inside = finished.length > 0 ? reach([...candidates, given]) : undefined;
    for (const [subject, collector] of finished) if (inside!.has(subject)) absorb(context.collector, collector);
  }
}
