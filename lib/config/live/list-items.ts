// Which item of a list has become which, between two loads.
import { isObject } from "../../core/values";
import { isUnchanged, type LoadedValue } from "../provenance/loaded-values";

/** The single values that the sources give for an item's fields, each with its key. Texts come first, as names are such. */
const marksOf = ({ parts }: LoadedValue): string[] =>
  [...(parts ?? [])]
    .filter(([, { value, given }]) => given && !isObject(value))
    .sort(([, a], [, b]) => Number(typeof b.value === "string") - Number(typeof a.value === "string"))
    .map(([key, { value }]) => JSON.stringify([String(key), typeof value, String(value)]));

/** For each mark, the index of the only item that has it, or `undefined` if several do. */
function bearersOf(items: readonly LoadedValue[]): Map<string, number | undefined> {
  const bearers = new Map<string, number | undefined>();
  for (const [index, item] of items.entries()) {
    for (const mark of marksOf(item)) bearers.set(mark, bearers.has(mark) ? undefined : index);
  }
  return bearers;
}

/** For each new item, the index of the old one that it continues, if any. */
export function originsOf(olds: readonly LoadedValue[], news: readonly LoadedValue[]): (number | undefined)[] {
  const left = new Set(olds.keys());
  const origins: (number | undefined)[] = news.map(() => undefined);
  const pair = (find: (item: LoadedValue, index: number) => number | undefined): void =>
    news.forEach((item, index) => {
      const origin = origins[index] === undefined ? find(item, index) : undefined;
      if (origin !== undefined && left.delete(origin)) origins[index] = origin;
    });

  pair((item, index) => (isUnchanged(olds[index], item) ? index : undefined));
  pair((item) => {
    for (const old of left) if (isUnchanged(olds[old], item)) return old;
    return undefined;
  });
  // An edited item is known by a value that no other has, such as its name. The earlier mark decides.
  const [oldBearers, newBearers] = [bearersOf(olds), bearersOf(news)];
  const marks = news.map(marksOf);
  const most = marks.reduce((count, each) => Math.max(count, each.length), 0);
  for (let rank = 0; rank < most && left.size > 0; rank++) {
    pair((_, index) =>
      newBearers.get(marks[index]![rank]!) === index ? oldBearers.get(marks[index]![rank]!) : undefined,
    );
  }
  if (olds.length === news.length) pair((_, index) => index);
  return origins;
}
