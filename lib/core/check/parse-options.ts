import { demand } from "../errors";
import { isObject } from "../values";

/** How data is read into a class. */
export interface ParseOptions {
  /** What to do with a key that is no field, in nested classes too. The default is "reject". */
  unknownKeys?: "reject" | "ignore" | undefined;
}

/** Whether unknown keys are to be ignored, or `undefined` if the options do not say. */
export function ignoresUnknown(options: ParseOptions | undefined): boolean | undefined {
  if (options === undefined) return undefined;
  demand(isObject(options), "The options argument", "an object", options);
  const choice = options.unknownKeys;
  if (choice === undefined) return undefined;
  demand(choice === "ignore" || choice === "reject", "unknownKeys", '"reject" or "ignore"', choice);
  return choice === "ignore";
}
