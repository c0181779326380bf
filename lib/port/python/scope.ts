// What a name means in a module or in the body of a class.
import type { Module } from "../output/module";
import { assignmentOf, childrenOf, everything, inScope, isFunction, lastLine } from "./syntax";
import type { Expression, Node, Source, Statement } from "./syntax";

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

export type Binding = ClassBinding | ValueBinding | { kind: "import"; path: string } | { kind: "unknown" };

/** The packages whose names are known. Any other's `Path` or `Field` may be anything. */
const LIBRARIES = new Set(
  `abc annotated_types attr attrs builtins collections dataclasses datetime decimal descriptors enum inspect ipaddress
  logging math os pathlib pydantic pydantic_core pydantic_settings re sys textwrap typing typing_extensions uuid`.split(
    /\s+/,
  ),
);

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

function importsOf(node: Node): [name: string, path: string][] {
  if (node.nodeType === "Import") {
    return node.names.map(({ name, asname }) => (asname ? [asname, name] : [name.split(".")[0]!, name.split(".")[0]!]));
  }
  if (node.nodeType !== "ImportFrom") return [];
  const from = `${".".repeat(node.level ?? 0)}${node.module ?? ""}`;
  return node.names.map(({ name, asname }) => [asname ?? name, `${from}.${name}`]);
}

/** The names that a statement assigns to, in whatever way. */
function targetsOf(node: Node): string[] {
  const names = (target: Node): string[] =>
    target.nodeType === "Name"
      ? [target.id]
      : /^(?:Tuple|List|Starred)$/.test(target.nodeType)
        ? childrenOf(target).flatMap(names)
        : [];
  if (isFunction(node)) return [node.name];
  if (node.nodeType === "AnnAssign" && !node.value) return [];
  if (node.nodeType === "TypeAlias") return names(node.name);
  if (node.nodeType === "WithItem") return node.optional_vars ? names(node.optional_vars) : [];
  return "targets" in node ? node.targets.flatMap(names) : "target" in node ? names(node.target) : [];
}

export class Scope {
  /** The classes that it defines, in order. */
  readonly classes: ClassBinding[] = [];
  readonly bindings = new Map<string, Binding>();

  constructor(
    readonly source: Source,
    readonly output: Module,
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
    const bind = (name: string, binding: Binding): void => {
      const known = this.bindings.get(name);
      if (known?.kind !== "import" || binding.kind !== "import") {
        this.bindings.set(name, known ? { kind: "unknown" } : binding);
      }
    };
    for (const [name, path] of importsOf(node)) bind(name, { kind: "import", path });
    if (node.nodeType === "ClassDef") {
      const scope = new Scope(this.source, this.output, node.body, this);
      this.classes.push({ kind: "class", node, scope, conditional: !unconditional });
      bind(node.name, this.classes.at(-1)!);
    }
    const value = unconditional ? assignmentOf(node)?.value : undefined;
    for (const name of targetsOf(node)) {
      const statement = node as Statement;
      bind(name, value ? { kind: "value", name, node: value, statement, scope: this } : { kind: "unknown" });
    }
  }

  get module(): Scope {
    return this.outer?.module ?? this;
  }

  /** For an annotation in quotes, which is a source of its own. */
  within(source: Source): Scope {
    return new Scope(source, this.output, [], this);
  }

  /** A class's attribute is seen only by the lines below it in that class. In a type, a field hides nothing. */
  #lookUp(name: string, line: number, asType: boolean): Binding | undefined {
    const binding = this.bindings.get(name);
    if (!this.outer) return binding;
    const hidden =
      binding?.kind === "value" &&
      (lastLine(binding.statement) >= line || (asType && binding.statement.nodeType === "AnnAssign"));
    return binding && !hidden ? binding : this.outer.#lookUp(name, 0, asType);
  }

  /** What a name or a dotted name stands for. One that nothing binds is taken for a built-in or a library's. */
  resolve(node: Expression, asType = false): Binding {
    if (node.nodeType === "Name") {
      return this.#lookUp(node.id, node.lineno, asType) ?? { kind: "import", path: `builtins.${node.id}` };
    }
    if (node.nodeType !== "Attribute") return { kind: "unknown" };
    const owner = this.resolve(node.value, asType);
    if (owner.kind === "import") return { kind: "import", path: `${owner.path}.${node.attr}` };
    return (owner.kind === "class" && owner.scope.bindings.get(node.attr)) || { kind: "unknown" };
  }

  /** The whole name of something from a known library, such as "math.inf". Otherwise "". */
  pathOf(node: Expression, asType = false): string {
    const binding = this.resolve(node, asType);
    const known = binding.kind === "import" && LIBRARIES.has(binding.path.split(".")[0]!);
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
