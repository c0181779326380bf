// Python source: its tree, the text of each node, and its comments.
// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- it is an error under one of our two module settings
// @ts-ignore -- py-ast has a CommonJS build, but declares its types for ES modules alone
import { iterChildNodes, Lexer, parse, type ASTNodeUnion, type ExprNode, type Located, type StmtNode } from "py-ast";
import type { Todo } from "../output/comment-text";

export type Expression = ExprNode;
export type Statement = StmtNode;
export type Node<Type extends ASTNodeUnion["nodeType"] = ASTNodeUnion["nodeType"]> = Extract<
  ASTNodeUnion,
  { nodeType: Type }
>;

export const childrenOf = (node: Node): Node[] => [...iterChildNodes(node)];

/** A node and all in it. */
export const everything = (node: Node): Node[] => [node, ...childrenOf(node).flatMap(everything)];

/** A copy of a tree, in which each node for which `by` gives another has made way for that. */
export function replaced<Tree extends Node>(tree: Tree, by: (node: Node) => Node | undefined): Tree {
  const copy = (part: unknown): unknown => {
    if (Array.isArray(part)) return part.map(copy);
    if (typeof part !== "object" || part === null) return part;
    const other = "nodeType" in part && by(part as Node);
    return other || Object.fromEntries(Object.entries(part).map(([name, each]) => [name, copy(each)]));
  };
  return copy(tree) as Tree;
}

export interface Comment {
  text: string;
  /** Where it starts, if it has the line to itself. */
  indent: number | undefined;
}

/** What speaks to Python's tools and would mean nothing here. */
const PRAGMA = /#\s*(?:noqa|nosec|type:|pyright:|pylint:|mypy:|ruff:|fmt:|pragma\b|-\*-|coding[:=])[^#]*|^#!.*/gi;

type Token = ReturnType<Lexer["tokenize"]>[number];

/** The parser lacks Python 3.14's `except A, B:`. It is given `except A| B:`, in which everything keeps its column. */
function withOneExceptionEach(written: readonly string[], tokens: readonly Token[]): string {
  const lines = [...written];
  let depth: number | undefined;
  for (const [index, { type, value, lineno, col_offset }] of tokens.entries()) {
    if (String(type) === "EXCEPT") depth = 0;
    else if (depth === undefined || String(type) === "STRING") continue;
    else if (/^[([{]$/.test(value)) depth++;
    else if (/^[)\]}]$/.test(value)) depth--;
    else if (depth === 0 && value === ":") depth = undefined;
    else if (depth === 0 && value === ",") {
      const line = Buffer.from(lines[lineno - 1]!);
      line.write(tokens[index + 1]?.value === ":" ? " " : "|", col_offset);
      lines[lineno - 1] = line.toString();
    }
  }
  return lines.join("\n");
}

export class Source {
  readonly body: Statement[];
  /** By line. */
  readonly comments = new Map<number, Comment>();
  readonly #lines: string[];

