// Resolves `${…}` for one load. A reference is worked out when a field reads it, by which time all sources are merged.
import { MAX_DEPTH } from "../../core/check/data-limits";
import type { ClassInfo } from "../../core/model";
import { oneLine } from "../../core/show";
import { canonical } from "../../core/spelling";
import { guardDepth } from "../../reading/limits";
import {
  deferred,
  leavesIn,
  placeIn,
  SourceError,
  textScalar,
  type MapNode,
  type Node,
  type Place,
  type Scalar,
  type Settled,
} from "../../reading/tree";
import { omegaConfValue } from "../formats/yaml-value";
import { interpolationBudget, MAX_ALIASED_VALUES } from "../source-limits";
import { copyOf, type Copier } from "./copy";
import { findTarget, rootTarget, segmentsOf, type Target } from "./lookup";
import { pythonText } from "./python-text";
import { parseTemplate, plainTextOf, type Placeholder, type Template } from "../formats/template";

/** Where a reference stands. */
export interface Scope {
  syntax: "omegaconf" | "extended";
  /** The keys that lead from the top of the file to the map or list that holds the value. */
  holder: readonly string[];
  /** The parts of the file that are read. */
  sections: readonly string[];
}

/** A scope, with the place of the value that is being worked out. */
type Site = Scope & { place: Place };

const isUpperCase = (name: string): boolean => /^[A-Z_][A-Z\d_]*$/.test(name);

/** A variable in INI, as coverage.py and luigi write it. A dash may be part of a key, so this is tried last. */
const INI_VARIABLE = /^([A-Z_][A-Z\d_]*)(?:(:?-)([^]*))?$/;

const startsWith = (path: readonly string[], start: readonly string[]): boolean =>
  start.length <= path.length && start.every((key, index) => canonical(key) === canonical(path[index]!));

/** `explain` names this many of the places that a value came from. */
const MAX_VIA = 5;

function fail({ place }: Site, problem: string, name: string): never {
  throw new SourceError(
    "reference",
    problem.replace("%", "a name"),
    place,
    problem.replace("%", () => oneLine(name, 100)),
  );
}

/** The references of all files of one load. */
export class References {
  /** The whole of each file, with what is outside its sections, weakest first. */
  readonly documents: Node[] = [];
  private roots: { merged: Target; written: Target } | undefined;
  private readonly unfinished = new Set<Place>();
  private readonly spend = interpolationBudget();
  private depth = 0;
  private copied = 0;

  /** `layers` is read at the first reference, so it may still be filled after this. */
  constructor(
    private readonly classInfo: ClassInfo,
    private readonly ignoreUnknown: boolean,
    private readonly layers: readonly MapNode[],
    private readonly variable: (name: string) => string | undefined,
  ) {}

  /** A file's tree with each text that has a reference, or is `???`, deferred, and with OmegaConf's types. */
  defer(node: Node, scope: Scope, key?: string): Node {
    if (node.type === "scalar") {
      if (node.text === "???" && scope.syntax === "omegaconf") return deferred(node.place, () => undefined);
      const hasReference = node.text.includes("${") || (scope.syntax === "extended" && node.text.includes("$$"));
      if (hasReference) return deferred(node.place, () => this.resolve(node, { ...scope, place: node.place }));
      return node.typed === "guessed" ? { ...node, value: omegaConfValue(node) } : node;
    }
    if (node.type !== "list" && node.type !== "map") return node;
    const inner = key === undefined ? scope : { ...scope, holder: [...scope.holder, key] };
    guardDepth(inner.holder.length, node.place);
    if (node.type === "map") {
      return {
        ...node,
        entries: node.entries.map((entry) => ({ ...entry, node: this.defer(entry.node, inner, entry.key) })),
      };
    }
    return { ...node, items: node.items.map((item, index) => this.defer(item, inner, `${index}`)) };
  }

  /** Whether a name would be found, were it a reference. */
  finds(name: string, scope: Scope): boolean {
    try {
      return this.find(name, scope) !== undefined;
    } catch (error) {
      if (error instanceof SourceError) return false;
      throw error;
    }
  }

  private resolve(scalar: Scalar, site: Site): Settled {
    const { place } = scalar;
    if (this.unfinished.has(place))
      throw new SourceError("reference", "refers to itself, directly or by way of others", place);
    this.unfinished.add(place);
    try {
      return this.deeper(place, () =>
        this.evaluate(parseTemplate(scalar.text, site.syntax, place), site, scalar.style),
      );
    } finally {
      this.unfinished.delete(place);
    }
  }

  private deeper<T>(place: Place, make: () => T): T {
    guardDepth(this.depth + 1, place);
    this.depth++;
    try {
      return make();
    } finally {
      this.depth--;
    }
  }

  /** A reference that is the whole of a template keeps its type. Among other text, it is text. */
  private evaluate(template: Template, site: Site, style: Scalar["style"]): Settled {
    const pieces = template.map((piece) => (typeof piece === "string" ? piece : this.replace(piece, site)));
    const [first] = pieces;
    if (pieces.length === 1 && typeof first === "object") return first;
    const brought = pieces.filter((piece) => typeof piece === "object");
    const text = pieces.map((piece) => (typeof piece === "string" ? piece : textOf(piece, site))).join("");
    if (brought.length === 0) return textScalar(text, site.place, style);
    return {
      ...textScalar(text, site.place, site.syntax === "omegaconf" ? "string" : style),
      borrowed: text,
      secret: brought.some((node) => node.secret || leavesIn(node).some((leaf) => leaf.secret)),
      via: [...new Set(brought.flatMap(({ via }) => via ?? []))].slice(0, MAX_VIA),
      // A path that starts with another path is relative to whatever that one is.
      base: typeof first === "object" && first.type === "scalar" ? first.base : undefined,
    };
  }

