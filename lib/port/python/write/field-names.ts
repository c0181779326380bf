// The names under which a field is read: in Python's own spelling, as aliases, and as variables.
import { canonical } from "../../../core/spelling";
import { literal, method, type Code } from "../../output/code";
import { withExternalName } from "../../output/external-names";
import type { FieldNames } from "../../output/names";
import type { Field } from "../records";
import type { Context } from "./descriptors";

/** For settings, an alias is the whole name of a variable. pydantic 1 has `env` for that, which pydantic 2 ignores. */
function variablesOf(field: Field, { options, todo }: Context): string[] {
  const { settings, pydantic1, config } = options.model;
  if (!settings) return [];
  const aliases = options.aliasesOf(field);
  if (pydantic1)
    return field.variables.length === 0 && aliases.length > 0 ? [options.prefix + field.name] : field.variables;
  if (aliases.length === 0 || !options.takesOwnNames) return aliases;
  if (config.has("env_file") || config.has("secrets_dir")) {
    todo("in Python its alias in a weaker source wins over its own name in a stronger one");
  }
  return [...aliases, options.prefix + field.name];
}

/** The descriptor with the modifiers for its names. `name` is the field's name here. */
export function withNames(descriptor: Code, field: Field, name: string, names: FieldNames, context: Context): Code {
  const { options, todo } = context;
  const variables = [...new Set(variablesOf(field, context))];
  // The variables of settings that nothing else can give need no other names.
  const given = variables.length > 0 && !options.readsKeys ? [] : options.aliasesOf(field);
  const wanted = [...new Set([...given, ...(given.length === 0 || options.takesOwnNames ? [field.name] : [])])];
  const { refused } = names.aliases(name, wanted);
  if (refused.length > 0) todo(`it does not match ${refused.join(" or ")}, which is another field's name too`);
  const [first, ...others] = wanted.filter((each) => !refused.some((other) => canonical(other) === canonical(each)));
  // Inside settings, only the exact spelling matches.
  const aliases = others.filter((each) => options.readsVariables || canonical(each) !== canonical(name));

  let code = first === undefined ? descriptor : withExternalName(descriptor, name, first);
  if (aliases.length > 0) code = method(code, "alias", ...aliases.map(literal));
  return variables.length > 0 ? method(code, "env", ...variables.map(literal)) : code;
}
