// JSON Schema for classes and descriptors. A rule that cannot be expressed is left out, never made stricter.
import { ignoresUnknown, type ParseOptions } from "../core/check/parse-options";
import { converts, holdsSecret, isDescriptor, isRequired, reachable, stepsOf } from "../core/check/structure";
import { classArgument } from "../core/class/class-info";
import { demand } from "../core/errors";
import type { AnyDescriptor, ClassInfo, JsonSchema, SchemaTools } from "../core/model";
import { snakeCase } from "../core/spelling";
import type { Typed, ValidatedClass } from "../core/types";
import { isPlain, isSet, type Data } from "../core/values";
import { takesScalarKeys } from "../descriptors/containers/dict-keys";
import { isEmpty, mergeSchemas } from "./merge-schemas";
import { patternSchema } from "./schema-patterns";
import { NO_JSON_TYPE, withTexts } from "./text-schemas";

/** How `toJSONSchema` writes a schema. */
export interface JsonSchemaOptions extends ParseOptions {
  /** "draft-2020-12" by default. */
  target?: "draft-2020-12" | "draft-07" | undefined;
  /** "snake_case" spells `batchSize` as `batch_size`, for configuration files. */
  keys?: "declared" | "snake_case" | undefined;
  /** Requires no field, for a file that is one source among several. */
  partial?: boolean | undefined;
  /** "input", the default, describes what `parse` accepts; "output", an instance as `JSON.stringify` writes it. */
  io?: "input" | "output" | undefined;
  /** Describes what `load` and `decode` accept: external names, and text such as "30s" for a `Duration`. */
  decode?: boolean | undefined;
  /** Writes nested classes in place, for a schema that goes into another document. A recursive one cannot be. */
  inline?: boolean | undefined;
}

const DRAFTS = {
  "draft-2020-12": "https://json-schema.org/draft/2020-12/schema",
  "draft-07": "http://json-schema.org/draft-07/schema#",
};

/** Where in the whole a descriptor stands. */
interface SchemaScope {
  secret: boolean;
  ignoreUnknown: boolean;
}

/** The key that stands for a field of a class. */
type Spelling = (classInfo: ClassInfo, name: string) => string;

/** A default as JSON, or `undefined` if it has no such form. `spell` names the keys of a nested class. */
function defaultAsJson(value: unknown, descriptor: AnyDescriptor | undefined, spell: Spelling): unknown {
  const { parts, classInfo } = (descriptor && stepsOf(descriptor).find(converts)?.definition) ?? {};
  if (Array.isArray(value) || isSet(value)) {
    const items = Array.from(value, (item, index) => defaultAsJson(item, parts?.[index] ?? parts?.[0], spell));
    return items.includes(undefined) ? undefined : items;
  }
  if (isPlain(value)) {
    const entries = Object.entries(value).map(([key, item]) => [
      classInfo ? spell(classInfo(), key) : key,
      defaultAsJson(item, classInfo ? classInfo().byName.get(key)?.descriptor : parts?.[0], spell),
    ]);
    return entries.some(([, item]) => item === undefined) ? undefined : Object.fromEntries(entries);
  }
  return value === null || ["string", "boolean"].includes(typeof value) || Number.isFinite(value) ? value : undefined;
}

/** A schema that its reader may change. */
const copyOfJson = (schema: JsonSchema): JsonSchema => JSON.parse(JSON.stringify(schema)) as JsonSchema;

function boundsSchema(kind: string, limits: Data): JsonSchema {
  const isExact = (limit: unknown): boolean =>
    typeof limit === "bigint" ? Number.isSafeInteger(Number(limit)) : Number.isFinite(limit);
  const exact = Object.entries(limits).filter(([, limit]) => isExact(limit));
  return {
    ...(kind !== "date" && { type: kind === "string" ? "string" : "number" }),
    ...Object.fromEntries(exact.map(([keyword, limit]) => [keyword, Number(limit)])),
  };
}

const isRecursive = (classInfo: ClassInfo): boolean =>
  reachable(classInfo.self).some((each) => each !== classInfo.self && each.definition.classInfo?.() === classInfo);

/** `JSON.stringify` writes an infinity as text. */
function withInfinities(schema: JsonSchema, descriptor: AnyDescriptor): JsonSchema {
  if (!((schema.anyOf as JsonSchema[] | undefined) ?? [schema]).some(({ type }) => type === "number")) return schema;
  const texts = [Infinity, -Infinity].filter((value) => mayHold(descriptor, value)).map(String);
  return texts.length > 0 ? { anyOf: [schema, { type: "string", enum: texts }] } : schema;
}

