// Takes secrets out of a message that the user's code has written.
import { STATE } from "../shared";
import { entriesOf, isMap, isObject, isPlain, isSet } from "../values";
import { SECRET, show } from "./show";

/** The ways in which a message might quote each of the secrets, or anything inside them. */
export function secretTexts(contents: Iterable<unknown>): string[] {
  return [...contents]
    .flatMap((value) => {
      if (isPlain(value) || isMap(value)) return Array.from(entriesOf(value), ([key]) => key);
      return Array.isArray(value) || isSet(value) || (isObject(value) && STATE in value) ? [] : [value];
    })
    .flatMap((value) => {
      const text = (value as { toString?(): string } | null | undefined)?.toString?.();
      return text ? [text, show(text), JSON.stringify(text).slice(1, -1)] : [];
    });
}

export function redact(message: string, texts: readonly string[]): string {
  // The longest first, and by way of a mark, so that a short secret cannot match inside the mask.
  const marked = texts
    .toSorted((a, b) => b.length - a.length)
    .reduce((text, each) => text.replaceAll(each, "\0"), message);
  return marked.replaceAll("\0", SECRET);
}
