// Classes with some of the fields of another.
import { classArgument } from "../core/class/class-info";
import { Validated } from "../core/class/validated";
import type { Descriptor } from "../core/descriptor/descriptor";
import { demand, misuse } from "../core/errors";
import type { AnyDescriptor, Field } from "../core/model";
import type { FieldName, ValidatedClass } from "../core/types";
import type { Data } from "../core/values";
import { rule } from "./rule";
import { withFields, type WithFields } from "./with-fields";

/** What `pick` and `omit` return: a class with the fields of `C` that are named. */
export type Picked<C, Names extends keyof C> = WithFields<new () => Validated, Pick<C, Names>>;

/** A `.defaultFrom()` that reads a field that is gone must not compute with `undefined`. */
function guardReads({ name, descriptor }: Field, gone: readonly Field[], who: string): AnyDescriptor {
  const { initial, derived } = descriptor.modifiers;
  if (!derived || gone.length === 0) return descriptor;
  return (descriptor as Descriptor).defaultFrom((above: Data) => {
    for (const each of gone) {
      const get = (): never => {
        throw misuse(`The default of ${name} reads ${each.name}, which ${who} has left out`);
      };
      Object.defineProperty(above, each.name, { get });
    }
    return initial!(above);
  });
}

function subset(who: string, type: unknown, names: unknown, keepsNamed: boolean): unknown {
  const { name: className, fields, byName, rules } = classArgument(who, type);
  demand(Array.isArray(names), who, "an array of field names", names);
  for (const name of names) demand(byName.has(name as string), who, `fields of ${className}`, name);
  const isKept = ({ name }: Field): boolean => names.includes(name) === keepsNamed;
  const entries = fields.flatMap((field, index) =>
    isKept(field)
      ? [
          [
            field.name,
            guardReads(
              field,
              fields.slice(0, index).filter((each) => !isKept(each)),
              who,
            ),
          ] as const,
        ]
      : [],
  );
  // The parent has the name, since a field may be called `name` too.
  const parent = Object.defineProperty(class extends Validated {}, "name", { value: className });
  const made = withFields(parent, Object.fromEntries(entries) as Record<string, Descriptor>);
  if (!entries.some(([name]) => name === "name")) Reflect.deleteProperty(made, "name");
  for (const { check, fields: read } of rules) {
    if (check && read.every(isKept)) rule(made, read.map(({ name }) => name) as never[], check as () => void);
  }
  return made;
}

/** A class with the named fields, and each `rule` whose fields all remain. It has no methods, so no `invariant()`. */
export function pick<C extends ValidatedClass, Names extends FieldName<C>>(
  type: C,
  names: readonly Names[],
): Picked<C, Names> {
  return subset("pick", type, names, true) as Picked<C, Names>;
}

/** A class with all fields but the named ones, and each `rule` whose fields all remain. It has no methods. */
export function omit<C extends ValidatedClass, Names extends FieldName<C>>(
  type: C,
  names: readonly Names[],
): Picked<C, Exclude<FieldName<C>, Names>> {
  return subset("omit", type, names, false) as Picked<C, Exclude<FieldName<C>, Names>>;
}
