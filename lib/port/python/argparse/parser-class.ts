// From a parser to a class, with the options for `load`.
import { help, type LoadOptions } from "../../../config/index";
import { canonical } from "../../../core/spelling";
import type { ValidatedClass } from "../../../core/types";
import { classReference, printClass, type ClassCode, type FieldCode } from "../../output/class";
import {
  array,
  call,
  literal,
  method,
  object,
  objectionTo,
  prose,
  reference,
  written,
  type Code,
} from "../../output/code";
import type { Note } from "../../output/comment-text";
import { withExternalName } from "../../output/external-names";
import { camelCase, FieldNames, pascalCase } from "../../output/names";
import { commentsAround } from "../read/comments";
import { refuse } from "../expressions/terms";
import { printed } from "../expressions/texts";
import { frameOf, translate } from "../expressions/translate";
import type { Scoped } from "../scope";
import { attempt, dedent } from "../syntax";
import { optionOf } from "../values/evaluate";
import {
  constantsCode,
  countingCode,
  readArgument,
  switchCode,
  valuedCode,
  type Argument,
  type Surroundings,
} from "./arguments";
import type { ExclusiveGroup, Parser } from "./parsers";

const KNOWN_OPTIONS = /^(?:action|nargs|const|default|type|choices|required|help|metavar|dest)$/;

/** For each action that takes no word: what it stores, and its default. */
const SWITCHES: Record<string, [stores: boolean, otherwise: boolean | null] | undefined> = {
  store_true: [true, false],
  store_false: [false, true],
  BooleanOptionalAction: [true, null],
};

function switchOf({ action, options }: Argument): (typeof SWITCHES)[string] {
  const constant = action === "store_const" ? optionOf(options.get("const")) : undefined;
  return typeof constant === "boolean"
    ? [constant, null]
    : Object.hasOwn(SWITCHES, action)
      ? SWITCHES[action]
      : undefined;
}

/** The entries of `flagActions`. */
type Actions = Map<string, Code>;

/** The arguments that fill one attribute. */
interface Destination {
  args: Argument[];
  initial: Scoped | undefined;
}

/** The first argument's default counts, unless `set_defaults` comes after it or it has none. */
function destinationsOf({ additions }: Parser, notes: Note[]): Map<string, Destination> {
  const destinations = new Map<string, Destination>();
  const at = (name: string): Destination =>
    destinations.get(name) ?? destinations.set(name, { args: [], initial: undefined }).get(name)!;
  for (const addition of additions) {
    const { node, scope, kind, isUncertain } = addition;
    const argument = kind === "argument" ? attempt(() => readArgument(addition)) : undefined;
    if (argument?.action === "help") continue;
    if (argument && argument.action !== "version") {
      const destination = at(argument.destination);
      if (destination.args.length === 0) destination.initial = argument.options.get("default") ?? destination.initial;
      destination.args.push(argument);
    } else if (kind === "defaults" && !isUncertain && node.keywords.every(({ arg }) => arg)) {
      for (const { arg, value } of node.keywords) at(arg!).initial = { node: value, scope };
    } else notes.push(scope.source.todo(node, `this ${kind === "argument" ? "argument" : "call"} is not translated`));
  }
  return destinations;
}

function descriptionOf({ options }: Argument, { initial, todo }: Surroundings): string {
  const given = options.get("help");
  const text = given && optionOf(given);
  if (given && text === undefined && given.scope.nameOf(given.node) !== "SUPPRESS") todo("its help is not translated");
  const shown =
    initial && attempt(() => printed(translate(initial.node, frameOf(initial.scope)), "str", frameOf(initial.scope)));
  const value = initial
    ? shown?.value?.kind === "str"
      ? shown.value.value
      : String(optionOf(initial) ?? "…")
    : "None";
  return dedent(String(text ?? "")).replace(/%%|%\(default\)[sdfr]/g, (found) => (found === "%%" ? "%" : value));
}

