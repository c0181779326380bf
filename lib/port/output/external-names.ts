// The names that fields keep outside the program.
import { snakeCase } from "../../core/spelling";
import { literal, method, type Code } from "./code";

/** Whether `dump` writes the field under the name that it had. */
const isRestored = (name: string, original: string): boolean => snakeCase(name) === original;

/** The descriptor with the original name, unless `dump` writes that in any case. */
export const withExternalName = (code: Code, name: string, original: string): Code =>
  isRestored(name, original) || original === "" ? code : method(code, "externalName", literal(original));
