// What a name means in a module or in the body of a class.
import type { Output } from "../output/output";
import type { Expression, FunctionNode, Node, Statement } from "./syntax";
import { assignmentOf, childrenOf, everything, inScope, isFunction, lastLine, Source, Untranslatable } from "./syntax";

export interface ClassBinding {
  kind: "class";
  node: Node<"ClassDef">;
  /** That of its body. */
  scope: Scope;
  /** It is defined under an `if` or a `try`. */
  conditional: boolean;
}

export interface ValueBinding {
  kind: "value";
  name: string;
  node: Expression;
  statement: Statement;
  scope: Scope;

  /** It is being read, so meeting it again is a cycle. */
  open?: boolean;
}

/** A function that is defined once, under no condition. */
export interface FunctionBinding {
  kind: "function";
  node: FunctionNode;
  /** The one that it is defined in. */
  scope: Scope;
}

/** A name that an import gives, before it is followed. */
export interface ImportBinding {
  kind: "import";
  /** The module, with the dots of a relative import. */
  from: string;
  /** The same with the name that is taken from it, if one is. */
  path: string;
  statement: Statement;
  scope: Scope;
  /** It runs whenever its module does: it is under no condition and in no function. */
  runsFirst: boolean;
}

/** A module of the project, by its real paths. A package has a folder, and mostly a file too. */
export interface Package {
  kind: "package";
  folder?: string | undefined;
  file?: string | undefined;
}

/** What a name stands for. "external" is not the project's, and "circular" is an import that is being followed. */
export type Binding =
  | ClassBinding
  | ValueBinding
  | FunctionBinding
  | Package
  | { kind: "external"; path: string }
  | { kind: "unknown" | "circular" };

/** What the scopes of one run share. */
export interface Application {
  readonly output: Output;
  /** The files that the command was given. */
  readonly inputs: readonly Scope[];
  follow(binding: ImportBinding): Binding;
  memberOf(owner: Package, name: string, importer: Scope): Binding | undefined;
  /** What the module's `import *` statements give under the name. */
  starred(module: Scope, name: string): Binding | undefined;
  /** Ports a class of an imported module, if it is one to port. */
  declare: (binding: ClassBinding) => void;
}

/** The packages whose names are known. Any other's `Path` or `Field` may be anything. */
const LIBRARIES = new Set(
  `abc annotated_types argparse attr attrs builtins collections dataclasses datetime decimal descriptors distutils enum inspect ipaddress
  json logging math omegaconf os pathlib pydantic pydantic_core pydantic_settings re sys textwrap typing typing_extensions uuid warnings`.split(
    /\s+/,
  ),
);

/** Whether a dotted name starts with one of those packages. */
export const isLibrary = (path: string): boolean => LIBRARIES.has(path.split(".")[0]!);

const MUTATORS = /^(?:add|append|clear|discard|extend|insert|pop|popitem|remove|reverse|setdefault|sort|\w*update)$/;

/** The name whose object the node changes, be it in a function. */
function changedBy(node: Node): string[] {
  if (node.nodeType === "Global") return node.names;
  const stores = node.nodeType === "Subscript" && node.ctx.nodeType !== "Load";
  if (!stores && !(node.nodeType === "Attribute" && MUTATORS.test(node.attr))) return [];
  let owner = node.value;
  while (owner.nodeType === "Subscript") owner = owner.value;
  return owner.nodeType === "Name" ? [owner.id] : [];
}

function importsOf(node: Node): [name: string, from: string, path: string][] {
  if (node.nodeType === "Import") {
    return node.names.map(({ name, asname }) => {
      const from = asname ? name : name.split(".")[0]!;
      return [asname ?? from, from, from];
    });
  }
  if (node.nodeType !== "ImportFrom") return [];
  const from = `${".".repeat(node.level ?? 0)}${node.module ?? ""}`;
  return node.names.map(({ name, asname }) => [asname ?? name, from, `${from}.${name}`]);
}

/** The names that a statement assigns to, in whatever way. */
function targetsOf(node: Node): string[] {
  const names = (target: Node): string[] =>
    target.nodeType === "Name"
      ? [target.id]
      : /^(?:Tuple|List|Starred)$/.test(target.nodeType)
        ? childrenOf(target).flatMap(names)
        : [];
  if (node.nodeType === "AnnAssign" && !node.value) return [];
  if (node.nodeType === "TypeAlias") return names(node.name);
  if (node.nodeType === "WithItem") return node.optional_vars ? names(node.optional_vars) : [];
  return "targets" in node ? node.targets.flatMap(names) : "target" in node ? names(node.target) : [];
}

export class Scope {
  /** The classes that it defines, in order. */
  readonly classes: ClassBinding[] = [];
  readonly bindings = new Map<string, Binding | ImportBinding>();
  /** Its `import *` statements. */
  readonly stars: ImportBinding[] = [];

