import { define } from "../core/descriptor/define";
import type { Descriptor } from "../core/descriptor/descriptor";
import { demand } from "../core/errors";
import { pinned } from "../core/instance/copy";
import type { FullDefinition, JsonSchema } from "../core/model";
import { show, showList } from "../core/text/show";
import { isJsonScalar, isMap, isObject, isPlain, isSet } from "../core/values";

type Member<Options> = Options extends string
  ? string
  : Options extends readonly (infer Item)[]
    ? Item
    : Options extends ReadonlyMap<infer Key, unknown>
      ? Key
      : Options extends ReadonlySet<infer Item>
        ? Item
        : `${Exclude<keyof Options, symbol>}`;

function membersOf(options: unknown): unknown[] {
  if (Array.isArray(options) || isSet(options)) return [...(options as Iterable<unknown>)];
  if (isMap(options)) return [...options.keys()];
  demand(isPlain(options), "In", "an array, a Set, a Map, a plain object or a string", options);
  return Object.keys(options);
}

function substring(text: string): FullDefinition {
  return {
    kind: "string",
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
  code: "choice",
  secretRule: "must be one of the allowed values",
  ...(typeof options === "string" ? substring(options) : member(membersOf(options))),
}));
