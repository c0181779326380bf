// What `explain` and `dump` must not show of an instance as it is today, whatever has been assigned or copied.
import { createHash } from "node:crypto";
import { escape } from "node:querystring";
import { reach } from "../../core/instance/reach";
import { secretsOf, subjectOf } from "../../core/instance/rules";
import { infoOfInstance, isInstance, valueOf } from "../../core/instance/state";
import type { Class, Field, Instance } from "../../core/model";
import { singleton } from "../../core/shared";
import type { IssuePath } from "../../core/text/show";
import { isObject, isSet, type Data } from "../../core/values";

/** Digests of the values that took in a secret in some load, by each class that held them. */
const digestsByClass = singleton("withheld", new WeakMap<Class, Set<string>>());

const textsAmong = (values: Iterable<unknown>): string[] =>
  [...values].flatMap((value) => (/^(?:string|number|bigint)$/.test(typeof value) && String(value)) || []);

const digestOf = (text: string): string => createHash("sha256").update(text).digest("base64");

/** Notes a loaded value that may hold a secret, so that it is still known in a copy, a part, or at another place. */
export function noteWithheld(root: Instance, path: IssuePath, value: unknown): void {
  const digests = textsAmong(reach([value])).map(digestOf);
  let holder: unknown = root;
  for (const key of path) {
    if (isInstance(holder)) {
      const { type } = infoOfInstance(holder);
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

/** Whether a field is a secret, or has a `.defaultFrom()` and quotes one, as a connection's URL does. */
export function isSecretField(instance: Instance, field: Field): boolean {
  const { secret, derived } = field.descriptor.modifiers;
  if (secret || !derived) return secret === true;
  const texts = [...reach([valueOf(instance, field)])].filter((value) => typeof value === "string");
  const withheld = [...reach([instance])].filter((value) => !isObject(value) && wasWithheld(instance, value));
  const secrets = textsAmong([...secretsOf(subjectOf(instance), false), ...withheld]);
  const quotes = secrets.flatMap((text) => [text, escape(text.replace(/\p{Cs}/gu, ""))]);
  return texts.some((text) => quotes.some((quote) => text.includes(quote)));
}
