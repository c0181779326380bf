// The comments that belong to a statement.
import { firstLine, lastLine, type Source, type Statement } from "../syntax";

export interface Comments {
  /** Between the previous statement and this one, but set off from it. */
  earlier: string[];
  above: string[];
  beside: string[];
}

function commentsBetween(source: Source, from: number, to: number): string[] {
  const found: string[] = [];
  for (let line = from; line <= to; line++) {
    const comment = source.comments.get(line);
    if (comment) found.push(comment.text);
  }
  return found;
}

/** `after` is the last line of the previous statement. */
export function commentsAround(statement: Statement, source: Source, after = Infinity): Comments {
  const first = firstLine(statement);
  let start = first;
  while (source.comments.get(start - 1)?.indent === statement.col_offset) start--;
  return {
    earlier: commentsBetween(source, after + 1, start - 1),
    above: commentsBetween(source, start, first - 1),
    beside: commentsBetween(source, first, lastLine(statement)),
  };
}

/** Those that follow the last statement of a body and are still indented as part of it. */
export function closingComments(body: readonly Statement[], source: Source): string[] {
  const last = body.at(-1)!;
  const found: string[] = [];
  for (let line = lastLine(last) + 1; line <= source.lineCount; line++) {
    const comment = source.comments.get(line);
    if (comment && (comment.indent ?? -1) >= last.col_offset) found.push(comment.text);
    else if (!source.isBlank(line)) break;
  }
  return found;
}
