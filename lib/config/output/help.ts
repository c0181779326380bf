import { basename } from "node:path";
import { holdsSecret, isRequired, stepsOf } from "../../core/check/structure";
import { classArgument } from "../../core/class/class-info";
import { joinRules } from "../../core/descriptor/combinators";
import { isInstance } from "../../core/instance/state";
import type { AnyDescriptor, ClassInfo } from "../../core/model";
import { oneLine } from "../../core/show";
import { canonical, snakeCase } from "../../core/spelling";
import type { ValidatedClass } from "../../core/types";
import { isData, type Data } from "../../core/values";
import { pathKey } from "../../reading/findings";
import { alternativesOf, takesList, type Alternative } from "../../reading/unions/alternatives";
import { directoryOf } from "../hydra/config-files";
import { groupsIn } from "../hydra/groups";
import type { FlagAction, LoadOptions } from "../load-options";
import { planOf, type Plan } from "../plan";
import { takenBy } from "../sources/flag-actions";
import { helpFlagsOf } from "../sources/flags";
import { positionalsOf, tupleLengthOf, type Positional } from "../sources/positionals";
import { settingsVariablesOf } from "../sources/pydantic/names";
import { assertDistinctNames, flagName, keyName, nestedFieldsOf, variableName, type NestedField } from "../spellings";
import { showValue } from "./explain";

/** A value of the step's own kind, for a rule whose wording depends on what it refuses. */
const SAMPLES: Record<string, unknown> = { string: "", number: 0, bigint: 0n, date: new Date(0), integer: 0.5 };

/** What a descriptor wants, in the words of its messages. */
export function ruleOf(descriptor: AnyDescriptor, secret: boolean): string {
  const { kind = "", parts = [], rule = "", secretRule, classInfo, watches, options, keys } = descriptor.definition;
  const each = (part: AnyDescriptor): string => ruleOf(part, secret);
  if (kind === "all") return [...new Set(stepsOf(descriptor).map(each))].filter(Boolean).join(", ");
  if (kind === "any") return joinRules(parts.map((part) => each(part) || "anything"));
  if (classInfo)
    return `a map of ${classInfo()
      .fields.map(({ name }) => keyName(classInfo(), [name]))
      .join(", ")}`;
  if (options && !secret) return `one of ${options.map(showValue).join(", ")}`;
  if (watches) return `either this or ${watches.join()}`;
  if (/^(?:list|set|tuple|dict)$/.test(kind)) {
    const items = parts.map(each).filter(Boolean).join("; ");
    const inside = [
      keys && each(keys) && `each key ${each(keys)}`,
      items && (kind === "tuple" ? items : `each ${items}`),
    ];
    const details = inside.filter(Boolean).join("; ");
    return `a ${kind === "dict" ? "map" : "list"}${details && ` (${details})`}`;
  }
  const text = (secret && secretRule) || (typeof rule === "string" ? rule : rule(SAMPLES[kind]));
  return text.replace(/^must be /, "").replace(/^must have /, "with ");
}

/** A parent's default takes the place of the field's own, unless it is of another of the parent's classes. */
function shownDefault({
  path,
  descriptor,
  holders,
  classes,
}: NestedField): { value: unknown } | "computed" | undefined {
  for (const [depth, { modifiers }] of [...holders, descriptor].entries()) {
    if (modifiers.factory) return "computed";
    let value = modifiers.initial?.();
    for (let level = depth; level < holders.length; level++) {
      value = isData(value) && isDataOf(classes[level]!, value) ? value[path[level + 1]!] : undefined;
    }
    if (value !== undefined) return { value };
  }
  return undefined;
}

/** Whether an instance is one of a class, or plain data has nothing against its choices. */
function isDataOf({ type, fields }: ClassInfo, data: Data): boolean {
  if (isInstance(data)) return data instanceof type;
  return fields.every(
    ({ name, descriptor }) =>
      data[name] === undefined || !descriptor.definition.options || descriptor.definition.options.includes(data[name]),
  );
}

