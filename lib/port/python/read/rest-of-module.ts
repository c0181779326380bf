// What stands outside the classes of a module and still bears on them.
import { wrapped, type Note, type Todo } from "../../output/comment-text";
import { translatedFunctions } from "../expressions/functions";
import { translationOf } from "../records";
import type { Scope } from "../scope";
import { docstringOf, everything, inScope, isFunction, type Node, type Source } from "../syntax";
import { commentsAround } from "./comments";

/** The file's opening comments, which may be its licence, and its docstring. */
export function headingOf(source: Source): Note[] {
  const [first] = source.body;
  if (!first) return [];
  const { earlier, above } = commentsAround(first, source, 0);
  const opening = [...earlier, ...(first.nodeType === "ClassDef" ? [] : above)].join("\n");
  const heading = [opening, docstringOf(first)].filter(Boolean).join("\n\n");
  return heading ? [heading] : [];
}

/** `Settings.port = 80` */
function changeIn(node: Node, module: Scope): Todo[] {
  if (node.nodeType !== "Assign" && node.nodeType !== "AugAssign") return [];
  const targets = node.nodeType === "Assign" ? node.targets : [node.target];
  const changed = targets.flatMap((target) => (target.nodeType === "Name" ? [] : everything(target)));
  const target = changed.map((each) => each.nodeType === "Name" && translationOf(each, module)).find(Boolean);
  return target ? [module.source.todo(node, `this change to ${target.node.name} is not translated`)] : [];
}

/** `Settings(_env_file=".env")` */
function sourcesIn(node: Node, module: Scope): Todo[] {
  if (node.nodeType !== "Call" || !node.keywords.some(({ arg }) => arg?.startsWith("_"))) return [];
  const target = translationOf(node.func, module);
  if (target?.kind !== "model" || !target.settings) return [];
  return [module.source.todo(node, `these options for ${target.node.name} are not among those for load`)];
}

export function closingNotesOf(module: Scope): Note[] {
  const { body } = module.source;
  const functions = body
    .filter(isFunction)
    .filter((node) => !translatedFunctions.has(node))
    .map(({ name }) => name);
  return [
    ...body.flatMap(inScope).flatMap((node) => changeIn(node, module)),
    ...body.flatMap(everything).flatMap((node) => sourcesIn(node, module)),
    ...(functions.length > 0
      ? [wrapped(`Only classes are ported, and not these functions: ${functions.join(", ")}`)]
      : []),
  ];
}
