import { instanceArgument } from "../core/class/class-info";
import { enableFullSetters } from "../core/codegen/full-setter";
import { demand } from "../core/errors";
import { setGuard } from "../core/instance/state";
import { isRealChange } from "../core/instance/write";
import type { Field, Notice, Observers } from "../core/model";
import { STATE } from "../core/shared";
import type { IssuePath } from "../core/show";
import { nodeOf, relink } from "../core/tree/links";
import { enableTrees } from "../core/tree/watcher";
import { isPlain } from "../core/values";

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

type Listener = (change: { field: string; previous: unknown; value: unknown; path?: IssuePath }) => void;

interface Registration {
  readonly listener: Listener;
  readonly deep: boolean;
  stopped: boolean;
}

const MAX_FOLLOW_UPS = 10_000;

/** The observers of one instance. Changes that a listener makes wait their turn, so that all hear them in order. */
class Audience implements Observers {
  /** Replaced, never changed, so that a listener may add or stop others while they are being told. */
  registrations: readonly Registration[] = [];
  deep = false;
  private telling = false;
  private queue: Notice[] | undefined;
  private failure: { error: unknown } | undefined;

  /** The listener, if there is just one and it is not deep. */
  only: Listener | undefined;

  tell(notices: readonly Notice[]): void {
    for (const notice of notices) if (isRealChange(notice)) (this.queue ??= []).push(notice);
    if (!this.telling && this.queue) this.deliverQueue(this.queue.length);
  }

  tellOne(field: Field, previous: unknown, value: unknown): void {
    const { only } = this;
    if (only === undefined || this.telling) return this.tell([{ field, previous, value }]);
    this.telling = true;
    try {
      only({ field: field.name, previous, value });
    } catch (error) {
      this.failure = { error };
    }
    this.telling = false;
    if (this.queue !== undefined || this.failure !== undefined) this.deliverQueue(0);
  }

  /** The first `own` notices are those of the write itself; the others come from listeners. */
  private deliverQueue(own: number): void {
    const queue = (this.queue ??= []);
    let delivered = 0;
    this.telling = true;
    while (delivered < queue.length && delivered < own + MAX_FOLLOW_UPS) this.deliver(queue[delivered++]!);
    const { failure } = this;
    this.telling = false;
    this.queue = this.failure = undefined;
    if (delivered < queue.length) throw new RangeError("Observers keep changing the object that they observe");
    if (failure) throw failure.error;
  }

  private deliver({ field: { name }, previous, value, holderPath }: Notice): void {
    for (const { listener, deep, stopped } of this.registrations) {
      try {
        if (stopped) continue;
        if (deep) listener({ field: name, previous, value, path: [...(holderPath ?? []), name] });
        else if (!holderPath) listener({ field: name, previous, value });
      } catch (error) {
        this.failure ??= { error };
      }
    }
  }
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
  if (deep) enableTrees();
  else enableFullSetters();
  const audience = (instance[STATE].guard?.observers as Audience | undefined) ?? new Audience();
  const register = (registrations: readonly Registration[]): void => {
    audience.registrations = registrations;
    audience.deep = registrations.some((each) => each.deep);
    audience.only = registrations.length === 1 && !audience.deep ? registrations[0]!.listener : undefined;
    setGuard(instance, { observers: registrations.length > 0 ? audience : undefined });
    if (deep) relink(nodeOf(instance).instance);
  };
  const own: Registration = { listener: listener as Listener, deep, stopped: false };
  register([...audience.registrations, own]);
  return () => {
    if (own.stopped) return;
    own.stopped = true;
    register(audience.registrations.filter((each) => each !== own));
  };
}
