// Finds the parsers of a module, and the calls that build each. Any other use of a parser is a TODO.
import type { Note } from "../../output/comment-text";
import { Scope, type Scoped } from "../scope";
import { argumentsOf, attempt, everything, isFunction, stringOf } from "../syntax";
import type { Expression, FunctionNode, Node, Statement } from "../syntax";
import { optionOf } from "../values/evaluate";

/** The arguments of which a command line may have only one. */
export interface ExclusiveGroup extends Scoped {
  isRequired: boolean;
}

/** A call of `add_argument` or `set_defaults`. */
export interface Addition extends Scoped {
  node: Node<"Call">;
  kind: "argument" | "defaults";
  group?: ExclusiveGroup | undefined;
  /** It is under a condition or in a loop. */
  isUncertain: boolean;
}

/** An `ArgumentParser`. */
export interface Parser extends Scoped {
  /** What sets it apart from the module's other parsers. */
  label: string;
  /** Where it is made. What is added anywhere else may be missing from it. */
  branch: object | undefined;
  isSubcommand?: boolean;
  description?: string | undefined;
  additions: Addition[];
  notes: Note[];
  ignoresUnknown?: boolean;
}

/** What a variable holds: a parser, a group of its arguments, or its subcommands. */
type Handle = { parser: Parser; group?: ExclusiveGroup | undefined; subcommands?: string[] };

interface Place {
  scope: Scope;
  label: string;
  /** By the text of the variable, such as `self.parser`. */
  handles: Map<string, Handle>;
  /** The innermost code around it that may not run, or may run again. */
  branch: object | undefined;
  /** The functions that are being followed. */
  callers: readonly FunctionNode[];
}

/** These bear only on the text of the help, or on what `load` never does. */
const HARMLESS_OPTIONS =
  /^(?:prog|usage|epilog|formatter_class|add_help|allow_abbrev|exit_on_error|help|color|suggest_on_error)$/;
const HARMLESS_METHODS = /^(?:parse_(?:intermixed_)?args|(?:print|format)_(?:help|usage)|get_default)$/;

/** Far more than real code needs. Functions that each call the next one twice would take exponential time. */
const MAX_CALLS = 1000;

const buildsParser = (node: Node): boolean =>
  everything(node).some((each) =>
    /^(?:ArgumentParser|add_argument)$/.test(
      each.nodeType === "Attribute" ? each.attr : each.nodeType === "Name" ? each.id : "",
    ),
  );

const parametersOf = ({ args }: FunctionNode): string[] =>
  [...args.posonlyargs, ...args.args, ...args.kwonlyargs].map(({ arg }) => arg);

function scopeInside(node: FunctionNode, { source, application, module }: Scope): Scope {
  const scope = new Scope(source, application, node.body, module);
  for (const name of parametersOf(node)) scope.bindings.set(name, { kind: "unknown" });
  return scope;
}

class ParserFinder {
  readonly parsers = new Set<Parser>();
  readonly #followed = new Set<FunctionNode>();
  readonly #globals = new Map<string, Handle>();
  #calls = 0;

  constructor(readonly module: Scope) {
    const start = { scope: module, label: "", handles: this.#globals, branch: undefined, callers: [] };
    this.#block(module.source.body, start);
    const functions = module.source.body.flatMap(everything).filter(isFunction).filter(buildsParser);
    const isCalled = ({ name }: FunctionNode): number =>
      Number(functions.some((each) => everything(each).some((node) => node.nodeType === "Name" && node.id === name)));
    for (const node of functions.toSorted((a, b) => isCalled(a) - isCalled(b))) {
      // Nothing shows that the function runs, so what it adds to a parser of the module is uncertain.
      if (!this.#followed.has(node)) this.#enter(node, module, new Map(), { ...start, branch: node });
    }
  }

  #enter(
    node: FunctionNode,
    outer: Scope,
    handles: Map<string, Handle>,
    { branch, callers }: Place,
  ): Handle | undefined {
    this.#followed.add(node);
    const place = { scope: scopeInside(node, outer), label: node.name, handles, callers: [...callers, node] };
    return this.#block(node.body, { ...place, branch });
  }

  #todo({ parser }: Handle, node: Expression, { scope }: Place, reason: string): undefined {
    parser.notes.push(scope.source.todo(node, reason));
    return undefined;
  }

