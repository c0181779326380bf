// How `parse` and `clone` reach through `new` to the base constructor of the one instance that they are making.
//
// A constructor may build other instances of its class before it calls `super`, and those arrive first. Only
// `new.target` travels with a construction, so the library calls `new` on an empty subclass that nobody else has.
import { absorb, constructions, type Construction } from "../check/attempt";
import { lineage, sourceOf } from "../class/lineage";
import { misuse } from "../errors";
import type { Class, ClassInfo, Collector, Context, Instance } from "../model";
import { reach } from "./state";

function targetOf({ type, defaultConstructor }: ClassInfo): Class {
  // Without a constructor no other instance can arrive first. One that reads `new.target` must find its own class.
  const direct = defaultConstructor || lineage(type).some((each) => sourceOf(each).includes("new.target"));
  return direct ? type : class extends type {};
}

/** Calls the class's constructor with `values`. `initialise` takes the place of the base constructor's work. */
export function construct(
  classInfo: ClassInfo,
  values: object,
  context: Context,
  initialise: Construction["initialise"],
): Instance {
  const outer = constructions.current;
  const target = (classInfo.target ??= targetOf(classInfo));
  const own: Construction = { target, classInfo, initialise, instance: undefined, finished: undefined };
  constructions.current = own;
  try {
    const made = new target(values) as Instance;
    // A constructor may return a Proxy of its instance, or an object of its own choosing.
    if (made !== own.instance && target === classInfo.type && reach([made]).has(own.instance)) {
      throw misuse(`${classInfo.name} reads new.target, so it cannot build instances of itself before super()`);
    }
    return made;
  } finally {
    constructions.current = outer;
    if (own.finished) adoptEffects(own.finished, reach([own.instance, values]), context);
  }
}

/** What the constructor did for its instance and those inside it stands or falls with the attempt that called it. */
function adoptEffects(finished: [unknown, Collector][], inside: Set<unknown>, context: Context): void {
  for (const [subject, collector] of finished) if (inside.has(subject)) absorb(context.collector, collector);
}

/** For the base constructor: if the library is making this very instance, initialises it in the library's way. */
export function takeHandOff(instance: Instance, target: unknown, values: unknown): boolean {
  const { current } = constructions;
  if (!current || current.target !== target || current.instance) return false;
  const { type } = current.classInfo;
  current.instance =
    target === type ? instance : (Object.setPrototypeOf(instance, type.prototype as object) as Instance);
  current.initialise(instance, values);
  return true;
}
