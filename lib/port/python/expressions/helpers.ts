// The functions that a module gets where JavaScript has nothing with Python's meaning. Each is written only if it is used.
import { EFFECT, reference, typed } from "../../output/code";

const SPACE = String.raw`\t-\r\x1c-\x20\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000`;

/** The digits that are not decimal, such as ² and ①. */
const OTHER_DIGITS = String.raw`\xb2\xb3\xb9\u1369-\u1371\u19da\u2070\u2074-\u2079\u2080-\u2089\u2460-\u2468\u2474-\u247c\u2488-\u2490\u24ea\u24f5-\u24fd\u24ff\u2776-\u277e\u2780-\u2788\u278a-\u2792\u{10a40}-\u{10a43}\u{10e60}-\u{10e68}\u{11052}-\u{1105a}\u{1f100}-\u{1f10a}`;

/** Types stand in «», and `@name` is another helper. */
const SOURCES = String.raw`
/** Python refuses None here. */
function notNone«<T>»(value«: T | null»)«: T» {
  if (value === null) throw new Error("the value must not be None");
  return value;
}

/** Python refuses anything but a string here. */
function asString(value«: unknown»)«: string» {
  if (typeof value !== "string") throw new Error("the value must be a string");
  return value;
}

/** Reads the words for a boolean, as pydantic does. Any other value stays as it is. */
function asBoolean(value«: unknown»)«: unknown» {
  if (typeof value !== "string" && typeof value !== "number") return value;
  if (/^(?:1|on|t|true|y|yes)$/i.test(String(value))) return true;
  return /^(?:0|off|f|false|n|no)$/i.test(String(value)) ? false : value;
}

/** Python's strtobool(). */
function truthValue(text«: string»)«: number» {
  const truth = @asBoolean(text);
  if (typeof truth !== "boolean") throw new Error("invalid truth value " + @repr(text));
  return Number(truth);
}

/** Python's truth, in which an empty collection is false. */
function isTruthy(value«: unknown»)«: boolean» {
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Set) return value.size > 0;
  return @isDict(value) ? Object.keys(value).length > 0 : Boolean(value);
}

/** Python's isinstance(value, list). */
function isList(value«: unknown»)«: value is readonly unknown[]» {
  return Array.isArray(value);
}

/** Python's isinstance(value, dict). */
function isDict(value«: unknown»)«: value is Readonly<Record<string, unknown>>» {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** Python's isinstance(value, int), which holds for a boolean too. */
function isInteger(value«: unknown»)«: value is number | boolean» {
  return Number.isInteger(value) || typeof value === "boolean";
}

/** Python's "in". */
function isIn(value«: unknown», items«: Iterable<unknown>»)«: boolean» {
  return [...items].includes(value);
}

/** Python's items[index]. */
function itemAt«<T>»(items«: readonly T[]», index«: number»)«: T» {
  if (index >= items.length || index < -items.length) throw new Error("index out of range");
  return items[index < 0 ? index + items.length : index]« as T»;
}

/** Python's dict[key]. */
function valueAt«<T>»(dict«: Readonly<Record<string, T>>», key«: string»)«: T» {
  if (!Object.hasOwn(dict, key)) throw new Error(@repr(key));
  return dict[key]« as T»;
}

/** Python's dict.get(key, fallback). */
function valueOr«<T, F>»(dict«: Readonly<Record<string, T>>», key«: string», fallback«: F»)«: T | F» {
  return Object.hasOwn(dict, key) ? (dict[key]« as T») : fallback;
}

/** Python's "/". */
function divide(a«: number», b«: number»)«: number» {
  if (b === 0) throw new Error("division by zero");
  return a / b;
}

/** Python's "%", whose result has the sign of the divisor. */
function modulo(a«: number», b«: number»)«: number» {
  if (b === 0) throw new Error("division by zero");
  const rest = a % b;
  if (rest === 0) return 0 * Math.sign(b);
  return rest < 0 === b < 0 ? rest : rest + b;
}

/** Python's "//". It is not Math.floor(a / b), since 1 // 0.1 is 9. */
function floorDivide(a«: number», b«: number»)«: number» {
  const rest = a % b;
  const quotient = Math.round(@divide(a - rest, b)) - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);
  return quotient === 0 ? 0 * Math.sign(a / b) : quotient;
}

/** Python's int(). */
function toInteger(value«: unknown»)«: number» {
  const isWritten = typeof value === "string" && /^[+-]?\d+(?:_\d+)*$/.test(value.trim());
  const number = isWritten || typeof value !== "string" ? @toFloat(value) : NaN;
  if (!Number.isFinite(number)) throw new Error("invalid literal for int() with base 10: " + @repr(value));
  return Math.trunc(number) + 0;
}

/** Python's float(), but for "nan". */
function toFloat(value«: unknown»)«: number» {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  const text = @asString(value).replace(/(?<=\d)_(?=\d)/g, "").trim();
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  if (/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text)) return Number(text);
  throw new Error("could not convert string to float: " + @repr(value));
}

/** Python's round(), which takes a half to the even number. */
function round(value«: number»)«: number» {
  const nearest = Math.round(value);
  return @toInteger(nearest - value === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest);
}

/** A float as Python prints it: 1.0, 1e-05. */
function floatText(value«: number»)«: string» {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value < 0 ? "-inf" : "inf";
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  if (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e16) return value.toExponential().replace(/(?<=e[+-])\d$/, "0$&");
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}

/** Python's str(). */
function str(value«: unknown»)«: string» {
  return typeof value === "string" ? value : @repr(value);
}

/** Python's repr(). A whole number counts as an int. */
function repr(value«: unknown»)«: string» {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "number") return Number.isSafeInteger(value) ? String(value) : @floatText(value);
  if (Array.isArray(value)) return "[" + value.map(@repr).join(", ") + "]";
  if (typeof value === "object") return "{" + Object.entries(value).map((entry) => entry.map(@repr).join(": ")).join(", ") + "}";
  if (typeof value !== "string") return String(value);
  const quote = value.includes("'") && !value.includes('"') ? '"' : "'";
  const escape = (found«: string»)«: string» => {
    if (/[\\\t\n\r]/.test(found)) return JSON.stringify(found).slice(1, -1);
    const code = found.codePointAt(0)«!».toString(16);
    return code.length <= 2 ? "\\x" + code.padStart(2, "0") : code.length <= 4 ? "\\u" + code.padStart(4, "0") : "\\U" + code.padStart(8, "0");
  };
  return quote + value.replace(/(?! )[\\\p{C}\p{Z}]/gu, escape).replaceAll(quote, "\\" + quote) + quote;
}

/** Python's text.isspace(). */
function isSpace(text«: string»)«: boolean» {
  return /^[${SPACE}]+$/.test(text);
}

/** Python's text.isdigit(). */
function isDigit(text«: string»)«: boolean» {
  return /^[\p{Nd}${OTHER_DIGITS}]+$/u.test(text);
}

/** Python's text.split(), at any white space. */
function words(text«: string»)«: string[]» {
  return text.match(/[^${SPACE}]+/g) ?? [];
}

/** Python's text.lstrip(). */
function stripStart(text«: string», characters«?: string»)«: string» {
  const all = [...text];
  const start = all.findIndex((each) => !(characters?.includes(each) ?? @isSpace(each)));
  return start < 0 ? "" : all.slice(start).join("");
}

/** Python's text.rstrip(). */
function stripEnd(text«: string», characters«?: string»)«: string» {
  return text.slice(0, @stripStart([...text].reverse().join(""), characters).length);
}

/** Python's text.strip(). */
function strip(text«: string», characters«?: string»)«: string» {
  return @stripEnd(@stripStart(text, characters), characters);
}

/** Python's text.capitalize(). A few letters have a title case that is not their upper case. */
function capitalize(text«: string»)«: string» {
  const [first = ""] = text;
  const [base = "", ...marks] = first.normalize("NFD");
  const [upper = "", ...more] = first.toUpperCase();
  let title = first === "ŉ" ? first.toUpperCase() : upper + more.join("").toLowerCase();
  if (/[ა-ჿ]/.test(first)) title = first;
  if (marks.includes("\u0345")) title = (base.toUpperCase() + marks.join("")).normalize(marks[0] === "\u0342" ? "NFD" : "NFC");
  title = ["ǅ", "ǈ", "ǋ", "ǲ"].find((each) => each.toLowerCase() === first.toLowerCase()) ?? title;
  return title + text.toLowerCase().slice(first.toLowerCase().length);
}

/** Python's text.title(). */
function title(text«: string»)«: string» {
  return text.replace(/\p{Cased}+/gu, @capitalize);
}

/** Python's text.split(separator, most). */
function splitUpTo(text«: string», separator«: string», most«: number»)«: string[]» {
  const parts = text.split(separator);
  return parts.length > most ? [...parts.slice(0, most), parts.slice(most).join(separator)] : parts;
}

/** Python's format(value, ".2f"), which takes a half to the even digit. */
function fixed(value«: number», digits«: number»)«: string» {
  if (!Number.isFinite(value)) return @floatText(value);
  const size = Math.abs(value);
  const exact = size < 1e21 ? size.toFixed(100) : String(BigInt(size)) + "." + "0".repeat(100);
  const end = exact.indexOf(".") + 1 + digits;
  const kept = exact.slice(0, end).replace(/\.$/, "");
  const isKept = size >= 1e21 || (/^50*$/.test(exact.slice(end)) && /[02468]$/.test(kept));
  return (value < 0 || Object.is(value, -0) ? "-" : "") + (isKept ? kept : size.toFixed(digits));
}

/** Python's text.removeprefix(). */
function removePrefix(text«: string», prefix«: string»)«: string» {
  return text.startsWith(prefix) ? text.slice(prefix.length) : text;
}

/** Python's text.removesuffix(). */
function removeSuffix(text«: string», suffix«: string»)«: string» {
  return text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text;
}

/** Python's Path(...parts), as text. It keeps "..". */
function joinPath(...parts«: string[]»)«: string» {
  const joined = parts.reduce((left, right) => (right.startsWith("/") || !left ? right : left + "/" + right), "");
  const names = joined.split("/").filter((name) => name !== "" && name !== ".");
  return (joined.startsWith("/") ? "/" : "") + names.join("/") || ".";
}

/** Python's os.path.join(), which tidies nothing. */
function joinText(...parts«: string[]»)«: string» {
  return parts.reduce((left, right) => (right.startsWith("/") ? right : left + (/[^/]$/.test(left) ? "/" : "") + right));
}

/** Python's path.name. */
function pathName(path«: string»)«: string» {
  return @joinPath(path).replace(/^[^]*\/|^\.$/, "");
}

/** Python's path.expanduser(), but for the homes of other users. */
function expandUser(path«: string»)«: string» {
  const home = process.env["HOME"] ?? @homedir();
  const tidy = @joinPath(path);
  if (/^~[^/]/.test(tidy)) throw new Error("Could not determine home directory.");
  return tidy.startsWith("~") ? @joinPath(home || "/", "." + tidy.slice(1)) : tidy;
}

/** Python's path.resolve(), which follows links as far as the path exists. */
function resolvePath(path«: string», links«: readonly string[]» = [])«: string» {
  return @joinPath(process.cwd(), path).split("/").reduce((folder, name) => {
    if (name === "..") return folder.replace(/\/[^/]*$/, "") || "/";
    const next = @joinPath(folder, name);
    if (links.includes(next)) throw new Error("Symlink loop from " + @repr(next));
    let target«: string»;
    try {
      target = @readlinkSync(next);
    } catch {
      return next;
    }
    return @resolvePath(@joinPath(folder, target), [...links, next]);
  }, "/");
}

/** Python's os.environ[name]. */
function environmentValue(name«: string»)«: string» {
  const value = process.env[name];
  if (value === undefined) throw new Error(@repr(name));
  return value;
}

/** Python's json.loads(), but for NaN and Infinity. */
function parseJson(text«: string»)«: unknown» {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error("the value must be JSON");
  }
}`
  .trim()
  .split("\n\n");

const BY_NAME = new Map(SOURCES.map((source) => [/^function (\w+)/m.exec(source)![1]!, source]));

const mayThrow = (source: string): boolean => /\bthrow\b|@(?:divide|toInteger)/.test(source);

/** Turns a template of ours into text of the output. A name that is no helper's is one of the library. */
export const expanded = (template: string): string =>
  template
    .replace(/«([^»]*)»/g, (_, type: string) => typed(type))
    .replace(/@(\w+)/g, (_, name: string) => (mayThrow(BY_NAME.get(name) ?? "") ? EFFECT : "") + reference(name));

/** A call of a helper. */
export const helperCall = (name: string, ...args: string[]): string => `${expanded(`@${name}`)}(${args.join(", ")})`;

/** The text of each helper by its reference. */
export const HELPERS: ReadonlyMap<string, string> = new Map(
  [...BY_NAME].map(([name, source]) => [reference(name), expanded(source.replace(/^function /m, "function @"))]),
);
