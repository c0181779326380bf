import { instanceArgument } from "../core/class/class-info";
import { demand } from "../core/errors";
import { setGuard } from "../core/instance/state";
import type { Change } from "../core/model";
import { STATE } from "../core/shared";

/** A committed change to one field of a `T`. Testing `field` narrows the other two. */
export type ChangeOf<T> = {
  [K in Exclude<keyof T & string, "invariant" | "toJSON">]: { field: K; previous: T[K] | undefined; value: T[K] };
}[Exclude<keyof T & string, "invariant" | "toJSON">];

type Listener = (change: Change) => void;
type Notifier = ((changes: Change[]) => void) & { listeners: Set<Listener> };

/** Changes that a listener makes wait their turn, so that every listener hears of all of them in order. */
function makeNotifier(): Notifier {
  const listeners = new Set<Listener>();
  const queue: Change[] = [];
  const notify = (changes: Change[]): void => {
    const idle = queue.length === 0;
    queue.push(...changes);
    if (!idle) return;
    const errors: unknown[] = [];
    for (const change of queue) {
      for (const listener of [...listeners]) {
        try {
          if (listeners.has(listener)) listener({ ...change });
        } catch (error) {
          errors.push(error);
        }
      }
      if (queue.length > changes.length + MAX_FOLLOW_UPS) {
        errors.unshift(new RangeError("Observers keep changing the object that they observe"));
        break;
      }
    }
    queue.length = 0;
    if (errors.length > 0) throw errors[0];
  };
  return Object.assign(notify, { listeners });
}

const MAX_FOLLOW_UPS = 10_000;

/** Calls the listener after each committed change to a field. Returns the function that stops it. */
export function observe<T extends object>(target: T, listener: (change: ChangeOf<T>) => void): () => void {
  const [instance] = instanceArgument("observe", target);
  demand(typeof listener === "function", "observe", "a function", listener);
  const notify = (instance[STATE].guard?.notify as Notifier | undefined) ?? makeNotifier();
  // A wrapper of its own, so that one function can be registered twice and stopped once.
  const registered: Listener = (change) => listener(change as ChangeOf<T>);
  notify.listeners.add(registered);
  setGuard(instance, { notify });
  return () => {
    if (notify.listeners.delete(registered) && notify.listeners.size === 0) setGuard(instance, { notify: undefined });
  };
}
