// How `parse` and `clone` reach through `new` to the base constructor of the one instance that they are making.
//
// A constructor may build other instances of its class before it calls `super`, and those arrive first. Only
// `new.target` travels with a construction, so the library calls `new` on an empty subclass that nobody else has.
import { absorb } from "../check/attempt";
import { lineage, sourceOf } from "../class/lineage";
import { misuse } from "../errors";
import { extensions } from "../extensions";
import type { Class, ClassInfo, Collector, Construction, Context, Instance } from "../model";
import { reach } from "./contents";

function targetOf({ type, defaultConstructor }: ClassInfo): Class {
  // Without a constructor no other instance can arrive first. One that reads `new.target` must find its own class.
  const direct = defaultConstructor || lineage(type).some((each) => sourceOf(each).includes("new.target"));
  return direct ? type : class extends type {};
}

type Initialise = (instance: Instance, values: unknown) => void;

class HandOff implements Construction {
  instance: Instance | undefined;
  finished: [subject: unknown, collector: Collector][] | undefined;

  constructor(
    private readonly type: Class,
    private readonly target: Class,
    private readonly initialise: Initialise,
  ) {}

  claim(instance: Instance, target: unknown, values: unknown): boolean {
    if (target !== this.target || this.instance) return false;
    if (target !== this.type) Object.setPrototypeOf(instance, this.type.prototype as object);
    this.initialise((this.instance = instance), values);
    return true;
  }

  note(subject: unknown, collector: Collector): void {
    if (collector.effects.length > 0) (this.finished ??= []).push([subject, collector]);
  }
}

/** Calls the class's constructor with `values`. `initialise` takes the place of the base constructor's work. */
export function construct(classInfo: ClassInfo, values: object, context: Context, initialise: Initialise): Instance {
  const { type, name } = classInfo;
  const target = (classInfo.target ??= targetOf(classInfo));
  const outer = extensions.construction;
  const handOff = (extensions.construction = new HandOff(type, target, initialise));
  try {
    const made = new target(values) as Instance;
    // A constructor may return a Proxy of its instance, but not another instance that holds it.
    if (made !== handOff.instance && handOff.instance && target === type && reach([made]).has(handOff.instance)) {
      throw misuse(`${name} reads new.target, so it cannot build instances of itself before super()`);
    }
    return made;
  } finally {
    extensions.construction = outer;
    if (handOff.finished) adoptEffects(handOff.finished, reach([handOff.instance, values]), context);
  }
}

/** What the constructor did for its instance and those inside it stands or falls with the attempt that called it. */
function adoptEffects(finished: [unknown, Collector][], inside: Set<unknown>, context: Context): void {
  for (const [subject, collector] of finished) if (inside.has(subject)) absorb(context.collector, collector);
}