function statusOf(field: NestedField, secret: boolean): string {
  const initial = shownDefault(field);
  if (initial === "computed") return "default: computed";
  if (initial) return secret ? "has a default" : `default: ${showValue(initial.value)}`;
  if (!isRequired(field.descriptor)) return "optional";
  const optional = field.holders.findLastIndex(({ modifiers }) => modifiers.optional);
  return optional < 0 ? "required" : `required with ${field.path.slice(0, optional + 1).join(".")}`;
}

/** What stands for the value after a flag. A descriptor that reads text in its own way goes by its own name. */
function placeholderOf({ definition }: Alternative): string {
  const { kind = "value", fromText, name } = definition ?? {};
  if (fromText && name && kind !== "choice") return snakeCase(name).replaceAll("_", "-");
  return kind === "sized" || kind === "class" ? "value" : kind;
}

/** A flag that takes no value, with what it does. */
const actionText = (flag: string, { action, const: constant }: FlagAction): string =>
  `${flag} (${action === "count" ? "adds 1" : `gives ${showValue(constant)}`})`;

function usageOf(flag: string, fields: NestedField[], { flagActions }: Plan): string {
  const all = [...new Set(fields.flatMap(({ descriptor }) => descriptor.modifiers.flags ?? [])), flag];
  const acting = [...flagActions].filter(
    ([name, action]) => takenBy(action) === "switch" && all.some((each) => isSameFlag(each, name)),
  );
  const others = all.filter((each) => !acting.some(([name]) => isSameFlag(each, name)));
  const rest = others.length > 0 ? [valuedUsageOf(flag, others.join(", "), fields)] : [];
  return [...acting.map(([name, action]) => actionText(name, action)), ...rest].join(", ");
}

const isSameFlag = (a: string, b: string): boolean =>
  a === b || (a.startsWith("--") && b.startsWith("--") && canonical(a) === canonical(b));

function valuedUsageOf(flag: string, flags: string, fields: NestedField[]): string {
  const alternatives = fields.flatMap(({ descriptor }) => alternativesOf(descriptor));
  const placeholders = new Set(alternatives.map(placeholderOf));
  const [only] = placeholders.size === 1 ? placeholders : ["value"];
  if (only === "boolean") return flag.startsWith("--no-") ? flags : `${flags}, --no-${flag.slice(2)}`;
  const length = fields.length === 1 ? tupleLengthOf(fields[0]!.descriptor) : undefined;
  if (length) return flags + " <item>".repeat(length);
  if (alternatives.every(takesList)) return `${flags} <item>...`;
  return only === "dict" ? `${flags}.<key> <value>` : `${flags} <${only}>`;
}

/** A positional argument as a usage line has it: `<source>...`, or `[<target>]` if it may be left out. */
function positionalUsageOf(root: ClassInfo, { path, fewest, most }: Positional): string {
  const name = `<${keyName(root, path)}>`;
  const whole = most === Infinity ? `${name}...` : Array<string>(most).fill(name).join(" ");
  return fewest === 0 ? `[${whole}]` : whole;
}

/** The usage line, for a program that takes more than flags. */
function usageLineOf(root: ClassInfo, { takesOverrides }: Plan): string[] {
  const words = positionalsOf(root).map((positional) => positionalUsageOf(root, positional));
  if (takesOverrides) words.unshift("[<key>=<value>...]");
  const program = basename(process.argv[1] ?? "program");
  return words.length > 0 ? [`Usage: ${program} [options] ${words.join(" ")}`, ""] : [];
}

/** The lines under a flag for one field that it sets. */
function detailsOf(field: NestedField): string[] {
  const { descriptor, holders, variant } = field;
  const { nullable, description, aliases, deprecated } = descriptor.modifiers;
  const secret = holdsSecret(descriptor) || holders.some(({ modifiers }) => modifiers.secret);
  const rule = [ruleOf(descriptor, secret), nullable && "None"].filter(Boolean).join(", or ");
  const facts = [rule, secret && "secret", statusOf(field, secret), aliases && `also named ${aliases.join(", ")}`];
  return [
    ...(description?.split(/\r?\n/) ?? []),
    ...(deprecated === undefined ? [] : [`Deprecated${deprecated && `: ${deprecated}`}`]),
    (variant ? `for ${variant}: ` : "") + facts.filter(Boolean).join("; "),
  ];
}

