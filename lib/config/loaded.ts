// What is kept of a load for as long as its instance lives.
import { misuse, type Issue } from "../core/errors";
import type { ClassInfo } from "../core/model";
import { singleton } from "../core/shared";
import type { IssuePath } from "../core/show";
import type { LoadOptions } from "./load-options";
import type { Plan } from "./plan";

/** What was loaded into one field. The text of the files is not kept. */
export interface LoadedValue {
  path: IssuePath;
  value: unknown;
  /** What the sources gave for it, if it is an object. */
  input: unknown;
  /** Where it came from, as `explain` shows it. */
  source: string;
  /** The value may have a secret inside, although its field is none. */
  mayLeak: boolean;
}

/** What was loaded into each field, by the `pathKey` of its path. */
export type History = Map<string, LoadedValue>;

/** A loaded value as it was then, for `reload` to compare with. */
export interface Snapshot {
  readonly value: unknown;
  /** The fields of an instance, or the entries of a collection. An array of primitives is compared whole. */
  readonly parts: Map<unknown, Snapshot> | undefined;
  /** It is in a field whose default may differ each time, and that a reload therefore leaves alone. */
  readonly keepsDefault: boolean;
  /** Its field's `.defaultFrom()` made it, which a holder's default or a source would have forestalled. */
  readonly computed: boolean;
  /** A source gave it, or something inside it. `markGiven` finds out. */
  given: boolean;
  /** What it was converted from, if it is opaque. */
  input?: unknown;
}

/** Where a loaded instance came from. */
export interface LoadRecord {
  classInfo: ClassInfo;
  options: LoadOptions;
  plan: Plan;
  /** Every file and directory that was opened or looked for, as an absolute path. */
  paths: string[];
  /** Those of them that were files with more than white space. */
  filled: string[];
  history: History;
  given: IssuePath[];
  /** What the sources gave, whatever has been assigned since. */
  snapshot: Snapshot;
  warnings: readonly Issue[];
}

const records = singleton("loads", new WeakMap<object, LoadRecord>());

/** Keeps the record of an instance, in place of any earlier one. */
export function remember(instance: object, record: LoadRecord): void {
  records.set(instance, record);
}

export const optionalLoadRecord = (config: object): LoadRecord | undefined => records.get(config);

/** The record of an argument of the function called `who`, which must have been loaded. */
export function loadRecordOf(who: string, config: object): LoadRecord {
  const record = records.get(config);
  if (!record) throw misuse(`${who} takes an instance that load or loadOrExit returned`);
  return record;
}