/** The flags that `load` does not know by the field's name. It knows `--no-` before any switch. */
function flagsOf(args: readonly Argument[], name: string, others: ReadonlySet<string>, actions: Actions): string[] {
  const flags = args.flatMap((argument) =>
    argument.flags.map((flag) => {
      if (switchOf(argument)?.[0] !== false || actions.has(flag)) return flag;
      const positive = flag.replace(/^--no[-_]/, "--");
      if (positive !== flag && canonical(flag) !== canonical(name) && !others.has(canonical(positive))) return positive;
      actions.set(flag, literal({ const: false }));
      return flag;
    }),
  );
  return [...new Set(flags)].filter((flag) => !flag.startsWith("--") || canonical(flag) !== canonical(name));
}

/** The descriptor for flags that take no word and are not all switches. */
function wordlessCode(args: readonly Argument[], surroundings: Surroundings): Code {
  if (args.length === 0 || args.some(({ flags }) => flags.length === 0)) return refuse();
  if (args.every(({ action }) => action === "count")) return countingCode(args, surroundings);
  const areConstant = args.every(({ action }) => /^store_(?:const|true|false)$/.test(action));
  return areConstant ? constantsCode(args, switchOf, surroundings) : refuse();
}

function fieldOf(
  key: string,
  { args, initial }: Destination,
  names: FieldNames,
  all: readonly Argument[],
  actions: Actions,
): FieldCode {
  const [first] = args;
  const { node, scope } = first?.addition ?? initial!;
  const notes: Note[] = first ? commentsAround({ ...node, nodeType: "Expr", value: node }, scope.source).above : [];
  const todo = (reason: string): void =>
    void notes.push(scope.source.todo(node, `${first?.flags.at(-1) ?? key}: ${reason}`));
  const act: Surroundings["act"] = ({ flags }, action) =>
    flags.forEach((flag) => actions.set(flag, object(Object.entries(action))));
  const surroundings = { initial, todo, act };
  const name = names.take(key);
  if (args.some(({ addition }) => addition.isUncertain)) todo("Python adds it only under a condition");
  for (const option of new Set(args.flatMap(({ options }) => [...options.keys()]))) {
    if (!KNOWN_OPTIONS.test(option)) todo(`its ${option} is not translated`);
  }

  let code: Code;
  let flagged = args;
  const [, otherwise = null] = (first && switchOf(first)) ?? [];
  const wordless = args.every(switchOf) ? undefined : attempt(() => wordlessCode(args, surroundings));
  if (wordless) code = wordless;
  else if (first && args.every(switchOf)) code = switchCode(first, otherwise, surroundings);
  else if (first && /^(?:store|append|extend)$/.test(first.action)) {
    code = valuedCode(first, surroundings);
    flagged = [first];
    if (args.length > 1) todo("of the arguments that fill it, only the first is translated");
  } else {
    const value = initial ? optionOf(initial) : null;
    const plain = literal(typeof value === "bigint" ? Number(value) : value);
    code =
      value === undefined
        ? method(call("Any"), "optional")
        : method(
            call(first?.action === "count" && Number.isSafeInteger(plain.make()) ? "Int" : "Any"),
            "default",
            plain,
          );
    flagged = [];
    if (first) todo(`the action ${first.action || "of its own"} is not translated, so the flag takes the value itself`);
    else if (value === undefined) todo("its default is not translated, so it starts unset");
  }

  if (first?.flags.length === 0) code = method(code, "positional");
  const others = new Set(
    all.filter((each) => !args.includes(each)).flatMap((each) => [each.destination, ...each.flags].map(canonical)),
  );
  const flags = flagsOf(flagged, name, others, actions);
  if (flags.length > 0) code = method(code, "flag", ...flags.map(literal));
  code = withExternalName(code, name, key);
  const description = first && descriptionOf(first, surroundings);
  if (description) code = method(code, "describe", prose(description));
  const objection = objectionTo(code);
  if (objection !== undefined) {
    todo(`anything is accepted, since ${objection}`);
    for (const flag of args.flatMap((each) => each.flags)) actions.delete(flag);
  }
  return { name, notes, descriptor: objection === undefined ? code : method(call("Any"), "optional") };
}

