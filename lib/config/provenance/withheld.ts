// What `explain` and `dump` must not show of an instance as it is today, whatever has been assigned or copied.
import { createHash } from "node:crypto";
import { holdsSecret } from "../../core/check/structure";
import { reach } from "../../core/instance/contents";
import { secretsOf, subjectOf } from "../../core/instance/rules";
import { infoOfInstance, isInstance, valueOf } from "../../core/instance/state";
import type { Class, Field, Instance } from "../../core/model";
import { singleton } from "../../core/shared";
import type { IssuePath } from "../../core/show";
import { isObject, isSet, type Data } from "../../core/values";

/** Digests of the values that took in a secret in some load, by each class that held them. */
const digestsByClass = singleton("withheld", new WeakMap<Class, Set<string>>());

/** The fields that have held such a value. */
const leakyFields = singleton("leakyFields", new WeakSet<Field>());

const textsAmong = (values: Iterable<unknown>): string[] =>
  [...values].flatMap((value) => (/^(?:string|number|bigint)$/.test(typeof value) && String(value)) || []);

const digestOf = (text: string): string => createHash("sha256").update(text).digest("base64");

/** Notes a loaded value that may hold a secret, so that it is still known in a copy, a part, or at another place. */
export function noteWithheld(root: Instance, path: IssuePath, value: unknown): void {
  const digests = textsAmong(reach([value])).map(digestOf);
  let holder: unknown = root;
  for (const key of path) {
    if (isInstance(holder)) {
      const { type, byName } = infoOfInstance(holder);
      leakyFields.add(byName.get(key as string)!);
      const known = digestsByClass.get(type) ?? new Set();
      for (const digest of digests) known.add(digest);
      digestsByClass.set(type, known);
    }
    holder = isObject(holder) ? (holder as Data)[key] : undefined;
  }
}

/** Whether a value inside `root`, or an item of it, is one that `noteWithheld` was told of. */
export function wasWithheld(root: object, value: unknown): boolean {
  const known = isInstance(root) && digestsByClass.get(infoOfInstance(root).type);
  if (!known) return false;
  const isList = (item: unknown): boolean => Array.isArray(item) || isSet(item);
  const items = isList(value) ? reach([value], (item) => isObject(item) && !isList(item)) : [value];
  return textsAmong(items).some((text) => known.has(digestOf(text)));
}

/** Whether a field is a secret, or has a `.defaultFrom()` that reads one, in whatever form it may have put it. */
export function isSecretField(instance: Instance, field: Field): boolean {
  if (field.descriptor.modifiers.secret) return true;
  if (!field.reads) return false;
  const read = new Set(field.reads);
  for (const each of read) each.reads?.forEach((further) => read.add(further));
  if ([...read].some((each) => holdsSecret(each.descriptor) || leakyFields.has(each))) return true;
  // A field may hold a secret that its descriptor does not tell of, as under `InstanceOf`.
  const subject = {
    ...subjectOf(instance),
    read: (each: Field) => (read.has(each) ? valueOf(instance, each) : undefined),
  };
  return secretsOf(subject, false).some((value) => value !== undefined);
}
