// A shortcut for patterns like /^[A-Z]{3}\d{4}$/ or /^\w+$/. On a short string, entering the engine's matcher takes
// longer than a look at each character. The tables are filled by asking the pattern's own parts, and what the shortcut
// does not accept goes to the real test.
import type { Refer } from "../../core/codegen/generate";

/** One character, or a class of them, and how often it comes. */
const PART = /(\[(?:\\.|[^\]\\[])+\]|\\[dw.\-/]|[\w\-/:@ ])(?:\{(\d+)(,\d*)?\}|([+*]))?/gy;

const MAX_LENGTH = 16;

interface Run {
  /** 1 or 0 by character code, for ASCII. */
  accepts: Uint8Array;
  least: number;
  most: number;
}

/** The parts of an anchored pattern of which only the last may vary in length, or `undefined` for any other. */
function runsOf({ source, flags }: RegExp): Run[] | undefined {
  const body = /^\^(.+)\$$/.exec(source)?.[1];
  const parts = [...(body ?? "").matchAll(PART)];
  if (!body || flags.includes("v") || parts.map(([text]) => text).join("") !== body) return undefined;
  const runs = parts.map(([, atom, count, upTo, repeat]): Run => {
    const one = new RegExp(`^${atom}$`, flags);
    const least = Number(count ?? (repeat === "*" ? 0 : 1));
    const most = repeat || upTo === "," ? Infinity : upTo ? Number(upTo.slice(1)) : least;
    return {
      accepts: Uint8Array.from({ length: 128 }, (_, code) => Number(one.test(String.fromCharCode(code)))),
      least,
      most,
    };
  });
  return runs.slice(0, -1).every(({ least, most }) => least === most) ? runs : undefined;
}

/** An expression for "the table accepts this character code". One unbroken range, like that of `\d`, needs no look-up. */
function characterTest(table: Uint8Array, code: string, refer: Refer): string {
  const [first, last] = [table.indexOf(1), table.lastIndexOf(1)];
  const isRange = first >= 0 && !table.subarray(first, last).includes(0);
  return isRange
    ? `(${code} - ${first}) >>> 0 <= ${last - first}`
    : `(answer = ${code}) < 128 && ${refer(table)}[answer] === 1`;
}

/** An expression that is true only if the pattern matches what is in the variable, or `undefined` if there is none. */
export function patternShortcut(pattern: RegExp, variable: string, refer: Refer): string | undefined {
  const runs = runsOf(pattern);
  const least = runs?.reduce((sum, run) => sum + run.least, 0) ?? Infinity;
  if (!runs || least > MAX_LENGTH) return undefined;
  const last = runs.at(-1)!;
  const most = Math.min(MAX_LENGTH, least + last.most - last.least);
  const fixed = runs.flatMap((run) => Array<Uint8Array>(run.least).fill(run.accepts));
  const tests = fixed.map((table, index) => characterTest(table, `${variable}.charCodeAt(${index})`, refer));
  if (most > least) tests.push(`${refer(restIsIn)}(${variable}, ${least}, ${refer(last.accepts)})`);
  const length =
    most > least
      ? `${variable}.length >= ${least} && ${variable}.length <= ${most}`
      : `${variable}.length === ${least}`;
  return [`typeof ${variable} === "string"`, length, ...tests].join(" && ");
}

function restIsIn(text: string, start: number, table: Uint8Array): boolean {
  for (let index = start; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= 128 || table[code] !== 1) return false;
  }
  return true;
}
