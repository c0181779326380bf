import { define } from "../../core/descriptor/define";
import type { Descriptor } from "../../core/descriptor/descriptor";
import { asParam, demand } from "../../core/errors";
import { pinned } from "../../core/instance/copy";
import type { FullDefinition, JsonSchema } from "../../core/model";
import { show, showList } from "../../core/show";
import { canonical } from "../../core/spelling";
import { isJsonScalar, isMap, isObject, isPlain, isSet, type Data } from "../../core/values";
import { decimalOf } from "./numeric";

type Member<Options> = Options extends string
  ? string
  : Options extends readonly (infer Item)[]
    ? Item
    : Options extends ReadonlyMap<infer Key, unknown>
      ? Key
      : Options extends ReadonlySet<infer Item>
        ? Item
        : `${Exclude<keyof Options, symbol>}`;

const CHOICE = { code: "choice", secretRule: "must be one of the allowed values" } as const;

function membersOf(options: unknown): unknown[] {
  if (Array.isArray(options) || isSet(options)) return [...(options as Iterable<unknown>)];
  if (isMap(options)) return [...options.keys()];
  demand(isPlain(options), "In", "an array, a Set, a Map, a plain object or a string", options);
  return Object.keys(options);
}

function substring(text: string): FullDefinition {
  return {
    kind: "string",
    params: { text },
    rule: `must be part of ${show(text)}`,
    test: (value) => typeof value === "string" && text.includes(value),
    jsonSchema: { type: "string" },
  };
}

/** Form builders and code generators want a `type` beside an `enum`. */
function commonType(options: unknown[]): JsonSchema {
  const types = [...new Set(options.map((option) => (option === null ? "null" : typeof option)))];
  return { type: options.every(Number.isInteger) ? "integer" : types.length === 1 ? types[0] : types };
}

function member(options: unknown[]): FullDefinition {
  const members = new Set(options);
  for (const option of options) if (isObject(option)) pinned.add(option);
  return {
    kind: "choice",
    options,
    // A few comparisons are quicker than a look-up.
    shortcut: (variable, refer) =>
      options.length <= 8 ? options.map((option) => `${variable} === ${refer(option)} || `).join("") : "",
    params: { options: options.map(asParam) },
    rule: `must be one of ${showList(options, show, 12) || "no options"}`,
    test: (value) => members.has(value),
    jsonSchema: ({ secret }) =>
      secret || !options.every(isJsonScalar)
        ? {}
        : members.size > 0
          ? { ...commonType(options), enum: [...members] }
          : { not: {} },
  };
}

/** A member of an array or Set, a key of a Map or plain object, or a substring of a string. The options are copied. */
export const In: {
  <const Options extends string | object>(options: Options): Descriptor<Member<Options>>;
  new <const Options extends string | object>(options: Options): Descriptor<Member<Options>>;
} = /* @__PURE__ */ define("In", (options: unknown) => ({
  ...CHOICE,
  ...(typeof options === "string" ? substring(options) : member(membersOf(options))),
}));

/** The names and values of an enum. TypeScript also maps each number back to its name, which is no member. */
function enumMembers(members: Data): [name: string, value: unknown][] {
  const isReverse = ([key, name]: [string, unknown]): boolean =>
    typeof name === "string" && typeof members[name] === "number" && `${members[name]}` === key;
  return Object.entries(members).filter((entry) => !isReverse(entry) && typeof entry[1] !== "function");
}

/** A value that the text spells comes before a name, and an exact name before one in another spelling. */
function readMember(text: string, members: [name: string, value: unknown][]): unknown {
  const number = Number(decimalOf(text));
  const similar = members.filter(([name]) => canonical(name) === canonical(text));
  const found =
    members.find(([, value]) => value === text) ??
    members.find(([, value]) => value === number || (!isObject(value) && String(value) === text)) ??
    members.find(([name]) => name === text) ??
    (similar.length === 1 ? similar[0] : undefined);
  return found ? found[1] : text;
}

/** A value of a TypeScript enum or a const object. As text, the name of a member too. */
export const Enum: {
  <const E extends object>(members: E): Descriptor<E[keyof E & string]>;
  new <const E extends object>(members: E): Descriptor<E[keyof E & string]>;
} = /* @__PURE__ */ define("Enum", (given: unknown) => {
  const members = isPlain(given) ? enumMembers(given) : [];
  demand(members.length > 0, "Enum", "an enum or a const object (for an array, use In)", given);
  return {
    ...CHOICE,
    ...member([...new Set(members.map(([, value]) => value))]),
    fromText: (text) => readMember(text, members),
  };
});
