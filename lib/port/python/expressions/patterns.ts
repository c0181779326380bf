// `re.compile`, whose result is only ever its pattern here.
import type { Scope } from "../scope";
import { argumentsOf, Untranslatable, type Expression } from "../syntax";
import { textOf } from "../values/library";
import { refuse, standIn, type Frame, type Term } from "./terms";

const FLAGS = new Map(Object.entries({ I: "i", IGNORECASE: "i", M: "m", MULTILINE: "m", S: "s", DOTALL: "s" }));

function flagsOf(node: Expression, scope: Scope): string {
  if (node.nodeType === "BinOp" && node.op.nodeType === "BitOr") {
    return flagsOf(node.left, scope) + flagsOf(node.right, scope);
  }
  const flag = FLAGS.get(scope.nameOf(node));
  if (!flag) throw new Untranslatable();
  return flag;
}

/** The term for a call of it, with the flags in front of the pattern. */
export function compiled(node: Expression, frame: Frame): Term {
  const args = argumentsOf(node, ["pattern", "flags"]);
  const text = textOf(frame.translate(args.get("pattern") ?? refuse(), frame).value ?? refuse());
  const flags = args.get("flags");
  return standIn({ pattern: flags ? `(?${flagsOf(flags, frame.scope)})${text}` : text });
}
