import { holdsSecret, isCombination, isDescriptor } from "../check/structure";
import type { AnyDescriptor } from "../model";
import { SECRET, show, showList } from "../show";
import { isDate } from "../values";

/** A modifier's name and its arguments. Those are in a closure, so that printing cannot show a secret default. */
export type Call = readonly [name: string, args: () => unknown[]];

type Printable = AnyDescriptor & { readonly calls: readonly Call[] };

function argumentSource(value: unknown, secret: boolean): string {
  if (isDescriptor(value)) return asWritten(value as Printable, secret);
  if (isDate(value)) return `new Date("${show(value)}")`;
  if (typeof value === "function" && (!value.name || /^[^{]*=>/.test(String(value)))) {
    return String(value).replace(/\s+/g, " ");
  }
  return show(value, true);
}

/** A descriptor as it was written, without what would give a secret away. */
export function asWritten(descriptor: Printable, secret = false): string {
  const { kind, name = descriptor.constructor.name, args = [], secretRule } = descriptor.definition;
  secret ||= descriptor.modifiers.secret === true;
  const each = (value: unknown): string => (secret && secretRule ? SECRET : argumentSource(value, secret));
  let text = isCombination(descriptor)
    ? `${each(args[0])}.${kind === "all" ? "and" : "or"}(${each(args[1])})`
    : `${name}(${showList(args, each, 20)})`;
  for (const [method, args] of descriptor.calls) {
    const hidden = /^default|^factory/.test(method) && (secret || holdsSecret(descriptor));
    text += `.${method}(${hidden ? SECRET : showList(args(), (value) => argumentSource(value, secret))})`;
  }
  return text;
}
