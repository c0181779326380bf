// What an expression may be when it runs. An operation is translated only for shapes on which both languages agree.
import { literal } from "../../output/code";
import type { Shape, Variant } from "../records";
import { Untranslatable } from "../syntax";

/** The name of a variant. */
export type Kind = Variant["kind"];

/** The shapes that need no more than a name. */
export const SHAPES = {
  none: [{ kind: "none" }],
  bool: [true, false].map((value) => ({ kind: "bool", literal: value }) as const),
  int: [{ kind: "int" }],
  float: [{ kind: "float" }],
  number: [{ kind: "int" }, { kind: "float" }],
  str: [{ kind: "str" }],
  strings: [{ kind: "list", item: [{ kind: "str" }] }],
  path: [{ kind: "path" }],
  any: [{ kind: "any" }],
  opaque: [{ kind: "opaque" }],
} satisfies Record<string, Shape>;

/** Whether the value is surely of one of the kinds. */
export const isOnly = (shape: Shape, ...kinds: Kind[]): boolean => shape.every(({ kind }) => kinds.includes(kind));

/** Whether it may be. */
export const mayBe = (shape: Shape, ...kinds: Kind[]): boolean => shape.some(({ kind }) => kinds.includes(kind));

/** What is left once None is ruled out. */
export const withoutNone = (shape: Shape): Shape => shape.filter(({ kind }) => kind !== "none");

function includes(outer: Variant, inner: Variant): boolean {
  if (outer.kind === "any") return inner.kind !== "opaque";
  if (outer.kind !== inner.kind) return false;
  if ("item" in outer) return "item" in inner && fits(inner.item, outer.item);
  const entries: Record<string, unknown> = inner;
  return Object.entries(outer).every(([name, value]) => entries[name] === value);
}

/** Whether every value of the first shape is one of the second. */
export const fits = (inner: Shape, outer: Shape): boolean =>
  inner.every((variant) => outer.some((each) => includes(each, variant)));

/** What is any of the shapes. */
export function either(...shapes: Shape[]): Shape {
  let result: Variant[] = [];
  for (const variant of shapes.flat()) {
    if (!fits([variant], result)) result = [...result.filter((each) => !includes(variant, each)), variant];
  }
  return result;
}

/** Without the knowledge of which string or number it is. */
export const loosened = (shape: Shape): Shape =>
  either(...shape.map((each) => (/^(?:bool|int|float|str)$/.test(each.kind) ? SHAPES[each.kind as "int"] : [each])));

/** What the collections among the variants hold. */
export const itemOf = (shape: Shape): Shape => either(...shape.map((each) => ("item" in each ? each.item : [])));

function variantText(variant: Variant): string {
  switch (variant.kind) {
    case "none":
      return "null";
    case "any":
      return "unknown";
    case "opaque":
      throw new Untranslatable();
    case "member":
      return variant.of.name;
    case "instance":
      return variant.model.name;
    case "object":
      return variant.type;
    case "list":
    case "tuple":
      return `readonly (${shapeText(variant.item)})[]`;
    case "set":
      return `ReadonlySet<${shapeText(variant.item)}>`;
    case "dict":
      return `Readonly<Record<string, ${shapeText(variant.item)}>>`;
    default:
      if ("literal" in variant) return literal(variant.literal).text;
      return variant.kind === "int" || variant.kind === "float" ? "number" : "string";
  }
}

/** The TypeScript type. */
export function shapeText(shape: Shape): string {
  const isBoolean = fits(SHAPES.bool, shape);
  const texts = shape
    .toSorted((a, b) => Number(a.kind === "none") - Number(b.kind === "none"))
    .map((variant) => (variant.kind === "bool" && isBoolean ? "boolean" : variantText(variant)));
  return [...new Set(texts)].join(" | ") || "never";
}
