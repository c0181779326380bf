// What is kept of a load for as long as its instance lives.
import { misuse, type Issue } from "../core/errors";
import type { ClassInfo, Instance } from "../core/model";
import { singleton } from "../core/shared";
import type { LoadOptions } from "./load-options";
import type { Plan } from "./plan";
import type { LoadedValue } from "./provenance/loaded-values";
import type { Trace } from "./provenance/trace";
import { noteWithheld } from "./provenance/withheld";

/** Where a loaded instance came from. */
export interface LoadRecord {
  classInfo: ClassInfo;
  options: LoadOptions;
  plan: Plan;
  /** Every file and directory that was opened or looked for, as an absolute path. */
  paths: string[];
  /** Those of them that were files with more than white space. */
  filled: string[];
  trace: Trace;
  /** What the sources gave, whatever has been assigned since. */
  loaded: LoadedValue;
  warnings: readonly Issue[];
}

const records = singleton("loadRecords", new WeakMap<object, LoadRecord>());

/** Keeps the record of an instance, in place of any earlier one. */
export function remember(instance: Instance, record: LoadRecord): void {
  records.set(instance, record);
  noteWithheld(instance, record.trace);
}

export const optionalLoadRecord = (config: object): LoadRecord | undefined => records.get(config);

/** The record of an argument of the function called `who`, which must have been loaded. */
export function loadRecordOf(who: string, config: object): LoadRecord {
  const record = records.get(config);
  if (!record) throw misuse(`${who} takes an instance that load or loadOrExit returned`);
  return record;
}
