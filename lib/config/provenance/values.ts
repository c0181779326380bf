// The values of an instance, beside their traces.
import { MAX_DEPTH } from "../../core/check/data-limits";
import { infoOfInstance, isInstance, valueOf } from "../../core/instance/state";
import type { Instance } from "../../core/model";
import type { IssuePath } from "../../core/show";
import { entriesOf, isObject, isPlain } from "../../core/values";
import { addPart, emptyTrace, partOf, type Trace } from "./trace";
import { isSecretField } from "./withheld";

/** A value inside an instance. */
export interface Visit {
  path: IssuePath;
  value: unknown;
  trace: Trace | undefined;
  /** Its field is a secret, or is computed from one. */
  secret: boolean;
  /** It counts as one value. Otherwise its parts are visited next. */
  whole: boolean;
}

/** Nested classes, Dicts and lists of either are opened, since their parts have sources of their own. */
function partsInside(value: unknown): [key: string | number, item: unknown, secret?: boolean][] {
  if (isInstance(value)) {
    return infoOfInstance(value).fields.map((field) => [
      field.name,
      valueOf(value, field),
      isSecretField(value, field),
    ]);
  }
  if (isPlain(value)) return Object.entries(value);
  return Array.isArray(value) && value.some((item) => isInstance(item) || isPlain(item)) ? [...value.entries()] : [];
}

/** Visits every value, parents first. `follow` finds a part's trace, and `isClosed` keeps a value whole. */
export function visitValues(
  root: object,
  rootTrace: Trace,
  follow: (parent: Trace | undefined, key: string | number) => Trace | undefined,
  isClosed: (trace: Trace) => boolean,
  visit: (each: Visit) => void,
): void {
  const open = new Set<unknown>();
  (function walk(value: unknown, path: IssuePath, trace: Trace | undefined, secret: boolean): void {
    const opens = isObject(value) && !secret && !open.has(value) && path.length < MAX_DEPTH;
    const parts = opens && !(trace && isClosed(trace)) ? partsInside(value) : [];
    if (path.length > 0) visit({ path, value, trace, secret, whole: parts.length === 0 });
    if (parts.length === 0) return;
    open.add(value);
    for (const [key, item, isSecret = false] of parts) walk(item, [...path, key], follow(trace, key), isSecret);
    open.delete(value);
  })(root, [], rootTrace, false);
}

/** The items of a list or a set that counts as one value may still have sources of their own. */
function valueParts({ value, parts }: Trace): void {
  if (!parts) return;
  const items = new Map(Array.from(entriesOf(value), ([key, item]) => [String(key), item]));
  for (const [key, part] of parts) {
    part.value = items.get(key);
    valueParts(part);
  }
}

/** Completes the traces of a load with the values that it has stored, defaults too. */
export function traceValues(instance: Instance, root: Trace): void {
  // Inside a value that a conversion made, the source is that of the whole.
  const leaky = new Set<Trace>();
  const follow = (parent: Trace | undefined, key: string | number): Trace => {
    const known = partOf(parent, key);
    if (known) return known;
    const { source, via, given, input, byKeys } = parent!;
    const withheld = leaky.has(parent!);
    return addPart(parent!, key, { ...emptyTrace(), ...(!byKeys && { source, via, given, input, withheld, byKeys }) });
  };
  const isClosed = ({ concealed, withheld }: Trace): boolean => concealed && withheld;
  visitValues(instance, root, follow, isClosed, ({ value, trace, secret, whole }) => {
    trace!.value = value;
    // Only an object needs its input to be compared by. Any other may be a password that a conversion has hashed.
    if (!isObject(value) || (!whole && trace!.byKeys)) trace!.input = undefined;
    if (trace!.withheld && !whole) leaky.add(trace!);
    trace!.withheld &&= whole && !secret;
    // The keys of a secret are part of it.
    if (secret || trace!.withheld) trace!.parts = undefined;
    else if (whole) valueParts(trace!);
  });
}
