// How a secret gets into a value or a key that is no secret itself.
import { holdsSecret, reachable } from "../../core/check/structure";
import type { ClassInfo } from "../../core/model";
import type { IssuePath } from "../../core/show";
import { canonical } from "../../core/spelling";
import { leavesIn, type Node } from "../../reading/tree";
import { isField } from "../spellings";

/** Returns the test for whether a text has any of many others inside. It costs a binary search for each character. */
function containsAnyOf(needles: Iterable<string>): (text: string) => boolean {
  // Without the needles that start with another, only the last one that sorts before a text can be its start.
  const sorted: string[] = [];
  for (const needle of [...needles].filter(Boolean).sort()) {
    if (sorted.length === 0 || !needle.startsWith(sorted.at(-1)!)) sorted.push(needle);
  }
  const initials = new Set(sorted.map((needle) => needle[0]));
  return (text) => {
    for (let start = 0; start < text.length; start++) {
      if (!initials.has(text[start])) continue;
      const rest = text.slice(start);
      let [low, high] = [0, sorted.length];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (sorted[middle]! <= rest) low = middle;
        else high = middle;
      }
      if (rest.startsWith(sorted[low]!)) return true;
    }
    return false;
  };
}

function secretNamesOf(classInfo: ClassInfo): Set<string> {
  const classes = holdsSecret(classInfo.self) ? reachable(classInfo.self) : [];
  const fields = classes.flatMap(({ definition }) => definition.classInfo?.().fields ?? []);
  const names = fields
    .filter(({ descriptor }) => descriptor.modifiers.secret)
    .flatMap(({ name, descriptor: { modifiers } }) => [
      name,
      ...(modifiers.aliases ?? []),
      ...(modifiers.variables ?? []),
    ]);
  return new Set(names.map(canonical));
}

/**
 * Returns the test for whether the value at a path may have a secret inside. `secrets` gives the texts that the sources
 * have for secret fields, and is called only if some value took in another.
 */
export function leakTestOf(
  classInfo: ClassInfo,
  secrets: () => Iterable<string>,
  readsSecretFiles: boolean,
): (node: Node, path: IssuePath) => boolean {
  const names = secretNamesOf(classInfo);
  if (names.size === 0 && !readsSecretFiles) return () => false;
  const lengths = [...new Set(Array.from(names, (name) => name.length))];
  const namesSecret = (key: string): boolean => lengths.some((length) => names.has(canonical(key).slice(-length)));
  let hasSecretText: ((text: string) => boolean) | undefined;
  // The items of one text all borrow the whole of it.
  const verdicts = new Map<string, boolean>();

  function isLeaky(leaf: Node): boolean {
    const { borrowed, secret } = leaf;
    if (borrowed && !verdicts.has(borrowed))
      verdicts.set(borrowed, (hasSecretText ??= containsAnyOf(secrets()))(borrowed));
    if (secret || (borrowed && verdicts.get(borrowed))) return true;
    if (leaf.type !== "scalar") return false;
    // A stray indent or quote, or a missing line break, makes a secret's line part of the value before it.
    return Array.from(leaf.text.matchAll(/\s([\w.-]+) ?[=:]/g)).some(([, key]) => namesSecret(key!));
  }
  // An alias or [DEFAULT] can bring a secret into a Dict under its own name.
  const isCopied = (node: Node, path: IssuePath): boolean =>
    node.type === "scalar" && names.has(canonical(String(path.at(-1)))) && !isField(classInfo, path);
  return (node, path) =>
    !!node.secret || (node.type !== "map" && (leavesIn(node).some(isLeaky) || isCopied(node, path)));
}
