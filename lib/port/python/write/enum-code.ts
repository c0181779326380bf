import { key } from "../../output/code";
import { comments, docComment, type Todo } from "../../output/comment-text";
import type { Output } from "../../output/output";
import { placeOf, type Enumeration } from "../records";
import { scalarCode } from "../values/scalar-code";

/** A const object and its type: unlike an `enum`, it holds any value, and a plain string may stand for a member. */
function printEnum({ name, doc, notes, members, closing }: Enumeration, todos: Set<Todo>): string {
  const entries = [...members].map(
    ([member, { value, notes: own }]) => `${comments(own, todos)}${key(member)}: ${scalarCode(value).text},\n`,
  );
  const constant = `export const ${name} = {\n${entries.join("")}${comments(closing, todos)}} as const;`;
  return `${comments(notes, todos)}${docComment(doc)}${constant}\nexport type ${name} = (typeof ${name})[keyof typeof ${name}];`;
}

/** Adds an enum to the output. */
export function declareEnum(enumeration: Enumeration, output: Output): void {
  output.add({ ...placeOf(enumeration), section: "enum", print: (todos) => printEnum(enumeration, todos) });
}
