// Which item of a live list each item of a new one continues.
import { misuse } from "../core/errors";
import { infoOfInstance, isInstance, valueOf } from "../core/instance/state";
import type { Field } from "../core/model";
import { isData, isDate, type Data } from "../core/values";
import { ownValue } from "./snapshot";

/** One way to recognise an item: a key for each old item and each new one. `undefined` matches nothing. */
export interface Recogniser<Old, New> {
  readonly ofOld: (item: Old, index: number) => unknown;
  readonly ofNew: (item: New, index: number) => unknown;
  /** Has the last word on two items with the same key. */
  readonly confirms?: (old: Old, item: New) => boolean;
}

/** For each new item, the index of the old one that it continues, if any. Earlier ways win. The time is linear. */
export function matchItems<Old, New>(
  olds: readonly Old[],
  news: readonly New[],
  ways: Iterable<Recogniser<Old, New>>,
): (number | undefined)[] {
  const left = new Set(olds.keys());
  const origins = news.map((): number | undefined => undefined);
  let unmatched = [...news.keys()];
  for (const { ofOld, ofNew, confirms } of ways) {
    if (left.size === 0 || unmatched.length === 0) break;
    // Each key has its items last one first, so that the first is the cheapest to take.
    const byKey = new Map<unknown, number[]>();
    for (const index of [...left].reverse()) {
      const key = ofOld(olds[index]!, index);
      if (key !== undefined && !byKey.get(key)?.push(index)) byKey.set(key, [index]);
    }
    unmatched = unmatched.filter((index) => {
      const candidates = byKey.size > 0 ? byKey.get(ofNew(news[index]!, index)) : undefined;
      const at = candidates?.findLastIndex((old) => !confirms || confirms(olds[old]!, news[index]!)) ?? -1;
      return at < 0 || !left.delete((origins[index] = candidates!.splice(at, 1)[0]!));
    });
  }
  return origins;
}

/** An identifier as a key of a Map. */
export const identifierKeyOf = (value: unknown): unknown => (isDate(value) ? +value : (value ?? undefined));

/** The value of an instance's `.identifier()` field, if it has one. */
export function identifierOf(item: unknown): unknown {
  const field = isInstance(item) && infoOfInstance(item).identifier;
  return field ? identifierKeyOf(valueOf(item, field)) : undefined;
}

/** Recognises plain data as the live instance with the same identifier. `read` may convert the one that is given. */
export function byIdentifier(
  olds: readonly unknown[],
  read = (_: Field, given: unknown): unknown => given,
): Recogniser<unknown, unknown> {
  const classes = new Set(olds.filter(isInstance).map(infoOfInstance));
  const fields = [...classes].flatMap(({ name, fields }) => {
    const own = fields.filter(({ descriptor }) => descriptor.modifiers.identifier);
    if (own.length > 1) throw misuse(`${name} has more than one .identifier()`);
    return own;
  });
  const identifierIn = (data: Data): unknown => {
    const field = fields.find((each) => ownValue(data, each) !== undefined);
    return field && identifierKeyOf(read(field, ownValue(data, field)));
  };
  return { ofOld: identifierOf, ofNew: (item) => (isData(item) && !isInstance(item) ? identifierIn(item) : undefined) };
}
