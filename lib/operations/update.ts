// Writes beyond plain assignment.
import { startOnClass } from "../core/check/context";
import { instanceArgument } from "../core/class/class-info";
import { demand, demandKind } from "../core/errors";
import { reportUnknownKeys } from "../core/instance/initialise";
import { valueOf } from "../core/instance/state";
import { reset, write, type Write } from "../core/instance/write";
import type { ClassInfo, Context } from "../core/model";
import { isData } from "../core/values";
import type { SecretBox } from "../descriptors/containers/secret";
import { isSameData } from "./same-data";

/** A value that is given as it is stored. */
export type Atom =
  string | number | bigint | boolean | symbol | null | undefined | Date | ((...args: never) => unknown);

/** What may be written for a stored value: plain data for a nested instance, an array for a set. */
type Writable<T> = unknown extends T
  ? T
  : T extends Atom
    ? T
    : T extends SecretBox<infer Value>
      ? T | Value
      : T extends ReadonlySet<infer Item>
        ? T | readonly Writable<Item>[]
        : T extends readonly unknown[]
          ? { readonly [K in keyof T]: Writable<T[K]> }
          : T | Patch<T>;

/**
 * New values for some of an instance's fields. A nested value may be partial in this type, but `update` and `clone`
 * replace it whole, and refuse it if a required field is missing. To merge it, use `patch`.
 */
export type Patch<T> = { -readonly [K in Exclude<keyof T, "invariant" | "toJSON">]?: Writable<T[K]> };

/** The writes that a patch asks for, in the order of the fields. Its unknown keys become issues. */
export function writesOf(who: string, classInfo: ClassInfo, patch: unknown, context: Context): Write[] {
  demandKind(isData(patch), who, "an object of new values", patch);
  reportUnknownKeys(classInfo, patch, context);
  const given = new Set(Object.keys(patch));
  return classInfo.fields.filter(({ name }) => given.has(name)).map((field) => [field, patch[field.name]]);
}

/**
 * Makes several writes as one: all of them or none. The rules across fields see only the end result. A nested value is
 * replaced whole, so it needs all its required fields, although the type allows fewer. To merge it, use `patch`.
 */
export function update<T extends object>(target: T, patch: Patch<T>): T;
/** The same, in a form that the compiler can check for `this`. */
export function update<T extends object, K extends keyof T>(target: T, patch: Pick<T, K>): T;
export function update(target: object, patch: object): object {
  const [instance, classInfo] = instanceArgument("update", target);
  const context = startOnClass(classInfo);
  // Giving a read-only field the value that it has is no write.
  const isDue = ([field, value]: Write): boolean =>
    !field.descriptor.modifiers.readonly || value === undefined || !isSameData(valueOf(instance, field), value);
  write(instance, writesOf("update", classInfo, patch, context).filter(isDue), context);
  return target;
}

/** Python's `del`: the field goes back to its default, or to being unset if it has none. */
export function unset<T extends object>(target: T, name: keyof T & string): void {
  const [instance, classInfo] = instanceArgument("unset", target);
  const field = classInfo.byName.get(name);
  demand(field !== undefined, "unset", `a field of ${classInfo.name}`, name);
  write(instance, [reset(instance, field)]);
}
