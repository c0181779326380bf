/**
 * Like `text.replace(pattern, replacer)` for a global pattern that never matches nothing. The built-in one holds all
 * matches at once, which for ten megabytes of escapes is more memory than a small process has.
 */
export function replaceEach(text: string, pattern: RegExp, replacer: (match: RegExpMatchArray) => string): string {
  let done = "";
  let pieces: string[] = [];
  let end = 0;
  for (const match of text.matchAll(pattern)) {
    pieces.push(text.slice(end, match.index), replacer(match));
    end = match.index + match[0].length;
    if (pieces.length > 10_000) [done, pieces] = [done + pieces.join(""), []];
  }
  return done + pieces.join("") + text.slice(end);
}
