import type { JsonSchema } from "../core/model";

/** Only JavaScript reads `\u{…}`. The other escapes, and the character itself, are read everywhere. */
function portable(source: string): string {
  return source.replace(/\\u\{(\w+)\}|\\./g, (found, digits: string | undefined) => {
    if (digits === undefined) return found;
    const code = parseInt(digits, 16);
    if (code > 0xffff) return String.fromCodePoint(code);
    return code > 0xff ? `\\u${code.toString(16).padStart(4, "0")}` : `\\x${code.toString(16).padStart(2, "0")}`;
  });
}

/** JSON Schema has no flags and reads patterns as Unicode, which changes what `.` and negations match. */
export function patternSchema({ source, flags }: RegExp): JsonSchema | undefined {
  if (/[imsv]/.test(flags)) return undefined;
  if (flags.includes("u")) return { pattern: portable(source) };
  const differs =
    /\[\^|\\[DSWBpPu]|\(\?<?!|[^\0-\uD7FF]/.test(source) || /\./.test(source.replace(/\\.|\[(?:\\.|[^\]])*\]/g, ""));
  try {
    return differs ? undefined : { pattern: new RegExp(source, "u").source };
  } catch {
    return undefined;
  }
}