/** What heads the fields of a nested class, if there is anything to say of it. */
function nestedHeadingOf(root: ClassInfo, { path, descriptor }: NestedField): string[] {
  const { description, aliases = [], variables = [], flags = [], deprecated } = descriptor.modifiers;
  const names = [...aliases, ...variables, ...flags];
  const facts = [
    description,
    names.length > 0 && `Also named ${names.join(", ")}.`,
    deprecated !== undefined && `Deprecated${deprecated && `: ${deprecated}`}`,
  ].filter(Boolean);
  return facts.length > 0 ? ["", ...`  ${keyName(root, path)}: ${facts.join(" ")}`.split(/\r?\n/)] : [];
}

/** The text for the fields at one path. There are several where the classes of a union share a name. */
function helpEntryOf(root: ClassInfo, all: NestedField[], plan: Plan): string[] {
  const fields = all.filter(({ opened }) => !opened);
  if (fields.length === 0) return nestedHeadingOf(root, all[0]!);
  const { path } = fields[0]!;
  const own = fields.flatMap(({ descriptor }) => descriptor.modifiers.variables ?? []);
  const usual = plan.environment ? [variableName(root, path, plan.prefix)] : [];
  const variables = plan.pydantic ? settingsVariablesOf(root, path, plan) : [...new Set([...usual, ...own])];
  const { positional, flags = [] } = fields[0]!.descriptor.modifiers;
  const usage = positional
    ? [`<${keyName(root, path)}>`, ...flags].join(", ")
    : usageOf(flagName(root, path), fields, plan);
  return [
    `  ${usage}${variables.length > 0 ? `  [${variables.join(", ")}]` : ""}`,
    ...Array.from(new Set(fields.flatMap(detailsOf)), (line) => `      ${line}`),
  ];
}

/** The groups of a Hydra tree with their options. Only the names of its files are read. */
function groupLinesOf(plan: Plan): string[] {
  const groups = plan.hydra ? [...groupsIn(directoryOf(plan.hydra, plan))] : [];
  const lines = groups.map(([group, options]) => `  ${group}: ${options.join(", ")}`);
  return lines.length > 0 ? ["", "Config groups, chosen by <group>=<option>:", "", ...lines] : [];
}

function orderOf({ hydra, files, configFlag, secretsDirs, envFiles, environment }: Plan): string {
  const sources = [
    hydra && `the tree in ${hydra.dir}`,
    ...files.map(({ name }) => name),
    configFlag && `the files of ${configFlag}`,
    ...secretsDirs.map((directory) => `the files in ${directory}`),
    ...envFiles.map(({ name }) => name),
    environment && "the environment",
    hydra && "overrides",
  ].flatMap((source) => (source ? oneLine(source, 1000) : []));
  return sources.length > 0 ? `\n\nLater sources win: ${["defaults", ...sources, "flags"].join(", ")}.` : "";
}

/** The text that `--help` prints: each field's flag, variable, rule, default and description. It opens no file. */
export function help(type: ValidatedClass, options: LoadOptions = {}): string {
  const classInfo = classArgument("help", type);
  const plan = planOf("help", options);
  assertDistinctNames(classInfo, plan);
  const byPath = new Map<string, NestedField[]>();
  for (const field of nestedFieldsOf(classInfo)) {
    byPath.set(pathKey(field.path), [...(byPath.get(pathKey(field.path)) ?? []), field]);
  }
  const lines = [...byPath.values()].flatMap((fields) => helpEntryOf(classInfo, fields, plan));
  if (plan.configFlag)
    lines.push(`  ${plan.configFlag} <file>`, "      A further configuration file. It may be repeated.");
  const helpFlags = helpFlagsOf(classInfo, plan);
  if (helpFlags.length > 0) lines.push(`  ${helpFlags.join(", ")}`, "      Show this text.");
  const all = [...usageLineOf(classInfo, plan), `Options of ${classInfo.name}:`, "", ...lines, ...groupLinesOf(plan)];
  return all.map((line) => oneLine(line, Infinity)).join("\n") + orderOf(plan);
}
