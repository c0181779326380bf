// Which values of a file are secrets. A wrong yes costs a default; a wrong no puts a password into source code.
import { snakeCase } from "../../core/spelling";

const wordsOf = (key: string): string =>
  snakeCase(key)
    .replace(/[^\p{L}]+/gu, " ")
    .trim();

const STRONG = "passw(?:or)?d|passphrase|passcode|secret|credential|(?:api|private|access) ?key|authori[sz]ation";

const ANYWHERE = new RegExp(`${STRONG}|\\btoken\\b`);

/** `access_token` and `api_tokens` are secrets; `special_tokens` is not. */
const WHOLLY = new RegExp(`(?:(?:${STRONG})s?|token|(?:^|\\b(?:api|access|auth|bot|signing|ssh) )tokens)$`);

const AT_THE_END = /\b(?:pass|pwd|pw|pin|key|auth|salt|cookie|jwt|dsn|webhook(?: url)?)$/;

const anyOf = (words: string): string => `(?:${words.trim().split(/\s+/).join("|")})`;

/** A token that is a piece of a language model's text. */
const TEXT_TOKEN = `${anyOf(`pad padding bos eos eot sos unk unknown sep cls mask blank start end stop special image video
  audio placeholder prefix suffix decoder per max min num`)} token|token (?:ids?|type|count|dim|level|pattern)`;

/** A key that picks something out of data. */
const DATA_KEY = `${anyOf(`sort order group groupby partition primary foreign unique cache index lookup row column field
  id name label text image input output target source feature metric monitor loss state stage cond routing join
  shard hot shortcut`)} key`;

const HARMLESS = new RegExp(`\\b(?:${TEXT_TOKEN}|${DATA_KEY})$`);

/** The words of a key, without an ending that only looks as if it named a secret. */
const tellingWordsOf = (key: string): string => wordsOf(key).replace(HARMLESS, "setting");

/** Whether all under the key is secret, be it a single value, a list or a section. */
export const hidesAll = (key: string): boolean => WHOLLY.test(tellingWordsOf(key));

/** Nobody's password is a short fraction, so `cls_pw: 1.0` is a weight. */
const FRACTION = /^-?(?:\d{0,3}\.\d{1,4}|\d(?:\.\d+)?e-\d+)$/i;

/** Whether a single value under the key is a secret. */
export function isSecretKey(key: string, text: string): boolean {
  if (/^(?:true|false|yes|no|on|off)$/i.test(text)) return false;
  if (hidesAll(key)) return true;
  if (FRACTION.test(text)) return false;
  if (AT_THE_END.test(tellingWordsOf(key))) return true;
  // A small number under such a key is a setting, as in `password_min_length = 8`.
  const isMeasure =
    /^[\d.]+$/.test(text) && (text.length < 4 || /(?:seconds|minutes|hours|days|ttl|limit|length|size)$/i.test(key));
  return ANYWHERE.test(tellingWordsOf(key)) && !isMeasure;
}

const INSIDE_TEXT = [
  /:\/\/[^\s/@:]*:\S{0,500}@/,
  /:\/\/[^\s/@]{16,500}@/,
  /-----BEGIN |\bbearer \S/i,
  /(?:passw(?:or)?d|pwd|secret|token|key|sig)["']? ?[=:] ?\S/i,
  /--[\w-]{0,50}(?:password|secret|token|key)\b/i,
];

/** A URL with a password, a key in PEM, a header, or `password=…` inside a longer text. */
export const holdsSecret = (text: string): boolean => INSIDE_TEXT.some((pattern) => pattern.test(text));
