import { check } from "../../core/check/check";
import { within } from "../../core/check/context";
import { refuse, report } from "../../core/check/issues";
import type { ParseOptions } from "../../core/check/parse-options";
import { stepsOf } from "../../core/check/structure";
import { isValidatedClass } from "../../core/class/class-info";
import { define } from "../../core/descriptor/define";
import type { Descriptor } from "../../core/descriptor/descriptor";
import { asParam, demand, misuse } from "../../core/errors";
import { isInstance } from "../../core/instance/state";
import type { AnyDescriptor, Context } from "../../core/model";
import { REFUSED } from "../../core/shared";
import { show, showList } from "../../core/show";
import type { InferInput, Input, LazyInput, Parsed, ValidatedClass, With } from "../../core/types";
import { isData } from "../../core/values";
import { Nested } from "./nested";

type Member = ValidatedClass | (() => ValidatedClass);
type Stored<M> = M extends ValidatedClass
  ? Parsed<M>
  : M extends () => abstract new (values: never) => infer Self
    ? Self
    : never;

/** Data for one of the classes must have the tag, even where the class has a default for it. */
type Given<M, Tag extends string> = M extends ValidatedClass
  ? Input<M> & { [K in Tag]: InferInput<M[K & keyof M]> & {} }
  : M extends () => infer C
    ? LazyInput<C>
    : never;

type TaggedOf<M, Tag extends string> = Descriptor<Stored<M>, Stored<M> | Given<M, Tag>, With<"converts">>;

/** The `Nested` of each value of the tag. */
function tableOf(tag: string, parts: readonly AnyDescriptor[]): Map<unknown, AnyDescriptor> {
  const table = new Map<unknown, AnyDescriptor>();
  for (const part of parts) {
    const { name, byName } = part.definition.classInfo!();
    const field = byName.get(tag);
    const options = field && stepsOf(field.descriptor).find(({ definition }) => definition.options)?.definition.options;
    if (!options) throw misuse(`Tagged needs ${name}.${tag} to be a field with In([…])`);
    for (const option of options) {
      const other = table.get(option)?.definition.classInfo!().name;
      if (other) throw misuse(`Tagged cannot tell ${other} from ${name}: ${tag} may be ${show(option)} in both`);
      table.set(option, part);
    }
  }
  return table;
}

function refuseTag(tag: string, given: unknown, options: unknown[], outer: Context): typeof REFUSED {
  const context = within(outer, tag);
  const rule = `must be one of ${showList(options, show, 12)}`;
  const params = { options: options.map(asParam) };
  // The tag is no secret, even if a class has one elsewhere.
  if (given !== undefined) return refuse({ ...context, scope: NO_SECRET }, "choice", rule, given, { params });
  const issue = report(context, "required", `is required, and ${rule}`);
  if (!context.secret) issue.params = params;
  return REFUSED;
}

const NO_SECRET: AnyDescriptor = { definition: {}, modifiers: {} };

/** One of several classes, told apart by the value of an `In` field that all of them have. */
export const Tagged: {
  <Tag extends string, M extends Member>(tag: Tag, classes: readonly M[], options?: ParseOptions): TaggedOf<M, Tag>;
  new <Tag extends string, M extends Member>(tag: Tag, classes: readonly M[], options?: ParseOptions): TaggedOf<M, Tag>;
} = /* @__PURE__ */ define("Tagged", (tag: string, classes: ValidatedClass[], options?: ParseOptions) => {
  demand(typeof tag === "string" && tag !== "", "Tagged", "the name of a field", tag);
  demand(Array.isArray(classes) && classes.length > 0, "Tagged", "an array of classes", classes);
  const parts: AnyDescriptor[] = classes.map((type) => Nested(type, options));
  // A class that is named through a function may not exist yet.
  let table = classes.every(isValidatedClass) ? tableOf(tag, parts) : undefined;
  return {
    kind: "any",
    tag,
    parts,
    converts: true,
    run(value, context) {
      table ??= tableOf(tag, parts);
      if (isData(value) && !isInstance(value)) {
        const given = Object.prototype.propertyIsEnumerable.call(value, tag) ? value[tag] : undefined;
        const part = table.get(given);
        return part ? check(part, value, context) : refuseTag(tag, given, [...table.keys()], context);
      }
      const classInfos = parts.map(({ definition }) => definition.classInfo!());
      const part = parts[classInfos.findIndex(({ type }) => value instanceof type)];
      const names = classInfos.map(({ name }) => name).join(" or ");
      return part ? check(part, value, context) : refuse(context, "type", `must be an object for ${names}`, value);
    },
  };
});
