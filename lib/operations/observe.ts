import { instanceArgument } from "../core/class/class-info";
import { enableFullSetters } from "../core/codegen/full-setter";
import { demand } from "../core/errors";
import { setGuard } from "../core/instance/state";
import type { Notice, Observers } from "../core/model";
import { STATE } from "../core/shared";
import type { IssuePath } from "../core/text/show";
import { nodeOf, relink } from "../core/tree/links";
import { enableTrees } from "../core/tree/support";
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
  private followUps: Notice[] | undefined;
  private failure: { error: unknown } | undefined;

  tell(notices: readonly Notice[]): void {
    if (this.telling) {
      for (const notice of notices) (this.followUps ??= []).push(notice);
      return;
    }
    this.telling = true;
    for (let index = 0; index < notices.length; index++) this.deliver(notices[index]!);
    if (this.followUps) this.deliverFollowUps(this.followUps);
    this.telling = false;
    const { failure } = this;
    if (failure === undefined) return;
    this.failure = undefined;
    throw failure.error;
  }

  private deliver({ field: { name }, previous, value, holderPath }: Notice): void {
    const { registrations } = this;
    for (let index = 0; index < registrations.length; index++) {
      const { listener, deep, stopped } = registrations[index]!;
      try {
        if (stopped) continue;
        if (deep) listener({ field: name, previous, value, path: [...(holderPath ?? []), name] });
        else if (!holderPath) listener({ field: name, previous, value });
      } catch (error) {
        this.failure ??= { error };
      }
    }
  }

  private deliverFollowUps(queue: Notice[]): void {
    let delivered = 0;
    while (delivered < queue.length && delivered < MAX_FOLLOW_UPS) this.deliver(queue[delivered++]!);
    if (delivered < queue.length) {
      this.failure = { error: new RangeError("Observers keep changing the object that they observe") };
    }
    this.followUps = undefined;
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
