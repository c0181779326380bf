// Calls the observers of an instance, in order, however long a chain of writes they set off.
import type { Field } from "../core/model";
import { singleton } from "../core/shared";
import type { IssuePath } from "../core/show";
import type { Notice, Observers } from "./watch";

export type Listener = (change: { field: string; previous: unknown; value: unknown; path?: IssuePath }) => unknown;

export interface Registration {
  readonly listener: Listener;
  readonly deep: boolean;
  stopped: boolean;
}

/** A change that waits for its observers, or that they are being told of. */
interface Delivery {
  readonly audience: Audience;
  readonly notice: Notice;
  /** How many changes in a row led to it, each made by an observer of the one before. */
  readonly depth: number;
  /** One of those changes. If it comes round again, the observers are in a loop. */
  readonly landmark: Delivery | undefined;
}

/** From this depth on, a change that repeats an earlier one is a loop. */
const LOOP_DEPTH = 10_000;

/** A chain of ever new changes ends at this depth, or when this many are waiting. */
const MAX_CHANGES = 1_000_000;

/** How many listeners may be on the stack. The observers of a further write are called once those have returned. */
const MAX_NESTING = 100;

interface Cascade {
  nesting: number;
  current: Delivery | undefined;
  /** The audiences whose turn comes when the stack has unwound. */
  readonly postponed: Set<Audience>;
  onRejection: ((error: unknown) => void) | undefined;
}

export const cascade = /* @__PURE__ */ singleton<Cascade>("cascade", {
  nesting: 0,
  current: undefined,
  postponed: /* @__PURE__ */ new Set(),
  onRejection: undefined,
});

const keyOf = ({ field, parentPath = [] }: Notice): string => JSON.stringify([...parentPath, field.name]);

function isLoop({ audience, notice, depth, landmark }: Delivery): boolean {
  return depth > MAX_CHANGES || (landmark?.audience === audience && keyOf(landmark.notice) === keyOf(notice));
}

function call(listener: Listener, change: Parameters<Listener>[0]): void {
  const result = listener(change) as Partial<PromiseLike<unknown>> | undefined;
  if (cascade.onRejection !== undefined && typeof result?.then === "function")
    result.then(undefined, cascade.onRejection);
}

/** The observers of one instance. Changes that a listener makes wait their turn, so that all hear them in order. */
export class Audience implements Observers {
  /** Replaced, never changed, so that a listener may add or stop others while they are being told. */
  registrations: readonly Registration[] = [];
  deep = false;
  /** The listener, if there is just one and it is not deep. */
  private only: Listener | undefined;
  private isTelling = false;
  private queue: Delivery[] | undefined;
  private failure: { error: unknown } | undefined;

  register(registrations: readonly Registration[]): void {
    this.registrations = registrations;
    this.deep = registrations.some((each) => each.deep);
    this.only = registrations.length === 1 && !this.deep ? registrations[0]!.listener : undefined;
  }

  tell(notices: readonly Notice[]): void {
    const cause = cascade.current;
    const depth = cause ? cause.depth + 1 : 0;
    // The landmark moves at doubling depths, so that a loop of any length comes round to it.
    const landmark =
      cause && Number.isInteger(Math.log2(depth / LOOP_DEPTH)) && depth >= LOOP_DEPTH
        ? { ...cause, landmark: undefined }
        : cause?.landmark;
    for (const notice of notices) (this.queue ??= []).push({ audience: this, notice, depth, landmark });
    if (this.isTelling) return;
    if (cascade.nesting < MAX_NESTING) this.finish();
    else cascade.postponed.add(this);
  }

  tellOne(field: Field, previous: unknown, value: unknown): void {
    const { only } = this;
    if (only === undefined || cascade.nesting > 0 || cascade.onRejection !== undefined)
      return this.tell([{ field, previous, value }]);
    this.isTelling = true;
    cascade.nesting = 1;
    try {
      only({ field: field.name, previous, value });
    } catch (error) {
      this.failure = { error };
    }
    cascade.nesting = 0;
    this.isTelling = false;
    if (this.queue !== undefined || this.failure !== undefined || cascade.postponed.size > 0) this.finish();
  }

  /** Delivers what is waiting, and then throws the first error of a listener. */
  private finish(): void {
    let failure = this.deliverQueue();
    for (const audience of cascade.nesting === 0 ? cascade.postponed : []) {
      cascade.postponed.delete(audience);
      const own = audience.deliverQueue();
      failure ??= own;
    }
    if (failure) throw failure.error;
  }

  private deliverQueue(): { error: unknown } | undefined {
    const outer = cascade.current;
    this.isTelling = true;
    cascade.nesting++;
    while (this.queue) {
      const { queue } = this;
      this.queue = undefined;
      if (queue.some(isLoop) || (queue.length > MAX_CHANGES && queue[0]!.depth > 1)) {
        this.failure = { error: new RangeError("Observers keep changing the object that they observe") };
      } else for (const delivery of queue) this.deliver((cascade.current = delivery).notice);
    }
    cascade.nesting--;
    cascade.current = outer;
    const { failure } = this;
    this.isTelling = false;
    this.failure = undefined;
    return failure;
  }

  private deliver({ field: { name }, previous, value, parentPath }: Notice): void {
    for (const { listener, deep, stopped } of this.registrations) {
      try {
        if (stopped) continue;
        if (deep) call(listener, { field: name, previous, value, path: [...(parentPath ?? []), name] });
        else if (!parentPath) call(listener, { field: name, previous, value });
      } catch (error) {
        this.failure ??= { error };
      }
    }
  }
}
