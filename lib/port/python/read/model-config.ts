// The options of a whole class: `model_config`, `class Config`, and keywords of the class or its decorator.
import type { Model } from "../records";
import { follow, type Scoped } from "../scope";
import {
  argumentsOf,
  assignmentOf,
  attempt,
  docstringOf,
  lastName,
  stringOf,
  Untranslatable,
  type Node,
} from "../syntax";

/** An inner `Config` with a decorator, or that is a model itself, is a class like any other. */
export function isConfig(statement: Node): boolean {
  if (statement.nodeType !== "ClassDef") return assignmentOf(statement)?.name === "model_config";
  const isModel = statement.bases.some((base) => /^Base(?:Model|Settings)$/.test(lastName(base) ?? ""));
  return statement.name === "Config" && statement.decorator_list.length === 0 && !isModel;
}

/** Only to pydantic is `model_config` anything but a field's name. */
export const isConfigOf = (statement: Node, { flavour }: Model): boolean =>
  isConfig(statement) && (flavour === "pydantic" || statement.nodeType === "ClassDef");

type Entries = [name: string, option: Scoped][];

export function entriesOf(given: Scoped): Entries {
  const { node, scope } = follow(given);
  if (node.nodeType === "Dict") {
    return node.values.flatMap((value, index): Entries => {
      const key = node.keys[index];
      return key
        ? [[stringOf(key) ?? scope.source.textOf(key), { node: value, scope }]]
        : entriesOf({ node: value, scope });
    });
  }
  if (node.nodeType !== "Call" || !/^(?:dict|\w*ConfigDict)$/.test(scope.nameOf(node.func))) throw new Untranslatable();
  return [...argumentsOf(node)].map(([name, value]) => [name, { node: value, scope }]);
}

function readConfigClass(node: Node<"ClassDef">, model: Model): Entries {
  const { scope } = model.scope.classes.find((each) => each.node === node)!;
  const reason = `${model.node.name}: this part of its Config is not translated`;
  for (const base of node.bases) {
    if (scope.nameOf(base) !== "BaseConfig") model.notes.push(scope.source.todo(base, reason));
  }
  return node.body.flatMap((statement): Entries => {
    const { name, value } = assignmentOf(statement) ?? {};
    if (name && value) return [[name, { node: value, scope }]];
    const isEmpty = statement.nodeType === "Pass" || docstringOf(statement) !== undefined;
    if (!isEmpty) model.notes.push(scope.source.todo(statement, reason));
    return [];
  });
}

/** What the body of the class says. */
export function configInBody(model: Model): Entries {
  const { node, scope, notes } = model;
  return node.body
    .filter((statement) => isConfigOf(statement, model))
    .flatMap((statement) => {
      if (statement.nodeType === "ClassDef") return readConfigClass(statement, model);
      const { value } = assignmentOf(statement)!;
      const entries = value ? attempt(() => entriesOf({ node: value, scope })) : [];
      if (!entries) notes.push(scope.source.todo(statement, `${node.name}: its model_config is not translated`));
      return entries ?? [];
    });
}
