// pydantic's private attributes, which are state of an instance and none of its data.
import { camelCase } from "../../output/names";
import { either, fits, mayBe, SHAPES, shapeText } from "../expressions/shapes";
import { refuse, shapeOfType, type Term } from "../expressions/terms";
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

/** The private attributes that a getter or a method uses, also through others. */
export interface Uses {
  reads: ReadonlySet<string>;
  writes: ReadonlySet<string>;
}

/** Gathers the uses of one function while it is translated. */
export class PrivateUses {
  readonly #reads = new Set<string>();
  readonly #writes = new Set<string>();
  /** What it calls that assigns. */
  readonly #writers = new Set<Uses & { name: string }>();

  read(name: string, term: Term): Term {
    this.#reads.add(name);
    return term;
  }

  write(name: string, term: Term): Term {
    this.#writes.add(name);
    return this.read(name, term);
  }

  call(member: Uses & { name: string }): void {
    if (member.writes.size > 0) this.#writers.add(member);
    else for (const name of member.reads) this.#reads.add(name);
  }

  /**
   * Throws `Untranslatable` where a call may change what the function has tested, or where its `body` may make the call
   * twice, as the output does with some operands.
   */
  settle(body: string): Uses {
    const writes = new Set(this.#writes);
    for (const writer of this.#writers) {
      const isRepeated = body.split("\n").some((line) => line.split(new RegExp(`this\\.${writer.name}\\b`)).length > 2);
      if (isRepeated || [...writer.writes].some((name) => this.#reads.has(name))) refuse();
      for (const name of writer.writes) writes.add(name);
    }
    return { reads: this.#reads, writes };
  }
}