/** Whether a stored value passes the built-in tests. The user's own are not run, and count as passed. */
function mayHold(descriptor: AnyDescriptor, value: number): boolean {
  const { kind, parts, code, test } = descriptor.definition;
  if (kind === "any") return parts!.some((part) => mayHold(part, value));
  if (kind !== "all") return !test || !code || code === "predicate" || !!test(value);
  return parts!.slice(Math.max(0, parts!.findLastIndex(converts))).every((part) => mayHold(part, value));
}

class Writer {
  readonly definitions = new Map<string, JsonSchema>();
  private readonly references: { classInfo: ClassInfo; place: SchemaScope; $ref: string }[] = [];
  private readonly output: boolean;
  private readonly spell: Spelling;

  constructor(
    private readonly options: JsonSchemaOptions,
    readonly definitionsKey: string,
  ) {
    this.output = options.io === "output";
    const isSnakeCase = options.keys === "snake_case";
    this.spell = ({ byName }, name) => {
      const external = (options.decode || isSnakeCase) && byName.get(name)?.descriptor.modifiers.externalName;
      return external || (isSnakeCase ? snakeCase(name) : name);
    };
  }

  /** The schema of a field or an item, with its annotations. */
  annotated(descriptor: AnyDescriptor, outer: SchemaScope): JsonSchema {
    const { description, deprecated, initial, factory, secret } = descriptor.modifiers;
    const place = { ...outer, secret: outer.secret || secret === true };
    const shown = initial && !factory && !this.output && !place.secret && !holdsSecret(descriptor);
    const value = shown ? defaultAsJson(initial(), descriptor, this.spell) : undefined;
    const notes = {
      ...(description !== undefined && { description }),
      ...(deprecated !== undefined && { deprecated: true }),
      ...(value !== undefined && { default: value }),
      ...(secret && !this.output && { writeOnly: true }),
    };
    // JSON.stringify writes a mask in place of a secret.
    const rules = secret && this.output ? {} : this.rules(descriptor, place);
    return "$ref" in rules && !isEmpty(notes) ? { allOf: [rules], ...notes } : { ...rules, ...notes };
  }

  private rules(descriptor: AnyDescriptor, place: SchemaScope): JsonSchema {
    const own = this.ownRules(descriptor, place);
    const schema = this.output
      ? withInfinities(own, descriptor)
      : this.options.decode
        ? withTexts(own, descriptor)
        : own;
    return descriptor.modifiers.nullable && !isEmpty(schema) ? { anyOf: [schema, { type: "null" }] } : schema;
  }

  private ownRules(descriptor: AnyDescriptor, place: SchemaScope): JsonSchema {
    const { kind, parts = [], jsonSchema, tag, keys } = descriptor.definition;
    // The descriptor as a whole has seen to null.
    const each = (part: AnyDescriptor): JsonSchema => this.ownRules(part, place);
    if (kind === "all") return mergeSchemas(this.visibleSteps(descriptor).map(each));
    if (kind === "any") {
      const anyOf = parts.map(each);
      if (tag !== undefined && !this.options.partial) {
        const tagKeys = new Set(parts.map(({ definition }) => this.spell(definition.classInfo!(), tag)));
        return { type: "object", ...(tagKeys.size === 1 && { required: [...tagKeys] }), anyOf };
      }
      return anyOf.some(isEmpty) ? {} : { anyOf };
    }
    const written = this.options.decode && kind && NO_JSON_TYPE[kind];
    if (written && !jsonSchema) return { ...written };
    if (typeof jsonSchema !== "function")
      return this.output && converts(descriptor) ? {} : copyOfJson(jsonSchema ?? {});
    const schema = jsonSchema(this.tools(place));
    // A key is a string in JSON, whatever it stands for.
    if (keys && takesScalarKeys(keys)) delete schema.propertyNames;
    return schema;
  }

  /** The steps that speak of the input, or of the output: those on the near side of any conversion. */
  private visibleSteps(chain: AnyDescriptor): AnyDescriptor[] {
    const steps = this.output ? [...stepsOf(chain)].reverse() : stepsOf(chain);
    const last = steps.findIndex(converts);
    if (last < 0) return [...steps];
    const visible = steps.slice(0, last + 1);
    // Converting the items of a list or a dict keeps their number.
    if (!this.output && /list|tuple|dict/.test(steps[last]!.definition.kind ?? "")) {
      for (const step of steps.slice(last + 1)) {
        if (step.definition.kind !== "sized") break;
        visible.push(step);
      }
    }
    return visible;
  }

