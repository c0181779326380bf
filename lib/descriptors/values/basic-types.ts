// Descriptors that ask what type a value has.
import { nameOf } from "../../core/class/lineage";
import { define, type DescriptorClass } from "../../core/descriptor/define";
import type { Descriptor } from "../../core/descriptor/descriptor";
import { demand } from "../../core/errors";
import type { Class } from "../../core/model";
import { show } from "../../core/show";
import { isDate, isObject } from "../../core/values";

/** Anything at all. */
export const Any: DescriptorClass<[], unknown> = /* @__PURE__ */ define("Any", () => ({ test: () => true }));

/** A string. */
export const Str: DescriptorClass<[], string> = /* @__PURE__ */ define("Str", () => ({
  kind: "string",
  code: "type",
  params: { expected: "string" },
  rule: "must be a string",
  test: (value) => typeof value === "string",
  jsonSchema: { type: "string" },
}));

/** `true` or `false`. */
export const Bool: DescriptorClass<[], boolean> = /* @__PURE__ */ define("Bool", () => ({
  kind: "boolean",
  code: "type",
  params: { expected: "boolean" },
  rule: "must be a boolean",
  test: (value) => typeof value === "boolean",
  jsonSchema: { type: "boolean" },
}));

/** A safe integer: one that a number holds exactly. */
export const Int: DescriptorClass<[], number> = /* @__PURE__ */ define("Int", () => ({
  kind: "integer",
  code: "type",
  params: { expected: "integer" },
  rule: (value) => (Number.isInteger(value) ? "must be an integer below 2^53 in size" : "must be an integer"),
  test: Number.isSafeInteger,
  jsonSchema: { type: "integer", minimum: 1 - 2 ** 53, maximum: 2 ** 53 - 1 },
}));

/** Any number but NaN. The infinities count. */
export const Float: DescriptorClass<[], number> = /* @__PURE__ */ define("Float", () => ({
  kind: "number",
  code: "type",
  params: { expected: "number" },
  rule: "must be a number",
  test: isFloat,
  jsonSchema: { type: "number" },
}));

export function isFloat(value: unknown): value is number {
  return typeof value === "number" && !Number.isNaN(value);
}

/** A bigint. */
export const BigInteger: DescriptorClass<[], bigint> = /* @__PURE__ */ define("BigInteger", () => ({
  kind: "bigint",
  code: "type",
  params: { expected: "bigint" },
  rule: "must be a bigint",
  test: (value) => typeof value === "bigint",
}));

/** An object with numeric `re` and `im`. */
export const Complex: DescriptorClass<[], { re: number; im: number }> = /* @__PURE__ */ define("Complex", () => ({
  kind: "complex",
  code: "type",
  params: { expected: "complex" },
  rule: "must be a complex number { re, im }",
  test: (value) => isObject(value) && "re" in value && "im" in value && isFloat(value.re) && isFloat(value.im),
  jsonSchema: {
    type: "object",
    properties: { re: { type: "number" }, im: { type: "number" } },
    required: ["re", "im"],
  },
}));

/** A valid Date. */
export const DateTime: DescriptorClass<[], Date> = /* @__PURE__ */ define("DateTime", () => ({
  kind: "date",
  code: "type",
  params: { expected: "date" },
  rule: "must be a valid Date",
  test: isValidDate,
}));

export function isValidDate(value: unknown): value is Date {
  return isDate(value) && !Number.isNaN(value.getTime());
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- nothing is known of it, yet it must be callable
type AnyFunction = (...args: any[]) => unknown;

/** A function. `Callable<(n: number) => string>()` gives it a type, which is not checked. */
export const Callable: {
  <F extends AnyFunction = AnyFunction>(): Descriptor<F>;
  new <F extends AnyFunction = AnyFunction>(): Descriptor<F>;
} = /* @__PURE__ */ define("Callable", () => ({
  code: "type",
  params: { expected: "function" },
  rule: "must be a function",
  test: (value) => typeof value === "function",
}));

/** Anything but `null` and `undefined`. */
export const NotNone: DescriptorClass<[], NonNullable<unknown>> = /* @__PURE__ */ define("NotNone", () => ({
  code: "type",
  rule: "must not be null or undefined",
  test: (value) => value !== null && value !== undefined,
  jsonSchema: { not: { type: "null" } },
}));

/** An instance of the class or of a subclass. */
export const InstanceOf: {
  <T>(type: abstract new (...args: never) => T): Descriptor<T>;
  new <T>(type: abstract new (...args: never) => T): Descriptor<T>;
} = /* @__PURE__ */ define("InstanceOf", (type: Class) => {
  demand(typeof type === "function" && !!type.prototype, "InstanceOf", "a class", type);
  return {
    code: "type",
    params: { expected: "instance", of: nameOf(type) },
    rule: () => `must be an instance of ${nameOf(type)}`,
    test: (value) => value instanceof type,
  };
});

/** A value that has the property, which may be inherited or on a primitive. */
export const HasAttr: {
  <K extends PropertyKey>(key: K): Descriptor<Record<K, unknown>>;
  new <K extends PropertyKey>(key: K): Descriptor<Record<K, unknown>>;
} = /* @__PURE__ */ define("HasAttr", (key: PropertyKey) => {
  demand(["string", "number", "symbol"].includes(typeof key), "HasAttr", "a property name", key);
  return {
    code: "type",
    params: { property: String(key) },
    rule: `must have the property ${show(key)}`,
    test: (value) => value !== null && value !== undefined && key in Object(value),
  };
});
