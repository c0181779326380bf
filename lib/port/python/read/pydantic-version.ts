// Which pydantic a class is written for. The two differ on `Optional` without a default, among other things.
import type { Scope } from "../scope";
import { assignmentOf, everything, type Node } from "../syntax";
import { isConfig } from "./model-config";

/** What code shows of its version, the surest sign first. Code that shows none is of the second. */
const SIGNS = ["first", "second", "likelyFirst", "none"] as const;

/** One of those. */
export type VersionSign = (typeof SIGNS)[number];

/** Options, arguments of `Field` and methods that the first version lacks. */
const WORD_OF_PYDANTIC_2 =
  /^(?:from_attributes|populate_by_name|json_schema_extra=?|pattern=|(?:validation|serialization)_alias=|model_(?:dump|validate)(?:_json)?)$/;

/** What the whole name of something from a library shows. */
export function signOfPath(path: string): VersionSign {
  if (/^pydantic\.(?:v1\.|BaseSettings$)/.test(path)) return "first";
  if (/^pydantic_settings|(?:(?:field|model)_(?:validator|serializer)|ConfigDict|computed_field)$/.test(path))
    return "second";
  return /^pydantic\.(?:root_)?validator$/.test(path) ? "likelyFirst" : "none";
}

/** The sign that counts. */
export const surestOf = (signs: readonly VersionSign[]): VersionSign =>
  SIGNS.find((sign) => signs.includes(sign)) ?? "none";

/** As the module's own imports spell it. Following them would read every file that it mentions. */
export function writtenPathOf(node: Node, module: Scope): string {
  if (node.nodeType === "Attribute") return `${writtenPathOf(node.value, module)}.${node.attr}`;
  if (node.nodeType !== "Name") return "";
  const binding = module.bindings.get(node.id);
  return binding?.kind === "import" ? binding.path : binding ? "" : node.id;
}

function wordsOf(node: Node, module: Scope): string[] {
  if (node.nodeType === "Attribute") return [node.attr];
  const isField = node.nodeType === "Call" && /\bField$/.test(writtenPathOf(node.func, module));
  return isField ? node.keywords.map(({ arg }) => `${arg}=`) : [assignmentOf(node)?.name ?? ""];
}

const signs = new WeakMap<Scope, VersionSign>();

/** What a whole module shows. */
export function signOfModule(module: Scope): VersionSign {
  if (!signs.has(module)) {
    const signOf = (node: Node): VersionSign => {
      if (isConfig(node)) return node.nodeType === "ClassDef" ? "none" : "second";
      if (wordsOf(node, module).some((word) => WORD_OF_PYDANTIC_2.test(word))) return "second";
      return signOfPath(writtenPathOf(node, module));
    };
    const hasConfig = module.classes.some(({ node }) => node.body.some(isConfig));
    signs.set(
      module,
      surestOf([...module.source.body.flatMap(everything).map(signOf), hasConfig ? "likelyFirst" : "none"]),
    );
  }
  return signs.get(module)!;
}