  /** Returns what the statements return. */
  #block(statements: readonly Statement[], place: Place): Handle | undefined {
    let returned: Handle | undefined;
    for (const statement of statements) {
      if (isFunction(statement) || statement.nodeType === "ClassDef") continue;
      if (statement.nodeType === "Return" && statement.value)
        returned = this.#value(statement.value, place) ?? returned;
      else if (statement.nodeType === "Assign" || statement.nodeType === "AnnAssign") {
        const handle = statement.value && this.#value(statement.value, place);
        const targets = statement.nodeType === "Assign" ? statement.targets : [statement.target];
        if (handle) for (const target of targets) place.handles.set(place.scope.source.textOf(target), handle);
      } else if (statement.nodeType === "Expr") this.#value(statement.value, place);
      else returned = this.#compound(statement, place) ?? returned;
    }
    return returned;
  }

  #compound(statement: Statement, place: Place): Handle | undefined {
    const isMain =
      statement.nodeType === "If" && /^__name__ *== *.__main__.$/.test(place.scope.source.textOf(statement.test));
    const blocks = [
      statement,
      ...("handlers" in statement ? statement.handlers : []),
      ...("cases" in statement ? statement.cases : []),
    ].flatMap((each) => [
      "body" in each ? each.body : [],
      "orelse" in each ? each.orelse : [],
      "finalbody" in each ? each.finalbody : [],
    ]);
    return blocks.map((block) => this.#block(block, isMain ? place : { ...place, branch: block })).find(Boolean);
  }

  #value(node: Expression, place: Place): Handle | undefined {
    if (node.nodeType === "Call") return this.#call(node, place);
    if (node.nodeType === "Name" || node.nodeType === "Attribute") {
      const text = place.scope.source.textOf(node);
      const isGlobal = place.scope.module === this.module && !(place.scope.outer && place.scope.bindings.has(text));
      const own = place.handles.get(text) ?? (isGlobal ? this.#globals.get(text) : undefined);
      const owner = !own && node.nodeType === "Attribute" ? this.#value(node.value, place) : undefined;
      return owner ? this.#todo(owner, node, place, "this use of the parser is not translated") : own;
    }
    // It may still have calls in it, as a tuple or a comprehension does.
    for (const inner of everything(node)) {
      const isAdding =
        inner.nodeType === "Call" && inner.func.nodeType === "Attribute" && /^(?:add_|parse_)/.test(inner.func.attr);
      if (isAdding) this.#call(inner, { ...place, branch: node });
    }
    return undefined;
  }

  #newParser(node: Node<"Call">, place: Place, label: string, positional: string[]): Handle {
    const parser: Parser = { node, scope: place.scope, label, branch: place.branch, additions: [], notes: [] };
    const handle = { parser };
    this.parsers.add(parser);
    for (const [name, value] of attempt(() => argumentsOf(node, positional)) ?? [["**", node] as const]) {
      const parents =
        name === "parents" && "elts" in value ? value.elts.map((each) => this.#value(each, place)) : [undefined];
      if (name === "description") parser.description = String(optionOf({ node: value, scope: place.scope }) ?? "");
      else if (parents.includes(undefined) && !HARMLESS_OPTIONS.test(name))
        this.#todo(handle, value, place, `the parser's ${name} is not translated`);
      for (const parent of parents.filter((each) => each !== undefined)) {
        parser.additions.push(...parent.parser.additions);
        parser.notes.push(...parent.parser.notes);
        this.parsers.delete(parent.parser);
      }
    }
    return handle;
  }

  #call(node: Node<"Call">, place: Place): Handle | undefined {
    const { func } = node;
    const { scope } = place;
    if (/^(?:argparse\.)?ArgumentParser$/.test(scope.pathOf(func))) {
      return this.#newParser(node, place, place.label, ["prog", "usage", "description"]);
    }
    const owner = func.nodeType === "Attribute" && (this.#value(func.value, place) ?? this.#foreign(func, place));
    if (owner) return this.#method(owner, func.attr, node, place);
    const args = [...node.args, ...node.keywords.map(({ value }) => value)].map((each) => this.#value(each, place));
    const given = args.filter((each) => each !== undefined);
    // Looking an import up reads its module, which is worth it only if a parser may come back.
    const isOwn = func.nodeType === "Name" && scope.module.bindings.get(func.id)?.kind === "function";
    const binding =
      isOwn || given.length > 0 || /pars|arg/i.test(scope.source.textOf(func)) ? scope.resolve(func) : undefined;
    const isFollowed = binding?.kind === "function" && (given.length > 0 || buildsParser(binding.node));
    if (
      isFollowed &&
      binding.node.decorator_list.length === 0 &&
      !place.callers.includes(binding.node) &&
      ++this.#calls < MAX_CALLS
    ) {
      if (given.length === 0 && this.#followed.has(binding.node) && !returnsParser.has(binding.node)) return undefined;
      const names = [
        ...parametersOf(binding.node).slice(0, node.args.length),
        ...node.keywords.map(({ arg }) => arg ?? ""),
      ];
      const handles = new Map(args.flatMap((each, index) => (each ? [[names[index] ?? "", each] as const] : [])));
      const returned = this.#enter(binding.node, binding.scope, handles, place);
      if (returned) returnsParser.add(binding.node);
      return returned;
    }
    for (const handle of given) this.#todo(handle, node, place, "what this call adds to the parser is missing");
    return undefined;
  }

  /** A parser that is made out of sight, and is known only by the arguments that are added to it. */
  #foreign({ attr, value }: Node<"Attribute">, place: Place): Handle | undefined {
    if (!/^add_(?:argument(?:_group)?|mutually_exclusive_group|subparsers)$/.test(attr)) return undefined;
    const handle = {
      parser: { node: value, scope: place.scope, label: place.label, branch: place.branch, additions: [], notes: [] },
    };
    this.parsers.add(handle.parser);
    place.handles.set(place.scope.source.textOf(value), handle);
    this.#todo(handle, value, place, "this parser is made elsewhere, and may have more arguments");
    return handle;
  }

  #method(handle: Handle, name: string, node: Node<"Call">, place: Place): Handle | undefined {
    const { parser, group, subcommands } = handle;
    const { scope } = place;
    if (name === "add_argument" || name === "set_defaults") {
      const isUncertain = place.branch !== parser.branch;
      parser.additions.push({
        node,
        scope,
        kind: name === "add_argument" ? "argument" : "defaults",
        group,
        isUncertain,
      });
    } else if (name === "add_argument_group") return { parser, group };
    else if (name === "add_mutually_exclusive_group") {
      const given = node.keywords.find(({ arg }) => arg === "required")?.value;
      const required = given ? optionOf({ node: given, scope }) : false;
      if (typeof required !== "boolean") this.#todo(handle, node, place, "this group is never required here");
      return { parser, group: { node, scope, isRequired: required === true } };
    } else if (name === "add_subparsers") {
      const names: string[] = [];
      const todo = scope.source.todo(node, "");
      const reason = (): string =>
        `subcommands are not translated; choose the class for ${names.join(", ") || "each"} by the first argument`;
      parser.notes.push(Object.defineProperty(todo, "reason", { get: reason }));
      return { parser, subcommands: names };
    } else if (name === "add_parser" && subcommands) {
      subcommands.push(stringOf(node.args[0]) ?? "…");
      const made = this.#newParser(node, place, subcommands.at(-1)!, ["prog"]);
      made.parser.isSubcommand = true;
      return made;
    } else if (/^parse_known_(?:intermixed_)?args$/.test(name)) parser.ignoresUnknown = true;
    else if (!HARMLESS_METHODS.test(name)) this.#todo(handle, node, place, "this use of the parser is not translated");
    return undefined;
  }
}

/** The functions that give a new parser each time, to which their callers may add. */
const returnsParser = new WeakSet<FunctionNode>();

/** The parsers that a module builds. */
export function parsersOf(module: Scope): Parser[] {
  if (
    !module.source.body.some(buildsParser) &&
    !module.source.body.flatMap(everything).some((node) => node.nodeType === "Attribute" && node.attr === "parse_args")
  )
    return [];
  return [...new ParserFinder(module).parsers].filter(({ additions, notes }) => additions.length + notes.length > 0);
}
