// From the text of a Python file to a module.
import { PortError } from "../input";
import { comments } from "../output/comment-text";
import { Module } from "../output/module";
import { ClassReader } from "./read/classes";
import { closingNotesOf, headingOf } from "./read/rest-of-module";
import { Scope } from "./scope";
import { Source } from "./syntax";
import { ClassWriter } from "./write/class-code";
import { printEnum } from "./write/enum-code";

function parse(path: string, text: string): Source {
  try {
    return new Source(text);
  } catch (error) {
    if (error instanceof RangeError) throw error;
    const { message, lineno } = error as Error & { lineno?: number };
    const line = lineno ?? /\bline (\d+)/.exec(message)?.[1];
    const problem = message
      .replace(/ at line \d+.*/s, "")
      .replace(/\s+/g, " ")
      .slice(0, 200);
    throw new PortError(`${path}${line ? `:${line}` : ""}: this is not Python 3: ${problem}`);
  }
}

export function portPython(path: string, text: string): Module {
  const source = parse(path, text);
  const output = new Module();
  const scope = new Scope(source, output, source.body);
  const { declarations, leftOut } = new ClassReader(scope);
  if (declarations.length === 0) {
    throw new PortError(`${path}: the file has no class${leftOut.length > 0 ? " with fields" : ""} to port`);
  }
  output.heading.push(...headingOf(source));
  for (const each of declarations) if (each.kind === "enum") output.declarations.push(printEnum(each, output.todos));
  const writer = new ClassWriter(
    declarations.filter((each) => each.kind === "model"),
    output,
  );
  for (const model of writer.graph.ordered()) writer.write(model);

  for (const note of [...leftOut, ...closingNotesOf(scope)]) output.declarations.push(comments([note], output.todos));
  return output;
}
