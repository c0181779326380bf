import { commit } from "../core/check/attempt";
import { startOnClass } from "../core/check/context";
import { issueCount } from "../core/check/issues";
import { classArgument, instanceArgument, wholeInstanceArgument } from "../core/class/class-info";
import { identitiesIn, instancesIn, reach } from "../core/instance/contents";
import { copier, duplicator, recordOf, twin } from "../core/instance/copy";
import { checkRules, subjectOf } from "../core/instance/rules";
import { identityOf, infoOfInstance, isInstance, isValidated } from "../core/instance/state";
import { checkWrite } from "../core/instance/write";
import type { Context, Instance } from "../core/model";
import { REFUSED, STATE } from "../core/shared";
import type { Data } from "../core/values";
import { sharedByCopy } from "./freeze";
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

/** The names of the fields, if the class has told them by its type argument. Otherwise any property may be one. */
type FieldsOf<T> = T extends { toJSON?(key?: string, fields?: infer Names): unknown }
  ? unknown extends Names
    ? keyof T
    : Names
  : keyof T;

type IsReadonly<T, K extends keyof T> =
  (<V>() => V extends Pick<T, K> ? 1 : 2) extends <V>() => V extends Readonly<Pick<T, K>> ? 1 : 2 ? true : false;

/** The keys that are data: no methods, and no getters, which are read-only and are no fields. */
export type DataKey<T, K extends keyof T> =
  NonNullable<T[K]> extends (...args: never) => unknown
    ? never
    : K extends FieldsOf<T>
      ? K
      : IsReadonly<T, K> extends true
        ? never
        : K;

/** An instance as `toObject` returns it: its properties other than methods and getters. */
export type PlainData<T> = { -readonly [K in keyof T as DataKey<T, K>]: Plain<T[K]> };

/** The work of `clone`, as part of a run. */
export function patchedCopy(instance: Instance, patch: unknown, context: Context): unknown {
  const before = issueCount(context);
  const writes = writesOf("clone", infoOfInstance(instance), patch, context);
  const own = recordOf(instance, (value) => value);
  // The original's children are copied wherever the patch puts them. Other instances in it keep their identity.
  const inside = writes.some(([, value]) => instancesIn(value)[0]) ? identitiesIn([own]) : undefined;
  const copy = duplicator(inside && ((each) => !inside.has(identityOf(each))));
  const values = copy(own) as Data;
  for (const [field, value] of writes) {
    const hasChild = instancesIn(value).some((each) => inside!.has(identityOf(each)));
    values[field.name] = checkWrite([field, hasChild ? copy(value) : value], context);
  }
  if (issueCount(context) > before) return REFUSED;
  const made = twin(instance[STATE], values, context);
  if (issueCount(context) === before) checkRules(subjectOf(made), context);
  return issueCount(context) > before ? REFUSED : made;
}

/** Notes which instances a copy has in common with its original, so that `freeze` can leave those alone. */
function noteShared(copy: unknown, original: Instance): void {
  const inside = [...reach([copy])].filter(isInstance);
  if (inside.every((each): boolean => isValidated(each))) return;
  const theirs = reach([original]);
  const shared = new Set(inside.filter((each) => theirs.has(each)));
  for (const each of inside) if (!shared.has(each)) sharedByCopy.set(each, shared);
}

/** A deep copy that is not frozen and has no observers. The patch is checked, and may change read-only fields. */
export function clone<T extends object>(original: T, patch?: Patch<T>): T;
/** The same, in a form that the compiler can check for `this`. */
export function clone<T extends object, K extends keyof T>(original: T, patch: Pick<T, K>): T;
export function clone(original: object, patch: object = {}): unknown {
  const [instance, classInfo] = instanceArgument("clone", original);
  classArgument("clone", classInfo.type);
  const context = startOnClass(classInfo);
  const copy = commit(context, () => patchedCopy(instance, patch, context));
  noteShared(copy, instance);
  return copy;
}

/** The fields as plain data, deeply copied, with secrets as they are. Unset fields are left out. */
export function toObject<T extends object>(original: T): PlainData<T> {
  return copier(recordOf)(wholeInstanceArgument("toObject", original)[0]) as PlainData<T>;
}
