// Takes secrets out of a message that the user's code has written.
import { infoOfInstance, isInstance, valueOf } from "../instance/state";
import type { Instance } from "../model";
import { isMap, isPlain, isSet } from "../values";
import { SECRET, show } from "./show";

/** The ways in which a message might quote each secret that can be reached from an instance. */
export function secretTexts(instance: Instance, allSecret: boolean): string[] {
  const texts: string[] = [];
  const reached = new Map<unknown, boolean>([[instance, allSecret]]);
  const reach = (value: unknown, secret: boolean): void => {
    // Something first reached in the open is visited again once it turns out to be a secret.
    if (secret && reached.get(value) === false) reached.delete(value);
    if (!reached.has(value)) reached.set(value, secret);
  };
  for (const [value, secret] of reached) {
    if (isInstance(value)) {
      for (const field of infoOfInstance(value).fields) {
        reach(valueOf(value, field), secret || field.descriptor.modifiers.secret === true);
      }
    } else if (Array.isArray(value) || isSet(value) || isMap(value) || isPlain(value)) {
      for (const item of isPlain(value) ? Object.values(value) : value.values()) reach(item, secret);
    } else if (secret && value !== undefined && value !== null && value !== "") {
      const text = (value as { toString(): string }).toString();
      texts.push(text, show(text), JSON.stringify(text).slice(1, -1));
    }
  }
  return texts;
}

export function redact(message: string, texts: readonly string[]): string {
  // The longest first, and by way of a mark, so that a short secret cannot match inside the mask.
  const marked = texts
    .toSorted((a, b) => b.length - a.length)
    .reduce((text, each) => text.replaceAll(each, "\0"), message);
  return marked.replaceAll("\0", SECRET);
}
