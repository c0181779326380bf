// The Python files of one run. A file that is only imported is read when a name from it is needed.
import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative } from "node:path";
import { cyclesIn } from "../../cycles";
import { decodeUtf8, isFolder, onFile, PortError, readInput } from "../../input";
import type { Todo } from "../../output/comment-text";
import type { Output } from "../../output/output";
import { isLibrary, Scope, type Application, type Binding, type ImportBinding, type Package } from "../scope";
import { Source, stringOf } from "../syntax";
import { belongsTo, pythonFilesIn, realPathOf, rootAround, searchPathOf } from "./folders";

/** How many Python files one run reads at most. */
export const MAX_FILES = 2000;

/** How large they may be together, since all their trees are in memory at once. */
export const MAX_TOTAL_BYTES = 20_000_000;

/** Where a file lies, by real paths. */
interface Location {
  folder: string;
  root: string;
}

class TooLarge extends PortError {}

/** The error of one file, as a TODO in a run that goes on without it. */
function todoOf(path: string, { message }: PortError): Todo {
  const [, line = "1", reason = message] = /^(?::(\d+))?: ([^]*)$/.exec(message.slice(path.length)) ?? [];
  return { file: path, line: Number(line), reason };
}

function parse(path: string, text: string): Source {
  try {
    return new Source(text, path);
  } catch (error) {
    if (error instanceof RangeError) throw new PortError(`${path}: the file is nested too deeply`);
    const { message, lineno } = error as Error & { lineno?: number };
    const line = lineno ?? /\bline (\d+)/.exec(message)?.[1];
    const problem = message
      .replace(/ at line \d+.*/s, "")
      .replace(/\s+/g, " ")
      .slice(0, 200);
    throw new PortError(`${path}${line ? `:${line}` : ""}: this is not Python 3: ${problem}`);
  }
}

/** Whether `from module import *` brings the name. */
function isPublic(name: string, module: Scope): boolean {
  const all = module.bindings.get("__all__");
  const listed = all?.kind === "value" && "elts" in all.node ? all.node.elts.map(stringOf) : [undefined];
  return listed.includes(undefined) ? !name.startsWith("_") : listed.includes(name);
}

/** Reads files, follows their imports, and adds a TODO to the output for each that fails. */
export class Project implements Application {
  /** The files that the command was given. */
  readonly inputs: Scope[] = [];
  /** Why some of those could not be read. */
  readonly failures: PortError[] = [];
  declare: Application["declare"] = () => undefined;
  /** By real path. One that cannot be read has no scope. */
  readonly #modules = new Map<string, Scope | undefined>();
  readonly #locations = new Map<Scope, Location>();
  readonly #followed = new Map<ImportBinding, Binding>();
  readonly #starred = new Map<Scope, Map<string, Binding | undefined>>();
  /** For each module, the imports that run with it, by the module that they lead to. */
  readonly #edges = new Map<Scope, Map<Scope, ImportBinding>>();
  readonly #reported = new Set<string>();
  readonly #paths: readonly string[];
  #bytes = 0;

  constructor(
    paths: readonly string[],
    root: string | undefined,
    readonly output: Output,
  ) {
    this.#paths = paths;
    if (root !== undefined && !isFolder(root)) throw new PortError(`${root}: --root takes a folder that exists`);
    for (const given of paths) {
      const real = onFile(given, () => realpathSync(given));
      const folder = isFolder(given) ? real : realpathSync(dirname(given));
      const top = root === undefined ? rootAround(folder) : realpathSync(root);
      if (!isFolder(given)) this.#addInput(given, real, { folder, root: top });
      else for (const path of pythonFilesIn(given)) this.#addFound(path, top);
    }
  }

  /** All that have been read so far, the inputs first. */
  get modules(): Scope[] {
    return [...this.#locations.keys()];
  }

  #addFound(path: string, root: string): void {
    const real = realPathOf(path);
    const folder = realpathSync(dirname(path));
    if (real !== undefined && (dirname(real) === folder || belongsTo(root, real))) {
      this.#addInput(path, real, { folder: dirname(real), root });
    } else this.output.remark(path, [{ file: path, line: 1, reason: "this link leads to no file of the project" }]);
  }

