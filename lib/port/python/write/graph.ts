// Which classes need which others.
import { partsOf, type Field, type Model, type Type, type Value } from "../records";
import { innerValues } from "../values/constants";

export const typesIn = (type: Type): Type[] => [type, ...partsOf(type).flatMap(typesIn)];

export const instancesIn = (value: Value): Model[] => [
  ...(value.kind === "instance" ? [value.model] : []),
  ...innerValues(value).flatMap(instancesIn),
];

export const classesIn = ({ type, initial }: Field): Model[] => [
  ...typesIn(type).flatMap((each) => (each.kind === "class" ? each.model : [])),
  ...(initial ? instancesIn(initial) : []),
];

export class Graph {
  readonly #reached = new Map<Model, Set<Model>>();
  readonly #nested: Set<Model>;

  constructor(readonly models: readonly Model[]) {
    this.#nested = new Set(models.flatMap((model) => model.fields.flatMap(classesIn).filter((each) => each !== model)));
  }

  /** The class, with all that it derives from or holds, at any depth. */
  reachedFrom(start: Model): Set<Model> {
    let reached = this.#reached.get(start);
    if (!reached) {
      this.#reached.set(start, (reached = new Set([start])));
      for (const { bases, fields } of reached)
        for (const next of [...bases, ...fields.flatMap(classesIn)]) reached.add(next);
    }
    return reached;
  }

  leads(from: Model, to: Model): boolean {
    return this.reachedFrom(from).has(to);
  }

  /** Whether another class holds it. */
  isNested(model: Model): boolean {
    return this.#nested.has(model);
  }

  /** The order of the file, but with each class after those that it needs. In a cycle, only a base is needed. */
  ordered(): Model[] {
    const done = new Set<Model>();
    const visit = (model: Model): void => {
      if (done.has(model)) return;
      const held = model.fields.flatMap(classesIn).filter((each) => !this.leads(each, model));
      for (const each of [...model.bases, ...held]) visit(each);
      done.add(model);
    };
    this.models.forEach(visit);
    return [...done];
  }
}
