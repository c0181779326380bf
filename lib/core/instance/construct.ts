// How `parse` and `clone` reach through `new` to the base constructor of the instance that they are making.
//
// A constructor may build other instances of its class before it calls `super`, and may change the values on their way
// there. So every instance of the class is a candidate, until one arrives with the very values that were given.
import { activity } from "../activity";
import type { Class, Context, Instance, Performed } from "../model";
import { reach } from "./contents";

/** Takes the place of the base constructor's work for a candidate. It returns false to leave that to the constructor. */
type Initialise = (instance: Instance, values: unknown) => boolean;

/** Calls `new` on a class, and `initialise` for each candidate. */
export function construct(type: Class, given: object, context: Context, initialise: Initialise): Instance {
  const candidates: unknown[] = [];
  const finished: [subject: unknown, effects: Performed[]][] = [];
  let isFound = false;
  const outer = activity.construction;
  activity.construction = {
    claim(instance, target, values) {
      if (target !== type || isFound) return false;
      isFound = values === given;
      candidates.push(instance);
      return initialise(instance, values);
    },
    // A write is final once its observers are told.
    note: (subject, { effects }) => finished.push([subject, effects.filter(({ change }) => !change)]),
  };
  try {
    return new type(given) as Instance;
  } finally {
    activity.construction = outer;
    // What the constructor did for its instance and those inside it stands or falls with the attempt that called it.
    const inside = finished.length > 0 ? reach([...candidates, given]) : undefined;
    for (const [subject, effects] of finished)
      for (const each of inside!.has(subject) ? effects : []) context.collector.effects.push(each);
  }
}
