// What `explain` and `dump` must not show of an instance as it is today, whatever has been assigned or copied.
import { createHash } from "node:crypto";
import { holdsSecret } from "../../core/check/structure";
import { reach } from "../../core/instance/contents";
import { secretsOf, subjectOf } from "../../core/instance/rules";
import { addNote, infoOfInstance, isInstance, noteOf, valueOf } from "../../core/instance/state";
import type { Field, Instance } from "../../core/model";
import { STATE } from "../../core/shared";
import { isObject, isSet, type Data } from "../../core/values";
import type { Trace } from "./trace";

const textsAmong = (values: Iterable<unknown>): string[] =>
  [...values].flatMap((value) => (/^(?:string|number|bigint)$/.test(typeof value) && String(value)) || []);

const digestOf = (text: string): string => createHash("sha256").update(text).digest("base64");

/**
 * Notes digests of the loaded values that took in a secret, on each field that leads to one. They are then still known
 * in a copy, in a child on its own, and at another place. Returns those inside `live`.
 */
export function noteWithheld(live: unknown, { withheld, value, parts }: Trace): string[] {
  if (withheld) return textsAmong(reach([value])).map(digestOf);
  return Array.from(parts ?? []).flatMap(([key, part]) => {
    if (!part.withheld && !part.parts) return [];
    const digests = noteWithheld(isObject(live) ? (live as Data)[key] : undefined, part);
    const field = digests.length > 0 && isInstance(live) && infoOfInstance(live).byName.get(key);
    if (field)
      addNote(live[STATE], field, { withheld: new Set([...(noteOf(live, field)?.withheld ?? []), ...digests]) });
    return digests;
  });
}

function digestsInside(root: object): Set<string> {
  const notes = [...reach([root])].filter(isInstance).flatMap((each) => [...(each[STATE].notes?.values() ?? [])]);
  return new Set(notes.flatMap(({ withheld = [] }) => [...withheld]));
}

const isList = (value: unknown): boolean => Array.isArray(value) || isSet(value);

/** Returns the test for whether a value inside `root`, or an item of it, is one that a load has noted there. */
export function withheldTestOf(root: object): (value: unknown) => boolean {
  let known: Set<string> | undefined;
  return (value) => {
    if ((known ??= digestsInside(root)).size === 0) return false;
    const items = isList(value) ? reach([value], (item) => isObject(item) && !isList(item)) : [value];
    return textsAmong(items).some((text) => known!.has(digestOf(text)));
  };
}

/** Whether a field is a secret, or its `.defaultFrom()` has read one, in whatever form it may have put it. */
export function isSecretField(instance: Instance, field: Field): boolean {
  if (field.descriptor.modifiers.secret) return true;
  const reads = noteOf(instance, field)?.reads;
  if (!reads) return false;
  const read = new Set(reads);
  for (const each of read) noteOf(instance, each)?.reads?.forEach((further) => read.add(further));
  if ([...read].some((each) => holdsSecret(each.descriptor) || noteOf(instance, each)?.withheld)) return true;
  // A field may hold a secret that its descriptor does not tell of, as under `InstanceOf`.
  const subject = {
    ...subjectOf(instance),
    read: (each: Field) => (read.has(each) ? valueOf(instance, each) : undefined),
  };
  return secretsOf(subject, false).some((value) => value !== undefined);
}
