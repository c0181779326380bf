// Comments. Text from the input can neither end one nor speak to the compiler through one.

/** Something that was not translated. */
export interface Todo {
  /** Without it, the line is in the file that is being ported. */
  file?: string | undefined;
  line: number;
  reason: string;
  /** What the input says there. */
  original?: string | undefined;
}

/** A comment: a plain one, or a TODO. */
export type Note = string | Todo;

const linesOf = (text: string): string[] =>
  text
    .replace(/@ts-|prettier-ignore/g, (found) => found.replace("-", "\\-"))
    .split(/\r\n?|[\n\u2028\u2029]/)
    .map((line) => line.replace(/(?!\t)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd").trimEnd());

const lineComment = (text: string, indent = ""): string =>
  linesOf(text)
    .map((line) => `${`// ${indent}${line}`.trimEnd()}\n`)
    .join("");

/** A sentence of ours, in lines that fit. */
export const wrapped = (text: string): string => text.replace(/(?=.{113})(.{1,112}) /g, "$1\n");

/** Writes the notes, and adds each TODO to `todos`: none can be in the output without being on the list. */
export function comments(notes: readonly Note[], todos: Set<Todo>): string {
  const write = (note: Note): string => {
    if (typeof note === "string") return lineComment(note);
    todos.add(note);
    const heading = wrapped(`TODO(port): ${note.reason}`);
    return lineComment(heading) + (note.original ? lineComment(note.original, "  ") : "");
  };
  return notes.map(write).join("");
}

export function docComment(text: string | undefined): string {
  if (!text) return "";
  const lines = linesOf(text.replaceAll("*/", "*\\/"));
  if (lines.length === 1) return `/** ${lines[0]} */\n`;
  return `/**\n${lines.map((line) => `${` * ${line}`.trimEnd()}\n`).join("")} */\n`;
}