  constructor(
    readonly source: Source,
    readonly application: Application,
    body: readonly Statement[],
    readonly outer?: Scope,
  ) {
    for (const statement of body) for (const node of inScope(statement)) this.#bindAll(node, node === statement);
    for (const name of body.flatMap(everything).flatMap(changedBy)) {
      if (this.bindings.get(name)?.kind === "value") this.bindings.set(name, { kind: "unknown" });
    }
  }

  #bindAll(node: Node, unconditional: boolean): void {
    // A name with two meanings has none that can be relied on. Two imports are `try` and `except ImportError`.
    const bind = (name: string, binding: Binding | ImportBinding): void => {
      const known = this.bindings.get(name);
      if (known?.kind !== "import" || binding.kind !== "import") {
        this.bindings.set(name, known ? { kind: "unknown" } : binding);
      }
    };
    const statement = node as Statement;
    for (const [name, from, path] of importsOf(node)) {
      const runsFirst = unconditional && !this.outer;
      const binding: ImportBinding = { kind: "import", from, path, statement, scope: this, runsFirst };
      if (name === "*") this.stars.push(binding);
      else bind(name, binding);
    }
    if (isFunction(node))
      bind(node.name, unconditional ? { kind: "function", node, scope: this } : { kind: "unknown" });
    if (node.nodeType === "ClassDef") {
      const scope = new Scope(this.source, this.application, node.body, this);
      this.classes.push({ kind: "class", node, scope, conditional: !unconditional });
      bind(node.name, this.classes.at(-1)!);
    }
    const value = unconditional ? assignmentOf(node)?.value : undefined;
    for (const name of targetsOf(node)) {
      bind(name, value ? { kind: "value", name, node: value, statement, scope: this } : { kind: "unknown" });
    }
  }

  get output(): Output {
    return this.application.output;
  }

  get module(): Scope {
    return this.outer?.module ?? this;
  }

  /** For an annotation in quotes, which is a source of its own. */
  within(source: Source): Scope {
    return new Scope(source, this.application, [], this);
  }

  /** What this scope itself gives the name. An import is followed to the end. */
  definitionOf(name: string): Binding | undefined {
    const binding = this.bindings.get(name);
    if (binding?.kind === "import") return this.application.follow(binding);
    return binding ?? (this.stars.length > 0 ? this.application.starred(this, name) : undefined);
  }

  /** A class's attribute is seen only by the lines below it in that class. In a type, a field hides nothing. */
  #lookUp(name: string, line: number, asType: boolean): Binding | undefined {
    const binding = this.definitionOf(name);
    if (!this.outer) return binding;
    const hidden =
      binding?.kind === "value" &&
      (lastLine(binding.statement) >= line || (asType && binding.statement.nodeType === "AnnAssign"));
    return binding && !hidden ? binding : this.outer.#lookUp(name, 0, asType);
  }

  /** What a name or a dotted name stands for. One that nothing binds is taken for a built-in or a library's. */
  resolve(node: Expression, asType = false): Binding {
    if (node.nodeType === "Name") {
      return this.#lookUp(node.id, node.lineno, asType) ?? { kind: "external", path: `builtins.${node.id}` };
    }
    if (node.nodeType !== "Attribute") return { kind: "unknown" };
    const owner = this.resolve(node.value, asType);
    if (owner.kind === "external") return { kind: "external", path: `${owner.path}.${node.attr}` };
    if (owner.kind === "package") return this.application.memberOf(owner, node.attr, this) ?? { kind: "unknown" };
    return (owner.kind === "class" && owner.scope.definitionOf(node.attr)) || { kind: "unknown" };
  }

  /** The whole name of something from a known library, such as "math.inf". Otherwise "". */
  pathOf(node: Expression, asType = false): string {
    const binding = this.resolve(node, asType);
    const known = binding.kind === "external" && isLibrary(binding.path);
    return known ? binding.path.replace(/^builtins\./, "") : "";
  }

  /** Its last part, which is the same in all the libraries that export it. */
  nameOf(node: Expression, asType = false): string {
    return this.pathOf(node, asType).split(".").at(-1)!;
  }
}

/** An expression with the scope in which it is read. */
export interface Scoped {
  node: Expression;
  scope: Scope;
}

/** The expression that a name was given, through any number of names. */
export function follow({ node, scope }: Scoped): Scoped {
  const seen = new Set<Binding>();
  for (let next = scope.resolve(node); next.kind === "value" && !seen.has(next); next = scope.resolve(node)) {
    seen.add(next);
    ({ node, scope } = next);
  }
  return { node, scope };
}

/** An expression that stands in quotes. */
export function parseQuoted(text: string, scope: Scope): Scoped {
  let source: Source;
  try {
    source = new Source(`(${text})`, scope.source.path);
  } catch {
    throw new Untranslatable();
  }
  const [statement] = source.body;
  if (statement?.nodeType !== "Expr") throw new Untranslatable();
  return { node: statement.value, scope: scope.within(source) };
}
