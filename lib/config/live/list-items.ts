// Which item of a list has become which, between two loads.
import { infoOfInstance, isInstance } from "../../core/instance/state";
import { isDate, isObject } from "../../core/values";
import { identifierKeyOf, matchItems, type Recogniser } from "../../editing/match-items";
import { isUnchanged, type LoadedValue } from "../provenance/loaded-values";

/** The single values that the sources give for an item's fields, each with its key. Texts come first, as names are such. */
const marksOf = ({ parts }: LoadedValue): string[] =>
  [...(parts ?? [])]
    .filter(([, { value, given }]) => given && !isObject(value))
    .sort(([, a], [, b]) => Number(typeof b.value === "string") - Number(typeof a.value === "string"))
    .map(([key, { value }]) => JSON.stringify([String(key), typeof value, String(value)]));

/** For each mark, whether only one item has it. */
function uniqueAmong(marks: readonly string[][]): Map<string, boolean> {
  const isUnique = new Map<string, boolean>();
  for (const mark of marks.flat()) isUnique.set(mark, !isUnique.has(mark));
  return isUnique;
}

/** The same text for items that are unchanged, and seldom for others. */
function contentOf({ value, parts, keepsDefault, given }: LoadedValue): string {
  if (keepsDefault && !given) return "";
  if (parts)
    return `(${Array.from(parts, ([key, part]) => `${isObject(key) ? "" : String(key)}:${contentOf(part)}`).join()})`;
  const spell = (each: unknown): string => (isDate(each) ? `${+each}` : isObject(each) ? "" : String(each));
  return Array.isArray(value) ? value.map(spell).join() : spell(value);
}

function* waysToRecognise(
  olds: readonly LoadedValue[],
  news: readonly LoadedValue[],
): Iterable<Recogniser<LoadedValue, LoadedValue>> {
  const by = (
    keyOf: (item: LoadedValue, index: number) => unknown,
    confirms?: typeof isUnchanged,
  ): Recogniser<LoadedValue, LoadedValue> => ({ ofOld: keyOf, ofNew: keyOf, confirms });
  const identifierIn = ({ value, parts }: LoadedValue): unknown => {
    const part = isInstance(value) ? parts?.get(infoOfInstance(value).identifier?.name) : undefined;
    // One that a function makes anew at each load tells nothing.
    return part && (part.given || !part.keepsDefault) ? identifierKeyOf(part.value) : undefined;
  };
  yield by(identifierIn);
  // An item with another identifier is another item, however alike.
  const unlessIdentified = (item: LoadedValue, key: unknown): unknown =>
    identifierIn(item) === undefined ? key : undefined;
  yield by((item, index) => unlessIdentified(item, index), isUnchanged);
  yield by((item) => unlessIdentified(item, contentOf(item)), isUnchanged);
  // An edited item is known by a value that no other has, such as its name. The earlier mark decides.
  const [oldMarks, newMarks] = [olds.map(marksOf), news.map(marksOf)];
  const [isOnlyOld, isOnlyNew] = [uniqueAmong(oldMarks), uniqueAmong(newMarks)];
  const bearers = new Map(oldMarks.flatMap((marks, index) => marks.map((mark) => [mark, index])));
  for (let rank = 0; newMarks.some((marks) => rank < marks.length); rank++) {
    const bearerOf = (mark = ""): unknown =>
      isOnlyOld.get(mark) && isOnlyNew.get(mark) ? bearers.get(mark) : undefined;
    yield { ofOld: unlessIdentified, ofNew: (item, index) => unlessIdentified(item, bearerOf(newMarks[index]![rank])) };
  }
  if (olds.length === news.length) yield by(unlessIdentified);
}

/** For each new item, the index of the old one that it continues, if any. */
export const originsOf = (olds: readonly LoadedValue[], news: readonly LoadedValue[]): (number | undefined)[] =>
  matchItems(olds, news, waysToRecognise(olds, news));
