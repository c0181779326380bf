// Standard Schema, in both directions.
import { check } from "../core/check/check";
import { startCheck, startOnClass, within } from "../core/check/context";
import { caught, isHidden, refuse, report, stopped } from "../core/check/issues";
import { ignoresUnknown } from "../core/check/parse-options";
import { isDescriptor } from "../core/check/structure";
import { classArgument, isValidatedClass } from "../core/class/class-info";
import { define } from "../core/descriptor/define";
import type { Descriptor } from "../core/descriptor/descriptor";
import {
  standardProps,
  type StandardIssue,
  type StandardProps,
  type StandardResult,
} from "../core/descriptor/standard-schema";
import { demand, synchronous } from "../core/errors";
import { build } from "../core/instance/build";
import type { AnyDescriptor, ClassInfo, Context, JsonSchema, SchemaTools } from "../core/model";
import { REFUSED } from "../core/shared";
import { oneLine, SECRET } from "../core/show";
import type { Infer, InferInput, Input, Parsed, Typed, ValidatedClass, With } from "../core/types";
import type { DecodeOptions } from "../reading/decode/decode";
import { validateDecoded, validateDecodedClass } from "./decoding";
import { toJSONSchema, type JsonSchemaOptions } from "./json-schema";

interface Foreign<In = unknown, Out = unknown> {
  readonly "~standard": StandardProps<In, Out, StandardResult<Out> | Promise<StandardResult<Out>>>;
}

type Converter = (options: {
  readonly target: string;
  readonly libraryOptions?: Record<string, unknown> | undefined;
}) => JsonSchema;

/** A class as a Standard Schema and a Standard JSON Schema. */
export interface ClassSchema<In, Out> {
  readonly "~standard": StandardProps<In, Out> & { readonly jsonSchema: { input: Converter; output: Converter } };
}

/** On a result of `toSchema`: its class or descriptor, so that `Schema` can see the secrets inside. */
const SUBJECT: unique symbol = Symbol.for("validated-descriptors.subject");

/** How a result of `toSchema` reads its input. */
export interface SchemaOptions extends DecodeOptions {
  /** Reads text and the spellings of keys as `decode` does. For JSON bodies, query strings and forms. */
  decode?: boolean | undefined;
}

/** Gives a class to any tool that takes a Standard Schema, for input that is to be decoded. */
export function toSchema<C extends ValidatedClass>(
  type: C,
  options: SchemaOptions & ({ decode: true } | { form: true }),
): ClassSchema<unknown, Parsed<C>>;
/** The same for a descriptor, such as a list of classes. */
export function toSchema<O, I, T>(
  descriptor: Typed<O, I, T>,
  options: SchemaOptions & ({ decode: true } | { form: true }),
): ClassSchema<unknown, Infer<Typed<O, I, T>>>;
/** Gives a class to any tool that takes a Standard Schema. The validated value is an instance. */
export function toSchema<C extends ValidatedClass>(type: C, options?: SchemaOptions): ClassSchema<Input<C>, Parsed<C>>;
/** A descriptor is a Standard Schema already. This makes it a Standard JSON Schema too. */
export function toSchema<O, I, T>(
  descriptor: Typed<O, I, T>,
  options?: SchemaOptions,
): ClassSchema<InferInput<Typed<O, I, T>>, Infer<Typed<O, I, T>>>;
export function toSchema(subject: ValidatedClass | Typed, options: SchemaOptions = {}): ClassSchema<unknown, unknown> {
  demand(
    isDescriptor(subject) || isValidatedClass(subject),
    "toSchema",
    "a class that extends Validated, or a descriptor",
    subject,
  );
  const ignoreUnknown = ignoresUnknown(options) === true;
  // The class is looked up at each use, since this may be called in the middle of its body.
  const classInfo = (): ClassInfo => classArgument("toSchema", subject);
  const described: AnyDescriptor = isDescriptor(subject) ? subject : { definition: { classInfo }, modifiers: {} };
  const standard = isDescriptor(subject)
    ? standardProps(
        () => startCheck("", subject, { ignoreUnknown }),
        (value, context) => check(subject, value, context),
      )
    : standardProps(
        () => startOnClass(classInfo(), { ignoreUnknown }),
        (data, context) => build(classInfo(), data, context),
      );
  const decoding = (data: unknown): StandardResult<unknown> =>
    isDescriptor(subject)
      ? validateDecoded(subject, data, options, standard.validate)
      : validateDecodedClass(classInfo(), data, options);
  const validate = options.decode || options.form ? decoding : standard.validate;
  const converter =
    (io: "input" | "output"): Converter =>
    ({ target, libraryOptions }) =>
      toJSONSchema(subject, {
        ...libraryOptions,
        target: target as JsonSchemaOptions["target"],
        io,
        unknownKeys: ignoreUnknown ? "ignore" : "reject",
      });
  const schema = {
    "~standard": { ...standard, validate, jsonSchema: { input: converter("input"), output: converter("output") } },
  };
  return Object.defineProperty(schema, SUBJECT, { value: described });
}

/** The JSON Schema that a Standard Schema has for itself, if it has one. */
function foreignJsonSchema(schema: Foreign, tools: SchemaTools): JsonSchema {
  if (isDescriptor(schema)) return tools.of(schema);
  const { jsonSchema } = schema["~standard"] as Partial<ClassSchema<unknown, unknown>["~standard"]>;
  // It may list the values that a secret can have.
  if (!jsonSchema || tools.secret) return {};
  try {
    return tools.embed(
      jsonSchema[tools.output ? "output" : "input"]({ target: tools.draft07 ? "draft-07" : "draft-2020-12" }),
    );
  } catch {
    // This is how a library says that JSON Schema cannot express the rule.
    return {};
  }
}

function reportForeign(
  issues: readonly StandardIssue[],
  value: unknown,
  isOwn: boolean,
  context: Context,
): typeof REFUSED {
  // Other libraries quote values in their messages, and keys in their paths. Ours have masked the secrets that they know of.
  if ((isOwn ? context.secret : isHidden(context)) || context.message !== undefined || issues.length === 0) {
    return refuse(context, "custom", "must match its schema", value);
  }
  for (const { message, path = [], code } of issues as (StandardIssue & { code?: unknown })[]) {
    if (stopped(context)) break;
    const keys = path.map((segment) => (typeof segment === "object" ? segment.key : segment));
    // In YAML's `{password: abc,def}`, the unknown key is the end of the secret.
    if (code === "unknown_key" && isHidden(context)) keys.splice(-1, 1, SECRET);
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
  const own = isDescriptor(schema) ? schema : (schema as { [SUBJECT]?: AnyDescriptor })[SUBJECT];
  return {
    args: [standard.vendor],
    parts: own ? [own] : [],
    jsonSchema: (tools) => foreignJsonSchema(schema!, tools),
    // The schema may transform, so its output is never given back to it.
    converts: true,
    run(value, context) {
      if (context.mode.recheck) return value;
      try {
        const result = synchronous(standard.validate(value));
        return result.issues ? reportForeign(result.issues, value, !!own, context) : result.value;
      } catch (error) {
        return refuse(context, "threw", `could not be checked (${caught(context, error)})`, value);
      }
    },
  };
});
