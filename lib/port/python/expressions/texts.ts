// Values as text: `str`, `repr`, f-strings, `%` and `format`.
import { quoted } from "../../output/code";
import { isScalar, type Shape, type Value } from "../records";
import { helperCall } from "./helpers";
import { isOnly, itemOf, mayBe, SHAPES, withoutNone } from "./shapes";
import { known, refuse, type Frame, type Term } from "./terms";

/** The term for a known string. */
export const knownText = (value: string): Term => known({ kind: "str", value });

/** `repr` has no way to tell a whole float from an int. */
const isPrintable = (shape: Shape, isMessage = false): boolean =>
  isOnly(shape, "none", "bool", "int", "str", "any", "list", "dict", ...(isMessage ? (["float"] as const) : [])) &&
  (!mayBe(shape, "list", "dict") || isPrintable(itemOf(shape), isMessage));

/** A tuple and a set have brackets of their own. Python's order for a set of strings is by chance. */
function bracketed(value: Value, frame: Frame): Term | undefined {
  if (value.kind !== "tuple" && (value.kind !== "set" || !frame.isMessage || value.items.length === 0))
    return undefined;
  const items = value.items.flatMap((item) => [knownText(", "), printed(known(item), "repr", frame)]).slice(1);
  const [open, close] = value.kind === "set" ? "{}" : ["(", value.items.length === 1 ? ",)" : ")"];
  return joined([knownText(open!), ...items, knownText(close!)]);
}

/** The string that `str` or `repr` gives. */
export function printed(term: Term, how: "str" | "repr", frame: Frame): Term {
  const { value } = term;
  if (value && isScalar(value) && !value.member) {
    if (value.kind === "int") return knownText(String(value.value));
    if (value.kind === "bool") return knownText(value.value ? "True" : "False");
    if (value.kind === "none") return knownText("None");
    if (value.kind === "str" && how === "repr" && /^[\w .:/-]*$/.test(value.value))
      return knownText(`'${value.value}'`);
    if ((value.kind === "str" || value.kind === "path") && how === "str") return knownText(value.value);
  }
  const whole = value && bracketed(value, frame);
  if (whole) return whole;
  const { text, shape } = term;
  const result = (code: string): Term => ({ text: code, shape: SHAPES.str });
  if (isOnly(shape, "str") && how === "str") return { ...result(text), isNeverEmpty: term.isNeverEmpty };
  if (isOnly(shape, "int")) return result(`String(${text})`);
  if (isOnly(shape, "float")) return result(helperCall("floatText", text));
  if (isOnly(shape, "path") && how === "str") return result(helperCall("joinPath", text));
  if (mayBe(shape, "float") && isOnly(withoutNone(shape), "float") && term.isPlace) {
    return result(`(${text} === null ? "None" : ${helperCall("floatText", text)})`);
  }
  return isPrintable(shape, frame.isMessage) ? result(helperCall(how, text)) : refuse();
}

const inTemplate = (text: string): string =>
  quoted(text)
    .slice(1, -1)
    .replace(/\\[^]|`|\$(?=\{)/g, (found) => (found === '\\"' ? '"' : found.length === 1 ? `\\${found}` : found));

/** Strings, one after the other. */
export function joined(parts: readonly Term[]): Term {
  const texts = [""];
  const codes: string[] = [];
  for (const part of parts) {
    if (part.value?.kind === "str") texts.push(texts.pop()! + part.value.value);
    else if (texts.push("")) codes.push(part.text.startsWith("String(") ? part.text.slice("String".length) : part.text);
  }
  if (codes.length === 0) return knownText(texts[0]!);
  const body = texts.map((text, index) => inTemplate(text) + (index < codes.length ? `\${${codes[index]}}` : ""));
  return { text: `\`${body.join("")}\``, shape: SHAPES.str, isNeverEmpty: texts.some(Boolean) };
}

const PLACEHOLDERS = { "%": /(%[^]?)/, format: /(\{\{|\}\}|\{[^{}]*\}|[{}])/ };

/** `pattern % args` or `pattern.format(*args)`, where each placeholder takes the next argument as it is. */
export function formatted(style: "%" | "format", pattern: string, args: readonly Term[], frame: Frame): Term {
  const left = [...args];
  const parts = pattern.split(PLACEHOLDERS[style]).map((part, index) => {
    if (index % 2 === 0) return knownText(part);
    if (/^(?:%%|\{\{|\}\})$/.test(part)) return knownText(part[0]!);
    const term = left.shift() ?? refuse();
    if (part === "%r" || part === "{!r}") return printed(term, "repr", frame);
    const isPlain = part === "%s" || part === "{}" || (part === "%d" && isOnly(term.shape, "int"));
    return isPlain ? printed(term, "str", frame) : refuse();
  });
  return left.length === 0 ? joined(parts) : refuse();
}
