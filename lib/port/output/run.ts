// Runs an expression of the output, to learn what a constant is or what a validator makes of a default. The text is
// only ever what the translator wrote from its tables, with the input's strings in quotes.
import { createContext, runInContext } from "node:vm";
import { RegexMatch } from "../../index";
import { labelOf, REFERENCE, referencesIn, untyped } from "./code";
import type { Output } from "./output";

/** Functions that each call the next one twice would otherwise take exponential time. */
const MAX_MILLISECONDS = 2000;

/** It has neither `process` nor the descriptors of paths, so nothing of this machine can end up in the output. */
let sandbox: object | undefined;

/** "unknown" means that the result depends on the machine where the program runs. */
export type Outcome = { kind: "returns"; value: unknown } | { kind: "throws"; message: string } | { kind: "unknown" };

/** Evaluates an expression, with the constants and functions that it refers to. The text may name `argument`. */
export function run(text: string, { definitions }: Output, argument?: unknown): Outcome {
  const declarations: string[] = [];
  const identifiers = new Map<string, string>();
  const script = (code: string): string =>
    untyped(code).replace(REFERENCE, (name) => identifiers.get(name) ?? labelOf(name));
  const declareAll = (code: string): void => {
    for (const name of referencesIn(untyped(code))) {
      const definition = definitions.get(name);
      if (definition === undefined || identifiers.has(name)) continue;
      identifiers.set(name, `$${identifiers.size}`);
      declareAll(definition);
      declarations.push(`const ${identifiers.get(name)} = ${script(definition)};`);
    }
  };
  declareAll(text);
  sandbox = Object.assign(sandbox ?? createContext({ RegexMatch, Set, console: { warn: () => undefined } }), {
    argument,
  });
  try {
    const program = `{ ${declarations.join("\n")} (${script(text)}); }`;
    return { kind: "returns", value: runInContext(program, sandbox, { timeout: MAX_MILLISECONDS }) };
  } catch (error) {
    const { name, message, code } = error as NodeJS.ErrnoException;
    if (name === "SyntaxError") throw error;
    return name === "Error" && code === undefined ? { kind: "throws", message } : { kind: "unknown" };
  }
}
