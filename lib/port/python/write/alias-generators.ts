// pydantic's `alias_generator`, whose results are worked out here.
import { callableOf, callOf } from "../expressions/functions";
import { refuse } from "../expressions/terms";
import { knownText } from "../expressions/texts";
import { frameOf } from "../expressions/translate";
import type { Scoped } from "../scope";
import { worked } from "../values/constants";
import { textOf } from "../values/library";

/** Each run of letters starts with a capital, and an underscore between two words goes. */
const toPascal = (name: string): string =>
  name
    .replace(/[a-z]+/gi, (word) => word[0]!.toUpperCase() + word.slice(1).toLowerCase())
    .replace(/(?<=[a-z\d])_(?=[a-z\d])/gi, "");

function toCamel(name: string): string {
  const isCamel = /^[a-z][a-z\d]*$/i.test(name) && /^[a-z]/.test(name) && !/\d[a-z]/.test(name);
  return isCamel ? name : toPascal(name).replace(/^_*[A-Z]/, (start) => start.toLowerCase());
}

const GENERATORS: Record<string, ((name: string) => string) | undefined> = {
  to_pascal: toPascal,
  to_camel: toCamel,
  to_lower_camel: toCamel,
  to_snake: (name) => (/^[a-z_]+$/.test(name) ? name : refuse()),
  upper: (name) => name.toUpperCase(),
  lower: (name) => name.toLowerCase(),
};

/** The alias that a generator gives a field. Throws `Untranslatable` if only Python could tell. */
export function generatedAlias(generator: Scoped, name: string, isFirstPydantic: boolean): string {
  const { node, scope } = generator;
  const own = scope.nameOf(node);
  // In pydantic 1, `to_camel` starts with a capital.
  const known = Object.hasOwn(GENERATORS, own) && GENERATORS[isFirstPydantic && own === "to_camel" ? "to_pascal" : own];
  if (known) return /^\w+$/.test(name) ? known(name) : refuse();
  const term = callOf(callableOf(generator), { positional: [knownText(name)], named: [] }, frameOf(scope));
  return textOf(worked(term, scope).value ?? refuse());
}
