import { misuse } from "../../core/errors";
import { show } from "../../core/show";

/** An escape, a whole character class, or something that the two languages spell differently. */
const TOKEN =
  /\\(?:U\w{8}|[pPu]\{[^}]*\}|0[0-7]{0,2}|[0-7]{3}|.)|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?(?:P<|P=\w+\)|#[^)]*\))|\{(?:\d+|\d*,\d*)\}|[{}\]]/gsu;
const IN_CLASS = /\\(?:U\w{8}|[0-7]{1,3}|.)|(?<=^\[\^?)\]/gsu;

function escape(token: string): string {
  const rest = token.slice(1);
  if (rest === "a") return "\\x07";
  if (/^U\w{8}/.test(rest)) return `\\u{${rest.slice(1)}}`;
  // In Python any punctuation may be escaped; under the u flag only the special characters may.
  return /^[a-z\d^$\\.*+?()[\]{}|/]/i.test(rest) ? token : `\\u{${rest.codePointAt(0)!.toString(16)}}`;
}

const octal = (token: string): string => `\\u{${parseInt(token.slice(1), 8).toString(16)}}`;

function translate(token: string, multiline: boolean): string {
  if (token.length === 1) return `\\${token}`;
  if (token === "\\A") return multiline ? "(?<![^])" : "^";
  if (token === "\\Z") return multiline ? "(?![^])" : "$";
  if (token[0] === "\\") return /^\\(?:0|\d{3})/.test(token) ? octal(token) : escape(token);
  if (token[0] === "{") return token.replace("{,", "{0,");
  if (token[0] === "(") return token === "(?P<" ? "(?<" : token[2] === "#" ? "" : `\\k<${token.slice(4, -1)}>`;
  return token.replace(IN_CLASS, (each) => (each === "]" ? "\\]" : /^\\[0-7]/.test(each) ? octal(each) : escape(each)));
}

/**
 * Compiles a pattern that may use Python's spelling. The u flag makes it work on code points as Python does, and makes
 * any construct that is left untranslated an error rather than a literal.
 */
export function fromPython(who: string, pattern: string): RegExp {
  const [lead, letters] = /^(?:\(\?[a-zA-Z]+\))*/.exec(pattern)!.flatMap((found) => [found, found.replace(/\W/g, "")]);
  const source = pattern.slice(lead!.length).replace(TOKEN, (token) => translate(token, letters!.includes("m")));
  try {
    const other = /[^aimsu]/.exec(letters!);
    if (other) throw new Error(`the flag ${other[0]} has no equivalent`);
    return new RegExp(source, [...new Set(`${letters!.replace(/a/g, "")}u`)].join(""));
  } catch (error) {
    throw misuse(`${who} cannot use the pattern ${show(pattern)}: ${(error as Error).message.replace(/.*: /s, "")}`);
  }
}
