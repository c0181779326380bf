// pydantic's private attributes, which are state of an instance and none of its data.
import { camelCase } from "../../output/names";
import { either, fits, mayBe, SHAPES, shapeText } from "../expressions/shapes";
import { refuse, shapeOfType } from "../expressions/terms";
import { frameOf, translate } from "../expressions/translate";
import { allMethods, type Model, type Shape } from "../records";
import { argumentsOf, calleeOf, type Expression } from "../syntax";
import { AnnotationReader } from "../types/annotations";

/** What a parameter or an attribute holds. Nothing converts its value, so an int stays one. */
export function uncheckedShape(annotation: Expression | undefined, { scope }: Model): Shape {
  if (!annotation) return SHAPES.any;
  const reader = new AnnotationReader("", { line: 0 }, []);
  const shape = shapeOfType(reader.read(annotation, scope));
  return reader.notes.length > 0 ? refuse() : either(shape, mayBe(shape, "float") ? SHAPES.int : []);
}

/** A private attribute of the output. */
export interface Private {
  name: string;
  shape: Shape;
  text: string;
}

/**
 * A getter and a setter over a `#private` member, since an ordinary property would count as a key of the instance.
 * Throws `Untranslatable` if its `family` has a check, which would run before that member exists.
 */
export function privateOf(given: Model["privates"][number], model: Model, family: readonly Model[]): Private {
  const { scope } = model;
  const name = `_${camelCase(given.name)}`;
  const hasCheck = family.some((each) => [...allMethods(each).values()].some(({ role }) => role?.kind === "check"));
  const namesakes = family.flatMap((each) =>
    [...each.scope.bindings.keys()].filter((one) => one.startsWith("_") && `_${camelCase(one)}` === name),
  );
  if (model.flavour !== "pydantic" || hasCheck || namesakes.length > 1 || !/^_(?!constructor$)[a-z]\w*$/i.test(name))
    refuse();
  const value = given.value ?? refuse();
  const args = scope.nameOf(calleeOf(value)) === "PrivateAttr" ? argumentsOf(value, ["default"]) : undefined;
  const initial = translate(args ? (args.size === 1 && args.get("default")) || refuse() : value, frameOf(scope));
  const shape = uncheckedShape(given.annotation, model);
  if (!initial.value || !fits(initial.shape, shape)) refuse();
  const [type, member] = [shapeText(shape), `#${name.slice(1)}`];
  const getter = `get ${name}(): ${type} {\nreturn this.${member};\n}`;
  const setter = `set ${name}(value: ${type}) {\nthis.${member} = value;\n}`;
  return { name, shape, text: `${member}: ${type} = ${initial.text};\n${getter}\n${setter}` };
}