  #addInput(path: string, real: string, location: Location): void {
    if (this.#modules.has(real)) return;
    const module = this.#read(path, real, location, path);
    if (module instanceof PortError) this.failures.push(module);
    else this.inputs.push(module);
  }

  /** A failure becomes a TODO in the module of `home`. */
  #read(path: string, real: string, location: Location, home: string): Scope | PortError {
    this.#modules.set(real, undefined);
    try {
      const bytes = readInput(path);
      this.#bytes += bytes.length;
      if (this.#modules.size > MAX_FILES || this.#bytes > MAX_TOTAL_BYTES) {
        const limit = `${MAX_FILES} Python files or ${MAX_TOTAL_BYTES / 1e6} MB`;
        throw new TooLarge(`${this.#paths[0]}: this takes more than ${limit}; port a part of it at a time`);
      }
      const source = parse(path, decodeUtf8(path, bytes));
      const module = new Scope(source, this, source.body);
      this.#modules.set(real, module);
      this.#locations.set(module, location);
      return module;
    } catch (error) {
      if (!(error instanceof PortError) || error instanceof TooLarge) throw error;
      this.output.remark(home, [{ ...todoOf(path, error), original: `in ${basename(path)}` }]);
      return error;
    }
  }

  #report({ scope, statement }: ImportBinding, reason: string): void {
    const todo = scope.source.todo(statement, reason);
    const key = `${todo.file}:${todo.line}:${reason}`;
    if (!this.#reported.has(key)) this.output.remark(scope.source.path, [todo]);
    this.#reported.add(key);
  }

  /** The module or the package of that name in a folder. It is "outside" if a link leads out of the project. */
  #find(folder: string, name: string, root: string): Package | "outside" | undefined {
    const inner = realPathOf(join(folder, name));
    const [start, file] = [join(folder, name, "__init__.py"), join(folder, `${name}.py`)].map(realPathOf);
    const isOwnFolder = inner !== undefined && isFolder(inner) && (start !== undefined || file === undefined);
    const found = isOwnFolder ? { folder: inner, file: start } : { file };
    const paths = Object.values(found).filter((path) => path !== undefined);
    if (paths.length === 0) return undefined;
    return paths.every((path) => belongsTo(root, path)) ? { kind: "package", ...found } : "outside";
  }

  /** A folder without `__init__.py` yields to any module of its name, and may be named like an installed package. */
  #findTop(names: readonly string[], { folder, root }: Location, importer: Scope): Package | "outside" | undefined {
    const [name = "", ...inner] = names;
    const folders = [...searchPathOf(folder, root), ...(basename(root) === name ? [dirname(root)] : [])];
    const found = folders.flatMap((each) => this.#find(each, name, root) ?? []);
    const depthOf = (each: Package | "outside" | undefined, [first, ...rest]: readonly string[]): number =>
      !each
        ? 0
        : 1 +
          (typeof each === "object" && each.folder && first ? depthOf(this.#find(each.folder, first, root), rest) : 0);
    // A module that is named like an installed package imports that, and not itself.
    const others = found.filter(
      (each) => each === "outside" || each.folder || this.#modules.get(each.file!) !== importer,
    );
    const usable = others.filter((each) => each === "outside" || each.file || depthOf(each, inner.slice(0, 1)) > 1);
    // Two folders may have the name, such as `tests`. The one that has more of the path is meant.
    const rankOf = (each: Package | "outside"): number =>
      2 * depthOf(each, inner) + Number(each === "outside" || !!each.file);
    return usable.toSorted((a, b) => rankOf(b) - rankOf(a))[0];
  }

  /** The module that an import names. It is `undefined` if that is not the project's, or has been reported. */
  #packageOf(binding: ImportBinding): Package | undefined {
    const { from, scope } = binding;
    const location = this.#locations.get(scope.module)!;
    const level = /^\.*/.exec(from)![0].length;
    const names = from.slice(level).split(".").filter(Boolean);
    if (level === 0 && isLibrary(from)) return undefined;
    let found: Package | "outside" | undefined;
    if (level === 0) {
      found = this.#findTop([...names, ...binding.path.slice(from.length + 1).split(".")], location, scope.module);
      if (!found) return undefined;
    } else {
      const folder = join(location.folder, ...Array<string>(level - 1).fill(".."));
      const file = realPathOf(join(folder, "__init__.py"));
      const isOwn = [folder, file ?? folder].every((path) => belongsTo(location.root, path));
      found = isOwn ? { kind: "package", folder, file } : "outside";
    }
    for (const name of names.slice(level === 0 ? 1 : 0)) {
      if (typeof found === "object") found = found.folder ? this.#find(found.folder, name, location.root) : undefined;
    }
    if (typeof found === "object") return found;
    const problem = found ? "is outside the project's folder, which --root can name" : "is missing";
    this.#report(binding, `the module ${from} ${problem}`);
    return undefined;
  }

  #scopeOf({ file }: Package, importer: Scope): Scope | undefined {
    if (file === undefined || this.#modules.has(file)) return this.#modules.get(file ?? "");
    const { path } = importer.source;
    const location = { folder: dirname(file), root: this.#locations.get(importer.module)!.root };
    this.#read(isAbsolute(path) ? file : relative("", file), file, location, path);
    return this.#modules.get(file);
  }

  memberOf(owner: Package, name: string, importer: Scope): Binding | undefined {
    const own = this.#scopeOf(owner, importer)?.definitionOf(name);
    if (own && own.kind !== "circular") return own;
    const inner = owner.folder && this.#find(owner.folder, name, this.#locations.get(importer.module)!.root);
    return typeof inner === "object" ? inner : own;
  }

  follow(binding: ImportBinding): Binding {
    if (this.#followed.has(binding)) return this.#followed.get(binding)!;
    this.#followed.set(binding, { kind: "circular" });
    const { from, path, scope } = binding;
    const owner = this.#packageOf(binding);
    const name = path.slice(from.length + 1);
    const found = owner && name ? this.memberOf(owner, name, scope) : owner;
    const isRead = owner && (owner.file === undefined || this.#modules.get(owner.file));
    if (found?.kind === "circular") this.#report(binding, `${name} is imported in a circle, and defined nowhere`);
    else if (!found && isRead) this.#report(binding, `${name} is missing from the module ${from}`);
    const result: Binding = found && found.kind !== "circular" ? found : { kind: "external", path };
    this.#followed.set(binding, result);
    const target = result.kind === "package" ? this.#scopeOf(result, scope) : "scope" in result && result.scope.module;
    if (target && target !== scope && binding.runsFirst) {
      if (!this.#edges.has(scope)) this.#edges.set(scope, new Map());
      this.#edges.get(scope)!.set(target, binding);
    }
    return result;
  }

  starred(module: Scope, name: string): Binding | undefined {
    const known = this.#starred.get(module) ?? new Map<string, Binding | undefined>();
    this.#starred.set(module, known);
    if (known.has(name)) return known.get(name);
    known.set(name, undefined);
    for (const star of module.stars.toReversed()) {
      const owner = this.#packageOf(star);
      const other = owner && this.#scopeOf(owner, module);
      const found = other && isPublic(name, other) ? other.definitionOf(name) : undefined;
      if (found) return known.set(name, found).get(name);
    }
    return undefined;
  }

  /** Adds a TODO for each group of modules that import each other as they run. Python then depends on which is first. */
  reportCycles(): void {
    const cycles = cyclesIn(new Map([...this.#edges].map(([from, targets]) => [from, [...targets.keys()]])));
    for (const [module, members] of cycles) {
      if (module !== members[0]) continue;
      const [, binding] = [...this.#edges.get(module)!].find(([target]) => members.includes(target))!;
      const names = members.slice(0, 10).map(({ source }) => basename(source.path));
      this.#report(binding, `this import is part of a cycle: ${names.join(", ")}${members.length > 10 ? ", …" : ""}`);
    }
  }
}
