// What `for` goes over, in a statement or a comprehension.
import { variable } from "../../output/code";
import type { Shape } from "../records";
import type { Expression, Node } from "../syntax";
import { membersOf } from "../values/constants";
import { itemsOf } from "../values/library";
import { condition } from "./conditions";
import { present } from "./operations";
import { isOnly, itemOf, loosened, SHAPES } from "./shapes";
import { isDotted, known, refuse, variableName, type Frame, type Term } from "./terms";

/** What a loop goes over, as an array or a set. */
export function iterated(node: Expression, frame: Frame): { text: string; item: Shape } {
  const given = (isDotted(node, frame) && membersOf(node, frame.scope)) || frame.translate(node, frame);
  const { text, shape } = present(
    given.value?.kind === "dict" ? known({ kind: "list", items: itemsOf(given.value) }) : given,
  );
  if (isOnly(shape, "str")) return { text: `[...${text}]`, item: SHAPES.str };
  if (isOnly(shape, "dict")) return { text: `Object.keys(${text})`, item: SHAPES.str };
  const item = itemOf(shape);
  if (item.length > 0 && isOnly(shape, "list", "tuple")) return { text, item };
  // Python's order is by chance only for strings.
  return item.length > 0 && isOnly(shape, "set") && isOnly(item, "str") ? { text: `[...${text}]`, item } : refuse();
}

/** `use` gets the array, the start of a callback for it, and the frame inside that. */
export function comprehension(
  { generators }: Node<"ListComp" | "GeneratorExp">,
  outer: Frame,
  use: (items: string, arrow: string, frame: Frame) => Term,
): Term {
  const [{ target, iter, ifs, is_async }, ...more] = generators as [(typeof generators)[number]];
  if (more.length > 0 || is_async || target.nodeType !== "Name") return refuse();
  const { text, item } = iterated(iter, outer);
  const name = variableName(target.id, outer);
  const variables = new Map(outer.variables).set(target.id, { text: name, shape: item, isPlace: true });
  // Inside a callback, the compiler forgets what it knew of properties and of variables that change.
  const isLasting = (place: string): boolean =>
    [...variables.values()].some((term) => term?.isConstant && term.text === place);
  const frame = {
    ...outer,
    variables,
    isInFunction: true,
    facts: new Map([...outer.facts].filter(([place]) => isLasting(place))),
  };
  const arrow = `(${variable(name)}) =>`;
  return use(text + ifs.map((test) => `.filter(${arrow} ${condition(test, frame).text})`).join(""), arrow, frame);
}

/** A list comprehension, or a generator that is used up at once. */
export const listOf = (node: Node<"ListComp" | "GeneratorExp">, outer: Frame): Term =>
  comprehension(node, outer, (items, arrow, frame) => {
    const { text, shape } = frame.translate(node.elt, frame);
    const isSame = arrow === `(${variable(text)}) =>` && node.generators[0]!.ifs.length > 0;
    return {
      text: isSame ? items : `${items}.map(${arrow} ${text})`,
      shape: [{ kind: "list", item: loosened(shape) }],
    };
  });
