import { nameOf } from "../core/class/lineage";
import { declarationsOf } from "../core/class/scan";
import { demand, misuse } from "../core/errors";
import type { Class } from "../core/model";
import { show } from "../core/show";
import type { FieldName, Infer } from "../core/types";
import type { Data } from "../core/values";
import { WATCHER } from "../tree/watcher";

type AnyClass = abstract new (...args: never) => object;

/** The names of a class's fields. One that is only decorated has no statics to tell, so any property may be named. */
type RuleField<C extends AnyClass> = [FieldName<C>] extends [never] ? keyof InstanceType<C> : FieldName<C>;

type RuleValues<C extends AnyClass, Names extends PropertyKey> = {
  readonly [K in Names]: K extends FieldName<C> ? Infer<C[K]> : InstanceType<C>[K & keyof InstanceType<C>];
};

/**
 * Gives a class a rule across fields: `static { rule(this, ["from", "to"], ({ from, to }) => …) }`. `check` returns a
 * message when the rule is broken. It runs again whenever one of the fields changes, at any depth.
 */
export function rule<C extends AnyClass, Names extends RuleField<C>>(
  type: C,
  fields: readonly Names[],
  check: (values: RuleValues<C, Names>) => string | false | null | undefined | void,
): void {
  demand(typeof type === "function" && !!type.prototype, "rule", "a class", type);
  const listed = Array.isArray(fields) && fields.length > 0 && fields.every((name) => typeof name === "string");
  demand(listed, "rule", "an array of field names", fields);
  demand(typeof check === "function", "rule", "a function", check);
  const declarations = declarationsOf(type);
  if (declarations.used) {
    throw misuse(`${nameOf(type as object as Class)} is in use already; declare its rules before its first use`);
  }
  const names = [...new Set<string>(fields)];
  declarations.rules.push((byName, className) => ({
    watcher: WATCHER,
    check: check as (values: Data) => unknown,
    fields: names.map((name) => {
      const field = byName.get(name);
      if (!field) throw misuse(`A rule of ${className} names ${show(name)}, which is not a field`);
      return field;
    }),
  }));
}
