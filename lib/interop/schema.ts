// Standard Schema, in both directions.
import { within } from "../core/check/context";
import { caught, isHidden, refuse, report, stopped } from "../core/check/issues";
import { ignoresUnknown, type ParseOptions } from "../core/check/parse-options";
import { classArgument } from "../core/class/class-info";
import { define } from "../core/descriptor/define";
import type { Descriptor } from "../core/descriptor/descriptor";
import {
  standardProps,
  type StandardIssue,
  type StandardProps,
  type StandardResult,
} from "../core/descriptor/standard-schema";
import { isDescriptor } from "../core/descriptor/structure";
import { demand, synchronous } from "../core/errors";
import { build } from "../core/instance/build";
import type { Context, JsonSchema } from "../core/model";
import { REFUSED } from "../core/shared";
import { oneLine } from "../core/text/show";
import type { Input, Parsed, ValidatedClass, With } from "../core/types";
import { startParse } from "../operations/parse";
import { toJSONSchema, type JsonSchemaOptions } from "./json-schema";

interface Foreign<In = unknown, Out = unknown> {
  readonly "~standard": StandardProps<In, Out, StandardResult<Out> | Promise<StandardResult<Out>>>;
}

type Converter = (options: { readonly target: string }) => JsonSchema;

/** A class as a Standard Schema and a Standard JSON Schema. */
export interface ClassSchema<In, Out> {
  readonly "~standard": StandardProps<In, Out> & { readonly jsonSchema: { input: Converter; output: Converter } };
}

/** Gives a class to any tool that takes a Standard Schema. The validated value is an instance. */
export function toSchema<C extends ValidatedClass>(type: C, options?: ParseOptions): ClassSchema<Input<C>, Parsed<C>> {
  const classInfo = classArgument("toSchema", type);
  const unknownKeys = ignoresUnknown(options) ? "ignore" : "reject";
  const converter =
    (io: "input" | "output"): Converter =>
    ({ target }) =>
      toJSONSchema(type, { target: target as JsonSchemaOptions["target"], io, unknownKeys });
  return {
    "~standard": {
      ...standardProps(
        () => startParse(classInfo, { unknownKeys }),
        (data, context) => build(classInfo, data, context),
      ),
      jsonSchema: { input: converter("input"), output: converter("output") },
    },
  };
}

function reportForeign(issues: readonly StandardIssue[], value: unknown, context: Context): typeof REFUSED {
  // Other libraries quote values in their messages, and keys in their paths.
  if (isHidden(context) || context.message !== undefined || issues.length === 0) {
    return refuse(context, "custom", "must match its schema", value);
  }
  for (const { message, path = [] } of issues) {
    if (stopped(context)) break;
    const keys = path.map((segment) => (typeof segment === "object" ? segment.key : segment));
    const inside = keys.reduce((outer, key) => within(outer, typeof key === "number" ? key : String(key)), context);
    report(inside, "custom", oneLine(message), `: ${oneLine(message)}`);
  }
  return REFUSED;
}

/** Makes a descriptor of any synchronous Standard Schema, such as one of zod, valibot or arktype. */
export const Schema: {
  <In, Out>(schema: Foreign<In, Out>): Descriptor<Out, In, With<"converts">>;
  new <In, Out>(schema: Foreign<In, Out>): Descriptor<Out, In, With<"converts">>;
} = /* @__PURE__ */ define("Schema", (schema: Foreign | undefined) => {
  const standard = schema?.["~standard"];
  demand(standard?.version === 1 && typeof standard.validate === "function", "Schema", "a Standard Schema v1", schema);
  return {
    args: [standard.vendor],
    parts: isDescriptor(schema) ? [schema] : [],
    // The schema may transform, so its output is never given back to it.
    converts: true,
    run(value, context) {
      if (context.mode.recheck) return value;
      try {
        const result = synchronous(standard.validate(value));
        return result.issues ? reportForeign(result.issues, value, context) : result.value;
      } catch (error) {
        return refuse(context, "threw", `could not be checked (${caught(context, error)})`, value);
      }
    },
  };
});