  private replace(placeholder: Placeholder, site: Site): Settled {
    const named = this.deeper(site.place, () => this.evaluate(placeholder.name, site, "plain"));
    const value = this.valueNamed(textOf(named, site).trim(), placeholder, site);
    if (named.borrowed === undefined) return value;
    // A name that is built of other values may carry them into the result, as the default of an INI variable does.
    return { ...value, borrowed: named.borrowed + (value.borrowed ?? ""), secret: value.secret || named.secret };
  }

  private valueNamed(name: string, placeholder: Placeholder, site: Site): Settled {
    // A name that was built from a secret is not to be quoted.
    const shown = plainTextOf(placeholder.name) === undefined ? placeholder.written : name;
    const { operator } = placeholder;
    if (operator === "env") return this.readVariable(name, shown, placeholder, site);
    const mayBeVariable = site.syntax === "omegaconf" && isUpperCase(name);
    if (operator && !mayBeVariable) fail(site, "uses the resolver %, and only oc.env is supported", shown);
    const target = this.find(name, site);
    // In `PORT: ${PORT:-80}` the name is the variable's.
    const isItself = target?.nodes.some(({ place }) => place === site.place);
    if (mayBeVariable && (!target || isItself)) return this.readVariable(name, shown, placeholder, site);
    if (!target) {
      const [, variable, dash, fallback] = (site.syntax === "extended" && INI_VARIABLE.exec(name)) || [];
      if (!variable) fail(site, "refers to %, which does not exist", shown);
      const parts = dash ? { operator: dash, argument: [fallback!] } : {};
      return this.readVariable(variable, shown === name ? variable : shown, { ...placeholder, ...parts }, site);
    }
    const copy = copyOf(target, this.copierFor(site.place));
    if (copy) return copy;
    return fail(site, `refers to %, which ${target.computed ? "has only a computed default" : "is not given"}`, shown);
  }

  private copierFor(place: Place): Copier {
    let isFirst = true;
    const count = <T>(text: string, make: () => T): T => {
      this.spend(text, place);
      if (!isFirst && ++this.copied > MAX_ALIASED_VALUES) {
        throw new SourceError("limit", "references expand to more than 100,000 values", place);
      }
      isFirst = false;
      return this.deeper(place, make);
    };
    return { place, count };
  }

  private readVariable(name: string, shown: string, placeholder: Placeholder, site: Site): Settled {
    const { operator, argument, quoted } = placeholder;
    const { place } = site;
    const text = this.variable(name);
    const origin = { name: shown, rank: place.origin.rank };
    if (text || (text === "" && operator !== ":-" && operator !== ":?")) {
      const scalar = textScalar(this.spend(text, place), place);
      return { ...scalar, variable: true, borrowed: text, via: [placeIn(origin)], base: origin };
    }
    if (!argument || operator === ":?") fail(site, "needs the variable %, which is not set", shown);
    if (!quoted && /^null$/i.test(plainTextOf(argument) ?? "")) return { ...textScalar("null", place), value: null };
    return this.deeper(place, () => this.evaluate(argument, site, quoted ? "quoted" : "plain"));
  }

  private find(name: string, scope: Scope): Target | undefined {
    const exactly = scope.syntax === "omegaconf" && isUpperCase(name);
    for (const path of pathsNamedBy(name, scope)) {
      const target = path.length <= MAX_DEPTH ? this.findPath(path, scope, exactly) : undefined;
      if (target) return target;
    }
    return undefined;
  }

  /** A path starts at the top of the file. Inside the part that is read, it sees what the other sources have done. */
  private findPath(path: string[], { holder, sections }: Scope, exactly: boolean): Target | undefined {
    const { merged, written } = (this.roots ??= {
      merged: rootTarget(this.layers, this.classInfo, this.ignoreUnknown),
      written: rootTarget(this.documents),
    });
    if (sections.length === 0) return findTarget(merged, path, exactly);
    // Among several sections, one may well refer to what it overrides in another.
    const own = sections
      .map(segmentsOf)
      .find(
        (section) =>
          startsWith(path, section) && (sections.length === 1 || startsWith(holder.flatMap(segmentsOf), section)),
      );
    const inSection = own && findTarget(merged, path.slice(own.length), exactly);
    return inSection ?? findTarget(written, path, exactly) ?? findTarget(merged, path, exactly);
  }
}

/** The paths from the top of the file that a name may mean, likeliest first. */
function pathsNamedBy(name: string, { syntax, holder }: Scope): string[][] {
  if (syntax === "extended") {
    const path = segmentsOf(name.replace(/^DEFAULT[:.]/, ""));
    const inOwnSection = [...holder.slice(0, 1).flatMap(segmentsOf), ...path];
    if (name.includes(":") || name.startsWith("DEFAULT.")) return [path];
    return [inOwnSection, path];
  }
  const dots = /^\.*/.exec(name)![0].length;
  if (dots > holder.length + 1 || dots === name.length) return [];
  const start = dots === 0 ? [] : holder.slice(0, holder.length + 1 - dots);
  const keys = name.slice(dots).replaceAll("]", "").replace(/^\[/, "").split(/[.[]/);
  return [[...start.flatMap(segmentsOf), ...keys]];
}

/** A value as part of a longer text. configparser knows only text, whereas OmegaConf has read the value by then. */
const textOf = (node: Settled, { syntax }: Site): string =>
  node.type === "scalar" && syntax === "extended" ? node.text : pythonText(node);
