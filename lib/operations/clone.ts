import { commit, startRun } from "../core/check/context";
import { classArgument, instanceArgument } from "../core/class/class-info";
import { copyDeep, duplicate, recordOf, twin } from "../core/instance/copy";
import { checkRules } from "../core/instance/rules";
import { checkWrite } from "../core/instance/write";
import type { ClassInfo, Instance, Run } from "../core/model";
import { REFUSED } from "../core/shared";
import type { Data } from "../core/values";
import { writesOf, type Patch } from "./update";

type Plain<T> = unknown extends T
  ? T
  : T extends Date | ((...args: never) => unknown)
    ? T
    : T extends ReadonlyMap<infer Key, infer Item>
      ? Map<Key, Plain<Item>>
      : T extends ReadonlySet<infer Item>
        ? Set<Plain<Item>>
        : T extends readonly unknown[]
          ? { -readonly [K in keyof T]: Plain<T[K]> }
          : T extends object
            ? string extends keyof T
              ? Record<string, Plain<T[keyof T]>>
              : "invariant" extends keyof T
                ? PlainData<T>
                : T
            : T;

/** An instance as `toObject` returns it: its properties other than methods. */
export type PlainData<T> = {
  -readonly [K in keyof T as NonNullable<T[K]> extends (...args: never) => unknown ? never : K]: Plain<T[K]>;
};

/** The work of `clone`, as part of a run. */
export function patchedCopy(instance: Instance, classInfo: ClassInfo, patch: unknown, run: Run): unknown {
  const before = run.issues.length;
  const values = duplicate(recordOf(instance, (value) => value)) as Data;
  for (const [field, value] of writesOf("clone", classInfo, patch, run))
    values[field.name] = checkWrite(field, value, run);
  if (run.issues.length > before) return REFUSED;
  const made = twin(instance, values, run);
  if (run.issues.length === before) checkRules(made, classInfo, run);
  return run.issues.length > before ? REFUSED : made;
}

/** A deep copy that is not frozen and has no observers. The patch is checked, and may change read-only fields. */
export function clone<T extends object>(original: T, patch?: Patch<T>): T;
/** The same, in a form that the compiler can check for `this`. */
export function clone<T extends object, K extends keyof T>(original: T, patch: Pick<T, K>): T;
export function clone(original: object, patch: object = {}): unknown {
  const [instance, classInfo] = instanceArgument("clone", original);
  classArgument("clone", classInfo.type);
  const run = startRun(classInfo.name, classInfo.self);
  return commit(run, () => patchedCopy(instance, classInfo, patch, run));
}

/** The fields as plain data, deeply copied, with secrets as they are. Unset fields are left out. */
export function toObject<T extends object>(original: T): PlainData<T> {
  return copyDeep(instanceArgument("toObject", original)[0], recordOf) as PlainData<T>;
}
