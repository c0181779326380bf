// What PyYAML makes of an unquoted scalar. It follows YAML 1.1, where `no` is false and `1e-4` is a string.
import { isUnreadable } from "../../descriptors/unreadable";
import { readDate } from "../../reading/text/dates";
import { exactNumber, readNumber } from "../../reading/text/scalars";
import type { Scalar } from "../../reading/tree";

const NULL = /^(?:~|null|Null|NULL|)$/;
const TRUE = /^(?:yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(?:no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const INTEGER = /^(?:0b_*[01][01_]*|0x_*[\da-fA-F][\da-fA-F_]*|0[0-7_]*|[1-9][\d_]*)$/;
const FLOAT = /^(?:[-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]\d+)?$/;
const BASE_60 = /^(?:[1-9][\d_]*(?::[0-5]?\d){1,20}|\d[\d_]*(?::[0-5]?\d){1,20}\.[\d_]*)$/;

function magnitude(text: string): number | bigint | undefined {
  const digits = text.replaceAll("_", "");
  if (INTEGER.test(text)) return exactNumber(digits.replace(/^0(?=\d)/, "0o"));
  if (BASE_60.test(text)) return digits.split(":").reduce((total, part) => total * 60 + Number(part), 0);
  return /^\.(?:inf|Inf|INF)$/.test(text) ? Infinity : undefined;
}

/** The value of an unquoted scalar. */
export function yamlValue(text: string): unknown {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  if (NULL.test(text)) return null;
  if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
  if (FLOAT.test(text)) return Number(text.replaceAll("_", ""));
  if (/^\.(?:nan|NaN|NAN)$/.test(text)) return NaN;
  const size = magnitude(text.replace(/^[-+]/, ""));
  if (size !== undefined) return text[0] === "-" && size ? -size : size;
  const date = /^\d{4}-\d\d-\d\d(?:$|[Tt ]\d\d?:\d\d:)/.test(text) && readDate(text);
  return date instanceof Date ? date : text;
}

/** What OmegaConf makes of a scalar that PyYAML has read: `1e-4` is a number to it, and a date is a string. */
export function omegaConfValue({ text, value }: Scalar): unknown {
  if (value === text && /^[-+]?\d+(?:_\d+)*(?:\.[\d_]*)?e[-+]?\d+$/i.test(text))
    return Number(text.replaceAll("_", ""));
  return value instanceof Date ? text : value;
}

/** A tag such as `!!float` also makes a number of what YAML 1.1 would leave a string. */
export function taggedValue(text: string): unknown {
  const value = yamlValue(text);
  const number = value === text ? readNumber(text) : value;
  return isUnreadable(number) ? value : number;
}