  private tools(place: SchemaScope): SchemaTools {
    return {
      output: this.output,
      draft07: this.options.target === "draft-07",
      secret: place.secret,
      bounds: boundsSchema,
      pattern: patternSchema,
      embed: (schema) => this.embed(schema),
      of: (part) => this.annotated(part, place),
      reference: (classInfo, ignoreUnknown = place.ignoreUnknown) =>
        this.reference(classInfo, { ...place, ignoreUnknown }),
    };
  }

  private reserve(wanted: string): { name: string; $ref: string } {
    let name = wanted;
    for (let number = 2; this.definitions.has(name); number++) name = `${wanted}${number}`;
    this.definitions.set(name, {});
    return { name, $ref: `#/${this.definitionsKey}/${encodeURIComponent(name)}` };
  }

  private embed(whole: JsonSchema): JsonSchema {
    const schema = Object.fromEntries(Object.entries(whole).filter(([keyword]) => keyword !== "$schema"));
    const text = JSON.stringify(schema);
    if (!text.includes('"$ref":"#')) return schema;
    const { name, $ref } = this.reserve("Schema");
    this.definitions.set(name, JSON.parse(text.replaceAll('"$ref":"#', () => `"$ref":"${$ref}`)) as JsonSchema);
    return { $ref };
  }

  private reference(classInfo: ClassInfo, place: SchemaScope): JsonSchema {
    if (this.options.inline && !isRecursive(classInfo)) return this.object(classInfo, place, undefined);
    const known = this.references.find(
      (each) =>
        each.classInfo === classInfo &&
        each.place.secret === place.secret &&
        each.place.ignoreUnknown === place.ignoreUnknown,
    );
    if (known) return { $ref: known.$ref };
    const { name, $ref } = this.reserve(classInfo.name);
    this.definitions.set(name, this.object(classInfo, place, $ref));
    return { $ref };
  }

  /** The schema of a class, which will be found at `$ref`. */
  object(classInfo: ClassInfo, place: SchemaScope, $ref: string | undefined): JsonSchema {
    if ($ref) this.references.push({ classInfo, place, $ref });
    const { fields } = classInfo;
    const needed = ({ descriptor }: (typeof fields)[number]): boolean =>
      this.output ? !descriptor.modifiers.optional && !descriptor.modifiers.storage : isRequired(descriptor);
    const required = this.options.partial ? [] : fields.filter(needed).map(({ name }) => this.spell(classInfo, name));
    const properties = new Map(
      fields.map(({ name, descriptor }) => [this.spell(classInfo, name), this.annotated(descriptor, place)]),
    );
    demand(properties.size === fields.length, "snake_case", "fields whose names stay distinct", classInfo.type);
    // Editors find the schema through this key, and `load` passes over it.
    if ($ref === "#" && this.options.partial) properties.set("$schema", { type: "string" });
    return {
      title: classInfo.name,
      type: "object",
      properties: Object.fromEntries(properties),
      ...(required.length > 0 && { required }),
      ...(!place.ignoreUnknown && !this.output && { additionalProperties: false }),
    };
  }
}

/** The JSON Schema of a class or a descriptor. It never holds a secret's default. */
export function toJSONSchema(subject: ValidatedClass | Typed, options: JsonSchemaOptions = {}): JsonSchema {
  const place = { secret: false, ignoreUnknown: ignoresUnknown(options) === true };
  const { target = "draft-2020-12", keys = "declared", io = "input" } = options;
  demand(Object.hasOwn(DRAFTS, target), "target", '"draft-2020-12" or "draft-07"', target);
  demand(keys === "declared" || keys === "snake_case", "keys", '"declared" or "snake_case"', keys);
  demand(io === "input" || io === "output", "io", '"input" or "output"', io);
  demand(!(options.decode && io === "output"), "decode", 'io: "input"', io);
  const writer = new Writer(options, target === "draft-07" ? "definitions" : "$defs");
  const root = isDescriptor(subject)
    ? writer.annotated(subject, place)
    : writer.object(classArgument("toJSONSchema", subject), place, "#");
  return {
    $schema: DRAFTS[target],
    ...("$ref" in root ? { allOf: [root] } : root),
    ...(writer.definitions.size > 0 && { [writer.definitionsKey]: Object.fromEntries(writer.definitions) }),
  };
}
