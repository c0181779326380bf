// What the library is in the middle of.
import type { Collector, Instance } from "./model";
import { singleton } from "./shared";

/** The values of `activity.scope`. Only outside every scope may a setter take a shortcut. */
export const NO_SCOPE = 0;
export const IN_BATCH = 1;
export const IN_RULE = 2;

/** A call of a constructor by the library. See instance/construct.ts. */
export interface Construction {
  /** For the base constructor: if this may be the instance that the library is making, initialises it and says so. */
  claim(instance: Instance, target: unknown, values: unknown): boolean;
  /** Notes an attempt with effects that has succeeded meanwhile, and the instance that it made or changed. */
  note(subject: unknown, collector: Collector): void;
}

/** A `batch` while its function runs. */
export interface OpenBatch {
  includes(instance: Instance): boolean;
  /** Takes over the effects of a write, whose rules and observers then wait for the end. */
  adopt(collector: Collector): void;
}

interface Activity {
  scope: number;
  /** The instances whose rules are running, and where the writes go that the innermost rule makes to others. */
  readonly ruled: Instance[];
  sideWrites?: Collector | undefined;
  batch?: OpenBatch | undefined;
  construction?: Construction | undefined;
  /** Names the outermost attempt: the edition that it began. */
  attempt?: number | undefined;
  /** Moves on with each operation and each new descriptor. Within one edition no class gains a field. */
  edition: number;
}

export const activity = singleton<Activity>("activity", { scope: NO_SCOPE, ruled: [], edition: 0 });
