import { instanceArgument } from "../core/class/class-info";
import { demand } from "../core/errors";
import { isPlain } from "../core/values";
import { Audience, cascade, type Listener, type Registration } from "../tree/audience";
import { groupOf } from "../tree/watch";
import { ensureWatch, refresh } from "../tree/watcher";

/** A committed change to one field of a `T`. Testing `field` narrows the other two. */
export type ChangeOf<T> = {
  [K in Exclude<keyof T & string, "invariant" | "toJSON">]: { field: K; previous: T[K] | undefined; value: T[K] };
}[Exclude<keyof T & string, "invariant" | "toJSON">];

/** A committed change at any depth. `path` leads from the observed instance to the field. */
export interface DeepChange {
  field: string;
  path: readonly (string | number)[];
  previous: unknown;
  value: unknown;
}

/** Calls the listener after each committed change to a field. Returns the function that stops it. */
export function observe<T extends object>(
  target: T,
  listener: (change: ChangeOf<T>) => void,
  options?: { deep?: false | undefined },
): () => void;
/** With `deep`, the listener also hears of the writes to every instance inside. */
export function observe(target: object, listener: (change: DeepChange) => void, options: { deep: boolean }): () => void;
export function observe(target: object, listener: (change: never) => void, options: unknown = {}): () => void {
  const [instance] = instanceArgument("observe", target);
  demand(typeof listener === "function", "observe", "a function", listener);
  const { deep = false, ...others } = isPlain(options) ? options : { deep: null };
  demand(
    typeof deep === "boolean" && Object.keys(others).length === 0,
    "observe",
    "the option deep, a boolean",
    options,
  );
  const watch = ensureWatch(instance);
  const audience = (watch.observers as Audience | undefined) ?? new Audience();
  const register = (registrations: readonly Registration[]): void => {
    const wasDeep = audience.deep;
    audience.register(registrations);
    watch.observers = registrations.length > 0 ? audience : undefined;
    if (audience.deep !== wasDeep) groupOf(watch).observers += wasDeep ? -1 : 1;
    refresh(watch);
  };
  const own: Registration = { listener: listener as Listener, deep, stopped: false };
  register([...audience.registrations, own]);
  return () => {
    if (own.stopped) return;
    own.stopped = true;
    register(audience.registrations.filter((each) => each !== own));
  };
}

/** Does some work, and gives `handler` the rejection of each `async` listener that is called meanwhile. */
export function catchingRejections<T>(handler: (error: unknown) => void, work: () => T): T {
  const outer = cascade.onRejection;
  cascade.onRejection = handler;
  try {
    return work();
  } finally {
    cascade.onRejection = outer;
  }
}
