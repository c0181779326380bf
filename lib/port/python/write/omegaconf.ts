// The defaults of a structured config, to which OmegaConf gives a meaning: "???" and "${name}".
import { variable } from "../../output/code";
import { Names } from "../../output/names";
import { either, isOnly, SHAPES } from "../expressions/shapes";
import { refuse, shapeOfType, variableName, type Term } from "../expressions/terms";
import { joined, knownText, printed } from "../expressions/texts";
import { frameOf } from "../expressions/translate";
import { allFields, type Field, type Model, type Value } from "../records";
import { everything } from "../syntax";
import { innerValues } from "../values/constants";
import { typeText, type Context } from "./descriptors";

/** Whether a default is or has a text that means something to OmegaConf. */
export const hasMarks = (value: Value): boolean =>
  value.kind === "str" || value.kind === "path"
    ? value.value === "???" || value.value.includes("${")
    : innerValues(value).some(hasMarks);

/** A class that is stored under a group or a package is not the root from which references start. */
const isPlaced = ({ scope }: Model): boolean =>
  [scope.module, ...scope.application.inputs]
    .flatMap(({ source }) => source.body.flatMap(everything))
    .some((node) => node.nodeType === "Call" && node.keywords.some(({ arg }) => arg === "group" || arg === "package"));

/** The function for `.defaultFrom()`. Only references to plain fields above in the same class are translated. */
export function referringDefault(text: string, field: Field, context: Context): string {
  const { model } = context.options;
  const fields = allFields(model);
  const above = fields.slice(
    0,
    fields.findIndex(({ name }) => name === field.name),
  );
  const names = new Names();
  const read = new Map<Field, Term>();
  const parts = text.split(/\$\{(\.?\w+)\}/).map((part, index) => {
    if (index % 2 === 0) return /\$\{|\\$/.test(part) ? refuse() : knownText(part);
    if (!part.startsWith(".") && (context.options.isNested || isPlaced(model))) refuse();
    const other = above.find(({ name }) => name === part.replace(".", "")) ?? refuse();
    const shape = shapeOfType(other.type);
    if (other.optional || !isOnly(shape, "str", "int", "float", "bool")) refuse();
    if (!read.has(other)) read.set(other, { text: variableName(other.name, { names }), shape, isPlace: true });
    return read.get(other)!;
  });
  const own = shapeOfType(field.type);
  const [only] = parts.length === 3 && /^\$\{.*\}$/.test(text) ? [parts[1]!] : [];
  const isSame =
    only &&
    only.shape.every(({ kind }) =>
      either(own, isOnly(own, "float") ? SHAPES.int : []).some((each) => each.kind === kind),
    );
  const result = isSame
    ? only
    : own.some(({ kind }) => kind === "str" || kind === "path")
      ? joined(parts.map((part) => printed(part, "str", frameOf(model.scope))))
      : refuse();
  const entries = [...read].map(
    ([other, term]) => [context.fieldName(model, other.name), term.text, typeText(other.type)] as const,
  );
  const pattern = entries.map(([name, local]) => (name === local ? variable(local) : `${name}: ${variable(local)}`));
  return `({ ${pattern.join(", ")} }: { ${entries.map(([name, , type]) => `${name}: ${type}`).join("; ")} }) => ${result.text}`;
}
