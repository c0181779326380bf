import { instanceArgument } from "../core/class/class-info";
import { demand } from "../core/errors";
import { observe } from "../operations/observe";
import { snapshot, type Snapshot } from "./snapshot";

/** An instance as Svelte's `$store` and React's `useSyncExternalStore` read it. The functions need no `this`. */
export interface Store<T> {
  /** Calls the listener with the snapshot at once, and again after each write or batch. Returns the function that stops it. */
  readonly subscribe: (listener: (snapshot: Snapshot<T>) => void) => () => void;
  readonly getSnapshot: () => Snapshot<T>;
}

/** A store of an instance's snapshots, for a UI. Writes go to the instance as usual. */
export function toStore<T extends object>(target: T): Store<T> {
  instanceArgument("toStore", target);
  const getSnapshot = (): Snapshot<T> => snapshot(target);
  return {
    getSnapshot,
    subscribe(listener) {
      demand(typeof listener === "function", "subscribe", "a function", listener);
      let last: Snapshot<T> | undefined;
      // The observer hears of each write of a batch, and by then all of them are in the snapshot.
      const tell = (): void => {
        const current = getSnapshot();
        if (current !== last) listener((last = current));
      };
      const stop = observe(target, tell, { deep: true });
      try {
        tell();
      } catch (error) {
        stop();
        throw error;
      }
      return stop;
    },
  };
}
