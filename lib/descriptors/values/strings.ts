// Descriptors on the content of a string.
import { define, type DescriptorClass } from "../../core/descriptor/define";
import { demand } from "../../core/errors";
import type { FullDefinition, JsonSchema } from "../../core/model";
import { oneLine } from "../../core/show";
import { isRegExp } from "../../core/values";
import { fromPython } from "./python-pattern";

type PatternClass = DescriptorClass<[pattern: RegExp | string], string>;

/** A private RegExp for a pattern, without the flags that would make it keep state. */
export function regExpOf(who: string, pattern: RegExp | string): RegExp {
  if (typeof pattern === "string") return fromPython(who, pattern);
  demand(isRegExp(pattern), who, "a RegExp or a string", pattern);
  return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ""));
}

export const showPattern = (pattern: RegExp | string): string =>
  oneLine(typeof pattern === "string" ? `/${pattern}/` : String(pattern));

function search(name: string, pattern: RegExp | string, wanted: boolean): FullDefinition {
  const regExp = regExpOf(name, pattern);
  const rule = `must ${wanted ? "" : "not "}match ${showPattern(pattern)}`;
  return {
    kind: "string",
    code: "pattern",
    pattern: wanted ? regExp : undefined,
    params: { [wanted ? "pattern" : "notPattern"]: typeof pattern === "string" ? pattern : pattern.source },
    rule: (value) => (typeof value === "string" ? rule : "must be a string"),
    test: (value) => typeof value === "string" && regExp.test(value) === wanted,
    jsonSchema: (tools): JsonSchema => {
      const found = tools.pattern(regExp);
      return { type: "string", ...(found && (wanted ? found : { not: found })) };
    },
  };
}

/** A string in which the pattern is found anywhere. A pattern given as a string may use Python's spelling. */
export const RegexMatch: PatternClass = /* @__PURE__ */ define("RegexMatch", (pattern: RegExp | string) =>
  search("RegexMatch", pattern, true),
);

/** A string in which the pattern is found nowhere. */
export const NotRegexMatch: PatternClass = /* @__PURE__ */ define("NotRegexMatch", (pattern: RegExp | string) =>
  search("NotRegexMatch", pattern, false),
);