  /** `path` is the file's, as messages show it. Throws what the parser throws. */
  constructor(
    given: string,
    readonly path: string,
  ) {
    // The parser does not know that a form feed may have a line to itself.
    const text = given.replace(/^\f$/gm, "");
    this.#lines = text.split("\n");
    const tokens = new Lexer(text).tokenize();
    this.body = parse(withOneExceptionEach(this.#lines, tokens)).body;
    for (const { type, value, lineno, col_offset } of tokens) {
      const words = String(type) === "COMMENT" ? value.replace(PRAGMA, "").trim() : "";
      const indent = this.#lines[lineno - 1]?.trim() === value.trim() ? col_offset : undefined;
      if (words) this.comments.set(lineno, { text: words.replace(/^#+:? ?/, ""), indent });
    }
  }

  get lineCount(): number {
    return this.#lines.length;
  }

  isBlank(line: number): boolean {
    return !this.#lines[line - 1]?.trim();
  }

  /** As written, with its decorators and without the indentation of its first line. */
  textOf(node: Located): string {
    const first = firstLine(node);
    const lines = this.#lines.slice(first - 1, lastLine(node));
    const indent = /^\s*/.exec(lines[0]!)![0];
    // Columns count the bytes of UTF-8.
    lines.push(Buffer.from(lines.pop()!).toString("utf8", 0, node.end_col_offset));
    lines[0] = Buffer.from(lines[0]!).toString("utf8", node.col_offset);
    return lines
      .map((line, index) => (index > 0 && line.startsWith(indent) ? line.slice(indent.length) : line))
      .join("\n");
  }

  /** A TODO that quotes the node, or else `original`. */
  todo(node: Located, reason: string, original = this.textOf(node)): Todo {
    return { file: this.path, line: firstLine(node), reason, original };
  }

  /** A TODO that quotes nothing. */
  todoAt(line: number, reason: string): Todo {
    return { file: this.path, line, reason };
  }
}

export const firstLine = (node: Located): number =>
  (node as Partial<Node<"ClassDef">>).decorator_list?.[0]?.lineno ?? node.lineno;

export const lastLine = (node: Located): number => node.end_lineno ?? node.lineno;

/** The text of a string literal. The parser gives bytes and `...` as strings too. */
export function stringOf(node: Expression | undefined): string | undefined {
  const isString = node?.nodeType === "Constant" && node.quote_style !== undefined && !/b/i.test(node.quote_style);
  return isString && typeof node.value === "string" ? node.value : undefined;
}

export const isEllipsis = (node: Expression | undefined): boolean =>
  node?.nodeType === "Constant" && node.value === "..." && node.quote_style === undefined;

/** Like Python's `inspect.cleandoc`. */
export function dedent(text: string): string {
  const [first = "", ...rest] = text.split("\n").map((line) => line.trimEnd());
  const margin = rest.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return [first, ...rest.map((line) => line.slice(margin))].join("\n").trim();
}

export function docstringOf(statement: Statement | undefined): string | undefined {
  const text = statement?.nodeType === "Expr" ? stringOf(statement.value) : undefined;
  return text === undefined ? undefined : dedent(text);
}

export interface Assignment {
  name: string;
  annotation?: Expression;
  value?: Expression | undefined;
}

/** The statement as `name = value` or `name: annotation = value`, if it is one. */
export function assignmentOf(statement: Node): Assignment | undefined {
  if (statement.nodeType === "AnnAssign" && statement.target.nodeType === "Name") {
    return { name: statement.target.id, annotation: statement.annotation, value: statement.value ?? undefined };
  }
  const targets =
    statement.nodeType === "Assign" ? statement.targets : statement.nodeType === "TypeAlias" ? [statement.name] : [];
  if (targets.length !== 1 || targets[0]?.nodeType !== "Name") return undefined;
  return { name: targets[0].id, value: (statement as Node<"Assign">).value };
}

/** A `def`. */
export type FunctionNode = Node<"FunctionDef" | "AsyncFunctionDef">;

export const isFunction = (node: Node): node is FunctionNode =>
  node.nodeType === "FunctionDef" || node.nodeType === "AsyncFunctionDef";

/** A node and all in it that runs in its scope. */
export function inScope(node: Node): Node[] {
  const opensScope = isFunction(node) || /^(?:ClassDef|Lambda|GeneratorExp|\w+Comp)$/.test(node.nodeType);
  return opensScope ? [node] : [node, ...childrenOf(node).flatMap(inScope)];
}

/** What is called, if the node is a call, or else the node: decorators and markers come in both forms. */
export const calleeOf = (node: Expression): Expression => (node.nodeType === "Call" ? node.func : node);

export const lastName = (node: Expression): string | undefined =>
  node.nodeType === "Name" ? node.id : node.nodeType === "Attribute" ? node.attr : undefined;

/** Thrown for what has no translation. Whoever catches it writes a TODO, so that it needs no place of its own. */
export class Untranslatable extends Error {}

/** The arguments of a call by name, given the names of the positional ones. */
export function argumentsOf(node: Expression, positional: readonly string[] = []): Map<string, Expression> {
  if (node.nodeType !== "Call") return new Map();
  const { args, keywords } = node;
  const unpacks = args.some(({ nodeType }) => nodeType === "Starred") || keywords.some(({ arg }) => !arg);
  if (unpacks || args.length > positional.length) throw new Untranslatable();
  return new Map([
    ...args.map((value, index) => [positional[index]!, value] as const),
    ...keywords.map(({ arg, value }) => [arg!, value] as const),
  ]);
}

/** The result of an action, or `undefined` if that has no translation. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Untranslatable) return undefined;
    throw error;
  }
}