/** A value shows that its argument was given, if its default is None or False. */
function ruleOf(
  group: ExclusiveGroup,
  destinations: ReadonlyMap<string, Destination>,
  fields: ReadonlyMap<string, FieldCode>,
  notes: Note[],
): string[] {
  const members = [...destinations].filter(([, { args }]) => args.some(({ addition }) => addition.group === group));
  const tests = members.flatMap(([key, { args, initial }]) => {
    const [first] = args as [Argument];
    const value = initial ? optionOf(initial) : (switchOf(first)?.[1] ?? null);
    const access = `values.${fields.get(key)!.name}`;
    const mayGiveNone =
      optionOf(first.options.get("nargs")) === "?" && (optionOf(first.options.get("const")) ?? null) === null;
    const shows =
      (value === null && !mayGiveNone) ||
      (typeof value === "boolean" && switchOf(first)?.[0] === !value && first.action !== "BooleanOptionalAction");
    return shows && args.length === 1 && first.flags.length > 0 ? `${access} !== ${value}` : [];
  });
  if (members.length === 0) return [];
  if (tests.length < members.length) {
    notes.push(group.scope.source.todo(group.node, "nothing checks that only one of this group is given"));
    return [];
  }
  const listed = members.map(([, { args }]) => args[0]!.flags.at(-1)).join(", ");
  const [comparison, amount] = group.isRequired ? ["!== 1", "exactly"] : ["> 1", "at most"];
  const check = `if ([${tests.join(", ")}].filter(Boolean).length ${comparison}) return ${literal(`give ${amount} one of ${listed}`).text};`;
  const names = array(members.map(([key]) => literal(fields.get(key)!.name)));
  return [`${reference("rule")}(this, ${names.text}, (values) => {\n${check}\n});`];
}

/** Adds the class for a parser to the output. It is called `Args` if the module has no other. */
export function declareParser(parser: Parser, home: string, isOnlyOne: boolean): void {
  const { output, source } = parser.scope;
  const notes = [...parser.notes];
  const destinations = destinationsOf(parser, notes);
  const all = [...destinations.values()].flatMap(({ args }) => args);
  const names = new FieldNames([...destinations.keys()]);
  const actions: Actions = new Map();
  const fields = new Map([...destinations].map(([key, each]) => [key, fieldOf(key, each, names, all, actions)]));
  const groups = new Set(all.flatMap(({ addition }) => addition.group ?? []));
  const rules = [...groups].flatMap((group) => ruleOf(group, destinations, fields, notes));

  const label = `${pascalCase(parser.label).replace(/^\P{L}+/u, "")}Args`;
  const wanted = isOnlyOne && !parser.isSubcommand ? "Args" : label;
  const name = output.name(wanted, wanted === label ? label : "CommandLine");
  const members = rules.length > 0 ? [`static {\n${rules.join("\n")}\n}`] : [];
  const type: ClassCode = { name, doc: dedent(parser.description ?? ""), notes, fields: [...fields.values()], members };
  const options = object([
    ["argv", written(`process.argv.slice(${parser.isSubcommand ? 3 : 2})`, [])],
    ...(actions.size > 0 ? [["flagActions", object([...actions])] as const] : []),
    ...(parser.ignoresUnknown ? [["unknownKeys", literal("ignore")] as const] : []),
  ]);
  const objection = objectionTo({
    text: "",
    make: () => help(classReference(type).make() as ValidatedClass, options.make() as LoadOptions),
  });
  if (objection !== undefined) notes.push(source.todoAt(parser.node.lineno, `load refuses this class: ${objection}`));
  const place = { home, isRequired: true };
  output.add({ ...place, section: "class", name, print: (todos) => printClass(type, todos) });
  output.loadOptions({ ...place, name: output.name(`${camelCase(wanted)}Options`) }, name, options, []);
}
