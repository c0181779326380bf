import { classArgument } from "../../core/class/class-info";
import { joinRules } from "../../core/descriptor/combinators";
import { holdsSecret, isRequired, stepsOf } from "../../core/descriptor/structure";
import type { AnyDescriptor } from "../../core/model";
import { oneLine } from "../../core/text/show";
import type { ValidatedClass } from "../../core/types";
import { isData } from "../../core/values";
import { planOf, type LoadOptions } from "../load-options";
import { alternativesOf, takesList } from "../../reading/alternatives";
import { flagName, keyName, leavesOf, variableName, type Leaf } from "../../reading/field-names";
import { showValue } from "./explain";

/** A value of the step's own kind, for a rule whose wording depends on what it refuses. */
const SAMPLES: Record<string, unknown> = { string: "", number: 0, bigint: 0n, date: new Date(0), integer: 0.5 };

/** What a descriptor wants, in the words of its messages. */
function ruleOf(descriptor: AnyDescriptor, secret: boolean): string {
  const { kind = "", parts = [], rule = "", secretRule, classInfo, watches, options } = descriptor.definition;
  const each = (part: AnyDescriptor): string => ruleOf(part, secret);
  if (kind === "all") return [...new Set(stepsOf(descriptor).map(each))].filter(Boolean).join(", ");
  if (kind === "any") return joinRules(parts.map((part) => each(part) || "anything"));
  if (classInfo)
    return `a map of ${classInfo()
      .fields.map(({ name }) => keyName([name]))
      .join(", ")}`;
  if (options && !secret) return `one of ${options.map(showValue).join(", ")}`;
  if (watches) return `either this or ${watches.join()}`;
  if (/^(?:list|set|tuple|dict)$/.test(kind)) {
    const items = parts.map(each).filter(Boolean).join("; ");
    return `a ${kind === "dict" ? "map" : "list"}${items && ` (${kind === "tuple" ? "" : "each "}${items})`}`;
  }
  const text = (secret && secretRule) || (typeof rule === "string" ? rule : rule(SAMPLES[kind]));
  return text.replace(/^must be /, "").replace(/^must have /, "with ");
}

/** A holder's default takes the place of the field's own. */
function defaultOf({ path, descriptor, holders }: Leaf): { value: unknown } | "computed" | undefined {
  for (const [depth, { modifiers }] of [...holders, descriptor].entries()) {
    if (modifiers.factory) return "computed";
    const value = path
      .slice(depth + 1)
      .reduce((held, key) => (isData(held) ? held[key] : undefined), modifiers.initial?.());
    if (value !== undefined) return { value };
  }
  return undefined;
}

function statusOf(leaf: Leaf, secret: boolean): string {
  const initial = defaultOf(leaf);
  if (initial === "computed") return "default: computed";
  if (initial) return secret ? "has a default" : `default: ${showValue(initial.value)}`;
  if (!isRequired(leaf.descriptor)) return "optional";
  const optional = leaf.holders.findLastIndex(({ modifiers }) => modifiers.optional);
  return optional < 0 ? "required" : `required with ${leaf.path.slice(0, optional + 1).join(".")}`;
}

function usageOf({ path, descriptor }: Leaf): string {
  const flag = flagName(path);
  const alternatives = alternativesOf(descriptor);
  const kinds = new Set(alternatives.map(({ definition }) => definition?.kind ?? "value"));
  const [kind] = kinds;
  if (kinds.size === 1 && kind === "boolean") return flag.startsWith("--no-") ? flag : `${flag}, --no-${flag.slice(2)}`;
  if (alternatives.every(takesList)) return `${flag} <item>...`;
  if (kinds.size === 1 && kind === "dict") return `${flag}.<key> <value>`;
  return `${flag} <${kinds.size > 1 || kind === "sized" || kind === "class" ? "value" : kind}>`;
}

/** The text that `--help` prints: each field's flag, variable, rule, default and description. It reads no source. */
export function help(type: ValidatedClass, options: LoadOptions = {}): string {
  const classInfo = classArgument("help", type);
  const { files, envFiles, environment, prefix } = planOf("help", options);
  const entries = leavesOf(classInfo).map((leaf, index, leaves) => {
    const { descriptor, holders, path } = leaf;
    const secret = holdsSecret(descriptor) || holders.some(({ modifiers }) => modifiers.secret);
    const rule = [ruleOf(descriptor, secret), descriptor.modifiers.nullable && "None"].filter(Boolean).join(", or ");
    // A nested field's description heads the first of its own fields.
    const headings = holders.flatMap(({ modifiers: { description } }, depth) => {
      const name = keyName(path.slice(0, depth + 1));
      const first = keyName(leaves[index - 1]?.path.slice(0, depth + 1) ?? []) !== name;
      return description && first ? `\n  ${name}: ${description}` : [];
    });
    return [
      ...headings,
      `  ${usageOf(leaf)}${environment ? `  [${variableName(path, prefix)}]` : ""}`,
      ...(descriptor.modifiers.description?.split("\n") ?? []).map((line) => `      ${line}`),
      `      ${[rule, secret && "secret", statusOf(leaf, secret)].filter(Boolean).join("; ")}`,
    ].join("\n");
  });
  const sources = [...files, ...envFiles].map(({ path }) => oneLine(path, 1000));
  if (environment) sources.push("the environment");
  const order = sources.length > 0 ? `\n\nLater sources win: ${["defaults", ...sources, "flags"].join(", ")}.` : "";
  return `Options of ${classInfo.name}:\n\n${[...entries, "  -h, --help\n      Show this text."].join("\n")}${order}`;
}
