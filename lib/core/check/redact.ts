// Takes secrets out of a message that the user's code has written.
import { SECRET, show } from "../show";

/** The ways in which a message might quote a value. */
function quotesOf(value: unknown): string[] {
  const text = (value as { toString?(): string } | null | undefined)?.toString?.();
  return text ? [text, show(text), JSON.stringify(text).slice(1, -1)] : [];
}

export function redact(message: string, secrets: readonly unknown[]): string {
  // The longest first, and by way of a mark, so that a short secret cannot match inside the mask.
  return secrets
    .flatMap(quotesOf)
    .sort((a, b) => b.length - a.length)
    .reduce((text, each) => text.replaceAll(each, "\0"), message)
    .replaceAll("\0", SECRET);
}
